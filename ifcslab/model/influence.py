"""What a study of a floor gives, in the world's coordinates and axes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ifcslab.model.body import Point
from ifcslab.model.drawing import FloorPlan

COLUMN_UNITS = {"reaction": "kN", "moment_x": "kNm", "moment_y": "kNm"}
POINT_UNITS = {"deflection": "mm", "mx": "kNm/m", "my": "kNm/m", "mxy": "kNm/m", "qx": "kN/m", "qy": "kN/m"}


@dataclass(frozen=True, slots=True)
class ColumnForces:
    """``id`` is the GlobalId, and ``label`` a short name such as C7. An added column has its label for both.

    The moments are those that the slab puts on the column, by the right-hand rule with z upwards.
    """

    id: str
    label: str
    at_mm: Point
    size_mm: tuple[float, float]
    reaction_kn: float
    moment_x_knm: float
    moment_y_knm: float


@dataclass(frozen=True, slots=True)
class PointForces:
    """Deflection is positive downwards and moments in sagging. ``mx`` is the moment that bars along x resist."""

    at_mm: Point
    deflection_mm: float
    mx_knm_m: float
    my_knm_m: float
    mxy_knm_m: float
    qx_kn_m: float
    qy_kn_m: float


@dataclass(frozen=True, slots=True)
class PanelDeflection:
    """A panel's greatest deflection, up or down, and its place. ``id`` is the panel's in the report."""

    id: str
    deflection_mm: float
    at_mm: Point


class Ordinates(NamedTuple):
    """``values[row, column]`` is for the load at ``x_mm[column]``, ``y_mm[row]``; NaN is off the floor."""

    x_mm: NDArray[np.float64]
    y_mm: NDArray[np.float64]
    values: NDArray[np.float64]


class Extreme(NamedTuple):
    value: float
    at_mm: Point


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class InfluenceReport:
    """All that the files of an influence surface show. ``value`` is the result under the floor's own load.

    The ``plan`` holds the surface to draw.
    """

    program: str
    model: str
    storey: str | None
    slabs: tuple[str, ...]
    quantity: str
    unit: str
    column: ColumnForces | None
    at_mm: Point
    value: float
    least: Extreme
    greatest: Extreme
    ordinates: Ordinates
    columns: tuple[ColumnForces, ...]
    notes: tuple[str, ...]
    plan: FloorPlan
