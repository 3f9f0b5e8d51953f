"""Each formula against every independent plate solution in tests/data that it covers.

An error is formula over reference, minus 1, in per cent: positive is safe. The bands are those of
docs/formulas.md. They are rounded outwards, by up to half a point, so the errors must stay inside them and
also come that close to both ends: a slip in a constant shows either way.
"""

import csv
import math
from pathlib import Path

import pytest
from pytest import approx

from ifcslab.formulas import design_moments, incircle, trapezoid, triangle

UNIT = {"w": 1, "E": 1, "t": 1}


def rows(name, count):
    with (Path(__file__).parents[1] / "data" / f"{name}.csv").open(encoding="utf-8") as file:
        found = [{k: v if k == "kind" else float(v) for k, v in row.items()} for row in csv.DictReader(file)]
    assert len(found) == count
    return found


def columns(row, prefix):
    return [value for key, value in row.items() if key.startswith(prefix)]


def angles(row):
    return [math.radians(angle) for angle in columns(row, "angle")]


def band(pairs):
    errors = [100 * (formula / reference - 1) for formula, reference in pairs]
    return min(errors), max(errors)


def bands(cases):
    """For pairs of a result and its row. A pinned edge has no moment to compare."""
    edges = [pair for b, row in cases for pair in zip(b.edge_moments, columns(row, "m_"), strict=True)]
    assert all(formula == 0 for formula, reference in edges if not reference)
    found = {"Mb": band(pair for pair in edges if pair[1])}
    for name, field, column in [
        ("δ", "deflection", "deflection"),
        ("Mc1", "sagging", "mc1"),
        ("Mc2", "sagging_minor", "mc2"),
    ]:
        if column in cases[0][1]:
            found[name] = band((getattr(result, field), row[column]) for result, row in cases)
    return found


def assert_fills(found, expected):
    assert found.keys() == expected.keys()
    for name, (low, high) in expected.items():
        least, most = found[name]
        assert low <= least <= low + 0.5, name
        assert high - 0.5 <= most <= high, name


def test_triangles():
    cases = [(triangle.fixed(angles(row), 1, **UNIT), row) for row in rows("triangles", 37)]
    assert_fills(bands(cases), {"δ": (0.2, 1.3), "Mb": (0.2, 3.9), "Mc1": (0.2, 1.8), "Mc2": (0, 3.4)})


@pytest.mark.parametrize(
    ("short_form", "expected"),
    [
        (False, {"δ": (0.8, 3.3), "Mb": (0.1, 4.5), "Mc1": (0, 6.1), "Mc2": (1.6, 6.3)}),
        (True, {"δ": (0.3, 4.3), "Mb": (0.1, 4.5), "Mc1": (0.1, 35.2), "Mc2": (0.1, 13.2)}),
    ],
)
def test_incircle_quadrilaterals(short_form, expected):
    cases = [
        (incircle.fixed(angles(row), 1, **UNIT, short_form=short_form), row)
        for row in rows("incircle_quadrilaterals", 379)
    ]
    assert_fills(bands(cases), expected)


def test_trapezoids():
    cases = [
        (getattr(trapezoid, row["kind"])(1, 1 / row["long_over_short"], row["height_over_long"], **UNIT), row)
        for row in rows("trapezoids", 220)
    ]
    found = bands(cases)
    lows, highs = zip(found.pop("Mc1"), found.pop("Mc2"), strict=True)
    found["Mc"] = min(lows), max(highs)
    assert_fills(found, {"δ": (3, 13.3), "Mb": (-2, 6.8), "Mc": (0, 8.5)})


def test_released_triangles():
    cases = [
        (triangle.released(angles(row), columns(row, "release"), 1, **UNIT), row)
        for row in rows("released_triangles", 700)
    ]
    assert_fills(bands(cases), {"δ": (0, 15.6), "Mc1": (0, 18.5), "Mb": (-2.8, 9.8)})


@pytest.mark.parametrize(
    ("shape", "family", "count"), [("triangle", triangle, 37), ("incircle_quadrilateral", incircle, 379)]
)
def test_the_linear_design_moment_is_within_one_per_cent_of_the_mean(shape, family, count):
    for row in rows(f"{shape}s", count):
        corners = angles(row)
        for i, peak in enumerate(family.fixed(corners, 1, **UNIT).edge_moments):
            length = 1 / math.tan(corners[i] / 2) + 1 / math.tan(corners[(i + 1) % len(corners)] / 2)
            mean = design_moments.mean_over_worst(shape, peak, length, 1)
            assert design_moments.linear(shape, 1, length, 1) == approx(mean, rel=0.01)
