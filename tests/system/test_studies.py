"""Every number of every kind of study, against the scheme in NumPy."""
import math

import numpy as np
import pytest

from numerics import SMOOTH_NOISE, assert_close, assert_same_field, both_engines, solve, write_case
from numpy_fem import Forms, Space
from numpy_scheme import Scheme, brownian_increments, mesh_of, vector

SAMPLES = [5, 6, 7]
CASE = {
    **SMOOTH_NOISE, "viscosity": 0.2, "final_time": 0.6, "steps": 4, "epsilon": 0.05, "seed": 12,
    "bc_lid_where": "y > 0.999", "bc_lid_u": "1+t", "bc_lid_v": "-0.2*x",
    "force_u": "y*cos(4*t)+W", "force_v": "x*t*W", "noise_g_u": "1+0.5*v", "noise_g_v": "cos(u+t)",
    "initial_projection": "interpolate", "initial_u": "y^3", "initial_v": "sin(x)", "initial_p": "x^2",
    "first_sample": SAMPLES[0], "samples": len(SAMPLES), "norms": True, "realizations": [6],
    "realizations_every": 3, "tolerance": 1e-10,
}
OUTFLOW = {"bc_out_where": "x > 0.999", "bc_out_type": "outflow"}


def assert_statistic(result, path, samples):
    samples = np.array(samples)
    assert_same_field(result[f"{path}/mean"], samples.mean(axis=0))
    assert_close(result[f"{path}/variance"], samples.var(axis=0, ddof=1), 0, 1e-6 * (samples**2).max())


def assert_norms(result, row, scheme, forms, paths, differences, gradients):
    """The last two are at the quadrature points of `forms`, as [sample][step]."""
    squares = np.array([[forms.square(d) for d in path] for path in differences])
    h1 = [scheme.k * scheme.case["viscosity"] * sum(map(forms.square, path[1:])) for path in gradients]
    finals = np.array([path[-1] for path in differences])
    errors = np.sqrt(squares[:, -1])
    assert_close(result["samples/error_l2"][:, row], errors)
    assert_close(result["samples/error_h1"][:, row], h1, 1e-5)
    columns = {"mse": np.mean(errors**2), "variance": errors.var(ddof=1), "h1_error": np.mean(h1),
               "field_variance": forms.square(finals.std(axis=0, ddof=1)),
               "max_mse": squares[:, 1:].mean(axis=0).max(), "k": scheme.k, "steps": scheme.steps}
    for name, value in columns.items():
        assert result[f"table/{name}"][row] == pytest.approx(value, rel=3e-5, abs=0), name
    own, history = scheme.u, f"history/row{row}"
    assert_close(result[f"{history}/time"], scheme.k * np.arange(scheme.steps + 1), 1e-14)
    assert_statistic(result, f"{history}/error_squared", squares)
    assert_statistic(result, f"{history}/energy",
                     [[own.square(own.value @ v) / 2 for v, _ in path] for path in paths])
    assert_statistic(result, f"{history}/divergence_squared",
                     [[own.square(own.divergence(v)) for v, _ in path] for path in paths])


def nodal_fields(result, row, scheme, reference, paths, reference_paths):
    """By name, as [sample, step, node, ...] on the nodes of the row's fields."""
    nodes, fields = Space.of_result(result, row).points, {}
    for prefix, side, states in ("", scheme, paths), ("reference_", reference, reference_paths):
        to_velocity, to_pressure = side.velocity.at(nodes)[0], side.pressure.at(nodes)[0]
        fields[f"{prefix}velocity"] = np.array([[to_velocity @ v @ np.eye(2, 3) for v, _ in path]
                                                for path in states])
        fields[f"{prefix}pressure"] = np.array([[to_pressure @ p for _, p in path] for path in states])
    return {**fields, "difference": fields["reference_velocity"] - fields["velocity"]}


def assert_fields(result, row, steps, fields):
    kept = sorted({*range(0, steps, CASE["realizations_every"]), steps})
    assert {path for path in result if path.startswith("realizations/") and f"/row{row}/" in path} == {
        f"realizations/sample6/row{row}/step{m}/{name}" for m in kept for name in fields}
    for name, values in fields.items():
        assert_statistic(result, f"fields/row{row}/{name}", values[:, -1])
        assert_same_field([result[f"realizations/sample6/row{row}/step{m}/{name}"] for m in kept],
                          values[SAMPLES.index(6), kept])


def run_paths(scheme, noise_steps):
    return [scheme.path(brownian_increments(scheme.case, s, scheme.steps, noise_steps)) for s in SAMPLES]


def assert_row(result, row, case, level, reference_level):
    """A level is (refinements, steps, epsilon)."""
    scheme, reference = (Scheme(case, mesh_of(result).refined(refine), steps, epsilon)
                         for refine, steps, epsilon in (level, reference_level))
    paths, whole_paths = run_paths(scheme, reference.steps), run_paths(reference, reference.steps)
    reference_paths = [path[::reference.steps // scheme.steps] for path in whole_paths]
    assert result["table/mesh_refine"][row] == level[0]
    assert_close(result["table/epsilon"][row], level[2], 1e-14)

    ours, theirs = Forms(scheme.velocity, reference.mesh), reference.u
    pairs = [[(a[0], b[0]) for a, b in zip(*both)] for both in zip(paths, reference_paths)]
    assert_norms(result, row, scheme, theirs, paths,
                 [[theirs.value @ b - ours.value @ a for a, b in path] for path in pairs],
                 [[theirs.gradient(b) - ours.gradient(a) for a, b in path] for path in pairs])
    assert_close(result["samples/reference_l2"][:, row],
                 [theirs.square(theirs.value @ path[-1][0]) ** 0.5 for path in whole_paths])

    to_points = scheme.pressure.at(theirs.points)[0]
    impulses = [theirs.square(reference.p.value @ sum(reference.s * p for _, p in b[1:])
                              - to_points @ sum(scheme.s * p for _, p in a[1:]))
                for a, b in zip(paths, whole_paths)]
    assert_close(result["samples/error_pressure"][:, row], impulses, 1e-5)
    assert_close(result["table/pressure_error"][row], np.mean(impulses), 1e-5)
    assert_fields(result, row, scheme.steps,
                  nodal_fields(result, row, scheme, reference, paths, reference_paths))


def assert_rows(acns, engine, changes, rows, cells=3):
    case = {key: value for key, value in {**CASE, **changes}.items() if value is not None}
    result = solve(acns, case, cells, engine=engine)
    assert list(result["samples/id"]) == SAMPLES
    assert len(result["table/mse"]) == len(rows)
    for row, levels in enumerate(rows):
        assert_row(result, row, case, *levels)
    return result


@both_engines
@pytest.mark.parametrize("changes", [
    {},
    {"convection": "implicit", "pressure_scaling": "printed", **OUTFLOW},
    {"relaxation": "penalty", "element": "p1p1", "noise_components": "shared"},
    {"relaxation": "stabilization", "convection": "none", "pressure_scaling": "printed"},
    {"relaxation": "pseudo", "element": "p2p2"},
    {"bc_left_where": "x < 0.001", "bc_left_u": 0.5, "bc_right_where": "x > 0.999",
     "bc_right_type": "wall"},
], ids=["default", "implicit", "penalty", "stabilization", "pseudo", "shared corners"])
def test_epsilon_study(acns, engine, changes):
    result = assert_rows(acns, engine, {"epsilon": [0.01, 0.5], **changes},
                         [((0, 4, 0.01), (0, 4, 0)), ((0, 4, 0.5), (0, 4, 0))])
    assert_close(result["table/parameter"], [0.01, 0.5])


@both_engines
@pytest.mark.parametrize("epsilon", [0.05, 0])
def test_time_study_sums_the_finest_increments(acns, engine, epsilon):
    scheme = {} if epsilon else {"scheme": "saddle", "epsilon": None, "initial_p": None}
    result = assert_rows(acns, engine, {"study": "time", "steps": [2, 12, 3], **scheme},
                         [((0, steps, epsilon), (0, 12, epsilon)) for steps in (2, 3)])
    assert_close(result["table/parameter"], [0.3, 0.2])
    assert_close(result["table/order"][1], np.log(np.divide(*result["table/mse"])) / 2 / np.log(1.5))


@both_engines
@pytest.mark.parametrize("element", ["p2p1", "p1p1"])
def test_space_study_compares_on_the_finest_mesh(acns, engine, element):
    changes = {"study": "space", "mesh_refine": [0, 1, 2], "element": element, "steps": 2, **OUTFLOW}
    result = assert_rows(acns, engine, changes, [((n, 2, 0.05), (2, 2, 0.05)) for n in (0, 1)], cells=2)
    assert_close(result["table/h"], [0.5**0.5, 0.125**0.5])


@both_engines
def test_joint_study_follows_the_papers_rule(acns, engine):
    changes = {"study": "joint", "mesh_refine": [0, 1], "mesh_size": 0.7, "delta": 0.2, "epsilon": None,
               "steps": None}
    epsilons = [0.7**2.2, 0.35**2.2]
    levels = [(n, math.ceil(0.6 / epsilon**1.2)) for n, epsilon in enumerate(epsilons)]
    result = assert_rows(acns, engine, changes,
                         [((*level, e), (*level, 0)) for level, e in zip(levels, epsilons)], cells=2)
    assert_close(result["table/parameter"], [0.7, 0.35])


@both_engines
def test_steps_follow_epsilon_by_rule(acns, engine):
    changes = {"step_rule": "epsilon", "epsilon": [0.3, 0.1, 0.29], "steps": None}
    assert_rows(acns, engine, changes,
                [((0, steps, e), (0, steps, 0)) for steps, e in [(3, 0.3), (8, 0.1), (3, 0.29)]])


@both_engines
def test_exact_solution_makes_every_level_a_row(acns, engine):
    case = {**CASE, "study": "time", "steps": [2, 6], "exact_u": "x^3*y*W+t", "exact_v": "y^2*cos(W)"}
    slopes = {"dx_u": "3*x^2*y*W", "dy_u": "x^3*W", "dy_v": "2*y*cos(W)"}
    result = solve(acns, case, engine=engine)
    for row, steps in enumerate(case["steps"]):
        scheme = Scheme(case, mesh_of(result), steps, 0.05)
        forms, paths = Forms(scheme.velocity, order=5), run_paths(scheme, 6)
        motions = [np.cumsum([0, *brownian_increments(case, s, steps, 6)[:, 0, 0]]) for s in SAMPLES]
        exact = [[vector(case, "exact", forms.points, t=m * scheme.k, W=w) for m, w in enumerate(motion)]
                 for motion in motions]
        gradients = [[np.hstack([vector(slopes, d, forms.points, W=w) for d in ("dx", "dy")])
                      - forms.gradient(v) for w, (v, _) in zip(*both)] for both in zip(motions, paths)]
        differences = [[u - forms.value @ v for u, (v, _) in zip(*both)] for both in zip(exact, paths)]
        assert_norms(result, row, scheme, forms, paths, differences, gradients)
        assert_close(result["samples/reference_l2"][:, row], [forms.square(u[-1]) ** 0.5 for u in exact])


@both_engines
def test_pieces_have_their_own_pressure_and_sink(acns, engine):
    """Two enclosed squares with different net inflows, and a third with an outflow."""
    grid = [(2 * piece + i / 3, j / 3) for piece in range(3) for j in range(4) for i in range(4)]
    corners = [16 * piece + 4 * j + i + 1 for piece in range(3) for j in range(3) for i in range(3)]
    triangles = [t for a in corners for t in ((a, a + 1, a + 5), (a, a + 5, a + 4))]
    (acns.folder / "pieces.msh").write_text("\n".join([
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes", str(len(grid)),
        *(f"{n} {x!r} {y!r} 0" for n, (x, y) in enumerate(grid, 1)), "$EndNodes\n$Elements",
        str(len(triangles)), *(f"{n} 2 0 {a} {b} {c}" for n, (a, b, c) in enumerate(triangles, 1)),
        "$EndElements\n"]))
    changes = {"mesh": "pieces.msh", **OUTFLOW, "bc_out_where": "x > 4.999", "steps": 3}
    for relaxation in "artificial", "pseudo":
        assert_rows(acns, engine, {**changes, "relaxation": relaxation}, [((0, 3, 0.05), (0, 3, 0))])


@both_engines
@pytest.mark.parametrize("relaxation", ["artificial", "stabilization"])
def test_outflow_of_one_linear_edge_is_closed(acns, engine, relaxation):
    """Its neighbours fix both of its nodes, so nothing leaves there and the inflow has to sink."""
    changes = {**OUTFLOW, "bc_out_where": "(x > 0.999)*(abs(y-0.5) < 0.1)", "element": "p1p1",
               "relaxation": relaxation}
    assert_rows(acns, engine, changes, [((0, 4, 0.05), (0, 4, 0))])
    assert "sinks uniformly" in acns(write_case(acns, {**CASE, **changes})).stderr
