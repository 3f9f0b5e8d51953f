"""Small pieces of plane geometry that the layout steps share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.model.body import Point

TOUCH = 10.0
"""Faces nearer than this (mm) are in contact: exporters round, and modellers snap, to about this."""


def polygons(geometry: BaseGeometry) -> list[Polygon]:
    """The areas of any geometry, without the lines and points that an overlay leaves."""
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", ()) for polygon in polygons(part)]


def grown(geometry: BaseGeometry, by: float) -> BaseGeometry:
    """The geometry offset with sharp corners; inwards for a negative distance."""
    return shapely.buffer(geometry, by, join_style="mitre", mitre_limit=50.0)


def joined(plans: Sequence[BaseGeometry]) -> BaseGeometry:
    """The union of plans, with hairline joints between them closed."""
    if len(plans) == 1:
        return plans[0]
    return grown(shapely.union_all([grown(plan, TOUCH / 2) for plan in plans]), -TOUCH / 2)


def mean_width(plan: BaseGeometry) -> float:
    """The short side of the rectangle with the same area and perimeter: also right for a bent or curved wall."""
    half = plan.length / 2
    return (half - math.sqrt(max(half * half - 4 * plan.area, 0.0))) / 2


def extent(points: Sequence[Point]) -> float:
    """The greatest distance between any two points."""
    return max(math.dist(p, q) for p in points for q in points)


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def groups(count: int, pairs: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The sets of indices that the pairs link, in order of their least index."""
    leader = list(range(count))

    def find(i: int) -> int:
        while leader[i] != i:
            leader[i] = leader[leader[i]]
            i = leader[i]
        return i

    for i, j in pairs:
        leader[find(i)] = find(j)
    found: dict[int, list[int]] = {}
    for i in range(count):
        found.setdefault(find(i), []).append(i)
    return list(found.values())
