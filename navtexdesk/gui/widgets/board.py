"""One section of the Now page: a few things in large type, each of which leads to its message."""

import tkinter as tk
from collections.abc import Callable
from tkinter import ttk

from navtexdesk.chart.palettes import Tone, mix
from navtexdesk.gui.look.theme import Face
from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.controls import on_wheel
from navtexdesk.wording.sections import Line, Target

_TONES: dict[str, Tone] = {"danger": "alarm", "caution": "warn", "plain": "ink", "remark": "dim"}


class Board(RepaintingCanvas):
    """Place its `frame`, which holds the scrollbar too."""

    def __init__(self, parent: tk.Misc, go: Callable[[Target], object]) -> None:
        self.frame = ttk.Frame(parent)
        super().__init__(self.frame)
        self.on_measured: Callable[[int], object] = lambda _: None
        """Is told the height that all the lines need."""
        self._go = go
        self._lines: tuple[Line, ...] = ()
        self._bottoms: list[int] = []
        self._current = 0
        scrollbar = ttk.Scrollbar(self.frame, command=self.yview, takefocus=False)
        scrollbar.pack(side="right", fill="y")
        self.pack(fill="both", expand=True)
        self.configure(takefocus=True, yscrollcommand=scrollbar.set, yscrollincrement=1, cursor="hand2")
        self.bind("<Button-1>", self._clicked)
        self.bind("<Return>", lambda _: self._open())
        self.bind("<Up>", lambda _: self._step(-1))
        self.bind("<Down>", lambda _: self._step(1))
        self.bind("<Prior>", lambda _: self.yview_scroll(-1, "pages"))
        self.bind("<Next>", lambda _: self.yview_scroll(1, "pages"))
        on_wheel(self, lambda step, _: self.yview_scroll(step * self.theme.px(50), "units"))

    def show(self, lines: tuple[Line, ...]) -> None:
        if lines == self._lines:
            return
        if [line.title for line in lines[:1]] != [line.title for line in self._lines[:1]]:
            self._current = 0
            self.yview_moveto(0)  # what has come to the top must not stay out of view
        self._lines, self._current = lines, min(self._current, max(0, len(lines) - 1))
        self.repaint()

    def paint(self, width: int, height: int) -> None:
        colours, px = self.theme.palette, self.theme.px
        self._bottoms, top = [], 0
        for index, line in enumerate(self._lines):
            bottom = self._paint_line(line, top + px(4), width - px(8)) + px(4)
            if line.weight == "danger":
                self._underlay(top, bottom, width, mix(colours.page, colours.alarm, 0.12))
                self.create_rectangle(
                    px(5), top + 1, width - 1, bottom - 2, outline=colours.alarm, width=px(2)
                )
            if index == self._current and self.has_focus():
                self._underlay(top, bottom, px(3), colours.accent, over=True)
            self.block(px(14), bottom - 1, width, bottom, mix(colours.page, colours.line, 0.7))
            self._bottoms.append(top := bottom)
        self.configure(scrollregion=(0, 0, width, max(top, height)))
        self.on_measured(top)

    def _paint_line(self, line: Line, y: int, right: int) -> int:
        colours, left = self.theme.palette, self.theme.px(14)
        tone = colours.tone(_TONES[line.weight])
        warns = line.weight in ("danger", "caution")
        plain: Face = "body" if line.weight == "remark" else "strong" if line.quote else "large"
        heading: Face = "title" if warns else plain
        figure_px = self.write(right, y, line.figure, heading, tone, "ne") + left if line.figure else 0
        facts = line.facts if line.quote else self.theme.elide(line.facts, "small", right - left - 2)
        start = left + (self._paint_sign(left, y, tone, solid=line.weight == "danger") if warns else 0)
        room, needed = right - figure_px - start, self.theme.fonts[heading].measure(line.title[:300])
        even = round(0.7 * needed) if warns and needed > room else room  # no word alone on a second line
        pieces: list[tuple[str, Face, str, int]] = [
            (line.title, heading, tone, start + min(room, even)),
            (line.quote, "large", colours.ink, right),
            (facts, "small", colours.dim, right),
        ]
        for text, face, colour, end in pieces:
            if text:
                item = self.create_text(
                    start, y, text=text, font=face, fill=colour, anchor="nw", width=max(1, end - start)
                )
                y = self.bbox(item)[3]
            start = left
        return y

    def _paint_sign(self, x: int, y: int, colour: str, *, solid: bool) -> int:
        """A warning triangle, since Night has almost one hue. Returns the room that it takes."""
        px, page = self.theme.px, self.theme.palette.page
        corners = (x, y + px(19), x + px(10), y + px(2), x + px(20), y + px(19))
        self.create_polygon(corners, fill=colour if solid else "", outline=colour, width=px(2))
        for top, bottom in ((8, 14), (15, 17)):
            self.block(x + px(9), y + px(top), x + px(11), y + px(bottom), page if solid else colour)
        return px(28)

    def _underlay(self, top: int, bottom: int, width: int, colour: str, *, over: bool = False) -> None:
        item = self.create_rectangle(0, top, width, bottom, fill=colour, width=0)
        if not over:
            self.tag_lower(item)

    def _clicked(self, event: "tk.Event[tk.Canvas]") -> None:
        y = event.y + self.yview()[0] * max(self.winfo_height(), *self._bottoms, 0)
        index = sum(bottom <= y for bottom in self._bottoms)
        if index < len(self._lines):
            self._current = index
            self._open()

    def _open(self) -> None:
        if self._lines and (target := self._lines[self._current].leads_to):
            self._go(target)

    def _step(self, by: int) -> None:
        if self._bottoms:
            self._current = max(0, min(len(self._bottoms) - 1, self._current + by))
            self.yview_moveto([0, *self._bottoms][self._current] / self._bottoms[-1])
            self.repaint()
