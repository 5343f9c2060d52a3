"""`heard` and `names`: the reception record, and the user's names for MMSIs."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import click

from navtexdesk.cli.common import group, json_option, open_store, say_json, say_table, tell
from navtexdesk.export.spreadsheet import write_records
from navtexdesk.files.mmsi_names import import_names
from navtexdesk.stations.channels import khz_number
from navtexdesk.store.heard import RECENT, HeardStation, coast_stations_heard, stations_heard
from navtexdesk.store.names import parse_name
from navtexdesk.store.slots import SlotLog, SlotResult
from navtexdesk.watch.tuning import planning
from navtexdesk.wording import heard as words
from navtexdesk.wording.coverage import expected
from navtexdesk.wording.phrases import counted

_STATION_HEADING = ("Station", "kHz", "First UTC", "Last UTC", "NM", "Heard", "SNR", "")
_SLOT_HEADING = ("UTC", "Station", "kHz", "Expected", "Outcome")


@click.command()
@click.option("--slots", is_flag=True, help="Show instead how each planned slot ended.")
@click.option("--days", type=click.IntRange(1, 3660), default=RECENT.days, metavar="N", help="Of slots.")
@click.option("--csv", "path", type=Path, help="Write it to this file.")
@json_option
def heard(slots: bool, days: int, path: Path | None, as_json: bool) -> None:
    """List the stations that were heard, and then the DSC coast stations."""
    store, now_utc = open_store(), datetime.now(UTC)
    if slots:
        results = SlotLog(store.db).between(now_utc - timedelta(days=days), now_utc)
        records, table = list(map(words.slot_json, results)), [_SLOT_HEADING, *map(_slot_row, results)]
    else:
        stations = stations_heard(store, planning.last_position(store)) + coast_stations_heard(store)
        records = [words.station_json(station, now_utc) for station in stations]
        table = [_STATION_HEADING, *(_station_row(station, now_utc) for station in stations)]
    if path:
        write_records(path, words.SLOT_COLUMNS if slots else words.STATION_COLUMNS, records)
        tell(f"Wrote {counted(len(records), 'slot' if slots else 'station')} to {path}.")
    elif not records:
        tell("No planned slot has ended yet." if slots else "No station has been heard yet.")
    elif as_json:
        for record in records:
            say_json(record)
    else:
        say_table(table)


def _station_row(station: HeardStation, now_utc: datetime) -> tuple[str, ...]:
    return (
        " ".join(filter(None, (words.title(station), words.country(station)))),
        words.channels(station),
        f"{station.first_utc:%Y-%m-%d %H:%M}",
        f"{station.last_utc:%Y-%m-%d %H:%M}",
        "" if station.distance_nm is None else f"{station.distance_nm:4.0f}",
        words.tally(station),
        words.strength(station),
        "NEW" if station.is_new(now_utc) else "",
    )


def _slot_row(result: SlotResult) -> tuple[str, ...]:
    start, snr = f"{result.start_utc:%Y-%m-%d %H:%M}", expected(result.expected_snr_db)
    return start, result.station, khz_number(result.khz), snr, words.outcome(result)


@group
def names() -> None:
    """List the names that you have given to MMSIs, or change them."""
    if given := open_store().names.all():
        say_table(given.items())
    else:
        tell("No MMSI has a name; see `navtexdesk names --help`.")


@names.command("set")
@click.argument("mmsi")
@click.argument("name", nargs=-1)
def set_name(mmsi: str, name: tuple[str, ...]) -> None:
    """Give an MMSI a name; with no NAME, take it away."""
    open_store().names.update(dict([parse_name(mmsi, " ".join(name))]))


@names.command("import")
@click.argument("file", type=Path)
def import_(file: Path) -> None:
    """Add or change names from a CSV file with the columns mmsi and name."""
    tell(import_names(open_store(), file))
