"""Panels of several kinds, on the usual mesh or a finer one."""

from ifcslab.design.analysis import analyse
from ifcslab.design.bars import layers_of
from ifcslab.design.figure import figure_of
from ifcslab.design.long_term.rigid import Sagging
from ifcslab.design.panels import panel_basis
from ifcslab.layout.sketch import sketched_panel
from ifcslab.settings import Settings, resolve


def _box(x, y, left=0, bottom=0):
    return [(left, bottom), (x, bottom), (x, y), (left, y)]


SHAPES = {
    "clamped square": (_box(4500, 4500), "CCCC", 110, []),
    "clamped rectangle": (_box(6000, 9000), "CCCC", 190, []),
    "far too thin": (_box(6000, 8400), "CCCC", 120, []),
    "two reduced edges": (_box(5000, 7000), "RCCR", 150, []),
    "pinned": (_box(5000, 7000), "SSSS", 170, []),
    "free edge": (_box(5000, 4000), "CCFC", 150, []),
    "cantilever": (_box(5000, 1800), "CFFF", 180, []),
    "triangle": ([(0, 0), (10000, 0), (0, 8000)], "CCC", 130, []),
    "L shape": ([(0, 0), (9000, 0), (9000, 4000), (4000, 4000), (4000, 9000), (0, 9000)], "CCCCCC", 140, []),
    "opening": (_box(6000, 7000), "CCCC", 160, [_box(3000, 3500, 1500, 2000)]),
}


def prepared(name):
    """The arguments of a long-term analysis, with the default settings."""
    points, edges, thickness, openings = SHAPES[name]
    panel, _ = sketched_panel(points, edges, openings, Settings())
    basis, _ = panel_basis(panel, [resolve(Settings())], thickness)
    figure, _ = figure_of(panel, None)
    actions = analyse(figure, basis, thickness).actions
    return figure, basis, thickness, layers_of(actions, basis, thickness), actions.direction


def total_on(name, fineness):
    """The total deflection, and the number of elements."""
    sagging = Sagging(*prepared(name), fineness)
    return sagging.parts.total, len(sagging.space.mesh)
