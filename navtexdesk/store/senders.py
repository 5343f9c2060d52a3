"""What a stored message tells of the station that sent it."""

from collections.abc import Iterable

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.places.shapes import WORLD, Shape, overlap
from navtexdesk.msi.weather.outlines import all_waters, service_area
from navtexdesk.stations.naming import Match, identify
from navtexdesk.stations.table import Station
from navtexdesk.store.entry import Entry

_MARGIN_NM = 30
"""A station's waters run on past its published range."""
_OTHER_SEAS_NM = 900


def match_sender(entry: Entry, own: Position | None) -> Match | None:
    """The positions in weather are those of lows, far from any station; its sea areas tell more."""
    if not entry.id:
        return None
    places = [shape.points[0] for shape in entry.meaning.shapes] if entry.is_hazard else entry.middles
    at_utc = entry.heard_utc if entry.origin == "live" else None  # only then is its time sure
    return identify(entry.khz, entry.id[0], own, at_utc, entry.latin, places)


def waters_served(entry: Entry) -> tuple[Shape, ...]:
    """All the waters that its weather may be for."""
    if entry.weather and entry.weather.ocean.limits:
        return entry.weather.ocean.limits
    stations, places = entry.stations, entry.middles
    if (match := match_sender(entry, None)) and match.certain:
        stations = (match.station,)
    nearby = [
        each for each in stations if any(distance_nm(each.position, at) < _OTHER_SEAS_NM for at in places)
    ]
    issuer, circles = entry.weather.issuer if entry.weather else None, reach(nearby or stations)
    if not (served := service_area(issuer)):
        return circles or (WORLD,)
    # A station may relay weather for areas that lie beyond its own range.
    words = " ".join(entry.text.upper().split())
    named = (each for whose, each in all_waters() if whose == issuer and each.name in words)
    in_range = circles and overlap(circles, served)
    return (*in_range, *(shape for each in named for shape in each.shapes)) if in_range else served


def reach(stations: Iterable[Station], times: float = 1) -> tuple[Shape, ...]:
    return tuple(Shape("circle", (each.position,), times * each.range_nm + _MARGIN_NM) for each in stations)
