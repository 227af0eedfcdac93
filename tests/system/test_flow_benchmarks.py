"""Steady flows with published values. A few long implicit steps reach the steady state."""
import numpy as np
import pytest

from conftest import MESHES, ROOT
from numerics import assert_close, assert_same_field, both_engines, solve
from numpy_fem import Space

STEADY = {"convection": "implicit", "final_time": 400, "steps": 8, "epsilon": 1e-3, "samples": 1,
          "realizations_every": 7}


def steady_fields(result, name):
    """Of the relaxed scheme and of the reference."""
    for side in "", "reference_":
        last, earlier = (result[f"realizations/sample0/row0/step{m}/{side}{name}"] for m in (8, 7))
        assert_same_field(earlier, last, 1e-5)
        yield last


@both_engines
def test_cavity_at_reynolds_100(acns, engine):
    """Botella and Peyret, Computers & Fluids 27 (1998): extremes on the centre lines."""
    case = {**STEADY, "mesh": str(MESHES / "square.msh"), "mesh_refine": 1, "viscosity": 0.01,
            "bc_lid_u": 1, "bc_wall_type": "wall", "engine": engine}
    result = solve(acns, case)
    line = np.column_stack([np.full(401, 0.5), np.linspace(0, 1, 401)])
    vertical, horizontal = (Space.of_result(result).at(points)[0] for points in (line, line[:, ::-1]))
    for velocity in steady_fields(result, "velocity"):
        u, v = vertical @ velocity[:, 0], horizontal @ velocity[:, 1]
        assert_close([u.min(), v.min(), v.max()], [-0.2140424, -0.2538030, 0.1795728], 0.01)


@both_engines
def test_cylinder_2d_1(acns, engine):
    """Schaefer and Turek's steady case. The mesh is meshes/cylinder.geo with h = 0.04."""
    case = {**STEADY, "mesh": str(ROOT / "tests" / "data" / "cylinder_fine.msh"), "viscosity": 0.001,
            "bc_inlet_u": "1.2*y*(0.41-y)/0.41^2", "bc_outlet_type": "outflow", "engine": engine}
    result = solve(acns, case)
    poles = Space.of_result(result).at(np.array([(0.15, 0.2), (0.25, 0.2)]))[0]
    for pressure in steady_fields(result, "pressure"):
        front, back = poles @ pressure
        assert front - back == pytest.approx(0.11752017, rel=0.01)
