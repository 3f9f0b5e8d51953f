"""Geometry as exporters write it, read as the solid that was meant."""

import math

import exported_floors as floors
import pytest
import shapely
from exported_floors import BAYS, HOLE, LEFT, OUTLINE, RIGHT
from shaped_models import SCHEMAS, Model, box, plan, plan_error, prism_faces, read, volume

from ifcslab.model.body import Plane

WHOLE = shapely.Polygon(OUTLINE)


def made(add, *values):
    model = Model()
    add(model, *values)
    slabs, members = read(model)
    assert not any(element.fault for element in (*slabs, *members))
    return next(element for element in (*slabs, *members) if not getattr(element, "part_of", None))


def levels(slab):
    return [(round(piece.bottom.z, 3), round(piece.top.z, 3)) for piece in slab.pieces]


@pytest.mark.parametrize(
    ("add", "expected"),
    [pytest.param(add, WHOLE, id=name) for name, add in floors.SOLID.items()]
    + [pytest.param(add, shapely.Polygon(OUTLINE, [HOLE]), id=name) for name, add in floors.HOLED.items()]
    + [pytest.param(add, shapely.multipolygons(BAYS), id=name) for name, add in floors.ISLANDS.items()],
)
def test_each_form_is_one_plain_piece(add, expected):
    slab = made(add)
    assert levels(slab) == [(-180, 0)]
    assert slab.pieces[0].plan.is_valid
    assert slab.pieces[0].plan.simplify(0.01).normalize().equals_exact(expected.normalize(), 0.01)


@pytest.mark.parametrize(("a", "b"), [(600, 600), (900, 400), (50, 50)])
def test_round_and_elliptical_holes(a, b):
    (hole,) = map(shapely.Polygon, plan(made(floors.rounded, a, b)).interiors)
    assert hole.bounds == pytest.approx((2500 - a, 2000 - b, 2500 + a, 2000 + b))
    assert hole.area == pytest.approx(math.pi * a * b, rel=0.012)  # That of 24 chords, the fewest.


def test_a_slot_with_fully_round_ends():
    slot = made(lambda m: floors.slab(m, m.prism(m.standard("RoundedRectangle", 6000, 800, 400), 0, 200)))
    assert plan(slot).area == pytest.approx(5200 * 800 + math.pi * 400**2, rel=0.002)


def test_many_openings_of_different_depths_beside_a_recess():
    def riddled(m):
        slab = floors.plain(m)
        for i in range(40):
            m.opening(slab, m.prism(box(200 * i, 1500, 200 * i + 100, 1600), -180 - 10 * i, 10 * i))
        m.opening(slab, m.prism(box(-100, 1000, 1950, 2000), -60, 10))

    removed = 40 * 100 * 100 * 180 + (2050 * 1000 - 10 * 100 * 100) * 60
    assert volume(made(riddled)) == pytest.approx(WHOLE.area * 180 - removed)


def test_a_recess_is_a_thinner_piece_and_no_hole():
    slab = made(floors.recessed)
    assert levels(slab) == [(-180, 0), (-180, -60)]
    assert slab.pieces[1].plan.equals(shapely.Polygon(HOLE))


def test_a_hollow_is_not_taken_for_concrete():
    def hollow(m):
        shells = m.shell(floors.FACES), [m.shell(prism_faces(HOLE, -120, -60))]
        floors.slab(m, m.new("IfcFacetedBrepWithVoids", *shells))

    assert sorted(levels(made(hollow))) == [(-180, -120), (-180, 0), (-60, 0)]


def test_an_outline_that_crosses_itself_keeps_both_lobes():
    slab = made(lambda m: m.slab([(0, 0), (4000, 4000), (4000, 0), (0, 4000)], 180))
    assert volume(slab) == pytest.approx(4000 * 4000 / 2 * 180)


def test_a_stray_face_is_said():
    assert [note.code for note in made(floors.SOLID["stray face above"]).notes] == ["reading.stray_face"]


@pytest.mark.parametrize("apart", [False, True])
def test_an_island_that_lacks_a_face_is_not_dropped_as_a_stray(apart):
    model = Model()
    whole, broken = (prism_faces(bay, -180, 0) for bay in BAYS)
    del broken[1]
    floors.slab(model, *map(model.brep, [whole, broken] if apart else [whole + broken]))
    assert read(model)[0][0].fault.code == "reading.not_closed"


def test_layers_as_parts_keep_their_materials():
    slab = made(floors.in_layers)
    assert [piece.material for piece in slab.pieces] == ["Concrete", "Screed"]
    assert levels(slab) == [(-180, 0), (0, 50)]


@pytest.mark.parametrize("degrees", [0.5, 5, 30])
def test_a_tilted_slab_is_one_piece_with_its_true_thickness(degrees):
    (piece,) = made(floors.tilted, degrees).pieces
    angle = math.radians(degrees)
    assert (piece.top.slope_x, piece.top.slope_y) == pytest.approx((0, math.tan(angle)))
    assert (piece.top.at(0, 2000), piece.bottom.at(0, 2000)) == pytest.approx(
        (0, -180 / math.cos(angle)), abs=0.01
    )
    assert piece.plan.area == pytest.approx(WHOLE.area * math.cos(angle), rel=1e-4)


def test_a_step_within_a_slab():
    slab = made(lambda m: floors.slab(m, m.prism(LEFT, -180, 0), m.prism(RIGHT, -280, -100)))
    assert sorted(levels(slab)) == [(-280, -100), (-180, 0)]


@pytest.mark.parametrize("schema", SCHEMAS)
def test_properties_on_the_type_and_in_a_shared_set(schema):
    model = Model(schema)
    own = {"Pset_SlabCommon": {"IsExternal": True}}
    slabs = [model.slab(LEFT, 180, material=None, properties=own), model.slab(RIGHT, 180, material="C30/37")]
    common = {"LoadBearing": ("IfcBoolean", True), "IsExternal": ("IfcBoolean", False)}
    model.typed(slabs, {"Pset_SlabCommon": common}, material="Fc27")
    model.property_set("Loads", {"Live": ("IfcReal", 4.0)}, slabs)
    found = [
        (s.type_name, s.materials, s.load_bearing, s.is_external, s.properties["Loads"])
        for s in read(model)[0]
    ]
    assert found == [
        ("Type A", ("Fc27",), True, True, {"Live": 4}),
        ("Type A", ("C30/37",), True, False, {"Live": 4}),
    ]


@pytest.mark.parametrize("revolved", [False, True])
def test_a_curved_beam(revolved):
    beam = made(floors.curved_beam, revolved)
    ring = shapely.Point(0, 0).buffer(4000, 256).exterior.buffer(200) & shapely.box(0, 0, 5000, 5000)
    assert plan_error(beam.body.plan_between(Plane(-200), Plane(0)), ring) < 3
    assert (beam.box[2], beam.box[5]) == pytest.approx((-700, 0), abs=0.01)
    if beam.profile:
        assert beam.profile.outline.area == pytest.approx(400 * 700, rel=0.02)


def test_a_sloping_beam_reaches_a_level_along_part_of_its_length():
    def rafter(m):
        side = m.polygon([(0, -700), (5000, -1700), (5000, -1000), (0, 0)])
        m.element("IfcBeam", m.extrusion(side, 400, m.axes((0, 200, 0), (0, -1, 0))))

    reach = made(rafter).body.plan_between(Plane(-200), Plane(0))
    assert reach.bounds == pytest.approx((0, -200, 1000, 200), abs=0.01)


@pytest.mark.parametrize(("head", "parts"), [(0, 2), (100, 2), (-900, 1)])
def test_only_a_full_height_opening_parts_a_wall(head, parts):
    wall = made(lambda m: m.wall((0, 0), (5000, 0), 200, openings=[(1000, 3000, -3000, head)]))
    top = wall.body.plan_between(Plane(-200), Plane(0))
    assert (shapely.get_num_geometries(top), top.area) == (parts, 200 * (3000 if parts == 2 else 5000))


def test_doubled_elements_and_global_ids_are_all_read():
    model = Model()
    twins = [model.slab(box(0, 0, 1000, size), 180) for size in (1000, 2000)]
    for element in (*twins, model.column((0, 0), 400), model.column((0, 0), 400)):
        element.GlobalId = "0" * 22
    slabs, columns = read(model)
    assert [plan(element).area for element in (*slabs, *columns)] == [1e6, 2e6, 16e4, 16e4]
