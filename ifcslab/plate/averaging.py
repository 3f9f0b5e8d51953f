"""Moments that do not move with the mesh: near a singular point, means over a fixed width."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ifcslab.plate.corners import Corner
from ifcslab.plate.field import Field
from ifcslab.plate.mesh import Mesh
from ifcslab.plate.polynomials import Flags, Floats, Indices, lattice, line_rule

ORDER = 8
"""Moments are sampled at this many steps along each triangle's edge."""
_FADE = 0.05
"""A mean's weight fades out within this share of the width from a singular point, where no mesh converges."""
_CUT_POINTS = 16
_ARC_POINTS = 48


class Averaging:
    """Within half the width of a corner, point values give way to means along cuts that radiate from it."""

    def __init__(self, mesh: Mesh, corners: Sequence[Corner], width: float) -> None:
        self.mesh, self.corners, self.width = mesh, corners, width
        self.places = np.array([complex(*corner.at) for corner in corners], dtype=complex)

    def clear(self, points: Floats, margin: float = 1.0) -> Flags:
        """Whether each point (along the last axis) is far enough from every corner to count by itself."""
        flat = np.ascontiguousarray(points).reshape(-1, 2)
        clear, reach = np.ones(len(flat), dtype=bool), margin * self.width / 2
        if len(self.corners) > 40:
            tree = shapely.STRtree(shapely.points(self.places.real, self.places.imag))  # type: ignore[arg-type]
            clear[tree.query(shapely.points(flat), "dwithin", reach)[0]] = False
        else:
            for place in self.places:
                offset = flat.view(complex)[:, 0] - place
                clear &= offset.real**2 + offset.imag**2 > reach**2
        return clear.reshape(points.shape[:-1])

    def fade(self, points: np.ndarray) -> Floats:
        """The weight in a mean of each point, given as a complex number."""
        nearest = np.full(points.shape, np.inf)
        for place in self.places[[corner.exponent < 1 for corner in self.corners]]:
            np.minimum(nearest, np.abs(points - place), out=nearest)
        return -np.expm1(-nearest / (_FADE * self.width))

    @cached_property
    def lattice_points(self) -> Floats:
        return self.mesh.placed(lattice(ORDER))

    @cached_property
    def lattice_clear(self) -> Flags:
        return self.clear(self.lattice_points)

    @cached_property
    def _cuts(self) -> tuple[Floats, Floats, Indices, Floats]:
        origins, bearings = [], []
        for corner in self.corners:
            steps = math.ceil(corner.angle / (math.pi / 4) - 0.1) if corner.exponent < 1 else 2
            origins += [complex(*corner.at)] * (steps + 1)
            bearings += [corner.bearing + corner.angle * i / steps for i in range(steps + 1)]
        # Squaring the places crowds them towards the corner, where the moments climb.
        places, weights = line_rule(_CUT_POINTS)
        start = np.array(origins)[:, None]
        points = start + self.width * np.exp(1j * np.array(bearings))[:, None] * places**2
        flat = points.reshape(-1, 1).view(float)
        triangles = self.mesh.locate(flat, 1e-6 * self.width).reshape(points.shape)
        shares = np.where(triangles >= 0, 2 * places * weights, 0.0) * self.fade(points)
        # A cut that soon leaves the plate would be a mean over less than the stated width.
        kept = shares.sum(axis=1) > 0.5
        shares = shares[kept] / shares[kept].sum(axis=1, keepdims=True)
        return (
            start[kept].view(float),
            points[kept].reshape(-1, 1).view(float),
            triangles[kept].ravel(),
            shares,
        )

    def means(self, field: Field) -> tuple[Floats, Floats]:
        """The corner of each cut, and the mean Mx, My and Mxy along it: ``[component, cut]``."""
        if not self.corners:
            return np.empty((0, 2)), np.empty((3, 0))
        origins, points, triangles, shares = self._cuts
        return origins, (field.at(points, triangles)[1:].reshape(3, *shares.shape) * shares).sum(axis=2)

    def arcs(self, chosen: Flags) -> Floats:
        """The length within the plate of the circle of half the width round each chosen corner."""
        turns = np.exp(1j * math.tau * (np.arange(_ARC_POINTS) + 0.5) / _ARC_POINTS)
        bearings = np.array([corner.bearing for corner in self.corners])[chosen]
        points = self.places[chosen, None] + self.width / 2 * np.exp(1j * bearings)[:, None] * turns
        inside = self.mesh.locate(points.reshape(-1, 1).view(float)).reshape(points.shape) >= 0
        lengths: Floats = math.pi * self.width * inside.mean(axis=1)
        return lengths
