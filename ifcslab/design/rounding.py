"""The precision of stored numbers: enough for any check, and no noise from the arithmetic."""

from __future__ import annotations

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ifcslab.model.body import Point

_Length = TypeVar("_Length", float, NDArray[np.float64])


def figures(value: float, count: int = 5) -> float:
    """A value to so many significant figures."""
    return float(f"{value:.{count}g}") + 0.0


def tenth(length: _Length) -> _Length:
    """A length to 0.1 mm. The cut lies just off the half, where models put points and noise would decide."""
    return (length * 10 + 0.50137) // 1 / 10


def point(at: Point) -> Point:
    return tenth(at[0]), tenth(at[1])
