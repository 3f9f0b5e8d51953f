"""A plate's equations on one mesh at one degree, with reduced sides solved by bending back."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ifcslab.errors import SolveError
from ifcslab.plate.averaging import Averaging
from ifcslab.plate.boundary import Boundary, edge_mass
from ifcslab.plate.factor import Factor, Link, SingularError
from ifcslab.plate.field import Field
from ifcslab.plate.loading import load_terms, load_vector
from ifcslab.plate.polynomials import Floats
from ifcslab.plate.problem import POISSON, Load, Plate, Pressure
from ifcslab.plate.solution import Solution
from ifcslab.plate.space import ISOTROPIC, SHEAR_MODULUS, Space
from ifcslab.texts import Note

EQUILIBRIUM = 1e-4
"""The greatest share of the load by which the reactions may miss it."""
_SOFT_LENGTH = 0.2
"""A curved, hinged boundary rests on springs that spread a force over this share of the averaging width."""


class System:
    """The supports of a plate in terms of its unknowns. ``soft`` rests the released sides on stiff springs."""

    def __init__(
        self, plate: Plate, boundary: Boundary, averaging: Averaging, degree: int, soft: bool
    ) -> None:
        self.plate, self.boundary, self.averaging = plate, boundary, averaging
        self.space = space = Space(averaging.mesh, degree, plate.thick)
        self.rigidity = plate.youngs_modulus * plate.thickness**3 / 12
        released = boundary.release > 0
        on_edges = np.concatenate([space.mesh.edges, space.edge_deflections], axis=1)
        rigid = boundary.edges[boundary.release == 0 if soft else boundary.supported]
        self.held = np.zeros(space.size, dtype=bool)
        self.held[on_edges[rigid]] = self.held[space.edge_strains[rigid]] = True
        self.held[space.edge_rotations[boundary.edges[boundary.release == 0]]] = True
        self.links: list[Link] = []
        if soft:
            spring = self.rigidity / (_SOFT_LENGTH * plate.averaging_width) ** 3 * edge_mass(degree)
            self.links = [
                Link(space.mesh.first_use[edge] // 3, on_edges[edge], length * spring)
                for edge, length in zip(boundary.edges[released], boundary.lengths[released], strict=True)
            ]
        self.released = space.edge_rotations[boundary.edges[released]].ravel()
        self.releases = np.repeat(boundary.release[released], degree)

    def solve(
        self, loads: Sequence[Load], moments: Floats | None = None, with_fixed: bool = True
    ) -> Solution:
        """``moments`` maps each element's unknowns to its moments, where the plate is not plain and uniform."""
        space, plate = self.space, self.plate
        moments = space.moments(self.rigidity * ISOTROPIC) if moments is None else moments
        matrices = space.stiffness(moments, SHEAR_MODULUS * plate.youngs_modulus * plate.thickness)
        try:
            factor = Factor(
                space.unknowns, matrices, space.mesh.centres, self.held, self.released, self.links
            )
        except SingularError:
            raise SolveError(Note("plate.ill_conditioned")) from None
        forces = load_vector(space, loads)
        # Letting go the share B of the moments that fix a side leaves it pinned, and carrying (1 - B) of them.
        freed = self.releases[:, None] * ((1.0, 0.0) if with_fixed and len(self.released) else (1.0,))

        def displaced(by: Floats) -> Floats:
            return factor.solve(by[:, None].repeat(freed.shape[1], axis=1), freed).T

        pressed, concentrated = None, []
        if plate.thick:
            concentrated = [load for load in loads if not isinstance(load, Pressure)]
            pressed, pressing = self._pressed([load for load in loads if isinstance(load, Pressure)])
            forces += pressing
        cases = displaced(forces)
        # Under a line or a point Reissner's term has no finite moment, so only its deflection is taken.
        deflected = cases + displaced(self._pressed(concentrated)[1]) if concentrated else cases
        solutions = []
        for case, deflections in zip(cases, deflected, strict=True):
            own = case[space.unknowns][:, :, None]
            terms = (moments.reshape(len(own), -1, own.shape[1]) @ own).reshape(moments.shape[:3])
            if pressed is not None:
                terms[:, :2] += pressed[:, None]
            holding = space.gathered((matrices @ own)[..., 0]) - forces
            solutions.append(self._checked(Field.of(space, deflections, terms), holding, forces))
        solution, *fixed = solutions
        solution.fixed = fixed[0] if fixed else None
        return solution

    def _pressed(self, loads: Sequence[Load]) -> tuple[Floats, Floats]:
        """Reissner's moment from the stress across the thickness, and the forces that balance it."""
        space = self.space
        terms = POISSON / (10 * (1 - POISSON)) * self.plate.thickness**2 * load_terms(space, loads)
        work = (terms * space.mesh.jacobians[:, None])[:, None] @ space.curvature[:, :2].sum(axis=1)
        return terms, -space.gathered(work[:, 0])

    def _checked(self, field: Field, holding: Floats, forces: Floats) -> Solution:
        solution = Solution(self.space, self.boundary, self.averaging, field, holding)
        solution.equilibrium_error = self._imbalance(holding, forces)
        if not solution.equilibrium_error <= EQUILIBRIUM:
            raise SolveError(Note("plate.ill_conditioned"))
        return solution

    def _imbalance(self, holding: Floats, forces: Floats) -> float:
        """How far the reactions miss the load, and the greatest force left over at a vertex with no support."""
        vertices = len(self.space.mesh.points)
        on_support = np.zeros(vertices, dtype=bool)
        on_support[self.boundary.vertices[self.boundary.supported]] = True
        holding, forces = holding[:vertices], forces[:vertices]
        missed = abs(holding[on_support].sum() + forces.sum())
        return float(
            max(missed, np.abs(holding[~on_support]).max(initial=0.0)) / (np.abs(forces).sum() or 1.0)
        )
