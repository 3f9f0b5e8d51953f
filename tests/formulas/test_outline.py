"""From corners to a formula and back."""

import cmath
import json
import math
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from ifcslab.errors import OutOfRangeError
from ifcslab.formulas import incircle, outline, rectangle, trapezoid, triangle

SLAB = (0.01, 2e4, 150)


def around_circle(degrees, r):
    """The corners of the polygon with these angles that touches a circle about the origin."""
    points, bearing = [], 0.0
    for angle in map(math.radians, degrees):
        corner = cmath.rect(r / math.sin(angle / 2), bearing + (math.pi - angle) / 2)
        points.append((corner.real, corner.imag))
        bearing += math.pi - angle
    return points


def tangential_case(degrees, releases):
    angles = [math.radians(angle) for angle in degrees]
    points = around_circle(degrees, 2000)
    if len(degrees) == 3:
        return "triangle", points, releases, triangle.released(angles, releases, 2000, *SLAB)
    return "incircle_quadrilateral", points, releases, incircle.fixed(angles, 2000, *SLAB)


FIXED = [0] * 4
CASES = [
    tangential_case((30, 30, 120), [0, 0, 0]),
    tangential_case((30, 60, 90), [0.4, 0, 0]),
    tangential_case((50, 60, 70), [1, 0, 1]),
    tangential_case((30, 90, 120, 120), FIXED),
    # Ties for the smallest angle, side by side and opposite.
    tangential_case((70, 70, 100, 120), FIXED),
    tangential_case((70, 100, 70, 120), FIXED),
    ("rectangle", [(0, 0), (6000, 0), (6000, 4000), (0, 4000)], FIXED, rectangle.fixed(4000, 6000, *SLAB)),
    (
        "isosceles_trapezoid",
        [(0, 0), (3600, 0), (3300, 10800), (300, 10800)],
        FIXED,
        trapezoid.isosceles(3600, 3000, 10800, *SLAB),
    ),
    (
        "right_trapezoid",
        [(0, 0), (6000, 0), (2000, 6000), (0, 6000)],
        FIXED,
        trapezoid.right(6000, 2000, 6000, *SLAB),
    ),
]


@pytest.mark.parametrize(("shape", "points", "releases", "expected"), CASES)
@settings(max_examples=15)
@given(turn=st.floats(0, 7), offset=st.complex_numbers(max_magnitude=1e8), mirror=st.sampled_from([1, -1]))
def test_place_order_and_direction_change_nothing(shape, points, releases, expected, turn, offset, mirror):
    placed = [complex(x, y * mirror) * cmath.rect(1, turn) + offset for x, y in points]
    count = len(points)
    for first in range(count):
        for direction in (1, -1):
            order = [(first + direction * i) % count for i in range(count)]
            edges = order if direction == 1 else order[1:] + order[:1]
            corners = [(placed[i].real, placed[i].imag) for i in order]
            result = outline.solve(shape, corners, [releases[i] for i in edges], *SLAB)
            assert result.edge_moments == approx([expected.edge_moments[i] for i in edges])
            assert result.deflection == approx(expected.deflection)
            assert (result.sagging, result.sagging_minor) == approx(
                (expected.sagging, expected.sagging_minor)
            )


def test_a_millimetre_does_not_break_a_tie_between_angles():
    points = around_circle((70, 70, 100, 120), 2000)
    exact = outline.solve("incircle_quadrilateral", points, FIXED, *SLAB)
    for dx, dy in [(1, 0), (-1, 0), (0, 1), (0, -1)]:
        moved = [(points[0][0] + dx, points[0][1] + dy), *points[1:]]
        result = outline.solve("incircle_quadrilateral", moved, FIXED, *SLAB)
        assert (result.sagging, result.sagging_minor) == approx(
            (exact.sagging, exact.sagging_minor), rel=2e-3
        )


def test_incircle_of_the_3_4_5_triangle():
    points = [(0, 0), (4000, 0), (0, 3000)]
    for corners in (points, points[::-1]):
        centre, r = outline.incircle(corners)
        assert (*centre, r) == approx((1000, 1000, 1000))


@pytest.mark.parametrize("direction", [1, -1])
def test_incircle_of_a_quadrilateral(direction):
    centre, r = outline.incircle(around_circle((50, 110, 85, 115), 1800)[::direction])
    assert (*centre, r) == approx((0, 0, 1800), abs=1e-6)


def test_imperfect_outlines_take_the_larger_dimension():
    assert outline.incircle([(0, 0), (4020, 0), (4020, 4000), (0, 4000)])[1] == approx(2010)
    skewed = outline.solve("rectangle", [(0, 0), (6000, 0), (6000, 4020), (0, 4000)], FIXED, *SLAB)
    assert skewed.deflection >= rectangle.fixed(4020, 6000, *SLAB).deflection
    tilted = outline.solve("right_trapezoid", [(0, 0), (5000, 0), (3000, 6020), (0, 6000)], FIXED, *SLAB)
    assert tilted.deflection >= trapezoid.right(5000, 3000, 6020, *SLAB).deflection


def test_the_reference_panels_lie_outside_every_range():
    """Open, concave, scalene, sharp or released: no class may get a number for any of them."""
    panels = json.loads((Path(__file__).parents[1] / "data" / "panels.json").read_text("utf-8"))
    plain = [panel for panel in panels if "F" not in panel["edges"] and "holes_m" not in panel]
    assert len(plain) == 9
    for panel in plain:
        releases = [{"C": 0, "R": 0.4, "S": 1}[letter] for letter in panel["edges"]]
        for shape in {case[0] for case in CASES}:
            with pytest.raises(OutOfRangeError):
                outline.solve(shape, panel["points_m"], releases, *SLAB)
