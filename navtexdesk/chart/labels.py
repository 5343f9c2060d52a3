"""Room for the chart's labels, so that none covers another or a mark."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw

from navtexdesk.chart.view import Placed, View
from navtexdesk.msi.places.coast import Points

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""
_ROWS = (0, -1, 1, -2, 2)
"""Lines above or below its mark at which a label may stand, the best first."""


@dataclass(frozen=True)
class Label:
    box: Box
    beside: bool
    """It is level with its mark, and needs no line to it."""

    def holds(self, x: float, y: float) -> bool:
        left, top, right, bottom = self.box
        return left <= x <= right and top <= y <= bottom


class LabelRoom:
    def __init__(self, width: int, height: int, line_px: float, marks: Iterable[Box]) -> None:
        self._width, self._height, self._line_px = width, height, line_px
        self._taken = list(marks)

    def take(self, x: float, y: float, gap_px: float, length_px: float) -> Label | None:
        """The best free place for the label of a mark, if there is one. With no gap, it is centred."""
        for row in _ROWS if gap_px else (0,):
            gap, top = gap_px + abs(row) * self._line_px / 2, y + (row - 0.5) * self._line_px
            for left in (x + gap, x - gap - length_px) if gap_px else (x - length_px / 2,):
                box = (left, top, left + length_px, top + self._line_px)
                if self._is_free(box):
                    self._taken.append(box)
                    return Label(box, beside=not row)
        return None

    def _is_free(self, box: Box) -> bool:
        left, top, right, bottom = box
        # The graticule's figures run along the top, and the scale along the bottom.
        fits = left >= 0 and right <= self._width and self._line_px <= top
        fits &= bottom <= self._height - 2 * self._line_px
        return fits and not any(
            a < right and c > left and b < bottom and d > top for a, b, c, d in self._taken
        )


def open_water(
    view: View, areas: Sequence[Placed], land: Sequence[Points], cell_px: float
) -> list[tuple[int, float, float]]:
    """Which of the areas show at sea, each over those before it, and spots within what shows.

    Of those with one label, only the last is given. The uppermost come first, each with its best spot first.
    """
    owners = Image.new("I", (int(view.width / cell_px) + 1, int(view.height / cell_px) + 1), -1)
    last = {feature.label: at for at, (feature, _) in enumerate(areas)}
    pen = ImageDraw.Draw(owners)
    for ring, owner in [*((ring, last[each.label]) for each, ring in areas), *((ring, -1) for ring in land)]:
        pen.polygon((ring / cell_px).ravel().tolist(), owner)
    cells = np.asarray(owners)
    depth, inner, around = np.zeros(cells.shape), cells >= 0, np.pad(cells, 6, constant_values=-1)
    for step in range(1, 7):
        for down, right in ((0, step), (0, -step), (step // 2, 0), (-(step // 2), 0)):
            inner &= np.roll(around, (down, right), (0, 1))[6:-6, 6:-6] == cells
        depth += inner
    spots = []
    for owner in np.unique(cells[depth > 0]).tolist()[::-1]:
        is_own = (cells == owner) & (depth > 0)
        own = np.argwhere(is_own)
        order = np.lexsort((np.abs(own - own.mean(0)).sum(1), -depth[is_own]))
        spots += [(owner, x, y) for y, x in ((own[order[:: len(own) // 12 + 1]] + 0.5) * cell_px).tolist()]
    return spots
