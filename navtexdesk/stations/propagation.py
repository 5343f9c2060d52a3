"""A rule of thumb for which HF frequency will reach the ship."""

import math
from datetime import datetime

from navtexdesk.coverage.skywave import declination_deg
from navtexdesk.geo import Position, bearing_deg, destination, distance_nm

# The highest frequency that the ionosphere returns from straight overhead, and the longest single hop.
_NIGHT_KHZ, _DAY_KHZ = 3500, 7000
_HOP_NM = 1600


def best_first(
    khz: tuple[float, ...], station: Position | None, own: Position | None, at_utc: datetime
) -> tuple[float, ...]:
    """The frequencies, the likeliest first. With an end of the path unknown, 8 MHz is the best bet."""
    best_khz = _best_khz(station, own, at_utc) if station and own else 8400

    def misfit(each: float) -> float:
        ratio = math.log(each / best_khz)
        # Too low is only weaker; too high passes through the ionosphere and is gone.
        return 1.5 * ratio if ratio > 0 else -ratio

    return tuple(sorted(khz, key=misfit))


def _best_khz(station: Position, own: Position, at_utc: datetime) -> float:
    distance = distance_nm(own, station)
    midpoint = destination(own, bearing_deg(own, station), distance / 2)
    daylight = min(1.0, max(0.0, (_sun_elevation_deg(midpoint, at_utc) + 10) / 30))
    overhead_khz = _NIGHT_KHZ + (_DAY_KHZ - _NIGHT_KHZ) * daylight
    return 0.8 * overhead_khz * (1 + 2 * min(1.0, distance / _HOP_NM))


def _sun_elevation_deg(place: Position, at_utc: datetime) -> float:
    below_sun = Position(declination_deg(at_utc), 180 - 15 * (at_utc.hour + at_utc.minute / 60))
    return 90 - distance_nm(place, below_sun) / 60
