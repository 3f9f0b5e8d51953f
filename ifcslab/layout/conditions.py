"""How each stretch of a panel's boundary is held: fixed, reduced, pinned or free."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.plans import between, grown
from ifcslab.layout.sides import Side
from ifcslab.model.floor import Condition, Edge, Ring, Support
from ifcslab.settings import Settings

Interval = tuple[float, float]
Run = tuple[float, float, Condition, tuple[Support, ...]]

STRENGTH = {"free": 0, "pinned": 1, "reduced": 2, "fixed": 3}
MINOR_SHARE = 0.25
"""A short stretch where the floor stops is ignored only while it is less than this share of its side."""


class Surroundings:
    """What lies beyond the supports of a floor.

    ``deck`` is the floor with its supports and without sleeves. ``open_air`` is its panels that have a free outer
    side, and ``cantilevers`` those among them that hang from one line.
    """

    def __init__(self, deck: BaseGeometry, open_air: BaseGeometry, cantilevers: BaseGeometry) -> None:
        self.deck, self.open_air, self.cantilevers = grown(deck, 1.0), open_air, cantilevers
        shapely.prepare([self.deck, open_air, cantilevers])


def held_runs(side: Side, settings: Settings) -> list[tuple[float, float, tuple[Support, ...]]]:
    """The side from end to end, as (from, to, supports); a free stretch has none."""
    length, rules = side.length, settings.panels
    spans = sorted(
        ((max(side.along(c.start), 0.0), min(side.along(c.end), length), c.support) for c in side.contacts),
        key=lambda span: span[:2],
    )
    held: list[tuple[float, float, tuple[Support, ...]]] = []
    filled = [sorted((side.along(a), side.along(b))) for a, b in side.filled]

    def bridged(start: float, end: float) -> bool:
        open_length = end - start - sum(max(min(b, end) - max(a, start), 0.0) for a, b in filled)
        return open_length <= min(rules.min_width_mm, length / 4)

    for start, end, support in spans:
        if held and bridged(held[-1][1], start):
            first, last, supports = held[-1]
            held[-1] = (first, max(last, end), supports if support in supports else (*supports, support))
        elif end > start:
            held.append((start, end, (support,)))
    held = [run for run in held if run[1] - run[0] > min(rules.jog_mm, length / 2)]
    runs: list[tuple[float, float, tuple[Support, ...]]] = []
    reached = 0.0
    for i, (start, end, supports) in enumerate(held):
        start = 0.0 if i == 0 and bridged(0.0, start) else start
        reached, end = (
            (runs[-1][1] if runs else 0.0),
            length if i == len(held) - 1 and bridged(end, length) else end,
        )
        runs += [(reached, start, ())] if start > reached else []
        runs.append((start, end, supports))
    reached = runs[-1][1] if runs else 0.0
    return runs + ([(reached, length, ())] if reached < length else [])


def edges_of(
    ring: Sequence[Side], around: Surroundings, cantilever: bool, release: float, settings: Settings
) -> Ring:
    """The edges of one ring. A side gives several where its condition changes part way."""
    edges = []
    for side in ring:
        runs: list[Run] = []
        for start, end, supports in held_runs(side, settings):
            if supports:
                runs += _held(side, (start, end), supports, around, cantilever, settings)
            else:
                runs.append((start, end, "free", ()))
        length = side.length
        for start, end, condition, supports in runs:
            first = side.start if start == 0 else between(side.start, side.end, start / length)
            last = side.end if end == length else between(side.start, side.end, end / length)
            share = {"fixed": 0.0, "reduced": release}.get(condition, 1.0)
            # With no release an edge is fixed, but a cantilever's root still needs a floor behind it.
            named = "fixed" if share == 0 and not cantilever else condition
            edges.append(Edge(first, last, named, share, supports))
    return tuple(edges)


def _held(
    side: Side,
    stretch: Interval,
    supports: tuple[Support, ...],
    around: Surroundings,
    cantilever: bool,
    settings: Settings,
) -> list[Run]:
    lines = [support for support in supports if support.member.kind != "column"] or list(supports)
    width, beyond = max(support.width for support in lines), settings.edges.continuity_mm
    stops = _floor_stops(side, stretch, width, beyond, around.deck)
    alike = len({(support.material == "concrete", _exterior(support)) for support in lines}) == 1
    spans = {} if alike else {s: _span_of(side, s) for s in lines}
    cuts = {x for interval in (*stops, *spans.values()) for x in interval if stretch[0] < x < stretch[1]}
    runs: list[Run] = []
    for start, end in pairwise([stretch[0], *sorted(cuts), stretch[1]]):
        middle = (start + end) / 2
        here = [s for s, (a, b) in spans.items() if a <= middle <= b] or lines
        concrete = any(support.material == "concrete" for support in here)
        condition: Condition = "fixed"
        if any(a <= middle <= b for a, b in stops):
            condition = "reduced" if concrete else "pinned"
        elif not cantilever:
            # A balcony or an eave is too light to hold the panel behind it fixed.
            x, y = _beyond(side, middle, width + beyond / 2)
            outside = any(map(_exterior, here)) and shapely.contains_xy(around.open_air, x, y)
            if outside or (not concrete and shapely.contains_xy(around.cantilevers, x, y)):
                condition = "reduced"
        runs.append((start, end, condition, supports))
    return [(a, b, c, _within(side, supports, a, b)) for a, b, c, _ in _smoothed(runs, width + beyond)]


def _exterior(support: Support) -> bool:
    return support.member.kind == "wall" and bool(support.member.is_external)


def _span_of(side: Side, support: Support) -> Interval:
    places = [side.along(p) for c in side.contacts if c.support is support for p in (c.start, c.end)]
    return min(places), max(places)


def _within(side: Side, supports: tuple[Support, ...], start: float, end: float) -> tuple[Support, ...]:
    if len(supports) == 1:
        return supports
    spans = [(support, *_span_of(side, support)) for support in supports]
    return tuple(support for support, a, b in spans if min(b, end) - max(a, start) > 1) or supports


def _beyond(side: Side, along: float, out: float) -> tuple[float, float]:
    dx, dy = side.direction
    return side.start[0] + dx * along + dy * out, side.start[1] + dy * along - dx * out


def _floor_stops(
    side: Side, stretch: Interval, width: float, beyond: float, deck: BaseGeometry
) -> list[Interval]:
    """The stretches behind which the floor does not go on far enough past the support."""
    (start, end), near, far = stretch, width / 2, width + beyond
    corners = [_beyond(side, *at) for at in ((start, near), (end, near), (end, far), (start, far))]
    strip = shapely.polygons(corners)
    if deck.covers(strip):
        return []
    if not deck.intersects(shapely.linestrings(corners[2:])):
        return [stretch]
    missing = shapely.get_parts(
        strip.difference(shapely.clip_by_rect(deck, *grown(strip, 10).bounds).buffer(0))
    )
    places = [
        [side.along(p) for p in shapely.get_coordinates(part).tolist()] for part in missing if part.area > 1
    ]
    return [(min(along), max(along)) for along in places]


def _smoothed(runs: list[Run], shortest: float) -> list[Run]:
    """Like neighbours joined, and short runs given their neighbour's condition.

    A weaker condition takes over a short run always. A stronger one does only where the run is a small share of
    the side, as at the end of a skew corner.
    """
    total = runs[-1][1] - runs[0][0]
    while True:
        merged: list[Run] = []
        for run in runs:
            if merged and merged[-1][2] == run[2]:
                merged[-1] = (merged[-1][0], *run[1:])
            else:
                merged.append(run)
        runs = merged
        for i in sorted(range(len(runs)), key=lambda k: runs[k][1] - runs[k][0]):
            start, end, condition, supports = runs[i]
            beside = [runs[k][2] for k in (i - 1, i + 1) if 0 <= k < len(runs)]
            if not beside or end - start > shortest:
                return runs
            weakest = min(beside, key=STRENGTH.__getitem__)
            if STRENGTH[weakest] < STRENGTH[condition] or end - start < MINOR_SHARE * total / 2:
                runs[i] = (start, end, weakest, supports)
                break
        else:
            return runs
