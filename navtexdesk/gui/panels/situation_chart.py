"""A chart of the situation, for the Chart page and for Now."""

import tkinter as tk
from collections.abc import Sequence
from datetime import datetime

from navtexdesk.chart.features import of_weather
from navtexdesk.chart.view import Feature, View
from navtexdesk.chart.warnings import ChartWarnings, newest_places
from navtexdesk.geo import Position
from navtexdesk.gui.session import Session
from navtexdesk.gui.widgets.chart import Chart
from navtexdesk.gui.widgets.controls import Action
from navtexdesk.situation.situation import Situation
from navtexdesk.situation.weather_chart import WeatherChart, own_waters


class SituationChart(Chart):
    def __init__(self, parent: tk.Misc, session: Session, most_in_full: int) -> None:
        super().__init__(parent)
        self.warnings, self._most_in_full = ChartWarnings([], session.now_utc), most_in_full
        self.weather: WeatherChart | None = None
        self.utc: datetime | None = None
        """The forecast's time that is shown; None for all at once."""
        self.caption = ""
        self.on_view: Action = lambda: None
        self._times: list[datetime] = []
        self._home: Sequence[Position] = ()

    @property
    def later(self) -> datetime | None:
        return next((each for each in self._times if not self.utc or each > self.utc), None)

    def follow(self, situation: Situation, *, weather: bool = True, warnings: bool = True) -> None:
        if (items := [each.item for each in situation.plotted if warnings]) != self.warnings.items:
            self.warnings = ChartWarnings(items, situation.utc)
        self.weather, self._home = WeatherChart(situation) if weather else None, own_waters(situation)
        self.repaint()

    def go_home(self) -> None:
        """To own waters; or else to the newest warnings, or weather."""
        items = self.warnings.items or (self.weather.items if self.weather else [])
        self.look_at(self._home or newest_places(items))

    def step(self, way: int) -> None:
        earlier = [each for each in self._times if self.utc and each < self.utc]
        self.utc = (self.later or self.utc) if way > 0 else max(earlier, default=None)
        self.repaint()

    def in_view(self, view: View) -> list[Feature]:
        sky = self.weather.near(*view.circle(), self.utc) if self.weather else None
        self._times = sky.times if sky else []
        self.caption = "Highest wind forecast" if sky and sky.shades else ""
        if sky and self.utc:
            self.caption = f"{'About' if sky.shades else 'No wind given for'} {self.utc:%d %b %H:%M} UTC"
        warnings = self.warnings.in_view(view, self._most_in_full)
        self.on_view()
        return (of_weather(sky) if sky else []) + [each for each in warnings if each.key != self.chosen]
