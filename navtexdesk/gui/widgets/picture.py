"""A grey picture in the window's colours, to be zoomed, dragged and turned."""

import tkinter as tk

from PIL import Image, ImageOps, ImageTk

from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.controls import on_wheel

ZOOM_STEP, _LARGEST, _KEY_PX = 1.4, 6.0, 80


class PictureView(RepaintingCanvas):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self.turns, self.empty = 0, ""
        self._image: Image.Image | None = None
        self._zoom, self._corner, self._held = 1.0, 0j, 0j
        """1 shows it whole. The corner is the picture's pixel at the top left; points are x + yj."""
        self.configure(takefocus=True, cursor="fleur")
        self.bind("<Button-1>", self._pressed)
        self.bind("<B1-Motion>", self._dragged)
        self.bind("<Key>", self._key)
        on_wheel(self, lambda step, event: self.zoom(ZOOM_STEP**-step, complex(event.x, event.y)))

    @property
    def zoomed(self) -> bool:
        return self._zoom > 1

    def backdrop(self) -> str:
        return self.theme.palette.well

    def show(self, image: Image.Image | None) -> None:
        """Zoom and place are kept, since the picture may only have grown."""
        self._image = image and image.rotate(-90 * self.turns, expand=True)
        self.repaint()

    def turn(self) -> None:
        self.turns = (self.turns + 1) % 4
        self._image = self._image and self._image.rotate(-90, expand=True)
        self.fit()

    def fit(self) -> None:
        self._zoom = 1.0
        self.repaint()

    def zoom(self, factor: float, about: complex | None = None) -> None:
        about = complex(self.winfo_width(), self.winfo_height()) / 2 if about is None else about
        before = self._scale
        self._zoom = max(1.0, self._zoom * min(factor, _LARGEST / before))
        self._corner += about / before - about / self._scale
        self.repaint()

    def paint(self, width: int, height: int) -> None:
        colours, image, scale = self.theme.palette, self._image, self._scale
        if image is None:
            self.write_instead(self.empty)
            return
        spare_x, spare_y = image.width - width / scale, image.height - height / scale
        left, top = (
            min(max(at, 0), spare) if spare > 0 else spare / 2
            for at, spare in ((self._corner.real, spare_x), (self._corner.imag, spare_y))
        )
        self._corner = complex(left, top)
        x, y = max(left, 0), max(top, 0)
        box = x, y, min(x + width / scale, image.width), min(y + height / scale, image.height)
        size = max(1, round((box[2] - x) * scale)), max(1, round((box[3] - y) * scale))
        part = ImageOps.colorize(image.resize(size, box=box), colours.ink, colours.well)
        self._photo = ImageTk.PhotoImage(part, master=self)
        self.create_image((x - left) * scale, (y - top) * scale, image=self._photo, anchor="nw")

    @property
    def _scale(self) -> float:
        width, height = self._image.size if self._image else (1, 1)
        return self._zoom * min(self.winfo_width() / width, self.winfo_height() / height)

    def _move(self, by_px: complex) -> None:
        self._corner += by_px / self._scale
        self.repaint()

    def _pressed(self, event: "tk.Event[tk.Misc]") -> None:
        self.focus_set()
        self._held = complex(event.x, event.y)

    def _dragged(self, event: "tk.Event[tk.Misc]") -> None:
        before, self._held = self._held, complex(event.x, event.y)
        self._move(before - self._held)

    def _key(self, event: "tk.Event[tk.Misc]") -> None:
        if way := {"Left": -1, "Right": 1, "Up": -1j, "Down": 1j}.get(event.keysym):
            self._move(way * _KEY_PX)
        elif step := {"+": 1, "=": 1, "-": -1}.get(event.char):
            self.zoom(ZOOM_STEP**step)
