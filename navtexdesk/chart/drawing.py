"""Draws land, weather and features with any pen. Nothing is told by colour alone."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import Protocol, get_args

import numpy as np

from navtexdesk.chart.labels import Label, LabelRoom, open_water
from navtexdesk.chart.view import Feature, Ink, Kind, View
from navtexdesk.msi.places import coast
from navtexdesk.msi.places.coast import Points

_LAYERS = get_args(Kind)
_WATER = ("wind", "waters")
_BANDS = {
    12: ("hurricane", (1, -1)),
    10: ("storm", (1, -1)),
    8: ("gale", (1,)),
    6: ("strong", ()),
    0: ("breeze", ()),
}
"""From each force on: the ink, and the slopes of the hatching."""
_TURNS = np.radians(np.arange(0, 361, 15))
_CIRCLE = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_CROSS = np.array([[(-1, -1), (1, 1)], [(-1, 1), (1, -1)]])
_ARM = np.array([(-7, 0), (-6, -6), (-2, -11), (5, -14)])


class Pen(Protocol):
    """Its inks are named as in the palettes."""

    unit: float
    """The pixels of a thin line, and of a twelfth of the type."""

    def measure(self, text: str) -> float: ...
    def fill(self, ring: Points, ink: str, opacity: float = 1) -> None: ...
    def lines(self, paths: Points, ink: str, width: float, opacity: float = 1) -> None: ...


class Drawing:
    def __init__(
        self,
        view: View,
        features: Sequence[Feature],
        pen: Pen,
        chosen: Hashable = None,
        most_labels: int = 50,
    ) -> None:
        self._view, self._pen, self._chosen = view, pen, chosen
        self.placed, self.corners = view.place(sorted(features, key=lambda each: _LAYERS.index(each.kind)))
        self.labels: list[tuple[Label, Feature]] = []
        self.words: list[tuple[float, float, str, Ink]] = []
        """Left for the caller to write: each from its x, and centred on its y."""
        waters = [each for each in self.placed if each[0].kind in _WATER]
        for feature, ring in waters:
            self._shade(feature, ring)
        for feature, ring in waters:
            self._bound(feature, ring)
        self._land: list[Points] = []
        for lon, lat, water in coast.land(*view.box(margin_px=40), pixels=view.width):
            self._land.append(ring := view.pixels(lon, coast.mercator(lat)))
            pen.fill(ring, "sea" if water else "land")
            pen.lines(ring[None], "coast", 1)
        self._grid()
        for feature, pixels in self.placed[len(waters) :]:
            self._feature(feature, pixels)
        self._label(most_labels)
        self._scale()

    def _is_chosen(self, feature: Feature) -> bool:
        return feature.key is not None and feature.key == self._chosen

    def _shade(self, feature: Feature, ring: Points) -> None:
        if feature.tone == "accent":
            self._pen.fill(ring, "accent", 0.3)
        elif feature.force is not None:
            ink, slopes = next(band for least, band in _BANDS.items() if feature.force >= least)
            self._pen.fill(ring, ink)
            for slope in slopes:
                self._pen.lines(self._hatching(ring, slope), "alarm", 1, 0.45)

    def _bound(self, feature: Feature, ring: Points) -> None:
        if self._is_chosen(feature) or feature.tone == "accent":
            self._pen.lines(ring[None], "accent", 3)
        elif feature.edge:
            self._pen.lines(self._dashes(ring) if feature.edge == "rough" else ring[None], "dim", 1, 0.7)

    def _hatching(self, ring: Points, slope: int) -> Points:
        """The parts within the ring of lines that are fixed to the view, so that neighbours' match."""
        width, height = self._view.width, self._view.height
        levels, gap = ring @ (1, slope), 14 * self._pen.unit
        first, last = max(levels.min(), -height), min(levels.max(), width + height)
        lines = (np.arange(np.ceil(first / gap), last / gap) * gap)[:, None]
        line, edge = np.nonzero((levels[:-1] < lines) != (levels[1:] < lines))
        share = (lines[line, 0] - levels[edge]) / np.diff(levels)[edge]
        x = (ring[edge, 0] + share * np.diff(ring[:, 0])[edge]).clip(0, width)
        return np.column_stack([x, slope * (lines[line, 0] - x)])[np.lexsort((x, line))].reshape(-1, 2, 2)

    def _dashes(self, path: Points) -> Points:
        along = np.r_[0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum()]
        ends = np.arange(0, along[-1], 11 * self._pen.unit)[:, None] + (0, 6 * self._pen.unit)
        dashes = np.stack([np.interp(ends, along, axis) for axis in path.T], axis=2)
        return np.asarray(dashes[self._view.shows(dashes[:, 0])])

    def _grid(self) -> None:
        view, unit = self._view, self._pen.unit
        meridians, parallels = view.grid(80 * unit)
        lines = [np.array([(x, 0), (x, view.height)]) for x in meridians.values()]
        lines += [np.array([(0, y), (view.width, y)]) for y in parallels.values()]
        self._pen.lines(np.array(lines), "dim", 1, 0.15)
        for lon, x in meridians.items():
            if x < view.width - 45 * unit:
                self.words.append((x + 4 * unit, 10 * unit, _degrees((lon + 180) % 360 - 180, "EW"), "dim"))
        for lat, y in parallels.items():
            if 34 * unit < y < view.height - 40 * unit:
                self.words.append((6 * unit, y - 9 * unit, _degrees(lat, "NS"), "dim"))

    def _feature(self, feature: Feature, pixels: Points) -> None:
        pen, ink, chosen = self._pen, feature.tone, self._is_chosen(feature)
        if len(pixels) == 1:
            self._symbol(feature.kind, pixels[0], ink, chosen and feature.kind != "track")
        elif feature.kind == "range":
            pen.lines(pixels[None], ink, 1, 0.6)
        elif feature.kind in ("doubt", "track"):
            pen.lines(self._dashes(pixels), ink, 3 if chosen else 2)
        elif feature.kind == "route":
            pen.lines(pixels[None], ink, 2)
            self._symbol("route", pixels[0], ink, False)
            self._symbol("track", pixels[-1], ink, False)
        elif np.ptp(pixels, axis=0).max() > 12 * pen.unit:
            if feature.kind == "area":
                pen.fill(pixels, ink, 0.27 if chosen else 0.12)
            pen.lines(pixels[None], ink, 3 if chosen else 1.5)
        else:
            self._symbol(feature.kind, pixels.mean(0), ink, chosen)

    def _symbol(self, kind: Kind, at: Points, ink: Ink, chosen: bool) -> None:
        pen, unit = self._pen, self._pen.unit

        def ring(radius: float, fill: str | None = None) -> None:
            if fill:
                pen.fill(at + radius * unit * _CIRCLE, fill)
            pen.lines((at + radius * unit * _CIRCLE)[None], ink, 1.5)

        if kind == "ship":
            ring(11)
            ring(2.5, ink)
        elif kind in ("route", "track"):
            ring(3.5, "sea" if kind == "route" else ink)
        elif kind == "station":
            pen.fill(at + 7 * unit * _CIRCLE[2::8], ink)
        elif kind == "low":
            ring(10, "sea")
            pen.lines(at + unit * np.array([[(-3, -6), (-3, 5), (5, 5)]]), ink, 2.5)
        elif kind == "cyclone":
            ring(7, "sea")
            pen.lines(at + unit * np.array([_ARM, -_ARM]), ink, 3)
        elif kind == "distress":
            ring(10, "sea")
            pen.lines(at + 6.5 * unit * _CROSS, ink, 2.5)
        else:
            pen.fill(at + 8 * unit * _CIRCLE[::6], "sea")
            pen.fill(at + 6.5 * unit * _CIRCLE[::6], ink)
        if chosen:
            ring(14)

    def _anchors(self, most: int) -> Iterator[tuple[Feature, str, float, float, float]]:
        """The most important first: each with its label, its spot, and the reach of its mark."""
        marks = [each for each in self.placed if each[0].kind not in (*_WATER, "doubt")]
        for feature, pixels in sorted(marks, key=lambda each: self._is_chosen(each[0]))[::-1][:most]:
            if len(shown := pixels[self._view.shows(pixels)]):
                is_large = self._is_chosen(feature) or feature.kind in ("ship", "distress", "low", "cyclone")
                x, y = shown[shown[:, 0].argmax()]
                yield feature, feature.label, x, y, (14 if is_large else 5) * self._pen.unit
        for kinds in (("doubt",), _WATER):
            if areas := [each for each in self.placed if each[0].kind in kinds]:
                spots = open_water(self._view, areas, self._land, 6 * self._pen.unit)
                found = [(areas[index][0], x, y) for index, x, y in spots]
                yield from ((each, each.label, x, y, 0) for each, x, y in found)
                yield from ((each, f"F{each.force}", x, y, 0) for each, x, y in found if each.force)

    def _label(self, most: int) -> None:
        """What finds no room is named when it is pointed at. A cluster of one warning's marks has one."""
        pen, unit, anchors = self._pen, self._pen.unit, list(self._anchors(3 * most))
        marks = [(x - reach, y - reach, x + reach, y + reach) for *_, x, y, reach in anchors if reach]
        marks += [(x, y - 7 * unit, x + pen.measure(text), y + 7 * unit) for x, y, text, _ in self.words]
        room = LabelRoom(self._view.width, self._view.height, 16 * unit, marks)
        named: dict[object, list[tuple[float, float]]] = defaultdict(list)
        for feature, text, x, y, reach in anchors:
            spots, apart = named[feature.key, feature.label], (150 if reach else 600) * unit
            is_named = any(math.dist(spot, (x, y)) < apart for spot in spots)
            if is_named or not feature.label or (reach and len(self.labels) >= most):
                continue
            gap, length = reach and reach + 4 * unit, pen.measure(text) + 4 * unit
            if label := room.take(x, y, gap, length) or room.take(x, y, gap and gap + 14 * unit, length):
                left, top, right, bottom = label.box
                level = (top + bottom) / 2
                pen.fill(np.array([(left, top), (right, top), (right, bottom), (left, bottom)]), "sea", 0.8)
                if not label.beside:
                    pen.lines(np.array([[(x, y), (left if left > x else right, level)]]), feature.tone, 1)
                self.words.append((left + 2 * unit, level, text, feature.tone))
                self.labels.append((label, feature))
                spots.append((x, y))

    def _scale(self) -> None:
        """The bar is true at the middle latitude."""
        view, unit = self._view, self._pen.unit
        pixel_nm = 60 * view.pixel_deg * math.cos(math.radians(coast.latitude(view.north)))
        most = max(pixel_nm * min(130 * unit, view.width / 4), 0.01)
        miles = max(n for n in (d * 10.0**e for e in range(-2, 4) for d in (1, 2, 5)) if n <= most)
        left, right, y = 12 * unit, 12 * unit + miles / pixel_nm, view.height - 10 * unit
        self._pen.lines(
            np.array([[(left, y - 4 * unit), (left, y), (right, y), (right, y - 4 * unit)]]), "ink", 1
        )
        self.words.append((left + 4 * unit, y - 11 * unit, f"{miles:g} NM", "ink"))


def _degrees(angle: float, hemispheres: str) -> str:
    whole, minutes = divmod(round(abs(angle) * 60), 60)
    side = hemispheres[int(angle < 0)] if (whole % 180, minutes) != (0, 0) else ""
    return f"{whole}°{minutes:02d}'{side}" if minutes else f"{whole}°{side}"
