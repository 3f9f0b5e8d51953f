"""What a floor's loads do to one of its bays, in the terms that the checks of a panel need."""

from __future__ import annotations

from dataclasses import replace

from ifcslab.design.actions import Actions
from ifcslab.design.floor.response import Response
from ifcslab.design.moments import BarMoments


def bay_actions(response: Response, bay: int, scale: float) -> Actions:
    """In the floor's own pose, with the slab ``scale`` times as thick. Raises SolveError."""
    relative, _, _, shear, peak, *bars = response.demands(scale).bays[bay].tolist()
    return Actions(
        method="floor",
        span=response.frame.bays[bay].span,
        deflection=relative,
        shear=shear,
        peak_moment=peak,
        bottom=BarMoments(*bars[:2]),
        top=BarMoments(*bars[2:]),
        direction=response.frame.bays[bay].direction,
        short_way="x" if bars[0] >= bars[1] else "y",
    )


def worse_of(alone: Actions, in_floor: Actions) -> Actions:
    """A panel's actions on rigid supports, with the forces raised to those in its floor."""
    return replace(
        alone,
        shear=max(alone.shear, in_floor.shear),
        peak_moment=max(alone.peak_moment, in_floor.peak_moment),
        bottom=BarMoments(*map(max, alone.bottom, in_floor.bottom)),
        top=BarMoments(*map(max, alone.top, in_floor.top)),
    )
