"""A formula refuses what it does not cover, and says the value and the range in both languages."""

import math
import subprocess
import sys

import pytest

from ifcslab.errors import OutOfRangeError
from ifcslab.formulas import (
    concrete,
    design_moments,
    incircle,
    outline,
    rectangle,
    thickness,
    trapezoid,
    triangle,
)
from ifcslab.texts import translate

SLAB = (0.01, 2e4, 150)
FIXED = [0] * 4
OBLONG = [(0, 0), (6000, 0), (6000, 4000), (0, 4000)]


def radians(*degrees):
    return [math.radians(angle) for angle in degrees]


@pytest.mark.parametrize(
    ("formula", "arguments", "words"),
    [
        (triangle.fixed, (radians(29.94, 70.06, 80), 2000, *SLAB), ["29.94°", "30°", "120°"]),
        (triangle.fixed, (radians(60, 60, 70), 2000, *SLAB), ["190.00°", "180°"]),
        (triangle.fixed, (radians(60, 60, math.nan), 2000, *SLAB), ["nan"]),
        (triangle.fixed, (radians(60, 60, 60), 0, *SLAB), ["r", "0"]),
        (triangle.fixed, (radians(60, 60, 60), 2000, -1, 2e4, 150), ["w", "-1"]),
        (triangle.released, (radians(40, 49.94, 90.06), (0.4, 0, 0), 2000, *SLAB), ["90.06°", "90°"]),
        (triangle.released, (radians(60, 60, 60), (0.4, 1, 0), 2000, *SLAB), ["0.4", "1"]),
        (triangle.released, (radians(60, 60, 60), (-0.1, 0, 0), 2000, *SLAB), ["-0.1"]),
        (triangle.released, (radians(60, 60, 60), (0, math.nan, 0), 2000, *SLAB), ["nan"]),
        (triangle.released, (radians(60, 60, 60), (0.4, 0), 2000, *SLAB), ["2", "3"]),
        (incircle.fixed, (radians(120.06, 80, 80, 79.94), 2000, *SLAB), ["120.06°", "120°"]),
        (trapezoid.isosceles, (1198, 1000, 2000, *SLAB), ["1.198", "1.2", "3"]),
        (trapezoid.isosceles, (3004, 1000, 4000, *SLAB), ["3.004"]),
        (trapezoid.right, (2000, 1000, 1996, *SLAB), ["0.998"]),
        (trapezoid.right, (2000, 1000, 6008, *SLAB), ["3.004"]),
        (rectangle.fixed, (5000, 4000, *SLAB), ["0.8", "1"]),
        (rectangle.fixed, (4000, 5000, 0.01, math.inf, 150), ["E", "inf"]),
        (rectangle.thickness, (4000, 5000, 0.004, 0.9), ["0.9"]),
        (concrete.unit_weight, (61,), ["61", "60"]),
        (concrete.youngs_modulus, (24, 0), ["15", "26"]),
        (design_moments.mean_over_worst, ("triangle", -1, 7600, 1000), ["7.6"]),
        (design_moments.linear, ("incircle_quadrilateral", 0.01, 1100, 1000), ["1.1"]),
        (design_moments.linear, ("rectangle", 0.01, 2000, 1000), ["rectangle"]),
        (thickness.by_deflection, (1e12, 0, 0.004, 24e-6, 2e4), ["limit"]),
        (thickness.approximate_by_deflection, (0.2812, 4230, 0.002, 24e-6, 21682), ["4230", "4223"]),
        (thickness.approximate_by_deflection_linear, ("triangle", 2000, 0.011, 24e-6, 24), ["11", "10"]),
        (thickness.approximate_by_cracking, ("triangle", 4000, 0.004, 2.5), ["4000", "3500"]),
        (thickness.approximate_by_cracking_aij, ("triangle", 2000, 0.004, 16), ["16", "18"]),
        (thickness.approximate_by_cracking_jsce, ("right_trapezoid", 2000, 0.004, 24), ["right_trapezoid"]),
        (outline.solve, ("unsupported", OBLONG, FIXED, *SLAB), []),
        (outline.solve, ("triangle", OBLONG, FIXED, *SLAB), ["4", "3"]),
        (outline.solve, ("rectangle", OBLONG, [0, 0, 0], *SLAB), ["3", "4"]),
        (outline.solve, ("rectangle", OBLONG, [0, 0.4, 0, 0], *SLAB), ["0.4"]),
        (outline.solve, ("rectangle", [(0, 0), (4, 0), (5, 1), (1, 1)], FIXED, *SLAB), ["45.00°"]),
        (outline.solve, ("incircle_quadrilateral", OBLONG, FIXED, *SLAB), ["20.00%"]),
        (outline.incircle, ([(0, 0), (4, 2), (0, 4), (1, 2)],), []),
        (outline.incircle, ([(0, 0), (1, 0), (2, 0)],), []),
    ],
)
def test_refusals(formula, arguments, words):
    with pytest.raises(OutOfRangeError) as refusal:
        formula(*arguments)
    note = refusal.value.args[0]
    japanese = translate(note, "ja")
    assert japanese != note
    assert all(word in note and word in japanese for word in words)


def test_rounding_at_a_limit_is_let_through():
    pairs = [
        (triangle.fixed(radians(*angles), 2000, *SLAB) for angles in [(29.96, 30, 120.04), (30, 30, 120)]),
        (trapezoid.right(1199.5 + gap, 1000, 3600, *SLAB) for gap in (0, 0.5)),
    ]
    for near, exact in pairs:
        assert near.deflection == pytest.approx(exact.deflection, rel=2e-3)
    longest = 2000 / math.tan(math.radians(29.96) / 2)
    assert -1 < design_moments.mean_over_worst("triangle", -1, longest, 1000) < 0


def test_formulas_load_no_heavy_library():
    code = (
        "import sys; from ifcslab.formulas import concrete, design_moments, outline, thickness;"
        "sys.exit(bool({'numpy', 'shapely'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
