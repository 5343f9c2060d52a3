"""The pictures of the reception record: a strip of slots for each station, and SNR by hour."""

import tkinter as tk
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta

from navtexdesk.chart.palettes import mix
from navtexdesk.coverage.prediction import DECODABLE_SNR_DB
from navtexdesk.coverage.ranges import NAVTEX_SNR_DB
from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.rowlist import Row, RowList
from navtexdesk.store.slots import Outcome, SlotResult

STRIP_SPAN = timedelta(days=3)
_OUTCOMES: tuple[Outcome, ...] = ("not listened to", "nothing heard", "heard")


def _mark(canvas: RepaintingCanvas, x: float, y: float, outcome: Outcome) -> None:
    """Each has a shape of its own, since Night has almost one hue."""
    px, colours = canvas.theme.px, canvas.theme.palette
    box = x - px(3), y - px(6), x + px(3), y + px(6)
    if outcome == "heard":
        canvas.create_rectangle(box, fill=colours.good, outline=colours.good)
    elif outcome == "nothing heard":
        canvas.create_rectangle(box, fill=canvas.backdrop(), outline=colours.warn)
    else:
        canvas.block(x - px(1), y - px(1), x + px(2), y + px(2), colours.dim)


class StripList(RowList[str]):
    """Under each row, how the station's slots of the last days ended. Now is at the right."""

    def __init__(self, parent: tk.Misc, describe: Callable[[str], Row]) -> None:
        super().__init__(parent, describe)
        self.slots: Mapping[str, Sequence[SlotResult]] = {}
        self.now_utc: datetime | None = None

    @property
    def row_px(self) -> int:
        return self.theme.px(70 if self.slots else 52)

    def _paint_row(self, key: str, top: int, width: int) -> None:
        super()._paint_row(key, top, width)
        if not (self.now_utc and key in self.slots):
            return
        px, now_utc = self.theme.px, self.now_utc
        left, right, y = px(17), width - px(12), top + px(56)

        def x(utc: datetime) -> float:
            return right - (now_utc - utc) / STRIP_SPAN * (right - left)

        midnight = now_utc.replace(hour=0, minute=0, second=0)
        for day in range(STRIP_SPAN.days):
            at = x(midnight - timedelta(days=day))
            self.block(at, y - px(9), at + 1, y + px(9), self.theme.palette.line)
        for result in sorted(self.slots[key], key=lambda result: _OUTCOMES.index(result.outcome)):
            _mark(self, x(result.start_utc), y, result.outcome)


class StripKey(RepaintingCanvas):
    def wanted_height(self) -> int:
        return self.theme.px(24)

    def paint(self, width: int, height: int) -> None:
        px, dim = self.theme.px, self.theme.palette.dim
        x = px(14)
        x += self.write(x, height / 2, f"Last {STRIP_SPAN.days} days:", "small", dim) + px(14)
        for outcome in reversed(_OUTCOMES):
            _mark(self, x, height / 2, outcome)
            x += self.write(x + px(9), height / 2, outcome, "small", dim) + px(26)


class SnrPlot(RepaintingCanvas):
    """What was measured as dots, and the prediction as a band, because powers are guessed."""

    _LOWEST_DB, _USUAL_HIGHEST_DB, _GUESS_DB = -20, 35, 10

    def __init__(self, parent: tk.Misc, measured: Mapping[int, float], predicted: Sequence[float]) -> None:
        """Both by UTC hour."""
        super().__init__(parent)
        self._measured, self._predicted = measured, predicted

    def wanted_height(self) -> int:
        return self.theme.px(150)

    def backdrop(self) -> str:
        return self.theme.palette.well

    def paint(self, width: int, height: int) -> None:
        px, colours = self.theme.px, self.theme.palette
        left, right, top, bottom = px(46), width - px(64), px(10), height - px(22)
        highest = max(self._USUAL_HIGHEST_DB, *self._measured.values(), *self._predicted, 0) + self._GUESS_DB

        def x(hour: float) -> float:
            return left + hour / 24 * (right - left)

        def y(snr_db: float) -> float:
            share = (snr_db - self._LOWEST_DB) / (highest - self._LOWEST_DB)
            return bottom - min(max(share, 0), 1) * (bottom - top)

        if self._predicted:
            day = list(enumerate([*self._predicted, self._predicted[0]]))
            upper = [(x(hour), y(snr_db + self._GUESS_DB)) for hour, snr_db in day]
            lower = [(x(hour), y(snr_db - self._GUESS_DB)) for hour, snr_db in reversed(day)]
            self.create_polygon(upper + lower, fill=mix(colours.well, colours.accent, 0.28))
        for hour in range(0, 25, 6):
            self.block(x(hour), top, x(hour) + 1, bottom, colours.line)
            self.write(x(hour), bottom + px(11), f"{hour:02d}00", "small", colours.dim, "center")
        for level in range(0, int(highest), 20):
            self.write(left - px(5), y(level), f"{level} dB", "small", colours.dim, "e")
        for snr_db, word in (
            ((NAVTEX_SNR_DB, "good"), (DECODABLE_SNR_DB, "marginal")) if self._predicted else ()
        ):
            self.create_line(left, y(snr_db), right, y(snr_db), fill=colours.dim, dash=(2, 4))
            self.write(right + px(6), y(snr_db) - px(3), word, "small", colours.dim)
        for hour, snr_db in self._measured.items():
            across, down = x(hour + 0.5), y(snr_db)
            self.create_oval(
                across - px(4), down - px(4), across + px(4), down + px(4), fill=colours.ink, width=0
            )
