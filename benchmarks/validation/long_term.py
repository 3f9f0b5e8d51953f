"""The long-term analysis beside the paper's study, and against a finer mesh."""

from statistics import fmean, median

from long_term.aij_rectangles import study
from long_term.meshes import SHAPES, total_on

from validation.page import Section, percent, table

_PAPER = ["The paper", "mostly 6 to 12; greatest 13.8", "9.3", "least 360; mostly 420 to 560", "not printed"]
_STUDIES = {
    "ifcslab, defaults": {},
    "Thickness rounded up to 10 mm": {"step": 10},
    "A third of the live load sustained": {"sustained_share": 1 / 3},
}


def against_the_paper() -> Section:
    rows, misses = [_PAPER], []
    for name, changes in _STUDIES.items():
        results = [(span, panel.long_term) for span, panel in study(**changes)]
        misses += [f"{name}, span {span}: no convergence" for span, found in results if found is None]
        multipliers = [found.multiplier for _, found in results if found]
        ratios = [span / found.total_mm for span, found in results if found]
        rows.append(
            [
                name,
                f"{min(multipliers):.1f} to {max(multipliers):.1f}",
                f"{fmean(multipliers):.1f}",
                f"{min(ratios):.0f} to {max(ratios):.0f}",
                f"{median(ratios):.0f}",
            ]
        )
        if not changes and not (
            6 <= min(multipliers) <= max(multipliers) <= 16 and 420 <= median(ratios) <= 560
        ):
            misses.append("; ".join(rows[-1]))
    meshes = []
    for name in SHAPES:
        (coarse, few), (fine, many) = total_on(name, 1), total_on(name, 2)
        meshes.append(
            [name.capitalize(), f"{few} and {many}", f"{coarse:.2f}", percent(coarse / fine - 1, 1)]
        )
        if not abs(coarse / fine - 1) < 0.03:
            misses.append(f"{name}: {meshes[-1][-1]} from the finer mesh")
    return Section(
        "Long-term deflection",
        [
            f"{len(results)} clamped rectangles of the AIJ thickness: short spans of 3.6 to 7.2 m, side\n"
            "ratios of 1 to 2, live loads of 1.8 and 2.9 kN/m², and the least steel that serves.\n"
            "They are set beside the like study\n"
            "of Suginome, Ino, Ito and Yoshino. The limits, for the defaults, are a multiplier of 6 to 16 and a\n"
            "median span/total of 420 to 560.",
            table(["", "Total/elastic", "Mean", "Span/total", "Median"], rows),
            "Only these ranges could be compared, and not one slab with another. In the copy at hand the paper's\n"
            "table of spans, concrete and sustained loads is lost, as are its figures. Its table of measured slabs\n"
            "is too damaged to use, so **nothing here is checked against a measured deflection**. The paper gives\n"
            "no law for the slip of the bars, so that part is ifcslab's own. Its study of slabs on beams was not\n"
            "repeated.",
            "The tests also set three kinds of one-way strip against beams integrated apart from the solver, within\n"
            "2 %. Against a mesh of half the size, the limit is 3 %:",
            table(["Panel", "Elements", "Total, mm", "Error"], meshes),
        ],
        misses,
    )
