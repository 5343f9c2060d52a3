"""`decode`: recordings in, messages and calls out."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import click

from navtexdesk import recordings
from navtexdesk.cli.common import json_option, open_store, parse_khz, say, tell
from navtexdesk.cli.show import show_call, show_message
from navtexdesk.devices.audiofile import STANDARD_INPUT, recordings_in
from navtexdesk.errors import UserError
from navtexdesk.msi.channels import INTERNATIONAL_KHZ
from navtexdesk.sitor.events import Message, Text
from navtexdesk.store.entry import Entry, Source


@click.command()
@click.argument("files", nargs=-1, required=True, type=Path)
@click.option("--raw", is_flag=True, help="Print all telex text in the Latin letters sent, and nothing else.")
@json_option
@click.option("--store", "keep", is_flag=True, help="Also file the results in the memory.")
@click.option("--khz", callback=parse_khz, metavar="F", help="The channel that was recorded.  [default: 518]")
@click.option(
    "--rate", "rate_hz", type=int, default=0, metavar="HZ", help="The sample rate of standard input."
)
@click.option("--iq", is_flag=True, help="The recordings are stereo I/Q from an SDR program.")
def decode(
    files: tuple[Path, ...], raw: bool, as_json: bool, keep: bool, khz: float | None, rate_hz: int, iq: bool
) -> int:
    """Decode recordings or folders of them; - is raw 16-bit audio."""
    if raw and as_json:
        raise UserError("Choose either --raw or --json.")
    if STANDARD_INPUT in files and not rate_hz:
        raise UserError("Raw audio on standard input needs its sample rate, such as --rate 48000.")
    store, source = open_store() if keep else None, Source("recording", khz or INTERNATIONAL_KHZ)
    found, faults = 0, 0

    def take(event: recordings.Result | Text) -> None:
        if isinstance(event, Text):
            if raw:
                say(event.latin, end="")
            return
        if isinstance(event, Message) and not raw:
            show_message(Entry.unstored(event, source, datetime.now(UTC)), None, as_json)
        elif not isinstance(event, Message) and not raw:
            show_call(event, khz, None, as_json)
        if store:
            from navtexdesk.watch.recorded import file_recorded

            file_recorded(store, event, source.khz, datetime.now(UTC))

    @contextmanager
    def reporting_faults() -> Iterator[None]:
        nonlocal faults
        try:
            yield
        except UserError as error:
            tell(str(error))
            faults += 1

    paths: list[Path] = []
    for file in files:
        with reporting_faults():
            paths += recordings_in(file)
    for path in paths:
        with reporting_faults(), _progress_bar(path, streaming=raw) as (progress, clear):
            for event in recordings.decode(path, iq=iq, rate_hz=rate_hz, progress=progress):
                clear()
                take(event)
                found += isinstance(event, Message) or not (raw or isinstance(event, Text))
    if not found and not faults:
        tell("No telex text was found." if raw else "No NAVTEX or DSC signal was found.")
    return 2 if faults else 0 if found else 1


@contextmanager
def _progress_bar(
    path: Path, streaming: bool
) -> Iterator[tuple[Callable[[float], None], Callable[[], None]]]:
    """Gives a function that moves the bar, and one that takes it off its line before other output."""
    hidden = not sys.stderr.isatty() or path == STANDARD_INPUT or (streaming and sys.stdout.isatty())

    def clear() -> None:
        if not hidden and sys.stdout.isatty():
            click.echo("\r\x1b[K", err=True, nl=False)

    with click.progressbar(length=100, label=ascii(path.name)[1:-1], file=sys.stderr, hidden=hidden) as bar:
        yield lambda share: bar.update(round(100 * share) - bar.pos), clear
