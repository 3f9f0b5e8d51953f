"""What a floor's response means for one of its panels."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

from ifcslab.design.actions import Actions
from ifcslab.design.bars import thickest_for_bars
from ifcslab.design.basis import Basis
from ifcslab.design.checks import Examination, Finding, examine, minimum_thickness
from ifcslab.design.floor import findings
from ifcslab.design.floor.demands import RELATIVE, SAG
from ifcslab.design.floor.findings import Punching
from ifcslab.design.floor.response import Response
from ifcslab.design.moments import BarMoments
from ifcslab.design.thickness import least_thickness
from ifcslab.errors import SolveError
from ifcslab.model.floor import Panel
from ifcslab.model.working import Working

_THICKEST_SCALE = 6.0
_AS_ALONE = 1.05
"""A floor's deflection within this factor of the panel's own tells nothing new."""


@dataclass(frozen=True, slots=True, eq=False)
class Judged:
    actions: Actions
    examination: Examination
    punching: dict[str, Punching]


@dataclass(frozen=True, slots=True, eq=False)
class Judge:
    """``bay`` is the panel's number in the frame, and ``columns`` the numbers of those that punch it, by id.

    ``alone`` holds the panel's actions on rigid supports, where they count too. ``direction`` is that of the
    x bars, in the same frame as those.
    """

    panel: Panel
    basis: Basis
    thickness: float
    response: Response
    bay: int
    columns: dict[str, int]
    direction: float
    alone: Actions | None

    def judged(self, checks: Working, floor: Working) -> Judged:
        """At the panel's own thickness, under the worse of its two sets of actions."""
        actions, alone = self._actions(self.thickness), self.alone
        if alone is not None:
            actions = replace(
                alone,
                shear=max(alone.shear, actions.shear),
                peak_moment=max(alone.peak_moment, actions.peak_moment),
                bottom=BarMoments(*map(max, alone.bottom, actions.bottom)),
                top=BarMoments(*map(max, alone.top, actions.top)),
            )
        return self._examined(actions, self.thickness, checks, floor)

    def required_thickness(self, at_least: float) -> float | None:
        """If the whole floor were thickened in proportion."""
        basis, thickness = self.basis, self.thickness

        def passes(trial: float) -> bool:
            try:
                actions = self._actions(trial)
            except SolveError:
                return False
            actions = (
                actions
                if self.alone is None
                else replace(actions, deflection=0.0, short_way=self.alone.short_way)
            )
            return self._examined(actions, trial, Working(), Working()).examination.passes

        least = minimum_thickness(self._projection, basis, thickness, Working()).demand or 0.0
        high = min(thickest_for_bars(basis), _THICKEST_SCALE * thickness)
        return least_thickness(
            passes,
            basis.settings.checks.thickness_step_mm,
            max(least, at_least),
            high,
            max(thickness, at_least),
        )

    @property
    def _projection(self) -> float:
        return max(self.panel.overhang, self.panel.span if self.panel.cantilever else 0.0)

    def _actions(self, thickness: float) -> Actions:
        relative, _, shear, peak, *bars = (
            self.response.demands(thickness / self.thickness).bays[self.bay].tolist()
        )
        return Actions(
            method="floor",
            span=self.panel.span,
            deflection=relative,
            shear=shear,
            peak_moment=peak,
            bottom=BarMoments(*bars[:2]),
            top=BarMoments(*bars[2:]),
            direction=self.direction,
            short_way="x" if bars[0] >= bars[1] else "y",
            projection=self._projection,
        )

    def _examined(self, actions: Actions, thickness: float, checks: Working, floor: Working) -> Judged:
        scale, basis, frame = thickness / self.thickness, self.basis, self.response.frame
        demands, own = self.response.demands(scale), examine(actions, basis, thickness, checks)
        relative, sag = demands.bays[self.bay, [RELATIVE, SAG]].tolist()
        more: list[Finding] = []
        if self.alone is not None:
            more.append(self._relative(relative, scale, floor))
        beams = [s for edge in self.panel.edges for s in edge.supports if s.member.kind == "beam"]
        if beams:
            span = max(2 * self.response.bays[self.bay].reach, self.panel.span)
            creeps = any(beam.material != "steel" for beam in beams)
            more.append(findings.total_deflection(relative, sag, round(span), creeps, basis, floor))
        punching = {
            name: findings.punching_of(
                frame, column, demands.columns[column], own.layers, scale, thickness, basis
            )
            for name, column in self.columns.items()
        }
        more += findings.punching_findings(punching, floor)
        return Judged(actions, Examination((*own.findings, *more), own.layers), punching)

    def _relative(self, deflection: float, scale: float, working: Working) -> Finding:
        """A fixed rectangle of the AIJ thickness keeps its pass while its floor really does fix it."""
        assert self.alone is not None
        finding = findings.relative_deflection(deflection, self.panel.span, self.basis, working)
        load = self.basis.load(scale * self.thickness) / (self.basis.load(self.thickness) or math.inf)
        as_alone = deflection <= _AS_ALONE * self.alone.deflection * load / scale**3
        return (
            finding._replace(otherwise="advice")
            if as_alone and not finding.met and self.alone.rectangle
            else finding
        )
