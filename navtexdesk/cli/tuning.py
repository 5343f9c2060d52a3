"""`stations`, `schedule` and `rig`. A running receiver follows each change."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click

from navtexdesk.cli.common import group, json_option, open_store, parse_khz, say, say_json, say_table, tell
from navtexdesk.cli.consent import ask_to_open
from navtexdesk.devices.rig import models
from navtexdesk.devices.rig.link import RigConfig
from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.msi.places.position_entry import parse_position
from navtexdesk.settings.declared import (
    MAX_BAUD,
    MAY_MOVE_TRANSMITTER,
    RIG_ADDRESS,
    RIG_CIV_ADDRESS,
    RIG_DTR,
    RIG_RTS,
    SHIP_NOISE,
)
from navtexdesk.stations import planner
from navtexdesk.stations.channels import khz_number
from navtexdesk.stations.reach import by_slot, expected_snr_db
from navtexdesk.stations.schedule import Schedule, ScheduleEntry, Use
from navtexdesk.stations.schedule_cells import from_cells, to_cells
from navtexdesk.store.store import Store
from navtexdesk.watch.tuning import checks, planning, radio_settings
from navtexdesk.watch.tuning.status import published
from navtexdesk.wording.coverage import expected
from navtexdesk.wording.phrases import degrees

_NEAREST = 20
_NO_POSITION = "Own position is not known: set it with `navtexdesk position`, or give --near LAT LON."

near_option = click.option(
    "--near",
    nargs=2,
    metavar="LAT LON",
    callback=lambda _, __, value: value and parse_position(" ; ".join(value)),
    help="Such as 50.2 -4.5.  [default: own position]",
)


@click.command()
@click.argument("name", default="")
@near_option
@click.option("--khz", callback=parse_khz, metavar="F", help="Only those on this frequency.")
@click.option("--all", "everywhere", is_flag=True, help=f"Not only the nearest {_NEAREST}.")
@json_option
def stations(name: str, near: Position | None, khz: float | None, everywhere: bool, as_json: bool) -> None:
    """List the stations, the nearest first, with range, bearing and next slot."""
    store = open_store()
    own, now_utc = near or planning.last_position(store), datetime.now(UTC)
    found = [
        each
        for each in planner.survey(planning.entries(store), own, now_utc)
        if name.casefold() in each.entry.station.casefold() and khz in (None, *each.entry.khz)
    ]
    shown = found if everywhere or not own else found[:_NEAREST]
    site = store.settings.get(SHIP_NOISE)

    def snr_db(each: planner.Surveyed, at_utc: datetime | None) -> float | None:
        return _rounded(expected_snr_db(each.entry, own, at_utc or now_utc, site))

    if as_json:
        for each in shown:
            next_utc = each.next_utc and each.next_utc.isoformat()
            more = {"distance_nm": each.distance_nm, "bearing_deg": each.bearing_deg, "next_utc": next_utc}
            slots = {time: round(db, 1) for time, db in by_slot(each.entry, own, now_utc, site).items()}
            snr = {"expected_snr_db": snr_db(each, now_utc), "slots_snr_db": slots}
            say_json({"kind": "station", **_entry_json(each.entry), **more, **snr})
    elif shown:
        heading = ("Station", "B1", "NM", "Bearing", "Reach", "Next UTC", "Expected", "Confidence", "kHz")
        say_table([heading, *(_station_row(each, snr_db(each, each.next_utc)) for each in shown)])
    if not shown or not own:
        tell(_NO_POSITION if shown else "No station fits.")


def _rounded(snr_db: float | None) -> float | None:
    return None if snr_db is None else round(snr_db, 1)


def _station_row(each: planner.Surveyed, snr_db: float | None) -> tuple[str, ...]:
    entry, soon = each.entry, each.next_utc and (each.next_utc - datetime.now(UTC)).days < 1
    return (
        entry.station,
        entry.letter,
        "" if each.distance_nm is None else f"{each.distance_nm:4.0f}",
        "" if each.bearing_deg is None else degrees(each.bearing_deg),
        str(entry.range_nm or ""),
        f"{each.next_utc:{'%H:%M' if soon else '%d %b %H:%M'}}" if each.next_utc else "unknown",
        expected(snr_db),
        entry.confidence,
        to_cells(entry)["khz"],
    )


def _entry_json(entry: ScheduleEntry) -> dict[str, Any]:
    names = ("id", "station", "letter", "khz", "position", "range_nm", "content", "confidence", "use", "mode")
    return {name: getattr(entry, name) for name in names}


@group
@near_option
@json_option
def schedule(near: Position | None, as_json: bool) -> None:
    """Show the broadcasts of the next 24 hours, or change the schedule."""
    store = open_store()
    rows = planning.day_plan(store, datetime.now(UTC), near)
    if as_json:
        for row in rows:
            times = {"start_utc": row.slot.start_utc.isoformat(), "end_utc": row.slot.end_utc.isoformat()}
            more = {"khz": row.slot.khz, "dial": row.dial or None, "conflict": row.conflict or None}
            snr = {"expected_snr_db": _rounded(row.slot.expected_snr_db)}
            say_json({"kind": "slot", **_entry_json(row.slot.entry), **times, **more, **snr})
    elif rows:
        heading = ("UTC", "Station", "kHz", "Dial", "Expected", "Confidence", "Entry", "Conflict")
        say_table([heading, *map(_plan_row, rows)])
    if not (near or planning.last_position(store)):
        tell(_NO_POSITION)
    elif not rows:
        tell("Nothing is planned; `navtexdesk schedule list --all` shows what can be pinned.")


def _plan_row(row: planning.PlanRow) -> tuple[str, ...]:
    slot, entry = row.slot, row.slot.entry
    return (
        f"{slot.start_utc:%H:%M}-{slot.end_utc:%H:%M}",
        entry.station,
        khz_number(slot.khz[0]),
        row.dial,
        expected(slot.expected_snr_db),
        entry.confidence,
        f"{entry.id} (pinned)" if entry.use == "pin" else entry.id,
        row.conflict,
    )


@schedule.command("list")
@click.option("--all", "everything", is_flag=True, help="The whole world's.")
def list_entries(everything: bool) -> None:
    """List the entries that are planned or that you have changed."""
    store = open_store()
    entries = planning.entries(store)
    own = planning.last_position(store)
    wishes = planning.wishes(store, planning.weather_entries(store, own, datetime.now(UTC)))
    planned = {entry.id for entry in planner.choose(entries, own, wishes)}
    shown = [e for e in entries if everything or e.id in planned or e.use != "auto" or e.confidence == "own"]
    columns = ("id", "use", "confidence", "start_utc", "minutes", "days", "season", "khz")
    say_table([columns, *([to_cells(entry)[column] for column in columns] for entry in shown)])


@schedule.command()
@click.argument("station")
@click.argument("khz")
@click.argument("start_utc")
@click.option("--minutes", default="", metavar="N", help="Its length.  [default: 10 for NAVTEX, else 20]")
@click.option("--days", default="", help="Such as Mon-Fri, in UTC.  [default: daily]")
@click.option("--season", default="", help="Such as May-Oct.  [default: all year]")
@click.option(
    "--mode", type=click.Choice(["sitor", "rtty", "fax"]), help="[default: as the frequency is listed]"
)
@click.option("--id", default="", metavar="ENTRY", help="Replace this entry.")
def add(**cells: str) -> None:
    """Add a broadcast, such as: add Boston "6314 8416.5" 0140"""
    entry = from_cells({name: cell for name, cell in cells.items() if cell})
    planning.edit(open_store(), lambda old: old.with_entries([entry]))
    tell(f"{entry.id} is in the schedule.")


def _use_command(use: Use, help: str) -> None:
    @schedule.command(use, help=f"{help} NAME is an entry, a whole station, fax or rtty.")
    @click.argument("name")
    def command(name: str) -> None:
        planning.edit(open_store(), lambda old: old.with_use(name, use))


_use_command("pin", "Always plan a broadcast, ahead of all others.")
_use_command("drop", "Never plan a broadcast.")
_use_command("auto", "Plan a broadcast when it is within reach.")


@schedule.command()
@click.argument("name", required=False)
@click.option("--all", "everything", is_flag=True, help="Take back all your edits.")
def reset(name: str | None, everything: bool) -> None:
    """Remove an entry of your own, or put a shipped one back as it came."""
    if bool(name) == everything:
        raise UserError("Name an entry or a station, or else give --all.")
    planning.edit(open_store(), lambda old: old.without_edits(name) if name else Schedule())


@schedule.command("import")
@click.argument("file", type=Path)
@click.option("--replace", is_flag=True, help="Plan nothing but what is in the file.")
def import_(file: Path, replace: bool) -> None:
    """Add or change entries from a CSV file."""
    tell(planning.import_csv(open_store(), file, replace))


@schedule.command()
@click.argument("file", type=Path)
def export(file: Path) -> None:
    """Write every entry to a CSV file."""
    planning.export_csv(open_store(), file)


@group
@json_option
def rig(as_json: bool) -> int:
    """Show where the radio is and why, or set up and direct its control."""
    store = open_store()
    if (status := published(store)) is None:
        config = radio_settings.rig_config(store.settings)
        tell(f"No receiver is running. Rig control: {(config.address or config.model) if config else 'off'}.")
        return 1
    if as_json:
        say_json({"kind": "tuning"} | {key: status[key] for key in status if key != "next_station"})
        return 0
    unwatched = status["unwatched"] and f"Not watched: {', '.join(status['unwatched'])}."
    blind = "" if status["reads_back"] else "This radio cannot be read back."
    lines = status["text"], blind, status["reminder"], f"Next broadcast: {status['next']}.", unwatched
    say("\n".join(filter(None, lines)))
    return 0


@rig.command("models")
@click.argument("text", default="")
def list_models(text: str) -> None:
    """List the radios that Hamlib knows, or those with TEXT in their name."""
    say_table((f"{model.number:5}", model.name) for model in models.search(text))


@rig.command()
@click.argument("radio")
@click.option("--port", default="", help="Its serial port, such as /dev/ttyUSB0 or COM3.")
@click.option("--baud", type=click.IntRange(0, MAX_BAUD), default=0, metavar="N", help="Its speed.")
@click.option("--may-move-transmitter", is_flag=True, help=MAY_MOVE_TRANSMITTER.help)
@click.option("--rts", is_flag=True, help=RIG_RTS.help)
@click.option("--dtr", is_flag=True, help=RIG_DTR.help)
@click.option("--civ-address", default="", metavar="HEX", help=RIG_CIV_ADDRESS.help)
def use(
    radio: str, port: str, baud: int, may_move_transmitter: bool, rts: bool, dtr: bool, civ_address: str
) -> int:
    """Control this RADIO, a model's name or a rigctld's HOST:PORT, and test the link.

    Opening a serial port pulses RTS and DTR, which keys some interfaces for a moment, so it asks first.
    """
    store = open_store()
    if ":" in radio:
        config = RigConfig(RIG_ADDRESS.parse(radio), may_move_transmitter=may_move_transmitter)
    else:
        civ_address = RIG_CIV_ADDRESS.parse(civ_address)
        number, name = models.find(radio)
        config = RigConfig("", name, port, baud, may_move_transmitter, rts, dtr, civ_address, number)
        models.usable(config)
        if port:
            ask_to_open(port)
    radio_settings.save_rig_config(store, config)
    if store.running.is_running():
        tell("The running receiver takes it over; `navtexdesk rig` shows the outcome.")
        return 0
    return _test(store)


@rig.command()
def off() -> None:
    """Stop controlling the radio."""
    radio_settings.save_rig_config(open_store(), RigConfig())


@rig.command()
def test() -> int:
    """Read the radio, without tuning it."""
    return _test(open_store())


def _test(store: Store) -> int:
    check = checks.check_link(store)
    say(check.detail)
    return int(check.ok is False)


@rig.command()
@click.argument("khz", callback=parse_khz)
def tune(khz: float) -> None:
    """Go to an assigned frequency, and pause automatic tuning."""
    store = open_store()
    if (status := published(store)) and not status["control"]:
        raise UserError("Rig control is not set up; see `navtexdesk rig use --help`.")
    store.running.request("tune", khz=khz)


@rig.command()
def resume() -> None:
    """Go back to automatic tuning."""
    open_store().running.request("resume")


@rig.command()
def undo() -> None:
    """Take back a retune that a DSC call caused."""
    open_store().running.request("undo")
