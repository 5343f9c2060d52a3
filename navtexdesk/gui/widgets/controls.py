"""Labels, buttons, fields and choices in the window's style."""

import math
import tkinter as tk
from collections.abc import Callable, Mapping
from tkinter import ttk
from typing import Generic, TypeVar, cast

from tktooltip import ToolTip

from navtexdesk.chart.palettes import Tone
from navtexdesk.gui.look.theme import Face, theme_of

_HAS_TRACKPAD = tk.TkVersion >= 8.7  # before that, it passed for a wheel
_GLIDE_PX = 40
GAP, MARGIN = "8p", "14p"
T = TypeVar("T")
Name = TypeVar("Name", bound=str)
Action = Callable[[], object]


def label(parent: tk.Misc, text: str = "", face: Face = "body", tone: Tone = "ink") -> ttk.Label:
    return ttk.Label(parent, text=text, font=face, style=f"{tone}.TLabel")


def paragraph(parent: tk.Misc, text: str = "", face: Face = "body", tone: Tone = "dim") -> ttk.Label:
    """A label that wraps at the width that it is given."""
    widget = label(parent, text, face, tone)
    widget.configure(width=1, wraplength="420p", justify="left")
    widget.bind("<Configure>", lambda event: widget.configure(wraplength=event.width))
    return widget


def rule(parent: tk.Misc) -> ttk.Frame:
    """A hairline, to be stretched one way."""
    return ttk.Frame(parent, style="line.TFrame", width="1p", height="1p")


def button(parent: tk.Misc, text: str, action: Action, tip: str = "", *, primary: bool = False) -> ttk.Button:
    widget = ttk.Button(parent, text=text, command=action, style="Primary.TButton" if primary else "TButton")
    widget.bind("<Return>", lambda _: (widget.invoke(), "break")[1])
    if tip:
        tooltip(widget, tip)
    return widget


def icon_button(parent: tk.Misc, icon: str, action: Action, tip: str) -> ttk.Button:
    widget, theme = button(parent, tip, action, tip), theme_of(parent)
    widget.configure(padding="7p")
    theme.follow(widget, lambda: widget.configure(image=theme.icon(icon, 18, theme.palette.ink)))
    return widget


def footer(parent: tk.Misc) -> ttk.Frame:
    """A row for buttons along the bottom. Call it before packing what fills the rest."""
    row = ttk.Frame(parent, padding=(MARGIN, GAP))
    row.pack(side="bottom", fill="x")
    rule(parent).pack(side="bottom", fill="x")
    return row


def enable(widget: ttk.Widget, enabled: bool) -> None:
    widget.state(["!disabled" if enabled else "disabled"])


def show_in_grid(widget: tk.Widget, shown: bool) -> None:
    if shown:
        widget.grid()
    else:
        widget.grid_remove()


class _Tip(ToolTip):  # type: ignore[misc]
    """Cancels its timer when its widget goes, which the library does not."""

    _timer = ""

    def after(self, ms: int, action: Action) -> str:
        self._cancel()
        # The library checks Tcl's timer against another clock, and never tries again if that says too soon.
        self.last_moved = -math.inf
        self._timer = str(super().after(ms, action))
        return self._timer

    def destroy(self) -> None:
        self._cancel()
        super().destroy()

    def _cancel(self) -> None:
        if self._timer:
            self.after_cancel(self._timer)


def tooltip(widget: tk.Widget, text: str | Callable[[], str]) -> None:
    theme = theme_of(widget)
    options = {"master": widget, "padx": 1, "pady": 1}
    tip = _Tip(widget, text, 0.6, False, y_offset=18, parent_kwargs=options, font="small", width="380p")

    def restyle() -> None:
        tip.configure(background=theme.palette.dim)
        tip.message_widget.configure(background=theme.palette.well, foreground=theme.palette.ink)

    def keep_in_view(_: object) -> None:
        x = min(tip.winfo_x(), tip.winfo_screenwidth() - tip.winfo_reqwidth())
        room_below = tip.winfo_screenheight() - tip.winfo_y() >= tip.winfo_reqheight()
        tip.geometry(f"+{x}+{tip.winfo_y() if room_below else widget.winfo_rooty() - tip.winfo_reqheight()}")
        tip.lift()

    theme.follow(tip, restyle)
    tip.bind("<Map>", keep_in_view)


def on_wheel(widget: tk.Misc, turn: "Callable[[int, tk.Event[tk.Misc]], object]") -> None:
    """Call `turn` with -1 for up or 1 for down; X11 reports the wheel as two buttons."""
    widget.bind("<MouseWheel>", lambda event: turn(-1 if event.delta > 0 else 1, event), add=True)
    widget.bind("<Button-4>", lambda event: turn(-1, event), add=True)
    widget.bind("<Button-5>", lambda event: turn(1, event), add=True)
    glided_px = 0

    def glide(event: "tk.Event[tk.Misc]") -> None:
        nonlocal glided_px
        glided_px -= (event.delta + 0x8000) % 0x10000 - 0x8000  # the low 16 bits are the way up
        while abs(glided_px) >= _GLIDE_PX:
            step = 1 if glided_px > 0 else -1
            glided_px -= step * _GLIDE_PX
            turn(step, event)

    if _HAS_TRACKPAD:
        widget.bind("<TouchpadScroll>", glide, add=True)


class Variable(tk.StringVar):
    """Is freed with its widget. Tk's own is freed by the garbage collector, on any thread: the watch's
    would then have to wait for the window."""

    def __init__(self, owner: tk.Misc, value: str = "") -> None:
        super().__init__(owner, value)
        root = owner.nametowidget(".")
        owner.bind("<Destroy>", lambda _: root.after_idle(tk.StringVar.__del__, self), add=True)

    def __del__(self) -> None:
        pass


class TextField(ttk.Entry):
    """A line of text, with a hint that shows while it is empty."""

    def __init__(self, parent: tk.Misc, text: str = "", hint: str = "", width: int = 20) -> None:
        super().__init__(parent, font="body", width=width)
        self.text = Variable(self, text)
        self.configure(textvariable=self.text)
        self._hint = tk.Label(self, text=hint, font="body", padx=0, pady=0, borderwidth=0, cursor="xterm")
        self._hint.bind("<Button-1>", lambda _: self.focus_set())
        self.on_edit(self._show_hint)
        theme_of(self).follow(self, self._show_hint)

    def set(self, text: str) -> None:
        self.text.set(text)
        self.icursor("end")

    def hint(self, text: str) -> None:
        self._hint.configure(text=text)

    def on_edit(self, action: Action) -> None:
        self.text.trace_add("write", lambda *_: action())

    def _show_hint(self) -> None:
        colours = theme_of(self).palette
        self._hint.configure(background=colours.well, foreground=colours.dim)
        if self.text.get():
            self._hint.place_forget()
        else:
            self._hint.place(x="11p", rely=0.5, anchor="w")


class Choice(ttk.Combobox, Generic[T]):
    """A drop-down list of values, each shown by its name."""

    def __init__(
        self,
        parent: tk.Misc,
        names: Mapping[T, str],
        value: T,
        changed: Action | None = None,
        width: int = 20,
    ) -> None:
        super().__init__(parent, state="readonly", font="body", width=width, height=14)
        self.configure(postcommand=self._style_list, exportselection=False)
        self._values: list[T] = []
        self.offer(names, value)
        if _HAS_TRACKPAD:  # scrolling a page must not change the choices that pass by
            self.unbind_class("TCombobox", "<TouchpadScroll>")
        if changed:
            self.bind("<<ComboboxSelected>>", lambda _: changed())

    @property
    def value(self) -> T:
        return self._values[self.current()]

    def offer(self, names: Mapping[T, str], value: T) -> None:
        """A value that is not on offer, such as an unplugged device, is added rather than lost."""
        names = {**names, value: names.get(value, str(value))}
        before, self._values = self._values, list(names)
        self.configure(values=list(names.values()))
        self.current(self._values.index(value))
        # A list that is down keeps its old rows, and a click on one would pick whatever now has its place.
        if before != self._values and str(self.tk.call("grab", "current", self)) == f"{self}.popdown":
            self.tk.call("ttk::combobox::Post", self)

    def _style_list(self) -> None:
        theme = theme_of(self)
        colours, popdown = theme.palette, self.tk.call("ttk::combobox::PopdownWindow", self)
        self.tk.call(popdown, "configure", "-background", colours.well)
        self.tk.call(
            f"{popdown}.f.l", "configure", "-font", "body", "-background", colours.well,
            "-foreground", colours.ink, "-selectbackground", colours.chosen, "-selectforeground", colours.ink,
            "-selectborderwidth", 0, "-borderwidth", "6p", "-relief", "flat", "-highlightthickness", 0,
        )  # fmt: skip
        widest = max(theme.fonts["body"].measure(str(name)) for name in self["values"]) + theme.px(30)
        extra = max(0, widest - self.winfo_width())
        overhang = max(0, self.winfo_rootx() + self.winfo_width() + extra - self.winfo_screenwidth())
        ttk.Style(self).configure("TCombobox", postoffset=(-overhang, 0, extra, 0))


class Switch(ttk.Checkbutton):
    def __init__(
        self, parent: tk.Misc, text: str, on: bool, changed: Action | None = None, style: str = ""
    ) -> None:
        super().__init__(parent, text=text, command=changed or "", style=style)
        self._on = Variable(self, str(int(on)))
        self.configure(variable=self._on)

    @property
    def value(self) -> bool:
        return self._on.get() == "1"

    def set(self, on: bool) -> None:
        self._on.set(str(int(on)))


class Tabs(ttk.Frame, Generic[Name]):
    """A row of names, of which one is chosen."""

    def __init__(self, parent: tk.Misc, names: Mapping[Name, str], changed: Callable[[Name], object]) -> None:
        super().__init__(parent)
        self.variable = Variable(self, next(iter(names)))
        self._changed = changed
        for key, name in names.items():
            tab = ttk.Radiobutton(self, text=name, value=key, variable=self.variable, style="Tab")
            tab.configure(command=lambda: changed(self.value))
            tab.pack(side="left", padx=(0, "2p"))

    @property
    def value(self) -> Name:
        return cast(Name, self.variable.get())

    def choose(self, key: Name) -> None:
        self.variable.set(key)
        self._changed(key)
