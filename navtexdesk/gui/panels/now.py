"""The first page: distress, the weather here, the nearest hazards, and what is new."""

import time
import tkinter as tk
from collections.abc import Hashable
from dataclasses import replace
from tkinter import ttk

from navtexdesk.chart import features
from navtexdesk.gui.dialogs.passage import ask_areas, ask_route
from navtexdesk.gui.dialogs.printing import print_briefing
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.panels.situation_chart import SituationChart
from navtexdesk.gui.session import Changed, Go, Session
from navtexdesk.gui.widgets.board import Board
from navtexdesk.gui.widgets.controls import MARGIN, Action, Tabs, button, enable, footer, paragraph, rule
from navtexdesk.gui.widgets.layout import show_packed, side_by_side
from navtexdesk.situation.now import Now
from navtexdesk.store.entry import Entry
from navtexdesk.watch.events import MessageAnnounced
from navtexdesk.watch.survey import read_now, survey_route
from navtexdesk.wording import now
from navtexdesk.wording.sections import Section

_JUST_IN_S = 120.0
_HOW_TO_CHOOSE = "Click here to choose one."
_DISTRESS_SHARE = 0.2
"""Of the page's height, at most."""
_CHART_SHARES = {1150: 9, 1600: 17}
"""From each width of the page on, the chart's share of it beside the weather's 11 and the hazards' 10."""


class _SectionView(ttk.Frame):
    def __init__(
        self, parent: tk.Misc, session: Session, show_the_rest: Action, *, titled: bool = True
    ) -> None:
        super().__init__(parent)
        self._title = paragraph(self, face="strong", tone="accent")
        if titled:
            self._title.pack(fill="x", padx=MARGIN, pady=("7p", "1p"))
        self._left_out = paragraph(self, face="small", tone="warn")
        self._left_out.configure(cursor="hand2")
        self._left_out.bind("<Button-1>", lambda _: show_the_rest())
        self.board = Board(self, lambda target: session.tell(Go(*target)))
        self.board.frame.pack(fill="both", expand=True)

    def show(self, section: Section) -> None:
        self._title.configure(text=section.title)
        self.board.show(section.lines)
        self._left_out.configure(text=f"Not shown: {'; '.join(section.left_out)}.  Show ›")
        place = {"side": "bottom", "fill": "x", "padx": MARGIN, "pady": "3p", "before": self.board.frame}
        show_packed(self._left_out, bool(section.left_out), **place)


class NowPanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        self._just_in: tuple[Entry, float] | None = None
        self._shown: Now | None = None
        self._build_tools()

        def section(parent: tk.Misc, key: str, *, titled: bool = True) -> _SectionView:
            return _SectionView(parent, session, lambda: session.tell(Go("messages", key)), titled=titled)

        self._distress = section(self, "in force", titled=False)
        self._distress.board.on_measured = self._fit_distress
        self._body = body = ttk.Frame(self)
        body.pack(fill="both", expand=True)
        for column, share in ((0, 11), (2, 10)):
            body.columnconfigure(column, weight=share, uniform="columns")
        for row, share in ((0, 6), (2, 5)):
            body.rowconfigure(row, weight=share, uniform="rows")
        self._weather, self._hazards, self._news = (
            section(body, key) for key in ("weather", "in force", "new")
        )
        self._weather.grid(row=0, column=0, rowspan=3, sticky="nsew")
        rule(body).grid(row=0, column=1, rowspan=3, sticky="ns")
        self._hazards.grid(row=0, column=2, sticky="nsew")
        rule(body).grid(row=1, column=2, sticky="ew")
        self._news.grid(row=2, column=2, sticky="nsew")
        self._chart = SituationChart(body, session, most_in_full=12)
        self._chart.on_pick = lambda key: session.tell(
            Go(*key) if isinstance(key, tuple) else Go("chart", key)
        )
        body.bind("<Configure>", lambda event: self._fit_chart(event.width))
        session.on(MessageAnnounced, self, lambda event: self._arrived(event.entry))

    def _build_tools(self) -> None:
        tools, session = footer(self), self.session
        self._view = Tabs(tools, {"here": "Here", "passage": "On the route"}, lambda _: self.refresh())
        self._areas = button(tools, "Sea areas…", lambda: ask_areas(self, session), "Whose weather to show")
        route = button(tools, "Route…", lambda: ask_route(self, session), "Load one, or draw it on the chart")
        briefing = button(
            tools, "Briefing…", self.print, "Print the weather, a chart and the warnings (Ctrl+P)"
        )
        side_by_side(self._areas, route, briefing)
        self._seen = button(tools, "Mark all read", self._mark_seen, "What comes after this will be new")
        self._seen.pack(side="right")

    def refresh(self) -> None:
        session, ship = self.session, self.session.ship
        found = read_now(session.store, ship, session.now_utc)
        distress, weather, hazards, news = now.now_sections(found, _HOW_TO_CHOOSE)
        show_packed(self._view, bool(ship.route), side="left", padx=MARGIN)
        if ship.route and self._view.value == "passage":
            weather, hazards, news = now.on_the_route(survey_route(session.store, ship, session.now_utc))
        self._shown = found
        self._show_chart()
        if self._just_in:  # its text shows at once, as MSC.508(105) asks
            line = now.just_received(self._just_in[0], ship.position, session.now_utc)
            others = (each for each in news.lines if each.facts and each.leads_to != line.leads_to)
            news = replace(news, lines=(line, *others))
        views = (self._distress, self._weather, self._hazards, self._news)
        for view, section in zip(views, (distress, weather, hazards, news), strict=True):
            view.show(section)
        show_packed(self._distress, bool(distress.lines or distress.left_out), fill="x", before=self._body)
        enable(self._seen, bool(found.news))

    def tick(self) -> None:
        if self._just_in and time.monotonic() - self._just_in[1] > _JUST_IN_S:
            self._just_in = None
            self.refresh()

    def enter(self, key: Hashable) -> None:
        if key == "passage":
            self._view.choose("passage")
        elif ("now", key) == now.CHOOSE_AREAS:
            ask_areas(self, self.session)

    def print(self) -> None:
        print_briefing(self, self.session)

    def _arrived(self, entry: Entry) -> None:
        if self.winfo_viewable() and self.session.store.masks.passes(entry, "display"):
            self._just_in = entry, time.monotonic()
            self.refresh()

    def _mark_seen(self) -> None:
        self._just_in = None
        self.session.store.memory.acknowledge()
        self.session.tell(Changed())

    def _fit_chart(self, width_px: int) -> None:
        px = self._chart.theme.px
        share = max((share for least, share in _CHART_SHARES.items() if width_px >= px(least)), default=0)
        self._body.columnconfigure(3, weight=share, uniform="columns" if share else "")
        if share:
            self._chart.grid(row=0, column=3, rowspan=3, sticky="nsew")
        else:
            self._chart.grid_forget()
        self._show_chart()

    def _show_chart(self) -> None:
        if (found := self._shown) and self._chart.winfo_manager():
            ship = found.situation.ship
            route = ship.route.points if ship.route else ()
            self._chart.follow(found.situation)
            self._chart.show([*features.of_ship(ship, route), *features.of_distress(found.calls)])
            if route and self._view.value == "passage":
                self._chart.look_at(route)
            else:
                self._chart.go_home()

    def _fit_distress(self, wanted_px: int) -> None:
        self._distress.board.configure(
            height=max(1, min(wanted_px, round(_DISTRESS_SHARE * self.winfo_height())))
        )
