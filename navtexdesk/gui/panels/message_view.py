"""One message: what is known of it, and its text."""

import tkinter as tk
from datetime import datetime
from tkinter import ttk

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.session import Changed, Session
from navtexdesk.gui.widgets.controls import MARGIN, Choice, enable, label, paragraph, tooltip
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.reader import Reader
from navtexdesk.situation.weather_chart import own_spans
from navtexdesk.store.entry import Entry
from navtexdesk.store.lists import holdings
from navtexdesk.wording import messages, phrases
from navtexdesk.wording.messages import Mark

_TONES: dict[Mark, Tone] = {
    Mark.NEW: "accent",
    Mark.CANCELLED: "dim",
    Mark.EXPIRED: "dim",
    Mark.ASIDE: "dim",
    Mark.TAGGED: "warn",
    Mark.INCOMPLETE: "warn",
    Mark.OMITTED: "dim",
    Mark.RECORDING: "dim",
    Mark.IMPORT: "dim",
    Mark.REPAIRED: "good",
}
"""The marks that a row of the list shows, the most telling first."""


def tone_of(entry: Entry, now_utc: datetime, usual: Tone) -> Tone:
    if entry.standing(now_utc) != "in force":
        return "dim"
    return "alarm" if entry.rescue else usual


def badges(entry: Entry, now_utc: datetime) -> tuple[tuple[str, Tone], ...]:
    if entry.arriving:
        return (("ARRIVING", "good"),)
    marks = messages.marks(entry, now_utc)
    shown = tuple((mark.upper(), tone) for mark, tone in _TONES.items() if mark in marks)
    return shown if entry.row else (("NOT SAVED", "alarm"), *shown)


class AsideButton(ttk.Button):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, command=self._toggle)
        self._session = session
        self._entry: Entry | None = None
        tooltip(self, "A warning that is dealt with leaves Now and the chart, unless its positions change")

    def follow(self, entry: Entry | None) -> None:
        self._entry = entry
        verb = "Bring back" if entry and entry.aside else "Put aside"
        self.configure(text="Put aside…" if entry and entry.parts[1:] else verb)
        enable(self, bool(entry and entry.row and not entry.is_open_rescue(self._session.now_utc)))

    def _toggle(self) -> None:
        if (entry := self._entry) and len(entry.parts) > 1:
            self._ask_which(entry)
        elif entry:
            self._put(entry, not entry.aside, None)

    def _ask_which(self, entry: Entry) -> None:
        dialog = Dialog(self, "Which warning?", width=560)
        names: dict[int | None, str] = {
            at: phrases.dotted(part.number, messages.title(entry, part), "put aside" if part.aside else None)
            for at, part in enumerate(entry.parts)
        }
        which = dialog.form.field(
            "Warning", Choice(dialog.form, names | {None: "All of them"}, 0), stretch=True
        )
        dialog.action("Put aside", lambda: self._put(entry, True, which.value))
        if entry.aside:
            dialog.action("Bring back", lambda: self._put(entry, False, which.value), primary=False)

    def _put(self, entry: Entry, aside: bool, part: int | None) -> None:
        self._session.store.aside.put(entry.row, aside, self._session.now_utc, part)
        self._session.tell(Changed())


class MessageView(ttk.Frame):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.entry: Entry | None = None
        self._latin = False
        head = ttk.Frame(self, padding=(MARGIN, "10p", MARGIN, "8p"))
        head.pack(fill="x")
        self._title = label(head, face="title")
        self._title.configure(width=1)
        self._title.pack(fill="x")
        self._facts = paragraph(head, face="small")
        self._facts.pack(fill="x", pady=("2p", 0))
        self.reader = Reader(self)
        self.reader.pack(fill="both", expand=True)

    def show(self, entry: Entry | None, passage: int | None = None) -> None:
        """That passage of a bulletin is marked and brought into view; or else own passages are marked."""
        same = bool(entry and self.entry and entry.row == self.entry.row)
        self.entry = entry
        if entry is None:
            self._title.configure(text="")
            self._facts.configure(text="")
            self.reader.show("")
            return
        tone = "alarm" if entry.rescue else "ink"
        self._title.configure(text=phrases.dotted(entry.id, messages.subject(entry)), style=f"{tone}.TLabel")
        passages = entry.weather.passages[passage:][:1] if entry.weather and passage is not None else ()
        spans = [each.span for each in passages] or own_spans(entry, self._session.ship)
        lists = holdings(self._session.store.db, entry)
        said = messages.in_full(
            entry, lists, self._session.own, self._session.now_utc, bool(spans and not passages)
        )
        self._facts.configure(text=said.facts)
        self.reader.show(entry.latin if self._latin else entry.text, said.ending, said.notes, same=same)
        self.reader.mark([] if self._latin else spans, seek=bool(passages))

    def switch_script(self) -> None:
        self._latin = not self._latin
        self.show(self.entry)
