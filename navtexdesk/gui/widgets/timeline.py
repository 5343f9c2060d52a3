"""Twenty-four hours from left to right, with a lane for each kind of broadcast."""

import tkinter as tk
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from navtexdesk.chart.palettes import mix
from navtexdesk.gui.widgets.canvas import RepaintingCanvas

_BEFORE = timedelta(minutes=30)
_SPAN = timedelta(hours=24) + _BEFORE
_LANE, _HEAD, _NAMES = 24, 26, 84


@dataclass(frozen=True)
class Span:
    key: Hashable
    lane: str
    start_utc: datetime
    end_utc: datetime
    hollow: bool = False


class Timeline(RepaintingCanvas):
    def __init__(self, parent: tk.Misc) -> None:
        self._lanes: list[str] = []
        super().__init__(parent)
        self.chosen: Hashable = None
        self.on_pick: Callable[[Hashable], object] = lambda _: None
        self._spans: Sequence[Span] = ()
        self._now_utc: datetime | None = None
        self.bind("<Button-1>", self._clicked)

    def show(self, lanes: list[str], spans: Sequence[Span], now_utc: datetime) -> None:
        self._lanes, self._spans, self._now_utc = lanes, spans, now_utc
        self.configure(height=self.wanted_height())
        self.repaint()

    def wanted_height(self) -> int:
        return self.theme.px(_HEAD + _LANE * max(1, len(self._lanes)) + 6)

    def backdrop(self) -> str:
        return self.theme.palette.well

    def paint(self, width: int, height: int) -> None:
        if self._now_utc is None:
            return
        colours, px, now = self.theme.palette, self.theme.px, self._x(self._now_utc)
        hour = self._now_utc.replace(minute=0, second=0, microsecond=0)
        for utc in (hour + timedelta(hours=count) for count in range(1, 25)):
            x = self._x(utc)
            self.block(
                x, px(_HEAD - 4), x + 1, height, mix(colours.well, colours.line, 0.5 if utc.hour % 2 else 1)
            )
            if utc.hour % 2 == 0 and now + px(40) < x < width - px(18):
                self.write(x, px(12), f"{utc:%H%M}", "small", colours.dim, "center")
        for lane in self._lanes:
            self.write(px(10), self._y(lane), lane, "small", colours.dim, room=px(_NAMES - 12))
        for span in self._spans:
            left, y = max(px(_NAMES), self._x(span.start_utc)), self._y(span.lane)
            chosen = span.key == self.chosen
            colour, reach = (colours.ink, px(11)) if chosen else (colours.accent, px(7))
            right = max(left + px(3), self._x(span.end_utc) - 2)
            self.create_rectangle(
                left, y - reach, right, y + reach, outline=colour, fill="" if span.hollow else colour
            )
        self.block(now - 1, px(_HEAD - 4), now + 1, height, colours.warn)
        self.write(now, px(12), "NOW", "label", colours.warn, "center")

    def _x(self, utc: datetime) -> float:
        left = self.theme.px(_NAMES)
        return left + (utc - (self._now_utc or utc) + _BEFORE) / _SPAN * (
            self.winfo_width() - left - self.theme.px(8)
        )

    def _y(self, lane: str) -> int:
        return self.theme.px(_HEAD + _LANE * (self._lanes.index(lane) + 0.5))

    def _clicked(self, event: "tk.Event[tk.Canvas]") -> None:
        def gap(span: Span) -> float:
            middle = (self._x(span.start_utc) + self._x(span.end_utc)) / 2
            return abs(middle - event.x) + abs(self._y(span.lane) - event.y)

        if self._spans:
            self.on_pick(min(self._spans, key=gap).key)
