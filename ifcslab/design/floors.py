"""The results of all the panels of a floor."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ifcslab.design.options import Options
from ifcslab.design.panels import assess_across
from ifcslab.model.drawing import IDENTITY, Grid, Pose
from ifcslab.model.floor import Floor
from ifcslab.model.results import ColumnResult, PanelResult
from ifcslab.settings import Inputs


@dataclass(frozen=True, slots=True)
class FloorVerdict:
    """``panels`` are in the floor's order. The rest is filled where the floor was solved as a whole."""

    panels: tuple[PanelResult, ...]
    columns: tuple[ColumnResult, ...] = ()
    grid: Grid | None = None
    pose: Pose = IDENTITY


def assess_floor(floor: Floor, inputs: Mapping[int, Inputs], options: Options) -> FloorVerdict:
    """``inputs`` holds each slab's by its step id."""
    return FloorVerdict(
        tuple(
            assess_across(panel, [inputs[zone.slab.step_id] for zone in panel.zones], options)
            for panel in floor.panels
        )
    )
