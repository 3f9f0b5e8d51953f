"""A BCF topic's picture: a small plan of the floor with the place marked. There may be thousands."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from functools import cache

import shapely
from PIL import Image, ImageDraw
from shapely.geometry.base import BaseGeometry

from ifcslab.model.body import Point
from ifcslab.model.colours import STATUS_COLOURS
from ifcslab.model.drawing import FloorPlan

Rings = Sequence[Sequence[Point]]
"""An outline, then its holes."""

_SIZE = (320, 240)
_MARGIN = 10
_SMALL = 16
"""A place narrower than this many pixels gets a circle round it."""
_COLOURS = {
    "paper": (255, 255, 255), "slab": (226, 229, 233), "support": (125, 131, 140), "ink": (20, 20, 20),
    **STATUS_COLOURS,
}  # fmt: skip
_INDEX = {name: index for index, name in enumerate(_COLOURS)}
_PALETTE = [channel for colour in _COLOURS.values() for channel in colour]

_Pixels = tuple[tuple[tuple[int, int], ...], ...]


def polygons(plan: BaseGeometry | None) -> list[Rings]:
    """The areas in a geometry of any kind."""
    parts = (
        [] if plan is None else [plan] if isinstance(plan, shapely.Polygon) else getattr(plan, "geoms", [])
    )
    return [
        [shapely.get_coordinates(ring)[:-1].tolist() for ring in (part.exterior, *part.interiors)]
        for part in parts
        if isinstance(part, shapely.Polygon) and not part.is_empty
    ]


class _View:
    """Fits a box of the world into the picture, with its y axis upwards."""

    def __init__(self, points: Iterable[Point]) -> None:
        xs, ys = zip(*list(points) or [(0.0, 0.0)], strict=True)
        self._x, self._y = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
        extents = (max(xs) - min(xs), max(ys) - min(ys))
        self._scale = min((side - 2 * _MARGIN) / max(e, 1.0) for side, e in zip(_SIZE, extents, strict=True))

    def pixels(self, rings: Rings) -> _Pixels:
        scale = self._scale
        left, top = _SIZE[0] / 2 - self._x * scale, _SIZE[1] / 2 + self._y * scale
        return tuple(tuple([(round(left + x * scale), round(top - y * scale)) for x, y in r]) for r in rings)


class Snapshots:
    """Draws each floor once, and each picture once however many floors look the same."""

    def __init__(self) -> None:
        self._floor = cache(_floor)
        self._picture = cache(_picture)

    def png(self, floor: FloorPlan | None, places: Sequence[Rings], status: str) -> bytes:
        if floor is None or floor.outline.is_empty:
            view, background = (
                _View(point for rings in places for point in rings[0]),
                bytes(_SIZE[0] * _SIZE[1]),
            )
        else:
            view, background = self._floor(floor)
        return self._picture(background, tuple(map(view.pixels, places)), status)


def _floor(floor: FloorPlan) -> tuple[_View, bytes]:
    x0, y0, x1, y1 = floor.outline.bounds
    view, image = _View([(x0, y0), (x1, y1)]), Image.new("P", _SIZE)
    draw = ImageDraw.Draw(image)
    # The larger first, so that an island in an opening is not painted out.
    for part in sorted(shapely.get_parts(floor.outline), key=lambda part: -part.envelope.area):
        for rings in polygons(part):
            _fill(image, draw, view.pixels(rings), "slab", "support")
    for support in floor.supports:
        for rings in polygons(support.plan):
            _fill(image, draw, view.pixels(rings), "support", "support")
    return view, image.tobytes()


def _picture(background: bytes, places: tuple[_Pixels, ...], status: str) -> bytes:
    image = Image.frombytes("P", _SIZE, background)
    draw = ImageDraw.Draw(image)
    for rings in places:
        _fill(image, draw, rings, status, "ink")
        xs, ys = zip(*rings[0], strict=True)
        if max(max(xs) - min(xs), max(ys) - min(ys)) < _SMALL:
            x, y = (min(xs) + max(xs)) // 2, (min(ys) + max(ys)) // 2
            draw.ellipse((x - _SMALL, y - _SMALL, x + _SMALL, y + _SMALL), outline=_INDEX["ink"], width=2)
    if not places:  # A slab with no readable shape has only its colour to show.
        draw.rectangle((0, 0, _SIZE[0] - 1, _SIZE[1] - 1), outline=_INDEX[status], width=_MARGIN)
    image.putpalette(_PALETTE)
    stream = io.BytesIO()
    image.save(stream, "PNG", compress_level=1)
    return stream.getvalue()


def _fill(image: Image.Image, draw: ImageDraw.ImageDraw, rings: _Pixels, fill: str, line: str) -> None:
    if len(rings) == 1:
        draw.polygon(rings[0], fill=_INDEX[fill], outline=_INDEX[line])
        return
    mask = Image.new("1", _SIZE)
    stencil = ImageDraw.Draw(mask)
    for index, ring in enumerate(rings):
        stencil.polygon(ring, fill=int(index == 0))
    image.paste(_INDEX[fill], mask=mask)
    for ring in rings:
        draw.polygon(ring, outline=_INDEX[line])
