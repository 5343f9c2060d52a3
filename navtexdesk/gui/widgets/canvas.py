"""A canvas that repaints itself when its size or the theme changes."""

import tkinter as tk
from typing import Literal

from navtexdesk.gui.look.theme import Face, theme_of

Anchor = Literal["w", "e", "center", "nw", "ne", "n", "s", "sw", "se"]


class RepaintingCanvas(tk.Canvas):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent, highlightthickness=0, borderwidth=0, width=1, height=1)
        self.theme = theme_of(parent)
        self._pending: str | None = None
        for sequence in ("<Configure>", "<Map>", "<FocusIn>", "<FocusOut>"):
            self.bind(sequence, lambda _: self.repaint())
        self.theme.follow(self, self._restyle)

    def paint(self, width: int, height: int) -> None:
        raise NotImplementedError

    def backdrop(self) -> str:
        return self.theme.palette.page

    def wanted_height(self) -> int:
        return int(self.cget("height"))

    def repaint(self) -> None:
        """Ask for one repaint when Tk is next idle, however often this is called."""
        if self._pending is None:
            self._pending = self.after_idle(self._paint_now)

    def destroy(self) -> None:
        if self._pending:
            self.after_cancel(self._pending)
        super().destroy()

    def write(
        self, x: float, y: float, text: str, face: Face, colour: str, anchor: Anchor = "w", room: float = 1e6
    ) -> int:
        """Draw one line, cut to `room` pixels, and return its width."""
        text = self.theme.elide(text, face, room)
        self.create_text(x, y, text=text, font=face, fill=colour, anchor=anchor)
        return self.theme.fonts[face].measure(text)

    def write_instead(self, text: str) -> None:
        """In the middle of a canvas that has nothing else to show."""
        x, y, ink = self.winfo_width() / 2, self.winfo_height() * 0.42, self.theme.palette.dim
        self.create_text(x, y, text=text, font="body", fill=ink, justify="center", width=1.6 * x)

    def block(self, left: float, top: float, right: float, bottom: float, colour: str) -> None:
        self.create_rectangle(left, top, right, bottom, fill=colour, width=0)

    def has_focus(self) -> bool:
        return str(self.tk.call("focus")) == str(self)

    def _restyle(self) -> None:
        self.configure(background=self.backdrop(), height=self.wanted_height())
        self.repaint()

    def _paint_now(self) -> None:
        self._pending = None
        if self.winfo_ismapped():
            self.delete("all")
            self.paint(self.winfo_width(), self.winfo_height())
