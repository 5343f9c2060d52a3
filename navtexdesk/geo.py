"""Positions on a spherical earth, where one minute of arc is one nautical mile."""

import math
from typing import NamedTuple


class Position(NamedTuple):
    """Degrees; north and east are positive."""

    lat: float
    lon: float

    def __str__(self) -> str:
        return f"{_angle(self.lat, 2, 'NS')} {_angle(self.lon, 3, 'EW')}"


def _angle(degrees: float, width: int, hemispheres: str) -> str:
    whole, tenths = divmod(round(abs(degrees) * 600), 600)
    return f"{whole:0{width}d}°{tenths / 10:04.1f}'{hemispheres[degrees < 0]}"


def distance_nm(a: Position, b: Position) -> float:
    lat_a, lat_b, east = math.radians(a.lat), math.radians(b.lat), math.radians(b.lon - a.lon)
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2 + math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2
    )
    return 120 * math.degrees(math.asin(min(1.0, math.sqrt(haversine))))


def bearing_deg(start: Position, end: Position) -> float:
    """The true bearing on which the great circle leaves `start`."""
    lat_a, lat_b, east = math.radians(start.lat), math.radians(end.lat), math.radians(end.lon - start.lon)
    north = math.cos(lat_a) * math.sin(lat_b) - math.sin(lat_a) * math.cos(lat_b) * math.cos(east)
    return math.degrees(math.atan2(math.sin(east) * math.cos(lat_b), north)) % 360


def destination(start: Position, bearing: float, range_nm: float) -> Position:
    lat, course, arc = math.radians(start.lat), math.radians(bearing), math.radians(range_nm / 60)
    sine = math.sin(lat) * math.cos(arc) + math.cos(lat) * math.sin(arc) * math.cos(course)
    east = math.atan2(math.sin(course) * math.sin(arc) * math.cos(lat), math.cos(arc) - math.sin(lat) * sine)
    end_lat = math.degrees(math.asin(max(-1.0, min(1.0, sine))))
    return Position(end_lat, (start.lon + math.degrees(east) + 180) % 360 - 180)
