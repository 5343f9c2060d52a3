"""A line that says what a view leaves out, and offers it."""

import tkinter as tk
from tkinter import ttk

from navtexdesk.gui.widgets.controls import MARGIN, Action, button, paragraph
from navtexdesk.gui.widgets.layout import show_packed


class OmittedLine(ttk.Frame):
    """It is packed at the bottom, above `after`, for as long as it has something to say."""

    def __init__(self, parent: tk.Misc, show_them: Action, after: tk.Widget) -> None:
        super().__init__(parent, padding=(MARGIN, "4p"))
        self._after = after
        button(self, "Show them", show_them).pack(side="right", padx=("6p", 0))
        self._text = paragraph(self, face="small", tone="warn")
        self._text.pack(fill="x", expand=True)

    def show(self, counts: list[str]) -> None:
        self._text.configure(text=f"Not shown: {'; '.join(counts)}")
        show_packed(self, bool(counts), side="bottom", fill="x", after=self._after)
