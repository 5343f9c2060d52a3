"""Own ship, the stations, the weather, the warnings in force and distress positions, on the chart."""

import tkinter as tk
from collections.abc import Hashable, Iterator
from tkinter import ttk

from navtexdesk.chart import features as chart_features
from navtexdesk.chart.features import ChosenWeather
from navtexdesk.chart.view import Feature
from navtexdesk.chart.warnings import plot
from navtexdesk.geo import Position
from navtexdesk.gui.dialogs.passage import ask_route
from navtexdesk.gui.dialogs.printing import print_briefing
from navtexdesk.gui.panels.chart_reach import REACH_KEY, ChosenStation, reach_features
from navtexdesk.gui.panels.message_view import AsideButton, MessageView
from navtexdesk.gui.panels.panel import Panel
from navtexdesk.gui.panels.route_drawing import AreaChoosing, RouteDrawing
from navtexdesk.gui.panels.situation_chart import SituationChart
from navtexdesk.gui.session import Changed, Go, Session
from navtexdesk.gui.widgets.controls import (
    MARGIN,
    Switch,
    button,
    enable,
    footer,
    icon_button,
    label,
    rule,
    tooltip,
)
from navtexdesk.gui.widgets.omitted import OmittedLine
from navtexdesk.msi.places.shapes import Shape, outline
from navtexdesk.stations import planner
from navtexdesk.stations.table import all_stations
from navtexdesk.store.entry import Entry
from navtexdesk.watch.survey import survey
from navtexdesk.watch.tuning import planning
from navtexdesk.wording.left_out import briefly
from navtexdesk.wording.phrases import counted


class ChartPanel(Panel):
    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent, session)
        body = ttk.Frame(self)
        self._build_tools()
        body.pack(fill="both", expand=True)
        self.chart = SituationChart(body, session, most_in_full=400)
        self.chart.place(relwidth=1, relheight=1)
        self.chart.on_pick, self.chart.on_view = self._pick, self._describe
        self._drawing = RouteDrawing(self, session, self.chart, self.refresh)
        self._choosing = AreaChoosing(self, session, self.chart, self.refresh)
        self._side = ttk.Frame(body)
        rule(self._side).pack(side="left", fill="y")
        foot = footer(self._side)
        button(foot, "Close", lambda: self._pick(None), "Back to the whole chart (Esc)").pack(side="right")
        self._aside = AsideButton(foot, session)
        self._aside.pack(side="left")
        self._view = MessageView(self._side, session)
        self._view.pack(fill="both", expand=True)
        self._reach: list[Feature] = []
        self.chart.bind("<Escape>", lambda _: self._pick(None))
        self.chart.bind("<Home>", lambda _: self.chart.go_home())
        self.chart.bind("<n>", lambda _: self._next())
        self.chart.bind("<comma>", lambda _: self._earlier.invoke())
        self.chart.bind("<period>", lambda _: self._later.invoke())
        self._is_new = True

    def _build_tools(self) -> None:
        tools = footer(self)
        self._omitted = OmittedLine(self, lambda: self.session.tell(Go("messages", "in force")), after=tools)
        for control in (
            icon_button(tools, "plus", lambda: self.chart.zoom(1 / 1.6), "Zoom in (+)"),
            icon_button(tools, "minus", lambda: self.chart.zoom(1.6), "Zoom out (−)"),
            icon_button(tools, "ship", lambda: self.chart.go_home(), "Go to own ship (Home)"),
            button(tools, "Next warning", self._next, "Go through the warnings, from the nearest (N)"),
        ):
            control.pack(side="left", padx=(0, "6p"))
        for control in (
            button(tools, "Briefing…", self.print, "Print the weather, a chart and the warnings (Ctrl+P)"),
            button(tools, "Route…", lambda: ask_route(self, self.session), "Load one, or draw it here"),
        ):
            control.pack(side="right", padx=("6p", 0))
        self._legend = label(tools, face="small", tone="dim")
        self._legend.pack(side="left", padx="6p")
        bar = ttk.Frame(self, padding=(MARGIN, "3p"))
        bar.pack(fill="x")
        self._weather, self._stations, self._ranges = (
            Switch(bar, name, name != "Ranges", self.refresh) for name in ("Weather", "Stations", "Ranges")
        )
        for switch in (self._weather, self._stations, self._ranges):
            switch.pack(side="left", padx=(0, MARGIN))
        self._later = button(bar, "Later ›", lambda: self.chart.step(1), "The forecast's next time (.)")
        self._earlier = button(bar, "‹ Earlier", lambda: self.chart.step(-1), "The time before (,)")
        self._time = label(bar, face="strong")
        tooltip(self._time, chart_features.KEY)
        for each in (self._later, self._earlier, self._time):
            each.pack(side="right", padx=("6p", 0))

    def refresh(self) -> None:
        session, areas = self.session, self._choosing.features
        self._situation = survey(session.store, session.ship, session.now_utc)
        self.chart.follow(self._situation, weather=self._weather.value and not areas, warnings=not areas)
        unplaced = self.chart.weather.unplaced if self.chart.weather else 0
        unshaded = [f"{counted(unplaced, 'weather warning')} with no known area"] * bool(unplaced)
        self._omitted.show(briefly(self._situation.unplotted) + unshaded)
        chosen, key = self._chosen(), self.chart.chosen
        self._reach = reach_features(session, key)
        features = self._reach + chart_features.of_ship(session.ship, self._drawing.points)
        if chosen and isinstance(key, int):
            features += plot(chosen, chosen.parts_shown(session.now_utc), session.now_utc)
        features += chart_features.of_distress(session.calls.open_incidents("live", session.now_utc))
        self.chart.show(features + (areas or list(self._transmitters())))
        self._view.show(chosen, key.passage if isinstance(key, ChosenWeather) else None)
        self._aside.follow(chosen)
        if chosen:
            self._side.place(relx=0.56, relwidth=0.44, relheight=1)
        else:
            self._side.place_forget()
        self.chart.place(relwidth=0.56 if chosen else 1)
        if self._is_new:
            self._is_new = False
            self.chart.go_home()

    def enter(self, key: Hashable) -> None:
        self.chart.focus_set()
        self.chart.utc = None  # a time that was chosen on an earlier visit would hide the other winds
        self.chart.repaint()
        if isinstance(key, Position):
            self._pick(None)
            self.chart.look_at([key, *filter(None, [self.session.own])])
        elif key in ("draw route", "choose areas"):
            self.chart.chosen = None
            self._drawing.end()
            self._choosing.end()
            (self._drawing if key == "draw route" else self._choosing).begin()
        elif key is not None:
            if self._choosing.winfo_manager():
                self._choosing.end()
            self._pick(key)
            self._look_at_chosen()

    def print(self) -> None:
        print_briefing(self, self.session)

    def _describe(self) -> None:
        chart, warnings = self.chart, self.chart.warnings
        crowded = "; zoom in for all their shapes" if warnings.simplified else ""
        plotted = f"{counted(len(warnings.items), 'warning')} plotted{crowded}" if warnings.items else ""
        self._legend.configure(text=REACH_KEY if self._reach else plotted)
        self._time.configure(text=chart.caption)
        enable(self._earlier, bool(chart.weather and chart.utc))
        enable(self._later, bool(chart.later))

    def _chosen(self) -> Entry | None:
        row = key.row if isinstance(key := self.chart.chosen, ChosenWeather) else key
        return self.session.store.messages.get(row, self.session.now_utc) if isinstance(row, int) else None

    def _look_at_chosen(self) -> None:
        if self._reach:
            self.chart.look_at([point for feature in self._reach for point in feature.points])
        if entry := self._chosen():
            self.update_idletasks()  # the chart has just become narrower
            if isinstance(self.chart.chosen, ChosenWeather):
                self.chart.go_home()
                return
            shapes = entry.shapes(self.session.now_utc)
            self.chart.look_at([point for shape in shapes for point in outline(shape)])

    def _pick(self, key: Hashable) -> None:
        if isinstance(key, tuple):
            self.session.tell(Go(*key))
            return
        if self._choosing.winfo_manager():
            if isinstance(key, str):
                self._choosing.toggle(key)
            return
        self.chart.chosen = key
        self.chart.repaint()
        self.refresh()
        if (entry := self._view.entry) and entry.new:
            self.session.store.memory.acknowledge(entry.row)
            self.session.tell(Changed())

    def _next(self) -> None:
        ranked = sorted(
            self._situation.plotted,
            key=lambda each: (each.item.origin != "live", each.range_nm, -each.item.row),
        )
        if rows := list(dict.fromkeys(each.item.row for each in ranked)):
            after = rows.index(self.chart.chosen) + 1 if self.chart.chosen in rows else 0
            self.enter(rows[after % len(rows)])

    def _transmitters(self) -> Iterator[Feature]:
        """Every station, and the ranges of those that are planned for."""
        if self._stations.value:
            for position, name in {station.position: station.name for station in all_stations()}.items():
                yield Feature("station", (position,), "dim", name, ChosenStation(name))
        if self._ranges.value and not isinstance(self.chart.chosen, ChosenStation):
            planned = planner.choose(planning.entries(self.session.store), self.session.own)
            for each in {each.position: each for each in planned}.values():
                if each.position and each.range_nm:
                    ring = outline(Shape("circle", (each.position,), each.range_nm))
                    yield Feature("range", ring, "dim", f"{each.station}: range {each.range_nm:g} NM")
