import json
from pathlib import Path

import pytest

SQUARE = ["--points", "0,0 4000,0 4000,4000 0,4000", "--edges", "CCCC"]


def test_a_clamped_square_gives_timoshenkos_values(cli):
    given = ["concrete.youngs_modulus_mpa=20000", "concrete.unit_weight_kn_m3=0", "loads.finish_kn_m2=0"]
    given += ["loads.live_kn_m2=10", "plate.theory=thin"]
    run = cli("panel", *SQUARE, "--thickness", 150, "--json", *(f"--set={each}" for each in given))
    panel = json.loads(run.out)
    assert (panel["shape"], panel["load_kn_m2"], panel["area_m2"]) == ("rectangle", 10, 16)
    # Theory of Plates and Shells, table 35. The edge moment does not depend on Poisson's ratio.
    assert panel["plate"]["edge_moments_knm_m"] == pytest.approx([-0.0513 * 10 * 4**2] * 4, rel=0.01)


def test_the_text_gives_the_verdict_and_the_gate_follows_it(cli):
    thin, thick = (cli("panel", *SQUARE, "--thickness", t, "--fail-on", "review") for t in (70, 200))
    assert (thin.code, thin.out[:5], thick.code, thick.out[:5]) == (1, "FAIL:", 0, "PASS:")
    assert "edge 4 (fixed)" in thick.out
    assert cli("panel", *SQUARE, "--thickness", 70).code == 0
    assert cli("panel", *SQUARE, "--thickness", 200, "--set", "slabs.thickness_mm=70").out == thin.out


@pytest.mark.parametrize(
    "points", ["-3000,0 3000,0 -3000,4500", "-3000,0;3000,0;-3000,4500", "０, ０　６０００, ０　０, ４５００"]
)
def test_points_may_be_negative_or_typed_loosely(cli, points):
    run = cli("panel", "--points", points, "--edges", "ccr", "--thickness", 150, "--json")
    assert [edge["length_mm"] for edge in json.loads(run.out)["edges"]] == pytest.approx([6000, 7500, 4500])


def test_an_opening_and_a_sheet_in_japanese(cli):
    opening = ["--opening", "1000,1000 2000,1000 2000,2000 1000,2000"]
    run = cli("panel", *SQUARE, *opening, "--thickness", 180, "--json", "-o", "sheet.html", "--lang", "ja")
    assert json.loads(run.out)["area_m2"] == pytest.approx(15)
    assert 'lang="ja"' in Path("sheet.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("points", "edges", "thickness", "word"),
    [
        ("0,0 4000,0 0,4000", "CC", 150, "3 edges"),
        ("0,0 4000,0 0,4000", "CCX", 150, "CCX"),
        ("0,0 4000 0,4000", "CCC", 150, "'4000'"),
        ("0,0 4000,0", "CC", 150, "3 points"),
        ("0,0 4000,4000 4000,0 0,4000", "CCCC", 150, "outline"),
        ("0,0 nan,0 0,4000", "CCC", 150, "finite"),
        ("0,0 4,0 0,4", "CCC", 150, "mm"),
        ("0,0 4000,0 0,4000", "CCC", 0.15, "thickness"),
        ("0,0 4000,0 0,4000", "CCC", "nan", "thickness"),
    ],
)
def test_a_bad_panel_is_refused_by_its_cause(cli, points, edges, thickness, word):
    run = cli("panel", "--points", points, "--edges", edges, "--thickness", thickness)
    assert run.refused(word), run
