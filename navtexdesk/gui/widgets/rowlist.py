"""A list of two-line rows. Only the rows in view are described and drawn, so its length costs nothing."""

import tkinter as tk
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from tkinter import ttk
from typing import Generic, TypeVar

from navtexdesk.chart.palettes import Tone, mix
from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.controls import on_wheel

K = TypeVar("K", bound=Hashable)
_SHIFT, _CONTROL = 0x1, 0x4


@dataclass(frozen=True)
class Row:
    title: str
    detail: str = ""
    corner: str = ""
    """At the right of the title."""
    aside: str = ""
    """At the right of the detail."""
    marks: tuple[tuple[str, Tone], ...] = ()
    strong: bool = False
    tone: Tone = "ink"


class RowList(RepaintingCanvas, Generic[K]):
    """Shows `items`, each as `describe` has it. Place its `frame`, which holds the scrollbar too."""

    def __init__(
        self, parent: tk.Misc, describe: Callable[[K], Row], empty: str = "", *, one_line: bool = False
    ) -> None:
        self.frame = ttk.Frame(parent)
        super().__init__(self.frame)
        self.items: Sequence[K] = ()
        self.current: K | None = None
        self.empty = empty
        self.on_select: Callable[[K], object] = lambda _: None
        self.on_open: Callable[[K], object] = lambda _: None
        self._describe, self._one_line = describe, one_line
        self._selected: set[K] = set()
        self._top = 0
        self._scrollbar = ttk.Scrollbar(self.frame, command=self._scrolled, takefocus=False)
        self._scrollbar.pack(side="right", fill="y")
        self.pack(fill="both", expand=True)
        self.configure(takefocus=True)
        self._bind_input()

    @property
    def selection(self) -> list[K]:
        return [key for key in self.items if key in self._selected]

    @property
    def row_px(self) -> int:
        return self.theme.px(30 if self._one_line else 52)

    def show(self, items: Sequence[K], *, from_top: bool = False) -> None:
        """Replace the rows. A list that has been scrolled stays on the row that it was on."""
        first = self.items[self._top] if self._top and not from_top else None
        self.items = items
        self._scroll_to(items.index(first) if first is not None and first in items else 0)

    def offer(self, items: Sequence[K], *, from_top: bool = False, anew: bool = False) -> None:
        """Like `show`, and selects the first row if the current one is gone, or `anew`."""
        self.show(items, from_top=from_top)
        if anew or self.current not in items:
            self.select(next(iter(items), None))

    def select(self, key: K | None) -> None:
        """Select one row and bring it into view, without telling `on_select`."""
        self.current, self._selected = key, set() if key is None else {key}
        if key is not None and key in self.items:
            index = self.items.index(key)
            self._scroll_to(min(index, max(self._top, index - self._page() + 1)))
        self.repaint()

    def paint(self, width: int, height: int) -> None:
        self._top = self._clamped(self._top)
        count, colours = len(self.items), self.theme.palette
        self._scrollbar.set(self._top / (count or 1), (self._top + self._page()) / (count or 1))
        for place, key in enumerate(self.items[self._top : self._top + self._page() + 1]):
            self._paint_row(key, place * self.row_px, width)
        if not count:
            self.write_instead(self.empty)
        if self.has_focus() and self.current not in self._selected.intersection(self.items):
            self.block(0, 0, width, self.theme.px(2), colours.accent)

    def _paint_row(self, key: K, top: int, width: int) -> None:
        row, colours, px = self._describe(key), self.theme.palette, self.theme.px
        bottom, left, right = top + self.row_px, px(14), width - px(8)
        if key in self._selected:
            self.block(0, top, width, bottom, colours.chosen)
            self.block(0, top, px(3), bottom, colours.accent if self.has_focus() else colours.dim)
        elif not self._one_line:
            self.block(left, bottom - 1, right, bottom, mix(colours.page, colours.line, 0.7))
        y = top + px(15 if self._one_line else 17)
        end = right - self.write(right, y, row.corner, "small", colours.dim, "e", width / 2) - px(8)
        for text, tone in reversed(row.marks):
            end -= self._paint_mark(end, y, text, colours.tone(tone)) + px(5)
        self.write(
            left, y, row.title, "strong" if row.strong else "body", colours.tone(row.tone), room=end - left
        )
        if not self._one_line:
            y = top + px(36)
            end = right - self.write(right, y, row.aside, "small", colours.dim, "e", width / 2) - px(10)
            self.write(left, y, row.detail, "small", colours.dim, room=end - left)

    def _paint_mark(self, right: float, y: float, text: str, colour: str) -> int:
        px = self.theme.px
        width = self.theme.fonts["label"].measure(text) + px(10)
        self.block(right - width, y - px(8), right, y + px(8), mix(self.backdrop(), colour, 0.16))
        self.write(right - width / 2, y, text, "label", colour, "center")
        return width

    def _bind_input(self) -> None:
        self.bind("<Button-1>", self._clicked)
        self.bind("<Double-Button-1>", lambda _: self._open())
        self.bind("<Return>", lambda _: self._open())
        self.bind("<<SelectAll>>", lambda _: self._select_all())
        for key in ("Up", "Down", "Prior", "Next", "Home", "End"):
            self.bind(f"<{key}>", self._stepped)
        on_wheel(self, lambda step, _: self._scroll_to(self._top + 2 * step))

    def _clicked(self, event: "tk.Event[tk.Canvas]") -> None:
        self.focus_set()
        index = self._top + event.y // self.row_px
        if index < len(self.items):
            self._pick(index, int(event.state))

    def _stepped(self, event: "tk.Event[tk.Canvas]") -> None:
        count, page = len(self.items), self._page()
        step = {"Up": -1, "Down": 1, "Prior": -page, "Next": page, "Home": -count, "End": count}[event.keysym]
        if count:
            self._pick(max(0, min(count - 1, self._index() + step)), int(event.state) & _SHIFT)

    def _index(self) -> int:
        return self.items.index(self.current) if self.current in self.items else -1

    def _pick(self, index: int, modifiers: int) -> None:
        key, before, start = self.items[index], self._selected, max(0, self._index())
        self.select(key)
        if modifiers & _SHIFT:
            self._selected = before.union(self.items[min(start, index) : max(start, index) + 1])
        elif modifiers & _CONTROL:
            self._selected = before ^ {key}
        self.on_select(key)

    def _select_all(self) -> None:
        self._selected = set(self.items)
        self.repaint()

    def _open(self) -> str:
        if self.current is not None and self.current in self.items:
            self.on_open(self.current)
        return "break"

    def _page(self) -> int:
        return max(1, self.winfo_height() // self.row_px)

    def _clamped(self, top: int) -> int:
        return max(0, min(top, len(self.items) - self._page()))

    def _scroll_to(self, top: int) -> None:
        self._top = self._clamped(top)
        self.repaint()

    def _scrolled(self, how: str, amount: str, unit: str = "") -> None:
        if how == "moveto":
            self._scroll_to(round(float(amount) * len(self.items)))
        else:
            self._scroll_to(self._top + int(amount) * (self._page() if unit == "pages" else 1))
