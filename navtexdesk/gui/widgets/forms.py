"""Captioned rows of controls, and a page that scrolls when they do not fit."""

import tkinter as tk
from tkinter import ttk
from typing import TypeVar

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.look.theme import Face, theme_of
from navtexdesk.gui.widgets.controls import GAP, MARGIN, label, on_wheel, paragraph

W = TypeVar("W", bound=tk.Widget)


class Form(ttk.Frame):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self.columnconfigure(1, weight=1)
        self._rows = 0

    def heading(self, text: str, note: str = "") -> None:
        first = not self.grid_size()[1]
        self.wide(label(self, text, "title" if first else "strong")).grid(pady=(0 if first else "18p", "3p"))
        if note:
            self.wide(paragraph(self, note, "small")).grid(pady=(0, "10p"))

    def field(self, caption: str, control: W, note: str = "", *, stretch: bool = False) -> W:
        row = self._new_row()
        label(self, caption, tone="dim").grid(row=row, column=0, sticky="w", padx=(0, MARGIN))
        control.grid(row=row, column=1, sticky="ew" if stretch else "w", pady="3p")
        if note:
            paragraph(self, note, "small").grid(row=self._new_row(), column=1, sticky="ew", pady=(0, GAP))
        return control

    def fact(self, caption: str, text: str, tone: Tone = "ink") -> None:
        self.field(caption, paragraph(self, text, tone=tone), stretch=True)

    def note(self, text: str = "", face: Face = "body", tone: Tone = "dim") -> ttk.Label:
        return self.wide(paragraph(self, text, face, tone))

    def wide(self, control: W) -> W:
        control.grid(row=self._new_row(), column=0, columnspan=2, sticky="ew", pady="4p")
        return control

    def _new_row(self) -> int:
        """Tk does not count a hidden row, and would give it out again."""
        self._rows = max(self._rows, self.grid_size()[1]) + 1
        return self._rows - 1


class Scroller(ttk.Frame):
    """Holds `inside`, and keeps the control that has the keyboard in view."""

    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        canvas = self._canvas = tk.Canvas(self, highlightthickness=0, width=1, height=1, takefocus=False)
        scrollbar = ttk.Scrollbar(self, command=canvas.yview, takefocus=False)
        scrollbar.pack(side="right", fill="y")
        canvas.pack(fill="both", expand=True)
        canvas.configure(yscrollcommand=scrollbar.set, yscrollincrement="20p")
        self.inside = ttk.Frame(canvas)
        self._item = canvas.create_window(0, 0, window=self.inside, anchor="nw")
        canvas.bind("<Configure>", self._fit)
        self.inside.bind("<Configure>", self._fit)
        theme = theme_of(self)
        theme.follow(self, lambda: canvas.configure(background=theme.palette.page))

    def new_form(self, padx: str, pady: str) -> Form:
        """In place of whatever it held."""
        for child in self.inside.winfo_children():
            child.destroy()
        form = Form(self.inside)
        form.pack(fill="x", padx=padx, pady=pady)
        return form

    @staticmethod
    def serve(root: tk.Tk) -> None:
        """Pass the wheel and the keyboard's focus on to whichever scroller they fall in."""
        on_wheel(root, lambda step, event: Scroller._scroll(event.widget, step))
        root.bind("<<TraverseIn>>", lambda event: Scroller._scroll(event.widget, 0), add=True)

    @staticmethod
    def _scroll(widget: tk.Misc | str, step: int) -> None:
        if isinstance(widget, str):  # the list of a combobox, which Python does not know
            return
        owner: tk.Misc | None = widget
        while owner is not None and not isinstance(owner, Scroller):
            owner = owner.master
        if owner is not None and step:
            owner._canvas.yview_scroll(2 * step, "units")
        elif owner is not None:
            owner._reveal(widget)

    def _reveal(self, widget: tk.Misc) -> None:
        top, view = widget.winfo_rooty() - self._canvas.winfo_rooty(), self._canvas.winfo_height()
        if top < 0 or top + widget.winfo_height() > view:
            middle = widget.winfo_rooty() - self.inside.winfo_rooty() - view / 2
            self._canvas.yview_moveto(middle / self.inside.winfo_height())

    def _fit(self, _: object) -> None:
        width, wanted = self._canvas.winfo_width(), self.inside.winfo_reqheight()
        self._canvas.itemconfigure(self._item, width=width)
        region = (0, 0, width, max(wanted, self._canvas.winfo_height()))
        self._canvas.configure(scrollregion=region, height=wanted)
