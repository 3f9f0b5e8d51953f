"""Builds small IFC models in code, for the samples and the tests.

Callers give mm in building coordinates, and every level relative to the current storey, whatever the
schema, unit and pose of the file. The same calls give the same bytes.
"""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

Entity = ifcopenshell.entity_instance
Point = Sequence[float]
Outline = Sequence[Point]
Properties = Mapping[str, Mapping[str, Any]]

KINDS = frozenset({"slab", "beam", "wall", "column", "room"})
MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "inch": 25.4, "foot": 304.8}
VALUE_TYPES = {bool: "IfcBoolean", int: "IfcInteger", float: "IfcReal", str: "IfcLabel"}


class Builder:
    """One building. A method returns its entity, or None when `only` leaves that kind out.

    `origin` (mm) and `turn_deg` place the site, `mirror` negates every x, and `reorder` rolls the points
    of every outline, reversing them when it is odd. A GlobalId depends only on `name`, the element's kind
    and how many of that kind came before it.
    """

    def __init__(
        self,
        schema: str = "IFC4",
        unit: str = "mm",
        origin: Point = (0, 0, 0),
        turn_deg: float = 0,
        mirror: bool = False,
        reorder: int = 0,
        only: Collection[str] | None = None,
        name: str = "Building",
    ) -> None:
        self._kinds = KINDS if only is None else frozenset(only)
        if not self._kinds <= KINDS:
            raise ValueError(f"only takes {sorted(KINDS)}, not {sorted(self._kinds - KINDS)}")
        self._file = ifcopenshell.file(schema=schema)
        self._new = self._file.create_entity
        self._name, self._ifc2x3, self._mm = name, schema == "IFC2X3", MM_PER_UNIT[unit]
        self._flip, self._reorder = -1 if mirror else 1, reorder
        self._counts: Counter[str] = Counter()
        self._materials: dict[str, Entity] = {}
        self._directions: dict[tuple[float, ...], Entity] = {}
        self._pending: defaultdict[tuple[str, int], list[Entity]] = defaultdict(list)
        self._storey: Entity | None = None
        self._history = self._owner_history() if self._ifc2x3 else None
        self._model = self._new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes())
        self._body = self._new(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self._model,
            TargetView="MODEL_VIEW",
        )
        units = self._units(unit)
        project = self._root("IfcProject", name, RepresentationContexts=[self._model], UnitsInContext=units)
        pose = self._new("IfcLocalPlacement", None, self._axes(origin, math.radians(turn_deg)))
        self._site = self._spatial("IfcSite", "Site", project, pose)
        self._building = self._spatial("IfcBuilding", name, self._site, self._place(self._site))

    def storey(self, name: str, elevation: float) -> Entity:
        """Adds a storey and makes it current."""
        place = self._place(self._building, z=elevation)
        self._storey = self._spatial("IfcBuildingStorey", name, self._building, place)
        self._storey.Elevation = self._length(elevation)
        return self._storey

    def slab(
        self,
        points: Outline,
        thickness: float,
        *,
        top: float = 0,
        holes: Sequence[Outline] = (),
        openings: Sequence[Outline] = (),
        name: str | None = None,
        material: str | None = "Concrete",
        layers: Sequence[tuple[str, float]] | None = None,
        predefined_type: str | None = "FLOOR",
        properties: Properties | None = None,
    ) -> Entity | None:
        """`holes` are voids of the profile, `openings` are IfcOpeningElements.

        `layers` lists (material, thickness) from the top down. A property's value is a bool, int, float
        or str, or (IFC type, value), which is written as it is.
        """
        if "slab" not in self._kinds:
            return None
        solid = self._solid(self._profile(points, holes), thickness, self._axes((0, 0, -thickness)))
        place = self._place(self._current(), z=top)
        slab = self._element("IfcSlab", name, place, solid, None if layers else material, properties)
        slab.PredefinedType = predefined_type
        if layers:
            plies = [self._new("IfcMaterialLayer", self._material(m), self._length(t)) for m, t in layers]
            build_up = self._new("IfcMaterialLayerSet", plies, slab.Name)
            usage = self._new("IfcMaterialLayerSetUsage", build_up, "AXIS3", "NEGATIVE", 0.0)
            self._pending["material", usage.id()].append(slab)
        for outline in openings:
            through = self._axes((0, 0, -thickness - 10))
            self._void(slab, self._solid(self._profile(outline), thickness + 20, through))
        return slab

    def beam(
        self,
        start: Point,
        end: Point,
        width: float,
        depth: float,
        *,
        top: float = 0,
        name: str | None = None,
        material: str | None = "Concrete",
        i_section: tuple[float, float] | None = None,
    ) -> Entity | None:
        """A beam on its centre line. `i_section` is the thickness of (web, flange)."""
        if "beam" not in self._kinds:
            return None
        sizes = map(self._length, (width, depth, *(i_section or ())))
        kind = "IfcIShapeProfileDef" if i_section else "IfcRectangleProfileDef"
        profile = self._new(kind, "AREA", None, self._centre(), *sizes)
        along, across = self._direction(1, 0, 0), self._direction(0, 1, 0)
        axes = self._new("IfcAxis2Placement3D", self._point(0, 0, -depth / 2), along, across)
        solid = self._solid(profile, math.dist(start, end), axes)
        return self._element("IfcBeam", name, self._place_along(start, end, top), solid, material)

    def wall(
        self,
        start: Point,
        end: Point,
        thickness: float,
        *,
        bottom: float = -3000,
        top: float = 0,
        name: str | None = None,
        material: str | None = "Concrete",
        load_bearing: bool | None = None,
        external: bool | None = None,
        openings: Sequence[tuple[float, float, float, float]] = (),
    ) -> Entity | None:
        """A wall on its centre line.

        An opening is (from, to, sill, head): distances from `start`, then levels from the storey.
        """
        if "wall" not in self._kinds:
            return None
        if any(head <= bottom or sill >= top for _, _, sill, head in openings):
            raise ValueError(f"an opening misses the wall, which stands from level {bottom} to {top}")
        flags = {"LoadBearing": load_bearing, "IsExternal": external}
        flags = {key: value for key, value in flags.items() if value is not None}
        length = math.dist(start, end)
        solid = self._solid(self._rectangle(length, thickness, length / 2), top - bottom, self._axes())
        place = self._place_along(start, end, bottom)
        wall = self._element("IfcWall", name, place, solid, material, {"Pset_WallCommon": flags})
        for near, far, sill, head in openings:
            profile = self._rectangle(far - near, thickness + 20, (near + far) / 2)
            self._void(wall, self._solid(profile, head - sill, self._axes((0, 0, sill - bottom))))
        return wall

    def column(
        self,
        at: Point,
        size: float | tuple[float, float],
        *,
        bottom: float = -3000,
        top: float = 0,
        round: bool = False,
        turn_deg: float = 0,
        name: str | None = None,
        material: str | None = "Concrete",
    ) -> Entity | None:
        """`size` is the side, the two sides, or the diameter of a round column."""
        if "column" not in self._kinds:
            return None
        bx, by = size if isinstance(size, Sequence) else (size, size)
        if round:
            profile = self._new("IfcCircleProfileDef", "AREA", None, self._centre(), self._length(bx / 2))
        else:
            profile = self._rectangle(bx, by)
        place = self._place(self._current(), at, bottom, self._flip * math.radians(turn_deg))
        solid = self._solid(profile, top - bottom, self._axes())
        return self._element("IfcColumn", name, place, solid, material)

    def room(self, points: Outline, long_name: str, height: float = 2700) -> Entity | None:
        """A space that stands on the current storey. Its Name is a number, and `long_name` its use."""
        if "room" not in self._kinds:
            return None
        storey = self._current()
        room = self._spatial("IfcSpace", str(self._counts["IfcSpace"] + 1), storey, self._place(storey))
        room.Representation = self._shape(self._solid(self._profile(points), height, self._axes()))
        room.LongName = long_name
        setattr(room, "InteriorOrExteriorSpace" if self._ifc2x3 else "PredefinedType", "INTERNAL")
        return room

    def georeference(
        self,
        eastings: float = -8000,
        northings: float = -35000,
        height: float = 0,
        turn_deg: float = 0,
        crs: str = "EPSG:6677",
    ) -> Entity:
        """Puts the model's origin on the map, in metres. IFC2X3 gets the customary property sets."""
        turn = math.radians(turn_deg)
        place = {"Eastings": eastings, "Northings": northings, "OrthogonalHeight": height}
        place |= {"XAxisAbscissa": math.cos(turn), "XAxisOrdinate": math.sin(turn), "Scale": self._mm / 1000}
        place = {key: round(float(value), 12) for key, value in place.items()}
        if self._ifc2x3:
            project = self._file.by_type("IfcProject")[0]
            self._property_set(project, "ePSet_ProjectedCRS", {"Name": crs})
            return self._property_set(project, "ePSet_MapConversion", place)
        metre = self._new("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        target = self._new("IfcProjectedCRS", Name=crs, MapUnit=metre)
        return self._new("IfcMapConversion", SourceCRS=self._model, TargetCRS=target, **place)

    @property
    def file(self) -> ifcopenshell.file:
        """The model so far. Relationships are made here, since growing them one by one is quadratic."""
        for (relation, parent_id), members in self._pending.items():
            kind, parent_role, member_role = {
                "part": ("IfcRelAggregates", "RelatingObject", "RelatedObjects"),
                "contained": ("IfcRelContainedInSpatialStructure", "RelatingStructure", "RelatedElements"),
                "material": ("IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects"),
            }[relation]
            self._root(kind, None, **{parent_role: self._file.by_id(parent_id), member_role: members})
        self._pending.clear()
        header = self._file.header.file_name
        header.name, header.time_stamp = self._name, "2025-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "ifcslab sample builder"
        return self._file

    def write(self, path: str | Path) -> Path:
        """Writes the bytes itself, since ifcopenshell renames a temporary file over its target."""
        Path(path).write_bytes(self.file.to_string().replace("\r\n", "\n").encode("ascii"))
        return Path(path)

    def _current(self) -> Entity:
        return self.storey("Level 1", 0) if self._storey is None else self._storey

    def _root(self, kind: str, name: str | None, series: str = "", **attributes: Any) -> Entity:
        series = series or kind
        self._counts[series] += 1
        digest = hashlib.sha256(f"{self._name}/{series}/{self._counts[series]}".encode()).hexdigest()
        return self._new(kind, ifcopenshell.guid.compress(digest[:32]), self._history, name, **attributes)

    def _spatial(self, kind: str, name: str, parent: Entity, place: Entity) -> Entity:
        part = self._root(kind, name, ObjectPlacement=place, CompositionType="ELEMENT")
        self._pending["part", parent.id()].append(part)
        return part

    def _element(
        self,
        kind: str,
        name: str | None,
        place: Entity,
        solid: Entity,
        material: str | None,
        properties: Properties | None = None,
    ) -> Entity:
        name = f"{kind[3:]} {self._counts[kind] + 1}" if name is None else name
        element = self._root(kind, name, ObjectPlacement=place, Representation=self._shape(solid))
        self._pending["contained", self._current().id()].append(element)
        if material is not None:
            self._pending["material", self._material(material).id()].append(element)
        for title, values in (properties or {}).items():
            if values:
                self._property_set(element, title, values)
        return element

    def _void(self, host: Entity, solid: Entity) -> None:
        body = {"ObjectPlacement": self._place(host), "Representation": self._shape(solid)}
        opening = self._root("IfcOpeningElement", "Opening", f"opening in {host.GlobalId}", **body)
        ends = {"RelatingBuildingElement": host, "RelatedOpeningElement": opening}
        self._root("IfcRelVoidsElement", None, f"void in {host.GlobalId}", **ends)

    def _property_set(self, owner: Entity, title: str, values: Mapping[str, Any]) -> Entity:
        typed = {k: v if isinstance(v, tuple) else (VALUE_TYPES[type(v)], v) for k, v in values.items()}
        rows = [self._new("IfcPropertySingleValue", k, None, self._new(*v)) for k, v in typed.items()]
        found = self._root("IfcPropertySet", title, f"set of {owner.GlobalId}", HasProperties=rows)
        ends = {"RelatedObjects": [owner], "RelatingPropertyDefinition": found}
        self._root("IfcRelDefinesByProperties", None, f"link of {owner.GlobalId}", **ends)
        return found

    def _material(self, name: str) -> Entity:
        if name not in self._materials:
            self._materials[name] = self._new("IfcMaterial", name)
        return self._materials[name]

    def _owner_history(self) -> Entity:
        team = self._new("IfcOrganization", Name="ifcslab")
        user = self._new("IfcPersonAndOrganization", self._new("IfcPerson", FamilyName="Unknown"), team)
        program = self._new("IfcApplication", team, "1", "ifcslab sample builder", "ifcslab")
        return self._new("IfcOwnerHistory", user, program, ChangeAction="NOCHANGE", CreationDate=1735689600)

    def _units(self, unit: str) -> Entity:
        prefix = {"mm": "MILLI", "cm": "CENTI"}.get(unit)
        length = self._new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefix, Name="METRE")
        if unit in ("inch", "foot"):
            factor = self._new("IfcMeasureWithUnit", self._new("IfcLengthMeasure", self._mm / 1000), length)
            exponents = self._new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
            length = self._new("IfcConversionBasedUnit", exponents, "LENGTHUNIT", unit, factor)
        others = {"AREAUNIT": "SQUARE_METRE", "VOLUMEUNIT": "CUBIC_METRE", "PLANEANGLEUNIT": "RADIAN"}
        units = [self._new("IfcSIUnit", UnitType=kind, Name=name) for kind, name in others.items()]
        return self._new("IfcUnitAssignment", [length, *units])

    def _length(self, mm: float) -> float:
        # Rounding hides the last bit of sin and cos, which differs between systems; adding 0 clears -0.
        return round(round(float(mm), 6) / self._mm, 12) + 0.0

    def _point(self, *mm: float) -> Entity:
        return self._new("IfcCartesianPoint", [self._length(value) for value in mm])

    def _direction(self, *ratios: float) -> Entity:
        key = tuple(round(float(ratio), 12) + 0.0 for ratio in ratios)
        if key not in self._directions:
            self._directions[key] = self._new("IfcDirection", key)
        return self._directions[key]

    def _axes(self, at: Point = (0, 0, 0), turn: float = 0) -> Entity:
        turned = (
            (self._direction(0, 0, 1), self._direction(math.cos(turn), math.sin(turn), 0)) if turn else ()
        )
        return self._new("IfcAxis2Placement3D", self._point(*at), *turned)

    def _place(self, parent: Entity, at: Point = (0, 0), z: float = 0, turn: float = 0) -> Entity:
        axes = self._axes((self._flip * at[0], at[1], z), turn)
        return self._new("IfcLocalPlacement", parent.ObjectPlacement, axes)

    def _place_along(self, start: Point, end: Point, z: float) -> Entity:
        turn = math.atan2(end[1] - start[1], self._flip * (end[0] - start[0]))
        return self._place(self._current(), start, z, turn)

    def _centre(self, x: float = 0) -> Entity:
        return self._new("IfcAxis2Placement2D", self._point(x, 0))

    def _rectangle(self, bx: float, by: float, x: float = 0) -> Entity:
        sides = self._length(bx), self._length(by)
        return self._new("IfcRectangleProfileDef", "AREA", None, self._centre(x), *sides)

    def _ring(self, outline: Outline) -> Entity:
        points, first = list(outline), self._reorder % len(outline)
        points = (points[first:] + points[:first])[:: -1 if self._reorder % 2 else 1]
        corners = [self._point(self._flip * x, y) for x, y in points]
        return self._new("IfcPolyline", [*corners, corners[0]])

    def _profile(self, outline: Outline, holes: Sequence[Outline] = ()) -> Entity:
        if not holes:
            return self._new("IfcArbitraryClosedProfileDef", "AREA", None, self._ring(outline))
        voids = [self._ring(hole) for hole in holes]
        return self._new("IfcArbitraryProfileDefWithVoids", "AREA", None, self._ring(outline), voids)

    def _solid(self, profile: Entity, depth: float, axes: Entity) -> Entity:
        return self._new("IfcExtrudedAreaSolid", profile, axes, self._direction(0, 0, 1), self._length(depth))

    def _shape(self, solid: Entity) -> Entity:
        body = self._new("IfcShapeRepresentation", self._body, "Body", "SweptSolid", [solid])
        return self._new("IfcProductDefinitionShape", None, None, [body])
