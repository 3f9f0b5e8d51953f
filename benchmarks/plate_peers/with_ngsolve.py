"""NGSolve: the Hellan-Herrmann-Johnson element, hybridised and condensed, on Netgen's mesh."""

from functools import partial

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from scipy.optimize import minimize, minimize_scalar

from plate_peers.cases import POISSON, Case, Ladder

ng.SetNumThreads(1)


def ladders(case: Case) -> list[Ladder]:
    sizes = (8, 4, 3, 2.4, 2, 1.6, 1.3, 1, 0.8, 0.6, 0.45, 0.3)
    return [
        [
            (
                f"degree {degree}, size {size:g} m" + (f", 1/{finer} at the corner" if finer > 1 else ""),
                partial(_run, case, degree, size, finer),
            )
            for size in sizes
        ]
        for degree in range(2, 8)
        for finer in ((1, 4, 8, 16, 32, 64) if case.reentrant else (1,))
    ]


def reference(case: Case) -> str:
    """The converged values of a case, and where they occur."""
    mesh, deflection, moments = _solve(case, 6, 0.4, 2000)
    peak = minimize(lambda at: -deflection(mesh(*at)), case.deflection_at, method="Nelder-Mead")
    around = (case.moment_x - 1.5, case.moment_x + 1.5)
    edge = minimize_scalar(lambda x: moments(mesh(x, 0))[3], bounds=around)
    return f"deflection {-peak.fun:.5g} at {np.round(peak.x, 3)}, moment {-edge.fun:.5g} at x = {edge.x:.3f}"


def _run(case: Case, degree: int, size: float, finer: int) -> tuple[float, float]:
    mesh, deflection, moments = _solve(case, degree, size, finer)
    return deflection(mesh(*case.deflection_at)), -moments(mesh(case.moment_x, 0))[3]


def _solve(case: Case, degree: int, size: float, finer: int):
    geometry = SplineGeometry()
    corners = [
        geometry.AppendPoint(*p, maxh=size / finer if p == case.reentrant else 1e9) for p in case.outline
    ]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        geometry.Append(["line", start, end], bc="edge")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=size, grading=0.9))
    space = (
        ng.HDivDiv(mesh, order=degree - 1, discontinuous=True)
        * ng.H1(mesh, order=degree, dirichlet="edge")
        * ng.NormalFacetFESpace(mesh, order=degree - 1, dirichlet="edge")
    )
    (moment, w, slope), (test_moment, v, test_slope) = space.TnT()
    normal = ng.specialcf.normal(2)

    def work(m, u, edge_slope):
        kink = (m * normal * normal) * ((ng.grad(u) - edge_slope) * normal)
        return -ng.InnerProduct(m, u.Operator("hesse")) * ng.dx + kink * ng.dx(element_boundary=True)

    traces = POISSON / (1 + POISSON) * ng.Trace(moment) * ng.Trace(test_moment)
    form = ng.BilinearForm(space, symmetric=True, condense=True)
    form += (traces - ng.InnerProduct(moment, test_moment)) / (1 - POISSON) * ng.dx
    form += work(moment, v, test_slope) + work(test_moment, w, slope)
    form.Assemble()
    load = ng.LinearForm(v * ng.dx).Assemble().vec
    solution = ng.GridFunction(space)
    load.data += form.harmonic_extension_trans * load
    solution.vec.data = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load
    solution.vec.data += form.harmonic_extension * solution.vec
    solution.vec.data += form.inner_solve * load
    return mesh, solution.components[1], solution.components[0]
