"""A floor's solution, bay by bay. It is refined until two degrees agree, and shared by like floors."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ifcslab.design.floor.demands import RELATIVE, SAG, Case, Demands, demands_of, greatest
from ifcslab.design.floor.frame import Frame
from ifcslab.design.floor.loads import live_pressure, pattern_groups, permanent_forces
from ifcslab.design.floor.probes import HIGHEST_DEGREE, Probes
from ifcslab.errors import SolveError
from ifcslab.model.body import Point
from ifcslab.plate.contours import Raster
from ifcslab.plate.field import Field, principal
from ifcslab.plate.floor.columns import footprint
from ifcslab.plate.floor.cover import MOST_ELEMENTS, Cover, mesh_of
from ifcslab.plate.floor.system import FloorSystem
from ifcslab.plate.floor.tendons import pulls_of
from ifcslab.plate.mesh import Mesh
from ifcslab.plate.polynomials import Floats
from ifcslab.plate.refinement import refined
from ifcslab.texts import Note

TOLERANCE = 0.02
ROUNDS = 3
_LADDER = 1.35
"""The ratio between the thicknesses at which a floor is solved again."""
_SMALL_DEFLECTION = 1 / 8000
"""A deflection under this share of the span, half of any usual limit, is judged against that share."""


class BayResponse(NamedTuple):
    """Under the full load, in N and mm. ``edges`` has a moment for each of the bay's runs."""

    deflection: float
    at: Point
    relative: float
    sagging: float
    hogging: float
    shear: float
    edges: tuple[float, ...]
    error: float
    reach: float
    balanced_load: float
    compression: float


class Meshed:
    """A frame on one mesh."""

    def __init__(self, frame: Frame, mesh: Mesh) -> None:
        self.frame, self.mesh = frame, mesh
        self.cover = Cover(frame.deck(), mesh)
        self.owner = self.cover.nearest([bay.plan for bay in frame.bays])
        self.probes = Probes(frame, self.cover, self.owner)
        self.footprints = [footprint(mesh, column) for column in frame.columns]

    def solved(self, degree: int, scale: float = 1.0) -> tuple[FloorSystem, Floats]:
        """The system, and its displacements under the full load."""
        system = FloorSystem(self.frame.deck(scale), self.cover, degree, footprints=self.footprints)
        live = system.pressure(live_pressure(self.frame, self.owner))
        forces = permanent_forces(self.frame, system, self.owner, scale) + live
        return system, system.solve(forces[:, None])[:, 0]

    def case(self, system: FloorSystem, displacements: Floats) -> Case:
        columns = [head.forces(displacements) if head else np.zeros(3) for head in system.heads]
        return Case(self.probes.read(system.field(displacements)), np.array(columns).reshape(-1, 3))


class Response:
    """``forces`` has each column's reaction and its first moments along x and y. Raises SolveError."""

    def __init__(self, frame: Frame) -> None:
        self.frame, mesh = frame, mesh_of(frame.deck())
        for remaining in reversed(range(ROUNDS)):
            self.meshed = meshed = Meshed(frame, mesh)
            system, displacements = meshed.solved(HIGHEST_DEGREE - 1)
            rough, rough_field = meshed.case(system, displacements), system.field(displacements)
            del system
            system, displacements = meshed.solved(HIGHEST_DEGREE)
            full, field = meshed.case(system, displacements), system.field(displacements)
            errors = self._errors(rough, full)
            if errors.max() <= TOLERANCE or not remaining or 3 * len(mesh) > MOST_ELEMENTS:
                break
            mesh = self._refined(rough_field, field, errors)
        self.forces = full.columns
        self.bays = self._bays(full, errors, system.compression(displacements))
        self._full, self._rough = demands_of(meshed.probes, full), {0: demands_of(meshed.probes, rough)}
        self._worst = self._with_patterns(system, full) if frame.patterns else self._full
        cells = min(round(14 * math.sqrt(frame.plan.envelope.area) / frame.span) + 10, 220)
        least, most = min(bay.hogging for bay in self.bays), max(bay.sagging for bay in self.bays)
        self.grid = Raster(mesh, cells).grid(field, least, most)

    def demands(self, scale: float = 1.0) -> Demands:
        """With the slab ``scale`` times as thick: interpolated between solutions at the lower degree."""
        if scale == 1:
            return self._worst
        rung = math.floor(math.log(scale, _LADDER))
        low, high = _LADDER**rung, _LADDER ** (rung + 1)
        # A beam's sag over the slab's own goes as the cube of the thickness, so that is the variable.
        share = (scale**3 - low**3) / (high**3 - low**3)
        below, above, here = (self._rung(step) for step in (rung, rung + 1, 0))
        found = []
        for part in range(2):
            base, own = (1 - share) * below[part] + share * above[part], self._full[part]
            estimate = np.maximum(base * np.clip(own / np.maximum(here[part], 1e-12), 0.5, 2.0), 0.0)
            found.append(estimate * self._weight(scale) + self._worst[part] - own)
        found[0][:, [RELATIVE, SAG]] /= scale**3
        return Demands(*found)

    def _rung(self, step: int) -> Demands:
        """The demands with the effect of weight and stiffness taken out, which leaves them nearly constant."""
        if step not in self._rough:
            scale = _LADDER**step
            case = self.meshed.case(*self.meshed.solved(HIGHEST_DEGREE - 1, scale))
            bays, columns = (part / self._weight(scale) for part in demands_of(self.meshed.probes, case))
            bays[:, [RELATIVE, SAG]] *= scale**3
            self._rough[step] = Demands(bays, columns)
        return self._rough[step]

    def _weight(self, scale: float) -> float:
        """The usual load with the slab so much thicker, over that as it is."""
        frame = self.frame
        own = max(
            weight * sheet.thickness for weight, sheet in zip(frame.unit_weights, frame.sheets, strict=True)
        )
        imposed = sum(bay.finish + bay.live for bay in frame.bays) / len(frame.bays)
        return (imposed + scale * own) / (imposed + own) if own else 1.0

    def _errors(self, rough: Case, fine: Case) -> Floats:
        """For each bay, the relative change in its deflection and in its greatest sagging moment."""
        probes, bays = self.meshed.probes, self.frame.bays
        change = greatest(np.abs(fine.reading.total - rough.reading.total), probes.point_bay, len(bays))
        size = greatest(np.abs(fine.reading.total), probes.point_bay, len(bays))
        errors = change / np.maximum(size, _SMALL_DEFLECTION * np.array([bay.span for bay in bays]))
        (before, _), (after, hogging) = self._extremes(rough), self._extremes(fine)
        scale = np.maximum(np.maximum(after, hogging / 2), 0.2 * after.max() + 1e-9)
        worst: Floats = np.maximum(errors, np.abs(after - before) / scale)
        return worst

    def _extremes(self, case: Case) -> tuple[Floats, Floats]:
        probes, (greater, lesser) = self.meshed.probes, principal(case.reading.moments)
        sagging, hogging = (
            greatest(m * probes.counted, probes.sample_bay, len(self.frame.bays)) for m in (greater, -lesser)
        )
        return sagging, hogging

    def _refined(self, rough: Field, fine: Field, errors: Floats) -> Mesh:
        """Where the two degrees differ most, in the bays that have not converged and under their supports."""
        mesh, owner = self.meshed.mesh, self.meshed.owner
        energy = ((fine.on_lattice(3)[1:] - rough.on_lattice(3)[1:]) ** 2).sum(axis=(0, 2)) * mesh.jacobians
        energy *= mesh.lengths.max(axis=1) > 100
        worst = greatest(energy, owner, len(errors))
        return refined(mesh, (errors > TOLERANCE / 2)[owner] & (energy > 0.05 * worst[owner]))

    def _with_patterns(self, system: FloorSystem, full: Case) -> Demands:
        meshed = self.meshed
        groups, live = pattern_groups(self.frame)[meshed.owner], live_pressure(self.frame, meshed.owner)
        if not live.any():
            return self._full
        forces = np.column_stack([system.pressure(live * (groups == group)) for group in np.unique(groups)])
        return demands_of(meshed.probes, full, (meshed.case(system, case) for case in system.solve(forces).T))

    def _bays(self, full: Case, errors: Floats, compression: Floats) -> list[BayResponse]:
        probes, mesh, reading, count = (
            self.meshed.probes,
            self.meshed.mesh,
            full.reading,
            len(self.frame.bays),
        )
        sagging, hogging = self._extremes(full)
        shear, edges = (
            greatest(np.abs(reading.shears), probes.shear_bay, count),
            probes.edge_peaks(reading.edges),
        )
        owner, weights = self.meshed.owner[probes.triangles], mesh.jacobians[probes.triangles]
        squeezed = np.bincount(owner, compression[probes.triangles] * weights, count)
        squeezed = squeezed / np.maximum(np.bincount(owner, weights, count), 1.0)
        lift = self._lift()
        found = []
        for i, bay in enumerate(self.frame.bays):
            own = probes.of_bay(i)
            if own.start == own.stop:
                raise SolveError(Note("floor.bay_not_meshed"))
            lowest, runs = own.start + int(np.abs(reading.total[own]).argmax()), edges[probes.run_bay == i]
            found.append(
                BayResponse(
                    deflection=float(reading.total[lowest]),
                    at=(float(probes.points[lowest, 0]), float(probes.points[lowest, 1])),
                    relative=float(max(reading.relative[own].min(), reading.relative[own].max(), key=abs)),
                    sagging=float(sagging[i]),
                    hogging=float(min(-hogging[i], runs.min())),
                    shear=float(shear[i]),
                    edges=tuple(np.minimum(runs, 0.0).tolist()),
                    error=float(errors[i]),
                    reach=float(probes.reaches[i]),
                    balanced_load=float(lift[i] / bay.plan.area),
                    compression=float(squeezed[i]),
                )
            )
        return found

    def _lift(self) -> Floats:
        """The upward force of the tendons' curvature within each bay."""
        places, forces, anchors = pulls_of(self.frame.cables())
        lifting = ~anchors & (forces[:, 2] < 0)
        triangles = self.meshed.mesh.locate(places[lifting, :2].copy(), 1.0)
        on_slab = (triangles >= 0) & self.meshed.cover.clear[triangles]
        owner = self.meshed.owner[triangles]
        return np.bincount(owner, -forces[lifting, 2] * on_slab, len(self.frame.bays)).astype(float)


@lru_cache(6)
def response_of(frame: Frame) -> Response:
    return Response(frame)
