"""Along a route: where NAVTEX is likely to end, and which HF broadcasts then serve."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from navtexdesk.coverage.prediction import Transmitter, covers
from navtexdesk.geo import Position, bearing_deg, destination, distance_nm
from navtexdesk.stations import planner
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.stations.reach import transmitter
from navtexdesk.stations.schedule import ScheduleEntry
from navtexdesk.stations.table import USUAL_RANGE_NM

_FINEST_STEP_NM, _MOST_STEPS = 10, 200
# A station may be heard much further off, but its warnings are not for there.
_MOST_OF_ITS_RANGE = 1.25


class Waypoint(NamedTuple):
    along_nm: float
    position: Position


class Gap(NamedTuple):
    """A stretch on which no station on 518 kHz is both good and near enough to serve it."""

    start: Waypoint
    end: Waypoint
    lasts_to_the_end: bool
    hf: list[ScheduleEntry]


def navtex_gaps(
    route: Sequence[Position], entries: Sequence[ScheduleEntry], month: int, site: str
) -> list[Gap]:
    """In the order in which they are met, in the noise of that month. Legs are great circles."""
    in_season = [entry for entry in entries if month in entry.months and entry.is_msi]
    sure = (e for e in in_season if INTERNATIONAL_KHZ in e.khz and e.confidence != "unconfirmed")
    senders = list(filter(None, map(transmitter, sure)))

    def is_covered(point: Waypoint) -> bool:
        near = (sender for sender in senders if _serves(sender, point.position))
        return any(covers(sender, point.position, month, site) for sender in near)

    points, gaps = list(_points(route)), []
    for covered, group in groupby(points, is_covered):
        if not covered:
            stretch = list(group)
            planned = (entry for point in stretch for entry in planner.choose(in_season, point.position))
            hf = [entry for entry in dict.fromkeys(planned) if not entry.letter]
            gaps.append(Gap(stretch[0], stretch[-1], stretch[-1] is points[-1], hf))
    return gaps


def _serves(sender: Transmitter, place: Position) -> bool:
    range_nm = sender.published_range_nm or USUAL_RANGE_NM
    return distance_nm(sender.position, place) <= _MOST_OF_ITS_RANGE * range_nm


def _points(route: Sequence[Position]) -> Iterator[Waypoint]:
    """Evenly spaced, however many or few the route's own are."""
    legs = [(start, end, distance_nm(start, end)) for start, end in pairwise(route)]
    total_nm = sum(length_nm for _, _, length_nm in legs)
    step_nm, done_nm = max(_FINEST_STEP_NM, total_nm / _MOST_STEPS), 0.0
    for start, end, length_nm in legs:
        for step in range(math.ceil(done_nm / step_nm), math.ceil((done_nm + length_nm) / step_nm)):
            along_nm = step * step_nm
            yield Waypoint(along_nm, destination(start, bearing_deg(start, end), along_nm - done_nm))
        done_nm += length_nm
    if route:
        yield Waypoint(total_nm, route[-1])
