"""One influence surface of a model's floor, as a picture and as data."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import astuple
from pathlib import Path

from ifcslab import __version__
from ifcslab.files import write_all
from ifcslab.model.body import Point
from ifcslab.model.influence import COLUMN_UNITS, POINT_UNITS, InfluenceReport
from ifcslab.report.influence_data import influence_csv, influence_json
from ifcslab.report.influence_picture import influence_svg
from ifcslab.study.choosing import Candidate
from ifcslab.study.floor_study import study_of
from ifcslab.study.surface import drawing_of


def influence_report(
    chosen: Candidate, quantity: str, column: str | None, at: Point | None
) -> InfluenceReport:
    """The mesh is refined at a point, where the surface of a moment or a shear is singular."""
    study = study_of(chosen, refine_at=[at] if at else [])
    surface = study.influence(quantity, column=column, at=at)
    target = study.at(at) if at else study.column(column or "")
    units = POINT_UNITS if at else COLUMN_UNITS
    return InfluenceReport(
        program=f"ifcslab {__version__}",
        model=chosen.model,
        storey=chosen.storey,
        slabs=chosen.slabs,
        quantity=quantity,
        unit=units[quantity],
        column=None if column is None else study.column(column),
        at_mm=target.at_mm,
        value=dict(zip(units, astuple(target)[-len(units) :], strict=True))[quantity],
        least=surface.least,
        greatest=surface.greatest,
        ordinates=surface.grid(),
        columns=study.columns,
        notes=study.notes,
        plan=drawing_of(surface),
    )


def publish(report: InfluenceReport, folder: Path, language: str, protect: Iterable[Path]) -> list[Path]:
    files = {
        folder / "influence.svg": influence_svg(report, language),
        folder / "influence.json": influence_json(report),
        folder / "influence.csv": influence_csv(report),
    }
    write_all(files, protect)
    return list(files)
