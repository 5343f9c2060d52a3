"""The audio spectrum over the last half minute, newest at the top, with the found tones marked."""

import tkinter as tk

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageTk

from navtexdesk.chart.palettes import rgb
from navtexdesk.decoders.sitor.events import Signal
from navtexdesk.gui.widgets.canvas import RepaintingCanvas

LOW_HZ, HIGH_HZ = 200, 2900
_COLUMNS, _ROWS = 450, 120
_RANGE_DB = 36


class Waterfall(RepaintingCanvas):
    def __init__(self, parent: tk.Misc) -> None:
        super().__init__(parent)
        self.signals: tuple[Signal, ...] = ()
        self._rows = np.zeros((_ROWS, _COLUMNS), np.uint8)
        self._picture: ImageTk.PhotoImage | None = None

    @property
    def tones_hz(self) -> tuple[float, ...]:
        return tuple(each.centre_hz + side * each.shift_hz / 2 for each in self.signals for side in (-1, 1))

    def add(self, power: NDArray[np.float32], bin_hz: float) -> None:
        """Add one spectrum. Brightness is height over the noise, so no gain control is needed."""
        columns_hz = np.linspace(LOW_HZ, HIGH_HZ, _COLUMNS)
        level_db = 10 * np.log10(np.interp(columns_hz, np.arange(len(power)) * bin_hz, power) + 1e-20)
        # Behind a narrow filter most of the band is empty, and the median says nothing of the noise.
        floor_db = max(float(np.median(level_db)), float(level_db.max()) - _RANGE_DB) - 3
        self._rows[1:] = self._rows[:-1]
        self._rows[0] = np.nan_to_num((level_db - floor_db) * 255 / _RANGE_DB).clip(0, 255)
        self.repaint()

    def backdrop(self) -> str:
        return self.theme.palette.bar

    def paint(self, width: int, height: int) -> None:
        colours, px = self.theme.bar_palette, self.theme.px
        scale = px(24)
        self.create_image(0, scale, image=self._render(width, max(1, height - scale)), anchor="nw")
        marks = [self._x(hz) for hz in self.tones_hz]
        for hz in range(500, HIGH_HZ, 500):
            x = self._x(hz)
            self.create_line(x, scale - px(4), x, scale, fill=colours.dim)
            if all(abs(x - mark) > px(34) for mark in marks):
                self.write(x, px(11), f"{hz} Hz" if hz == 500 else str(hz), "small", colours.dim, "center")
        for x in marks:
            self.create_polygon(x - px(6), px(9), x + px(6), px(9), x, scale - px(3), fill=colours.warn)
        if any(signal.lane for signal in self.signals):
            self._number_signals(scale)

    def _number_signals(self, top: int) -> None:
        """As their texts are numbered. Those on one frequency stand below each other."""
        colours, px = self.theme.bar_palette, self.theme.px
        taken: list[float] = []
        for signal in sorted(self.signals, key=lambda signal: signal.lane):
            x = self._x(signal.centre_hz)
            y = top + px(19) * sum(abs(x - other) < px(18) for other in taken)
            self.block(x - px(8), y, x + px(8), y + px(18), colours.warn)
            self.write(x, y + px(9), str(signal.lane + 1), "small", self.backdrop(), "center")
            taken.append(x)

    def _x(self, hz: float) -> float:
        return (hz - LOW_HZ) / (HIGH_HZ - LOW_HZ) * self.winfo_width()

    def _render(self, width: int, height: int) -> ImageTk.PhotoImage:
        stops = np.array([rgb(colour) for colour in self.theme.palette.heat])
        steps = np.linspace(0, len(stops) - 1, 256)
        shades = np.column_stack([np.interp(steps, range(len(stops)), channel) for channel in stops.T])
        image = Image.fromarray(self._rows[: max(1, height // self.theme.px(2))])
        image = image.resize((width, height), Image.Resampling.BILINEAR)
        image.putpalette(shades.astype(np.uint8).tobytes())
        if self._picture is None or (self._picture.width(), self._picture.height()) != image.size:
            self._picture = ImageTk.PhotoImage("RGB", image.size, master=self)
        self._picture.paste(image.convert("RGB"))
        return self._picture
