"""What a model says, in world coordinates and mm, before any engineering judgement."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from shapely.geometry.base import BaseGeometry

from ifcslab.model.body import Body, Box, Plane

Value = str | float | bool
Properties = Mapping[str, Mapping[str, Value]]
"""By set and name, the occurrence's over the type's. Lengths are mm, pressures and planar forces N/mm²."""

MemberKind = Literal["beam", "wall", "column"]


class Stress(float):
    """A property typed as a pressure, planar force or modulus, in N/mm². A plain float is as it was typed."""


class Force(float):
    """A property typed as a force, in N."""


@dataclass(frozen=True, slots=True)
class Storey:
    """An IfcBuildingStorey; ``elevation`` is its world level."""

    step_id: int
    global_id: str
    name: str
    elevation: float


@dataclass(frozen=True, slots=True)
class Layer:
    """One layer of a material layer set."""

    material: str
    thickness: float


@dataclass(frozen=True, slots=True)
class Piece:
    """A part of a slab with one top and one bottom face. A recess, a step or a drop is a piece of its own.

    Through openings are holes in ``plan``. ``material`` is set where a part of an aggregate has its own.
    """

    plan: BaseGeometry
    bottom: Plane
    top: Plane
    material: str = ""


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Element:
    """What slabs and members share.

    ``step_id`` is the key within one file, because GlobalIds may repeat. ``materials`` holds each material's
    name, followed by its category if it has one. ``fault`` says why the element cannot be trusted.
    """

    step_id: int
    global_id: str
    name: str = ""
    type_name: str = ""
    predefined_type: str = ""
    materials: tuple[str, ...] = ()
    layers: tuple[Layer, ...] = ()
    properties: Properties = field(default_factory=dict)
    load_bearing: bool | None = None
    is_external: bool | None = None
    fault: str = ""


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Slab(Element):
    """An IfcSlab. A part of another slab names it in ``part_of``, and that slab holds the part's pieces.

    ``notes`` are harmless remarks on its shape. Any of ``doubts`` keeps its panels from passing.
    """

    storey: Storey | None = None
    pieces: tuple[Piece, ...] = ()
    part_of: int | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Profile:
    """A beam's cross-section, upright, with the centroid at the origin."""

    outline: BaseGeometry


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class Member(Element):
    """A beam, wall or column.

    A damaged one has a ``fault``, and as ``box`` the best guess at where it is: None means anywhere.
    """

    kind: MemberKind
    body: Body | None = None
    box: Box | None = None
    profile: Profile | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Tendon:
    """An IfcTendon. ``path`` is its axis, empty if unreadable; ``force`` is in N, None if not given."""

    global_id: str
    path: tuple[tuple[float, float, float], ...]
    force: float | None
    box: Box | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Room:
    """An IfcSpace. ``names`` holds whatever may tell its use: long name, name, occupancy, type.

    With a ``fault``, its shape could not be read, and the plan and levels only bound where it may be.
    """

    global_id: str
    names: tuple[str, ...]
    plan: BaseGeometry
    bottom: float
    top: float
    fault: str = ""


@dataclass(frozen=True, slots=True)
class Property:
    """A value to write back. Lengths are given in mm and areas in m²; the other measures name their unit."""

    name: str
    value: Value
    measure: Literal["label", "text", "count", "ratio", "length", "area", "kN", "kN/m2", "kNm/m", "N/mm2"]


@dataclass(frozen=True, slots=True)
class PropertySet:
    name: str
    properties: tuple[Property, ...]
