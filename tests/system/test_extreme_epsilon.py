"""Ill-conditioned steps keep their accuracy. With a tiny epsilon an unstable pair has a huge spurious
pressure; with a huge one and an outflow, a gradient relaxation barely sees the pressure's mean."""
import pytest

from numerics import SMOOTH_NOISE, assert_close, solve
from numpy_scheme import Scheme, brownian_increments, mesh_of

CASE = {**SMOOTH_NOISE, "viscosity": 0.05, "final_time": 0.3, "steps": 3, "samples": 1,
        "epsilon": [1e4, 1e-4, 1e-6, 1e-8], "bc_in_where": "x < 0.001", "bc_in_u": "4*y*(1-y)*cos(t)"}


@pytest.mark.parametrize("outlet", ["wall", "outflow"])
@pytest.mark.parametrize("convection", ["none", "linear"])
@pytest.mark.parametrize("relaxation, element", [("artificial", "p2p2"), ("penalty", "p2p2"),
                                                 ("pseudo", "p2p2"), ("pseudo", "p1p1")])
def test_both_engines_match_numpy(acns, relaxation, element, convection, outlet):
    case = {**CASE, "relaxation": relaxation, "element": element, "convection": convection,
            "bc_out_where": "x > 0.999", "bc_out_type": outlet}
    results = [solve(acns, case, 4, engine=engine) for engine in ("batch", "petsc")]
    schemes = [Scheme(case, mesh_of(results[0]), 3, epsilon) for epsilon in (0, *case["epsilon"])]
    reference, *others = (s.u.value @ s.path(brownian_increments(case, 0, 3))[-1][0] for s in schemes)
    errors = [schemes[0].u.square(reference - velocity) ** 0.5 for velocity in others]
    for result in results:
        assert_close(result["samples/error_l2"][0], errors, 1e-6, 1e-8)
