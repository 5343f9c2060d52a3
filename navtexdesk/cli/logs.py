"""`log` and `journal`: what was received, and what the receiver did."""

from dataclasses import asdict
from pathlib import Path

import click

from navtexdesk.cli.common import json_option, open_store, parse_khz, say_json, say_table, tell
from navtexdesk.export import receptions
from navtexdesk.store.journal import RECEPTIONS_KEPT
from navtexdesk.wording.stations import logged_sender

_LIMIT = click.IntRange(1, 2**31)


@click.command()
@click.option("--csv", "path", type=Path, help="Write it to this file.")
@click.option("--khz", callback=parse_khz, metavar="F", help="Only this channel.")
@click.option("--limit", type=_LIMIT, default=RECEPTIONS_KEPT, metavar="N", help="At most this many.")
@json_option
def log(path: Path | None, khz: float | None, limit: int, as_json: bool) -> None:
    """Show every reception: station, time, distance, SNR and errors."""
    logged = open_store().journal.receptions(limit, khz)
    if path:
        receptions.write_csv(path, logged)
        tell(f"Wrote {len(logged)} receptions to {path}.")
    elif as_json:
        for reception in logged:
            worded = {"station": logged_sender(reception), "utc": reception.utc.isoformat("T", "seconds")}
            say_json({"kind": "reception", **asdict(reception), **worded})
    else:
        say_table([receptions.HEADINGS, *map(receptions.cells, logged)])


@click.command()
@click.option("--limit", type=_LIMIT, default=50, show_default=True, metavar="N")
@json_option
def journal(limit: int, as_json: bool) -> None:
    """Show gaps in the watch, clock steps and retunes, newest first."""
    notes = open_store().journal.notes(limit)
    if not as_json:
        say_table((f"{note.utc:%Y-%m-%d %H:%M:%S}", note.kind, note.text) for note in notes)
        return
    for note in notes:
        say_json(
            {"kind": "note", "utc": note.utc.isoformat("T", "seconds"), "about": note.kind, "text": note.text}
        )
