"""Flat, rounded ttk widgets in the colours of a palette."""

import tkinter as tk
from tkinter import ttk
from typing import Any, get_args

from PIL import Image, ImageTk

from navtexdesk.chart.palettes import Palette, Tone, mix
from navtexdesk.gui.look import icons

_Looks = dict[str, Image.Image]
"""A picture for each widget state; the first that matches is used, and "" is the ordinary one."""


def _nested(*elements: str) -> list[Any]:
    """A ttk layout in which each element fills the one before."""
    inner = {"children": _nested(*elements[1:])} if elements[1:] else {}
    return [(elements[0], {"sticky": "nswe", **inner})]


class Styles:
    def __init__(self, root: tk.Tk, scale: float) -> None:
        self._root, self._scale = root, scale
        self._style = ttk.Style(root)
        self._style.theme_use("clam")
        self._pictures: dict[tuple[str, str], ImageTk.PhotoImage] = {}
        root.event_delete("<<LineStart>>", "<Control-a>")  # X11's meaning, which few expect
        root.event_add("<<SelectAll>>", "<Control-a>")
        # A wheel that scrolls a page must not change the choices that pass under it.
        for sequence in ("<MouseWheel>", "<Button-4>", "<Button-5>"):
            root.unbind_class("TCombobox", sequence)

    def apply(self, colours: Palette, bar: Palette) -> None:
        self._root.configure(background=colours.page)
        self._text(colours)
        self._buttons(colours)
        self._choices(colours, bar)
        self._fields(colours)
        self._scrollbar(colours)

    def _text(self, colours: Palette) -> None:
        style = self._style
        style.configure(
            ".", background=colours.page, foreground=colours.ink, font="body", insertcolor=colours.ink,
            selectbackground=colours.accent, selectforeground=colours.on_colour, borderwidth=0,
        )  # fmt: skip
        faint = mix(colours.page, colours.dim, 0.6)
        style.map(
            ".", background=[], foreground=[("disabled", faint)], selectbackground=[], selectforeground=[]
        )
        for tone in get_args(Tone):
            style.configure(f"{tone}.TLabel", foreground=colours.tone(tone))
        style.configure(
            "Exercise.TLabel", background=mix(colours.page, colours.warn, 0.18), foreground=colours.warn,
            font="label", padding=("14p", "3p"),
        )  # fmt: skip
        for surface in ("line", "dim", "bar", "well", "alarm", "warn", "chosen"):
            style.configure(f"{surface}.TFrame", background=getattr(colours, surface))
        self._element("card", {"": self._plate(colours.page, colours.line, colours.bar, radius=10)}, 10)
        style.layout("Card.TFrame", _nested("card"))

    def _buttons(self, colours: Palette) -> None:
        kinds = {
            "TButton": (colours.raised, colours.ink, colours.page),
            "Primary.TButton": (colours.accent, colours.on_colour, colours.page),
            "alarm.TButton": (colours.on_colour, colours.alarm, colours.alarm),
            "warn.TButton": (colours.on_colour, colours.warn, colours.warn),
        }
        for name, (fill, ink, behind) in kinds.items():
            hover, off = mix(fill, ink, 0.12), mix(behind, colours.raised, 0.5)
            ring = colours.accent if name == "TButton" else colours.ink
            looks = {
                "disabled": self._plate(off, off, behind),
                "pressed": self._plate(mix(fill, ink, 0.25), ring, behind),
                "focus": self._plate(hover, ring, behind, edge_px=2),
                "active": self._plate(hover, hover, behind),
                "": self._plate(fill, fill, behind),
            }
            self._plated(name, looks, foreground=ink, padding=("12p", "7p"), anchor="center", width=0)
        self._style.configure("Primary.TButton", font="strong")
        for name in ("alarm.TButton", "warn.TButton"):
            self._style.configure(name, font="title", padding=("26p", "10p"))

    def _choices(self, colours: Palette, bar: Palette) -> None:
        for name, tones, behind in (("Tab", colours, colours.page), ("Rail", bar, bar.bar)):
            hover = mix(behind, tones.chosen, 0.5)
            looks = {
                "focus selected": self._plate(tones.chosen, tones.accent, behind, edge_px=2),
                "focus": self._plate(behind, tones.accent, behind, edge_px=2),
                "selected": self._plate(tones.chosen, mix(tones.chosen, tones.accent, 0.3), behind),
                "active": self._plate(hover, hover, behind),
                "": self._plate(behind, behind, behind),
            }
            self._plated(name, looks, foreground=tones.dim, padding=("12p", "7p"), width=0)
            self._style.map(name, foreground=[("selected", tones.ink)])
        self._style.configure("Rail", font="small", padding=("4p", "7p"), anchor="center")
        self._style.configure("Letter.Tab", padding=(0, "5p"), anchor="center", width=3, font="struck")
        self._style.configure("Name.Letter.Tab", padding=("8p", "5p"), anchor="w")
        self._style.map(
            "Letter.Tab", font=[("disabled", "body"), ("selected", "strong")],
            foreground=[("disabled", colours.dim), ("selected", colours.ink), ("!selected", colours.warn)],
        )  # fmt: skip
        height = round(20 * self._scale)
        on, off = (True, colours.accent, colours.on_colour), (False, colours.raised, colours.dim)
        looks = {
            "focus selected": icons.switch(height, *on, colours.ink, colours.page),
            "focus": icons.switch(height, *off, colours.accent, colours.page),
            "selected": icons.switch(height, *on, colours.accent, colours.page),
            "": icons.switch(height, *off, colours.line, colours.page),
        }
        self._element("switch", looks)
        parts: list[Any] = [
            ("switch", {"side": "left", "sticky": ""}),
            ("Checkbutton.label", {"side": "left"}),
        ]
        self._style.layout("TCheckbutton", parts)

    def _fields(self, colours: Palette) -> None:
        looks = {
            "focus": self._plate(colours.well, colours.accent, colours.page, edge_px=2),
            "": self._plate(colours.well, colours.line, colours.page),
        }
        self._element("box", looks, 6)
        self._element("chevron", {"": icons.icon("down", round(16 * self._scale), colours.dim)}, wide=24)
        style = self._style
        style.layout("TEntry", _nested("box", "Entry.padding", "Entry.textarea"))
        inside: list[Any] = [
            ("chevron", {"side": "right", "sticky": ""}),
            *_nested("Combobox.padding", "Combobox.textarea"),
        ]
        style.layout("TCombobox", [("box", {"sticky": "nswe", "children": inside})])
        style.configure("TEntry", padding=("9p", "6p"))
        style.configure("TCombobox", padding=("9p", "6p", 0, "6p"))
        style.map(
            "TCombobox", background=[], foreground=[("disabled", colours.dim)],
            selectbackground=[("readonly", colours.well)], selectforeground=[("readonly", colours.ink)],
        )  # fmt: skip
        style.configure("ComboboxPopdownFrame", background=colours.dim, relief="flat", borderwidth=1)

    def _scrollbar(self, colours: Palette) -> None:
        width = round(10 * self._scale)
        for name, behind in (
            ("Vertical.TScrollbar", colours.page),
            ("Well.Vertical.TScrollbar", colours.well),
        ):
            thumb = mix(behind, colours.dim, 0.4)
            looks = {
                "disabled": Image.new("RGB", (width, 4 * width), behind),
                "": icons.plate((width, 4 * width), width // 2, thumb, behind, width // 5, behind),
            }
            self._element(f"{name}.thumb", looks, 4, tall=30, wide=10)
            self._element(f"{name}.trough", {"": Image.new("RGB", (width, 200), behind)}, 1, wide=10)
            # ttk drags only an element whose name ends in "thumb", and pages on one ending in "trough".
            grip: list[Any] = [(f"{name}.thumb", {"sticky": "nswe", "expand": 1})]
            self._style.layout(name, [(f"{name}.trough", {"sticky": "ns", "children": grip})])

    def _plate(self, fill: str, edge: str, behind: str, edge_px: int = 1, radius: int = 6) -> Image.Image:
        corners = round(radius * self._scale)
        side = 2 * corners + 2
        small = icons.plate((side, side), corners, fill, edge, round(edge_px * self._scale), behind)
        return _widened(_widened(small).transpose(Image.Transpose.TRANSPOSE))

    def _plated(self, name: str, looks: _Looks, **options: Any) -> None:
        self._element(f"{name}.plate", looks, 6)
        self._style.layout(name, _nested(f"{name}.plate", "Button.padding", "Button.label"))
        self._style.configure(name, **options)

    def _element(self, name: str, looks: _Looks, border: int = 0, wide: int = 0, tall: int = 0) -> None:
        """Make an element of pictures, or repaint them: ttk cannot replace an element."""
        if (name, "") in self._pictures:
            for state, image in looks.items():
                self._pictures[name, state].paste(image)
            return
        for state, image in looks.items():
            self._pictures[name, state] = ImageTk.PhotoImage(image, master=self._root)
        states: list[Any] = [(*state.split(), self._pictures[name, state]) for state in looks if state]
        options: dict[str, Any] = {"width": round(wide * self._scale), "sticky": "w"} if wide else {}
        if border:
            sizes = {"border": border, "width": wide, "height": tall}
            options = {option: round(size * self._scale) for option, size in sizes.items()}
        self._style.element_create(name, "image", self._pictures[name, ""], *states, padding=0, **options)


def _widened(image: Image.Image) -> Image.Image:
    """Stretch the middle column: ttk tiles it, and a tile of a few pixels makes that slow."""
    half, extra = image.width // 2, 80
    wide = image.crop((half, 0, half + 1, image.height)).resize((image.width + extra, image.height))
    wide.paste(image.crop((0, 0, half, image.height)))
    wide.paste(image.crop((half, 0, image.width, image.height)), (half + extra, 0))
    return wide
