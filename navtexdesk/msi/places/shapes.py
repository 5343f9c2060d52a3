"""What a warning covers on the chart, and how far away it is."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.affinity import translate

from navtexdesk.geo import Position, bearing_deg, destination, distance_nm

_ARC_STEP_DEG = 5
_EDGE_STEP_DEG = 0.5
"""A piece of an edge this short is straight on any projection, to within a cable."""
_CORRIDOR_STEP_DEG = 2
_MOST_PIECES = 2000
_FAR_SIDE_NM = 5400
TORN_NM = 8100
"""A plot of true ranges and bearings is torn apart on the far side of the earth."""
NM_PER_RADIAN = 60 * 180 / math.pi
_LEAST_SPAN_NM = 10


class Shape(NamedTuple):
    """A point or circle has one position. An area's ring is open: its last corner joins its first.

    A line with a radius is a corridor. Edges are straight in latitude and longitude, so one that follows
    a parallel stays on it.
    """

    kind: Literal["point", "circle", "line", "area"]
    points: tuple[Position, ...]
    radius_nm: float | None = None

    @property
    def encloses(self) -> bool:
        return self.kind == "area" or bool(self.radius_nm)

    def to_json(self) -> dict[str, Any]:
        points = [[round(lat, 5), round(lon, 5)] for lat, lon in self.points]
        return {"kind": self.kind, "points": points, "radius_nm": self.radius_nm}


WORLD = Shape("circle", (Position(0, 0),), 10_800)


def from_rows(rows: list[Any]) -> tuple[Shape, ...]:
    """Shapes that `json` has written."""
    return tuple(
        Shape(kind, tuple(map(Position._make, points)), radius_nm) for kind, points, radius_nm in rows
    )


def outline(shape: Shape) -> tuple[Position, ...]:
    """The positions to join when drawing the shape; one that encloses water ends where it starts."""
    if shape.radius_nm and shape.kind == "line":
        return _corridor(shape.points, shape.radius_nm)
    if shape.radius_nm:
        ring = arc(shape.points[0], shape.radius_nm, 0, 360)[:-1]
        return ring + ring[:1]
    return shape.points + shape.points[:1] if shape.kind == "area" else shape.points


@lru_cache(maxsize=8192)
def edge(shape: Shape) -> np.ndarray:
    """An area's ring, or what the radius is measured from, in pieces that are straight on any plot."""
    return on_unit_sphere(_pieces(outline(shape) if shape.kind == "area" else shape.points, _EDGE_STEP_DEG))


def on_unit_sphere(points: ArrayLike) -> np.ndarray:
    lat, lon = np.radians(points).T
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T


def plotted(vectors: np.ndarray, centre: Position) -> np.ndarray:
    """As on a radar, where ranges and bearings from the centre are true: miles north, and i times east."""
    north, east, up = _axes(centre) @ vectors.T
    return np.asarray(
        NM_PER_RADIAN * np.arctan2(np.hypot(east, north), up) * np.exp(1j * np.arctan2(east, north))
    )


@lru_cache(maxsize=4)
def _axes(at: Position) -> np.ndarray:
    return on_unit_sphere([(at.lat + 90, at.lon), (0, at.lon + 90), at])


def arc(centre: Position, radius_nm: float, start_deg: float, sweep_deg: float) -> tuple[Position, ...]:
    """Clockwise from a true bearing, with both ends."""
    steps = math.ceil(abs(sweep_deg) / _ARC_STEP_DEG) or 1
    bearings = (start_deg + sweep_deg * step / steps for step in range(steps + 1))
    return tuple(destination(centre, bearing, radius_nm) for bearing in bearings)


def surroundings(corners: Sequence[Position], margin_nm: float = 0) -> Shape:
    """Where an area may lie of which only these corners are known: within their span, and that again."""
    lats, lons = zip(*unwrapped(corners, corners[0].lon), strict=True)
    centre = _wrapped((min(lats) + max(lats)) / 2, (min(lons) + max(lons)) / 2)
    box = (Position(lat, lon) for lat in (min(lats), max(lats)) for lon in (min(lons), max(lons)))
    span_nm = max(_LEAST_SPAN_NM, *(2 * distance_nm(centre, corner) for corner in (*box, *corners)))
    return Shape("circle", (centre,), round(1.5 * span_nm + margin_nm, 1))


def nearest(shapes: Iterable[Shape], own: Position) -> tuple[float, float] | None:
    """Range in NM and true bearing of the nearest part of any shape. The range is 0 inside one."""
    return min((_range_and_bearing(shape, own) for shape in shapes), default=None)


def holds(shapes: Iterable[Shape], points: np.ndarray) -> list[bool]:
    """For each row of latitude and longitude, whether a shape encloses it."""
    lons = points[:, 1] + np.array([[-360], [0], [360]])
    inside = np.zeros(len(points), bool)
    for shape in filter(lambda each: each.encloses, shapes):
        inside |= shapely.intersects_xy(polygon(outline(shape)), lons, points[:, 0]).any(0)
    return list(inside.tolist())


@lru_cache(maxsize=512)
def overlap(first: tuple[Shape, ...], second: tuple[Shape, ...]) -> tuple[Shape, ...]:
    """The areas that both enclose."""
    if WORLD in first:
        return second
    one, other = (
        shapely.union_all([shapely.make_valid(polygon(outline(shape))) for shape in shapes if shape.encloses])
        for shapes in (first, second)
    )
    turned = shapely.union_all([translate(other, turn) for turn in (-360, 0, 360)])
    rings = (each.exterior for each in shapely.get_parts(one & turned) if each.area)
    return tuple(
        Shape("area", tuple(_wrapped(round(lat, 2), round(lon, 2)) for lon, lat in ring.coords[:-1]))
        for ring in rings
    )


def unwrapped(points: Sequence[Position], near_lon: float) -> list[Position]:
    """The points with longitudes that start near `near_lon` and run on past 180 without a jump."""
    result = []
    for point in points:
        near_lon = point.lon + 360 * round((near_lon - point.lon) / 360)
        result.append(Position(point.lat, near_lon))
    return result


def polygon(corners: Sequence[Position]) -> shapely.Polygon:
    """The area in degrees east and north, whole across 180 degrees."""
    ring = unwrapped([*corners, corners[0]], corners[0].lon)
    if ring[-1] != ring[0]:  # it has gone round the world, so it holds a pole
        pole = math.copysign(90, sum(corner.lat for corner in corners))
        ring += [Position(pole, ring[-1].lon), Position(pole, ring[0].lon)]
    return shapely.polygons([(lon, lat) for lat, lon in ring])


def _wrapped(lat: float, lon: float) -> Position:
    return Position(lat, (lon + 180) % 360 - 180)


def _pieces(points: Sequence[Position], step_deg: float) -> list[Position]:
    """The path with more points on its long edges."""
    path = unwrapped(points, points[0].lon)
    lengths = list(map(math.dist, path, path[1:]))
    step_deg, pieces = max(step_deg, sum(lengths) / _MOST_PIECES), path[:1]
    for (start, end), length in zip(pairwise(path), lengths, strict=True):
        count, north, east = math.ceil(length / step_deg), end.lat - start.lat, end.lon - start.lon
        pieces += [
            Position(start.lat + n / count * north, start.lon + n / count * east) for n in range(1, count)
        ]
        pieces.append(end)
    return pieces


@lru_cache(maxsize=4096)
def _range_and_bearing(shape: Shape, own: Position) -> tuple[float, float]:
    if len(shape.points) == 1:
        range_nm, bearing = distance_nm(own, shape.points[0]), bearing_deg(own, shape.points[0])
    else:
        range_nm, bearing = _nearest_on_path(plotted(edge(shape), own))
    # A ship inside is nearer to the edge than the edge is long.
    may_hold = shape.kind == "area" and range_nm < 60 * _EDGE_STEP_DEG * len(edge(shape))
    if may_hold and holds([shape], np.array([own]))[0]:
        return 0.0, bearing
    return max(0.0, range_nm - (shape.radius_nm or 0)), bearing


def _nearest_on_path(path: np.ndarray) -> tuple[float, float]:
    if (ranges := abs(path)).min() <= _FAR_SIDE_NM:
        starts, steps = path[:-1], path[1:] - path[:-1]
        shares = (-(starts * steps.conj()).real / (abs(steps) ** 2 + 1e-30)).clip(0, 1)
        path = np.append(starts + shares * (np.maximum(ranges[:-1], ranges[1:]) < TORN_NM) * steps, path[-1])
    spot = path[abs(path).argmin()]
    return float(abs(spot)), round(math.degrees(math.atan2(spot.imag, spot.real)), 6) % 360


@lru_cache(maxsize=256)
def _corridor(points: tuple[Position, ...], radius_nm: float) -> tuple[Position, ...]:
    """The edge of what a circle sweeps as it moves along the line."""
    circles = [
        [(lon, lat) for lat, lon in unwrapped(arc(centre, radius_nm, 0, 360), centre.lon)]
        for centre in _pieces(points, _CORRIDOR_STEP_DEG)
    ]
    swept = shapely.union_all([shapely.LineString(a + b).convex_hull for a, b in pairwise(circles)])
    ring = shapely.get_exterior_ring(swept if isinstance(swept, shapely.Polygon) else swept.convex_hull)
    return tuple(_wrapped(lat, lon) for lon, lat in shapely.get_coordinates(ring).tolist()) or points
