"""How near a route comes to a shape, and where."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from navtexdesk.geo import Position, bearing_deg, destination, distance_nm
from navtexdesk.msi.places.shapes import TORN_NM, Shape, edge, nearest

PIECE_NM = 20
_SAME_NM = 0.001
_NM_PER_RADIAN = 60 * 180 / np.pi

Numbers = NDArray[np.float64]


class Approach(NamedTuple):
    distance_nm: float
    """The least between the route and the shape; 0 if the route enters it."""
    along_nm: float
    """How far from the route's start that distance is first reached."""


def closest_approach(shape: Shape, route: Sequence[Position], enough_nm: float = np.inf) -> Approach:
    """The route has a position or more, and great circles for legs. Past `enough_nm` it may give a bound."""
    points, along_nm = track(tuple(route))
    path = np.array(edge(shape))
    vectors = on_unit_sphere(path)
    if shape.kind != "area":
        step_nm = (
            _NM_PER_RADIAN * np.linalg.norm(np.diff(vectors, axis=0), axis=1).max() if len(path) > 1 else 0
        )
        apart_nm = _NM_PER_RADIAN * math.acos(min(1, max(-1, (on_unit_sphere(points) @ vectors.T).max())))
        if (least_nm := apart_nm - PIECE_NM / 2 - step_nm - (shape.radius_nm or 0)) > enough_nm:
            return Approach(least_nm, 0)
    x, y, z = vectors.sum(0)
    centre = math.atan2(z, math.hypot(x, y)), math.atan2(y, x)
    flat_track, flat_path = _plot(points, centre), _plot(path, centre)
    ranges = np.hypot(*flat_track.T)
    starts = np.flatnonzero(np.maximum(ranges[:-1], ranges[1:]) < TORN_NM)
    index, share, enters = int(ranges.argmin()), 0.0, False
    if len(starts):
        pieces = np.stack([flat_track[starts], flat_track[starts + 1]], axis=1)
        piece, share, enters = _first_nearest(pieces, _figure(shape, flat_path), shape.radius_nm or 0)
        index = starts[piece]
    start, end = (Position(*points[each]) for each in (index, min(index + 1, len(points) - 1)))
    run_nm = share * distance_nm(start, end)
    # The plot only finds the place. The distance is measured from there, as it would be from a ship.
    range_nm, _ = nearest([shape], destination(start, bearing_deg(start, end), run_nm)) or (0, 0)
    return Approach(0.0 if enters else range_nm, float(along_nm[index] + run_nm))


@lru_cache(maxsize=4)
def track(route: tuple[Position, ...]) -> tuple[Numbers, Numbers]:
    """The route in pieces short enough to be straight on any plot, and the distance run to each."""
    points, along_nm = [route[0]], [0.0]
    for start, end in pairwise(route):
        length_nm, course, run_nm = distance_nm(start, end), bearing_deg(start, end), along_nm[-1]
        for step_nm in np.linspace(0, length_nm, int(np.ceil(length_nm / PIECE_NM)) + 1)[1:]:
            points.append(destination(start, course, step_nm))
            along_nm.append(run_nm + step_nm)
    return np.array(points), np.array(along_nm)


def on_unit_sphere(points: Numbers) -> Numbers:
    lat, lon = np.radians(points).T
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]).T


def _plot(points: Numbers, centre: tuple[float, float]) -> Numbers:
    """Miles east and north, with true ranges and bearings from the centre, which is in radians."""
    lat, lon = (np.radians(points) - (0, centre[1])).T
    east = np.cos(lat) * np.sin(lon)
    north = np.cos(centre[0]) * np.sin(lat) - np.sin(centre[0]) * np.cos(lat) * np.cos(lon)
    up = np.sin(centre[0]) * np.sin(lat) + np.cos(centre[0]) * np.cos(lat) * np.cos(lon)
    range_nm, bearing = _NM_PER_RADIAN * np.arctan2(np.hypot(east, north), up), np.arctan2(east, north)
    return np.column_stack([range_nm * np.sin(bearing), range_nm * np.cos(bearing)])


def _figure(shape: Shape, path: Numbers) -> shapely.Geometry:
    if len(path) == 1:
        return shapely.Point(path[0])
    return shapely.make_valid(shapely.Polygon(path) if shape.kind == "area" else shapely.LineString(path))


def _first_nearest(pieces: Numbers, figure: shapely.Geometry, radius_nm: float) -> tuple[int, float, bool]:
    """Which piece, what share of it lies before the place, and whether it enters the shape there."""
    lines = np.asarray(shapely.linestrings(pieces))
    gaps = np.maximum(shapely.distance(lines, figure) - radius_nm, 0)
    first = int(np.argmax(gaps <= gaps.min() + _SAME_NM))
    line, enters = lines[first], bool(gaps.min() == 0)
    place = shapely.get_point(shapely.shortest_line(line, figure), 0)
    if enters:
        inside = line.intersection(shapely.buffer(figure, radius_nm, quad_segs=32) if radius_nm else figure)
        place = place if inside.is_empty else inside
    shares = shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(place)), normalized=True)
    return first, float(np.nan_to_num(np.min(shares))), enters
