"""``ifcslab influence``: how one result of a floor depends on where the load stands."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ifcslab.cli.options import Commands, add_command, add_output, add_settings, add_with, settings_of
from ifcslab.cli.panel import points_from
from ifcslab.cli.terminal import RAN, figure, say, table
from ifcslab.errors import SettingsError

if TYPE_CHECKING:
    from ifcslab.study.choosing import Candidate


def add_to(commands: Commands) -> argparse.ArgumentParser:
    parser = add_command(
        commands, "influence", "draw the influence surface of a column or of a point of a floor"
    )
    add, target = parser.add_argument, parser.add_mutually_exclusive_group()
    add("model", type=Path, metavar="MODEL", help="an .ifc or .ifczip file; alone, its floors are listed")
    target.add_argument("--column", metavar="ID", help="a column's GlobalId, or its label such as C7")
    target.add_argument("--at", type=_point, metavar="X,Y", help="a point in the model's coordinates, in mm")
    add(
        "--quantity",
        metavar="NAME",
        help="of a column: reaction (default), moment_x, moment_y; "
        "at a point: deflection (default), mx, my, mxy, qx, qy",
    )
    add("--slab", metavar="ID", help="choose the floor by the GlobalId or name of one of its slabs")
    add("--storey", metavar="NAME", help="choose the floor by its storey")
    add_with(parser)
    add_settings(parser)
    add("--lang", choices=("en", "ja"), default="en", help="the language of the picture")
    add_output(parser, "the folder for influence.svg, .json and .csv (default: %(default)s)")
    return parser


def _point(text: str) -> tuple[float, float]:
    if len(points := points_from(text)) != 1:
        raise argparse.ArgumentTypeError(f"must be one point x,y, not {text!r}")
    return points[0]


def run(given: argparse.Namespace) -> int:
    from ifcslab.study.arguments import point_from, quantity_from
    from ifcslab.study.choosing import floors_of, matching, only
    from ifcslab.study.publishing import influence_report, publish

    column, at = given.column, given.at and point_from(given.at)
    aimed = column is not None or at is not None
    quantity = quantity_from((aimed and given.quantity) or ("deflection" if at else "reaction"), at is None)
    floors = floors_of(given.model, settings_of(given), given.with_models)
    floors = matching(floors, given.slab, given.storey, column, [at] if at else [])
    if not aimed:
        say(*_listed(floors))
        raise SettingsError("choose a column with --column ID, or a point with --at X,Y")
    report = influence_report(only(floors), quantity, column, at)
    inputs = [given.model, *given.with_models, *([given.config] if given.config else [])]
    written = publish(report, given.output, given.lang, inputs)
    x, y = report.at_mm
    target = f"of column {report.column.label}" if report.column else f"at {x:.0f},{y:.0f}"
    say(
        f"Influence surface: {quantity} {target}, {floors[0]}",
        f"  From {report.least.value:z.3g} to {report.greatest.value:z.3g} {report.unit} per kN",
        f"  Under the floor's full load: {report.value:z.4g} {report.unit}",
        *(f"  Note: {note}" for note in report.notes),
        *(f"Wrote {path}" for path in written),
    )
    return RAN


def _listed(floors: Sequence[Candidate]) -> list[str]:
    lines = []
    for each in floors:
        x0, y0, x1, y1 = each.floor.plan.bounds
        level = each.floor.zones[0].top.at((x0 + x1) / 2, (y0 + y1) / 2)
        extent = f"x {x0:z.0f} to {x1:z.0f}, y {y0:z.0f} to {y1:z.0f}, level {level:z.0f} mm"
        lines.append(f"Floor with {each}: {extent}")
        rows = [
            (label, name, *(figure(value, 0) for value in support.plan.centroid.coords[0]))
            for name, label, support in each.columns
        ]
        lines += table([("Column", "GlobalId", "x", "y"), *rows], right=(2, 3)) if rows else ["  No columns"]
    return lines
