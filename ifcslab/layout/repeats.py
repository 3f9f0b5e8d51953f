"""Most storeys of a tall building have the same plan, which is cut into panels only once."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace

import shapely

from ifcslab.layout.panels import cut
from ifcslab.layout.plans import array
from ifcslab.model.floor import Edge, Floor, Panel, Support, Zone
from ifcslab.settings import Settings


class Cutter:
    """Cuts floors into panels, and remembers the plans that it has seen."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._seen: dict[Hashable, Floor] = {}

    def cut(self, floor: Floor, releases: Sequence[float]) -> Floor:
        key = (_likeness(floor), *releases)
        if (twin := self._seen.get(key)) is None:
            self._seen[key] = cut(floor, releases, self._settings)
            return self._seen[key]
        supports = dict(zip(twin.supports, floor.supports, strict=True))
        zones = dict(zip(twin.zones, floor.zones, strict=True))
        panels = tuple([_copy(panel, supports, zones) for panel in twin.panels])
        return replace(floor, plan=twin.plan, panels=panels, strips=twin.strips)


def _likeness(floor: Floor) -> Hashable:
    """All that cutting reads of a floor."""
    members = (*floor.supports, *floor.bands)
    plans = array([*(zone.plan for zone in floor.zones), *(member.plan for member in members)])
    points, owners = shapely.get_coordinates(plans, return_index=True)
    slabs = sorted({zone.slab for zone in floor.zones}, key=lambda slab: (slab.global_id, slab.step_id))
    rank = {slab: i for i, slab in enumerate(slabs)}
    return (
        points.tobytes(),
        owners.tobytes(),
        len(floor.bands),
        tuple([(rank[zone.slab], zone.assumptions) for zone in floor.zones]),
        tuple([(s.member.kind, s.member.is_external, s.material, s.assumptions) for s in members]),
    )


def _copy(panel: Panel, supports: dict[Support, Support], zones: dict[Zone, Zone]) -> Panel:
    twin = supports.__getitem__
    rings = [
        tuple(
            [
                Edge(e.start, e.end, e.condition, e.release, (*map(twin, e.supports),), e.continuous)
                for e in ring
            ]
        )
        for ring in panel.rings
    ]
    columns, under = tuple(map(twin, panel.columns)), tuple([zones[zone] for zone in panel.zones])
    return replace(panel, rings=tuple(rings), columns=columns, zones=under)
