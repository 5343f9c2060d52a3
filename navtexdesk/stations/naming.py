"""Which station sent a message. Many share a letter, so each piece of evidence is weighed, as decibels."""

import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz

from navtexdesk.coverage.prediction import Transmitter, waves
from navtexdesk.geo import Position, distance_nm
from navtexdesk.stations.table import HIGHEST_MF_KHZ, USUAL_RANGE_NM, Station, candidates

# No path is so strong, or so hopeless, that a station's own signature cannot outweigh it.
_HOPELESS_DBUV, _AMPLE_DBUV = 5, 45
_SIGNED, _MENTIONED, _ON_ITS_COAST, _IN_ITS_SLOT = 45, 15, 25, 20
_SURE_LEAD = 8
_FAR_FROM_ITS_COAST_NM = 1000
_SLOT_MINUTES = 20  # a long broadcast overruns
_MOST_POSITIONS = 20
_SIGNATURE = re.compile(r"[ -]*(RADIO|NAVTEX|COAST ?GUARD|TURK RADIO)\b")
_OFFICE = re.compile(r"(?:[MJ]?RCC|NCC)[ -]([A-Z*]{4,20})|(?m:^)([A-Z* ]{4,20}?) ?RADIO\b")  # RCC-HAIFA
_HEAD_CHARS, _LEAST_LIKENESS = 120, 80


class Match(NamedTuple):
    station: Station
    certain: bool


class _Case(NamedTuple):
    station: Station
    by_text: float
    total: float


def identify(
    khz: float,
    letter: str,
    own: Position | None,
    at_utc: datetime | None = None,
    text: str = "",
    positions: Sequence[Position] = (),
) -> Match | None:
    """The likeliest sender; None if there is none, or several and nothing to choose by."""
    found = candidates(khz, letter)
    if not found:
        return None
    # Rounded, so that the cache still serves a ship under way.
    own = own and Position(round(own.lat, 1), round(own.lon, 1))
    hour_utc = at_utc and at_utc.replace(day=15, minute=30, second=0, microsecond=0)
    cases, offices = [], [first or second for first, second in _OFFICE.findall(text, 0, _HEAD_CHARS)]
    for station, by_path in _by_path(khz, letter, own, hour_utc):
        by_text = _by_name(station, text, offices) + _by_positions(station, positions)
        cases.append(_Case(station, by_text, by_path + by_text + _by_slot(station, at_utc)))
    best, *rivals = sorted(cases, key=lambda case: -case.total)
    if own is None and rivals and best.by_text <= 0:
        return None
    station = best.station
    leads = all(best.total - rival.total >= _SURE_LEAD for rival in rivals)
    # At night the sky wave carries far past the nominal range.
    near = own is None or distance_nm(own, station.position) <= 3 * max(station.range_nm, USUAL_RANGE_NM)
    credible = near and station.confidence != "unconfirmed" and best.by_text >= 0
    return Match(station, leads and (credible or best.by_text > _SIGNED))


@lru_cache(maxsize=4096)
def _by_path(
    khz: float, letter: str, own: Position | None, at_utc: datetime | None
) -> list[tuple[Station, float]]:
    """The strongest first. All are given one power, since theirs are only guessed."""

    def field_dbuv(station: Station) -> float:
        if own is None:
            return 0
        # HF is sky wave at all hours, and falls off with distance much as MF does at night.
        path = waves(Transmitter(station.position, khz), own)
        return path.night_sky_dbuv if khz > HIGHEST_MF_KHZ else path.field_dbuv(at_utc)

    strongest_first = sorted(candidates(khz, letter), key=field_dbuv, reverse=True)
    return [(each, min(max(field_dbuv(each), _HOPELESS_DBUV), _AMPLE_DBUV)) for each in strongest_first]


def _by_name(station: Station, text: str, offices: list[str]) -> float:
    """`HAIFA RADIO`, or the name on a line of its own, is a signature. Otherwise it may be a ship's port."""
    weight = 0
    for name in _names(station.name):
        if any(fuzz.ratio(name, office) >= _LEAST_LIKENESS for office in offices):  # also BODOE and HA*FA
            return _SIGNED
        for found in re.finditer(rf"(?m)(^ *)?\b{name}\b([ .]*$)?", text) if name in text else ():
            alone = found[1] is not None and found[2] is not None
            weight = max(weight, _SIGNED if alone or _SIGNATURE.match(text, found.end()) else _MENTIONED)
    return weight


@cache
def _names(name: str) -> list[str]:
    """`Ismailia (Serapeum)` goes by both; the aside of `Kodiak (east)` is no name."""
    return [part.strip().upper() for part in re.split("[()]", name) if part[:1].isupper()]


def _by_positions(station: Station, positions: Sequence[Position]) -> float:
    if not positions:
        return 0
    nearest_nm = min(distance_nm(station.position, each) for each in positions[:_MOST_POSITIONS])
    coast_nm = max(station.range_nm, USUAL_RANGE_NM)
    beyond = (nearest_nm - coast_nm) / (_FAR_FROM_ITS_COAST_NM - USUAL_RANGE_NM)
    return _ON_ITS_COAST * (1 - 2 * min(max(beyond, 0), 1))


def _by_slot(station: Station, at_utc: datetime | None) -> float:
    if at_utc is None:
        return 0
    minute = 60 * at_utc.hour + at_utc.minute
    return _IN_ITS_SLOT if any((minute - start) % 1440 < _SLOT_MINUTES for start in station.starts) else 0
