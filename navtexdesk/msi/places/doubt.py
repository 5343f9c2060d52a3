"""Where a position that cannot be read may lie: all of its readings. Doubt is a larger place, never none."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, product

from navtexdesk.geo import Position
from navtexdesk.msi.places.shapes import WORLD, Shape

Span = tuple[float, float]
"""From and to, in degrees north or east."""

_GARBLES = str.maketrans("?&=#($!", "*" * 7)
_LETTERS_FIRST = re.compile(r"\A([NS*]) ?([\d*][^A-Z]*?)[\s,]*([EW]) ?([^A-Z]+)\Z")
_SIXTIETHS = r"(?:[-°\s*:']{0,3}([\d*]{2})(?:[-.,'\s*]{0,2}[\d*]{1,6}){0,2}|[-.,°\s][\d*.,]{1,6})?['\".]?\s?"
_LATITUDE, _LONGITUDE = rf"(?<!\d)([\d*]{{2}}){_SIXTIETHS}", rf"(?<!\d)([\d*]{{3}}|\d\d?){_SIXTIETHS}"
_BOTH = re.compile(rf"(?={_LATITUDE}([A-Z*])[\s*,;/-]{{0,4}}{_LONGITUDE}([A-Z*]|(?![\d.,*-])))")
_LATITUDE_ALONE, _LONGITUDE_ALONE = re.compile(rf"{_LATITUDE}([NS])"), re.compile(rf"{_LONGITUDE}([EW])")
_MOST_SPANS = 10
_LONGEST = 80


@dataclass(frozen=True)
class Unread:
    text: str
    """What is left of it."""
    radius_nm: float = 0
    """How far the warning reaches round it."""

    def roughly(self) -> Position | None:
        """Where it lies, if its minutes alone have lost digits."""
        lats, lons = _halves(self.text)
        if "*" not in self.text or not all(
            spans and spans[-1][1] - spans[0][0] <= 1 for spans in (lats, lons)
        ):
            return None
        return Position((lats[0][0] + lats[-1][1]) / 2, (lons[0][0] + lons[-1][1]) / 2)

    def readings(self, reach: Sequence[Shape]) -> list[Shape] | None:
        """Those in the circles of `reach`, or else all. None if nothing of it can be read."""
        lats, lons = _halves(self.text)
        if not (lats or lons):
            return None
        for circles in (reach, [WORLD]):
            boxes = [box for circle in circles for box in _boxes(lats, lons, circle)]
            if boxes:
                break
        return [_covering(*box, self.radius_nm) for box in boxes]


def _halves(text: str) -> tuple[list[Span], list[Span]]:
    """The latitudes and longitudes that it can mean, in order; none for a half that is lost."""
    text = _LETTERS_FIRST.sub(r"\2\1 \4\3", text[:_LONGEST].translate(_GARBLES))
    whole = [match.groups() for match in _BOTH.finditer(text)]
    whole = [each for each in whole if each[1] and each[4]] or whole
    lats = [each[:3] for each in whole] or _LATITUDE_ALONE.findall(text)
    lons = [each[3:] for each in whole] or _LONGITUDE_ALONE.findall(text)
    return (
        sorted({span for half in lats for span in _spans(half, "NS", 90)}),
        sorted({span for half in lons for span in _spans(half, "EW", 180)}),
    )


def _spans(half: Sequence[str], hemispheres: str, most: int) -> Iterator[Span]:
    """Each is a whole minute, or a whole degree, so what follows the minutes need not be read."""
    degrees, minutes, letter = half
    signs = [-1 if letter == hemispheres[1] else 1] if letter and letter in hemispheres else [1, -1]
    sixtieths = [(each, each + 1) for each in _numbers(minutes or "**", 60)]
    for sign, whole, (low, high) in product(
        signs, _numbers(degrees, most), sixtieths if 0 < len(sixtieths) < 60 else [(0, 60)]
    ):
        first, last = sorted((sign * (whole + low / 60), sign * (whole + high / 60)))
        yield first, last


@lru_cache(maxsize=1024)
def _numbers(figures: str, below: int) -> list[int]:
    pattern = re.compile(figures.replace("*", "."))
    return [number for number in range(below) if pattern.fullmatch(f"{number:0{len(figures)}d}")]


def _boxes(lats: list[Span], lons: list[Span], circle: Shape) -> Iterator[tuple[Span, Span]]:
    (lat, lon), up = circle.points[0], (circle.radius_nm or 0) / 60
    across = min(180, up / math.cos(math.radians(min(89, abs(lat) + up))))
    turned = [(west + turn, east + turn) for turn in (-360, 0, 360) for west, east in lons]
    return product(
        _within(lats, max(-90, lat - up), min(90, lat + up)), _within(turned, lon - across, lon + across)
    )


def _within(spans: list[Span], low: float, high: float) -> list[Span]:
    """Cut to those limits, and joined across all but their widest gaps."""
    kept = [(max(a, low), min(b, high)) for a, b in spans or [(low, high)] if a < high and b > low]
    gaps = [(after[0] - before[1], at) for at, (before, after) in enumerate(pairwise(kept), 1)]
    cuts = sorted(at for gap, at in sorted(gaps)[1 - _MOST_SPANS :] if gap > 1e-6)
    runs = (kept[start:end] for start, end in pairwise([0, *cuts, len(kept)]))
    return [(run[0][0], max(end for _, end in run)) for run in runs if run]


def _covering(lats: Span, lons: Span, radius_nm: float) -> Shape:
    """A corridor along the box's length, or a circle round a small one."""
    lat, lon = sum(lats) / 2, sum(lons) / 2
    high_nm, wide_nm = 60 * (lats[1] - lats[0]), 60 * (lons[1] - lons[0]) * math.cos(math.radians(lat))
    if max(high_nm, wide_nm) < 3:
        points, half_nm = [(lat, lon)], math.hypot(high_nm, wide_nm) / 2
    elif high_nm > wide_nm:
        points, half_nm = [(lats[0], lon), (lats[1], lon)], wide_nm / 2
    else:  # in pieces, since an edge takes the shorter way round the world
        points = [(lat, lons[0] + (lons[1] - lons[0]) * step / 3) for step in range(4)]
        half_nm = high_nm / 2
    wrapped = tuple(Position(round(y, 4), round((x + 180) % 360 - 180, 4)) for y, x in points)
    return Shape("line" if points[1:] else "circle", wrapped, round(half_nm + radius_nm + 0.05, 1))
