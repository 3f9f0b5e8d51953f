"""The plates that every program solves: clamped, in metres, with D = 1, ν = 0.2 and a pressure of 1."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

POISSON = 0.2

Point = tuple[float, float]
# One attempt, from the outline to the greatest deflection and the size of the edge moment.
Run = Callable[[], tuple[float, float]]
# Attempts of one kind, each with its description, from coarse to fine.
Ladder = list[tuple[str, Run]]


@dataclass(frozen=True)
class Case:
    """The moment is the peak on the first side, which lies on y = 0.

    The values and where they occur are from NGSolve at degree 6: ``plate_speed.py --references`` prints them.
    """

    name: str
    outline: tuple[Point, ...]
    deflection: float
    deflection_at: Point
    moment: float
    moment_x: float
    reentrant: Point | None = None

    @property
    def rectilinear(self) -> bool:
        return all(p[0] == q[0] or p[1] == q[1] for p, q in pairwise((*self.outline, self.outline[0])))

    def grid(self, count: int, grading: float = 1) -> tuple[np.ndarray, np.ndarray]:
        """The nodes and anticlockwise rectangles of a rectilinear outline, ``count`` of them to 4 m.

        A ``grading`` above 1 crowds them towards the re-entrant corner.
        """
        lines = []
        for axis in (0, 1):
            stops = sorted({point[axis] for point in self.outline})
            line = [stops[0]]
            for low, high in pairwise(stops):
                steps = np.linspace(0, 1, max(1, round(count * (high - low) / 4)) + 1)[1:]
                crowded_at_end = self.reentrant and high == self.reentrant[axis]
                steps = 1 - (1 - steps) ** grading if crowded_at_end else steps**grading
                line.extend(low + (high - low) * steps)
            lines.append(line)
        nodes = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
        index = np.arange(nodes[..., 0].size).reshape(nodes.shape[:2])
        cells = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=-1)
        nodes, cells = nodes.reshape(-1, 2), cells.reshape(-1, 4)
        cells = cells[shapely.contains_xy(shapely.Polygon(self.outline), *nodes[cells].mean(axis=1).T)]
        used, renumbered = np.unique(cells, return_inverse=True)
        return nodes[used], renumbered.reshape(-1, 4)


CASES = (
    Case("Rectangle 1 × 1.4", ((0, 0), (5.6, 0), (5.6, 4), (0, 4)), 0.52944, (2.8, 2), 1.1615, 2.8),
    Case("Triangle", ((0, 0), (7, 0), (2.5, 4.5)), 0.20606, (2.958, 1.654), 0.70789, 3.011),
    Case(
        "L shape",
        ((0, 0), (8, 0), (8, 4), (4, 4), (4, 7), (0, 7)),
        0.96994,
        (2.584, 2.537),
        1.5172,
        3.119,
        (4, 4),
    ),
)
