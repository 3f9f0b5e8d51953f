"""Models as a script of someone else's would write them: with ifcopenshell.api, and only what is asked for."""

import ifcopenshell.api as api
import numpy as np
from ifcopenshell.util.shape_builder import ShapeBuilder

import ifcslab


def rectangle(x0, y0, x1, y1):
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class Script:
    """Sizes are given in mm, whatever the unit of the file."""

    def __init__(self, metres=False, storeys=()):
        self.file, self.scale = api.run("project.create_file", version="IFC4"), 1e-3 if metres else 1.0
        project = self.run("root.create_entity", ifc_class="IfcProject", name="Project")
        length = self.run("unit.add_si_unit", unit_type="LENGTHUNIT", prefix=None if metres else "MILLI")
        self.run("unit.assign_unit", units=[length])
        parent = self.run("context.add_context", context_type="Model")
        self.body = self.run(
            "context.add_context",
            context_type="Model",
            context_identifier="Body",
            target_view="MODEL_VIEW",
            parent=parent,
        )
        self.storey = None
        for level in storeys:
            self.storey = self.placed("IfcBuildingStorey", f"Level {level}", level)
            self.run("aggregate.assign_object", products=[self.storey], relating_object=project)

    def run(self, verb, **arguments):
        return api.run(verb, self.file, **arguments)

    def placed(self, kind, name, z):
        element, matrix = self.run("root.create_entity", ifc_class=kind, name=name), np.eye(4)
        matrix[2, 3] = z / 1000
        self.run("geometry.edit_object_placement", product=element, matrix=matrix)
        return element

    def add(self, kind, points, bottom, top, material=None, name=None, **common):
        element, shapes = self.placed(f"Ifc{kind}", name, bottom), ShapeBuilder(self.file)
        outline = shapes.polyline([(x * self.scale, y * self.scale) for x, y in points], closed=True)
        solid = shapes.extrude(shapes.profile(outline), (top - bottom) * self.scale)
        shape = shapes.get_representation(self.body, [solid])
        self.run("geometry.assign_representation", product=element, representation=shape)
        if self.storey and kind not in ("OpeningElement", "Space"):
            self.run("spatial.assign_container", products=[element], relating_structure=self.storey)
        if material:
            made = self.run("material.add_material", name=material)
            self.run("material.assign_material", products=[element], material=made)
        if common:
            self.properties(element, f"Pset_{kind}Common", **common)
        return element

    def properties(self, element, name, **values):
        self.run(
            "pset.edit_pset", pset=self.run("pset.add_pset", product=element, name=name), properties=values
        )

    def opening(self, host, points, bottom=2000, top=4000):
        opening = self.add("OpeningElement", points, bottom, top)
        self.run("feature.add_feature", feature=opening, element=host)
        return opening

    def ring(self, kind, bottom, top, width=200, x=6000, y=4000, material=None, **common):
        """Four members round a clear area from the origin to (x, y): south, east, north and west."""
        sides = [(-width, -width, x + width, 0), (x, 0, x + width, y)]
        sides += [(-width, y, x + width, y + width), (-width, 0, 0, y)]
        return [self.add(kind, rectangle(*side), bottom, top, material, **common) for side in sides]

    def slab(self, x0=-200, y0=-200, x1=6200, y1=4200, thickness=200, top=3000, **facts):
        return self.add("Slab", rectangle(x0, y0, x1, y1), top - thickness, top, **facts)

    def check(self, **settings):
        return ifcslab.check(self.file, ifcslab.Settings(**settings))
