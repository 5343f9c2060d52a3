"""A chart that pans and zooms by mouse and keyboard."""

import math
import tkinter as tk
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import numpy as np
import shapely
from PIL import ImageTk

from navtexdesk.chart.drawing import Drawing
from navtexdesk.chart.view import Feature, View
from navtexdesk.geo import Position
from navtexdesk.gui.widgets.canvas import RepaintingCanvas
from navtexdesk.gui.widgets.chart_picture import Picture
from navtexdesk.gui.widgets.controls import on_wheel
from navtexdesk.msi.places import coast
from navtexdesk.wording.phrases import dotted

_MOST_NAMED = 6


class Chart(RepaintingCanvas):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self.view = View()
        self.chosen: Hashable = None
        self.on_pick: Callable[[Hashable], object] = lambda _: None
        self.on_place: Callable[[Position], object] | None = None
        """While it is set, a click gives a position and picks nothing."""
        self._features: list[Feature] = []
        self._drawing: Drawing | None = None
        self._drawn: object = None
        self._wanted: list[Position] = []
        self._grip = self._press = (0, 0)
        self._picture: ImageTk.PhotoImage | None = None
        self.configure(takefocus=True)
        self.bind("<Button-1>", self._pressed)
        self.bind("<B1-Motion>", self._dragged)
        self.bind("<ButtonRelease-1>", self._released)
        self.bind("<Motion>", self._pointed)
        self.bind("<Leave>", lambda _: self.delete("names"))
        on_wheel(self, lambda step, event: self.zoom(1.4**step, (event.x, event.y)))
        self.bind("<Key>", self._key)

    def show(self, features: Sequence[Feature]) -> None:
        if features != self._features:
            self._features = list(features)
            self.repaint()

    def in_view(self, view: View) -> list[Feature]:
        """Further features, of which there are too many to hand over at once."""
        return []

    def look_at(self, points: Sequence[Position]) -> None:
        """Bring all these into view, once the chart has a size."""
        self._wanted = list(points)
        self.repaint()

    def zoom(self, factor: float, about: tuple[float, float] | None = None) -> None:
        view = self.view
        x, y = about or (view.width / 2, view.height / 2)
        zoomed = replace(view, pixel_deg=view.pixel_deg * factor).bounded()
        shift = 1 - zoomed.pixel_deg / view.pixel_deg
        east, north = view.under(
            view.width / 2 + (x - view.width / 2) * shift, view.height / 2 + (y - view.height / 2) * shift
        )
        self.view = replace(zoomed, east=east, north=north)
        self.repaint()

    def pan(self, right_px: float, down_px: float) -> None:
        east, north = self.view.under(self.view.width / 2 + right_px, self.view.height / 2 + down_px)
        self.view = replace(self.view, east=east, north=north)
        self.repaint()

    def backdrop(self) -> str:
        return self.theme.palette.sea

    def paint(self, width: int, height: int) -> None:
        view, theme, colours = replace(self.view, width=width, height=height), self.theme, self.theme.palette
        if self._wanted and min(width, height) >= 50:
            view, self._wanted = view.fitted(self._wanted), []
        view = self.view = view.bounded()
        features = self.in_view(view) + self._features
        # Taking the keyboard, for one, repaints without changing the picture.
        drawn = (view, features, self.chosen, colours, theme.control_scale)
        if drawn != self._drawn or not self._drawing:
            picture = Picture(view, theme)
            self._drawn, self._drawing = drawn, Drawing(view, features, picture, self.chosen)
            self._picture = ImageTk.PhotoImage(picture.finished(), master=self)
        self.create_image(0, 0, image=self._picture, anchor="nw")
        for x, y, text, ink in self._drawing.words:
            self.create_text(x, y, text=text, font="small", fill=colours.tone(ink), anchor="w")
        note, room = "Not for navigation · Natural Earth", width - theme.px(160)
        self.write(width - theme.px(8), height - theme.px(12), note, "small", colours.dim, "e", room)
        if self.has_focus():
            self.create_rectangle(0, 0, width - 1, height - 1, outline=colours.coast)

    def _key(self, event: "tk.Event[tk.Canvas]") -> None:
        step = self.theme.px(90)
        moves = {"Left": (-step, 0), "Right": (step, 0), "Up": (0, -step), "Down": (0, step)}
        if event.keysym in moves:
            self.pan(*moves[event.keysym])
        elif event.char in ("+", "=", "-"):
            self.zoom(1.6 if event.char == "-" else 1 / 1.6)

    def _pressed(self, event: "tk.Event[tk.Canvas]") -> None:
        self.focus_set()
        self._grip = self._press = (event.x, event.y)

    def _dragged(self, event: "tk.Event[tk.Canvas]") -> None:
        self.pan(self._grip[0] - event.x, self._grip[1] - event.y)
        self._grip = (event.x, event.y)

    def _released(self, event: "tk.Event[tk.Canvas]") -> None:
        if math.dist(self._press, (event.x, event.y)) > self.theme.px(4):
            return
        if self.on_place:
            east, north = self.view.under(event.x, event.y)
            self.on_place(Position(coast.latitude(north), (east + 180) % 360 - 180))
            return
        # Of several at one spot, each click takes the next.
        keys = list(self._at(event.x, event.y)) or [None]
        self.on_pick(keys[(keys.index(self.chosen) + 1) % len(keys)] if self.chosen in keys else keys[0])

    def _pointed(self, event: "tk.Event[tk.Canvas]") -> None:
        self.delete("names")
        if self.on_place or not (names := list(self._at(event.x, event.y).values())):
            return
        lines = [name or "A warning" for name in names[:_MOST_NAMED]]
        if len(names) > 1:
            lines.append(f"{len(names)} here: each click shows the next")
        colours, pad = self.theme.palette, self.theme.px(5)
        words = self.create_text(0, 0, text="\n".join(lines), font="small", fill=colours.ink, tags="names")
        left, top, right, bottom = self.bbox(words)
        x = max(pad, min(event.x + 3 * pad, self.view.width - (right - left) - pad))
        y = event.y + 4 * pad if event.y < self.view.height / 2 else event.y - 4 * pad - (bottom - top)
        self.moveto(words, x, y)
        box = (x - pad, y - pad, x + right - left + pad, y + bottom - top + pad)
        self.create_rectangle(box, fill=colours.well, outline=colours.dim, tags="names")
        self.tag_raise(words)

    def _at(self, x: int, y: int) -> dict[Hashable, str]:
        """What is under the pointer, with its name: a label's owner; or the marks, then the areas."""
        if not (drawing := self._drawing):
            return {}
        for label, feature in drawing.labels:
            if feature.key is not None and label.holds(x, y):
                return {feature.key: dotted(feature.label, feature.hint)}
        point, reach = np.array([x, y]), self.theme.px(12)
        close = ((drawing.corners[:, 0] <= point + reach) & (drawing.corners[:, 1] >= point - reach)).all(1)
        hits = []
        for index in np.flatnonzero(close).tolist():
            feature, pixels = drawing.placed[index]
            is_water = feature.kind in ("wind", "waters")
            if feature.key is None:
                continue
            path = shapely.LineString(np.r_[pixels, pixels[-1:]])
            is_inside = len(pixels) > 3 and shapely.contains_xy(shapely.Polygon(pixels), x, y)
            if not is_water and (gap := shapely.distance(path, shapely.Point(x, y))) <= reach:
                hits.append(((0, round(gap), str(feature.key)), feature.key))
            elif is_water and is_inside:  # the one that shows
                hits.append(((2, -index, ""), feature.key))
            elif feature.kind == "area" and is_inside:  # of those in one another, the smallest
                hits.append(((1, np.ptp(pixels, axis=0).prod(), str(feature.key)), feature.key))
        named = (feature for feature, _ in drawing.placed if hits and feature.label)
        names = {feature.key: dotted(feature.label, feature.hint) for feature in named}
        return {key: names.get(key, "") for _, key in sorted(hits, key=lambda hit: hit[0])}
