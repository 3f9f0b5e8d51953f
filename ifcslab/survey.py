"""From open models to floors of panels: which slabs are checked, and what holds and loads each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cache
from typing import Literal

from ifcslab.ifc.reader import Reader
from ifcslab.ifc.source import Source
from ifcslab.layout.levels import floors_of, untangle
from ifcslab.layout.panels import lay_out
from ifcslab.layout.selection import reason_to_skip, zones_of
from ifcslab.layout.supports import Structure, search_box
from ifcslab.model.building import Slab
from ifcslab.model.floor import Floor
from ifcslab.settings import Inputs, Settings, mappings, resolve
from ifcslab.texts import Note


@dataclass(frozen=True, slots=True, eq=False)
class Survey:
    """Slabs are keyed by step id. Each is in ``set_aside``, in ``follows``, or has a zone in a floor.

    ``slabs`` holds every IfcSlab once, with its pieces where they were built. ``set_aside`` gives a status and
    a reason; one for review may have panels besides. ``follows`` names the slab whose verdict a part of an
    aggregate or a drop panel takes. Floors come from the lowest up, and their panels in a fixed order.
    """

    slabs: tuple[Slab, ...]
    set_aside: Mapping[int, tuple[Literal["skipped", "review"], str]]
    follows: Mapping[int, int]
    inputs: Mapping[int, Inputs]
    floors: tuple[Floor, ...]
    notes: tuple[str, ...]


def survey(source: Source, others: Sequence[Source], settings: Settings) -> Survey:
    """Lay out the slabs of ``source``. The ``others`` lend their supports, rooms and tendons."""
    words = mappings(settings)
    aside: dict[int, tuple[Literal["skipped", "review"], str]] = {}
    with ExitStack() as stack:
        readers = [stack.enter_context(Reader(model)) for model in (source, *others)]
        slabs = {slab.step_id: slab for slab in readers[0].slabs()}
        selected = cache(readers[0].select)
        inputs = {key: resolve(settings, slab, selected) for key, slab in slabs.items()}
        follows = {key: slab.part_of for key, slab in slabs.items() if slab.part_of}
        zones = []
        for key, slab in slabs.items():
            if key in follows:
                continue
            if not slab.fault and (reason := reason_to_skip(slab, inputs[key].settings, words)):
                aside[key] = "skipped", reason
                continue
            slab = slabs[key] = readers[0].shaped([slab])[0]
            if slab.fault:
                aside[key] = "review", Note("layout.damaged_slab", reason=slab.fault)
            elif not slab.pieces:
                aside[key] = "review", Note("layout.no_geometry")
            else:
                found, reason = zones_of(slab, inputs[key].settings, words)
                zones += found
                if reason:
                    aside[key] = "skipped", reason
        zones, doubles, drops = untangle(zones)
        aside |= {key: ("skipped", reason) for key, reason in doubles.items()}
        follows |= {key: parent.step_id for key, parent in drops.items()}
        near = [search_box(zone, settings) for zone in zones]
        members = [member for reader in readers for member in reader.members(near)]
        notes = [*source.notes, *readers[0].notes]
    structure = Structure(members, any(m.kind == "wall" and m.load_bearing for m in members), settings, words)
    floors = []
    for group in sorted(floors_of(zones, settings.slabs.level_tolerance_mm), key=lambda g: g[0].top.z):
        floor = lay_out(group, structure, settings, lambda slab: inputs[slab.step_id].settings.edges.release)
        cut = {zone.slab for panel in floor.panels for zone in panel.zones} if floor.supports else set()
        reason = Note("layout.no_panel" if floor.supports else "layout.no_support")
        aside |= {zone.slab.step_id: ("review", reason) for zone in group if zone.slab not in cut}
        floors += [floor] if cut else []
    return Survey(tuple(slabs.values()), aside, follows, inputs, tuple(floors), tuple(notes))
