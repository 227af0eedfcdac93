"""The PETSc engine uses the solver that the options ask for, and the answer stays the same."""
import pytest

from conftest import read_result
from numerics import assert_close


@pytest.mark.parametrize("convection, options, shown", [
    ("linear", "-ksp_type bcgs -ksp_view", ["type: bcgs", "type: lu"]),
    ("linear", "-ksp_type preonly -ksp_view", ["type: preonly"]),
    ("none", "-pc_type svd -ksp_view", ["type: svd"]),
    ("linear", "-pc_type none -ksp_gmres_restart 200 -ksp_view", ["type: none", "restart=200"]),
    ("implicit", "-snes_linesearch_type l2 -snes_max_it 17 -snes_view",
     ["type: l2", "maximum iterations=17"]),
    ("implicit", "-snes_monitor", ["SNES Function norm"]),
    ("implicit", "-log_view", ["SNESSolve", "KSPSolve", "MatLUFactorNum"]),
])
def test_options_choose_the_solver(acns, tiny_case, convection, options, shown):
    common = tiny_case, "-engine", "petsc", "-samples", 2, "-convection", convection
    printed = acns(*common, *options.split(), "-output", "chosen.h5").stdout
    assert [text for text in shown if text not in printed] == []
    assert_close(read_result(acns.folder / "chosen.h5")["samples/error_l2"],
                 acns.result(*common)["samples/error_l2"], 1e-6, 1e-8)


@pytest.mark.parametrize("option", ["-ksp_max_it 2", "-ksp_type preonly"])
def test_a_solver_too_weak_fails_the_run(acns, tiny_case, option):
    done = acns(tiny_case, "-engine", "petsc", "-pc_type", "jacobi", *option.split(), status=1)
    assert "did not converge" in done.stderr
