"""`import`, `export` and `print`."""

import sys
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import click

from navtexdesk.cli.common import all_of, open_store, parse_khz, say, tell
from navtexdesk.cli.selection import on_the_route, tell_left_out, with_selection
from navtexdesk.devices.printer.paper import Paper, parse_paper
from navtexdesk.devices.printer.system import system_spooler
from navtexdesk.errors import UserError
from navtexdesk.export import files
from navtexdesk.export.briefing import briefing
from navtexdesk.export.document import Document, of_calls, of_messages, printer_test
from navtexdesk.export.printout import print_document
from navtexdesk.export.watch_log import parse_span, watch_log
from navtexdesk.files.importing import file_log, read_log
from navtexdesk.settings.declared import PAPER, PRINTER
from navtexdesk.situation.finding import USUAL_WIDTH_NM
from navtexdesk.store.incidents import CallEntry
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.survey import ship_now, survey, survey_passage
from navtexdesk.wording.phrases import counted

_MANY_PAGES = 20
_document_options = all_of(
    click.option("--paper", metavar="KIND", help="A4, Letter, or roll32 to roll132 (its columns)."),
    click.option(
        "--briefing", "kind", flag_value="briefing", help="The weather, a chart and the warnings in force."
    ),
    click.option("--calls", "kind", flag_value="calls", help="DSC calls, not messages."),
    click.option("--watch-log", "kind", flag_value="log", help="The watch log, of the last 24 hours."),
    click.option("--since", default="", metavar="TIME", help="The log's start, as 2027-01-14T06:00 UTC."),
    click.option("--until", default="", metavar="TIME", help="The log's end, if not now."),
)


@click.command("import")
@click.argument("paths", nargs=-1, required=True, type=Path, metavar="FILE...")
@click.option("--khz", default="518", callback=parse_khz, metavar="F", help="If the log names none (518).")
def import_(paths: tuple[Path, ...], khz: float) -> int:
    """File the messages in other decoders' logs, or in NRX sentences."""
    # Every file is read first, so that a bad one leaves nothing half done.
    logs = [read_log(path, khz, datetime.now(UTC)) for path in paths]
    store = open_store()
    for path, log in zip(paths, logs, strict=True):
        tell(f"{path}: {file_log(store, log)}")
    return 0 if any(logs) else 1


@click.command()
@click.argument("path", type=Path, metavar="FILE")
@_document_options
@with_selection
def export(store: Store, path: Path, paper: str | None, kind: str | None, **choice: Any) -> None:
    """Save stored messages as .pdf, .txt, .gpx or .nmea."""
    sheet = _chosen(store, paper)
    if kind or choice["since"] or choice["until"]:
        document = _document(store, kind, **choice)
        problems, count = files.save_document(path, document, sheet), _count(document)
    else:
        chosen = _narrowed(store, choice["selection"], choice["along_nm"])
        count, problems = files.save_messages(path, store, chosen, sheet)
    tell("\n".join([f"Saved {_counted(count, kind)} in {path}.", *problems]))


@click.command("print")
@click.option("--printer", metavar="NAME", help="In place of the setting printer.name.")
@_document_options
@click.option("--test", "kind", flag_value="test", help="A test page.")
@click.option("--printers", "kind", flag_value="printers", help="Only list the printers.")
@with_selection
def print_(store: Store, printer: str | None, paper: str | None, kind: str | None, **choice: Any) -> int:
    """Print stored messages on the system's printer."""
    spooler = system_spooler()
    if kind == "printers":
        say("\n".join(spooler.printers()) or "No printer is installed.")
        return 0
    document, sheet = _document(store, kind, **choice), _chosen(store, paper)
    if not document.items and not document.preface:
        tell("Nothing stored fits, so nothing was printed.")
        return 1
    if kind in ("briefing", "log"):
        _announce_pages(document, sheet, kind)
    receipt = print_document(spooler, printer or store.settings.get(PRINTER), document, sheet)
    tell("\n".join([f"Sent {_counted(_count(document), kind)} to {receipt.printer}.", *receipt.problems]))
    return 0


def _announce_pages(document: Document, paper: Paper, kind: str) -> None:
    from navtexdesk.export.pdf import page_count  # reportlab is slow to import

    count = page_count(document, paper)
    tell(f"The {kind} has {counted(count, 'page')}.")
    if count > _MANY_PAGES and sys.stdin and sys.stdin.isatty():
        shorter = "--since" if kind == "log" else "--within or --along"
        click.confirm(f"{shorter} would shorten it. Print it all?", abort=True, err=True)


def _narrowed(store: Store, selection: Selection, along_nm: float | None) -> Selection:
    return selection if along_nm is None else on_the_route(store, selection, along_nm)[0]


def _count(document: Document) -> int:
    return len(document.items) if document.message_count is None else document.message_count


def _document(
    store: Store, kind: str | None, selection: Selection, along_nm: float | None, since: str, until: str
) -> Document:
    if kind == "log":
        ship, now_utc = ship_now(store)
        if selection != Selection(mask=selection.mask, own=selection.own, now_utc=selection.now_utc):
            raise UserError(
                "The watch log leaves nothing out, so it takes no filter but --since and --until."
            )
        return watch_log(store, survey(store, ship, now_utc), parse_span(since, until, now_utc))
    if since or until:
        raise UserError("--since and --until go with --watch-log.")
    if kind == "test":
        return printer_test(selection.now_utc)
    if kind == "calls":
        return of_calls(_calls_in(store, selection), selection.own, selection.now_utc, store.names.get)
    if kind == "briefing":
        ship, whole_route = ship_now(store)[0], along_nm is not None
        if along_nm is None and ship.route and selection.within_nm is None:
            along_nm = USUAL_WIDTH_NM
        passage = survey_passage(store, ship, replace(selection, in_force=True), along_nm, astern=whole_route)
        return briefing(passage, store.items.count_stale(selection), selection.limit)
    selection = _narrowed(store, selection, along_nm)
    entries = store.messages.select(selection)
    tell_left_out(store, selection, len(entries))
    return of_messages(entries, selection.own, selection.now_utc)


def _calls_in(store: Store, selection: Selection) -> list[CallEntry]:
    """Newest first. Of the filters, only --all, --khz and --limit mean anything for calls."""
    incidents = store.calls.incidents("ours" if selection.mask else "all")
    entries = (entry for incident in incidents for entry in reversed(incident.history))
    chosen = [entry for entry in entries if entry.source.khz in selection.khz or not selection.khz]
    return chosen[: selection.limit]


def _chosen(store: Store, paper: str | None) -> Paper:
    return parse_paper(paper) if paper else store.settings.get(PAPER)


def _counted(count: int, kind: str | None) -> str:
    whole = {"test": "a test page", "log": "the watch log"}.get(kind or "")
    return whole or counted(count, "call" if kind == "calls" else "message")
