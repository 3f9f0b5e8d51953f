import json
from dataclasses import replace

import pytest
from reported import box, mixed, panel, result, slab

from ifcslab.errors import SettingsError
from ifcslab.report.baseline import compared, read_baseline
from ifcslab.report.gate import is_met
from ifcslab.report.json_file import report_json


def changes(now, before):
    return [each.change for each in compared(now, before.to_dict()).panels]


@pytest.mark.parametrize(
    ("before", "now", "change"),
    [
        ("pass", "pass", "unchanged"), ("pass", "review", "worse"), ("pass", "fail", "worse"),
        ("review", "pass", "fixed"), ("review", "review", "unchanged"), ("review", "fail", "worse"),
        ("fail", "pass", "fixed"), ("fail", "review", "unchanged"), ("fail", "fail", "unchanged"),
    ],
)  # fmt: skip
def test_a_change_of_status(before, now, change):
    marked = compared(result(slab(panel(1, now))), result(slab(panel(1, before))).to_dict()).slabs[0]
    assert marked.change == marked.panels[0].change == change


@pytest.mark.parametrize(("utilisation", "change"), [(1.1, "unchanged"), (1.26, "unchanged"), (1.3, "worse")])
def test_a_failure_that_grows_is_worse(utilisation, change):
    before = result(slab(panel(1, "fail", utilisation=1.25)))
    assert changes(result(slab(panel(1, "fail", utilisation=utilisation))), before) == [change]


def test_a_second_failing_check_is_worse():
    old = panel(1, "fail")
    new = replace(old, checks=(*old.checks, replace(old.checks[0], name="shear", utilisation=1.01)))
    assert changes(result(slab(new)), result(slab(old))) == ["worse"]


def test_panels_are_matched_by_place_and_not_by_number():
    before = result(slab(panel(1, "fail"), panel(2, "pass")))
    now = slab(
        panel(1, "fail", box(-4300, 0)), panel(2, "fail", box(100, 50)), panel(3, "fail", box(4300, 0))
    )
    assert changes(result(now), before) == ["new", "unchanged", "worse"]


def test_a_split_panel_excuses_at_most_one_of_its_parts():
    now = slab(panel(1, "fail", box(0, 0, 2500)), panel(2, "fail", box(2700, 0, 1300)))
    assert changes(result(now), result(slab(panel(1, "fail")))) == ["unchanged", "new"]


def test_an_old_failure_does_not_excuse_a_slab_that_is_now_unreadable():
    before = result(slab(panel(1, "fail"), panel(2, "pass"))).to_dict()
    marked = compared(result(slab(status="review"), slab(panel(1, "pass"), storey="9F")), before)
    assert marked.slabs[0].change == "worse"
    assert is_met(marked, "review", True)


def test_a_flagged_panel_that_takes_in_one_that_passed_is_worse():
    before = result(slab(panel(1, "fail", box(0, 0, 4000)), panel(2, "pass", box(4300, 0, 2000))))
    assert changes(result(slab(panel(1, "review", box(0, 0, 6300)))), before) == ["worse"]
    assert changes(result(slab(panel(1, "review", box(0, 0, 4400)))), before) == ["unchanged"]


def test_slabs_with_one_global_id_are_told_apart_by_storey():
    low, high = slab(panel(1, "fail"), storey="2F"), slab(panel(1, "pass"), storey="3F")
    assert changes(result(high, low), result(low, high)) == ["unchanged", "unchanged"]
    assert changes(result(low, low), result(low)) == ["unchanged", "new"]


def test_a_slab_that_drops_out_of_the_check_is_not_fixed():
    assert compared(result(slab()), result(slab(panel(1, "fail"))).to_dict()).slabs[0].change == "worse"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_report_is_unchanged_against_its_own_file(tmp_path, encoding):
    path = tmp_path / "report.json"
    path.write_bytes(report_json(mixed("床")).decode().encode(encoding))
    for baseline in (path, read_baseline(path)):
        marked = compared(mixed("床"), baseline)
        assert {each.change for each in (*marked.slabs, *marked.panels)} == {"unchanged"}
        assert is_met(marked, "fail", False)
        assert not is_met(marked, "review", True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "cannot be read"),
        (b"", "not whole JSON"),
        (b"\x89PNG", "not whole JSON"),
        (b"[" * 100_000, "not whole JSON"),
        (report_json(mixed())[:-40], "not whole JSON"),
        (b"[]", "not a report.json"),
        (b'{"format": 2, "slabs": []}', "format 2"),
        (json.dumps(panel().to_dict()).encode(), "not a report.json"),
        (report_json(mixed()).replace(b'"review"', b'"fine"'), "not a report.json"),
        (report_json(mixed()).replace(b"4000.0", b"NaN"), "not a report.json"),
    ],
    ids=range(10),
)
def test_a_bad_baseline_is_refused_by_name(tmp_path, text, cause):
    if text is not None:
        (tmp_path / "old.json").write_bytes(text)
    with pytest.raises(SettingsError, match=rf"old\.json.*{cause}"):
        read_baseline(tmp_path / "old.json")


@pytest.mark.parametrize(
    ("slabs", "on_fail", "on_review"),
    [
        ([slab(panel()), slab()], False, False),
        ([slab(panel(1, "review"))], False, True),
        ([slab(panel(1, "fail"))], True, True),
        ([slab(panel()), slab(status="review")], False, True),
        ([slab(panel(), status="review")], False, True),
        ([slab()], True, True),
        ([], True, True),
    ],
)
@pytest.mark.parametrize("only_new", [False, True])
def test_the_gate_with_no_baseline(slabs, on_fail, on_review, only_new):
    assert [is_met(result(*slabs), level, only_new) for level in ("fail", "review")] == [on_fail, on_review]


def test_a_new_panel_to_review_does_not_make_an_old_failure_new():
    marked = compared(
        result(slab(panel(1, "fail"), panel(2, "review"))), result(slab(panel(1, "fail"))).to_dict()
    )
    assert marked.slabs[0].change == "worse"
    assert [is_met(marked, level, True) for level in ("fail", "review")] == [False, True]
