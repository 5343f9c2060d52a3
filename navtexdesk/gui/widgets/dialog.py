"""Dialogs drawn inside the window.

The system's own would be bright at night and could cover an alert. These cover only the pages, and
never wait in a loop of their own, so reception and alerts go on as usual.
"""

import tkinter as tk
from tkinter import ttk

from navtexdesk.errors import UserError
from navtexdesk.gui.look.theme import theme_of
from navtexdesk.gui.widgets.controls import GAP, Action, button, label, paragraph, show_in_grid
from navtexdesk.gui.widgets.forms import Form, Scroller

STAGE = "stage"
"""The name of the frame, directly in the root, that dialogs cover."""


class Dialog(ttk.Frame):
    """A card with a title, a `form` and buttons. Escape closes it, and Return presses the main button."""

    def __init__(self, parent: tk.Misc, title: str, width: int = 520, cancel: str = "Cancel") -> None:
        super().__init__(parent.nametowidget(f".{STAGE}"), style="bar.TFrame", padding=GAP)
        self._focus_before = str(self.tk.call("focus", "-lastfor", "."))
        self._default: Action = self.close
        self.place(relwidth=1, relheight=1)
        self.columnconfigure(0, weight=1)
        self.rowconfigure(0, weight=1)
        card = ttk.Frame(self, style="Card.TFrame", padding=("22p", "16p", "12p", "16p"))
        card.grid()
        card.columnconfigure(0, minsize=theme_of(self).px(width))
        card.rowconfigure(1, weight=1)
        self.title = label(card, title, "title")
        self.title.grid(sticky="w", pady=(0, GAP))
        scroller = Scroller(card)
        scroller.grid(sticky="nsew")
        self.form = Form(scroller.inside)
        self.form.pack(fill="both")
        self._complaint = paragraph(card, tone="alarm")
        self._complaint.grid(row=2, sticky="ew", pady=(GAP, 0))
        self.complain("")
        self.buttons = ttk.Frame(card)
        self.buttons.grid(row=3, sticky="ew", pady=("12p", 0), padx=(0, "10p"))
        self.cancel = button(self.buttons, cancel, self.close)
        self.cancel.pack(side="right")
        self.winfo_toplevel().after_idle(self._take_focus)

    @staticmethod
    def serve(root: tk.Tk) -> None:
        """Give the dialog on top its keys, and keep Tab from going behind it."""

        def press(event: "tk.Event[tk.Misc]") -> None:
            if (dialog := Dialog.on_top(root)) and not isinstance(event.widget, str):
                if event.keysym == "Escape":
                    dialog.close()
                else:
                    dialog._default()

        def traverse(event: "tk.Event[tk.Misc]", direction: str) -> str | None:
            if not (dialog := Dialog.on_top(root)):
                return None
            dialog._traverse(str(event.widget), direction)
            return "break"

        for key in ("<Escape>", "<Return>", "<KP_Enter>"):
            root.bind(key, press, add=True)
        root.bind("<<NextWindow>>", lambda event: traverse(event, "tk_focusNext"))
        root.bind("<<PrevWindow>>", lambda event: traverse(event, "tk_focusPrev"))

    @staticmethod
    def on_top(widget: tk.Misc) -> "Dialog | None":
        children = widget.nametowidget(f".{STAGE}").winfo_children()
        return next((child for child in reversed(children) if isinstance(child, Dialog)), None)

    def action(self, text: str, action: Action, *, primary: bool = True, closes: bool = True) -> ttk.Button:
        """Add a button. If the action raises UserError, the dialog says why and stays as it is."""

        def run() -> None:
            self.complain("")
            try:
                action()
            except UserError as error:
                self.complain(str(error))
            else:
                if closes:
                    self.close()

        widget = button(self.buttons, text, run, primary=primary)
        if primary:
            self._default = widget.invoke
            widget.pack(side="right", before=self.cancel, padx=(GAP, 0))
        else:
            widget.pack(side="left", padx=(0, GAP))
        return widget

    def count_off(self, step: int, steps: int) -> None:
        label(self.title.master, f"Step {step} of {steps}", "small", "dim").grid(
            row=0, sticky="ne", padx="10p", pady="3p"
        )

    def complain(self, text: str) -> None:
        self._complaint.configure(text=text)
        show_in_grid(self._complaint, bool(text))

    def close(self) -> None:
        if not self.winfo_exists():
            return
        was_on_top = Dialog.on_top(self) is self
        self.destroy()
        if was_on_top and self.tk.call("winfo", "exists", self._focus_before):
            self.tk.call("focus", self._focus_before)

    def _take_focus(self) -> None:
        """Put the keyboard on the first control."""
        self.update_idletasks()
        if self.winfo_exists() and Dialog.on_top(self) is self:
            self._traverse(str(self), "tk_focusNext")

    def _traverse(self, start: str, direction: str) -> None:
        path, seen = start, set()
        while (path := str(self.tk.call(direction, path))) not in seen:
            seen.add(path)
            if path.startswith(f"{self}."):
                self.tk.call("tk::TabToWindow", path)
                return
        self.cancel.focus_set()


def tell(parent: tk.Misc, title: str, text: str) -> None:
    dialog = Dialog(parent, title, cancel="Close")
    dialog.form.note(text, tone="ink")


def confirm(parent: tk.Misc, title: str, text: str, verb: str, action: Action) -> None:
    """The keyboard starts on Cancel, so a stray Return does no harm."""
    dialog = Dialog(parent, title)
    dialog.form.note(text, tone="ink")
    dialog.action(verb, action)
