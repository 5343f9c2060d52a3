"""What the pages have in common."""

import tkinter as tk
from collections.abc import Hashable
from tkinter import ttk

from navtexdesk.gui.session import Changed, Second, Session


class Panel(ttk.Frame):
    """Is refreshed when it comes into view and, while in view, when the store or the minute changes."""

    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self.session = session
        self._minute = session.now_utc.timestamp() // 60
        session.while_in_view(Changed, self, self.refresh)
        session.while_in_view(Second, self, self._each_second)

    def refresh(self) -> None:
        """Read again what is shown."""

    def tick(self) -> None:
        """Each second, while in view."""

    def enter(self, key: Hashable) -> None:
        """The user has come to this page, perhaps to see one thing on it."""

    def print(self) -> None:
        """Ctrl+P, on the pages that have something to print."""

    def split(self, left_share: int, right_share: int) -> tuple[ttk.Frame, ttk.Frame]:
        """Two columns with a hairline between them, whose widths do not depend on their content."""
        left, right = ttk.Frame(self), ttk.Frame(self)
        self.rowconfigure(1, weight=1)
        for column, frame, share in ((0, left, left_share), (2, right, right_share)):
            self.columnconfigure(column, weight=share, uniform="halves")
            frame.grid(row=1, column=column, sticky="nsew")
            frame.pack_propagate(False)
        ttk.Frame(self, style="line.TFrame", width="1p").grid(row=1, column=1, sticky="ns")
        return left, right

    def _each_second(self) -> None:
        self.tick()
        if (minute := self.session.now_utc.timestamp() // 60) != self._minute:
            self._minute = minute
            self.refresh()
