import math
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from build import SAMPLES, box
from builder import Builder

FOLDER = Path(__file__).parent.parent / "sample_models"


def plan(element):
    """The element's shadow in mm, without its openings, and its top level."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    settings.set("disable-opening-subtractions", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = np.reshape(shape.geometry.verts, (-1, 3)) * 1000
    return shapely.MultiPoint(points[:, :2]).convex_hull, points[:, 2].max()


def errors(path):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=True)
    return log.statements


def one_of_each(**options):
    model = Builder(**options)
    model.georeference()
    model.storey("２階", 3000)
    outline, hole = box(0, 0, 5000, 4000), box(500, 500, 900, 900)
    model.slab(
        outline,
        150,
        holes=[hole],
        openings=[box(2000, 2000, 3000, 3000)],
        layers=[("Screed", 30), ("Concrete", 120)],
        properties={"Notes": {"Text": "a", "Count": 1, "Ratio": 0.5, "Flag": True}},
    )
    model.beam((0, 0), (5000, 500), 200, 400, material="Steel", i_section=(8, 13))
    model.wall((0, 0), (500, 4000), 200, external=True, openings=[(1000, 2000, -2100, -900)])
    model.column((5000, 4000), (400, 600), turn_deg=30)
    model.room(outline, "Office")
    return model


@pytest.mark.parametrize("name", SAMPLES)
def test_a_committed_sample_is_what_the_script_builds(name, tmp_path):
    assert (FOLDER / name).read_text() == SAMPLES[name]().write(tmp_path / name).read_text()
    assert (FOLDER / name).stat().st_size < 400_000


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_is_valid(name):
    assert errors(FOLDER / name) == []


def test_the_builder_is_valid_in_the_schema_that_no_sample_has(tmp_path):
    assert errors(one_of_each(schema="IFC4X3", unit="foot").write(tmp_path / "a.ifc")) == []


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "inch"), ("IFC4", "cm"), ("IFC4X3", "foot")])
def test_options_move_the_building_and_keep_its_global_ids(schema, unit):
    plain = one_of_each().file
    pose = {"origin": (7000, -2000, 500), "turn_deg": 90, "mirror": True, "reorder": 3}
    moved = one_of_each(schema=schema, unit=unit, **pose).file
    for element in (*plain.by_type("IfcElement"), *plain.by_type("IfcSpace")):
        (before, top), (after, moved_top) = plan(element), plan(moved.by_guid(element.GlobalId))
        # A mirror in x and a quarter turn take (x, y) to (-y, -x).
        expected = shapely.transform(before, lambda points: (7000, -2000) - points[:, ::-1])
        assert after.hausdorff_distance(expected) < 0.001
        assert moved_top == pytest.approx(top + 500)


def test_disciplines_split_the_elements_and_keep_their_global_ids():
    def elements(only):
        model = one_of_each(only=only).file
        return {(e.GlobalId, e.is_a()) for e in (*model.by_type("IfcElement"), *model.by_type("IfcSpace"))}

    architect, engineer = elements({"slab", "room"}), elements({"beam", "wall", "column"})
    assert architect | engineer == elements(None)
    assert not architect & engineer


@pytest.fixture(scope="module")
def clear_panel():
    """Sides and angles of the office's first-floor panel at a point, from its solids and not its script."""
    model = ifcopenshell.open(FOLDER / "office.ifc")
    storey = next(s for s in model.by_type("IfcBuildingStorey") if s.Name == "Level 1")
    members = storey.ContainsElements[0].RelatedElements
    supports = shapely.union_all([plan(e)[0] for e in members if e.is_a("IfcBeam") or e.is_a("IfcWall")])
    slab = next(s for s in model.by_type("IfcSlab") if s.Name == "Floor 2")
    panels = (plan(slab)[0] - supports).geoms

    def measure(x, y):
        panel = next(p for p in panels if p.contains(shapely.Point(x, y))).simplify(0.1)
        corners = np.array(panel.exterior.coords) @ (1, 1j)
        sides = np.diff(corners)
        angles = np.degrees(abs(np.angle(-sides / np.roll(sides, 1))))
        return abs(sides), angles

    return measure


def test_the_office_has_a_rectangle_a_triangle_and_a_pentagon(clear_panel):
    sides, angles = clear_panel(6000, 2000)
    assert sides == pytest.approx([3900] * 4)
    assert angles == pytest.approx([90] * 4)
    _, angles = clear_panel(26500, 6000)
    assert len(angles) == 3
    assert all(30 < angle < 90 for angle in angles)
    assert len(clear_panel(22500, 12000)[1]) == 5


def test_the_office_has_a_quadrilateral_with_an_incircle(clear_panel):
    (a, b, c, d), angles = clear_panel(22000, 6500)
    assert a + c == pytest.approx(b + d, abs=1)  # Pitot's theorem
    assert all(30 < angle < 120 for angle in angles)
    assert min(abs(angles + np.roll(angles, 1) - 180)) > 5  # No two sides are parallel.


@pytest.mark.parametrize(("x", "leans"), [(14000, (-1, 0, 0, 1)), (18000, (-1, -1, 1, 1))])
def test_the_office_has_a_right_and_an_isosceles_trapezoid_in_range(clear_panel, x, leans):
    sides, angles = clear_panel(x, 7500)
    slope = math.degrees(math.atan(1200 / 6600))
    assert sorted(angles) == pytest.approx([90 + slope * lean for lean in leans])
    short, long, *_ = sorted(sides)
    assert 1.2 < long / short < 3
    assert 1 < 6300 / long < 3
