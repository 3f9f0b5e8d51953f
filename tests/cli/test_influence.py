import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from build import box
from frames import contents, only_a_ground_slab
from pytest import approx
from studied import flat_slab, grid

import ifcslab

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def tower(tmp_path_factory):
    """Two floors. The upper one has a name that is not safe as markup, and fewer columns."""
    model = flat_slab(grid((0, 5000, 10000), (0, 4000)))
    model.storey("<Roof & co>", 6000)
    for at in grid((0, 5000), (0, 4000)):
        model.column(at, 400, bottom=-3000, top=-200)
    model.slab(box(-600, -600, 5600, 4600), 200, name="Roof slab")
    return model.write(tmp_path_factory.mktemp("influence") / "tower.ifc")


def data(folder="ifcslab-results"):
    return json.loads(Path(folder, "influence.json").read_text("utf-8"))


def test_without_a_target_it_lists_columns_that_then_tell_their_floor(cli, tower):
    listed = cli("influence", tower)
    assert listed.refused("--column", "--at")
    assert listed.out.count("Floor with slab") == 2
    label, global_id, *place = listed.out.splitlines()[-1].split()
    assert (label, place) == ("C4", ["5000", "4000"])

    assert cli("influence", tower, "--column", global_id).code == 0
    found = data()
    assert (found["storey"], found["quantity"], found["unit"]) == ("<Roof & co>", "reaction", "kN per kN")
    # One of four columns at the corners: by symmetry, it takes a quarter of a load in the middle.
    assert found["values"][found["y_mm"].index(2000)][found["x_mm"].index(2500)] == approx(0.25, rel=2e-3)
    picture = ElementTree.parse("ifcslab-results/influence.svg")
    texts = [text.text for text in picture.iter(f"{SVG}text")]
    assert {"Influence surface of the reaction of column C4", "kN per kN", "C1", "0.5"} <= set(texts)
    assert any("<Roof & co>" in text for text in texts)
    assert len(picture.find(f"{SVG}g")) >= 7


def test_the_files_hold_the_surface_and_repeat_exactly(cli, tower):
    for folder in "ab":
        ran = cli("influence", tower, "--at", "7500,-100", "--quantity", "Mx", "--lang", "ja", "-o", folder)
        assert (ran.code, ran.err) == (0, "")
    assert contents(Path("a")) == contents(Path("b"))
    assert "曲げモーメント" in Path("a/influence.svg").read_text("utf-8")
    study = ifcslab.open_floor(tower, refine_at=[(7500, -100)])
    assert data("a")["under_full_load"]["value"] == approx(study.at((7500, -100)).mx_knm_m, rel=1e-5)
    head, *rows = csv.reader(Path("a/influence.csv").read_text("utf-8").splitlines())
    assert head == ["x_mm", "y_mm", "mx_knm_m_per_kn"]
    surface = study.influence("mx", at=(7500, -100))
    for x, y, value in rows[::997]:
        assert float(value) == approx(surface.at((float(x), float(y))), rel=1e-5, abs=1e-12)


def test_settings_and_a_slabs_name_are_taken(cli, tower):
    loads = []
    for live in (2, 4):
        cli("influence", tower, "--slab", "roof slab", "--column", "c1", "--set", f"loads.live_kn_m2={live}")
        loads.append(sum(column["reaction_kn"] for column in data()["columns"]))
    assert loads[1] - loads[0] == approx(2 * 6.2 * 5.2, abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--column", "C1"], ["2 floors fit", "'Upper'"]),
        (["--column", "nothing"], ["no floor", "'nothing'"]),
        (["--column", "C6", "--storey", "<roof & co>"], ["no chosen floor", "'C6'"]),
        (["--at", "0,0", "--storey", "Cellar"], ["'Cellar'", "'Upper'"]),
        (["--at", "-9000,0"], ["-9000,0", "from -600 to 10600"]),
        (["--at", "nan,0"], ["x and y in mm"]),
        (["--at", "1,2 3,4"], ["one point"]),
        (["--at", "0,0", "--column", "C1"], ["not allowed with"]),
        (["--column", "C6", "--quantity", "mx"], ["reaction, moment_x, moment_y"]),
    ],
)
def test_a_bad_request_is_one_line_and_writes_nothing(cli, tower, arguments, words):
    assert cli("influence", tower, *arguments).refused(*words)
    assert not list(Path().iterdir())


def test_a_model_without_a_floor(cli):
    assert cli("influence", only_a_ground_slab().write("ground.ifc"), "--at", "0,0").refused("no suspended")
