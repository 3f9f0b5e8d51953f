import io
import math
import zipfile
from dataclasses import astuple, replace

import numpy as np
import pytest
import shapely
from bcf.bcfxml import load
from PIL import Image
from reported import AWKWARD, SLAB_ID, box, mixed, panel, result, slab

from ifcslab.model.body import Plane
from ifcslab.model.colours import STATUS_COLOURS
from ifcslab.report.bcf import issues_bcf


@pytest.fixture
def topics(tmp_path):
    """Reads a result's topics back with bcf-client."""

    def read(found, language="en"):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.bcf"
        path.write_bytes(issues_bcf(found, language))
        with load(path) as project:
            assert project.version.version_id == "2.1"
            loaded = [(each.topic, *each.viewpoints.values()) for each in project.topics.values()]
        return sorted(loaded, key=lambda each: each[0].index)

    return read


def test_a_topic_for_each_flagged_panel_and_unread_slab(topics):
    (failing, view), (doubtful, _), (unread, _) = topics(mixed())
    assert [each.title for each in (failing, doubtful, unread)] == [
        "Panel 2 of S1 (S1) fails",
        "Panel 3 of S1 (S1) needs review",
        "Slab S1 needs review",
    ]
    assert "Span 4000 mm, thickness 150 mm" in failing.description
    assert str(failing.creation_date) == "2024-03-05T06:07:08Z"
    components = view.visualization_info.components
    (colour,) = components.coloring.color
    assert components.selection.component[0].ifc_guid == colour.component[0].ifc_guid == SLAB_ID
    assert tuple(bytes.fromhex(colour.color)) == STATUS_COLOURS["fail"]
    assert components.visibility.default_visibility


def test_japanese_topics_have_the_same_ids(topics):
    english, japanese = topics(mixed()), topics(mixed(), "ja")
    assert [topic.guid for topic, _ in english] == [topic.guid for topic, _ in japanese]
    assert japanese[1][0].description.startswith("この部材の形状には体積がありません。")


def test_an_id_outlasts_other_topics_the_date_and_the_status(topics):
    later = result(slab(panel(3, "fail")), created="2031-01-01T00:00:00Z", model="renamed.ifc")
    assert topics(later)[0][0].guid == topics(mixed())[1][0].guid


def test_slabs_with_one_bad_global_id_and_no_shape_get_a_topic_each(topics):
    twin = slab(global_id='"<', status="review")
    (first, view), (second, _) = topics(result(twin, twin))
    assert first.guid != second.guid
    assert view.visualization_info.components.selection is None
    assert view.snapshot.startswith(b"\x89PNG")


L_SHAPE = ((0, 0), (9000, 0), (9000, 1500), (1500, 1500), (1500, 9000), (0, 9000))


@pytest.mark.parametrize("outline", [box(109e6, -35e6), L_SHAPE, box(0, 0, 30000, 900)])
def test_the_camera_looks_at_the_panel_and_sees_all_of_it(topics, outline):
    top = Plane(7000.0, 0.05, 0.0, *outline[0])
    view = topics(result(slab(panel(1, "fail", outline, top))))[0][1].visualization_info
    camera = view.perspective_camera
    eye, look, up = (
        np.array(astuple(part))
        for part in (camera.camera_view_point, camera.camera_direction, camera.camera_up_vector)
    )
    corners = np.array([(x, y, top.at(x, y)) for x, y in outline]) / 1000
    normal = np.array([-0.05, 0, 1])
    hit = eye + look * ((corners[0] - eye) @ normal) / (look @ normal)
    assert shapely.Polygon(corners[:, :2]).contains(shapely.Point(hit[:2]))
    rays = (corners - eye) / np.linalg.norm(corners - eye, axis=1, keepdims=True)
    assert 45 <= camera.field_of_view <= 60
    assert (rays @ look > math.cos(math.radians(camera.field_of_view / 2))).all()
    assert look @ up == pytest.approx(0, abs=1e-8)
    (cut,) = view.clipping_planes.clipping_plane
    assert 0 < cut.location.z - corners[:, 2].max() < 2
    assert np.allclose([astuple(line.start_point) for line in view.lines.line], corners, rtol=0, atol=0.05)


def test_the_snapshot_marks_the_panel_in_its_floor(topics):
    holed = panel(3, "fail", openings_mm=(box(10000, 4000, 1000, 1000),))
    picture = Image.open(io.BytesIO(topics(result(slab(panel(1), panel(2), holed)))[0][1].snapshot)).convert(
        "RGB"
    )
    # The floor, 13.2 m wide, fills 300 pixels. The panel is its right third, with a hole in its upper half.
    assert picture.getpixel((258, 140)) == STATUS_COLOURS["fail"]
    assert picture.getpixel((255, 86)) == picture.getpixel((160, 120)) != STATUS_COLOURS["fail"]


def test_awkward_names_stay_text(topics):
    failing = topics(mixed(AWKWARD))[0][0]
    assert '=1+1 <b>&amp;"it\'s" ]]> %b {x}' in failing.title
    assert "\ufffd\ufffd\ufffd\ufffd 床𠮷" in failing.description


@pytest.mark.parametrize(
    ("created", "date"),
    [("2024-03-05T06:07:08Z", (2024, 3, 5, 6, 7, 8)), ("1970-01-01T00:00:00+00:00", (1980, 1, 1, 0, 0, 0))],
)
def test_the_zip_depends_only_on_the_result(created, date):
    first, second = (issues_bcf(replace(mixed(), created=created), "en") for _ in range(2))
    assert first == second
    assert {member.date_time for member in zipfile.ZipFile(io.BytesIO(first)).infolist()} == {date}


def test_a_model_that_passes_has_a_file_with_no_topic(topics):
    assert topics(result(slab(panel()))) == []
