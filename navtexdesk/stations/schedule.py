"""The timetable: the shipped broadcasts, with the user's edits laid over them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime, time, timedelta
from functools import cache, cached_property
from typing import Any, Literal

from navtexdesk.errors import UserError
from navtexdesk.geo import Position, distance_nm
from navtexdesk.stations import table
from navtexdesk.stations.channels import Mode, khz_number

Use = Literal["auto", "pin", "drop"]
"""Planned when within reach, always, or never."""

EVERY_DAY = tuple(range(7))
EVERY_MONTH = tuple(range(1, 13))
NAVTEX_MINUTES = 10
HF_MINUTES = 20
MAX_OWN_STARTS = 5000


@dataclass(frozen=True)
class ScheduleEntry:
    """A broadcast that recurs. With several frequencies, it is sent on all of them at once."""

    id: str
    station: str
    khz: tuple[float, ...]
    starts: tuple[int, ...]
    """Minutes after midnight UTC; empty where only the frequencies are known."""
    minutes: int
    letter: str = ""
    days: tuple[int, ...] = EVERY_DAY
    """In UTC; Monday is 0."""
    months: tuple[int, ...] = EVERY_MONTH
    position: Position | None = None
    content: str = ""
    use: Use = "auto"
    range_nm: int | None = None
    navareas: tuple[str, ...] = ()
    confidence: str = "own"
    language: str = ""
    """Such as `English/Spanish`; empty where no list gives it."""
    mode: Mode = "sitor"
    product: str = ""
    """Of a chart or bulletin that the plan may take by itself, such as `analysis`."""
    bounds: tuple[float, ...] = ()
    """Roughly what that covers: south, north, and eastward from west to east."""

    @property
    def is_msi(self) -> bool:
        """Warnings by SITOR, rather than weather by fax or teletype."""
        return self.mode == "sitor"

    def starts_between(self, from_utc: datetime, to_utc: datetime) -> Iterator[datetime]:
        day = datetime.combine(from_utc.date(), time(), UTC)
        while day < to_utc:
            if day.weekday() in self.days and day.month in self.months:
                starts = (day + timedelta(minutes=minute) for minute in self.starts)
                yield from (start for start in starts if from_utc <= start < to_utc)
            day += timedelta(days=1)

    def is_on_air(self, utc: datetime, overrun: timedelta = timedelta()) -> bool:
        return any(self.starts_between(utc - timedelta(minutes=self.minutes) - overrun, utc))


def hhmm(minute_of_day: int) -> str:
    return f"{minute_of_day // 60:02d}{minute_of_day % 60:02d}"


def make_id(station: str, letter: str, khz: tuple[float, ...], starts: tuple[int, ...]) -> str:
    """`niton-518-e` or `boston-0140`. Users' edits refer to these, so the rule must not change."""
    name = "-".join(re.findall(r"\w+", station.lower())) or "entry"
    if letter:
        return f"{name}-{khz_number(khz[0])}-{letter.lower()}"
    return f"{name}-{hhmm(starts[0])}" if starts else f"{name}-hf"


@cache
def shipped() -> dict[str, ScheduleEntry]:
    hf = [_hf_entry(record) for record in table.table("hf")]
    # Svalbard is in both tables; its HF entries have all its frequencies.
    on_hf = {(entry.station, khz) for entry in hf for khz in entry.khz}
    navtex = [_navtex_entry(each) for each in table.all_stations() if (each.name, each.khz) not in on_hf]
    return {entry.id: entry for entry in (*navtex, *hf, *map(_hf_entry, table.table("weather")))}


@cache
def listed_mode(khz: float) -> Mode:
    return next((entry.mode for entry in shipped().values() if khz in entry.khz), "sitor")


def _navtex_entry(station: table.Station) -> ScheduleEntry:
    return ScheduleEntry(
        id=make_id(station.name, station.letter, (station.khz,), station.starts),
        station=station.name,
        khz=(station.khz,),
        starts=station.starts,
        minutes=NAVTEX_MINUTES,
        letter=station.letter,
        position=station.position,
        content=f"NAVTEX in {station.language}" if station.language else "NAVTEX",
        range_nm=station.range_nm,
        confidence=station.confidence,
        language=station.language,
    )


def _hf_entry(record: dict[str, Any]) -> ScheduleEntry:
    khz, starts = tuple(record["khz"]), tuple(record["starts"])
    return ScheduleEntry(
        id=make_id(record["name"], "", khz, starts),
        station=record["name"],
        khz=khz,
        starts=starts,
        minutes=record["minutes"] or HF_MINUTES,
        months=tuple(record.get("months") or EVERY_MONTH),
        position=Position(*record["position"]),
        content=record["content"],
        navareas=tuple(record.get("navareas", ())),
        confidence=record["confidence"],
        language=record.get("language", ""),
        mode=record.get("mode", "sitor"),
        product=record.get("product", ""),
        bounds=tuple(record.get("bounds", ())),
    )


@dataclass(frozen=True)
class Schedule:
    """Holds only what the user changed, so that a newer shipped table still shows through."""

    own: dict[str, ScheduleEntry] = field(default_factory=dict)
    uses: dict[str, Use] = field(default_factory=dict)

    def entries(self) -> list[ScheduleEntry]:
        return [
            replace(entry, use=self.uses[id]) if id in self.uses else entry
            for id, entry in (shipped() | self.own).items()
        ]

    @cached_property
    def modes(self) -> dict[float, Mode]:
        """The frequencies that carry fax or teletype. Where entries differ, the user's own decide."""
        modes = {khz: entry.mode for entry in (*shipped().values(), *self.own.values()) for khz in entry.khz}
        return {khz: mode for khz, mode in modes.items() if mode != "sitor"}

    def chart_at(self, khz: float, utc: datetime, own: Position | None) -> ScheduleEntry | None:
        """The fax that is being sent there and then. Stations share frequencies: the nearest is taken."""

        def unlikeness(entry: ScheduleEntry) -> tuple[bool, bool, float]:
            away_nm = distance_nm(own, entry.position) if own and entry.position else 0
            return entry.use != "pin", entry.use == "drop", away_nm

        on_it = (entry for entry in self.entries() if entry.mode == "fax" and khz in entry.khz)
        return min((entry for entry in on_it if entry.is_on_air(utc)), key=unlikeness, default=None)

    def find(self, name: str) -> list[ScheduleEntry]:
        """The entry with this id, or those of the station with this name, or the shipped `fax` or `rtty`."""
        wanted, entries = name.strip().casefold(), self.entries()
        found = [entry for entry in entries if wanted in (entry.id, entry.station.casefold())]
        found = found or [e for e in entries if wanted == e.mode != "sitor" and e.id in shipped()]
        if not found:
            raise UserError(
                f"The schedule has no entry or station {name!r}; `schedule list --all` shows them."
            )
        return found

    def with_entries(self, entries: Iterable[ScheduleEntry]) -> "Schedule":
        """Add entries, or replace those with the same id."""
        own, uses = dict(self.own), dict(self.uses)
        for entry in entries:
            own.pop(entry.id, None)
            uses.pop(entry.id, None)
            if changed := _as_own(entry):
                own[entry.id] = changed
            if entry.use != "auto":
                uses[entry.id] = entry.use
        if sum(len(entry.starts) or 1 for entry in own.values()) > MAX_OWN_STARTS:
            raise UserError(
                f"The schedule holds at most {MAX_OWN_STARTS} start times of your own; remove some."
            )
        return Schedule(own, uses)

    def with_use(self, name: str, use: Use) -> "Schedule":
        return self.with_entries(replace(entry, use=use) for entry in self.find(name))

    def without_edits(self, name: str) -> "Schedule":
        """Remove an entry of the user's own, or put a shipped one back as it came."""
        ids = {entry.id for entry in self.find(name)}
        return Schedule(
            {id: entry for id, entry in self.own.items() if id not in ids},
            {id: use for id, use in self.uses.items() if id not in ids},
        )

    def to_json(self) -> dict[str, Any]:
        return {"own": [asdict(entry) for entry in self.own.values()], "uses": self.uses}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Schedule":
        own = [_entry_from_json(fields) for fields in data.get("own", [])]
        return cls({entry.id: entry for entry in own}, dict(data.get("uses", {})))


def only(entries: list[ScheduleEntry]) -> Schedule:
    """A schedule of these entries, with every other shipped one dropped."""
    return Schedule(uses=dict.fromkeys(shipped(), "drop")).with_entries(entries)


def _as_own(entry: ScheduleEntry) -> ScheduleEntry | None:
    """What must be stored of an entry: nothing if it is as shipped."""
    entry = replace(entry, use="auto", confidence="own")
    if (original := shipped().get(entry.id)) is None:
        return entry
    entry = replace(
        entry,
        position=entry.position or original.position,
        content=entry.content or original.content,
        range_nm=original.range_nm,
        navareas=original.navareas,
        language=original.language,
        product=original.product,
        bounds=original.bounds,
    )
    return None if entry == replace(original, confidence="own") else entry


def _entry_from_json(stored: dict[str, Any]) -> ScheduleEntry:
    fields: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
    }
    fields["position"] = fields["position"] and Position(*fields["position"])
    fields.setdefault("mode", listed_mode(fields["khz"][0]))
    return ScheduleEntry(**fields)
