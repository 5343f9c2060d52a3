"""The alert that most needs a person, across the top of every page."""

import time
import tkinter as tk
from tkinter import ttk

from navtexdesk.gui.look.theme import theme_of
from navtexdesk.gui.session import Go, Session, Tick
from navtexdesk.gui.widgets.controls import button, show_in_grid, tooltip
from navtexdesk.store.alerts import Alert
from navtexdesk.watch.alerts.catalogue import headline, needs_answer, type_of
from navtexdesk.watch.waking import STALLED, for_banner
from navtexdesk.wording.phrases import counted

_GUARD_S = 0.7


class Banner(ttk.Frame):
    """Once acknowledged, a fault that lasts stays as one quiet line, unless the status bar tells of it."""

    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self._session, self._theme = session, theme_of(parent)
        self._alerts: tuple[Alert, ...] = ()
        self._replaced_s = float("-inf")
        self._icon = tk.Label(self, borderwidth=0)
        self._headline = tk.Label(self, font="strong", anchor="sw", width=1)
        self._reason = tk.Label(self, font="body", anchor="nw", justify="left", width=1)
        self._reason.bind("<Configure>", lambda event: self._reason.configure(wraplength=event.width))
        self._button = button(self, "Acknowledge", self.acknowledge)
        tooltip(self._button, "Stop the alarm, and show what it is about (F12)")
        self.columnconfigure(1, weight=1)
        self._icon.grid(row=0, column=0, rowspan=2, padx="14p")
        self._headline.grid(row=0, column=1, sticky="nsew", pady=("6p", 0))
        self._reason.grid(row=1, column=1, sticky="nsew", pady=("4p", "6p"))
        self._button.grid(row=0, column=2, rowspan=2, padx="10p", pady="8p")
        for part in (self._headline, self._reason):
            part.configure(borderwidth=0, padx=0, pady=0)
            part.bind("<Button-1>", lambda _: self._show_cause(next(iter(self._alerts))))
        session.on(Tick, self, lambda _: self._follow())
        self._theme.follow(self, self._draw)

    def acknowledge(self) -> None:
        # A click that was meant for one alert must not answer the one that has just taken its place.
        if time.monotonic() - self._replaced_s < _GUARD_S:
            return
        if not self._alerts or not needs_answer(alert := self._alerts[0]):
            return
        if self._button.instate(["focus"]):  # or a stray Space would answer the next alarm
            self.master.focus_set()
        self._session.watch.acknowledge(alert)
        if alert.event:
            self._show_cause(alert)

    def _follow(self) -> None:
        alerts = for_banner(self._session.status, self._session.stalled)
        if alerts != self._alerts:
            fresh = _unanswered(alerts) - _unanswered(self._alerts)
            if _unanswered(self._alerts[:1]) - _unanswered(alerts[:1]) and _unanswered(alerts[:1]):
                self._replaced_s = time.monotonic()
            self._alerts = alerts
            self._draw()
            if fresh:
                self._raise_window()

    def _draw(self) -> None:
        if not self._alerts:
            self.grid_remove()
            return
        alert, colours = self._alerts[0], self._theme.palette
        loud = not alert.acknowledged or alert is STALLED
        surface = ("warn" if alert.sound == "warning" else "alarm") if loud else "chosen"
        fill, ink = getattr(colours, surface), colours.on_colour if loud else colours.warn
        self.configure(style=f"{surface}.TFrame")
        for part in (self._icon, self._headline, self._reason):
            part.configure(background=fill, foreground=ink)
        self._icon.configure(image=self._theme.icon("alert", 32 if loud else 18, ink))
        more = f"   + {counted(len(self._alerts) - 1, 'more alert')}" if self._alerts[1:] else ""
        self._headline.configure(text=headline(alert) + more)
        self._reason.configure(text=alert.text[:260] + ("" if loud else more))
        show_in_grid(self._headline, loud)
        self._button.configure(style=f"{surface}.TButton" if loud else "TButton")
        show_in_grid(self._button, needs_answer(alert))
        self.grid()

    def _show_cause(self, alert: Alert) -> None:
        page, _, section = type_of(alert).page.partition("/")
        self._session.tell(Go(page, section or alert.row))

    def _raise_window(self) -> None:
        """It does not take the keyboard, so that typing elsewhere cannot answer an alarm."""
        window = self.winfo_toplevel()
        if window.state() not in ("normal", "zoomed"):
            window.deiconify()
        window.lift()
        window.attributes("-topmost", True)
        self.after(1000, window.attributes, "-topmost", False)


def _unanswered(alerts: tuple[Alert, ...]) -> set[tuple[int, str]]:
    return {(alert.instance, alert.sound) for alert in alerts if alert.state in "VS" or alert is STALLED}
