import pickle

import pytest

from ifcslab.model.building import Layer, Slab, Storey, Stress
from ifcslab.settings import Settings, resolve
from ifcslab.texts import catalogue, translate

LIVE, FC = "loads.live_kn_m2", "concrete.strength_mpa"


def slab(given=None, standard=None, **more):
    properties = {"SlabCheck_Input": given or {}, "Pset_ConcreteElementGeneral": standard or {}}
    storey = Storey(1, "s", "Level ２", 0)
    return Slab(step_id=7, global_id="G", name="S1 [east]", storey=storey, properties=properties, **more)


def test_each_source_beats_the_ones_before_it():
    file = Settings(concrete={"strength_mpa": 21})
    ruled = Settings(concrete={"strength_mpa": 21}, rules=[{"name": "s1*", "concrete": {"strength_mpa": 36}}])
    full = slab({"Fc": 33.0}, {"StrengthClass": "C30/37"}, materials=("Fc27",))
    ladder = [
        (Settings(), slab(), 24, "default"),
        (file, slab(), 21, "settings"),
        (file, slab(materials=("Fc27",)), 27, "material “Fc27”"),
        (file, slab(None, {"StrengthClass": "C30/37"}, materials=("Fc27",)), 30, "StrengthClass"),
        (file, full, 33, "SlabCheck_Input.Fc"),
        (ruled, full, 36, "rule 1"),
        (ruled.overriding({FC: 24}), full, 24, "--set"),
    ]
    for settings, element, strength, source in ladder:
        inputs = resolve(settings, element)
        assert (inputs.settings.value(FC), inputs.is_default(FC)) == (strength, source == "default")
        assert source in inputs.source(FC)
        assert translate(inputs.source(FC), "ja") != inputs.source(FC)


@pytest.mark.parametrize(
    ("conditions", "matches"),
    [
        ({"storey": "level 2"}, True),
        ({"storey": "level"}, False),
        ({"name": "S1 [east]"}, True),
        ({"name": "s?*", "global_id": "G", "selector": "mine"}, True),
        ({"name": "s?*", "global_id": "g"}, False),
        ({"name": "s?*", "selector": "other"}, False),
    ],
)
def test_a_rule_needs_all_its_conditions_and_the_later_wins(conditions, matches):
    first = {"name": "*", "loads": {"live_kn_m2": 4, "finish_kn_m2": 2}}
    settings = Settings(rules=[first, {**conditions, "loads": {"live_kn_m2": 5}}])
    inputs = resolve(settings, slab(), {"mine": frozenset({7}), "other": frozenset({8})}.get)
    assert (inputs.settings.value(LIVE), inputs.rules) == ((5, (1, 2)) if matches else (4, (1,)))
    assert inputs.settings.loads.finish_kn_m2 == 2


@pytest.mark.parametrize("value", [3.5, Stress(0.0035), "3,5", "３．５", "3.5 kN/m²", "3500 Pa"])
@pytest.mark.parametrize("name", ["LiveLoad", "live load", LIVE])
def test_a_load_in_any_form(name, value):
    inputs = resolve(Settings(), slab({name: value}))
    assert (inputs.settings.value(LIVE), inputs.problems) == (3.5, ())


def test_a_typed_load_is_not_taken_for_an_equal_plain_one():
    loads = [resolve(Settings(), slab({"LiveLoad": v})).settings.value(LIVE) for v in (0.2, Stress(0.2))]
    assert loads == [0.2, 200]


@pytest.mark.parametrize(
    "element",
    [
        slab({"LiveLoad": v})
        for v in (-1.0, 2900.0, "2,900", "heavy", "3 t", True, Stress(2.9e-6), float("nan"))
    ]
    + [slab({"LiveLod": 5.0}), slab({"BarGrade": "X"}), slab({"Thickness": 0.18}), slab({"Fc": "?"})]
    + [slab(materials=("Fc210",)), slab(None, {"StrengthClass": "good"})],
)
def test_a_bad_value_is_a_problem_and_changes_nothing(element):
    inputs = resolve(Settings(), element)
    assert (len(inputs.problems), inputs.settings.stated()) == (1, {})
    assert inputs.with_rooms([["Office"]]).problems == inputs.problems


def test_a_blank_or_replaced_value_is_no_problem():
    assert not resolve(Settings(), slab({"Fc": " "}, {"StrengthClass": "N/A", "ConcreteCover": 0.0})).problems
    assert not resolve(Settings.load(None, {LIVE: 2}), slab({"LiveLoad": "heavy"})).problems


def test_only_the_slabs_own_concrete_gives_grade_and_lightness():
    layers = (Layer("Lightweight concrete C16/20", 60), Layer("Beton C30/37", 180), Layer("Screed C40", 200))
    assert resolve(Settings(), slab(layers=layers)).settings.stated() == {FC: 30}
    light = resolve(Settings(), slab(materials=("軽量コンクリート Fc21", "Fc27", "Steel 345 MPa")))
    assert light.settings.stated() == {FC: 21, "concrete.lightweight": True}


@pytest.mark.parametrize(
    ("settings", "rooms", "load", "code"),
    [
        (Settings(), [], 2.9, "default"),
        (Settings(), [["Bedroom"]], 1.8, "room"),
        (Settings(), [["Bedroom"], []], 2.9, "default"),
        (Settings(), [["Bedroom"], ["Room 3"]], 2.9, "default"),
        (Settings(), [["Bedroom"], ["Garage"], []], 5.4, "room"),
        (Settings(loads={"live_kn_m2": 2.9}), [["Bedroom"]], 2.9, "file_over_room"),
        (Settings(loads={"live_kn_m2": 2.9}), [["Garage"]], 5.4, "room"),
        (Settings.load(None, {LIVE: 2.9}), [["Garage"]], 2.9, "override"),
    ],
)
def test_rooms(settings, rooms, load, code):
    inputs = resolve(settings, slab()).with_rooms(rooms)
    assert (inputs.settings.value(LIVE), inputs.source(LIVE).code) == (load, f"settings.{code}")


def test_like_slabs_share_their_inputs_and_they_pickle():
    first, second = (resolve(Settings(), slab(materials=("Fc30",))).with_rooms([["教室"]]) for _ in "12")
    assert first is second
    copy = pickle.loads(pickle.dumps(first))
    assert (copy.settings, copy.sources) == (first.settings, first.sources)


def test_both_languages_have_every_text():
    assert catalogue("en", "settings").keys() == catalogue("ja", "settings").keys()
