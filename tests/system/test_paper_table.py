"""The command with no arguments, against the variances that the paper prints."""
import numpy as np

from conftest import read_result
from numerics import assert_close

PAPER = np.array([2.9e-4, 1.07e-4, 2.5e-5, 3.2e-6, 2.7e-7])


def test_default_run_is_near_the_papers_table(acns):
    acns()
    result = read_result(acns.folder / "paper.h5")
    errors = result["samples/error_l2"]
    assert errors.shape == (1000, 5)
    assert_close(result["table/variance"], errors.var(axis=0, ddof=1), 1e-10)
    assert_close(result["table/mse"], (errors**2).mean(axis=0), 1e-12)
    assert_close(result["table/paper_variance"], PAPER, 1e-12)
    ratios = result["table/variance"] / PAPER
    assert ((1 / 2.5 < ratios) & (ratios < 2.5)).all(), ratios
