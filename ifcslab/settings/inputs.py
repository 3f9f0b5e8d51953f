"""The values that hold for one slab or panel, each with its source."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import TYPE_CHECKING

from ifcslab.settings.from_model import Claim, claims
from ifcslab.settings.mapping import mappings
from ifcslab.settings.schema import Rule, Settings
from ifcslab.texts import Note, catalogue

if TYPE_CHECKING:
    from ifcslab.model.building import Slab

LIVE = "loads.live_kn_m2"


@dataclass(frozen=True, slots=True, eq=False)
class Inputs:
    """The effective settings. Slabs with the same inputs share one instance, so it serves as a cache key.

    ``problems`` says which of the slab's own values could not be used. ``rules`` numbers, from 1, the
    rules that matched, so that a rule which matches no slab can be reported.
    """

    settings: Settings
    sources: Mapping[str, Note]
    problems: tuple[Note, ...] = ()
    rules: tuple[int, ...] = ()
    _by_rooms: dict[tuple[float, Note], Inputs] = field(default_factory=dict, init=False, repr=False)

    def source(self, key: str) -> Note:
        """Where the value of a dotted key came from."""
        return Note("settings.default") if self.is_default(key) else self.sources[key]

    def is_default(self, key: str) -> bool:
        """Whether nothing gave this value. A key that does not exist raises AttributeError."""
        self.settings.value(key)
        return key not in self.sources

    def with_rooms(self, room_names: Sequence[Sequence[str]]) -> Inputs:
        """The inputs of a panel under these rooms; an empty entry is floor outside any room.

        The heaviest use decides. Floor of unknown use counts at the settings' live load.
        """
        source = self.sources.get(LIVE)
        if source is not None and source.code != "settings.file":
            return self
        known = mappings(self.settings)
        uses = [(known.live_load(names), names) for names in room_names]
        loaded = [(use[1], use[0], next(filter(None, names))) for use, names in uses if use]
        if not loaded:
            return self
        load, use, room = max(loaded)
        own = self.settings.loads.live_kn_m2
        if load < own and source is not None:
            load, note = own, _room_note("file_over_room", room, use, load)
        elif load < own and len(loaded) < len(uses):
            return self
        else:
            note = _room_note("room", room, use, load)
        if (load, note) not in self._by_rooms:
            settings, sources = _with_live_load(self, load), {**self.sources, LIVE: note}
            self._by_rooms[load, note] = replace(self, settings=settings, sources=sources)
        return self._by_rooms[load, note]


def resolve(
    settings: Settings, slab: Slab | None = None, selected: Callable[[str], frozenset[int]] | None = None
) -> Inputs:
    """The inputs of a slab, or of a panel with no model. ``selected`` gives a query's step ids."""
    if slab is None:
        return _combine(settings, (), ())
    rules = tuple(n for n, rule in enumerate(settings.rules, 1) if _matches(rule, slab, selected))
    return _combine(settings, tuple(claims(slab, mappings(settings))), rules)


@lru_cache(4096)
def _combine(settings: Settings, from_slab: tuple[Claim, ...], rules: tuple[int, ...]) -> Inputs:
    weakest_first = [
        *(Claim(key, value, Note("settings.file")) for key, value in settings.stated().items()),
        *from_slab,
        *(
            Claim(key, value, Note("settings.rule", number=number))
            for number in rules
            for key, value in settings.rules[number - 1].stated().items()
        ),
        *(Claim(key, settings.value(key), Note("settings.override")) for key in sorted(settings.overridden)),
    ]
    values, sources = {}, {}
    problems: dict[str, Note] = {}
    for claim in weakest_first:
        if claim.value is None and claim in from_slab:
            problems[claim.key] = claim.note
        else:
            # A bad value is no problem once a stronger source has replaced it.
            problems.pop(claim.key, None)
            values[claim.key], sources[claim.key] = claim.value, claim.note
    effective = settings.replacing(values) if from_slab or rules else settings
    return Inputs(effective, sources, tuple(problems.values()), rules)


@lru_cache(4096)
def _with_live_load(inputs: Inputs, load: float) -> Settings:
    return inputs.settings.replacing({LIVE: load})


@lru_cache(4096)
def _room_note(key: str, room: str, use: str, load: float) -> Note:
    named = Note(f"settings.use_{use}") if f"use_{use}" in catalogue("en", "settings") else use
    return Note(f"settings.{key}", room=room, use=named, load=load)


def _matches(rule: Rule, slab: Slab, selected: Callable[[str], frozenset[int]] | None) -> bool:
    if rule.selector is not None and selected is None:
        raise TypeError("a rule has a selector, so resolve() needs `selected`")
    return (
        (rule.global_id is None or rule.global_id.strip() == slab.global_id)
        and (rule.storey is None or (slab.storey is not None and _like(slab.storey.name, rule.storey)))
        and (rule.name is None or _like(slab.name, rule.name))
        and (rule.selector is None or selected is None or slab.step_id in selected(rule.selector))
    )


@lru_cache(4096)
def _like(name: str, pattern: str) -> bool:
    name, pattern = (unicodedata.normalize("NFKC", text).casefold().strip() for text in (name, pattern))
    return name == pattern or fnmatchcase(name, pattern)
