"""The chart as SVG, with the links that move it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from navtexdesk.chart import features
from navtexdesk.chart.drawing import Drawing
from navtexdesk.chart.view import View
from navtexdesk.chart.warnings import ChartWarnings, newest_places, plot
from navtexdesk.geo import Position
from navtexdesk.msi.places.coast import Points
from navtexdesk.situation.situation import Situation
from navtexdesk.situation.weather_chart import WeatherChart, own_waters
from navtexdesk.store.entry import Entry
from navtexdesk.store.incidents import Incident
from navtexdesk.wording.left_out import briefly
from navtexdesk.wording.phrases import counted

_USUAL_SIZE, _MOST_IN_FULL, _THUMB_PX = (400, 480), 40, 22
_MOVES = {
    ("−", "Zoom out"): (0, 0, 2), ("+", "Zoom in"): (0, 0, 0.5), ("←", "West"): (-1, 0, 1),
    ("↑", "North"): (0, 1, 1), ("↓", "South"): (0, -1, 1), ("→", "East"): (1, 0, 1),
}  # fmt: skip


@dataclass(frozen=True)
class ChartPicture:
    view: View
    paths: str
    """SVG that holds only the names of inks, and figures in tenths of a pixel."""
    words: Sequence[tuple[float, float, str, str, float]]
    links: list[tuple[int, str, float, float, float, float]]
    """Each message's row and name, and the box that leads to it."""
    moves: dict[tuple[str, str], str]
    left_out: list[str]
    key: str = features.KEY


class _Pen:
    unit = 1.1

    def __init__(self) -> None:
        self.paths: list[str] = []

    def measure(self, text: str) -> float:
        """The browser is told to fit the text to this."""
        return sum(9 if letter.isupper() else 4 if letter in " .,'" else 7.2 for letter in text)

    def fill(self, ring: Points, ink: str, opacity: float = 1) -> None:
        self._trace(ring[None], f"fill:var(--{ink})", opacity)

    def lines(self, paths: Points, ink: str, width: float, opacity: float = 1) -> None:
        self._trace(paths, f"stroke:var(--{ink});stroke-width:{10 * width}", opacity)

    def _trace(self, paths: Points, style: str, opacity: float) -> None:
        tenths = np.rint(paths * 10).astype(int).reshape(len(paths), 2 * paths.shape[1]).tolist()
        steps = "".join("M" + " ".join(map(str, path)) for path in tenths)
        self.paths.append(f'<path style="{style};opacity:{opacity}" d="{steps}"/>')


def chart_picture(
    situation: Situation, calls: list[Incident], chosen: Entry | None, size: str, at: str
) -> ChartPicture:
    """`size` and `at` are as the browser gives them. Unmoved, it shows the message or own waters."""
    ship, weather, pen = situation.ship, WeatherChart(situation), _Pen()
    warnings = ChartWarnings([each.item for each in situation.plotted], situation.utc)
    own = list(plot(chosen, chosen.parts_shown(situation.utc), situation.utc)) if chosen else []
    home = [point for each in own for point in each.points] or own_waters(situation)
    view = _view(size, at, home or newest_places(warnings.items or weather.items))
    key = chosen and chosen.row
    shown = features.of_weather(weather.near(*view.circle()))
    shown += [each for each in warnings.in_view(view, _MOST_IN_FULL) if each.key != key]
    shown += [
        *own,
        *features.of_ship(ship, ship.route.points if ship.route else ()),
        *features.of_distress(calls),
    ]
    drawing = Drawing(view, shown, pen, key)
    step = 0.4 * view.pixel_deg
    moves = {
        name: f"{view.east + right * step * view.width:.4f},{view.north + up * step * view.height:.4f},"
        f"{view.pixel_deg * zoom:.4g}"
        for name, (right, up, zoom) in _MOVES.items()
    }
    left_out = briefly(situation.unplotted)
    left_out += [f"{counted(weather.unplaced, 'weather warning')} with no known area"] * bool(
        weather.unplaced
    )
    left_out += [f"the shapes of {warnings.simplified}, until you zoom in"] * bool(warnings.simplified)
    words = [(x, y, text, ink, pen.measure(text)) for x, y, text, ink in drawing.words]
    return ChartPicture(view, "".join(pen.paths), words, list(_links(drawing)), moves, left_out)


def _view(size: str, at: str, home: Sequence[Position]) -> View:
    width, height = (round(min(max(each, 240), 1600)) for each in _figures(size, 2) or _USUAL_SIZE)
    view = View(width=width, height=height)
    if figures := _figures(at, 3):
        view = replace(view, east=figures[0], north=figures[1], pixel_deg=figures[2])
    elif home:
        view = view.fitted(home)
    return view.bounded()


def _figures(text: str, count: int) -> list[float]:
    found = re.findall(r"-?[0-9]{1,5}(?:\.[0-9]+)?", text)
    return list(map(float, found)) if len(found) == count else []


def _links(drawing: Drawing) -> Iterator[tuple[int, str, float, float, float, float]]:
    """A mark is as large as a thumb, and labels lie over the marks."""
    boxes = [
        (feature, (*(pixels.mean(0) - _THUMB_PX), *(pixels.mean(0) + _THUMB_PX)))
        for feature, pixels in drawing.placed
        if isinstance(feature.key, int)
    ]
    for feature, (left, top, right, bottom) in boxes + [(each, label.box) for label, each in drawing.labels]:
        row = feature.key.row if isinstance(feature.key, features.ChosenWeather) else feature.key
        if isinstance(row, int):
            yield row, feature.label or "A warning", left, top, right - left, bottom - top
