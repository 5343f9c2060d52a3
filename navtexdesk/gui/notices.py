"""A line that floats over the foot of the page for a while."""

import tkinter as tk
from tkinter import ttk

from navtexdesk.gui.session import Changed, Go, Notice, Session
from navtexdesk.gui.widgets.controls import GAP, button, label
from navtexdesk.gui.widgets.layout import show_packed
from navtexdesk.watch.events import CallAnnounced, Noted
from navtexdesk.wording import dsc_calls

_SHOWN_MS, _STATUS_LAG_MS = 10_000, 400
_TOLD_ELSEWHERE = ("gap", "power", "position")  # by an alert, or by "will it wake me?"


class Notices(ttk.Frame):
    """A notice that leads somewhere stays until the user goes somewhere, or another comes."""

    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, style="dim.TFrame", padding="1p")
        self._session = session
        self._notice = Notice("")
        self._at_right = False
        self._timer: str | None = None
        inside = ttk.Frame(self, padding=("12p", GAP, GAP, GAP))
        inside.pack()
        self._text = label(inside)
        self._text.configure(wraplength="290p")
        self._text.pack(side="left", padx=(0, GAP))
        self._text.bind("<Button-1>", lambda _: self.place_forget())
        self._button = button(inside, "Show", lambda: session.tell(self._notice.leads_to))
        session.on(Notice, self, self._show)
        session.on(Noted, self, self._noted)
        session.on(CallAnnounced, self, self._call_came)
        session.while_in_view(Changed, self, self._drop_if_read)
        self.winfo_toplevel().bind("<Escape>", lambda _: self.place_forget(), add=True)
        session.on(Go, self, self._page_changed)

    def _page_changed(self, go: Go) -> None:
        self.place_forget()
        self._at_right = go.page == "settings"  # away from what is read or pressed on that page

    def _noted(self, event: Noted) -> None:
        if event.note.kind == "reminder":  # once the status has caught up
            self.after(_STATUS_LAG_MS, self._remind)
        elif event.note.kind not in _TOLD_ELSEWHERE:
            self._show(Notice(event.note.text))

    def _remind(self) -> None:
        """A reminder to move the dial has a bar of its own."""
        if (tuning := self._session.tuning).reminder and not tuning.to_tune:
            self._show(Notice(tuning.reminder))

    def _call_came(self, event: CallAnnounced) -> None:
        """A call that raises an alarm has the banner instead."""
        if event.entry.ours and not (event.entry.alarmed or event.expanded):
            text = dsc_calls.summary(event.entry.call, self._session.own, name_of=self._session.name_of)
            self._show(Notice(f"DSC: {text}", Go("dsc", event.entry.row)))

    def _drop_if_read(self) -> None:
        match self._notice.leads_to:
            case Go("messages", int(row)) if (
                entry := self._session.store.messages.get(row, self._session.now_utc)
            ) and not entry.new:
                self.place_forget()

    def _show(self, notice: Notice) -> None:
        self._notice = notice
        self._text.configure(text=notice.text)
        show_packed(self._button, bool(notice.leads_to), side="left")
        x, anchor = ("-14p", "se") if self._at_right else ("14p", "sw")
        self.place({"relx": int(self._at_right), "x": x, "rely": 1, "y": "-58p", "anchor": anchor})
        self.lift()
        if self._timer:
            self.after_cancel(self._timer)
        self._timer = None if notice.leads_to else self.after(_SHOWN_MS, self.place_forget)
