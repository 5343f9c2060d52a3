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
from navtexdesk.msi.places.shapes import NM_PER_RADIAN, TORN_NM, Shape, edge, nearest, on_unit_sphere, plotted

PIECE_NM = 20
_SAME_NM = 0.001

Numbers = NDArray[np.float64]


class Approach(NamedTuple):
    distance_nm: float
    """The least between the route and the shape; 0 if the route enters it."""
    along_nm: float
    """How far from the route's start that distance is first reached."""


def closest_approach(shape: Shape, route: Sequence[Position], enough_nm: float = np.inf) -> Approach:
    """The route has a position or more, and great circles for legs. Past `enough_nm` it may give a bound."""
    points, along_nm = track(tuple(route))
    sailed, path = _sailed(tuple(route)), edge(shape)
    if shape.kind != "area":
        step = np.linalg.norm(path[1:] - path[:-1], axis=1).max() if len(path) > 1 else 0
        apart_nm = NM_PER_RADIAN * (math.acos(min(1, max(-1, (sailed @ path.T).max()))) - step)
        if (least_nm := apart_nm - PIECE_NM / 2 - (shape.radius_nm or 0)) > enough_nm:
            return Approach(least_nm, 0)
    x, y, z = path.sum(0)
    centre = Position(math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x)))
    flat_track, flat_path = (plotted(each, centre).view(float).reshape(-1, 2) for each in (sailed, path))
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


@lru_cache(maxsize=4)
def _sailed(route: tuple[Position, ...]) -> Numbers:
    return on_unit_sphere(track(route)[0])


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
