"""Narrow one-way strips against beams whose curvature is integrated here, with none of the product's code."""

import numpy as np
import pytest
from scipy.optimize import brentq

from ifcslab import Settings, check_panel

FC, EC, ES, WEIGHT, COVER = 24.0, 22000.0, 205000.0, 24e-6, 30.0
TOP, BOTTOM = (126.7 / 150, 12.7), (71.33 / 125, 9.53)
"""D13@150 and D10@125: area for each mm of width, and diameter."""
CREEP = 1 + 0.93 * 1.25 * EC / 6895 * 1.3295 * 365 ** (1 / 3) / 14**0.4


class Beam:
    def __init__(self, span, thickness, live):
        self.span, self.t = span, thickness
        self.x = (np.arange(4000) + 0.5) * span / 4000
        self.greatest = max(2 * WEIGHT * thickness, WEIGHT * thickness + 0.001 + live / 1000)
        self.sustained = WEIGHT * thickness + 0.001 + 0.4 * live / 1000
        self.cracking = 0.56 * FC**0.5 * thickness**2 / 6

    def second_moment(self, n, tension, other, cracked):
        """By summing fibres about the neutral axis. Depths are from the compressed face."""
        bars = [
            (tension[0], self.t - COVER - tension[1] / 2),
            *([(other[0], COVER + other[1] / 2)] if other else []),
        ]

        def about(axis, power):
            fibres = (np.arange(2000) + 0.5) / 2000 * (axis if cracked else self.t)
            concrete = ((fibres - axis) ** power).mean() * (axis if cracked else self.t)
            return concrete + sum(n * area * (depth - axis) ** power for area, depth in bars)

        axis = brentq(about, 1e-3, self.t, args=(1,))
        return about(axis, 2), axis

    def stiffness(self, moment, cracked, creep=1.0):
        n = ES / EC * creep
        whole = self.second_moment(n, TOP, BOTTOM, False)[0]
        sagging, hogging = (self.second_moment(n, *bars, True)[0] for bars in ((BOTTOM, TOP), (TOP, BOTTOM)))
        share = (self.cracking / np.maximum(np.abs(moment), self.cracking)) ** 4
        effective = share * self.t**3 / 12 + (1 - share) * np.where(moment > 0, sagging, hogging)
        return EC / creep * np.where(cracked, effective, whole)

    def spring(self, moment):
        """The turn of a cracked end for each unit of its moment."""
        depth, axis = self.t - COVER - TOP[1] / 2, self.second_moment(ES / EC, TOP, None, True)[1]
        stress = moment / (TOP[0] * (depth - axis / 3))
        return stress**2 * TOP[1] / (8 * ES * FC / 15) / (depth - axis) / moment


def product(beam, edges, live, width=150):
    bars = {"top_x": "D13@150", "top_y": "D10@250", "bottom_x": "D10@125", "bottom_y": "D10@250"}
    settings = Settings(
        concrete={"strength_mpa": FC, "youngs_modulus_mpa": EC},
        loads={"live_kn_m2": live},
        plate={"theory": "thin"},
        reinforcement={**bars, "direction_deg": 0},
        long_term={"sustained_share": 0.4},
    )
    points = [(0, 0), (beam.span, 0), (beam.span, width), (0, width)]
    found = check_panel(points, edges, beam.t, settings, long_term=True).long_term
    assert found.bars == "given"
    return found


@pytest.mark.parametrize(
    ("span", "thickness", "live"), [(4000, 150, 1.8), (4000, 150, 5.0), (3600, 130, 2.9)]
)
def test_simply_supported_strip(span, thickness, live):
    beam = Beam(span, thickness, live)
    unit, arm = beam.x * (span - beam.x) / 2, np.minimum(beam.x, span - beam.x) / 2
    moment = beam.greatest * unit
    cracked = moment > beam.cracking
    initial, total = (
        (beam.sustained * unit * arm / beam.stiffness(moment, cracked, creep)).mean() * span
        for creep in (1, CREEP)
    )
    found = product(beam, "FSFS", live)
    assert cracked.mean() > 0.3
    assert found.cracked_share == pytest.approx(cracked.mean(), abs=0.03)
    assert (found.initial_mm, found.total_mm, found.slip_mm) == pytest.approx((initial, total, 0), rel=0.02)
    assert found.elastic_mm == pytest.approx(
        5 * beam.sustained * span**4 / (32 * EC * thickness**3), rel=0.01
    )


@pytest.mark.parametrize("live", [1.8, 4.0])
def test_cantilever_strip_turns_by_the_slip_of_its_bars(live):
    beam = Beam(1900, 150, live)
    unit = beam.x**2 / 2
    moment = -beam.greatest * unit
    cracked = -moment > beam.cracking
    crept = (beam.sustained * unit * beam.x / beam.stiffness(moment, cracked, CREEP)).mean() * beam.span
    slip = beam.spring(beam.greatest * beam.span**2 / 2) * beam.sustained * beam.span**3 / 2
    found = product(beam, "FFFC", live)
    assert (found.slip_mm, found.total_mm) == pytest.approx((slip, crept + slip), rel=0.02)


def test_clamped_strip_sheds_moment_to_its_span():
    beam = Beam(5000, 150, 2.9)
    span = beam.span
    unit, arm = beam.x * (span - beam.x) / 2, np.minimum(beam.x, span - beam.x) / 2

    def end_moment(stiffness, spring):
        """For a unit load: the ends turn as much as their springs let them."""
        return (unit / stiffness).mean() / ((1 / stiffness).mean() + 2 * spring / span)

    def centre(stiffness, spring):
        return beam.sustained * ((unit - end_moment(stiffness, spring)) * arm / stiffness).mean() * span

    # Cracks that the elastic moments open stay open.
    elastic = np.abs(beam.greatest * (unit - span**2 / 12)) > beam.cracking

    def state(end):
        moment = beam.greatest * unit - end
        return moment, elastic | (np.abs(moment) > beam.cracking)

    end = brentq(
        lambda end: beam.greatest * end_moment(beam.stiffness(*state(end)), beam.spring(end)) - end,
        beam.cracking,
        beam.greatest * span**2 / 12,
    )
    initial = centre(beam.stiffness(*state(end)), 0)
    slip = centre(beam.stiffness(*state(end)), beam.spring(end)) - initial
    total = centre(beam.stiffness(*state(end), CREEP), 0) + slip
    found = product(beam, "FCFC", 2.9)
    assert (found.initial_mm, found.total_mm) == pytest.approx((initial, total), rel=0.02)
    # It is the difference of two deflections that are each good to 2 %.
    assert found.slip_mm == pytest.approx(slip, abs=0.02 * (2 * initial + slip))
