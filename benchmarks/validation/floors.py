"""Whole floors against bays that were solved as elastic solids."""

from whole_floors import REFERENCE_BAYS, reference_bay

from validation.page import Section, percent, table


def against_solids() -> Section:
    cases = []
    for bay in REFERENCE_BAYS:
        floor = reference_bay(bay).floor
        cases.append((bay["name"], "deflection, mm", floor.deflection_mm, bay["centre_deflection_mm"], 0.12))
        cases.append(
            (bay["name"], "moment, kN·m/m", floor.centre_moment_knm_m, bay["centre_moment_knm_m"], 0.10)
        )
    flat = REFERENCE_BAYS[2]
    floor = reference_bay(flat, floor={"rigid_columns": True}, plate={"theory": "thin"}).floor
    thin = flat["centre_deflection_as_thin_plate_on_rigid_columns_mm"]
    cases.append(
        ("the same, as a thin plate on rigid columns", "deflection, mm", floor.deflection_mm, thin, 0.02)
    )
    rows = [
        (name, quantity, ours, theirs, percent(ours / theirs - 1, 1), f"{100 * limit:.0f} %")
        for name, quantity, ours, theirs, limit in cases
    ]
    return Section(
        "Whole floors",
        [
            "Each bay is built as an IFC model and checked with `--floor`. A bay that repeats without end is the "
            "middle one of three by three, with overhangs that stand for the rest.",
            table(("Bay", "At the centre", "ifcslab", "Reference", "Error", "Limit"), rows),
            "The bay between beams is stiffer than the solid, whose slab also turns a little in the face of "
            "the beam. Rigid links across the beam leave that out.",
        ],
        [
            f"{name}: {quantity}"
            for name, quantity, ours, theirs, limit in cases
            if abs(ours / theirs - 1) > limit
        ],
    )
