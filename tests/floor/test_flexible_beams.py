from build import box
from builder import Builder
from pytest import approx
from whole_floors import AS_THE_REFERENCES, checked, on_columns


def test_slender_beams_fail_a_panel_that_passes_on_rigid_ones():
    model = on_columns([0, 3500, 7000], [0, 11000], 160, 500, beam=(250, 400))
    assert {(panel.status, panel.floor) for panel in checked(model).panels} == {("pass", None)}
    for panel in checked(model, whole=True).panels:
        assert (panel.status, panel.method) == ("fail", "floor")
        assert panel.floor.deflection_mm > 3 * panel.plate.deflection_mm


def test_a_panel_that_fails_alone_still_fails():
    model = on_columns([0, 7000], [0, 7000], 150, 1200, beam=(1000, 2000))
    (panel,) = checked(model, whole=True).panels
    assert panel.status == "fail"
    assert panel.floor.deflection_mm < panel.plate.deflection_mm


def test_reactions_take_in_the_beams_and_the_walls_on_them():
    model = on_columns([0, 6000], [0, 6000], 200, 400, beam=(400, 700))
    model.wall((200, 0), (5800, 0), 200, bottom=0, top=3000, load_bearing=True)
    total = sum(column.reaction_kn for column in checked(model, whole=True).floors[0].columns)
    assert total == approx((24 * 0.2 + 3.9) * 6.4**2 + 24 * (4 * 5.6 * 0.4 * 0.5 + 5.6 * 0.2 * 3), rel=2e-3)


def test_steel_beams_sag_by_their_own_profile():
    model = Builder()
    model.storey("Floor", 3500)
    model.slab(box(-100, -100, 9100, 1600), 80)
    for y in (0, 1500):
        model.beam((-100, y), (9100, y), 200, 600, top=-80, material="Steel", i_section=(11, 17))
        for x in (0, 9000):
            model.column((x, y), 200, top=-680, material="Steel")
    (panel,) = checked(model, whole=True, **AS_THE_REFERENCES).panels
    rigidity = 2 * 205000 * (200 * 600**3 - 189 * 566**3) / 12 + 25000 * 1700 * 80**3 / 12
    beams = 5 * 5e-3 * 1700 * 9000**4 / (384 * rigidity)
    assert panel.floor.deflection_mm - panel.floor.relative_deflection_mm == approx(beams, rel=0.04)


def test_a_column_that_stands_on_a_beam_is_review():
    model = on_columns([0, 4000], [0, 4000], 200, 400, beam=(400, 700))
    column = model.column((2000, 0), 400, bottom=0, top=3000)
    (panel,) = checked(model, whole=True).panels
    assert panel.status == "review"
    assert column.GlobalId in panel.reason


def test_a_floor_just_over_the_limit_fails_a_rectangle_that_lacks_the_aij_thickness():
    # The AIJ thickness of this 7.6 m square is 258 mm. The factor puts the limit between its two deflections.
    model = on_columns([0, 8000], [0, 8000], 200, 600, beam=(400, 800))
    settings = AS_THE_REFERENCES | {"checks": {"long_term_factor": 13}}
    assert next(checked(model, **settings).panels).status == "pass"
    (panel,) = checked(model, whole=True, **settings).panels
    assert (panel.status, panel.governing) == ("fail", "floor_deflection")
