"""Parapets and fascias: walls that hang on a slab, though they reach down past its soffit as supports do."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.members import Structure, box_of_member
from ifcslab.layout.plans import TOUCH, grown
from ifcslab.model.body import Plane
from ifcslab.model.floor import Support

HANGING = 750.0
"""A wall that ends less than this (mm) under the soffit may hang on the slab. Foundation walls go deeper."""

SlabAt = Callable[[BaseGeometry, float, float], bool]
"""Whether a slab lies under a plan between two levels."""


def hanging_walls(
    supports: Sequence[Support], soffit: float, structure: Structure, slab_at: SlabAt
) -> list[Support]:
    """The shallow walls outside the frame that meet no column and stand on nothing."""
    shallow = [
        s for s in supports if s.member.kind == "wall" and box_of_member(s.member)[2] > soffit - HANGING
    ]
    if not shallow or len(shallow) == len(supports):
        return []
    rules = structure.settings.supports
    frame = shapely.GeometryCollection([s.plan for s in supports if s not in shallow]).convex_hull
    columns = shapely.GeometryCollection([s.plan for s in supports if s.member.kind == "column"])

    def hangs(wall: Support) -> bool:
        inside = wall.plan.intersection(grown(frame, rules.edge_gap_mm)).area
        if inside > wall.plan.area / 3 or wall.plan.dwithin(columns, rules.edge_gap_mm):
            return False
        x0, y0, foot, x1, y1, _ = box_of_member(wall.member)
        core, low = grown(wall.plan, -TOUCH), foot - rules.gap_mm
        under = [m.body for m in structure.near((x0, y0, low, x1, y1, foot - TOUCH)) if m.body]
        seats = [body.plan_between(Plane(low), Plane(foot - TOUCH)) for body in under]
        seated = shapely.union_all(seats).intersection(core).area > core.area / 3
        return not (seated or slab_at(core, low, foot))

    return list(filter(hangs, shallow))
