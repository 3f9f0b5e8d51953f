import re
import zipfile

import pytest
from frames import REPORTS, contents, report

import ifcslab

READABLE = """
ac20_fzk_haus.ifc ac20_institute.ifczip ac_schependom_planks.ifczip ifc4x3_schedule_inch.ifc
jp_archicad16_sjis.ifc jp_revit2014.ifc renga_house.ifc revit_bimcollab_str.ifc revit_br_rcframe.ifc
revit_digitalhub.ifczip revit_duplex.ifc revit_es_structure.ifc revit_it_cpm.ifc revit_large_offset.ifc
revit_rst_basic.ifc sketchup_pcert.ifc sverchok_tower.ifc tekla_mini.ifc
"""


def slabs_in_the_text(path):
    """Step ids and GlobalIds, read without any IFC library."""
    text = path.read_bytes()
    if path.suffix == ".ifczip":
        with zipfile.ZipFile(path) as archive:
            text = b"".join(map(archive.read, archive.namelist()))
    found = re.findall(rb"#(\d+)\s*=\s*IFCSLAB(?:STANDARDCASE|ELEMENTEDCASE)?\s*\(\s*'([^']*)'", text)
    return sorted((int(step_id), global_id.decode()) for step_id, global_id in found)


@pytest.mark.parametrize("name", READABLE.split())
def test_every_slab_is_reported_once_with_panels_or_a_reason(models, name, tmp_path):
    ifcslab.check(models / name, output=tmp_path)
    assert set(contents(tmp_path)) == {*REPORTS, f"{name.split('.')[0]}.checked.ifc"}
    slabs = report(tmp_path)["slabs"]
    assert sorted((slab["step_id"], slab["global_id"]) for slab in slabs) == slabs_in_the_text(models / name)
    panels = [panel for slab in slabs for panel in slab["panels"]]
    assert all(each["reason"] for each in slabs + panels)
    assert len({panel["id"] for panel in panels}) == len(panels)
    assert all(p["status"] == "pass" for slab in slabs if slab["status"] == "pass" for p in slab["panels"])


@pytest.mark.parametrize(
    ("name", "word"), [("adt_vogel_ifc2x.ifc", "IFC2X"), ("xml_4walls.ifcxml", "ifcXML")]
)
def test_an_unreadable_model_is_named_for_what_it_is(models, name, word, tmp_path):
    with pytest.raises(ifcslab.ModelError, match=word):
        ifcslab.check(models / name, output=tmp_path / "out")
    assert not (tmp_path / "out").exists()
