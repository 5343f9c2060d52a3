"""What the pages have in common."""

import tkinter as tk
from collections.abc import Hashable
from tkinter import ttk

from navtexdesk.gui.session import Changed, Minute, Second, Session


class Panel(ttk.Frame):
    """Is refreshed when it comes into view and, while in view, when the store or the minute changes."""

    def __init__(self, parent: tk.Misc, session: Session) -> None:
        super().__init__(parent)
        self.session = session
        session.while_in_view(Changed, self, self.refresh)
        session.while_in_view(Minute, self, self.refresh)
        session.while_in_view(Second, self, self.tick)

    def refresh(self) -> None:
        """Read again what is shown."""

    def tick(self) -> None:
        """Each second, while in view."""

    def enter(self, key: Hashable) -> None:
        """The user has come to this page, perhaps to see one thing on it."""

    def print(self) -> None:
        """Ctrl+P, on the pages that have something to print."""
