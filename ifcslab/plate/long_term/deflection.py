"""The deflection of a cracked structure over time."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ifcslab.plate.long_term.cracking import Cracked
from ifcslab.plate.polynomials import Floats


class Parts(NamedTuple):
    """Deflections in mm. ``slip`` is the slip's share of ``total``, at the point where that is greatest."""

    initial: float
    slip: float
    total: float


class Deflection:
    """Polynomials on each element, under the sustained load. ``creep`` divides the modulus in the end."""

    def __init__(self, cracked: Cracked, creep: float) -> None:
        self.cracked, self.creep = cracked, creep
        self.initial = cracked.sustained()
        self.slip = cracked.sustained(slip=True) - self.initial if cracked.slips else 0 * self.initial
        self.crept = cracked.sustained(creep)

    @property
    def total(self) -> Floats:
        return self.crept + self.slip

    @cached_property
    def _halfway(self) -> Floats:
        return self.cracked.sustained(self.creep**0.5)

    def totals(self, creeps: Sequence[float]) -> Floats:
        """``[time, element, term]`` on the way there.

        But for the steel's growing share, deflection is in proportion to creep. That share is smooth, so it is
        drawn through three solutions.
        """
        ratios = np.array(creeps)[:, None, None]
        if self.creep < 1.001:
            return self.initial * ratios + self.slip
        s = np.log(ratios) / np.log(self.creep)
        first, middle, last = self.initial, self._halfway / self.creep**0.5, self.crept / self.creep
        shape = (1 - s) * (1 - 2 * s) * first + 4 * s * (1 - s) * middle + s * (2 * s - 1) * last
        totals: Floats = shape * ratios + self.slip
        return totals


def parts_of(initial: Floats, slip: Floats, total: Floats) -> Parts:
    """From their values at the same points."""
    worst = total.argmax()
    return Parts(float(initial.max()), float(slip.flat[worst]), float(total.flat[worst]))
