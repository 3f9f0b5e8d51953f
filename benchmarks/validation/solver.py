"""The finite-element solver against every thin reference plate, and on random outlines."""

from collections import Counter

import numpy as np
from plate.outlines import plate, random_plate

from ifcslab.errors import SolveError
from ifcslab.plate.problem import Pressure
from ifcslab.plate.solution import Solution
from ifcslab.plate.solver import solve
from validation import references
from validation.page import Section, percent, table
from validation.references import QUANTITIES, Errors, Reference, bands, round_incircle

LIMIT = 0.01
OUTLINES = 1000
_THICKNESS = 150


def _greatest_minor(solution: Solution, reach: float) -> float:
    """The references' Mc2 is the greatest minor principal moment anywhere, which is not where Mc1 peaks."""

    def minor(moments):
        mx, my, twist = moments.T
        return (mx + my) / 2 - np.hypot((mx - my) / 2, twist)

    steps = np.linspace(-reach, reach, 15)
    around = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    best = solution.points[minor(solution.moments).argmax()]
    return float(minor(solution.moments_at(best + around)).max())


def _errors(case: Reference, unit: float) -> Errors:
    """``unit`` is the length in mm that makes the reference the size of a real panel."""
    outline, *holes = ([(x * unit, y * unit) for x, y in ring] for ring in (case.outline, *case.holes))
    problem = plate(outline, case.releases, holes, thickness=_THICKNESS, modulus=1 / _THICKNESS**3)
    found = solve(problem, [Pressure(1)])
    minor = _greatest_minor(found, problem.averaging_width / 2) if "mc2" in case.row else 0.0
    moments = [moment / unit**2 for moment in (found.sagging.value, minor, *found.edge_moments)]
    return case.errors(found.deflection.value / unit**4, moments[0], moments[1], moments[2:])


def against_references() -> Section:
    families = [
        ("Triangles", round_incircle("triangles"), 2000),
        ("Triangles with released edges", round_incircle("released_triangles"), 2000),
        ("Quadrilaterals with an incircle", round_incircle("incircle_quadrilaterals"), 2000),
        ("Isosceles trapezoids", references.trapezoids("isosceles"), 5000),
        ("Right trapezoids", references.trapezoids("right"), 5000),
        ("Rectangles", references.rectangles(), 4000),
        ("Other outlines", references.panels(), 1000),
    ]
    rows, misses = [], []
    for family, cases, unit in families:
        solved, worst = [], (0.0, "")
        for case in cases:
            try:
                errors = _errors(case, unit)
            except SolveError as error:
                misses.append(f"{family}, {case.name}: {error}")
                continue
            solved.append(errors)
            largest, quantity = max(((e, q) for q in errors for e in errors[q]), key=lambda e: abs(e[0]))
            worst = max(worst, (abs(largest), case.name))
            if not abs(largest) <= LIMIT:
                misses.append(f"{family}, {case.name}: {quantity.lower()} {percent(largest)}")
        rows.append([family, len(solved), *bands(solved, 2), worst[1]])
    introduction = (
        "The plate solver with its default tolerance, on every thin reference plate. The limit is 1 %.\n"
        "The other outlines have pinned, reduced and free edges, a re-entrant corner and an opening."
    )
    header = ["References", "Plates", *QUANTITIES, "Worst plate"]
    return Section("Plate solver", [introduction, table(header, rows)], misses)


def random_outlines() -> Section:
    reasons: Counter[str] = Counter()
    solved, misses = [], []
    for seed in range(OUTLINES):
        try:
            found = solve(random_plate(seed), [Pressure(0.01)])
            results = (found.deflection, found.sagging, found.hogging, found.shear)
            finite = np.isfinite([*(peak.value for peak in results), *found.edge_moments]).all()
        except SolveError as error:
            reasons[error.args[0].code.removeprefix("plate.")] += 1
        except Exception as error:  # A crash is what this section looks for.
            misses.append(f"Seed {seed}: {error!r}")
        else:
            solved.append((found.error, abs(found.equilibrium_error), found.elements))
            if not (finite and found.error < LIMIT and found.deflection.value > 0):
                misses.append(f"Seed {seed}: an impossible or unconverged result")
    error, imbalance, elements = np.array(solved).T
    outcomes = [
        ("Converged", len(solved)),
        *((f"Refused with the reason `{code}`", count) for code, count in reasons.most_common()),
        ("Crashed, or gave an impossible result", len(misses)),
    ]
    return Section(
        "Random outlines",
        [
            f"{OUTLINES:,} seeded plates: stars, slivers, curves and stepped outlines, with tiny sides,\n"
            "openings that touch the edge, and every kind of support. Each must converge or state a reason.\n"
            "They have no reference, so this shows robustness and not accuracy.",
            table(["Outcome", "Plates"], outcomes),
            f"Of those that converged, the greatest estimated error is {100 * error.max():.2f} %, and the\n"
            f"greatest error in equilibrium is {imbalance.max():.0e} of the load. The median mesh has\n"
            f"{np.median(elements):.0f} triangles, and the largest {elements.max():,.0f}.",
        ],
        misses,
    )
