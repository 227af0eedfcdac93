"""Orders of convergence that theory predicts."""
import numpy as np
import pytest

from numerics import SMOOTH_NOISE, VORTEX, VORTEX_LAPLACIAN, both_engines, orders, solve

TRANSPORT = {"u": "pi*sin(pi*x)^2*sin(2*pi*x)*(sin(2*pi*y)^2-2*sin(pi*y)^2*cos(2*pi*y))",
             "v": "pi*sin(pi*y)^2*sin(2*pi*y)*(sin(2*pi*x)^2-2*sin(pi*x)^2*cos(2*pi*x))"}
PRESSURE_GRADIENT = {"u": "cos(x+2*y)", "v": "2*cos(x+2*y)"}


def growing_vortex(convection):
    """V^m = t_m U solves the two steps of this problem exactly, but for the error in space."""
    transport = {"implicit": "(t>0.5 ? 1 : 0.25)", "linear": "(t>0.5 ? 0.5 : 0)", "none": 0}[convection]
    case = {"viscosity": 0.5, "steps": 2, "convection": convection, "samples": 1, "norms": True,
            "study": "space", "mesh_refine": [0, 1, 2], "fields": False}
    for c in "uv":
        case[f"force_{c}"] = (f"{VORTEX[c]} - 0.5*(t+0.25)*{VORTEX_LAPLACIAN[c]}"
                              f" + {transport}*{TRANSPORT[c]} + {PRESSURE_GRADIENT[c]}")
        case[f"exact_{c}"] = f"t*{VORTEX[c]}"
    return case


def space_orders(result):
    """In L2 and H1."""
    return (orders(result["table/h"], result[f"table/{name}"] ** 0.5) for name in ("mse", "h1_error"))


@both_engines
@pytest.mark.parametrize("convection", ["implicit", "linear", "none"])
def test_taylor_hood_has_order_3_in_l2_and_2_in_h1(acns, engine, convection):
    result = solve(acns, growing_vortex(convection), 6, scheme="saddle", engine=engine)
    l2, h1 = space_orders(result)
    assert l2[-1] == pytest.approx(3, abs=0.1)
    assert h1[-1] == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("relaxation", ["artificial", "penalty", "stabilization", "pseudo"])
def test_relaxed_schemes_have_those_orders_for_a_small_epsilon(acns, relaxation):
    result = solve(acns, growing_vortex("implicit"), 6, relaxation=relaxation, epsilon=1e-7)
    l2, h1 = space_orders(result)
    assert l2[-1] == pytest.approx(3, abs=0.1)
    assert h1[-1] == pytest.approx(2, abs=0.1)


def test_order_3_against_the_finest_mesh_with_noise(acns):
    case = {**SMOOTH_NOISE, "study": "space", "mesh_refine": [0, 1, 3], "epsilon": 1e-3, "steps": 4,
            "final_time": 0.2, "viscosity": 0.5, "samples": 8, "fields": False}
    order = solve(acns, case, 6)["table/order"][-1]
    assert order == pytest.approx(3, abs=0.2)


def test_strong_order_one_half_for_multiplicative_noise(acns):
    """exp(W - t/2) U, for a vortex U and g(v) = v."""
    case = {"study": "time", "scheme": "saddle", "convection": "none", "steps": [8, 16, 32, 64, 128],
            "viscosity": 1e-3, "final_time": 0.5, "samples": 512, "fields": False, "noise_modes": 1,
            "noise_eigenvalue": 1, "noise_function": 1, "noise_components": "shared"}
    for c in "uv":
        case.update({f"noise_g_{c}": c, f"initial_{c}": VORTEX[c],
                     f"exact_{c}": f"exp(W-t/2)*{VORTEX[c]}",
                     f"force_{c}": f"-1e-3*exp(W-t/2)*{VORTEX_LAPLACIAN[c]}"})
    result = solve(acns, case, 12)
    assert result["table/fitted_order"][0] == pytest.approx(0.5, abs=0.1)
    # Euler-Maruyama's error for this equation is known: E e^2 = ||U||^2 (e^T - (1 + k)^M).
    known = 3 / 8 * (np.exp(0.5) - (1 + result["table/k"]) ** result["table/steps"])
    assert (abs(np.log(result["table/mse"] / known)) < 0.4).all()


def test_strong_order_one_for_smooth_additive_noise(acns):
    case = {**SMOOTH_NOISE, "study": "time", "scheme": "saddle", "steps": [16, 32, 64, 1024],
            "viscosity": 0.02, "final_time": 0.5, "samples": 128, "fields": False}
    order = solve(acns, case, 4)["table/fitted_order"]
    assert order[0] == pytest.approx(1, abs=0.1)
