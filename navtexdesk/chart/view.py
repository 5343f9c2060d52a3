"""A Mercator view of the world, and the features that are placed in it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.places import coast
from navtexdesk.msi.places.shapes import unwrapped

_GRID_STEPS_DEG = (1 / 6, 0.5, 1, 2, 5, 10, 20, 30, 60)
_FINEST_PIXEL_DEG = 0.0008
_LEAST_SPAN_DEG = 2.5
Kind = Literal[
    "wind", "waters", "doubt", "range", "area", "line", "track", "route",
    "station", "low", "cyclone", "ship", "point", "distress",
]  # fmt: skip
"""In the order of drawing, so that no hazard lies under own ship. The first two lie under the land."""
Edge = Literal["firm", "rough"]
"""Of a sea area."""
Ink = Literal["ink", "dim", "accent", "good", "alarm", "hazard"]


@dataclass(frozen=True)
class Feature:
    kind: Kind
    points: tuple[Position, ...]
    tone: Ink
    label: str = ""
    key: Hashable = None
    """What a click on it stands for."""
    force: int | None = None
    edge: Edge | None = None
    hint: str = ""
    """Said after its label when it is pointed at."""

    @cached_property
    def unwrapped(self) -> list[Position]:
        """With no jump at 180 degrees."""
        return unwrapped(self.points, self.points[0].lon)


Placed = tuple[Feature, coast.Points]


def on_plane(points: Sequence[Position]) -> coast.Points:
    """Easting and northing of each."""
    lat, lon = np.array(points).T
    return np.column_stack([lon, coast.mercator(lat)])


@dataclass(frozen=True)
class View:
    """The centre as easting and northing, in degrees of longitude, and the scale."""

    east: float = 0
    north: float = 25
    pixel_deg: float = 1
    width: int = 1
    height: int = 1

    def fitted(self, points: Sequence[Position]) -> "View":
        """Of the same size, with all these in it."""
        plane = on_plane(unwrapped(points, points[0].lon))
        east, north = (plane.min(0) + plane.max(0)) / 2
        spans = np.maximum(np.ptp(plane, axis=0) * 1.3, _LEAST_SPAN_DEG)
        pixel_deg = min(max(spans / (self.width, self.height)), 360 / self.width)
        return replace(self, east=east, north=north, pixel_deg=pixel_deg)

    def bounded(self) -> "View":
        """Neither too fine, nor beyond the edge of the world."""
        pixel_deg = min(max(self.pixel_deg, _FINEST_PIXEL_DEG), 360 / max(self.width, self.height))
        limit = max(0.0, float(coast.mercator(coast.MAX_LAT)) - pixel_deg * self.height / 2)
        north = min(max(self.north, -limit), limit)
        return replace(self, east=(self.east + 180) % 360 - 180, north=north, pixel_deg=pixel_deg)

    def circle(self) -> tuple[Position, float]:
        """The centre, and the range within which all of it lies."""
        west, south, _, north = self.box()
        centre = Position(coast.latitude(self.north), self.east)
        return centre, max(distance_nm(centre, Position(lat, west)) for lat in (south, centre.lat, north))

    def pixels(self, east: ArrayLike, north: ArrayLike) -> coast.Points:
        offsets = np.column_stack([np.subtract(east, self.east), np.subtract(self.north, north)])
        return np.asarray(offsets / self.pixel_deg + (self.width / 2, self.height / 2))

    def place(self, features: Sequence[Feature]) -> tuple[list[Placed], coast.Points]:
        """Those in view with their pixels, and the two corners of the box round each."""
        if not features:
            return [], np.zeros((0, 2, 2))
        counts = [len(feature.points) for feature in features]
        starts = np.cumsum([0, *counts[:-1]])
        east, north = on_plane([point for feature in features for point in feature.unwrapped]).T
        # Of a feature's copies round the world, the one nearest the centre.
        middles = (np.minimum.reduceat(east, starts) + np.maximum.reduceat(east, starts)) / 2
        pixels = self.pixels(east + np.repeat(360 * np.round((self.east - middles) / 360), counts), north)
        low, high = np.minimum.reduceat(pixels, starts), np.maximum.reduceat(pixels, starts)
        seen = np.flatnonzero(((high > -20) & (low < (self.width + 20, self.height + 20))).all(1))
        placed = [(features[each], pixels[starts[each] :][: counts[each]]) for each in seen.tolist()]
        return placed, np.stack([low, high], axis=1)[seen]

    def shows(self, pixels: coast.Points) -> NDArray[np.bool_]:
        return np.asarray(((pixels >= 0) & (pixels <= (self.width, self.height))).all(1))

    def under(self, x: float, y: float) -> tuple[float, float]:
        """Easting and northing at a pixel."""
        return self.east + (x - self.width / 2) * self.pixel_deg, self.north - (
            y - self.height / 2
        ) * self.pixel_deg

    def box(self, margin_px: float = 0) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        west, top = self.under(-margin_px, -margin_px)
        east, bottom = self.under(self.width + margin_px, self.height + margin_px)
        return west, coast.latitude(bottom), east, coast.latitude(top)

    def grid(self, spacing_px: float) -> tuple[dict[float, float], dict[float, float]]:
        """The x of each meridian and the y of each parallel that is drawn."""
        step = next((s for s in _GRID_STEPS_DEG if s / self.pixel_deg >= spacing_px), _GRID_STEPS_DEG[-1])
        west, south, east, north = self.box()
        lons, lats = (
            np.arange(np.ceil(a / step), b / step) * step for a, b in ((west, east), (south, north))
        )
        xs, ys = self.pixels(lons, 0 * lons)[:, 0], self.pixels(0 * lats, coast.mercator(lats))[:, 1]
        return dict(zip(lons, xs, strict=True)), dict(zip(lats, ys, strict=True))
