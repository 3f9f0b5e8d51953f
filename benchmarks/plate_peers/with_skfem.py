"""scikit-fem: the Argyris triangle. It has no mesher, so it gets a regular mesh, refined at the corner."""

from functools import partial

import numpy as np
import skfem
from scipy import sparse
from skfem.helpers import dd, ddot, trace

from plate_peers.cases import POISSON, Case, Ladder


def ladders(case: Case) -> list[Ladder]:
    return [
        [
            (
                f"{count} divisions" + (f", {halvings} refinements at the corner" if halvings else ""),
                partial(_run, case, count, halvings),
            )
            for count in (2, 3, 4, 5, 6, 7, 8, 10, 12, 16)
        ]
        for halvings in (range(9) if case.reentrant else (0,))
    ]


@skfem.BilinearForm
def _bending(u, v, _):
    return (1 - POISSON) * ddot(dd(u), dd(v)) + POISSON * trace(dd(u)) * trace(dd(v))


@skfem.LinearForm
def _pressure(v, _):
    return 1.0 * v


def _run(case: Case, count: int, halvings: int) -> tuple[float, float]:
    mesh = _mesh(case, count)
    for _ in range(halvings):
        at_corner = np.isclose(mesh.p.T, case.reentrant).all(axis=1)
        mesh = mesh.refined(np.flatnonzero(at_corner[mesh.t].any(axis=0)))
    # Order 6 is exact for the product of two curvatures, and cheaper than the default.
    basis = skfem.Basis(mesh, skfem.ElementTriArgyris(), intorder=6)
    free = _clamped(basis)
    w = free @ skfem.solve(free.T @ _bending.assemble(basis) @ free, free.T @ _pressure.assemble(basis))
    deflection = _at(basis, w, case.deflection_at)
    return float(deflection[0, 0]), float(_at(basis, w, (case.moment_x, 1e-9)).hess[1, 1, 0, 0])


def _mesh(case: Case, count: int) -> skfem.MeshTri:
    if case.rectilinear:
        nodes, cells = case.grid(count)
        triangles = np.vstack([cells[:, [0, 1, 2]], cells[:, [0, 2, 3]]])
    else:
        index = {ij: k for k, ij in enumerate((i, j) for i in range(count + 1) for j in range(count + 1 - i))}
        nodes = np.array([(count - i - j, i, j) for i, j in index]) @ np.array(case.outline) / count
        triangles = np.array(
            [
                (index[i + 1, j], index[i, j + 1], index[third])
                for i, j in index
                for third in ((i, j), (i + 1, j + 1))
                if third in index and i + j < count
            ]
        )
    return skfem.MeshTri(np.ascontiguousarray(nodes.T), np.ascontiguousarray(triangles.T))


def _clamped(basis: skfem.Basis) -> sparse.csr_matrix:
    """The motions that clamping leaves. Along a side, slanting or not, a node keeps its normal curvature."""
    mesh = basis.mesh
    inner = basis.complement_dofs(basis.get_dofs())
    ends = mesh.facets[:, mesh.boundary_facets()]
    dx, dy = mesh.p[:, ends[1]] - mesh.p[:, ends[0]]
    curvatures = (np.array([dy * dy, -dx * dy, dx * dx]) / (dx * dx + dy * dy)).T
    rows, columns, values = list(inner), list(range(len(inner))), [1.0] * len(inner)
    for node in np.unique(ends):
        before, after = curvatures[(ends == node).any(axis=0)]
        if np.abs(before - after).max() < 1e-9:
            rows.extend(basis.nodal_dofs[3:, node])
            columns.extend([columns[-1] + 1] * 3)
            values.extend(before)
    return sparse.csr_matrix((values, (rows, columns)), shape=(basis.N, columns[-1] + 1))


def _at(basis: skfem.Basis, w: np.ndarray, point: tuple[float, float]):
    x = np.array(point, dtype=float)[:, None]
    cell = basis.mesh.element_finder()(*x)
    local = basis.mapping.invF(x[:, None], tind=cell)[:, 0]
    return skfem.CellBasis(basis.mesh, basis.elem, elements=cell, quadrature=(local, np.ones(1))).interpolate(
        w
    )
