"""Where forecast sea areas lie, and which of them a position is in, or a route crosses."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import shapely
from rapidfuzz import fuzz, process

from navtexdesk.geo import Position
from navtexdesk.msi.places.routes import track
from navtexdesk.msi.places.shapes import Shape, polygon
from navtexdesk.msi.weather.services import UNKNOWN, Area, service_of, services
from navtexdesk.msi.weather.table import LIMITS, POINTS, Table, table_of

_TITLE_CHARACTERS, _HINT_CHARACTERS = 70, 2000
_PART = 2 / 3
"""How much of an area its WEST may be. Services do not say where they divide one."""


class Waters(NamedTuple):
    """One sea area of one service, or a field of wind, which has no name."""

    name: str
    shapes: tuple[Shape, ...] = ()
    """Empty if its outline is not known."""
    rough: bool = False
    """Its outline may be about ten miles out."""


@lru_cache(maxsize=4096)
def waters_named(area: str, issuer: str | None) -> Waters:
    """What that service means by the name; if it is not known, what any of them does."""
    table = table_of(services().get(issuer, UNKNOWN))
    limits = None if table.water(area) in table.areas else LIMITS.search(area)
    areas, parts = _outlined(table, area[: limits.start()] if limits else area)
    shapes = tuple(dict.fromkeys(_shape(each.outline) for each in areas))
    written = limits[0] if limits else ""
    parts = [POINTS[part] for part in re.findall(r"OVER (\w+)", written)] + ([] if written else parts)
    narrowed = _narrowed(shapes, parts, written) if shapes and (parts or written) else shapes
    return Waters(
        table.without_limits(area), narrowed or shapes, bool(parts) or any(each.rough for each in areas)
    )


def _outlined(table: Table, name: str) -> tuple[list[Area], list[str]]:
    """The outlines of the least area that is known to hold it, and the directions that narrow that."""
    if (run := table.stretches(name)) and run != [name]:
        return [area for stretch in run for area in _outlined(table, stretch)[0]], []
    base, parts = table.water(name)
    for known in range(len(parts), -1, -1):
        areas = table.areas.get((base, parts[:known]), [])
        if not any(area.outline for area in areas):
            within = (key for key in table.areas if key[0] == base and key[1][:known] == parts[:known])
            areas = [area for key in within for area in table.areas[key]]
        found = [area for area in areas if area.outline]
        for area in areas:
            members = (each for member in area.of if not area.outline for each in _outlined(table, member)[0])
            found += [Area(each.name, each.outline, rough=each.rough or area.rough) for each in members]
        if found:
            return found, list(parts[known:])
    return [], []


def _narrowed(shapes: tuple[Shape, ...], parts: list[str], limits: str) -> tuple[Shape, ...]:
    water = shapely.union_all([polygon(shape.points) for shape in shapes])
    west, south, east, north = water.bounds
    for part in parts:
        x, y = ("EAST" in part) - ("WEST" in part), ("NORTH" in part) - ("SOUTH" in part)
        # A half-plane, in units of half the area's width and height.
        edge = 1 - 2 * _PART
        corners = [
            (x * out - y * along, y * out + x * along) for out, along in ((edge, 9), (9, 0), (edge, -9))
        ]
        half = [
            ((west + east + a * (east - west)) / 2, (south + north + b * (north - south)) / 2)
            for a, b in corners
        ]
        water = water.intersection(shapely.Polygon(half)) if x or y else water
    box = {"E": west, "N": south, "W": east, "S": north}
    for side, written in re.findall(r"([NSEW]) OF ([\d.]+[NSEW]?)", limits):
        box[side] = _degrees(written)
    for ends in re.findall(r"(?:FROM|BETWEEN) (\d+[NSEW])\D+(\d+[NSEW])", limits):
        box.update(zip("NS" if ends[0][-1] in "NS" else "EW", sorted(map(_degrees, ends)), strict=True))
    pieces = shapely.get_parts(water.intersection(shapely.box(box["E"], box["N"], box["W"], box["S"])))
    rings = (piece.exterior.coords[:-1] for piece in pieces if piece.area)
    return tuple(Shape("area", tuple(Position(lat, lon) for lon, lat in ring)) for ring in rings)


def _degrees(written: str) -> float:
    """38.30 is in degrees and minutes."""
    whole, _, minutes = written.rstrip("NSEW").partition(".")
    return (int(whole) + int(minutes or 0) / 60) * (-1 if written[-1] in "SW" else 1)


def _shape(outline: str) -> Shape:
    return Shape("area", tuple(Position(*map(float, corner.split(","))) for corner in outline.split()))


@cache
def service_area(issuer: str | None) -> tuple[Shape, ...]:
    """All that it forecasts for, drawn generously. Empty if it is not known."""
    return tuple(map(_shape, services().get(issuer, UNKNOWN).serves))


@cache
def all_waters() -> tuple[tuple[str, Waters], ...]:
    """Every area that has an outline of its own, with its issuer."""
    return tuple(
        (str(issuer), Waters(area.name, (_shape(area.outline),), area.rough))
        for issuer, service in services().items()
        for area in (*service.areas, *service.coast)
        if area.outline and not area.part_only
    )


@cache
def _tree() -> shapely.STRtree:
    return shapely.STRtree([shapely.Polygon(waters.shapes[0].points) for _, waters in all_waters()])


@lru_cache(maxsize=1024)
def areas_mentioned(text: str) -> tuple[str, ...]:
    """A hint of where a bulletin that cannot be cut is from. One name alone, late in it, may be a low's."""
    text = text[:_HINT_CHARACTERS].upper()
    if home := service_of(text).home:
        return tuple(home)
    spellings, words = table_of(UNKNOWN).spellings, re.findall("[A-Z]{6,}", text)
    found = (process.extractOne(word, spellings.keys(), scorer=fuzz.ratio, score_cutoff=87) for word in words)
    names = tuple(dict.fromkeys(spellings[each[0]] for each in found if each))
    return names if len(names) > 1 or any(name in text[:_TITLE_CHARACTERS] for name in names) else ()


def areas_at(position: Position) -> list[str]:
    """The largest first, where services overlap; none where there are no outlines."""
    found = _tree().query(shapely.Point(position), "intersects")
    return _names(list(found[(-shapely.area(_tree().geometries.take(found))).argsort(kind="stable")]))


def areas_along(route: Sequence[Position]) -> list[str]:
    """Each area once, in the order in which the route's great circles first enter it."""
    found: list[int] = []
    for start, end in pairwise(map(Position._make, track(tuple(route))[0].tolist() if route else ())):
        if start != end and abs(start.lon - end.lon) < 180:  # no outline touches the date line
            leg, here = shapely.LineString([start, end]), shapely.Point(start)
            new = [index for index in _tree().query(leg, "intersects") if index not in found]
            found += sorted(new, key=lambda index: here.distance(leg.intersection(_tree().geometries[index])))
    return list(dict.fromkeys([*(areas_at(route[0]) if route else ()), *_names(found)]))


def _names(indexes: list[int]) -> list[str]:
    """One for NORTH ADRIATIC and NORTHERN ADRIATIC SEA."""
    table = table_of(UNKNOWN)
    names = (table.areas[table.water(all_waters()[index][1].name)][0].name for index in indexes)
    return list(dict.fromkeys(names))
