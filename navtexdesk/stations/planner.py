"""From the timetable and own position to the broadcasts that this ship should hear."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

from navtexdesk.coverage.noise import USUAL_SITE
from navtexdesk.coverage.prediction import DECODABLE_SNR_DB, waves
from navtexdesk.geo import Position, bearing_deg, distance_nm
from navtexdesk.msi.places.navareas import navarea
from navtexdesk.stations import offshore
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.stations.propagation import best_first
from navtexdesk.stations.reach import expected_snr_db, transmitter
from navtexdesk.stations.schedule import ScheduleEntry
from navtexdesk.stations.table import HIGHEST_MF_KHZ, USUAL_RANGE_NM

HF_NEARBY_NM = 600
HF_REACH_NM = 3500
_OPEN_WATER_NM = 600
_AMPLE_DBUV = 30  # good in most noise
_CLEARLY_DB = 10  # the error of a guessed power
_JAPANESE_KHZ = 424.0  # another character code, which the decoder does not read
_REMINDED_EVERY_HOURS = 8
_TRUST = {"own": 0, "good": 0, "fair": 0, "weak": 1, "unconfirmed": 1}


@dataclass(frozen=True)
class Wishes:
    """What shapes the plan, besides the position, pins and drops."""

    languages: tuple[str, ...] | None = None
    """None for all."""
    channels: tuple[float, ...] = ()
    """Those that the receivers are set up for, which are wanted in any language."""
    weather: frozenset[str] = frozenset()
    """The ids of the entries that have brought own weather."""
    site: str = USUAL_SITE
    """How noisy the ship is."""

    def is_foreign(self, entry: ScheduleEntry) -> bool:
        if self.languages is None or not entry.language or {INTERNATIONAL_KHZ, *self.channels} & {*entry.khz}:
            return False
        return not set(entry.language.split("/")) & set(self.languages)


NO_WISHES = Wishes()


@dataclass(frozen=True)
class Slot:
    """One broadcast at one time."""

    entry: ScheduleEntry
    start_utc: datetime
    end_utc: datetime
    khz: tuple[float, ...]
    """In the order in which to try them."""
    distance_nm: float | None
    rank: tuple[bool, bool, bool, int, int, float]
    """Of two that overlap, the lower wins: by pin, language, own weather, service, trust, strength."""
    expected_snr_db: float | None = None

    @property
    def out_of_reach(self) -> bool:
        return _out_of_reach(self.expected_snr_db)

    @property
    def key(self) -> str:
        """The same from day to day."""
        return f"{self.entry.id} {self.start_utc:%H%M}"


@dataclass(frozen=True)
class Surveyed:
    """An entry as seen from the ship."""

    entry: ScheduleEntry
    distance_nm: float | None
    bearing_deg: float | None
    next_utc: datetime | None


def survey(entries: Iterable[ScheduleEntry], own: Position | None, now_utc: datetime) -> list[Surveyed]:
    """The nearest first; without a position, by name. Fax and teletype, with dozens a station, come last."""

    def seen(entry: ScheduleEntry) -> Surveyed:
        next_utc = next(entry.starts_between(now_utc, now_utc + timedelta(days=366)), None)
        if not (own and entry.position):
            return Surveyed(entry, None, None, next_utc)
        distance, bearing = distance_nm(own, entry.position), bearing_deg(own, entry.position)
        return Surveyed(entry, round(distance, 1), round(bearing, 1), next_utc)

    def order(each: Surveyed) -> tuple[bool, float, str]:
        away_nm = math.inf if each.distance_nm is None else each.distance_nm
        return not each.entry.is_msi, away_nm, each.entry.station

    return sorted(map(seen, entries), key=order)


def choose(
    entries: Collection[ScheduleEntry], own: Position | None, wishes: Wishes = NO_WISHES
) -> list[ScheduleEntry]:
    """The entries that are pinned, that bring own weather, or that are within reach and can be read."""
    timed = [entry for entry in entries if entry.starts and entry.use != "drop"]
    chosen = [e for e in timed if e.use == "pin" or e.position is None or e.id in wishes.weather]
    if own is None:
        return chosen
    readable = [entry for entry in timed if not wishes.is_foreign(entry)]
    away = {e: distance_nm(own, e.position) for e in readable if e.position and e.is_msi}
    navtex = {entry: nm for entry, nm in away.items() if entry.letter and entry.khz != (_JAPANESE_KHZ,)}
    hf = {entry: nm for entry, nm in away.items() if not entry.letter and nm <= HF_REACH_NM}
    area = navarea(own)
    coastal = [entry for entry in navtex if _in_range(entry, navtex[entry])]
    oceanic = [entry for entry in hf if area in entry.navareas or hf[entry] <= HF_NEARBY_NM]
    international = {entry: nm for entry, nm in navtex.items() if INTERNATIONAL_KHZ in entry.khz}
    if not international.keys() & coastal:
        coastal += _of_nearest_site(international)
        oceanic = oceanic or _of_nearest_site(hf)
    coastal += _clearly_strongest(international, coastal, own)
    chosen = list(dict.fromkeys(chosen + coastal + oceanic))
    # A station that the user has dropped is still on the air.
    on_518 = (entry for entry in entries if INTERNATIONAL_KHZ in entry.khz)
    if any(entry.position and _in_range(entry, distance_nm(own, entry.position)) for entry in on_518):
        return chosen
    return chosen + offshore.picks((e for e in readable if e.use == "auto"), own, chosen, HF_REACH_NM)


def _in_range(entry: ScheduleEntry, distance: float) -> bool:
    return distance <= (entry.range_nm or USUAL_RANGE_NM)


def _of_nearest_site(distances: dict[ScheduleEntry, float]) -> list[ScheduleEntry]:
    nearest = min(distances.values(), default=0)
    return [entry for entry, distance in distances.items() if distance <= nearest + 1]


def _clearly_strongest(
    distances: dict[ScheduleEntry, float], planned: list[ScheduleEntry], own: Position
) -> list[ScheduleEntry]:
    """Where land weakens all that are planned, a station further off across open water."""
    ground = {
        entry: waves(sender, own).ground_dbuv
        for entry, nm in distances.items()
        if nm <= _OPEN_WATER_NM and (sender := transmitter(entry))
    }
    best_planned = max((ground[entry] for entry in planned if entry in ground), default=-math.inf)
    best = max(ground.values(), default=-math.inf)
    if best_planned >= _AMPLE_DBUV or best < best_planned + _CLEARLY_DB:
        return []
    return [entry for entry in ground if ground[entry] == best]


def plan(
    entries: Collection[ScheduleEntry],
    own: Position | None,
    from_utc: datetime,
    hours: float = 24,
    heard: Mapping[str, float] | None = None,
    wishes: Wishes = NO_WISHES,
) -> list[Slot]:
    """The slots under way at `from_utc` or starting within `hours`, in order of time.

    `heard` gives, by slot key, the frequency on which that broadcast was last received.
    """
    to_utc = from_utc + timedelta(hours=hours)
    slots = [
        _slot(entry, start_utc, own, heard or {}, wishes)
        for entry in choose(entries, own, wishes)
        for start_utc in entry.starts_between(from_utc - timedelta(minutes=entry.minutes), to_utc)
    ]
    return sorted((s for s in slots if s.end_utc > from_utc), key=lambda slot: (slot.start_utc, slot.rank))


def _slot(
    entry: ScheduleEntry,
    start_utc: datetime,
    own: Position | None,
    heard: Mapping[str, float],
    wishes: Wishes,
) -> Slot:
    distance = distance_nm(own, entry.position) if own and entry.position else None
    last_khz = heard.get(f"{entry.id} {start_utc:%H%M}")
    likeliest = best_first(entry.khz, entry.position, own, start_utc)
    snr_db = expected_snr_db(entry, own, start_utc, wishes.site)
    weakness = (distance or 0) if snr_db is None else -snr_db
    unpinned, brings_weather = entry.use != "pin", entry.id in wishes.weather and not _out_of_reach(snr_db)
    by_wishes = unpinned, wishes.is_foreign(entry), not brings_weather
    return Slot(
        entry=entry,
        start_utc=start_utc,
        end_utc=start_utc + timedelta(minutes=entry.minutes),
        khz=tuple(sorted(likeliest, key=lambda khz: khz != last_khz)),
        distance_nm=distance,
        rank=(*by_wishes, _precedence(entry, distance or 0, snr_db), _TRUST[entry.confidence], weakness),
        expected_snr_db=snr_db,
    )


def _out_of_reach(snr_db: float | None) -> bool:
    return snr_db is not None and snr_db < DECODABLE_SNR_DB


def _precedence(entry: ScheduleEntry, distance: float, snr_db: float | None) -> int:
    """518 kHz in range; HF; national NAVTEX in range; NAVTEX out of range; fax and teletype; out of reach."""
    if not entry.is_msi:
        return 5
    if not entry.letter:
        return 2
    if _out_of_reach(snr_db):
        return 6
    if not _in_range(entry, distance):
        return 4
    return 1 if INTERNATIONAL_KHZ in entry.khz else 3


def for_radio(slots: Iterable[Slot], fixed_khz: Collection[float]) -> list[Slot]:
    """The slots that no other receiver already hears."""
    return [slot for slot in slots if slot.khz[0] not in fixed_khz]


def reminder_period_start(at_utc: datetime) -> datetime:
    hour = at_utc.hour - at_utc.hour % _REMINDED_EVERY_HOURS
    return at_utc.replace(hour=hour, minute=0, second=0, microsecond=0)


def errands(slots: list[Slot], wishes: Wishes) -> set[Slot]:
    """Worth turning a dial for by hand: pins, fax and teletype, and the best other one of each period."""
    coastal = any(INTERNATIONAL_KHZ in s.khz and _in_range(s.entry, s.distance_nm or 0) for s in slots)

    def is_worth_it(slot: Slot) -> bool:
        entry, distance = slot.entry, slot.distance_nm or 0
        if slot.khz[0] > HIGHEST_MF_KHZ:
            ours = not coastal or distance <= USUAL_RANGE_NM
        else:  # a national service whose language is not listed is seldom in the user's
            ours = _in_range(entry, distance) and bool(entry.language or entry.confidence == "own")
        return (ours or entry.id in wishes.weather) and not (slot.out_of_reach or wishes.is_foreign(entry))

    lost, best = conflicts(slots), dict[datetime, Slot]()
    weather = {slot for slot in slots if not slot.entry.is_msi and slot not in lost}
    for slot in sorted((slot for slot in slots if slot not in weather), key=lambda slot: slot.rank):
        elsewhere = not set(slot.khz) & set(wishes.channels)
        if elsewhere and slot.entry.use != "pin" and slot not in lost and is_worth_it(slot):
            best.setdefault(reminder_period_start(slot.start_utc), slot)
    return {*best.values(), *weather, *(slot for slot in slots if slot.entry.use == "pin")}


def conflicts(slots: list[Slot]) -> dict[Slot, Slot]:
    """For each slot that loses some of its time to one on another frequency, the one that wins."""
    lost: dict[Slot, Slot] = {}
    running: list[Slot] = []
    for slot in slots:
        running = [other for other in running if other.end_utc > slot.start_utc]
        for other in running:
            if other.khz[0] != slot.khz[0]:
                winner, loser = (slot, other) if slot.rank < other.rank else (other, slot)
                if loser not in lost or winner.rank < lost[loser].rank:
                    lost[loser] = winner
        running.append(slot)
    return lost
