"""The reception record: what has been heard of each station, live or in recordings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median
from typing import NamedTuple

from navtexdesk.geo import Position, distance_nm
from navtexdesk.settings.declared import SCHEDULE
from navtexdesk.stations.schedule import ScheduleEntry
from navtexdesk.store.messages import Selection
from navtexdesk.store.senders import match_sender
from navtexdesk.store.store import Store

NEW_FOR = timedelta(hours=24)
RECENT = timedelta(days=7)
_OVERRUN = timedelta(minutes=10)


class Hearing(NamedTuple):
    """One reception of a message or a call."""

    utc: datetime
    khz: float
    snr_db: float | None
    recorded: bool
    certain: bool = True


@dataclass(frozen=True)
class HeardStation:
    name: str
    mmsi: str | None
    """Of a DSC coast station."""
    distance_nm: float | None
    hearings: Sequence[Hearing]

    @property
    def first_utc(self) -> datetime:
        return min(each.utc for each in self.hearings)

    @property
    def last_utc(self) -> datetime:
        return max(each.utc for each in self.hearings)

    @property
    def khz(self) -> list[float]:
        return sorted({float(each.khz) for each in self.hearings})

    @property
    def certain(self) -> bool:
        return any(each.certain for each in self.hearings)

    @property
    def recorded(self) -> int:
        return sum(each.recorded for each in self.hearings)

    @property
    def best_and_usual_snr_db(self) -> tuple[float, float] | None:
        known = [each.snr_db for each in self.hearings if each.snr_db is not None]
        return (max(known), median(known)) if known else None

    def is_new(self, now_utc: datetime) -> bool:
        return now_utc - self.first_utc < NEW_FOR

    def snr_db_by_hour(self, now_utc: datetime) -> dict[int, float]:
        """The median in each UTC hour of the last days. A recording's hour is not known."""
        hours = defaultdict(list)
        for each in self.hearings:
            if each.snr_db is not None and not each.recorded and now_utc - each.utc < RECENT:
                hours[each.utc.hour].append(each.snr_db)
        return {hour: median(values) for hour, values in hours.items()}


def stations_heard(store: Store, own: Position | None) -> list[HeardStation]:
    """NAVTEX and HF stations, the last heard first."""
    entries = store.settings.get(SCHEDULE).entries()
    sites = {entry.station: entry.position for entry in entries if entry.position}
    hearings = defaultdict(list)
    for name, hearing in (*_live(store, entries, own), *_recorded(store, own)):
        hearings[name].append(hearing)
    ranges_nm = {name: distance_nm(own, site) for name, site in sites.items()} if own else {}
    return _last_first(
        [HeardStation(name, None, ranges_nm.get(name), each) for name, each in hearings.items()]
    )


def coast_stations_heard(store: Store) -> list[HeardStation]:
    """By their valid DSC calls, the last heard first."""
    hearings, names = defaultdict(list), store.names
    for mmsi, utc, khz, snr_db, recorded in store.calls.from_coast_stations():
        hearings[mmsi].append(Hearing(utc, khz, snr_db, recorded))
    return _last_first([HeardStation(names.get(n) or n, n, None, found) for n, found in hearings.items()])


def _last_first(stations: list[HeardStation]) -> list[HeardStation]:
    return sorted(stations, key=lambda station: station.last_utc, reverse=True)


def _live(store: Store, entries: list[ScheduleEntry], own: Position | None) -> Iterator[tuple[str, Hearing]]:
    """As the reception log named them, where the ship then was."""
    unlettered = [entry for entry in entries if not entry.letter]
    if own:
        unlettered.sort(key=lambda entry: distance_nm(own, entry.position) if entry.position else 0)
    by_khz = {khz: [each for each in unlettered if khz in each.khz] for e in unlettered for khz in e.khz}
    for logged in store.journal.receptions():
        name, certain = logged.station, logged.certain
        if not name:
            on_air = (e.station for e in by_khz.get(logged.khz, ()) if e.is_on_air(logged.utc, _OVERRUN))
            name, certain = next(on_air, _unknown(logged.id, logged.khz)), False
        if name:
            yield name, Hearing(logged.utc, logged.khz, logged.snr_db, False, certain)


def _recorded(store: Store, own: Position | None) -> Iterator[tuple[str, Hearing]]:
    """Each message counts once, however often its recording was opened."""
    for entry in store.messages.select(Selection(origin="recording", mask=None)):
        if entry.id:
            match = match_sender(entry, own)
            name = match.station.name if match else _unknown(entry.id, entry.khz)
            yield name, Hearing(entry.first_utc, entry.khz, entry.snr_db, True, bool(match and match.certain))


def _unknown(identity: str | None, khz: float) -> str:
    """Text with neither a header nor a slot is no station's."""
    return f"Station {identity[0]} on {khz:g} kHz" if identity else ""
