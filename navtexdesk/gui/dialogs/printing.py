"""The print dialogs (MSC.508(105) 5.8). Paper is laid out on a thread of its own."""

import tkinter as tk
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from pathlib import Path

from navtexdesk.devices.printer.paper import PAPERS, Paper, parse_paper
from navtexdesk.devices.printer.system import system_spooler
from navtexdesk.errors import UserError
from navtexdesk.export import files
from navtexdesk.export.briefing import briefing
from navtexdesk.export.document import Document, of_calls, of_messages, printer_test
from navtexdesk.export.printout import print_document
from navtexdesk.gui.dialogs.message_filter import SourceFields
from navtexdesk.gui.session import Notice, Session
from navtexdesk.gui.widgets.controls import Choice, Switch, enable, label, show_in_grid
from navtexdesk.gui.widgets.dialog import Dialog, confirm, tell
from navtexdesk.gui.widgets.files import FileDialog
from navtexdesk.gui.widgets.forms import Form
from navtexdesk.settings.declared import PAPER, PRINT_AS_RECEIVED, PRINTER
from navtexdesk.store.incidents import Incident
from navtexdesk.store.messages import Order, Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.survey import survey_passage
from navtexdesk.wording.phrases import counted

_MANY = 100
"""More messages than this are printed only after a question."""
_DEFAULT = {"": "The system's default"}
_Maker = Callable[[Store], Document]


class PrinterChoice(Choice[str]):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, _DEFAULT, session.get(PRINTER), width=34)
        session.work(lambda: system_spooler().printers(), self._found, lambda _: self._found([]))

    def _found(self, names: list[str]) -> None:
        default = _DEFAULT if names else {"": "No printer was found"}
        self.offer(default | {name: name for name in names}, self.value)


def paper_choice(parent: tk.Misc, session: Session) -> Choice[str]:
    rolls = {f"roll{columns}": f"Roll of {columns} columns" for columns in (40, 42, 64, 80, 132)}
    return Choice(parent, PAPERS | rolls, session.get(PAPER).name, width=34)


class PrintDialog(Dialog):
    """Printer, paper, and the two buttons, under whatever the caller has put in the form."""

    def offer(
        self,
        session: Session,
        send: Callable[[str, Paper], object],
        save: Callable[[Path, Paper], object],
        name: str,
        suffixes: Collection[str] = (".pdf", ".txt"),
    ) -> None:
        printer = self.form.field("Printer", PrinterChoice(self.form, session), stretch=True)
        paper = self.paper = self.form.field("Paper", paper_choice(self.form, session), stretch=True)

        def chosen(path: Path) -> None:
            save(path, parse_paper(paper.value))
            self.close()

        def ask_file() -> None:
            title = f"Save as {', '.join(suffixes)}"
            FileDialog(self, title, suffixes, chosen, f"{name}-{session.now_utc:%Y%m%d-%H%M}.pdf")

        self.print_button = self.action("Print", lambda: send(printer.value, parse_paper(paper.value)))
        self.action("Save as a file…", ask_file, primary=False, closes=False)

    def offer_document(self, session: Session, name: str, choose: Callable[[], _Maker]) -> None:
        def save(path: Path, paper: Paper) -> None:
            make = choose()
            _save(session, path, lambda store: files.save_document(path, make(store), paper))

        self.offer(session, lambda printer, paper: _send(session, choose(), printer, paper), save, name)


def print_messages(
    parent: tk.Misc, session: Session, displayed: list[int], selected: list[int], order: Order
) -> None:
    dialog = PrintDialog(parent, "Print messages")
    form, own, now_utc = dialog.form, session.own, session.now_utc
    everything = Selection(mask=None, now_utc=now_utc)
    scopes = {
        "selected": f"Those selected ({len(selected):,})",
        "displayed": f"Those displayed in the list ({len(displayed):,})",
        "stored": f"All that are stored ({session.store.messages.count(everything):,})",
        "source": "By frequency, station or subject",
    }
    scope = form.field("Which", Choice(form, scopes, "selected" if selected else "displayed"), stretch=True)
    more = form.wide(Form(form))
    more.grid_remove()
    source = SourceFields(more, session, everything)
    scope.bind("<<ComboboxSelected>>", lambda _: show_in_grid(more, scope.value == "source"))

    def choose() -> list[int]:
        rows = {"selected": selected, "displayed": displayed}.get(scope.value)
        if rows is None:
            rows = session.store.messages.rows(
                source.narrow(everything) if scope.value == "source" else everything
            )
        if not rows:
            raise UserError("No message fits that choice.")
        return rows

    def send(printer: str, paper: Paper) -> None:
        rows = choose()
        chosen = replace(everything, rows=tuple(rows), order="given")

        def go() -> None:
            _send(
                session,
                lambda store: of_messages(store.messages.select(chosen), own, now_utc),
                printer,
                paper,
            )

        if len(rows) <= _MANY:
            go()
        else:
            dialog.close()
            confirm(parent, f"Print {counted(len(rows), 'message')}?", "That is a lot of paper.", "Print", go)

    def save(path: Path, paper: Paper) -> None:
        chosen = replace(everything, rows=tuple(choose()), own=own, order=order)
        _save(session, path, lambda store: files.save_messages(path, store, chosen, paper)[1])

    dialog.offer(session, send, save, "messages", files.FORMATS)
    text = "From now on, also print each message as it is received"
    auto: Switch = form.wide(
        Switch(form, text, session.get(PRINT_AS_RECEIVED), lambda: session.set(PRINT_AS_RECEIVED, auto.value))
    )
    auto.grid(pady=("10p", 0))


def print_calls(
    parent: tk.Misc, session: Session, displayed: Sequence[Incident], selected: Sequence[Incident]
) -> None:
    dialog, own, now_utc = PrintDialog(parent, "Print DSC calls"), session.own, session.now_utc
    scopes = {
        True: f"Those selected ({len(selected)})",
        False: f"Those displayed in the list ({len(displayed)})",
    }
    scope = dialog.form.field("Which", Choice(dialog.form, scopes, bool(selected)), stretch=True)

    def choose() -> _Maker:
        calls = [entry for incident in (selected if scope.value else displayed) for entry in incident.history]
        if not calls:
            raise UserError("There is no call to print.")
        document = of_calls(calls, own, now_utc, session.name_of)
        return lambda _: document

    dialog.offer_document(session, "dsc-calls", choose)


def print_briefing(parent: tk.Misc, session: Session) -> None:
    dialog, ship, now_utc = PrintDialog(parent, "Passage briefing"), session.ship, session.now_utc
    dialog.form.note("The weather, a chart with a table of the warnings, and their texts.")
    extents: dict[tuple[float | None, float | None], str] = {}
    extents |= {(None, nm): f"Within {nm} NM of the route" for nm in (10, 5, 25, 50) if ship.route}
    extents |= {(nm, None): f"Within {nm} NM of the ship" for nm in (50, 25, 100, 250) if ship.roughly}
    extents[None, None] = "All that are in force"
    extent = Choice(dialog.form, extents, next(iter(extents)), lambda: count_pages())
    dialog.form.field("Warnings", extent, stretch=True)

    def choose() -> _Maker:
        within_nm, along_nm = extent.value
        selection = Selection(within_nm=within_nm, in_force=True, now_utc=now_utc)
        return lambda store: briefing(
            survey_passage(store, ship, selection, along_nm), store.items.count_stale(selection)
        )

    def count_pages() -> None:
        asked, make, paper = (extent.value, dialog.paper.value), choose(), parse_paper(dialog.paper.value)

        def counted_them(count: int) -> None:
            if asked == (extent.value, dialog.paper.value):
                pages.configure(text=counted(count, "page"))
                enable(dialog.print_button, True)

        pages.configure(text="Counting the pages…")
        enable(dialog.print_button, False)
        session.work_on_store(lambda store: _page_count(make(store), paper), counted_them)

    dialog.offer_document(session, "briefing", choose)
    pages = dialog.form.field("Length", label(dialog.form, face="strong"))
    dialog.paper.bind("<<ComboboxSelected>>", lambda _: count_pages())
    count_pages()


def print_ready(parent: tk.Misc, session: Session, document: Document, name: str) -> None:
    PrintDialog(parent, document.title).offer_document(session, name, lambda: lambda _: document)


def _page_count(document: Document, paper: Paper) -> int:
    from navtexdesk.export.pdf import page_count  # reportlab is slow to import

    return page_count(document, paper)


def print_test_page(session: Session) -> None:
    page = printer_test(session.now_utc)
    _send(session, lambda _: page, session.get(PRINTER), session.get(PAPER))


def _send(session: Session, make: _Maker, printer: str, paper: Paper) -> None:
    session.tell(Notice("Printing…"))
    session.work_on_store(
        lambda store: print_document(system_spooler(), printer, make(store), paper),
        lambda receipt: _report(session, f"Sent to the printer {receipt.printer}.", receipt.problems),
        lambda reason: tell(session.root, "Nothing was printed", reason),
    )


def _save(session: Session, path: Path, write: Callable[[Store], list[str]]) -> None:
    session.tell(Notice("Saving…"))
    session.work_on_store(
        write,
        lambda problems: _report(session, f"Saved {path}.", problems),
        lambda reason: tell(session.root, "Nothing was saved", reason),
    )


def _report(session: Session, done: str, problems: list[str]) -> None:
    session.tell(Notice(done))
    if problems:
        tell(session.root, "Please note", "\n".join(problems))
