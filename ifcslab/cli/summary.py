"""What the terminal says about a checked model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ifcslab.cli.terminal import figure, table
from ifcslab.model.results import Result, SlabResult
from ifcslab.stages.slab_verdicts import severity

NOTHING_CHECKED = "NOTHING WAS CHECKED: no panel of a suspended concrete slab was found. This is not a pass."

_MOST_PANELS = 10
_MOST_REASONS = 5
_LONGEST_NAME = 28
_LONGEST_REASON = 200


def summary(result: Result, folder: Path) -> list[str]:
    counts = result.summary
    nothing = counts.status == "nothing_checked"
    lines = [
        f"{result.model}: {NOTHING_CHECKED if nothing else counts.status.upper()}",
        f"  Panels: {counts.panels_fail} fail, {counts.panels_review} review, {counts.panels_pass} pass",
        f"  Slabs:  {counts.slabs_fail} fail, {counts.slabs_review} review, {counts.slabs_pass} pass, "
        f"{counts.slabs_skipped} skipped",
    ]
    if changes := Counter(panel.change for panel in result.panels if panel.change):
        told = ", ".join(f"{changes[change]} {change}" for change in ("new", "worse", "fixed", "unchanged"))
        lines.append(f"  Panels since the baseline: {told}")
    lines += _worst_panels(result)
    lines += _reasons("Panels to review", [p.reason for p in result.panels if p.status == "review"])
    lines += _reasons("Slabs to review", [slab.reason for slab in result.slabs if _reviewed_alone(slab)])
    if nothing:
        lines += _reasons("Skipped slabs", [slab.reason for slab in result.slabs if slab.status == "skipped"])
    if result.notes:
        lines += ["", "Notes", *_first([f"  {note}" for note in result.notes], _MOST_REASONS)]
    return [*lines, "", f"Report: {folder / 'report.html'}"]


def _reviewed_alone(slab: SlabResult) -> bool:
    return slab.status == "review" and not any(panel.status == "review" for panel in slab.panels)


def _worst_panels(result: Result) -> list[str]:
    pairs = [(slab, panel) for slab in result.slabs for panel in slab.panels]
    pairs.sort(key=lambda pair: severity(pair[1]), reverse=True)
    flagged = [pair for pair in pairs if pair[1].status != "pass"]
    if not pairs:
        return []
    rows = [("Status", "Panel", "Storey", "Slab", "Governs", "Utilisation", "Thickness", "Needs")]
    for slab, panel in flagged[:_MOST_PANELS] or pairs[:3]:
        rows.append(
            (
                f"{panel.status} ({panel.change})" if panel.change in ("new", "worse") else panel.status,
                panel.id,
                _short(slab.storey or "-"),
                _short(slab.name or "-"),
                panel.governing or "-",
                figure(panel.utilisation),
                figure(panel.thickness_mm, 0),
                figure(panel.required_thickness_mm, 0),
            )
        )
    more = [f"  and {len(flagged) - _MOST_PANELS} more"] if len(flagged) > _MOST_PANELS else []
    return ["", "Worst panels (thickness in mm)", *table(rows, right=(5, 6, 7)), *more]


def _reasons(title: str, reasons: Sequence[str]) -> list[str]:
    counted = Counter(reasons).most_common()
    lines = [f"  {count} x {_short(reason, _LONGEST_REASON)}" for reason, count in counted]
    return ["", title, *_first(lines, _MOST_REASONS)] if lines else []


def _first(lines: list[str], most: int) -> list[str]:
    return lines if len(lines) <= most else [*lines[:most], f"  and {len(lines) - most} more"]


def _short(text: str, longest: int = _LONGEST_NAME) -> str:
    return text if len(text) <= longest else f"{text[: longest - 3]}..."
