"""Which beams are themselves held up. One that hangs from the slab, as a balcony's rim does, is a load."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from ifcslab.layout.levels import REACH
from ifcslab.layout.plans import TOUCH, array, grown, length_of, pairs
from ifcslab.model.building import Member
from ifcslab.model.floor import Support
from ifcslab.settings import Settings

IN_LINE = math.cos(math.radians(30))
"""A beam at a smaller angle to a held one continues it."""
SLENDER = 35.0
"""A beam that spans more than this many of its depths hangs on the slab rather than holding it."""


def slender_beams(
    supports: Sequence[Support], lower: Sequence[Support], depths: Mapping[Member, float]
) -> set[Member]:
    """The beams that run too far with no other member under them or against them."""
    longest = {s: SLENDER * depths[s.member] for s in supports if s.member.kind == "beam"}
    beams = [beam for beam, limit in longest.items() if beam.plan.length / 2 > limit]
    if not beams:
        return set()
    others = [*supports, *lower]
    plans = array(other.plan for other in others)
    meeting: dict[Support, list[int]] = {beam: [] for beam in beams}
    for i, j in pairs(array(beam.plan for beam in beams), plans, TOUCH):
        if others[j] is not beams[i]:
            meeting[beams[i]].append(j)
    return {
        beam.member
        for beam, found in meeting.items()
        if length_of(beam.plan - shapely.union_all(grown(plans[found], beam.width + TOUCH))) > longest[beam]
    }


def loose_beams(
    supports: Sequence[Support], seated: Collection[Support], plan: BaseGeometry, settings: Settings
) -> tuple[set[Support], bool]:
    """The beams that nothing holds, and whether the floor is one of beams alone.

    ``seated`` beams lie on a member that does not reach the slab.
    """
    gap = settings.supports.edge_gap_mm
    beams = [support for support in supports if support.member.kind == "beam" and support not in seated]
    uprights = array(support.plan for support in supports if support.member.kind != "beam")
    touching = {i for i, _ in pairs(array(beam.plan for beam in beams), uprights, gap)}
    waiting = [beam for i, beam in enumerate(beams) if i not in touching]
    if not (waiting and (len(uprights) or seated)):
        return set(waiting), True
    # What holds a beam that runs on past the floor is out of sight.
    in_sight = grown(plan.convex_hull, REACH)
    loose = {beam for beam in waiting if in_sight.covers(beam.plan)}
    frame = shapely.GeometryCollection([s.plan for s in supports if s not in loose]).convex_hull
    frame = grown(frame, gap)
    joints: dict[Support, list[Support]] = {beam: [] for beam in waiting}
    for i, j in pairs(array(beam.plan for beam in waiting), array(s.plan for s in supports), gap):
        joints[waiting[i]].append(supports[j])
    while held := {b for b in loose if _is_held(b, [s for s in joints[b] if s not in loose], frame, gap)}:
        loose -= held
    return loose, False


def _is_held(beam: Support, by: Sequence[Support], frame: BaseGeometry, gap: float) -> bool:
    """Whether a beam joins held ones within the frame, spans between two, or cantilevers with a back span."""
    if not by:
        return False
    if beam.plan.intersection(frame).area > beam.plan.area / 3:
        return True
    reach = grown(beam.plan, gap + 1)
    joints = shapely.union_all([reach.intersection(other.plan) for other in by])
    if shapely.minimum_bounding_radius(joints) > max(beam.plan.length / 8, 2 * beam.width):
        return True
    return any(abs((_axis(beam) * _axis(other).conjugate()).real) > IN_LINE for other in by)


def _axis(beam: Support) -> complex:
    a, b, c = (complex(x, y) for x, y in shapely.get_coordinates(shapely.oriented_envelope(beam.plan))[:3])
    longer = max(b - a, c - b, key=abs)
    return longer / abs(longer)
