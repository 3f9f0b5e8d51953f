"""The moments along a plate's sides, with means over a fixed width where they are unbounded."""

from __future__ import annotations

import numpy as np

from ifcslab.plate.averaging import Averaging, distances
from ifcslab.plate.boundary import Boundary
from ifcslab.plate.polynomials import Floats


def averaged_along(boundary: Boundary, averaging: Averaging, values: Floats) -> tuple[Floats, Floats]:
    """The values at the boundary's places, with means in place of those near a corner, and the mean at each
    side's middle, which speaks for a side too short to be meshed."""
    width, holds = averaging.width, (boundary.release < 1)[:, None]
    beyond = distances(boundary.points, averaging.places) - width / 2
    near = beyond <= 0
    edges = np.flatnonzero((near & holds).any(axis=1))
    own, near, beyond = values[edges], near[edges], beyond[edges]
    sides = np.append(boundary.side[edges].repeat(own.shape[1]), np.arange(len(boundary.releases)))
    # The mean stays on its own side. Only one shorter than the width takes in its neighbours.
    spare, origin = boundary.side_lengths[sides] - width, boundary.side_starts[sides]
    into = np.append(boundary.distances[edges], boundary.side_middles) - origin - width / 2
    start = origin + np.where(spare > 0, np.minimum(np.maximum(into, 0), spare), spare / 2)
    weights = averaging.fade(boundary.points) * holds
    moment, held = (
        boundary.between(boundary.integrated(part), start, start + width, sides)
        for part in (weights * values, weights)
    )
    moment /= np.maximum(held, width / 2)
    means = moment[: own.size].reshape(own.shape)
    found = np.where(near, means, own)
    # The rim falls between two places, which move with the mesh. Both kinds of value are taken at the rim itself.
    edge, place = np.nonzero(near[:, 1:] != near[:, :-1])
    before, after = (edge, place), (edge, place + 1)
    share = beyond[before] / (beyond[before] - beyond[after])
    at_rim = np.minimum(*(part[before] + share * (part[after] - part[before]) for part in (means, own)))
    np.minimum.at(found, (edge, place + near[after]), at_rim)
    values = values.copy()
    values[edges] = found
    return values, moment[own.size :]
