"""Floors on columns, and the reference bays of data/floors.json, as models."""

import json
import math
from itertools import pairwise
from pathlib import Path

from build import box
from builder import Builder
from shapely import Point, Polygon

import ifcslab

REFERENCE_BAYS = json.loads((Path(__file__).parent / "data" / "floors.json").read_text("utf-8"))["bays"]
AS_THE_REFERENCES = {
    "concrete": {"youngs_modulus_mpa": 25000, "unit_weight_kn_m3": 0},
    "loads": {"live_kn_m2": 0, "finish_kn_m2": 5},
}


def on_columns(xs, ys, thickness, column, *, beam=None, overhang=None, above=True, slab=None, **options):
    """A slab on a grid of columns, with beams of (width, depth) along the grid lines if given.

    The columns run 3.5 m down and up from the mid-depth of the beams, or of the slab.
    """
    model = Builder(**options)
    model.storey("Floor", 3500)
    width, depth = beam or (column, thickness)
    out = width / 2 if overhang is None else overhang
    model.slab(box(xs[0] - out, ys[0] - out, xs[-1] + out, ys[-1] + out), thickness, **(slab or {}))
    for x in xs:
        for y in ys:
            model.column((x, y), column, bottom=-3500 - depth / 2, top=-thickness)
            if above:
                model.column((x, y), column, bottom=0, top=3500 - depth / 2)
    if beam:
        reach = [out] if overhang else []
        for x in xs:
            for a, b in pairwise([*(ys[0] - r for r in reach), *ys, *(ys[-1] + r for r in reach)]):
                model.beam((x, a), (x, b), width, depth)
        for y in ys:
            for a, b in pairwise([*(xs[0] - r for r in reach), *xs, *(xs[-1] + r for r in reach)]):
                model.beam((a, y), (b, y), width, depth)
    return model


def checked(model, whole=False, **settings):
    return ifcslab.check(model.file, ifcslab.Settings(**settings), floor=whole)


def panel_at(result, x, y):
    return next(panel for panel in result.panels if Polygon(panel.outline_mm).contains(Point(x, y)))


def reference_bay(bay, **settings):
    """The panel of a reference bay.

    One that repeats without end is the middle of three by three. An overhang of span/√6 has the root moment of
    a fixed span, and so stands for all the bays beyond.
    """
    span, single = 1000 * bay["span_m"], bay["name"].startswith("single")
    lines = [0, span] if single else [-span, 0, span, 2 * span]
    model = on_columns(
        lines,
        lines,
        1000 * bay["thickness_m"],
        1000 * bay["column_m"],
        beam=bay["beam_m"] and [1000 * size for size in bay["beam_m"]],
        overhang=None if single else span / math.sqrt(6),
    )
    return panel_at(checked(model, whole=True, **AS_THE_REFERENCES, **settings), span / 2, span / 2)
