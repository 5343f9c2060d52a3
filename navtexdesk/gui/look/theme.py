"""The palette and text size in use, and the fonts and pictures that follow from them."""

import sys
import tkinter as tk
from collections.abc import Callable
from dataclasses import replace
from tkinter import font
from typing import Literal, cast

from PIL import ImageTk

from navtexdesk.chart.palettes import DAY, DUSK, PALETTES, Palette
from navtexdesk.gui.look import icons
from navtexdesk.gui.look.styles import Styles

SMALLEST_SCREEN = (1024, 600)
Face = Literal["small", "label", "body", "strong", "struck", "large", "title", "figure", "mono"]

_SANS = ("Segoe UI", "Helvetica Neue", "Inter", "Noto Sans", "DejaVu Sans Condensed", "DejaVu Sans")
_MONO = ("Consolas", "Menlo", "DejaVu Sans Mono", "Noto Sans Mono", "Liberation Mono")
_FACES: dict[Face, tuple[int, Literal["normal", "bold"]]] = {
    "small": (12, "normal"),
    "label": (11, "bold"),
    "body": (14, "normal"),
    "strong": (14, "bold"),
    "struck": (14, "normal"),
    "large": (17, "normal"),
    "title": (18, "bold"),
    "figure": (23, "normal"),
    "mono": (15, "normal"),
}
_SPARE_ROOM = 1.15
"""How much the controls' text can grow on the smallest screen."""


class Root(tk.Tk):
    """The main window. A distance such as "8p" is 8 pixels at 96 dpi, and grows with the screen's."""

    def __init__(self) -> None:
        _declare_dpi_awareness()
        super().__init__(className="NavtexDesk")
        self.withdraw()
        self._scaling = self.tk.call("tk", "scaling")
        self.theme = Theme(self)

    def destroy(self) -> None:
        self.tk.call("tk", "scaling", self._scaling)  # it belongs to the screen, and outlives the window
        for child in list(self.children.values()):
            child.destroy()
        for timer in self.tk.splitlist(self.tk.call("after", "info")):
            self.tk.call("after", "cancel", timer)
        super().destroy()


class Theme:
    def __init__(self, root: tk.Tk) -> None:
        self._root = root
        self._room = min(
            root.winfo_screenwidth() / SMALLEST_SCREEN[0], root.winfo_screenheight() / SMALLEST_SCREEN[1]
        )
        self.scale = max(1.0, min(root.winfo_fpixels("1i") / 96, self._room))
        root.tk.call("tk", "scaling", self.scale)
        self.palette_name, self.text_percent = "", 0
        self.palette = DUSK
        self.control_scale = self.scale
        """The screen's scale times the chosen text size, as far as the screen has room."""
        self.fonts = {face: self._font(face) for face in _FACES}
        self._styles = Styles(root, self.scale)
        self._icons: dict[tuple[str, int, str], ImageTk.PhotoImage] = {}
        self._followers: list[tuple[tk.Misc, Callable[[], object]]] = []

    @property
    def bar_palette(self) -> Palette:
        """The colours that can be read on the rail and the status bar."""
        return replace(DUSK, bar=DAY.bar, chosen="#1f4560") if self.palette is DAY else self.palette

    @property
    def layout_scale(self) -> float:
        """How much larger than on the smallest screen the window must be."""
        return max(self.scale, self.control_scale / _SPARE_ROOM)

    def use(self, palette_name: str, text_percent: int) -> None:
        if (palette_name, text_percent) == (self.palette_name, self.text_percent):
            return
        self.palette_name, self.text_percent = palette_name, text_percent
        self.palette = PALETTES[palette_name]
        wanted = self.scale * text_percent / 100
        self.control_scale = min(wanted, max(self._room, 1) * _SPARE_ROOM)
        for face, (pixels, _) in _FACES.items():
            size = pixels * (wanted if face == "mono" else self.control_scale)
            self.fonts[face].configure(size=-round(size))
        self._styles.apply(self.palette, self.bar_palette)
        for _, restyle in self._living_followers():
            restyle()

    def follow(self, widget: tk.Misc, restyle: Callable[[], object]) -> None:
        """Call `restyle` now, and at each change for as long as the widget lives."""
        self._followers = [*self._living_followers(), (widget, restyle)]
        restyle()

    def px(self, size: float) -> int:
        """Pixels for a size that goes with the text."""
        return round(size * self.control_scale)

    def icon(self, name: str, size: int, colour: str) -> ImageTk.PhotoImage:
        key = (name, self.px(size), colour)
        if key not in self._icons:
            self._icons[key] = ImageTk.PhotoImage(icons.icon(*key), master=self._root)
        return self._icons[key]

    def elide(self, text: str, face: Face, width: float) -> str:
        """One line of the text, cut with an ellipsis to fit."""
        measure = self.fonts[face].measure
        text = " ".join(text[:300].splitlines())
        if (needed := measure(text)) <= width:
            return text
        text = text[: max(0, int(len(text) * width / max(needed, 1)) + 2)]
        while text and measure(text + "…") > width:
            text = text[:-1]
        return text.rstrip(" ·,") + "…" if text else ""

    def _living_followers(self) -> list[tuple[tk.Misc, Callable[[], object]]]:
        return [follower for follower in self._followers if follower[0].winfo_exists()]

    def _font(self, face: Face) -> font.Font:
        wanted, fallback = (_MONO, "TkFixedFont") if face == "mono" else (_SANS, "TkDefaultFont")
        found = (name for name in wanted if _is_installed(self._root, name))
        family = next(found, font.nametofont(fallback, self._root).actual("family"))
        weight = _FACES[face][1]
        return font.Font(self._root, name=face, family=family, weight=weight, overstrike=face == "struck")


def theme_of(widget: tk.Misc) -> Theme:
    return cast(Root, widget.nametowidget(".")).theme


def _is_installed(root: tk.Tk, family: str) -> bool:
    # X11 reports a condensed face under the name of its family.
    actual = str(root.tk.call("font", "actual", (family,), "-family"))
    return family.removesuffix(" Condensed") in actual


def _declare_dpi_awareness() -> None:
    """Without this, Windows draws at 96 dpi and stretches the picture."""
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.SetProcessDPIAware()
