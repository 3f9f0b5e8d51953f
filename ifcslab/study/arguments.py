"""Points, lengths and names as a caller gives them, checked."""

from __future__ import annotations

import unicodedata
from typing import TypeAlias

import numpy as np

from ifcslab.errors import SettingsError
from ifcslab.model.body import Point
from ifcslab.model.influence import COLUMN_UNITS, POINT_UNITS

Size: TypeAlias = float | tuple[float, float]
_FARTHEST = 1e13


def point_from(given: object) -> Point:
    values = _numbers(given)
    if len(values) != 2 or not all(abs(value) < _FARTHEST for value in values):
        raise SettingsError(f"a point must be x and y in mm, not {given!r:.60}")
    return values[0], values[1]


def length_from(given: object, name: str, least: float, most: float) -> float:
    values = _numbers(given)
    if len(values) != 1 or not least <= values[0] <= most:
        raise SettingsError(f"{name} must be from {least:g} to {most:g} mm, not {given!r:.60}")
    return values[0]


def size_from(given: object) -> tuple[float, float]:
    """One length stands for both."""
    values = _numbers(given)
    if len(values) not in (1, 2):
        raise SettingsError(f"a column's size must be one length or two, not {given!r:.60}")
    width, depth = (length_from(values[i], "a column's size", 50, 5000) for i in (0, -1))
    return width, depth


def quantity_from(given: str, of_column: bool) -> str:
    units, target = (COLUMN_UNITS, "of a column") if of_column else (POINT_UNITS, "at a point")
    if (quantity := plain(given).replace("-", "_")) not in units:
        raise SettingsError(f"the quantity {target} must be one of {', '.join(units)}, not {given!r:.60}")
    return quantity


def plain(text: object) -> str:
    """A name as it compares, whatever its case and width."""
    return unicodedata.normalize("NFKC", str(text)).strip().casefold()


def _numbers(given: object) -> list[float]:
    try:
        return [float(value) for value in np.asarray(given, dtype=float).ravel()]
    except (TypeError, ValueError, OverflowError):
        return []
