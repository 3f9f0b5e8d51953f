"""The moments along a plate's sides, with means over a fixed width where they are unbounded."""

from __future__ import annotations

import numpy as np

from ifcslab.plate.averaging import Averaging, distances
from ifcslab.plate.boundary import Boundary
from ifcslab.plate.polynomials import Floats


def averaged_along(boundary: Boundary, averaging: Averaging, values: Floats) -> Floats:
    """The values at the boundary's places, with means in place of those near a corner."""
    width, holds = averaging.width, (boundary.release < 1)[:, None]
    beyond = distances(boundary.points, averaging.places) - width / 2
    near = beyond <= 0
    edges = np.flatnonzero((near & holds).any(axis=1))
    side = boundary.side[edges, None]
    # The mean stays on its own side. Only one shorter than the width takes in its neighbours.
    spare, origin = boundary.side_lengths[side] - width, boundary.side_starts[side]
    into = boundary.distances[edges] - origin - width / 2
    start = origin + np.where(spare > 0, np.minimum(np.maximum(into, 0), spare), spare / 2)
    weights = averaging.fade(boundary.points) * holds
    moment, held = (
        boundary.between(boundary.integrated(part), start, start + width, side)
        for part in (weights * values, weights)
    )
    means, own, near, beyond = moment / np.maximum(held, width / 2), values[edges], near[edges], beyond[edges]
    found = np.where(near, means, own)
    # The rim falls between two places, which move with the mesh. Both kinds of value are taken at the rim itself.
    edge, place = np.nonzero(near[:, 1:] != near[:, :-1])
    before, after = (edge, place), (edge, place + 1)
    share = beyond[before] / (beyond[before] - beyond[after])
    at_rim = np.minimum(*(part[before] + share * (part[after] - part[before]) for part in (means, own)))
    np.minimum.at(found, (edge, place + near[after]), at_rim)
    values = values.copy()
    values[edges] = found
    return values
