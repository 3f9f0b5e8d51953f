"""What a solved plate says: its extremes, and the moments and reactions along its sides."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ifcslab.model.body import Point
from ifcslab.model.drawing import Grid
from ifcslab.plate.averaging import ORDER, Averaging
from ifcslab.plate.boundary import Boundary
from ifcslab.plate.contours import Raster
from ifcslab.plate.field import Field, principal
from ifcslab.plate.polynomials import Flags, Floats, lattice, on_lattice
from ifcslab.plate.space import Space

WORST_SHARE = 0.655
_FINE_ORDER = 30
_WINDOWS = np.linspace(0, 1, 17)


class Peak(NamedTuple):
    value: float
    at: Point


class Solution:
    """In N and mm. Sagging is positive, and all moments and shears are per unit width.

    ``holding`` is the force that the supports put on each unknown. ``fixed`` is the same plate with every
    supported side fixed, or None if that is this one. ``error`` is the estimated relative error.
    """

    def __init__(
        self, space: Space, boundary: Boundary, averaging: Averaging, field: Field, holding: Floats
    ) -> None:
        self.space, self.boundary, self.averaging = space, boundary, averaging
        self.field, self.holding = field, holding
        self.fixed: Solution | None = None
        self.error = self.equilibrium_error = math.nan
        self.elements, self.averaged = len(space.mesh), bool(averaging.corners)

    def deflection_at(self, points: ArrayLike) -> Floats:
        """NaN for a point off the plate."""
        return np.array(self.field.near(np.array(points, dtype=float).reshape(-1, 2))[0])

    def moments_at(self, points: ArrayLike) -> Floats:
        """Mx, My and Mxy, a row a point, with no averaging."""
        return self.field.near(np.array(points, dtype=float).reshape(-1, 2))[1:].T

    def grid(self, cells: int = 20) -> Grid:
        return Raster(self.space.mesh, cells).grid(self.field, self.hogging.value, self.sagging.value)

    @cached_property
    def lattice(self) -> Floats:
        """Deflection, Mx, My and Mxy: ``[quantity, triangle, point]``."""
        return self.field.on_lattice(ORDER)

    @cached_property
    def _means(self) -> tuple[Floats, Floats]:
        return self.averaging.means(self.field)

    @cached_property
    def _principal(self) -> tuple[Floats, Floats]:
        return principal(self.lattice[1:])

    @cached_property
    def points(self) -> Floats:
        """Where ``moments`` are sampled."""
        clear = self.averaging.lattice_points[self.averaging.lattice_clear]
        return np.vstack([clear, self._means[0], self._sagging[0].at])

    @cached_property
    def moments(self) -> Floats:
        """Mx, My and Mxy all over the plate, a row a sample, averaged where they are unbounded."""
        clear = self.lattice[1:, self.averaging.lattice_clear]
        return np.column_stack([clear, self._means[1], self._sagging[1]]).T

    @cached_property
    def deflection(self) -> Peak:
        return self._greatest(self.lattice[0], lambda values: values[0], False)[0]

    @cached_property
    def _sagging(self) -> tuple[Peak, Floats]:
        return self._greatest(self._principal[0], lambda values: principal(values[-3:])[0], self.averaged)

    @property
    def sagging(self) -> Peak:
        peak = self._sagging[0]
        return peak._replace(value=max(peak.value, 0.0))

    @property
    def sagging_minor(self) -> float:
        """The other principal moment where the sagging is greatest."""
        return float(principal(self._sagging[1])[1])

    @property
    def sagging_direction(self) -> float:
        """The direction of the greatest sagging moment's stress, in radians from x."""
        x, y, twist = self._sagging[1].tolist()
        return math.atan2(2 * twist, x - y) / 2

    @cached_property
    def hogging(self) -> Peak:
        value, at = self._greatest(-self._principal[1], lambda v: -principal(v[-3:])[1], self.averaged)[0]
        moments = self._edge_values
        if moments.min() < -value:
            place = self.boundary.points.flat[moments.argmin()]
            return Peak(float(moments.min()), (place.real, place.imag))
        return Peak(min(-value, 0.0), at)

    def _greatest(
        self, coarse: Floats, of: Callable[[Floats], Floats], averaged: bool
    ) -> tuple[Peak, Floats]:
        """The greatest value and the moments there: a look at all triangles, then a close one at the best."""
        tops = (np.where(self.averaging.lattice_clear, coarse, -np.inf) if averaged else coarse).max(axis=1)
        best = np.argsort(-tops, kind="stable")[:6]
        best = best[tops[best] >= tops[best[0]] - 0.1 * abs(tops[best[0]])]
        values = self.field.on_lattice(_FINE_ORDER, best)
        points = self.space.mesh.placed(lattice(_FINE_ORDER), best)
        found = np.where(self.averaging.clear(points), of(values), -np.inf) if averaged else of(values)
        triangle, point = divmod(int(found.argmax()), found.shape[1])
        value, at, moments = found[triangle, point], points[triangle, point], values[1:, triangle, point]
        if averaged and len(means := of(self._means[1])) and means.max() > value:
            value, at, moments = (
                means.max(),
                self._means[0][means.argmax()],
                self._means[1][:, means.argmax()],
            )
        return Peak(float(value), (float(at[0]), float(at[1]))), moments.copy()

    @cached_property
    def _edge_moments(self) -> tuple[Floats, Floats]:
        return self.boundary.moments(self.space, self.holding)

    @cached_property
    def _edge_clear(self) -> Flags:
        return self.averaging.clear(self.boundary.points[..., None].view(float))

    @cached_property
    def _edge_values(self) -> Floats:
        values = self._edge_moments[0]
        if not self.averaged:
            return values
        boundary, width, values = self.boundary, self.averaging.width, values.copy()
        near = ~self._edge_clear & (boundary.release < 1)[:, None]
        side = boundary.side[np.nonzero(near)[0]]
        # The mean stays on its own side. Only one shorter than the width takes in its neighbours.
        spare = boundary.side_lengths[side] - width
        into = boundary.distances[near] - boundary.side_starts[side] - width / 2
        start = boundary.side_starts[side] + np.where(spare > 0, np.clip(into, 0, spare), spare / 2)
        weights = self.averaging.fade(boundary.points) * (boundary.release < 1)[:, None]
        moment, held = (
            boundary.between(boundary.integrated(part), start, start + width, side)
            for part in (weights * values, weights)
        )
        values[near] = moment / np.maximum(held, width / 2)
        return values

    @cached_property
    def edge_moments(self) -> tuple[float, ...]:
        """The greatest hogging moment across each side, as a negative number."""
        boundary, values = self.boundary, self._edge_values
        # A side too short to be meshed keeps the moment of the place where it lies.
        peaks = np.interp(
            boundary.side_starts + boundary.side_lengths / 2, boundary.distances.ravel(), values.ravel()
        )
        np.minimum.at(peaks, boundary.side, values.min(axis=1))
        return tuple(np.where((peaks < 0) & (boundary.releases < 1), peaks, 0.0).tolist())

    @cached_property
    def edge_means(self) -> tuple[float, ...]:
        """The mean moment over the worst 0.655 of each side."""
        boundary = self.boundary
        lengths, sides = boundary.side_lengths[:, None], np.arange(len(boundary.releases))[:, None]
        start = boundary.side_starts[:, None] + (1 - WORST_SHARE) * lengths * _WINDOWS
        totals = boundary.between(self._edge_moments[1], start, start + WORST_SHARE * lengths, sides)
        means = (totals / (WORST_SHARE * lengths)).min(axis=1)
        return tuple((np.clip(means, self.edge_moments, 0.0) + 0.0).tolist())

    @cached_property
    def _reactions(self) -> Floats:
        return self.boundary.reactions(self.space, self.holding)

    @cached_property
    def edge_reactions(self) -> tuple[float, ...]:
        """The upward force on each side."""
        forces = self._reactions[:, -1] - self._reactions[:, 0]
        return tuple(np.bincount(self.boundary.side, forces, len(self.boundary.releases)).tolist())

    @cached_property
    def shear(self) -> Peak:
        """The greatest of: the reaction's mean over the width, that round a singular corner, and that inside."""
        boundary, width = self.boundary, self.averaging.width
        corners = self.averaging.corners
        singular = np.array([corner.exponent < 1 and corner.supported for corner in corners], dtype=bool)
        points, middle = boundary.points[:, ::3], boundary.distances[:, ::3]
        means = boundary.between(
            self._reactions, middle - width / 2, middle + width / 2, boundary.side[:, None]
        )
        counted = np.broadcast_to(boundary.supported[:, None], points.shape)
        found = [self._inner_shear()]
        if singular.any():
            places = self.averaging.places[singular]
            counted = counted & (np.abs(points[..., None] - places).min(axis=2) > width)
            # By equilibrium, the reaction near the corner is the shear across an arc round it.
            steps, middles = np.diff(self._reactions), (boundary.points[:, 1:] + boundary.points[:, :-1]) / 2
            forces = [steps[np.abs(middles - place) <= width / 2].sum() for place in places]
            found.append((np.abs(forces) / np.maximum(self.averaging.arcs(singular), width), places))
        found.append((means[counted] / width, points[counted]))
        values, places = (np.concatenate(parts) for parts in zip(*found, strict=True))
        place = places[values.argmax()]
        return Peak(float(values.max()), (float(place.real), float(place.imag)))

    def _inner_shear(self) -> tuple[Floats, np.ndarray]:
        """At the centres of the triangles, where the polynomials' derivatives are at their best."""
        mesh = self.space.mesh
        shears = np.hypot(*(self.field.shears() @ on_lattice(3, self.field.degree)[:, 5]).T)
        if self.averaged:
            shears *= self.averaging.clear(mesh.centres, 2.0)
        return shears * (np.abs(mesh.heights).min(axis=1) > self.averaging.width / 4), mesh.centres.view(
            complex
        )[:, 0]
