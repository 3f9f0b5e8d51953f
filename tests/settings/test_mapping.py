"""The expected kinds are model-labelled."""

import pickle

import pytest

from ifcslab.errors import SettingsError
from ifcslab.settings import Settings, mappings
from ifcslab.settings.grades import strength_in

KNOWN = mappings(Settings())

MATERIALS = {
    "concrete": "Stahlbeton;STAHLBETON C25/30;鉄筋ｺﾝｸﾘｰﾄ;ＲＣ;Béton armé;Hormigón;Betão;"
    "Calcestruzzo;Gewapend beton;Железобетон;钢筋混凝土;"
    "Cast-in-place;Steel fibre concrete;Concrete, smooth finish;C30/37;Fc24;HA-25",
    "precast": "Concrete - Precast;Hollow-core;Kanaalplaat;breedplaat_beton;"
    "Betonfertigteil;Сборный железобетон",
    "masonry": "Concrete Block;Concrete Masonry Units;Porenbeton;Kalksandstein;ALCパネル;"
    "コンクリートブロック;"
    "Bloco de concreto;Béton cellulaire;Газобетон;加气混凝土;Ladrillo;Baksteen;Mattoni",
    "stud": "Metal Stud;Metal - Stud Layer;Trockenbau;Gypsum Wall Board;石膏ボード;Cartongesso;轻钢龙骨",
    "steel": "Aluminium;Baustahl;S355;Aço;Acier;Сталь;鉄骨;Steel 345 MPa",
    "timber": "Brettsperrholz;Plywood;Bois;C24;木材;Madera",
    "finish": "Concrete, Sand/Cement Screed;Zementestrich;Gipsputz;Tile;Стяжка;Chape béton",
    "insulation": "Glass wool;Steinwolle;Wärmedämmung;XPS",
    "glass": "Glas - klar;Glass block;Vidrio",
    "unknown": ";Solid;Default;Textile;Arch;Study;Without;Calcium",
}
ROLES = {
    "ground": "150mm Slab-on-Grade;Bodenplatte:STB 300;土間コンクリート;Solera de hormigón;Пол по грунту",
    "footing": "Pile;Concrete Pile Cap;Zapata;基礎スラブ;Fundamentplatte;Radier",
    "finish": "Finish Floor - Tile;Estrich 60",
    "precast": "Hollow core slab 200;Precast concrete plank",
    "timber": "Wood Joist Floor;Holzbalkendecke",
    "steel": "Steel grating",
    "": "Ground floor slab;Floor;Suspended ground slab;Underground slab;Piled slab;Rafter level;Draft;"
    "Stahlbetondecke mit Estrich;Concrete 200 + tiles;Slab 200 with screed;Konsole;Pavimento;Geschossdecke",
}


def cases(table):
    return [(name, kind) for kind, names in table.items() for name in names.split(";")]


@pytest.mark.parametrize(("name", "kind"), cases(MATERIALS))
def test_materials(name, kind):
    assert KNOWN.material(name) == kind


def test_a_name_beats_its_category():
    assert (KNOWN.material("Screed", "Concrete"), KNOWN.material("M1", "Concrete")) == ("finish", "concrete")


@pytest.mark.parametrize(("name", "role"), cases(ROLES))
def test_roles(name, role):
    assert KNOWN.role("Floor 1", name) == role


USES = {
    1.8: "Bedroom 2;寝室;Schlafzimmer;Chambre 1;Dormitorio;Slaapkamer;Спальня;卧室",
    2.3: "Classroom;教室;Sala de aula",
    2.9: "Gruppenbüro;Bureau;Ufficio;Shop;Lecture hall;办公室",
    3.5: "Fluchtflur;Stairs;廊下;Residential corridor",
    3.9: "Office storage",
    5.4: "Tiefgarage;駐車場;Apartment parking",
    None: ";Room;Kitchen;Workshop;Second storey;Badminton;Upstairs",
}


@pytest.mark.parametrize(("name", "load"), cases(USES))
def test_live_loads(name, load):
    assert (KNOWN.live_load(["101", name]) or (None, None))[1] == load


GRADES = {
    24: "Fc24;Fc=24;ｆｃ２４;普通コンクリートFc24N;24 N/mm²;混凝土C30",
    30: "C30/37;concrete_C30_37;LC30/33;fck 30;C30;Concreto C-30;30 MPa",
    25: "HA-25/B/20/IIa;Beton C25/30 B500B",
    20: "B25;Бетон В25 W6;Rck 25",
    18: "В22,5",
    27.6: "4000 psi;f'c = 4,000 psi;4 ksi",
    20.6: "f'c=210 kg/cm2",
    None: "Concrete;RC200;RC 20;Stahlbeton 65690;B500B;B1;C 20 cm;B30x60;IFC4;IFC2X3",
}


@pytest.mark.parametrize(("name", "strength"), cases(GRADES))
def test_grades(name, strength):
    assert strength_in(name) == strength


def test_bar_areas_agree_with_their_diameters():
    sizes = KNOWN.bars.sizes
    for name, bar in sizes.items():
        areas = [0.7854 * sizes[name[at : at + 3]].diameter_mm ** 2 for at in range(0, len(name), 3)]
        assert bar.area_mm2 == pytest.approx(sum(areas) / len(areas), rel=1e-3)


def own(tmp_path, **texts):
    (tmp_path / "own").mkdir()
    for name, text in texts.items():
        (tmp_path / "own" / f"{name}.toml").write_text(text, "utf-16")
    (tmp_path / "s.toml").write_text('mappings.folder = "own"')
    return mappings(Settings.load(tmp_path / "s.toml"))


def test_own_files_extend_and_override(tmp_path):
    known = own(
        tmp_path,
        materials='materials.masonry.words = ["Solid", "Leichtbeton"]\nmaterials.concrete.words = ["screed"]',
        rooms='uses.office.live_kn_m2 = ３,５\nuses.lab = {live_kn_m2 = 4, words = ["lab"]}',
        bars="spacings_mm = [200, 100]\ngrades.B500 = 280",
        limits="min_thickness_mm = 120",
    )
    kinds = [known.material(name) for name in ("Solid", "Leichtbeton", "Brick", "Screed")]
    assert kinds == ["masonry", "masonry", "masonry", "concrete"]
    assert (known.live_load(["Office"]), known.live_load(["Lab 1"])) == (("office", 3.5), ("lab", 4))
    assert (known.bars.spacings_mm, known.bars.grades) == (
        (200, 100),
        {"SD295": 195, "SD345": 215, "B500": 280},
    )
    assert (known.limits.min_thickness_mm, known.limits.cantilever_ratio) == (120, 10)
    assert pickle.loads(pickle.dumps(known)) is known


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("room", "", "nearest is rooms.toml"),
        ("rooms", "uses.lab.words = ['lab']", "uses.lab.live_kn_m2 is missing"),
        ("rooms", "uses.office.live_kn_m2 = 2,900", "ambiguous"),
        ("materials", "materials.masonery.words = ['x']", "nearest is materials.masonry"),
        ("materials", "materials.masonry.words = ['*']", "no letter"),
        ("materials", "materials.masonry.words = 'x'", "must be a list"),
        ("limits", "min_thickness = 1", "nearest is min_thickness_mm"),
        ("properties", "input.Q = 'loads.live'", "nearest is loads.live_kn_m2"),
    ],
)
def test_bad_mappings_are_refused_by_name(tmp_path, name, text, words):
    with pytest.raises(SettingsError, match=words):
        own(tmp_path, **{name: text})
