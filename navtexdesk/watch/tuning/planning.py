"""The schedule as the window and the command line show and change it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from navtexdesk.devices.sdr import band
from navtexdesk.devices.textfile import read_text
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings.declared import LANGUAGES, POSITION, RECEIVERS, SCHEDULE, SHIP_NOISE
from navtexdesk.settings.position import Fix
from navtexdesk.situation.assess import assess
from navtexdesk.situation.finding import CONCERNING
from navtexdesk.stations import planner, schedule
from navtexdesk.stations.channels import khz_text
from navtexdesk.stations.schedule import Schedule, ScheduleEntry
from navtexdesk.stations.schedule_csv import read_csv, write_csv
from navtexdesk.store.entry import Entry
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.item import WEATHER
from navtexdesk.store.messages import Selection
from navtexdesk.store.senders import match_sender
from navtexdesk.store.store import Store
from navtexdesk.watch.audio.setups import tuned_setup
from navtexdesk.watch.survey import own_ship
from navtexdesk.watch.tuning import radio_settings
from navtexdesk.wording.phrases import counted

HEARD_STATE, POSITION_STATE = "tuning.heard", "tuning.position"
_FILE_LIMIT_MB = 2


@dataclass(frozen=True)
class PlanRow:
    slot: planner.Slot
    dial: str
    """Such as `516.3 kHz USB`. An SDR has none."""
    conflict: str
    """What takes the radio from it, or empty."""


def last_position(store: Store) -> Position | None:
    """However old: a position too stale for a distress call still tells which stations are near."""
    if fix := store.settings.get(POSITION):
        return fix.position
    with suppress(TypeError, ValueError):
        return Position(*map(float, store.state.get(POSITION_STATE)))
    return None


def heard_before(store: Store) -> dict[str, float]:
    heard = store.state.get(HEARD_STATE)
    return heard if isinstance(heard, dict) else {}


def entries(store: Store) -> list[ScheduleEntry]:
    """Every entry, planned or not."""
    return store.settings.get(SCHEDULE).entries()


def weather_entries(store: Store, own: Position | None, now_utc: datetime) -> frozenset[str]:
    """The ids of those that brought the own weather that is held. Files and open ports steer no radio."""
    stored = store.settings.get(POSITION)
    fix = Fix(own, now_utc, "fixed") if own and not (stored and stored.position == own) else None
    with suppress(StoreError):
        items = store.items.read(Selection(origin="live", now_utc=now_utc))
        situation = assess([i for i in items if i.kind in WEATHER], own_ship(store, now_utc, fix), now_utc)
        ours = {each.item.row: each.item for each in situation.own_weather if each.verdict in CONCERNING}
        return frozenset(id for i in ours.values() if i.trusted for id in _carriers(store, i.entry, own))
    return frozenset()


def _carriers(store: Store, message: Entry, own: Position | None) -> list[str]:
    """The station that Now names; on HF, which has no letters, the planned broadcast that was on the air."""
    if match := match_sender(message, own):
        station = match.station
        return [schedule.make_id(station.name, station.letter, (station.khz,), station.starts)]
    utc = message.heard_utc
    telex = [entry for entry in entries(store) if entry.is_msi]
    on_hf = (e for e in planner.choose(telex, own) if not e.letter and message.khz in e.khz)
    return [e.id for e in on_hf if e.is_on_air(utc, overrun=timedelta(minutes=e.minutes))]


def wishes(store: Store, weather: frozenset[str]) -> planner.Wishes:
    get = store.settings.get
    return planner.Wishes(get(LANGUAGES), tuple(s.khz for s in get(RECEIVERS)), weather, get(SHIP_NOISE))


def day_plan(
    store: Store, now_utc: datetime, own: Position | None = None, hours: float = 24
) -> list[PlanRow]:
    own = own or last_position(store)
    wanted = wishes(store, weather_entries(store, own, now_utc))
    slots = planner.plan(entries(store), own, now_utc, hours, heard_before(store), wanted)
    setups = store.settings.get(RECEIVERS)
    tuned = tuned_setup(store.settings)
    fixed = [
        each.khz for each in setups if each != tuned and not (tuned.on_sdr and each.input == tuned.input)
    ]
    lost = planner.conflicts(planner.for_radio(slots, fixed))
    if tuned.on_sdr:
        home = tuned.channels_shared(setups)
        lost = {slot: by for slot, by in lost.items() if not band.together(by.khz[0], slot.khz, home)}
    dial = radio_settings.dial(store.settings)
    return [
        PlanRow(slot, "" if tuned.on_sdr else dial.instruction(slot.khz[0]), _conflict(slot, lost.get(slot)))
        for slot in slots
    ]


def _conflict(slot: planner.Slot, winner: planner.Slot | None) -> str:
    if winner is None:
        return ""
    wholly = winner.start_utc <= slot.start_utc and slot.end_utc <= winner.end_utc
    return (
        f"{'missed' if wholly else 'partly missed'} for {winner.entry.station} on {khz_text(winner.khz[0])}"
    )


def edit(store: Store, change: Callable[[Schedule], Schedule]) -> None:
    """Such as `edit(store, lambda schedule: schedule.with_use("niton-518-e", "pin"))`."""
    with store.db.transaction():
        store.settings.refresh()
        store.settings.set(SCHEDULE, change(store.settings.get(SCHEDULE)))


def import_csv(store: Store, path: Path, replace: bool = False) -> str:
    """Returns a sentence on what was done. With `replace`, the file becomes the whole schedule."""
    read = read_csv(read_text(path, _FILE_LIMIT_MB))
    edit(store, lambda old: schedule.only(read) if replace else old.with_entries(read))
    others = "removed or dropped" if replace else "kept"
    return f"Imported {counted(len(read), 'entry', 'entries')}; all others were {others}."


def export_csv(store: Store, path: Path) -> None:
    try:
        # With the mark, spreadsheets read accented names correctly.
        path.write_text(write_csv(entries(store)), encoding="utf-8-sig", newline="")
    except OSError as error:
        raise UserError(f"Cannot write {path}: {error.strerror}.") from error
