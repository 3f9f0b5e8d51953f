"""Writes the sample models beside this file: `python sample_models/build.py`."""

import math
from itertools import pairwise
from pathlib import Path
from typing import Any

from builder import Builder, Point

CONCRETE = "Concrete Fc24"
STOREY_HEIGHT = 3600
BEAM_WIDTH, BEAM_DEPTH, WALL, COLUMN = 300, 700, 250, 450


def box(x1: float, y1: float, x2: float, y2: float) -> list[Point]:
    return [(x1, y1), (x2, y1), (x2, y2), (x1, y2)]


def crossing(a: Point, bearing_a: float, b: Point, bearing_b: float) -> Point:
    """Where the lines through `a` and `b` meet. A bearing is in radians from the x axis."""
    run = (b[0] - a[0]) * math.sin(bearing_b) - (b[1] - a[1]) * math.cos(bearing_b)
    run /= math.sin(bearing_b - bearing_a)
    return round(a[0] + run * math.cos(bearing_a), 2), round(a[1] + run * math.sin(bearing_a), 2)


def bearing(a: Point, b: Point) -> float:
    return math.atan2(b[1] - a[1], b[0] - a[0])


def outwards(a: Point, b: Point, distance: float) -> tuple[Point, Point]:
    """The side from `a` to `b` of an anticlockwise outline, moved out."""
    dx, dy = distance * math.sin(bearing(a, b)), -distance * math.cos(bearing(a, b))
    return (a[0] + dx, a[1] + dy), (b[0] + dx, b[1] + dy)


def grown(outline: list[Point], distance: float) -> list[Point]:
    sides = [outwards(a, b, distance) for a, b in pairwise([outline[-1], *outline, outline[0]])]
    return [crossing(one[0], bearing(*one), two[0], bearing(*two)) for one, two in pairwise(sides)]


# The office's frame, on centre lines. The bay ABCD has an incircle because the bisectors of its angles
# meet in one point; its four beams are equally wide, so the clear panel has one too.
A, D, EAST, NORTH_EAST = (19200, 4200), (20400, 10800), (29400, 4200), (24000, 15000)
DC, BC = bearing(D, A) + math.radians(72), math.radians(70)
INCENTRE = crossing(A, bearing(A, D) / 2, D, (bearing(D, A) + DC) / 2)
B = crossing(A, 0, INCENTRE, (BC + math.pi) / 2)
C = crossing(B, BC, D, DC)
F = crossing(B, BC, EAST, bearing(EAST, NORTH_EAST))

SOUTH_FRONT = [(x, 0) for x in (0, 4200, 8400, 12600, 16800, A[0], B[0], EAST[0])]
SOUTH_LINE = [(x, 4200) for x, _ in SOUTH_FRONT]
NORTH_LINE = [(x, 10800) for x in (0, 4200, 8400, 12600, 15600, D[0])]
NORTH_FRONT = [(x, 15000) for x, _ in NORTH_LINE]
WALLED = [SOUTH_FRONT[-1], EAST, F, NORTH_EAST, *NORTH_FRONT[::-1], NORTH_LINE[0], SOUTH_LINE[0], (0, 0)]
COLUMNS = [*SOUTH_FRONT, *SOUTH_LINE, *NORTH_LINE, *NORTH_FRONT, F, NORTH_EAST]
BEAMS = [
    *pairwise(SOUTH_FRONT),
    *pairwise(SOUTH_LINE),
    *pairwise(NORTH_LINE),
    *zip(SOUTH_FRONT[1:-1], SOUTH_LINE[1:-1], strict=True),
    *zip(NORTH_LINE[1:], NORTH_FRONT[1:], strict=True),
    *((SOUTH_LINE[i], NORTH_LINE[i]) for i in (1, 3, 4, 5)),
    (B, (F[0] + 50 * math.cos(BC), F[1] + 50 * math.sin(BC))),  # Long enough to bury its end in the wall.
    (D, C),
]
# Only the roof has this beam. The two floors without it span 6.3 m there, too far for their thickness.
ROOF_BEAM = SOUTH_LINE[2], NORTH_LINE[2]
OUTLINE = grown([(0, 0), SOUTH_FRONT[-1], EAST, NORTH_EAST, NORTH_FRONT[0]], BEAM_WIDTH / 2)
STAIR, SLEEVE = box(100, 6450, 2500, 10650), box(13600, 13600, 13750, 13750)
ROOMS = [
    ("Office", box(100, 150, 29300, 4200)),
    ("Corridor", [*box(100, 4200, 12600, 5950)[:3], (4200, 5950), (4200, 10800), (100, 10800)]),
    ("Meeting room", box(4200, 6050, 12600, 10800)),
    ("Office", box(100, 10800, 12600, 14900)),
    ("Store", box(12600, 10800, 15600, 14900)),
    ("Office", [(12600, 4200), (29288, 4200), (23938, 14900), (15600, 14900), NORTH_LINE[4], NORTH_LINE[3]]),
]


def office(**options: Any) -> Builder:
    """Three storeys of RC frame on a skewed site, with a panel of every shape class."""
    model = Builder(**{"name": "Office", **options})
    model.georeference(eastings=-8000, northings=-35000, height=12, turn_deg=18)
    model.storey("Level 1", 0)
    model.slab(OUTLINE, 200, name="Ground slab", material=CONCRETE, predefined_type="BASESLAB")
    for level in (2, 3):
        office_storey(model, BEAMS, slab_above=180)
        model.storey(f"Level {level}", (level - 1) * STOREY_HEIGHT)
        model.slab(OUTLINE, 180, openings=[STAIR, SLEEVE], name=f"Floor {level}", material=CONCRETE)
        model.slab(box(4500, -1350, 12300, -150), 180, name=f"Balcony {level}", material=CONCRETE)
    office_storey(model, [*BEAMS, ROOF_BEAM], slab_above=170)
    model.storey("Roof", 3 * STOREY_HEIGHT)
    model.slab(OUTLINE, 170, name="Roof slab", material=CONCRETE, predefined_type="ROOF")
    return model


def office_storey(model: Builder, beams: list[tuple[Point, Point]], slab_above: float) -> None:
    """The rooms, and all that holds up the slab above: exporters put that in the storey below it."""
    height = {"bottom": 0, "top": STOREY_HEIGHT - slab_above}
    for at in COLUMNS:
        turn = math.degrees(bearing(EAST, NORTH_EAST)) if at == F else 0
        model.column(at, COLUMN, turn_deg=turn, material=CONCRETE, **height)
    for start, end in beams:
        model.beam(start, end, BEAM_WIDTH, BEAM_DEPTH, top=STOREY_HEIGHT, material=CONCRETE)
    for start, end in pairwise(WALLED):
        middle = math.dist(start, end) / 2
        window = (middle - 750, middle + 750, 900, 2400)
        flush = outwards(start, end, (BEAM_WIDTH - WALL) / 2)
        model.wall(
            *flush, WALL, material=CONCRETE, load_bearing=True, external=True, openings=[window], **height
        )
    model.wall(
        (4350, 6000),
        (12450, 6000),
        100,
        name="Stud partition",
        material="Metal stud and plasterboard",
        load_bearing=False,
        external=False,
        openings=[(600, 1500, 0, 2100)],
        **height,
    )
    for use, outline in ROOMS:
        model.room(outline, use)


def house(**options: Any) -> Builder:
    """A slab on brick walls that carry no flags, as in an architect's older file."""
    model = Builder(**{"schema": "IFC2X3", "unit": "m", "name": "House", **options})
    concrete, outline = "Concrete C25/30", box(-120, -120, 7620, 6120)
    model.storey("Ground floor", 0)
    model.slab(outline, 200, name="Ground slab", material=concrete, predefined_type="BASESLAB")
    door, window = (600, 1500, 0, 2100), (1800, 3000, 900, 2100)
    for start, end, opening in [
        ((-120, 0), (7620, 0), door),
        ((7500, 120), (7500, 5880), (900, 2100, 900, 2100)),
        ((7620, 6000), (-120, 6000), window),
        ((0, 5880), (0, 120), window),
        ((3900, 120), (3900, 5880), door),
        ((4020, 3300), (7380, 3300), door),
    ]:
        model.wall(start, end, 240, bottom=0, top=2620, material="Brick masonry", openings=[opening])
    model.room(box(120, 120, 3780, 5880), "Living room", 2620)
    model.room(box(4020, 120, 7380, 3180), "Kitchen", 2620)
    model.room(box(4020, 3420, 7380, 5880), "Bathroom", 2620)
    model.storey("Upper floor", 2800)
    model.slab(outline, 180, name="Upper floor slab", material=concrete)
    model.room(box(120, 120, 7380, 5880), "Bedroom", 2400)
    return model


SAMPLES = {"office.ifc": office, "house_ifc2x3.ifc": house}

if __name__ == "__main__":
    for file_name, build in SAMPLES.items():
        print(build().write(Path(__file__).parent / file_name))
