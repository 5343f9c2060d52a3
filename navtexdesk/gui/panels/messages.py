"""The list of messages, beside the one that is being read."""

import time
import tkinter as tk
from collections.abc import Hashable
from dataclasses import replace
from tkinter import ttk

from navtexdesk.gui.dialogs.message_filter import ask_filter
from navtexdesk.gui.dialogs.printing import print_messages
from navtexdesk.gui.dialogs.watch_log import WatchLogDialog, ask_applied
from navtexdesk.gui.panels.message_view import AsideButton, MessageView, badges, tone_of
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.session import Changed, Go, Notice, Session
from navtexdesk.gui.widgets.controls import MARGIN, Choice, TextField, button, enable, footer, label, on_wheel
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.gui.widgets.layout import halves, show_packed, side_by_side
from navtexdesk.gui.widgets.omitted import OmittedLine
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.stations.channels import INTERNATIONAL_KHZ
from navtexdesk.store import applied
from navtexdesk.store.entry import Entry
from navtexdesk.store.messages import Order, Selection
from navtexdesk.watch.events import MessageAnnounced, MessageStored
from navtexdesk.wording import phrases
from navtexdesk.wording.left_out import briefly
from navtexdesk.wording.messages import gist, quality, range_at_a_glance, subject, title
from navtexdesk.wording.stations import sender_of

READING_S = 180.0
"""How long after the user's last touch a message still counts as being read."""
_NEAREST = 200
_VIEWS = {"all": "All", "new": "Unread", "in force": "In force", "tagged": "Tagged", "aside": "Put aside"}
_ORDERS: dict[Order, str] = {
    "newest": "Newest first",
    "oldest": "Oldest first",
    "distance": "Nearest first",
    "station": "By station",
    "subject": "By subject",
    "quality": "By quality",
}
_NOTHING_YET = "No messages yet.\nThey appear here as they are received."


class MessagesPanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._filter = Selection()
        self._most_by_distance = _NEAREST
        self._unsaved: dict[int, Entry] = {}
        """Messages that a full disk has not taken yet, under negative keys."""
        self._touched_s = self._shown_s = float("-inf")
        self._page, self._named = "", False
        session.on(Go, self, self._page_changed)
        left, right = halves(self, 10, 11)
        self._build_list(left)
        self._build_reader(right)
        session.on(MessageAnnounced, self, lambda event: self._arrived(event.entry))
        session.on(MessageStored, self, lambda event: self._saved(event.entry))

    def _build_list(self, left: ttk.Frame) -> None:
        tools = ttk.Frame(left, padding=(MARGIN, "10p", MARGIN, "6p"))
        tools.pack(fill="x")
        tools.columnconfigure((0, 1), weight=1, uniform="choices")
        self.search = TextField(tools, hint="Search the text")
        self.search.grid(columnspan=2, sticky="nsew", padx=(0, "6p"), pady=(0, "6p"))
        self.search.on_edit(self._asked)
        self.search.bind("<Escape>", lambda _: self.search.set(""))
        self.search.bind("<Down>", lambda _: self._list.focus_set())
        self._view = Choice(tools, _VIEWS, "all", self._asked, width=6)
        self._order: Choice[Order] = Choice(tools, _ORDERS, "newest", self._asked, width=6)
        self._filter_button = button(
            tools, "Filter…", self._ask_filter, "By frequency, station, subject or range"
        )
        controls: list[ttk.Widget] = [self._view, self._order, self._filter_button]
        for column, control in enumerate(controls):
            control.grid(row=1, column=column, sticky="nsew", padx=(0, "6p" if column < 2 else 0))
        log = button(
            tools, "Watch log…", lambda: WatchLogDialog(self, self.session), "To read, print and sign"
        )
        log.grid(row=0, column=2, sticky="ew", pady=(0, "6p"))
        self._list: RowList[int] = RowList(left, self._describe)
        self._list.on_select = self._read
        foot = footer(left)
        self._omitted = OmittedLine(left, self._widen, after=foot)
        self._list.frame.pack(fill="both", expand=True)
        self._read_all = button(foot, "Mark all read", lambda: self._acknowledge(None))
        self._read_all.pack(side="right")
        paper = button(foot, "Print…", self.print, "Print, or save as PDF, text or GPX (Ctrl+P)")
        paper.pack(side="right", padx="6p")
        self._count = label(foot, face="small", tone="dim")
        self._count.pack(side="left")

    def _build_reader(self, right: ttk.Frame) -> None:
        self.view = MessageView(right, self.session)
        foot = footer(right)
        self.view.pack(fill="both", expand=True)
        self._mark = button(foot, "Mark read", lambda: self._read(self._list.current or 0))
        self._tag = button(foot, "Tag", self._toggle_tag, "A tagged message is never overwritten (T)")
        self._chart = button(foot, "On chart", self._to_chart, "Show where it is (C)")
        self._script = button(foot, "A/Я", self.view.switch_script, "Show the Latin letters that were sent")
        self._aside = AsideButton(foot, self.session)
        self._applied = button(foot, "Applied…", self._ask_applied, "Record who has dealt with it")
        side_by_side(self._mark, self._tag, self._aside, self._applied, self._chart)
        self._list.on_open = lambda _: self.view.reader.text.focus_set()
        for widget in (self._list, self.view.reader.text):
            widget.bind("<t>", lambda _: self._tag.invoke())
            widget.bind("<c>", lambda _: self._chart.invoke())
        for part in self.view.reader.winfo_children():
            part.bind("<Motion>", lambda _: self._touch())
            part.bind("<KeyRelease>", lambda _: self._touch())
            on_wheel(part, lambda *_: self._touch())

    def refresh(self, *, from_top: bool = False) -> None:
        selection = self._selection()
        stored = self.session.store.messages.rows(selection)
        rows = [*reversed(self._unsaved), *stored]
        self._list.show(rows, from_top=from_top)
        narrowed = self._is_filtered() or selection.search or self._view.value != "all"
        self._list.empty = "No message matches." if narrowed else _NOTHING_YET
        omitted = briefly(self.session.store.messages.left_out(selection, len(stored)))
        self._count.configure(text=phrases.counted(len(rows), "message"))
        self._omitted.show(omitted)
        self._filter_button.configure(style="Primary.TButton" if self._is_filtered() else "TButton")
        self._filter_button.configure(text="Filtered…" if self._is_filtered() else "Filter…")
        if from_top or self._entry(self._list.current) is None:
            self._list.select(rows[0] if rows else None)
        self._show_current()

    def enter(self, key: Hashable) -> None:
        if key in ("in force", "new", "weather"):
            self.search.set("")
            self._view.offer(_VIEWS, "new" if key == "new" else "in force")
            self.narrow(Selection(mask=None, subjects="BE" if key == "weather" else ""))
        elif isinstance(key, int):
            self._list.select(key)
            self._read(key)
        self._list.focus_set()

    def narrow(self, selection: Selection) -> None:
        self._filter = selection
        self._asked()

    def _widen(self) -> None:
        self._most_by_distance *= 5
        self.narrow(replace(self._filter, mask=None, within_nm=None))

    def print(self) -> None:
        print_messages(self, self.session, list(self._list.items), self._list.selection, self._order_in_use())

    def _order_in_use(self) -> Order:
        return "newest" if self._order.value == "distance" and not self.session.own else self._order.value

    def _selection(self) -> Selection:
        own, view, order = self.session.own, self._view.value, self._order_in_use()
        within_nm = self._filter.within_nm if own else None
        return replace(
            self._filter, search=self.search.get(), order=order, own=own, within_nm=within_nm,
            new=view == "new", tagged=view == "tagged", in_force=view == "in force",
            aside=view == "aside" or None,
            limit=self._most_by_distance if order == "distance" else None,
            keep_unplaced=True, now_utc=self.session.now_utc,
        )  # fmt: skip

    def _is_filtered(self) -> bool:
        return self._filter != Selection(now_utc=self._filter.now_utc)

    def _asked(self) -> None:
        if self._order.value == "distance" and not self.session.own:
            self.session.tell(Notice("Distances need your position.", Go("settings", "position")))
        self.refresh(from_top=True)
        self._touch()

    def _ask_filter(self) -> None:
        ask_filter(self, self.session, self._filter, self.narrow)

    def _entry(self, key: int | None) -> Entry | None:
        if not key:
            return None
        return self._unsaved.get(key) or self.session.store.messages.get(key, self.session.now_utc)

    def _describe(self, key: int) -> Row:
        if (entry := self._entry(key)) is None:
            return Row("Overwritten", tone="dim")
        now_utc, own = self.session.now_utc, self.session.own
        way = entry.way(own, now_utc) if entry.is_hazard else None
        mark = applied.of(self.session.store.db, entry)
        signed = mark and f"Applied{' before it moved' * mark.moved}: {mark.by}"
        return Row(
            title=title(entry),
            detail=phrases.dotted(sender_of(entry, own), entry.id, signed, subject(entry), gist(entry)),
            corner=phrases.age(now_utc - entry.received_utc),
            aside=phrases.dotted(range_at_a_glance(way), quality(entry, at_a_glance=True)),
            marks=badges(entry, now_utc)[:3],
            strong=entry.new,
            tone=tone_of(entry, now_utc, "ink"),
        )

    def _show_current(self) -> None:
        entry = self._entry(self._list.current)
        self.view.show(entry)
        self._tag.configure(text="Untag" if entry and entry.tagged else "Tag")
        self._aside.follow(entry)
        enable(self._mark, bool(entry and entry.new))
        enable(self._tag, bool(entry and entry.row))
        enable(self._applied, bool(entry and entry.row))
        enable(self._chart, bool(entry and entry.row and entry.meaning.shapes))
        show_packed(self._script, bool(entry and entry.latin != entry.text), side="left")

    def _touch(self) -> None:
        self._touched_s = time.monotonic()

    def _read(self, key: int) -> None:
        self._touch()
        self._show_current()
        if self.view.entry and self.view.entry.new:
            self._acknowledge(key)

    def _acknowledge(self, key: int | None) -> None:
        self.session.store.memory.acknowledge(key)
        self.session.tell(Changed())

    def _toggle_tag(self) -> None:
        if entry := self.view.entry:
            self.session.store.memory.tag(entry.row, not entry.tagged)
            self.refresh()

    def _ask_applied(self) -> None:
        if entry := self.view.entry:
            ask_applied(self, self.session, entry)

    def _to_chart(self) -> None:
        self.session.tell(Go("chart", self._list.current))

    def _arrived(self, entry: Entry) -> None:
        if not self.session.store.masks.passes(entry, "display"):
            return
        key = entry.row or min(self._unsaved, default=0) - 1
        if not entry.row:
            self._unsaved[key] = entry
        self.refresh()
        if not self._keeps_place(entry):
            self._list.select(key)
            self._show_current()
            self._shown_s = time.monotonic()
        in_view = self._page == "now" or (self._page == "messages" and self._list.current == key)
        if self._named or not in_view or Dialog.on_top(self):
            self._named = True  # so that a notice never names any but the newest
            text = f"New: {phrases.dotted(title(entry), entry.id, sender_of(entry, self.session.own))}"
            self.session.tell(Notice(text, Go("messages", key)))

    def _page_changed(self, go: Go) -> None:
        self._page, self._named = go.page, False

    def _keeps_place(self, newcomer: Entry) -> bool:
        """The message on show stays while it is being read, and 518 kHz goes before other channels."""
        if (shown := self.view.entry) is None:
            return False
        outranks = shown.khz == INTERNATIONAL_KHZ != newcomer.khz and shown.new
        return time.monotonic() - max(self._touched_s, self._shown_s if outranks else -1e9) < READING_S

    def _saved(self, entry: Entry) -> None:
        for key, each in list(self._unsaved.items()):
            if not entry.arriving and (each.latin == entry.latin or each.heard_utc == entry.heard_utc):
                del self._unsaved[key]
                if self._list.current == key:
                    self._list.select(entry.row)
