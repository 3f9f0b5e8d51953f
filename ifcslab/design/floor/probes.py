"""Where a floor's solution is read. Every reading is linear in the load, so that load cases can be combined."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ifcslab.design.elastic import SPAN_OVER_AVERAGING_WIDTH
from ifcslab.design.floor import cuts
from ifcslab.design.floor.frame import Bay, Frame
from ifcslab.plate.field import Field
from ifcslab.plate.floor.cover import GAP, Cover
from ifcslab.plate.floor.plans import marks_at, plans_of
from ifcslab.plate.mesh import Mesh
from ifcslab.plate.polynomials import Flags, Floats, Indices, count, lattice, monomials

ORDER = 5
HIGHEST_DEGREE = 4
_SEATS = 40
"""The most points that stand for the supports of one bay."""


class Reading(NamedTuple):
    """Deflections at the lattice, in total, over the bay's own supports, and over the nearest column or wall.

    ``moments`` are Mx, My and Mxy at the samples. ``edges`` are across the edges, a row an edge.
    """

    total: Floats
    relative: Floats
    sag: Floats
    moments: Floats
    shears: Floats
    edges: Floats


class _Points:
    """Rows of points of the slab. One that is not on the slab has no weight."""

    def __init__(self, points: cuts.Points, part: Mesh, triangles: Indices, mesh: Mesh, reach: float) -> None:
        self.places = points
        flat = np.ascontiguousarray(points).reshape(-1, 1).view(float)
        found = part.locate(flat, reach) if len(flat) else np.empty(0, dtype=np.intp)
        self.on: Flags = (found >= 0).reshape(points.shape)
        self.triangles: Indices = triangles[found].reshape(points.shape)
        self._values = monomials(mesh.local(flat, triangles[found]), HIGHEST_DEGREE).T * self.on.reshape(
            -1, 1
        )

    def read(self, terms: Floats) -> Floats:
        """``[quantity, row, point]`` from polynomials ``[triangle, quantity]``."""
        values = terms[self.triangles.ravel()] @ self._values[:, : terms.shape[2], None]
        return values[..., 0].T.reshape(terms.shape[1], *self.on.shape)

    def mean(self, values: Floats, among: Flags | None = None) -> Floats:
        among = self.on if among is None else among
        mean: Floats = (values * among).sum(axis=-1) / np.maximum(among.sum(axis=-1), 1)
        return mean


class Probes:
    """The moment samples are the lattice, then the cuts. ``*_bay`` says whose each reading is."""

    def __init__(self, frame: Frame, cover: Cover, owner: Indices) -> None:
        self.frame, self.mesh = frame, cover.mesh
        mesh, slab = cover.mesh, cover.clear.copy()
        for column in frame.columns:
            slab[cover.within(column.plan)] = False
        self._slab = np.flatnonzero(slab)
        self._part = Mesh(mesh.points, mesh.triangles[self._slab])
        self._owner = owner
        plans = np.array([bay.plan for bay in frame.bays], dtype=object)
        within = shapely.dwithin(plans[owner[self._slab]], marks_at(mesh.centres[self._slab]), GAP)
        triangles = self._slab[within]
        self.triangles = triangles[np.argsort(owner[triangles], kind="stable")]
        self.points = mesh.placed(lattice(ORDER), self.triangles).reshape(-1, 2)
        each = len(lattice(ORDER))
        self.point_bay = np.repeat(owner[self.triangles], each)
        self._starts = np.searchsorted(self.point_bay, np.arange(len(frame.bays) + 1))
        self._spots = cuts.spots_of(frame)
        self._marks = shapely.STRtree(marks_at(self.points))
        self._place_edges()
        self._place_cuts()
        self._place_seats()
        # A drop panel's greater depth carries more, so its values count for less in the thinner slab round it.
        depth = np.array([sheet.thickness for sheet in frame.sheets])[cover.sheets]
        least, inset = np.array([(bay.thickness, bay.cover + 10) for bay in frame.bays]).T[:, owner]
        relief = np.clip((least - inset) / np.maximum(depth - inset, 1.0), 0.1, 1.0)
        on_cuts = self._cuts.mean(relief[self._cuts.triangles])[self._cut_rows]
        self.moment_relief: Floats = np.concatenate([np.repeat(relief[self.triangles], each), on_cuts])
        self.shear_relief: Floats = np.concatenate(
            [
                self._arcs.mean(relief[self._arcs.triangles])[self._arc_rows],
                relief[self._edges.triangles][self._sheared],
            ]
        )

    def of_bay(self, bay: int) -> slice:
        return slice(self._starts[bay], self._starts[bay + 1])

    def read(self, field: Field) -> Reading:
        values = field.on_lattice(ORDER, self.triangles).reshape(4, -1)
        seats = self._seats.read(field.terms[:, :1]).ravel()
        supports = np.concatenate([weights @ seats[chosen] for chosen, weights in self._seating])
        bending = field.terms[:, 1:, : count(field.degree - 1)]
        means = self._cuts.mean(self._cuts.read(bending))[:, self._cut_rows]
        x, y, twist = self._edges.read(bending)
        normal, shears = self._normals[:, None], field.shears()[:, :, : count(field.degree - 2)]
        across = x * normal.real**2 + y * normal.imag**2 + 2 * twist * normal.real * normal.imag
        qx, qy = self._edges.read(shears)
        along_edges = _smoothed(qx * normal.real + qy * normal.imag, self._edges.on)[self._sheared]
        qx, qy = self._arcs.read(shears)
        round_spots = self._arcs.mean(qx * self._outwards.real + qy * self._outwards.imag)[self._arc_rows]
        return Reading(
            total=values[0],
            relative=values[0] - supports,
            sag=values[0] - seats[self._footing][self.point_bay],
            moments=np.hstack([values[1:], means]),
            shears=np.concatenate([round_spots, along_edges]),
            edges=across,
        )

    def edge_peaks(self, edges: Floats) -> Floats:
        """For each run of each bay, the greatest hogging clear of the spots, or else the mean."""
        peaks = np.where(self._edge_clear, edges, np.inf).min(axis=1)
        return np.where(np.isfinite(peaks), peaks, self._edges.mean(edges))

    def _located(self, rows: Sequence[cuts.Points], reach: float = 2.0) -> _Points:
        return _Points(
            np.array(rows, dtype=complex).reshape(-1, cuts.POINTS), self._part, self._slab, self.mesh, reach
        )

    def _clear(self, tree: shapely.STRtree, reaches: Sequence[float]) -> Flags:
        clear = np.ones(len(tree.geometries), dtype=bool)
        if self._spots:
            clear[tree.query([spot.plan for spot in self._spots], "dwithin", reaches)[1]] = False
        return clear

    def _place_edges(self) -> None:
        runs = [(i, run) for i, bay in enumerate(self.frame.bays) for run in bay.runs]
        start, end = np.array([(complex(*run.start), complex(*run.end)) for _, run in runs]).T
        self._normals = 1j * (end - start) / np.maximum(np.abs(end - start), 1e-9)
        self._edges = self._located(list(start[:, None] + (end - start)[:, None] * cuts.SHARES), GAP)
        self.run_bay, self._held = np.array([i for i, _ in runs]), np.array([run.held for _, run in runs])
        tree = shapely.STRtree(marks_at(self._edges.places.reshape(-1, 1).view(float)))
        shape, on = self._edges.on.shape, self._edges.on
        self._edge_clear = self._clear(tree, [spot.width / 2 for spot in self._spots]).reshape(shape) & on
        self._sheared = (
            self._clear(tree, [spot.reach for spot in self._spots]).reshape(shape) & on & self._held[:, None]
        )
        self._held_runs = [(i, complex(*run.start), complex(*run.end)) for i, run in runs if run.held]

    def _place_cuts(self) -> None:
        round_spots = [cut for spot in self._spots for cut in cuts.moment_cuts(spot)]
        long_runs = [run for run in self._held_runs if abs(run[2] - run[1]) > self._width(run[0])]
        along_edges = [cut for _, start, end in long_runs for cut in cuts.edge_cuts(start, end)]
        self._cuts = self._located(round_spots + along_edges, GAP / 2)
        self._cut_rows, cut_bay = self._shared(self._cuts, cuts.POINTS // 2)
        arcs = [cuts.shear_cut(spot) for spot in self._spots if not spot.punches]
        self._arcs = self._located([points for points, _ in arcs])
        self._outwards = np.array([outwards for _, outwards in arcs], dtype=complex).reshape(-1, cuts.POINTS)
        self._arc_rows, arc_bay = self._shared(self._arcs, cuts.POINTS // 4)
        self.shear_bay: Indices = np.concatenate([arc_bay, self.run_bay[np.nonzero(self._sheared)[0]]])

        clear = self._clear(self._marks, [spot.width / 2 for spot in self._spots])
        clear |= np.bincount(self.point_bay, clear, len(self.frame.bays))[self.point_bay] == 0
        inner = clear.copy()
        if long_runs:
            lines = [shapely.LineString([(a.real, a.imag), (b.real, b.imag)]) for _, a, b in long_runs]
            inner[self._marks.query(lines, "dwithin", [self._width(run[0]) for run in long_runs])[1]] = False
        self.sample_bay: Indices = np.concatenate([self.point_bay, cut_bay])
        self.counted: Flags = np.concatenate([clear, np.ones(len(cut_bay), dtype=bool)])
        self.counted_for_top: Flags = np.concatenate([inner, np.ones(len(cut_bay), dtype=bool)])

    def _width(self, bay: int) -> float:
        return self.frame.bays[bay].span / SPAN_OVER_AVERAGING_WIDTH

    def _shared(self, rows: _Points, least: int) -> tuple[Indices, Indices]:
        """Each row that has enough points on the slab, once for each bay that holds a quarter of them."""
        row, point = np.nonzero(rows.on & (rows.on.sum(axis=1) >= least)[:, None])
        bays = len(self.frame.bays)
        pairs, held = np.unique(row * bays + self._owner[rows.triangles[row, point]], return_counts=True)
        row, bay = np.divmod(pairs[4 * held >= rows.on.sum(axis=1)[pairs // bays]], bays)
        return row, bay

    def _place_seats(self) -> None:
        """Between a bay's supports, their settlement is interpolated by inverse distance."""
        frame = self.frame
        heads = [column.plan.centroid for column in frame.columns]
        walls = [shapely.segmentize(wall.plan, frame.span / 8) for wall in frame.walls]
        upright = shapely.get_coordinates(np.array(heads + walls, dtype=object)).view(complex)[:, 0]
        columns = shapely.STRtree([column.plan for column in frame.columns])
        standing = shapely.STRtree(plans_of(frame.columns, frame.walls))
        seats, self._seating, footing, reaches = [upright], [], [], []
        size = len(upright)
        for i, bay in enumerate(frame.bays):
            points = self.points[self.of_bay(i)].view(complex)
            footing.append(int(np.abs(upright - complex(*bay.plan.centroid.coords[0])).argmin()))
            along, lengths = _along_supports(bay)
            near = np.sort(columns.query(bay.plan, "dwithin", 2 * GAP))
            chosen = (
                np.concatenate([size + np.arange(len(along)), near])
                if len(along) + len(near)
                else np.array(footing[-1:])
            )
            places = np.concatenate([along, upright[chosen[len(along) :]]])
            weights = np.pad(lengths, (0, len(places) - len(along)), constant_values=bay.span / _SEATS)
            weights = weights / (np.abs(points - places) ** 2 + (bay.span / 20) ** 2) ** 2
            self._seating.append((chosen, (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)))
            seats.append(along)
            size += len(along)
            marks = self._marks.geometries[self.of_bay(i)][::3]
            reaches.append(
                standing.query_nearest(marks, return_distance=True, all_matches=False)[1].max(initial=0.0)
            )
        everywhere = np.arange(len(self.mesh))
        self._seats = _Points(np.concatenate(seats)[:, None], self.mesh, everywhere, self.mesh, 4 * GAP)
        self._footing = np.array(footing)
        self.reaches: list[float] = reaches
        """For each bay, the greatest distance from a point of it to a column or wall."""


def _along_supports(bay: Bay) -> tuple[cuts.Points, Floats]:
    """Points spread evenly over the supported edges, and the length that each stands for."""
    runs = np.array([(complex(*run.start), complex(*run.end)) for run in bay.runs if run.held]).reshape(-1, 2)
    if not len(runs):
        return np.empty(0, dtype=complex), np.empty(0)
    lengths = np.abs(runs[:, 1] - runs[:, 0])
    reached = (np.arange(_SEATS) + 0.5) / _SEATS * lengths.sum()
    run = np.searchsorted(np.cumsum(lengths), reached)
    share = 1 - (np.cumsum(lengths)[run] - reached) / lengths[run]
    return runs[run, 0] + share * (runs[run, 1] - runs[run, 0]), np.full(_SEATS, lengths.sum() / _SEATS)


def _smoothed(values: Floats, on: Flags) -> Floats:
    """Each value's mean with its neighbours along the row."""
    total, points = (np.pad(part, ((0, 0), (1, 1))) for part in (values, on.astype(float)))
    mean: Floats = (total[:, :-2] + total[:, 1:-1] + total[:, 2:]) / np.maximum(
        points[:, :-2] + points[:, 1:-1] + points[:, 2:], 1
    )
    return mean
