"""The straight sides of a clear area, and which support lies behind each stretch of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.plans import between
from ifcslab.model.body import Point
from ifcslab.model.floor import Support

ALONGSIDE = math.sin(math.radians(25))
"""A support's face at a steeper angle to a side only meets it at a corner."""


@dataclass(frozen=True, slots=True)
class Contact:
    """A stretch of a side with a support behind it."""

    start: Point
    end: Point
    support: Support


@dataclass(slots=True)
class Side:
    """A straight side with the panel on its left. ``filled`` marks the stretches that replace a notch."""

    start: Point
    end: Point
    contacts: list[Contact] = field(default_factory=list)
    filled: list[tuple[Point, Point]] = field(default_factory=list)

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> Point:
        length = self.length
        return (self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length

    def along(self, point: Point) -> float:
        dx, dy = self.direction
        return (point[0] - self.start[0]) * dx + (point[1] - self.start[1]) * dy

    def outside(self, point: Point) -> float:
        """How far a point lies beyond the side's line."""
        dx, dy = self.direction
        return (point[0] - self.start[0]) * dy - (point[1] - self.start[1]) * dx


def _segments(
    plans: Sequence[BaseGeometry],
) -> tuple[NDArray[np.float64], NDArray[np.intp], NDArray[np.intp]]:
    """Every boundary segment (n × 2 × 2), with the index of its ring and of its plan."""
    parts, plan_of_part = shapely.get_parts(np.array(plans, dtype=object), return_index=True)
    rings, part_of_ring = shapely.get_rings(parts, return_index=True)
    points, ring_of_point = shapely.get_coordinates(rings, return_index=True)
    first = np.flatnonzero(
        (ring_of_point[:-1] == ring_of_point[1:]) & (points[:-1] != points[1:]).any(axis=1)
    )
    ring = ring_of_point[first]
    return np.stack([points[first], points[first + 1]], axis=1), ring, plan_of_part[part_of_ring[ring]]


def sides_of(areas: Sequence[Polygon], supports: Sequence[Support], gap: float) -> list[list[list[Side]]]:
    """For each area its rings, the outline first, as sides with their contacts. A whole floor goes at once."""
    if not areas:
        return []
    segments, ring_of, area_of = _segments(list(shapely.orient_polygons(np.array(areas, dtype=object))))
    sides = [Side(tuple(start), tuple(end)) for start, end in segments.tolist()]
    if supports:
        _find_contacts(sides, segments, supports, gap)
    rings: list[dict[int, list[Side]]] = [{} for _ in areas]
    for side, ring, area in zip(sides, ring_of.tolist(), area_of.tolist(), strict=True):
        rings[area].setdefault(ring, []).append(side)
    return [list(found.values()) for found in rings]


def _find_contacts(
    sides: Sequence[Side], segments: NDArray[np.float64], supports: Sequence[Support], gap: float
) -> None:
    faces, _, support_of = _segments([support.plan for support in supports])
    low, high = segments.min(axis=1) - gap, segments.max(axis=1) + gap
    side, face = shapely.STRtree(shapely.linestrings(faces)).query(shapely.box(*low.T, *high.T))
    start, vector = segments[side, 0], segments[side, 1] - segments[side, 0]
    length = np.hypot(*vector.T)
    ends = faces[face] - start[:, None]
    along = (ends * vector[:, None]).sum(axis=2) / length[:, None]
    off = (ends[..., 0] * vector[:, None, 1] - ends[..., 1] * vector[:, None, 0]) / length[:, None]
    run, rise = along[:, 1] - along[:, 0], off[:, 1] - off[:, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        # The stretch of the face that is both opposite the side and within the gap of it.
        slope = np.where(np.abs(rise) < 1e-9, 1e-9, rise) / run
        limits = along[:, :1] + (np.array([-gap, gap]) - off[:, :1]) / slope[:, None]
    first = np.maximum(np.maximum(along.min(axis=1), limits.min(axis=1)), 0.0)
    last = np.minimum(np.minimum(along.max(axis=1), limits.max(axis=1)), length)
    keep = (np.abs(rise) <= ALONGSIDE * np.hypot(run, rise)) & (last - first > 1.0)
    found = zip(
        side[keep], support_of[face[keep]], (first / length)[keep], (last / length)[keep], strict=True
    )
    for i, j, a, b in sorted((int(i), int(j), float(a), float(b)) for i, j, a, b in found):
        start_point, end_point = sides[i].start, sides[i].end
        contact = Contact(between(start_point, end_point, a), between(start_point, end_point, b), supports[j])
        sides[i].contacts.append(contact)
