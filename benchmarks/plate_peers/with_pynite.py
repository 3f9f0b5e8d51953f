"""PyNite: its thin rectangle and its general quadrilateral, on a grid. It has no triangles."""

from functools import partial

import numpy as np
from Pynite import FEModel3D

from plate_peers.cases import POISSON, Case, Ladder

_THICKNESS = 0.01


def ladders(case: Case) -> list[Ladder]:
    if not case.rectilinear:
        return []
    return [
        [
            (
                f"{kind}s, {count} to 4 m" + (f", grading {grading:g}" if grading > 1 else ""),
                partial(_run, case, kind, count, grading),
            )
            for count in (4, 6, 8, 10, 12, 14, 16, 18, 20, 24, 28)
        ]
        for kind in ("rectangle", "quadrilateral")
        for grading in ((1, 1.5, 2) if case.reentrant else (1,))
    ]


def _run(case: Case, kind: str, count: int, grading: float) -> tuple[float, float]:
    nodes, cells = case.grid(count, grading)
    model = FEModel3D()
    modulus = 12 * (1 - POISSON**2) / _THICKNESS**3
    model.add_material("concrete", modulus, modulus / (2 + 2 * POISSON), POISSON, 0)
    on_edge = np.bincount(cells.ravel()) < 4
    for number, ((x, y), held) in enumerate(zip(nodes, on_edge.tolist(), strict=True)):
        model.add_node(f"N{number}", x, y, 0)
        model.def_support(f"N{number}", True, True, held, held, held, True)
    thin = kind == "rectangle"
    add = model.add_plate if thin else model.add_quad
    press = model.add_plate_surface_pressure if thin else model.add_quad_surface_pressure
    for number, cell in enumerate(cells):
        add(f"E{number}", *(f"N{node}" for node in cell), _THICKNESS, "concrete")
        press(f"E{number}", 1)
    model.analyze_linear(check_stability=False)

    # Both elements are at their best at the nodes, so the peaks are read there.
    deflection = max(abs(node.DZ["Combo 1"]) for node in model.nodes.values())
    first_corners = nodes[cells[:, 0]]
    name = f"E{np.hypot(*(first_corners - (case.moment_x, 0)).T).argmin()}"
    moments = model.plates[name].moment(0, 0) if thin else model.quads[name].moment(-1, -1)
    return deflection, float(np.abs(np.ravel(moments)[:2]).max())
