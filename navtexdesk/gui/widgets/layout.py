"""The ways of placing widgets that several pages share."""

import tkinter as tk
from tkinter import ttk
from typing import Any

from navtexdesk.gui.widgets.controls import rule


def show_packed(widget: tk.Widget, shown: bool, **place: Any) -> None:
    if shown:
        widget.pack(**place)
    else:
        widget.pack_forget()


def side_by_side(*controls: tk.Widget, gap: str = "6p") -> None:
    for control in controls:
        control.pack(side="left", padx=(0, gap))


def halves(parent: tk.Misc, left_share: int, right_share: int) -> tuple[ttk.Frame, ttk.Frame]:
    """Two columns with a hairline between them, whose widths do not depend on their content."""
    both = ttk.Frame(parent)
    both.pack(fill="both", expand=True)
    both.rowconfigure(0, weight=1)
    left, right = ttk.Frame(both), ttk.Frame(both)
    for column, frame, share in ((0, left, left_share), (2, right, right_share)):
        both.columnconfigure(column, weight=share, uniform="halves")
        frame.grid(row=0, column=column, sticky="nsew")
        frame.pack_propagate(False)
    rule(both).grid(row=0, column=1, sticky="ns")
    return left, right
