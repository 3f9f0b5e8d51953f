"""The exact thicknesses meet their own conditions, and the hand approximations stay near them."""

import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from ifcslab.formulas import concrete, incircle, thickness, triangle

RADII = st.floats(1, 1e6)
LOADS = st.one_of(
    st.tuples(st.floats(1e-9, 1), st.floats(1e-9, 1e-4)), st.sampled_from([(0, 24e-6), (0.004, 0)])
)


@given(RADII, LOADS)
def test_deflection_reaches_its_limit_at_every_size(r, loads):
    wp, γ = loads
    t = thickness.by_deflection(0.28 * r**4, r / 2000, wp, γ, 2e4)
    assert t > 0
    assert 0.28 * (wp + γ * t) * r**4 / (2e4 * t**3) == approx(r / 2000, rel=1e-12)


@given(RADII, LOADS)
def test_stress_reaches_the_cracking_strength(r, loads):
    wp, γ = loads
    t = thickness.by_cracking(0.25, r, wp, γ, 2.6)
    assert t > 0
    assert 0.25 * (wp + γ * t) * r**2 / (t**2 / 6) == approx(2.6, rel=1e-12)


def test_no_load_needs_no_thickness():
    assert thickness.by_deflection(1e12, 1, 0, 0, 2e4) == thickness.by_cracking(0.25, 2000, 0, 0, 2.6) == 0


@pytest.mark.parametrize("r", [500, 2500, 4222])
def test_the_closed_form_and_its_approximations_where_it_is_real(r):
    α, wp, γ, E = 0.2812, 0.002, 24e-6, 21682
    q = α * wp * 2000 * r**3 / (2 * E)
    root = math.sqrt(1 - 4 * α * γ**3 * 2000 * r**3 / (27 * E * wp**2))
    exact = math.cbrt(q) * (math.cbrt(1 + root) + math.cbrt(1 - root))  # equation 5.2.9
    assert thickness.by_deflection(α * r**4, r / 2000, wp, γ, E) == approx(exact)
    short = thickness.approximate_by_deflection(α, r, wp, γ, E)
    assert short == approx(exact, rel=0.0269)  # the thesis finds 2.68 % at most
    assert thickness.approximate_by_deflection_expanded(α, r, wp, γ, E) == approx(short)


def approximations():
    """Each approximation with the exact thickness, over the extreme shapes and a grid of the ranges."""
    shapes = [
        (60, 60, 60),
        (30, 30, 120),
        (30, 75, 75),
        (90, 90, 90, 90),
        (30, 90, 120, 120),
        (60, 120, 60, 120),
    ]
    grid = itertools.product(shapes, (1500, 2500, 3500), (0.002, 0.005, 0.01), (18, 24, 36, 37, 48, 49, 60))
    for degrees, r, wp, Fc in grid:
        shape, family = ("triangle", triangle) if len(degrees) == 3 else ("incircle_quadrilateral", incircle)
        unit = family.fixed([math.radians(angle) for angle in degrees], 1, 1, 1, 1)
        α, β, γ, E = (
            unit.deflection,
            -min(unit.edge_moments),
            concrete.unit_weight(Fc),
            concrete.youngs_modulus(Fc),
        )
        exact = thickness.by_deflection(α * r**4, r / 2000, wp, γ, E)
        yield thickness.approximate_by_deflection_linear(shape, r, wp, γ, Fc), exact
        yield thickness.approximate_by_deflection(α, r, wp, γ, E), exact
        for σ, by_hand in [
            (concrete.cracking_strength_aij(Fc), thickness.approximate_by_cracking_aij),
            (concrete.cracking_strength_jsce(Fc), thickness.approximate_by_cracking_jsce),
        ]:
            exact = thickness.by_cracking(β, r, wp, γ, σ)
            yield by_hand(shape, r, wp, Fc), exact
            yield thickness.approximate_by_cracking(shape, r, wp, σ), exact


def test_the_band_of_the_hand_approximations():
    errors = [100 * (by_hand / exact - 1) for by_hand, exact in approximations()]
    assert (round(min(errors), 1), round(max(errors))) == (-5.4, 21)
