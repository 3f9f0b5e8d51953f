"""A floor on other columns than it was factorised with, by the basic-system method.

A column is a few springs, so the changed stiffness is K + Uᵀ J U, where U has a row for each spring that came
(J = 1) or went (J = -1). With K = L Lᵀ and Y = L⁻¹ Uᵀ, Woodbury's identity puts one small system, J + Yᵀ Y,
between the two halves of a solve. Y is zero but for the parts of the factor that hold the column.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from ifcslab.plate.factor import Factor
from ifcslab.plate.floor.columns import Head
from ifcslab.plate.floor.system import FloorSystem
from ifcslab.plate.polynomials import Floats, Indices


class _Springs(NamedTuple):
    """A column's part of Y, without its zero rows."""

    rows: Indices
    values: Floats


class Loading(NamedTuple):
    """Forces after the first half of a solve, which no change of columns affects, and their downward sum."""

    halfway: Floats
    total: float


class Propped:
    """A factorised ``system`` on the columns ``heads``. The system's own have their numbers in it as keys."""

    def __init__(
        self,
        system: FloorSystem,
        heads: Mapping[int, Head] | None = None,
        changes: Mapping[tuple[int, int], _Springs] | None = None,
    ) -> None:
        self.system, self._changes = system, changes or {}
        self.heads = {i: head for i, head in enumerate(system.heads) if head} if heads is None else heads
        parts = self._changes.values()
        self._rows = np.unique(np.concatenate([np.empty(0, np.intp), *(part.rows for part in parts)]))
        signs = np.repeat([sign for _, sign in self._changes], [part.values.shape[1] for part in parts] or 0)
        self._springs, start = np.zeros((len(self._rows), len(signs))), 0
        for rows, values in parts:
            self._springs[self._rows.searchsorted(rows), start : start + values.shape[1]] = values
            start += values.shape[1]
        self._small = lu_factor(np.diag(signs) + self._springs.T @ self._springs) if len(signs) else None

    def changed(self, key: int, head: Head | None) -> Propped:
        """With the column ``key`` on another head, or on none. A new key adds a column."""
        heads, changes = dict(self.heads), dict(self._changes)
        fresh = {} if head is None else {(key, 1): head}
        # One that an earlier change put there is just forgotten, so that moving it about does not add up.
        if changes.pop((key, 1), None) is None and key in heads:
            fresh[key, -1] = heads[key]
        if head is None:
            del heads[key]
        else:
            heads[key] = head
        changes.update({name: _springs_of(self.system.factor, each) for name, each in fresh.items()})
        return Propped(self.system, heads, changes)

    def loading(self, forces: Floats) -> Loading:
        factor = self.system.factor
        total = float(forces[: len(self.system.mesh.points)].sum())
        return Loading(factor.forward(forces[factor.order, None])[:, 0], total)

    def solve(self, loading: Loading) -> Floats:
        work = loading.halfway.copy()
        if self._small is not None:
            work[self._rows] -= self._springs @ lu_solve(self._small, self._springs.T @ work[self._rows])
        return self.system.factor.backward(work)


def _springs_of(factor: Factor, head: Head) -> _Springs:
    stiffness, shapes = np.linalg.eigh(head.springs)
    acting = stiffness > 0
    loads = head.modes.T @ (shapes[:, acting] * np.sqrt(stiffness[acting]))
    return _Springs(*factor.forward_near(head.unknowns, loads))
