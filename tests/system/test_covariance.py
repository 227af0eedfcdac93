"""For Stokes flow with additive noise, the difference D is Gaussian, with a law known exactly."""
import numpy as np
import pytest

from numerics import SMOOTH_NOISE, assert_close, assert_same_field, solve
from numpy_fem import Space
from numpy_scheme import Scheme, mesh_of

CASE = {**SMOOTH_NOISE, "convection": "none", "viscosity": 0.1, "final_time": 0.5, "steps": 5,
        "epsilon": [0.1, 0.001], "force_u": "0.2*x", "samples": 4000}


def exact_law(result, row):
    """The mean of D, the responses to each normal draw, and the space that they are in."""
    schemes = [Scheme(CASE, mesh_of(result), CASE["steps"], e) for e in (0, CASE["epsilon"][row])]

    def difference(increments):
        return np.subtract(*(scheme.path(increments)[-1][0] for scheme in schemes))

    shape = CASE["steps"], CASE["noise_modes"] ** 2, 2
    mean = difference(np.zeros(shape))
    draws = np.eye(np.prod(shape)).reshape(-1, *shape) * schemes[0].k ** 0.5
    return mean, np.array([difference(draw) - mean for draw in draws]), schemes[0]


@pytest.mark.parametrize("row", [0, 1])
def test_exact_moments_lie_in_the_intervals(acns, row):
    result = solve(acns, CASE)
    mean, responses, scheme = exact_law(result, row)
    mass, count = scheme.u.mass.toarray(), CASE["samples"]
    gram = np.einsum("aic,ij,bjc->ab", responses, mass, responses, optimize=True)
    mse = np.trace(mean.T @ mass @ mean) + np.trace(gram)
    low, high = result["table/mse_interval"][row]
    assert low < mse < high < 1.1 * low

    standard_error = np.sqrt(2 * (gram**2).sum() / (count - 1))
    assert abs(result["table/field_variance"][row] - np.trace(gram)) < 3 * standard_error
    to_nodes = scheme.velocity.at(Space.of_result(result, row).points)[0]
    variance = to_nodes @ (responses**2).sum(axis=0)
    field = f"fields/row{row}/difference"
    assert_same_field(result[f"{field}/variance"][:, :2], variance, 4 * np.sqrt(2 / count))
    assert_close(result[f"{field}/mean"][:, :2], to_nodes @ mean, 0, 4 * np.sqrt(variance.max() / count))
