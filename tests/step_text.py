"""A small model as hand-written STEP text, for the tests that are about bytes."""

SLAB, OTHER_SLAB = 20, 21
MILLIMETRE = "#2=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);"


def model_text(*records, schema="IFC4", name="Slab", length_unit=MILLIMETRE):
    """Two slabs with one GlobalId, the first called ``name``. The records follow the slabs."""
    lines = [
        "ISO-10303-21;",
        "HEADER;",
        "FILE_DESCRIPTION(('ViewDefinition [CoordinationView]'),'2;1');",
        "FILE_NAME('a.ifc','2024-01-01T00:00:00',(''),(''),'','','');",
        f"FILE_SCHEMA(('{schema}'));",
        "ENDSEC;",
        "DATA;",
        "#1=IFCPROJECT('0000000000000000000001',$,'Project',$,$,$,$,$,#3);",
        length_unit,
        "#3=IFCUNITASSIGNMENT((#2));",
        "#10=IFCCARTESIANPOINT((0.,0.));",
        "#11=IFCCARTESIANPOINT((4.E3,-2.5));",
        f"#20=IFCSLAB('0000000000000000000002',$,'{name}',$,$,$,$,$,.FLOOR.);",
        "#21=IFCSLAB('0000000000000000000002',$,'Other',$,$,$,$,$,.FLOOR.);",
        *records,
        "#90=IFCCARTESIANPOINT((9.,9.));",
        "ENDSEC;",
        "END-ISO-10303-21;",
    ]
    return "\n".join([*lines, ""])


def saved(folder, content, name="model.ifc"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path
