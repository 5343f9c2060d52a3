"""A row of instrument readings, each a value over or under its caption."""

import tkinter as tk
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.controls import tooltip


@dataclass(frozen=True)
class Readout:
    caption: str
    value: str
    page: str
    """Where a click leads."""
    tone: Tone = "ink"
    tip: str = ""
    least: str = ""
    """A text as wide as the value usually gets, so that neighbours do not shift."""
    large: bool = False


class Readouts(RepaintingCanvas):
    def __init__(self, parent: tk.Misc, go: Callable[[str], object]) -> None:
        super().__init__(parent)
        self.readouts: Sequence[Readout] = ()
        self._ends: list[float] = []
        self.bind("<Button-1>", lambda _: (readout := self._pointed()) and go(readout.page))
        tooltip(self, self._tip)

    def show(self, readouts: Sequence[Readout]) -> None:
        if readouts != self.readouts:
            self.readouts = readouts
            self.repaint()

    def wanted_height(self) -> int:
        return self.theme.px(54)

    def backdrop(self) -> str:
        return self.theme.bar_palette.bar

    def paint(self, width: int, height: int) -> None:
        colours, px = self.theme.bar_palette, self.theme.px
        left, self._ends = 0.0, []
        for readout, room in zip(self.readouts, self._widths(width), strict=True):
            x, tone = left + px(11), colours.tone(readout.tone)
            if left:
                self.block(left, px(12), left + 1, height - px(12), colours.line)
            self.write(x, px(16), readout.caption, "small", colours.dim, room=room - px(15))
            self.write(
                x, px(36), readout.value, "title" if readout.large else "strong", tone, room=room - px(15)
            )
            left += room
            self._ends.append(left)

    def fit(self, readouts: Sequence[Readout]) -> bool:
        return sum(self._wanted(readouts)) <= self.winfo_width()

    def _wanted(self, readouts: Sequence[Readout]) -> list[int]:
        fonts = self.theme.fonts
        return [
            self.theme.px(20) + max(
                fonts["small"].measure(each.caption),
                *map(fonts["title" if each.large else "strong"].measure, (each.value, each.least)),
            )
            for each in readouts
        ]  # fmt: skip

    def _widths(self, width: int) -> list[float]:
        """Spare room is shared out evenly; a shortage is taken from the widest."""
        wanted = self._wanted(self.readouts)
        for done, need in enumerate(ordered := sorted(wanted)):
            if need > (limit := (width - sum(ordered[:done])) / (len(ordered) - done)):
                return [min(need, limit) for need in wanted]
        return [need + (width - sum(wanted)) / len(wanted) for need in wanted]

    def _pointed(self) -> Readout | None:
        x = self.winfo_pointerx() - self.winfo_rootx()
        return next((each for each, end in zip(self.readouts, self._ends, strict=False) if x < end), None)

    def _tip(self) -> str:
        readout = self._pointed()
        return readout.tip or f"{readout.caption}: {readout.value}" if readout else ""
