"""Opening a model: its entities, and all that had to be guessed or was found damaged on the way."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import ifcopenshell

from ifcslab.errors import ModelError
from ifcslab.ifc import container, units
from ifcslab.texts import Note


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    """An open model. ``damaged`` says, by step id, why an entity's record cannot be trusted."""

    name: str
    file: ifcopenshell.file
    schema: str
    mm_per_unit: float
    notes: tuple[str, ...]
    damaged: Mapping[int, str]


def open_model(model: str | os.PathLike[str] | ifcopenshell.file, encoding: str | None = None) -> Source:
    """Open a path, or wrap a file that is already open."""
    if isinstance(model, ifcopenshell.file):
        name, file = "model.ifc", model
    else:
        name, data = Path(model).name, container.read_bytes(Path(model))
        if b"END-ISO-10303-21" not in data or b"IFC2X_" in data[:4096]:
            raise ModelError(container.describe_foreign(data))
        file = ifcopenshell.file.from_string(
            re.sub(r"(?<=[(,])\*(?=[,)])", "$", data.decode(encoding or "latin-1"))
        )
    scale = units.mm_per_unit(file)
    return Source(name, file, file.schema, scale or 1000.0, () if scale else (Note("source.no_unit"),), {})
