"""The watch log on screen, and marking a warning as applied."""

import tkinter as tk
from tkinter import ttk

from navtexdesk.export.document import Document
from navtexdesk.export.text import document_text
from navtexdesk.export.watch_log import parse_span, watch_log
from navtexdesk.gui.dialogs.printing import print_ready
from navtexdesk.gui.session import Changed, Session
from navtexdesk.gui.widgets.controls import GAP, TextField, enable, label
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.layout import side_by_side
from navtexdesk.gui.widgets.reader import Reader
from navtexdesk.store import applied
from navtexdesk.store.entry import Entry
from navtexdesk.watch.survey import survey
from navtexdesk.wording.messages import title
from navtexdesk.wording.paper import applied_by
from navtexdesk.wording.phrases import dotted


class WatchLogDialog(Dialog):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, "Watch log", width=840, cancel="Close")
        self._session = session
        self._document: Document | None = None
        tools = self.form.wide(ttk.Frame(self.form))
        self._since = TextField(tools, hint="24 hours before", width=17)
        self._until = TextField(tools, hint="Now", width=17)
        example = label(tools, f"UTC, as {session.now_utc:%Y-%m-%d} 06:00", "small", "dim")
        side_by_side(label(tools, "From"), self._since, label(tools, "To"), self._until, example, gap=GAP)
        self.reader = self.form.wide(Reader(self.form, lines=20))
        self.reader.pack_propagate(False)
        self.reader.configure(height=round(0.52 * self.winfo_toplevel().winfo_height()))
        self.reader.text.bind("<Configure>", lambda _: self._write(), add=True)
        self.action("Show", self._read, closes=False)
        self._print = self.action("Print or save…", self._to_paper, primary=False, closes=False)
        self._read()

    def _read(self) -> None:
        ship, now_utc = self._session.ship, self._session.now_utc
        span = parse_span(self._since.get(), self._until.get(), now_utc)
        enable(self._print, False)
        self._session.work_on_store(
            lambda store: watch_log(store, survey(store, ship, now_utc), span), self._take
        )

    def _take(self, document: Document) -> None:
        if self.winfo_exists():
            self._document = document
            enable(self._print, True)
            self._write()

    def _write(self) -> None:
        if self._document:
            self.reader.show(document_text(self._document, self.reader.capacity[1]))

    def _to_paper(self) -> None:
        if self._document:
            print_ready(self, self._session, self._document, "watch-log")


def ask_applied(parent: tk.Misc, session: Session, entry: Entry) -> None:
    db, dialog = session.store.db, Dialog(parent, "Mark as applied")
    dialog.form.note(dotted(entry.id, title(entry)), tone="ink")
    mark = applied.of(db, entry)
    said = f"Applied: {applied_by(mark)}." if mark else "The name and the time go into the watch log."
    dialog.form.note(f"{said} The warning stays on the chart.")
    name = dialog.form.field("Applied by", TextField(dialog.form), stretch=True)

    def save() -> None:
        applied.mark(db, [entry], name.get(), session.now_utc)
        session.tell(Changed())

    def undo() -> None:
        applied.undo(db, [entry])
        session.tell(Changed())

    dialog.action("Mark", save)
    if mark:
        dialog.action("Take the mark off", undo, primary=False)
