"""The span that the limits refer to: twice the greatest distance from a point of a panel to a support."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.shapes import interior_angles
from ifcslab.model.body import Point

CANTILEVER_SHARE = 0.32
"""A panel with less than this share outside its supports spans between them, though a part juts out."""
GRID = np.stack(np.meshgrid(*[np.linspace(-1, 1, 9)] * 2), axis=-1).reshape(-1, 2)


@dataclass(frozen=True, slots=True)
class Span:
    """A cantilever's ``length`` is its projection. ``overhang`` is the reach past the supports."""

    length: float
    cantilever: bool = False
    overhang: float = 0.0


def enclosed_span(corners: Sequence[Point]) -> Span | None:
    """The span of a convex panel with few sides that is held all round: its largest inscribed circle."""
    if len(corners) == 4:
        p, q, r, s = (complex(x, y) for x, y in corners)
        if abs(p + r - q - s) < 1e-6:  # a parallelogram: its lesser height
            return Span(abs(((q - p).conjugate() * (s - p)).imag) / max(abs(q - p), abs(s - p)))
    if len(corners) > 6 or max(interior_angles(corners)) > 180:
        return None
    x0, y0 = corners[0]
    lines = []
    for (ax, ay), (bx, by) in zip(corners, [*corners[1:], corners[0]], strict=True):
        length = ((bx - ax) ** 2 + (by - ay) ** 2) ** 0.5
        nx, ny = (ay - by) / length, (bx - ax) / length
        lines.append((nx, ny, nx * (ax - x0) + ny * (ay - y0)))
    radius = 0.0
    for (a, b, c), (d, e, f), (g, h, i) in combinations(lines, 3):
        determinant = (d - a) * (h - b) - (e - b) * (g - a)
        if abs(determinant) > 1e-9:
            x = ((f - c) * (h - b) - (e - b) * (i - c)) / determinant
            y = ((d - a) * (i - c) - (f - c) * (g - a)) / determinant
            radius = max(radius, min(nx * x + ny * y - offset for nx, ny, offset in lines))
    return Span(2 * radius)


def span_of(plan: Polygon, supports: BaseGeometry, own: BaseGeometry | None = None) -> Span:
    """The span of any panel, given the lines and footprints that hold it. It touches its ``own``."""
    if supports.is_empty:
        return Span(plan.length / 2)
    reach, farthest = farthest_point(plan, supports)
    hull = (supports if own is None or own.is_empty else own).convex_hull
    outline = shapely.points(shapely.get_coordinates(plan.exterior))
    overhang = float(shapely.distance(hull, outline).max())
    cantilever = hull.distance(shapely.Point(farthest)) > reach / 2
    cantilever = cantilever and plan.difference(hull).area > CANTILEVER_SHARE * plan.area
    return Span(reach if cantilever else 2 * reach, cantilever, overhang if overhang > 1 else 0.0)


def farthest_point(plan: Polygon, supports: BaseGeometry) -> tuple[float, Point]:
    """The greatest distance from the supports, and where: a coarse search, then closer ones."""
    x0, y0, x1, y1 = plan.bounds
    step = max(plan.area**0.5 / 12, max(x1 - x0, y1 - y0) / 100)
    grid = np.stack(np.meshgrid(np.arange(x0, x1, step), np.arange(y0, y1, step)), axis=-1).reshape(-1, 2)
    shapely.prepare([plan, supports])
    rim = shapely.get_coordinates(shapely.segmentize(plan.boundary, step / 2))
    points = np.vstack([rim, grid[shapely.contains_xy(plan, *grid.T)]])
    distance = _Distances(supports)
    reach = distance(points)
    best = points[np.argsort(-reach, kind="stable")[:6]]
    while step > 0.2:
        tries = (best[:, None] + GRID * step).reshape(-1, 2)
        allowed = shapely.intersects_xy(plan, *tries.T)
        allowed[len(GRID) // 2 :: len(GRID)] = True
        reach = np.where(allowed, distance(tries), -1.0).reshape(len(best), -1)
        order = np.argsort(-reach.max(axis=1), kind="stable")[:3]
        best = tries.reshape(len(best), -1, 2)[order, reach.argmax(axis=1)[order]]
        step /= 3
    return float(distance(best[:1])[0]), (float(best[0, 0]), float(best[0, 1]))


class _Distances:
    """Distances from many points to the lines of a geometry, or to the boundaries of its areas."""

    def __init__(self, geometry: BaseGeometry) -> None:
        parts = shapely.get_parts(shapely.get_parts(geometry))
        lines = shapely.get_parts([part.boundary if part.area else part for part in parts])
        points, line = shapely.get_coordinates(lines, return_index=True)
        first = np.flatnonzero(line[:-1] == line[1:])
        self._start = points[first, 0] + 1j * points[first, 1]
        vector = points[first + 1, 0] + 1j * points[first + 1, 1] - self._start
        self._length = np.maximum(np.abs(vector), 1e-9)
        self._turn = np.where(np.abs(vector) > 0, vector.conj() / self._length, 1.0)

    def __call__(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        local = ((points[:, 0] + 1j * points[:, 1])[:, None] - self._start) * self._turn
        past = local.real - np.clip(local.real, 0.0, self._length)
        nearest: NDArray[np.float64] = np.sqrt((past * past + local.imag**2).min(axis=1))
        return nearest
