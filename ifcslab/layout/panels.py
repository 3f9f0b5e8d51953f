"""Cut a floor into panels: the clear areas between its supports."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.cleaning import clean, polygon_of
from ifcslab.layout.conditions import Surroundings, edges_of, held_runs
from ifcslab.layout.plans import between, grown, joined, polygons
from ifcslab.layout.shapes import classify, corners_of
from ifcslab.layout.sides import Side, sides_of
from ifcslab.layout.spans import Span, enclosed_span, span_of
from ifcslab.layout.supports import Structure
from ifcslab.model.building import Slab
from ifcslab.model.floor import Floor, Panel, Support, Zone
from ifcslab.settings import Settings
from ifcslab.texts import Note

STRAIGHT = 2.0
"""A point within this (mm) of the line between its neighbours is on that line."""


@dataclass(frozen=True, slots=True)
class _Clear:
    """A cleaned clear area, before its edges have conditions."""

    raw: Polygon
    plan: Polygon
    rings: list[list[Side]]
    columns: tuple[Support, ...]
    span: Span
    open_air: bool
    notes: list[str]


def lay_out(
    zones: Sequence[Zone], structure: Structure, settings: Settings, release_of: Callable[[Slab], float]
) -> Floor:
    """The floor that the zones make, with its supports and panels."""
    plan = joined([zone.plan for zone in zones])
    bearing = structure.under(zones, plan)
    bands = [band.plan for band in bearing.bands if band.plan.dwithin(plan, settings.supports.edge_gap_mm)]
    lines, columns = _split(bearing.supports, settings.supports.edge_gap_mm)
    # A slab is often cut away round a column, or stops at its face, but it is cast through it.
    plan = joined([plan, *bands, *(column.plan for column in columns)])
    held = shapely.union_all([support.plan for support in lines])
    areas, strips = _clear_areas(plan.difference(held), settings.panels.min_width_mm)
    column_tree = shapely.STRtree([column.plan for column in columns])
    clears = [
        _clear(
            area, rings, tuple(columns[i] for i in sorted(column_tree.query(area, "intersects"))), settings
        )
        for area, rings in zip(areas, sides_of(areas, lines, settings.supports.edge_gap_mm), strict=True)
    ]
    around = Surroundings(
        _deck(plan, held, settings),
        shapely.union_all([clear.raw for clear in clears if clear.open_air]),
        shapely.union_all([clear.raw for clear in clears if clear.span.cantilever]),
    )
    zone_tree, band_plan = shapely.STRtree([zone.plan for zone in zones]), shapely.union_all(bands)
    panels = []
    for clear in clears:
        shares = _shares(clear.raw, zones, zone_tree)
        if bands and clear.raw.intersection(band_plan).area > 1e4:
            clear.notes.append(Note("layout.band_beam"))
        if shares:
            panels.append(_panel(clear, shares, around, release_of(shares[0].slab), settings))
    return Floor(
        zones=tuple(zones), plan=plan, supports=bearing.supports, panels=tuple(panels), strips=strips
    )


def _split(supports: Sequence[Support], gap: float) -> tuple[list[Support], list[Support]]:
    """Beams and walls with the columns that join them, and the columns that stand alone."""
    lines = [support for support in supports if support.member.kind != "column"]
    columns = [support for support in supports if support.member.kind == "column"]
    if not lines or not columns:
        return lines, columns
    tree = shapely.STRtree([line.plan for line in lines])
    joining = set(
        tree.query([column.plan for column in columns], predicate="dwithin", distance=gap)[0].tolist()
    )
    return (
        lines + [column for i, column in enumerate(columns) if i in joining],
        [column for i, column in enumerate(columns) if i not in joining],
    )


def _clear_areas(clear: BaseGeometry, min_width: float) -> tuple[list[Polygon], BaseGeometry]:
    """The separate areas, and the strips that are too narrow to span: such as the gap between two wall ends."""
    areas, strips = [], []
    for area in polygons(clear):
        wide = grown(grown(area, -min_width / 2 + 0.25), min_width / 2 - 0.25)
        if abs(area.area - wide.area) <= 100 and isinstance(wide, Polygon) and not wide.is_empty:
            areas.append(area)
            continue
        # The hair's breadth keeps the area's own sides in the result, and not their offset copies.
        parts = [p for part in polygons(wide) for p in polygons(area.intersection(grown(part, 0.01)))]
        parts = polygons(shapely.union_all([part for part in parts if part.area > min_width**2 / 2]))
        areas += parts
        strips.append(area.difference(shapely.union_all(parts)))
    simple = shapely.simplify(np.array(areas, dtype=object), STRAIGHT)
    return list(simple), shapely.union_all(strips)


def _deck(plan: BaseGeometry, held: BaseGeometry, settings: Settings) -> BaseGeometry:
    gap, sleeve = settings.supports.edge_gap_mm, settings.panels.sleeve_mm
    deck = grown(grown(plan.union(held), gap / 2 + 0.5), -gap / 2 - 0.5)
    return shapely.union_all(
        [
            Polygon(p.exterior, [hole for hole in p.interiors if hole.length > 4 * sleeve + 4])
            for p in polygons(deck)
        ]
    )


def _clear(
    area: Polygon, rings: list[list[Side]], columns: tuple[Support, ...], settings: Settings
) -> _Clear:
    rings, notes = clean(rings, settings)
    plan = polygon_of(rings)
    runs = [[(side, held_runs(side, settings)) for side in ring] for ring in rings]
    open_air = any(not supports for _, found in runs[0] for *_, supports in found)
    span = None if open_air or columns or len(rings) > 1 else enclosed_span([side.start for side in rings[0]])
    if span is None:
        lines = [
            shapely.LineString([between(side.start, side.end, x / side.length) for x in (start, end)])
            for ring in runs
            for side, found in ring
            for start, end, supports in found
            if supports
        ]
        span = span_of(plan, shapely.GeometryCollection([*lines, *(column.plan for column in columns)]))
    return _Clear(area, plan, rings, columns, span, open_air, notes)


def _shares(area: Polygon, zones: Sequence[Zone], tree: shapely.STRtree) -> tuple[Zone, ...]:
    """The zones under a clear area: those of the slab with the largest share first."""
    if len(zones) == 1:
        return (zones[0],)
    shares = {zones[i]: zones[i].plan.intersection(area) for i in sorted(tree.query(area))}
    real = {zone: round(common.area, -2) for zone, common in shares.items() if not grown(common, -5).is_empty}
    total = {zone.slab: sum(a for z, a in real.items() if z.slab is zone.slab) for zone in real}
    return tuple(sorted(real, key=lambda zone: (-total[zone.slab], zone.slab.global_id, -real[zone])))


def _panel(
    clear: _Clear, zones: tuple[Zone, ...], around: Surroundings, release: float, settings: Settings
) -> Panel:
    rings = tuple(edges_of(ring, around, clear.span.cantilever, release, settings) for ring in clear.rings)
    corners = corners_of([side.start for side in clear.rings[0]])
    supports = [support for ring in rings for edge in ring for support in edge.supports] + list(clear.columns)
    notes = [note for source in (*zones, *supports) for note in source.assumptions]  # type: ignore[attr-defined]
    return Panel(
        plan=clear.plan,
        rings=rings,
        corners=corners,
        shape=classify(corners, settings.panels.angle_tolerance_deg),
        span=clear.span.length,
        cantilever=clear.span.cantilever,
        overhang=clear.span.overhang,
        columns=clear.columns,
        zones=zones,
        assumptions=tuple(dict.fromkeys(notes + clear.notes)),
    )
