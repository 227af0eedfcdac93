"""The initial data, by each way into the finite element spaces."""
import numpy as np
import pytest

from numerics import assert_same_field, solve
from numpy_fem import Forms, Space
from numpy_scheme import formula, mesh_of

# A formula, and its derivatives along x and y.
DATA = {"u": ("x^4*y+y^3", "4*x^3*y", "x^4+3*y^2"),
        "v": ("sin(2*x+y)", "2*cos(2*x+y)", "cos(2*x+y)"),
        "p": ("x^3*y^2", "3*x^2*y^2", "2*x^3*y")}


def project(space, projection, texts):
    forms, nodal = Forms(space, order=7), formula(texts[0], space.points)
    value, dx, dy = (forms.weights * formula(text, forms.points) for text in texts)
    if projection == "interpolate":
        return nodal
    if projection == "l2":
        return np.linalg.solve(forms.mass.toarray(), forms.value.T @ value)
    edge = (abs(space.points - 0.5) > 0.499).any(axis=1)
    return np.linalg.solve(np.where(edge[:, None], np.eye(len(edge)), forms.stiffness.toarray()),
                           np.where(edge, nodal, forms.dx.T @ dx + forms.dy.T @ dy))


@pytest.mark.parametrize("element", ["p2p1", "p1p1", "p2p2"])
@pytest.mark.parametrize("projection", ["l2", "ritz", "interpolate"])
def test_initial_state(acns, projection, element):
    case = {"steps": 1, "epsilon": 0.1, "samples": 1, "realizations_every": 1, "element": element,
            "initial_projection": projection, **{f"initial_{c}": texts[0] for c, texts in DATA.items()}}
    result = solve(acns, case)
    common = Space.of_result(result)

    def wanted(name, degree):
        space = Space.of_degree(mesh_of(result), int(degree))
        return space.at(common.points)[0] @ project(space, projection, DATA[name])

    start = "realizations/sample0/row0/step0"
    for side, degree in ("velocity", element[1]), ("reference_velocity", 2):
        assert_same_field(result[f"{start}/{side}"][:, :2],
                          np.column_stack([wanted(c, degree) for c in "uv"]), 1e-7)
    pressure, forms = wanted("p", element[3]), Forms(common)
    mean = forms.weights @ forms.value @ pressure
    assert_same_field(result[f"{start}/pressure"], pressure - mean, 1e-7)
