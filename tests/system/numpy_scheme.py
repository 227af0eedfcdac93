"""The time step of docs/schemes.md in NumPy, for tiny meshes. A case is a flat dictionary of options,
with its boundary parts given by `where`. Lagrange multipliers give the pressure its zero mean, where
the solver pins a node and adds a sink."""
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from numpy_fem import Forms, Mesh, Space

FUNCTIONS = {name: getattr(np, name) for name in "sin cos exp sqrt tanh abs pi".split()}


def formula(text, points, **variables):
    names = {**FUNCTIONS, **variables, "x": points[:, 0], "y": points[:, 1]}
    return eval(str(text).replace("^", "**"), names) + np.zeros(len(points))


def vector(case, name, points, default=0, **variables):
    texts = (case.get(f"{name}_{c}", default) for c in "uv")
    return np.column_stack([formula(text, points, **variables) for text in texts])


def normal_pair(seed, sample, m, i, j):
    counter = sample + (m << 64) + (i << 128) + (j << 192) - 1  # NumPy counts up before it draws
    words = np.random.Philox(key=seed, counter=counter).random_raw(2)
    a, b = (((int(word) >> 12) + 0.5) / 2**52 for word in words)
    return np.sqrt(-2 * np.log(a)) * np.array([np.cos(2 * np.pi * b), np.sin(2 * np.pi * b)])


def modes(case):
    side = range(1, case["noise_modes"] + 1)
    return [(i, j) for i in side for j in side]


def brownian_increments(case, sample, steps, finest=None):
    """As [step, mode, component], summed from the path with `finest` steps."""
    finest = finest or steps
    draws = np.array([[normal_pair(case.get("seed", 0), sample, m, i, j) for i, j in modes(case)]
                      for m in range(1, finest + 1)])
    if case.get("noise_components") == "shared":
        draws = draws[:, :, [0, 0]]
    fine = np.sqrt(case["final_time"] / finest) * draws
    return fine.reshape(steps, finest // steps, -1, 2).sum(axis=1)


def mode_shapes(case, points):
    """As [point, mode], with the roots of the eigenvalues."""
    text = f"sqrt({case['noise_eigenvalue']}) * ({case['noise_function']})"
    return np.column_stack([formula(text, points, i=i, j=j) for i, j in modes(case)])


def load(case, points, old, m, k, increment, brownian):
    """k f + g dW at the nodes."""
    force = sum(vector(case, "force", points, t=(m - 0.5 + side / 12**0.5) * k, W=brownian) / 2
                for side in (-1, 1))
    g = vector(case, "noise_g", points, 1, t=(m - 1) * k, u=old[:, 0], v=old[:, 1])
    return k * force + g * (mode_shapes(case, points) @ increment)


def mesh_of(result):
    return Mesh(result["mesh/points"], result["mesh/triangles"])


class Scheme:
    """With epsilon = 0, the saddle-point scheme."""

    def __init__(self, case, mesh, steps, epsilon):
        self.case, self.mesh, self.steps = case, mesh, steps
        self.k = k = case["final_time"] / steps
        self.s = 1 if epsilon and case.get("pressure_scaling") == "printed" else k
        element = case.get("element", "p2p1") if epsilon else "p2p1"
        self.velocity, self.pressure = (Space.of_degree(mesh, int(element[i])) for i in (1, 3))
        self.u, self.p = u, p = Forms(self.velocity), Forms(self.pressure)
        relaxation = case.get("relaxation", "artificial")
        in_time = relaxation in ("artificial", "pseudo")
        pairing = p.mass if relaxation in ("artificial", "penalty") else p.stiffness
        relax = (epsilon / k if in_time else epsilon) * pairing
        self.memory = in_time * relax
        self.parts, self.means = self.find_boundary()
        heat = u.mass + k * case["viscosity"] * u.stiffness
        bx, by = p.product(p.value, u.dx), p.product(p.value, u.dy)
        self.matrix = sparse.bmat([[heat, None, -self.s * bx.T, None],
                                   [None, heat, -self.s * by.T, None],
                                   [bx, by, relax, self.means.T],
                                   [None, None, self.means, None]]).toarray()

    def find_boundary(self):
        """(nodes, part) with the strongest claim last, and a row of weights for each enclosed piece."""
        case, edges = self.case, self.mesh.boundary_edges()
        middles = Space.of_degree(self.mesh, 2).points[edges[:, 2]]
        names = sorted((key[:-6] for key in case if key.endswith("_where")), reverse=True)
        inside = {name: formula(case[f"{name}_where"], middles) != 0 for name in names}
        inside["unlisted"] = sum(inside.values(), np.zeros(len(edges))) == 0
        typed = {kind: [name for name in names if case.get(f"{name}_type", "velocity") == kind]
                 for kind in ("velocity", "wall")}
        width = 3 if self.velocity.nodes.shape[1] == 6 else 2
        parts = [(edges[inside[name], :width].ravel(), name)
                 for name in ["unlisted", *typed["velocity"], *typed["wall"]]]
        count, piece = connected_components(self.p.mass != 0)
        fixed = np.concatenate([nodes for nodes, _ in parts])
        opened = set(piece[edges[~np.isin(edges[:, :width], fixed).all(axis=1), 0]])
        weights = self.p.value.T @ self.p.weights
        means = [weights * (piece == index) for index in range(count) if index not in opened]
        return parts, sparse.csr_matrix(np.reshape(means, (-1, len(weights))))

    def solve(self, wind, source, old_pressure, time):
        u, n = self.u, len(wind)
        matrix = self.matrix.copy()
        if self.case.get("convection") != "none":
            factors = (*(u.value @ wind).T, u.divergence(wind) / 2)
            transport = sum(sparse.diags(f) @ of for f, of in zip(factors, (u.dx, u.dy, u.value)))
            block = self.k * u.product(u.value, transport).toarray()
            matrix[:2 * n, :2 * n] += np.kron(np.eye(2), block)
        right = np.concatenate([*(u.mass @ source).T, self.memory @ old_pressure,
                                np.zeros(self.means.shape[0])])
        for nodes, name in self.parts:
            rows = np.concatenate([nodes, n + nodes])
            matrix[rows] = 0
            matrix[rows, rows] = 1
            right[rows] = vector(self.case, name, self.velocity.points[nodes], t=time).T.ravel()
        state = np.linalg.solve(matrix, right)
        return state[:2 * n].reshape(2, n).T, state[2 * n:2 * n + len(old_pressure)]

    def path(self, increments):
        """(V, P) at every step from 0, with interpolated initial data."""
        case, points = self.case, self.velocity.points
        pressure = formula(case.get("initial_p", 0), self.pressure.points)
        for weights in self.means.toarray():
            pressure[weights != 0] -= weights @ pressure / weights.sum()
        states = [(vector(case, "initial", points), pressure)]
        for m in range(1, self.steps + 1):
            wind, pressure = states[-1]
            source = wind + load(case, points, wind, m, self.k, increments[m - 1],
                                 increments[:m, 0, 0].sum())
            for _ in range(100):
                state = self.solve(wind, source, pressure, m * self.k)
                if case.get("convection") != "implicit" or abs(state[0] - wind).max() < 1e-12:
                    break
                wind = state[0]
            else:
                raise AssertionError("the Picard iteration did not converge")
            states.append(state)
        return states
