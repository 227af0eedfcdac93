"""Lagrange elements in NumPy, by other means than the solver's: shape functions from Vandermonde
matrices, a collapsed Gauss rule, and forms as products of evaluation matrices."""
import numpy as np
from scipy import sparse

POWERS = np.array([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)])


def with_midpoints(points, triangles):
    """The points and then the edges' midpoints; the corners and then the midpoints of 01, 12, 20."""
    ends = np.sort(triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2), axis=1)
    edges, index = np.unique(ends, axis=0, return_inverse=True)
    return (np.vstack([points, points[edges].mean(axis=1)]),
            np.hstack([triangles, len(points) + index.reshape(-1, 3)]))


class Mesh:
    def __init__(self, points, triangles):
        self.points, self.triangles = points, triangles
        self.origin = points[triangles[:, 0]]
        self.jacobian = (points[triangles[:, 1:]] - self.origin[:, None]).transpose(0, 2, 1)
        self.inverse = np.linalg.inv(self.jacobian)

    def refined(self, times):
        if times == 0:
            return self
        points, nodes = with_midpoints(self.points, self.triangles)
        children = nodes[:, [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]].reshape(-1, 3)
        return Mesh(points, children).refined(times - 1)

    def quadrature(self, order=4):
        """Points and weights, exact to degree 2 order - 2."""
        line, weight = np.polynomial.legendre.leggauss(order)
        a, b = (grid.ravel() for grid in np.meshgrid((line + 1) / 2, (line + 1) / 2))
        points = self.origin[:, None] + np.einsum("tij,jq->tqi", self.jacobian, [a, b * (1 - a)])
        weights = np.outer(abs(np.linalg.det(self.jacobian)), np.outer(weight, weight).ravel() * (1 - a))
        return points.reshape(-1, 2), weights.ravel() / 4

    def locate(self, points):
        """A triangle that holds each point, and the point's coordinates in it."""
        local = np.einsum("tij,ptj->pti", self.inverse, points[:, None] - self.origin)
        depth = np.minimum(local.min(axis=2), 1 - local.sum(axis=2))
        assert depth.max(axis=1).min() > -1e-9, "a point lies outside the mesh"
        cells = depth.argmax(axis=1)
        return cells, local[np.arange(len(points)), cells]

    def boundary_edges(self):
        """Two ends and a midpoint each, numbered as the quadratic nodes are."""
        nodes = with_midpoints(self.points, self.triangles)[1]
        edges = nodes[:, [[0, 1, 3], [1, 2, 4], [2, 0, 5]]].reshape(-1, 3)
        return edges[np.bincount(edges[:, 2])[edges[:, 2]] == 1]


class Space:
    def __init__(self, mesh, points, nodes):
        self.mesh, self.points, self.nodes = mesh, points, nodes

    @classmethod
    def of_degree(cls, mesh, degree):
        linear = mesh.points, mesh.triangles
        return cls(mesh, *(linear if degree == 1 else with_midpoints(*linear)))

    @classmethod
    def of_result(cls, result, row=0):
        """The space of a row's fields."""
        points, nodes = result[f"fields/row{row}/points"], result[f"fields/row{row}/triangles"]
        return cls(Mesh(points, nodes[:, :3]), points, nodes)

    def at(self, points):
        """The matrices that take nodal values to values, x-derivatives and y-derivatives."""
        cells, local = self.mesh.locate(points)
        size = self.nodes.shape[1]
        powers = POWERS[:size]
        places = np.array([(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)])[:size]
        coefficients = np.linalg.inv((places[:, None] ** powers).prod(axis=2))

        def shapes(lowered):
            return (local[:, None] ** np.maximum(powers - lowered, 0)).prod(axis=2)

        slopes = [powers[:, c] * shapes(np.eye(2, dtype=int)[c]) @ coefficients for c in (0, 1)]
        gradient = np.einsum("cpn,pcd->dpn", slopes, self.mesh.inverse[cells])
        where = np.repeat(np.arange(len(points)), size), self.nodes[cells].ravel()
        return [sparse.csr_matrix((entries.ravel(), where), (len(points), len(self.points)))
                for entries in (shapes(0) @ coefficients, *gradient)]


class Forms:
    """A space at the quadrature points of a mesh, its own or a refinement."""

    def __init__(self, space, mesh=None, order=4):
        self.points, self.weights = (mesh or space.mesh).quadrature(order)
        self.value, self.dx, self.dy = space.at(self.points)
        self.mass = self.product(self.value, self.value)
        self.stiffness = self.product(self.dx, self.dx) + self.product(self.dy, self.dy)

    def product(self, test, trial):
        return test.T @ sparse.diags(self.weights) @ trial

    def square(self, values):
        """The squared L2 norm of a scalar or a vector given at the quadrature points."""
        return (self.weights @ values**2).sum()

    def gradient(self, field):
        return np.hstack([self.dx @ field, self.dy @ field])

    def divergence(self, velocity):
        return self.dx @ velocity[:, 0] + self.dy @ velocity[:, 1]
