"""What a high-seas forecast or a cyclone advisory says, and how near a cyclone comes."""

from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from navtexdesk.geo import Position, bearing_deg, destination, distance_nm
from navtexdesk.msi.places.shapes import Shape

GALE = 8
_APPROACH_STEPS = 200


@dataclass(frozen=True)
class Field:
    """One wind, and the water that it covers at one time."""

    text: str
    """Quoted, after the lines of the system or front that it is measured from."""
    span: tuple[int, int]
    """Where the wind and its place stand in the bulletin."""
    force: int
    shapes: tuple[Shape, ...]
    hours: int = 0
    valid_utc: datetime | None = None
    otherwise: bool = False
    """The remainder of the forecast's area: it applies only where no other field of its time does."""
    system: str = ""
    between: bool = False
    """What a gale sweeps on its way to the position of `hours`."""


class Low(NamedTuple):
    position: Position
    hpa: int | None
    hours: int


class TrackPoint(NamedTuple):
    hours: int
    utc: datetime | None
    position: Position
    wind_kt: int | None


class Cyclone(NamedTuple):
    name: str
    strength: str
    wind_kt: int | None
    track: tuple[TrackPoint, ...]


@dataclass(frozen=True)
class Ocean:
    fields: tuple[Field, ...] = ()
    lows: tuple[Low, ...] = ()
    cyclones: tuple[Cyclone, ...] = ()
    limits: tuple[Shape, ...] = ()
    doubts: tuple[Field, ...] = ()
    """Winds that could not be read for sure. Their shapes are a larger region, or none if it is unknown."""

    @property
    def complete(self) -> bool:
        return all(doubt.force < GALE for doubt in self.doubts)


class Approach(NamedTuple):
    """`range_nm` and `bearing_deg` are those of the track's first point, from the ship."""

    range_nm: float
    bearing_deg: float
    closest_nm: float
    closest_hours: float
    closest_utc: datetime | None


def approach(cyclone: Cyclone, own: Position) -> Approach:
    """For a ship that stays where it is, and a centre that moves steadily from point to point."""
    first = cyclone.track[0]
    range_nm = distance_nm(own, first.position)
    closest = range_nm, float(first.hours), first.utc
    for start, end in pairwise(cyclone.track):
        course, run_nm = bearing_deg(start.position, end.position), distance_nm(start.position, end.position)
        for share in (step / _APPROACH_STEPS for step in range(1, _APPROACH_STEPS + 1)):
            off_nm = distance_nm(own, destination(start.position, course, share * run_nm))
            if off_nm < closest[0] - 1e-6:
                utc = start.utc + share * (end.utc - start.utc) if start.utc and end.utc else None
                closest = off_nm, start.hours + share * (end.hours - start.hours), utc
    return Approach(range_nm, bearing_deg(own, first.position), *closest)
