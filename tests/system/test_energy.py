"""Identities that the paper's schemes satisfy exactly, on the fields that a run saves."""
import numpy as np
import pytest

from numerics import SMOOTH_NOISE, VORTEX, assert_same_field, both_engines, solve
from numpy_fem import Forms, Space
from numpy_scheme import brownian_increments, load

CASE = {
    **SMOOTH_NOISE, "viscosity": 0.01, "final_time": 0.5, "steps": 10, "epsilon": 0.01, "seed": 2,
    "initial_projection": "interpolate", "initial_u": f"2*{VORTEX['u']}", "initial_p": "x*y",
    "initial_v": "9*x*y*(1-x)*(1-y)", "force_u": "y*t", "noise_g_u": "sqrt(1+u^2)",
    "noise_g_v": "1+0.5*u", "first_sample": 3, "samples": 1, "realizations_every": 1,
}


def saved(result, name):
    steps = range(CASE["steps"] + 1)
    return np.array([result[f"realizations/sample3/row0/step{m}/{name}"] for m in steps])


@both_engines
@pytest.mark.parametrize("convection", ["implicit", "linear"])
@pytest.mark.parametrize("side, epsilon", [("", CASE["epsilon"]), ("reference_", 0)],
                         ids=["relaxed", "saddle"])
def test_discrete_energy_identity(acns, engine, convection, side, epsilon):
    """With no-slip walls, testing a step with (V, k P) leaves

    [V] + eps [P] + k nu ||grad V||^2 = (k f + g dW, V),  2 [X] = ||X||^2 - ||X'||^2 + ||X - X'||^2."""
    result = solve(acns, CASE, 5, convection=convection, engine=engine)
    space = Space.of_result(result)
    forms, k = Forms(space), CASE["final_time"] / CASE["steps"]
    velocity, pressure = saved(result, f"{side}velocity")[:, :, :2], saved(result, f"{side}pressure")
    increments = brownian_increments(CASE, 3, CASE["steps"])

    def gain(field, m):
        new, old = forms.value @ field[m], forms.value @ field[m - 1]
        return (forms.square(new) - forms.square(old) + forms.square(new - old)) / 2

    for m in range(1, CASE["steps"] + 1):
        source = load(CASE, space.points, velocity[m - 1], m, k, increments[m - 1], 0)
        work = (source * (forms.mass @ velocity[m])).sum()
        dissipation = k * CASE["viscosity"] * forms.square(forms.gradient(velocity[m]))
        energy = forms.square(forms.value @ velocity[m]) / 2
        defect = gain(velocity, m) + epsilon * gain(pressure, m) + dissipation - work
        assert min(abs(work), dissipation) > 1e-4 * energy
        assert abs(defect) < 5e-8 * energy


@both_engines
@pytest.mark.parametrize("relaxation", ["artificial", "penalty", "stabilization", "pseudo"])
def test_printed_scaling_is_the_consistent_one_with_epsilon_k(acns, engine, relaxation):
    case = {**CASE, "initial_p": None, "relaxation": relaxation, "engine": engine, "epsilon": 0.2}
    k = CASE["final_time"] / CASE["steps"]
    printed = solve(acns, case, pressure_scaling="printed")
    consistent = solve(acns, case, epsilon=0.2 * k)
    assert_same_field(saved(printed, "velocity"), saved(consistent, "velocity"))
    assert_same_field(saved(printed, "pressure"), k * saved(consistent, "pressure"))
    assert solve(acns, case)["table/mse"][0] > 1.2 * printed["table/mse"][0]
