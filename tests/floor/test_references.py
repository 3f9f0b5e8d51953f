import pytest
from pytest import approx
from whole_floors import AS_THE_REFERENCES, REFERENCE_BAYS, checked, on_columns, reference_bay


@pytest.mark.parametrize("bay", REFERENCE_BAYS, ids=lambda bay: bay["name"])
def test_a_bay_agrees_with_its_solid_model(bay):
    floor = reference_bay(bay).floor
    assert floor.deflection_mm == approx(bay["centre_deflection_mm"], rel=0.12)
    assert floor.centre_moment_knm_m == approx(bay["centre_moment_knm_m"], rel=0.10)
    assert 0 < floor.relative_deflection_mm < floor.deflection_mm


def test_a_flat_bay_on_rigid_columns_is_the_thin_plate():
    bay = REFERENCE_BAYS[2]
    floor = reference_bay(bay, floor={"rigid_columns": True}, plate={"theory": "thin"}).floor
    assert floor.deflection_mm == approx(bay["centre_deflection_as_thin_plate_on_rigid_columns_mm"], rel=0.02)


def test_very_stiff_beams_give_the_clamped_panel():
    model = on_columns([0, 7000], [0, 7000], 120, 1200, beam=(1000, 2000))
    (panel,) = checked(model, whole=True, floor={"rigid_columns": True}, **AS_THE_REFERENCES).panels
    # Timoshenko and Woinowsky-Krieger, table 35: a clamped square.
    load, span, rigidity = 5e-3, 6000, 25000 * 120**3 / (12 * 0.96)
    assert panel.floor.deflection_mm == approx(0.001265 * load * span**4 / rigidity, rel=0.02)
    assert panel.floor.edge_moments_knm_m == approx([-0.0513 * load * span**2 / 1000] * 4, rel=0.02)
    assert panel.floor.edge_fixities == approx([1] * 4, abs=0.02)
