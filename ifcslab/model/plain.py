"""Results as plain dictionaries, lists, texts and numbers."""

from __future__ import annotations

import math
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

DRAWN = {"drawn": True}
"""Marks a field that stays out of the data files."""


@cache
def stored_fields(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if not field.metadata.get("drawn"))


def plain(result: object) -> dict[str, Any]:
    kind: type = type(result)
    return {name: _plain(getattr(result, name)) for name in stored_fields(kind)}


def _plain(value: object) -> object:
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None
    if isinstance(value, str):
        return str(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if hasattr(value, "item"):  # One of numpy's numbers.
        return _plain(value.item())
    return plain(value) if is_dataclass(value) else value
