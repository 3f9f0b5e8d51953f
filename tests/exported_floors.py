"""One floor of two bays, 180 thick, in the ways that exporters write it. Each function adds to a Model."""

import math

from shaped_models import box, prism_faces

OUTLINE, LEFT, RIGHT = box(-200, -200, 10200, 4200), box(-200, -200, 5000, 4200), box(5000, -200, 10200, 4200)
HOLE = box(1500, 1000, 3000, 2200)
FACES = prism_faces(OUTLINE, -180, 0)


def slab(m, *items):
    return m.element("IfcSlab", *items)


def plain(m):
    return m.slab(OUTLINE, 180)


def in_layers(m):
    plies = [(-180, 0, "Concrete"), (0, 50, "Screed")]
    parts = [m.element("IfcBuildingElementPart", m.prism(OUTLINE, a, b), material=c) for a, b, c in plies]
    m.aggregate(m.slab(OUTLINE, 230, top=50, layers=[("Screed", 50), ("Concrete", 180)]), parts)


def in_triangles(m):
    a, b, c, d = OUTLINE
    m.aggregate(plain(m), [m.slab([a, b, c], 180), m.slab([a, c, d], 180)])


def mirrored(m):
    item = m.brep(prism_faces(box(-10200, -200, 200, 4200), -180, 0))
    slab(m, m.mapped(item, x=(-1, 0, 0)))


def upside_down(m):
    flipped = m.polygon([(x, -y) for x, y in OUTLINE])
    slab(m, m.extrusion(flipped, 180, m.axes(z=(0, 0, -1))))


def from_its_section(m):
    slab(
        m, m.extrusion(m.polygon(box(-200, -180, 4200, 0)), 10400, m.axes((-200, 0, 0), (1, 0, 0), (0, 1, 0)))
    )


def with_face(face):
    return lambda m: slab(m, m.brep([*FACES, [face]]))


SOLID = {
    "Brep": lambda m: slab(m, m.brep(FACES)),
    "Brep wound any way": lambda m: slab(m, m.brep([[FACES[0][0][::-1]], *FACES[1:]])),
    "advanced Brep": lambda m: slab(m, m.advanced_brep(FACES)),
    "triangles": lambda m: slab(m, m.face_set(FACES, triangles=True)),
    "downwards": lambda m: slab(m, m.extrusion(m.polygon(OUTLINE), 180, direction=(0, 0, -1))),
    "upside down": upside_down,
    "from its section": from_its_section,
    "mirrored": mirrored,
    "scaled": lambda m: slab(m, m.mapped(m.prism(box(-100, -100, 5100, 2100), -90, 0), scales=(2.0,))),
    "stretched": lambda m: slab(
        m, m.mapped(m.prism(box(0, 0, 100, 100), -100, 0), (-200, -200, 0), scales=(104.0, 44.0, 1.8))
    ),
    "two solids": lambda m: slab(m, m.prism(LEFT, -180, 0), m.prism(RIGHT, -180, 0)),
    "stacked solids": lambda m: slab(m, m.prism(OUTLINE, -180, -60), m.prism(OUTLINE, -60, 0)),
    "doubled solid": lambda m: slab(m, m.brep(FACES), m.brep(FACES)),
    "doubled shell": lambda m: slab(m, m.brep(FACES * 2)),
    "a face an item": lambda m: slab(m, *[m.face_set([face]) for face in FACES]),
    "triangular parts": in_triangles,
    "an outline with a spike": lambda m: m.slab([*OUTLINE[:2], (12000, -200), *OUTLINE[1:]], 180),
    "stray face above": with_face([(x, y, 500) for x, y in HOLE]),
    "stray face inside": with_face([(x, y, -90) for x, y in HOLE]),
    "stray face beside": with_face([(x + 20000, y, 0) for x, y in HOLE]),
    "stray face on the top": with_face([(x, y, 0) for x, y in HOLE[::-1]]),
    "stray face upright": with_face([(0, 0, 0), (900, 0, 0), (900, 0, 900)]),
    "stray face as an item": lambda m: slab(
        m,
        m.brep(FACES),
        m.new("IfcFaceBasedSurfaceModel", [m.shell([[[(x, y, 0) for x, y in HOLE]]], "IfcConnectedFaceSet")]),
    ),
}

KEYHOLE = [OUTLINE[0], HOLE[0], *HOLE[::-1], *OUTLINE]
HOLED = {
    "opening element": lambda m: m.slab(OUTLINE, 180, openings=[HOLE]),
    "flush opening": lambda m: m.opening(plain(m), m.prism(HOLE, -180, 0)),
    "Brep opening": lambda m: m.opening(plain(m), m.brep(prism_faces(HOLE, -500, 500))),
    "gap in a Brep": lambda m: slab(m, m.brep(prism_faces(OUTLINE, -180, 0, [HOLE]))),
    "gap in a face set": lambda m: slab(m, m.face_set(prism_faces(OUTLINE, -180, 0, [HOLE]))),
    "void and opening": lambda m: m.slab(OUTLINE, 180, holes=[HOLE], openings=[HOLE]),
    "an outline that touches itself": lambda m: m.slab(KEYHOLE, 180),
    "a Brep that touches itself": lambda m: slab(m, m.brep(prism_faces(KEYHOLE, -180, 0))),
    "opening in the whole": lambda m: m.aggregate(
        m.slab(OUTLINE, 180, openings=[HOLE]), [m.slab(LEFT, 180), m.slab(RIGHT, 180)]
    ),
}

BAYS = box(-200, -200, 4900, 4200), box(5100, -200, 10200, 4200)
ISLANDS = {
    "solids": lambda m: slab(m, *[m.prism(bay, -180, 0) for bay in BAYS]),
    "one shell": lambda m: slab(m, m.brep([face for bay in BAYS for face in prism_faces(bay, -180, 0)])),
    "composite profile": lambda m: slab(
        m, m.prism(m.new("IfcCompositeProfileDef", "AREA", None, [m.polygon(bay) for bay in BAYS]), -180, 0)
    ),
    "island as a void": lambda m: m.slab(BAYS[0], 180, holes=[BAYS[1]]),
    "cut in two": lambda m: m.slab(OUTLINE, 180, openings=[box(4900, -300, 5100, 4300)]),
}


def rounded(m, a, b):
    m.opening(plain(m), m.prism(m.standard("Ellipse", a, b, at=(2500, 2000)), -200, 10))


def recessed(m):
    m.opening(plain(m), m.prism(HOLE, -60, 10))


def tilted(m, degrees):
    """About the line y = 2000 of its top face, with square edges."""
    normal = (0, -math.sin(math.radians(degrees)), math.cos(math.radians(degrees)))
    profile = m.polygon([(x, y - 2000) for x, y in OUTLINE])
    slab(m, m.extrusion(profile, 180, m.axes((0, 2000, 0), normal), (0, 0, -1)))


def curved_beam(m, revolved=False):
    """A quarter circle of radius 4000 about the origin, 400 wide and 700 deep."""
    if revolved:
        section = m.standard("Rectangle", 400, 700, at=(4000, -350))
        return m.element("IfcBeam", m.revolution(section, m.axes(z=(0, -1, 0)), 90))
    ends = m.polyline([(0, 4200), (0, 3800)]), m.polyline([(3800, 0), (4200, 0)])
    ring = m.chain(m.arc((0, 0), 4200, 0, 90), ends[0], m.arc((0, 0), 3800, 0, 90), ends[1], backwards=[2])
    return m.element("IfcBeam", m.prism(m.enclosed(ring), -700, 0))
