"""The least thickness that passes."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from ifcslab.design.actions import Actions, LongTerm
from ifcslab.design.analysis import analyse
from ifcslab.design.bars import thickest_for_bars
from ifcslab.design.basis import Basis
from ifcslab.design.checks import examine, long_term_deflection, minimum_thickness, standard_thickness
from ifcslab.design.elastic import thick_from
from ifcslab.design.figure import Figure
from ifcslab.design.long_term.rigid import with_long_term
from ifcslab.errors import SolveError
from ifcslab.formulas.thickness import by_deflection
from ifcslab.model.working import Working

THICKEST = 5000.0
_USUAL_MULTIPLIER = 11.5
"""A slab that is thick enough seldom creeps to more than this many times its elastic deflection."""


def least_thickness(
    passes: Callable[[float], bool], step: float, low: float, high: float, guess: float
) -> float | None:
    """The least multiple of ``step`` from ``low`` to ``high`` that passes, if thicker is never worse.

    The search strides out from ``guess`` and then halves, so a right guess costs two trials.
    """
    first, last = max(math.ceil(low / step - 1e-9), 1), math.floor(high / step + 1e-9)
    failing, passing = first - 1, last + 1
    trial, stride = math.ceil(guess / step - 1e-9), 1
    while passing - failing > 1:
        trial = min(max(trial, failing + 1), passing - 1)
        if passes(round(trial * step, 6)):
            passing, trial = trial, trial - stride
        else:
            failing, trial = trial, trial + stride
        stride *= 2
        if failing >= first and passing <= last:
            trial = (failing + passing) // 2
    return round(passing * step, 6) if passing <= last else None


def required_thickness(figure: Figure, basis: Basis, thickness: float, actions: Actions) -> float | None:
    """Of a panel on rigid supports, whose ``actions`` at its own ``thickness`` are known.

    If they hold a long-term deflection, so does every trial.
    """
    change = thick_from(basis.settings.plate.theory, figure.span)
    thin = (thickness, basis.load(thickness), actions) if thickness < change else None

    def passes(trial: float) -> bool:
        nonlocal thin
        load = basis.load(trial)
        if trial == thickness:
            found = actions
        elif thin and trial < change and (load == thin[1] or not figure.outline.walls):
            found = thin[2].scaled(1.0 if load == thin[1] else load / thin[1], trial / thin[0])
        else:
            try:
                found = analyse(figure, basis, trial).actions
            except SolveError:
                return False
            thin = (trial, load, found) if trial < change else thin
        if actions.long_term is not None and found.long_term is None:
            # The other checks are far cheaper, so they go first.
            if not examine(replace(found, long_term=LongTerm(0.0)), basis, trial).passes:
                return False
            found, _ = with_long_term(figure, basis, trial, found)
        return examine(found, basis, trial).passes

    step = basis.settings.checks.thickness_step_mm
    low = minimum_thickness(actions.projection, basis, thickness, Working()).demand or step
    high, guess = min(thickest_for_bars(basis), THICKEST), _guess(actions, basis, thickness)
    if actions.long_term is not None and thickness % step == 0 and passes(thickness):
        # Chosen bars make the deflection uneven, and the search must not end above a thickness that passes.
        high = thickness
    # The results jump where the theory changes, so each side of that is searched by itself.
    return least_thickness(passes, step, low, min(high, change - 1e-3), guess) or least_thickness(
        passes, step, max(low, min(change, THICKEST + step)), high, guess
    )


def _guess(actions: Actions, basis: Basis, thickness: float) -> float:
    """What deflection alone asks for, which mostly governs."""
    limits, load = basis.settings.checks, basis.load(thickness)
    if not load:
        return thickness
    limit = actions.span / (limits.long_term_factor * limits.span_ratio)
    if actions.long_term is not None:
        found = long_term_deflection(actions.long_term, actions.span, basis, Working())
        if not found.demand or actions.deflection <= 0:
            return thickness
        limit = found.limit / min(found.demand / actions.deflection, _USUAL_MULTIPLIER)
    k = max(actions.deflection, 0.0) * basis.modulus * thickness**3 / load
    guess = by_deflection(
        k, limit, max(load - basis.unit_weight * thickness, 0.0), basis.unit_weight, basis.modulus
    )
    if actions.long_term or actions.rectangle is None or actions.rectangle.reduced or basis.lightweight:
        return guess
    return min(guess, standard_thickness(actions.rectangle, basis, thickness, Working()) or guess)
