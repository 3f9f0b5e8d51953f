"""The checked model: the original bytes, with the results added as property sets."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib import metadata

from ifcslab.errors import ModelError
from ifcslab.ifc import decoding, earlier_results, step, syntax, units
from ifcslab.ifc.header import read_header
from ifcslab.ifc.source import Source
from ifcslab.model.building import Property, PropertySet

_APPLICATION = "ifcslab"
_MEASURE_TYPES = {
    "ratio": "IFCRATIOMEASURE",
    "length": "IFCLENGTHMEASURE",
    "area": "IFCAREAMEASURE",
    "kN": "IFCFORCEMEASURE",
    "kN/m2": "IFCPLANARFORCEMEASURE",
    "kNm/m": "IFCLINEARMOMENTMEASURE",
    "N/mm2": "IFCPRESSUREMEASURE",
}


def checked_model(source: Source, sets: Mapping[int, Sequence[PropertySet]], timestamp: int) -> bytes:
    """The model with these property sets, by the step id of their slab, in place of any earlier results.

    Every other byte stays as it was. ``timestamp``, in seconds since 1970, dates the owner history that
    IFC2X3 demands.
    """
    # What is added is ASCII, which reads the same in every narrow encoding: those need no decoding at all.
    wide = decoding.wide_encoding(source.original)
    text = _recode(source.original, wide, "utf-8") if wide else source.original
    stale = earlier_results.removable_ids(source.file)
    if stale:
        start = text.find(b"ISO-10303-21")
        text = earlier_results.without_records(text, start + read_header(text[start:]).end, stale)

    records = _Records(source, stale, timestamp)
    for slab_id in sorted(sets.keys() - source.renumbered_ids):
        records.attach(slab_id, sets[slab_id])

    line_end = re.search(rb"\r\n?|\n|\Z", text)
    added = records.writer.text(line_end[0].decode() if line_end else "").encode("ascii")
    end, view = syntax.data_end(text), memoryview(text)
    checked = b"".join((view[:end], added, view[end:]))
    return _recode(checked, "utf-8", wide) if wide else checked


def _recode(text: bytes, old: str, new: str) -> bytes:
    try:
        return text.decode(old, "surrogatepass").encode(new, "surrogatepass")
    except UnicodeError:
        raise ModelError(f"the model is not valid {old}, so no results can be added to it") from None


class _Records:
    """The records of one run. Nothing in them depends on the stale ones that they replace."""

    def __init__(self, source: Source, stale: set[int], timestamp: int) -> None:
        self._source, self._stale, self._timestamp = source, stale, timestamp
        file, ignored = source.file, stale | source.renumbered_ids
        last_id = max(set(file.entity_names()) - ignored, default=0) if ignored else file.get_max_id()
        self.writer = step.Writer(max([last_id, *source.absent_ids]) + 1)
        self._kept_guids = {s[0] for s in earlier_results.result_sets(file) if s.id() not in stale}
        self._uses: Counter[tuple[str, str]] = Counter()
        self._properties: dict[tuple[object, ...], str] = {}
        self._units: dict[str, tuple[float, str]] = {}
        self._history = "" if source.schema == "IFC2X3" else "$"

    def attach(self, slab_id: int, sets: Sequence[PropertySet]) -> None:
        slab_guid = str(self._source.file.by_id(slab_id).GlobalId)
        for each in sets:
            if not each.properties:
                continue  # The schema forbids an empty set.
            history = self._history = self._history or self._owner_history()
            values = step.aggregate(map(self._property, each.properties))
            set_guid = self._new_guid(slab_guid, each.name)
            added = self.writer.add(
                "IfcPropertySet", f"'{set_guid}'", history, step.label(each.name), "$", values
            )
            link_guid = f"'{step.guid(set_guid)}'"
            self.writer.add("IfcRelDefinesByProperties", link_guid, history, "$", "$", f"(#{slab_id})", added)

    def _new_guid(self, slab_guid: str, name: str) -> str:
        # Counting the uses tells apart slabs that share a GlobalId.
        while True:
            self._uses[slab_guid, name] += 1
            guid = step.guid(_APPLICATION, slab_guid, name, self._uses[slab_guid, name])
            if guid not in self._kept_guids:
                return guid

    def _property(self, item: Property) -> str:
        key = (
            item.name,
            item.measure,
            item.value,
            item.value.__class__,
        )  # True equals 1.0, but is no number.
        reference = self._properties.get(key)
        if reference is None:
            reference = self.writer.add(
                "IfcPropertySingleValue", step.label(item.name), "$", *self._value(item)
            )
            self._properties[key] = reference
        return reference

    def _value(self, item: Property) -> tuple[str, str]:
        """A property's NominalValue and Unit."""
        value = item.value
        if isinstance(value, bool):
            return f"IFCBOOLEAN(.{'T' if value else 'F'}.)", "$"
        if item.measure == "text":
            return f"IFCTEXT({step.string(str(value))})", "$"
        if item.measure == "label" or isinstance(value, str):
            return f"IFCLABEL({step.label(str(value))})", "$"
        if not math.isfinite(value):
            return "$", "$"
        if item.measure == "count":
            return f"IFCCOUNTMEASURE({round(value)}{'' if self._source.schema == 'IFC4X3' else '.'})", "$"
        if item.measure not in self._units:
            self._units[item.measure] = self._unit(item.measure)
        size, unit = self._units[item.measure]
        return f"{_MEASURE_TYPES[item.measure]}({step.real(value / size)})", unit

    def _unit(self, measure: str) -> tuple[float, str]:
        """The size of the unit to write in, against the given one, and the Unit attribute."""
        file = self._source.file
        match measure:
            case "length" if units.project_units(file, "LENGTHUNIT"):
                return self._source.mm_per_unit, "$"
            case "length":
                return 1000.0, self._si("LENGTH", "METRE")
            case "area":
                try:
                    if units.project_units(file, "AREAUNIT"):
                        return units.measure_factor(file, "IfcAreaMeasure") / 1e6, "$"
                except ModelError:
                    pass  # A unit of unknown size is no better than none.
                return 1.0, self._si("AREA", "SQUARE_METRE")
            case "kN":
                return 1.0, self._si("FORCE", "NEWTON", ".KILO.")
            case "kN/m2":
                return 1.0, self._kilonewtons_by_metres("PLANARFORCE", -2)
            case "kNm/m":
                return 1.0, self._kilonewtons_by_metres("LINEARMOMENT", 1, -1)
            case "N/mm2":
                return 1.0, self._si("PRESSURE", "PASCAL", ".MEGA.")
        return 1.0, "$"

    def _si(self, kind: str, name: str, prefix: str = "$") -> str:
        return self.writer.share("IfcSIUnit", "*", f".{kind}UNIT.", prefix, f".{name}.")

    def _kilonewtons_by_metres(self, kind: str, *exponents: int) -> str:
        powers = [
            (self._si("FORCE", "NEWTON", ".KILO."), 1),
            *((self._si("LENGTH", "METRE"), e) for e in exponents),
        ]
        elements = step.aggregate(self.writer.share("IfcDerivedUnitElement", u, str(e)) for u, e in powers)
        unset = "$" * (2 if self._source.schema == "IFC4X3" else 1)
        return self.writer.share("IfcDerivedUnit", elements, f".{kind}UNIT.", *unset)

    def _owner_history(self) -> str:
        add, name = self.writer.add, step.string(_APPLICATION)
        organisation = add("IfcOrganization", "$", name, *"$$$")
        user = add("IfcPersonAndOrganization", add("IfcPerson", "$", name, *"$$$$$$"), organisation, "$")
        # An application's identifier must be unique, and something else may have kept the last run's.
        known = self._source.file.by_type("IfcApplication")
        kept = [
            f"#{a.id()}"
            for a in known
            if a.ApplicationIdentifier == _APPLICATION and a.id() not in self._stale
        ]
        application = (
            kept[0] if kept else add("IfcApplication", organisation, step.label(_version()), name, name)
        )
        return add("IfcOwnerHistory", user, application, "$", ".ADDED.", *"$$$", str(self._timestamp))


def _version() -> str:
    try:
        return metadata.version(_APPLICATION)
    except metadata.PackageNotFoundError:
        return "unknown"
