"""Solids in world coordinates (mm), reduced to what a plan needs."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

Point = tuple[float, float]
Box = tuple[float, float, float, float, float, float]
"""Least x, y, z, then greatest x, y, z."""


@dataclass(frozen=True, slots=True)
class Plane:
    """A plane that is not vertical, through the point (x, y, z)."""

    z: float
    slope_x: float = 0.0
    slope_y: float = 0.0
    x: float = 0.0
    y: float = 0.0

    def at(self, x: float, y: float) -> float:
        return self.z + self.slope_x * (x - self.x) + self.slope_y * (y - self.y)

    def raised(self, by: float) -> Plane:
        return Plane(self.z + by, self.slope_x, self.slope_y, self.x, self.y)


@dataclass(frozen=True, slots=True)
class Prism:
    """A plan area with upright sides, between two levels."""

    plan: BaseGeometry
    bottom: float
    top: float


@dataclass(frozen=True, slots=True, eq=False)
class Body:
    """The union of prisms and closed meshes (each n × 3 × 3, wound outwards), less the voids."""

    box: Box
    prisms: tuple[Prism, ...] = ()
    meshes: tuple[NDArray[np.float64], ...] = ()
    voids: tuple[Prism, ...] = ()

    def plan_between(self, low: Plane, high: Plane) -> BaseGeometry:
        """The plan of the material that lies between two parallel planes; empty if there is none."""
        raise NotImplementedError
