"""Which beams, walls and columns hold a floor up. Geometry decides, whatever storey they are filed under."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.levels import REACH, box_of
from ifcslab.layout.plans import TOUCH, grown, joined, mean_width
from ifcslab.model.body import Box, Plane
from ifcslab.model.building import Member
from ifcslab.model.floor import Support, Zone
from ifcslab.settings import Mappings, Settings
from ifcslab.texts import Note

LEAST_DROP = 300.0
"""A wall or column that starts less than this (mm) under the soffit stands on the slab, and does not hold it."""
DEEPEST_BEAM = 2000.0
BAND_BEAM = 1.5
"""A concrete beam less than this many slabs deep bends with the slab, and is no rigid support."""
SOLID = ("concrete", "precast", "masonry")
EVERYWHERE = (-np.inf,) * 3 + (np.inf,) * 3


def search_box(zone: Zone, settings: Settings) -> Box:
    """Where a member has to be in order to matter to a zone."""
    x0, y0, z0, x1, y1, z1 = box_of(zone)
    below = DEEPEST_BEAM + settings.supports.column_gap_mm
    return x0 - REACH, y0 - REACH, z0 - below, x1 + REACH, y1 + REACH, z1 + LEAST_DROP


@dataclass(frozen=True, slots=True)
class _Level:
    """The zones of a floor that share a soffit and a top, and the area in which members answer to them."""

    zone: Zone
    area: BaseGeometry | None


@dataclass(frozen=True, slots=True)
class Bearing:
    """What lies under one floor. ``bands`` are beams that count as slab."""

    supports: tuple[Support, ...]
    bands: tuple[Support, ...]


class Structure:
    """The members of a building, indexed by place, with the rules that say which of them bear."""

    def __init__(self, members: Sequence[Member], flags_bearing: bool, settings: Settings, words: Mappings):
        self._members, self._settings, self._words = members, settings, words
        self._flags_bearing = flags_bearing
        boxes = [m.box or (m.body.box if m.body else EVERYWHERE) for m in members]
        self._boxes = np.array(boxes, dtype=float).reshape(-1, 6)
        self._damaged = np.array([bool(member.fault) for member in members], dtype=bool)
        self._materials: dict[tuple[object, ...], tuple[str, float]] = {}

    def _near(self, box: Sequence[float], damaged: bool = False) -> list[Member]:
        among = np.flatnonzero((self._boxes[:, 2] <= box[5]) & (self._boxes[:, 5] >= box[2]))
        boxes = self._boxes[among]
        inside = ((boxes[:, :2] <= box[3:5]) & (boxes[:, 3:5] >= box[:2])).all(axis=1)
        return [self._members[i] for i in among[inside & (self._damaged[among] == damaged)].tolist()]

    def damaged_near(self, zone: Zone) -> list[Member]:
        """The damaged members that may be, or may hide, a support of the zone."""
        if not self._damaged.any():
            return []
        x0, y0, z0, x1, y1, z1 = box_of(zone)
        gap, below = self._settings.supports.edge_gap_mm, self._settings.supports.column_gap_mm
        return self._near((x0 - gap, y0 - gap, z0 - below, x1 + gap, y1 + gap, z1 - TOUCH), damaged=True)

    def around(self, zones: Sequence[Zone]) -> list[Member]:
        boxes = np.array([search_box(zone, self._settings) for zone in zones])
        return self._near([*boxes[:, :3].min(axis=0), *boxes[:, 3:].max(axis=0)])

    def under(self, zones: Sequence[Zone], plan: BaseGeometry) -> Bearing:
        """The members that reach the floor, each with the plan of the part that does."""
        levels = _levels(zones)
        supports, bands, short_columns = [], [], []
        for member in self.around(zones):
            support, zone = self._contact(member, levels)
            if support is None:
                short_columns += [member] if member.kind == "column" else []
            elif _is_band(support, zone):
                bands.append(support)
            else:
                supports.append(support)
        supports += self._under_beams(
            short_columns, [s for s in (*supports, *bands) if s.member.kind == "beam"]
        )
        return Bearing(_attached(supports, plan, self._settings.supports.edge_gap_mm), tuple(bands))

    def _contact(self, member: Member, levels: Sequence[_Level]) -> tuple[Support | None, Zone]:
        found = []
        for level in levels:
            plan = self._reaching(member, level.zone)
            if plan is not None and level.area is not None:
                plan = plan.intersection(level.area)
            if plan is not None and plan.area > TOUCH**2:
                found.append((plan, level.zone))
        if not found:
            return None, levels[0].zone
        zone = max(found, key=lambda pair: pair[0].area)[1]
        plan = joined([plan for plan, _ in found])
        return self._support(member, plan, _gap_note(member, zone)), zone

    def _reaching(self, member: Member, zone: Zone) -> BaseGeometry | None:
        if member.body is None:
            return None
        rules, box = self._settings.supports, member.body.box
        if member.kind == "beam":
            # Some exporters cut an upstand beam off at the slab's top, so a concrete one there still counts.
            upstand = TOUCH if self.material(member)[0] == "concrete" else -TOUCH
            return member.body.plan_between(zone.soffit.raised(-rules.gap_mm - 1), zone.top.raised(upstand))
        if box[2] > _level_at(zone.soffit, box) - LEAST_DROP:
            return None
        gap = rules.column_gap_mm if member.kind == "column" else rules.gap_mm
        return member.body.plan_between(zone.soffit.raised(-max(gap, 2.0) - 1), zone.soffit.raised(-1))

    def _support(self, member: Member, plan: BaseGeometry, notes: tuple[str, ...] = ()) -> Support | None:
        """The member as a support, or None for a wall that does not bear."""
        material, core = self.material(member)
        width, rules = mean_width(plan), self._settings.supports
        if member.kind == "wall":
            if material in ("stud", "glass") or (member.load_bearing is False and self._flags_bearing):
                return None
            if not member.load_bearing:
                if (
                    material not in (*SOLID, "unknown")
                    or min(core or width, width) < rules.min_wall_thickness_mm - 1
                ):
                    return None
                notes = (*notes, Note("layout.wall_taken_as_bearing", thickness=rules.min_wall_thickness_mm))
        elif material in ("stud", "glass", "finish", "insulation") and not member.load_bearing:
            return None
        if material == "unknown":
            material = (
                rules.unknown_wall if member.kind == "wall" else "steel" if _slender(member) else "concrete"
            )
            notes = (*notes, Note("layout.support_material", material=Note(f"layout.material_{material}")))
        return Support(member, plan, material, width, notes)

    def material(self, member: Member) -> tuple[str, float]:
        """The class of the material that carries the load, and that layer's thickness if there are several."""
        key = (member.materials, member.layers, member.type_name, member.name)
        if key not in self._materials:
            self._materials[key] = self._classify(member)
        return self._materials[key]

    def _classify(self, member: Member) -> tuple[str, float]:
        words = self._words
        layers = [(words.material(layer.material), layer.thickness) for layer in member.layers]
        if len(layers) > 1:
            for wanted in (SOLID, ("stud", "timber", "steel", "glass"), ("unknown",)):
                if found := [layer for layer in layers if layer[0] in wanted]:
                    kind, thickness = max(found, key=lambda layer: layer[1])
                    return (
                        kind if kind != "unknown" else words.material(member.type_name, member.name)
                    ), thickness
        kind = words.material(*member.materials)
        return (kind if kind != "unknown" else words.material(member.type_name, member.name)), 0.0

    def _under_beams(self, columns: Sequence[Member], beams: Sequence[Support]) -> Iterator[Support]:
        """Columns that stop short of the slab, at the underside of a beam that holds it."""
        if not columns or not beams:
            return
        tree, rules = shapely.STRtree([beam.plan for beam in beams]), self._settings.supports
        bottoms = np.array([beam.member.body.box[2] if beam.member.body else np.inf for beam in beams])
        for column in columns:
            if column.body is None:
                continue
            bottom, top = column.body.box[2], column.body.box[5]
            reached = (bottoms - rules.gap_mm <= top) & (bottom < bottoms - LEAST_DROP)
            if not reached.any():
                continue
            head = column.body.plan_between(Plane(top - rules.gap_mm - TOUCH), Plane(top))
            touching = tree.query(head, predicate="dwithin", distance=rules.edge_gap_mm)
            if reached[touching].any() and (support := self._support(column, head)):
                yield support


def _levels(zones: Sequence[Zone]) -> list[_Level]:
    alike: dict[tuple[float, ...], list[Zone]] = {}
    x, y = zones[0].plan.bounds[:2]
    for zone in zones:
        planes = (zone.soffit, zone.top)
        key = tuple(round(v) for p in planes for v in (p.at(x, y), p.slope_x * 1e4, p.slope_y * 1e4))
        alike.setdefault(key, []).append(zone)
    if len(alike) == 1:
        return [_Level(zones[0], None)]
    plans = [joined([zone.plan for zone in group]) for group in alike.values()]
    whole = shapely.union_all(plans)
    return [
        _Level(group[0], plan.union(grown(plan, REACH).difference(whole)))
        for group, plan in zip(alike.values(), plans, strict=True)
    ]


def _level_at(plane: Plane, box: Box) -> float:
    return plane.at((box[0] + box[3]) / 2, (box[1] + box[4]) / 2)


def _gap_note(member: Member, zone: Zone) -> tuple[str, ...]:
    assert member.body is not None
    box = member.body.box
    gap = _level_at(zone.soffit, box) - box[5]
    if gap > TOUCH:
        return (Note("layout.support_stops_short", gap=round(gap)),)
    return (Note("layout.upstand"),) if box[2] > _level_at(zone.top, box) - TOUCH else ()


def _is_band(support: Support, zone: Zone) -> bool:
    member = support.member
    if member.kind != "beam" or support.material != "concrete" or member.body is None:
        return False
    box = member.body.box
    depth = max(box[5], _level_at(zone.top, box)) - min(box[2], _level_at(zone.soffit, box))
    return depth < BAND_BEAM * zone.thickness - 1


def _slender(member: Member) -> bool:
    """Whether a beam's section is mostly air, as only a steel one is."""
    return (
        member.profile is not None
        and member.profile.outline.area < 0.35 * member.profile.outline.envelope.area
    )


def _attached(supports: Sequence[Support], plan: BaseGeometry, gap: float) -> tuple[Support, ...]:
    """The supports that touch the floor, and the columns that touch those."""
    if not supports:
        return ()
    plans = np.array([support.plan for support in supports], dtype=object)
    shapely.prepare(plan)
    near = shapely.dwithin(plan, plans, gap)
    loose = [i for i, support in enumerate(supports) if not near[i] and support.member.kind == "column"]
    if loose and near.any():
        found = shapely.STRtree(plans[near]).query(plans[loose], predicate="dwithin", distance=gap)[0]
        near[np.array(loose)[found]] = True
    return tuple(support for support, keep in zip(supports, near, strict=True) if keep)
