"""The warnings in force as features of the chart: all that are in view, however many are stored."""

from collections.abc import Iterator
from datetime import datetime

import numpy as np

from navtexdesk.chart.features import of_shapes
from navtexdesk.chart.view import Feature, Ink, View
from navtexdesk.geo import Position
from navtexdesk.msi.places import coast
from navtexdesk.store.entry import Entry
from navtexdesk.store.item import Item
from navtexdesk.store.parts import Part

_CELL_PX = 13


class ChartWarnings:
    def __init__(self, items: list[Item], now_utc: datetime) -> None:
        self.items, self._now_utc = items, now_utc
        rows = [
            (item.lat, item.lon, item.reach_nm, item.origin == "live", item.kind == "rescue")
            for item in items
        ]
        self._table = np.array(rows, float).reshape(-1, 5)
        self._in_full: dict[int, list[Feature]] = {}
        self.simplified = 0
        """How many in the last view were drawn as one mark, although they are larger."""

    def in_view(self, view: View, most_in_full: int) -> list[Feature]:
        """Live and central ones are drawn in full. In a crowd, each of the others is one bare mark."""
        lat, lon, reach_nm, live, rescue = self._table.T
        pixels = view.pixels(lon + 360 * np.round((view.east - lon) / 360), coast.mercator(lat))
        poleward = np.radians(np.minimum(np.abs(lat) + reach_nm / 60, coast.MAX_LAT))
        reach_px = reach_nm / 60 / np.cos(poleward) / view.pixel_deg
        half = np.array([view.width, view.height]) / 2
        offsets = np.abs(pixels - half)
        seen = (offsets - half < reach_px[:, None] + _CELL_PX).all(1)
        order = np.lexsort((offsets.max(1), -rescue, -live))
        order = order[seen[order]]
        first, crowd = order[:most_in_full], order[most_in_full:]
        self.simplified = int(np.count_nonzero(reach_px[crowd] > _CELL_PX))
        # Marks that would lie on top of each other are drawn once.
        _, alone = np.unique((pixels[crowd] // _CELL_PX) @ (1, 1e6), return_index=True)
        marks = [_mark(self.items[index]) for index in crowd[alone]]
        return marks + [feature for index in first[::-1] for feature in self._features(index)]

    def _features(self, index: int) -> list[Feature]:
        if index not in self._in_full:
            item = self.items[index]
            self._in_full[index] = list(plot(item.entry, [item.warning], self._now_utc))
        return self._in_full[index]


def _mark(item: Item) -> Feature:
    tone: Ink = "alarm" if item.kind == "rescue" else "hazard"
    return Feature("point", (Position(item.lat, item.lon),), tone, "", item.row)


def plot(entry: Entry, parts: list[Part], now_utc: datetime) -> Iterator[Feature]:
    standing = entry.standing(now_utc)
    remarks = (standing != "in force" and standing, entry.origin != "live" and f"({entry.origin})")
    for part in parts:
        tone: Ink = "dim" if standing != "in force" else "alarm" if part.rescue else "hazard"
        title = (len(entry.parts) > 1 and part.number) or entry.id
        name = " ".join(word for word in (title, part.headline, part.rescue and "SAR", *remarks) if word)
        yield from of_shapes(part.shapes, tone, name, entry.row)


def newest_places(items: list[Item]) -> list[Position]:
    """What a chart shows at first, while own waters are not known."""
    newest = sorted(items, key=lambda item: (item.origin != "live", -item.row))[:20]
    return [Position(item.lat, item.lon) for item in newest]
