"""DWD's point forecasts: a place, and under it a row of wind for each time."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from navtexdesk.geo import Position
from navtexdesk.msi.places.shapes import Shape
from navtexdesk.msi.weather.bulletin import Passage
from navtexdesk.msi.weather.outlines import Waters

SERVES_NM = 120
_ROW = r"([A-Z*]{2})[ *]+([\d*]{1,2})[.*][ *]+([\d*]{2})[Z*][:*]"
_FORCE = r"[\d*]{1,2}(?:[-*][\d*]{1,2})?"
# Gusts and waves may each be blank. The figure next to the M is the waves'.
_WIND = re.compile(rf" *([NESW*-]+) +({_FORCE})(?: +({_FORCE}))??(?: +[\d.*]+ {{1,3}}| {{4,}})M")
_ROWS = re.compile(rf"(?m)^ *{_ROW}(.*)")
_TABLE = re.compile(rf"(?m)^(?:.*\n)?(?: *{_ROW}.*\n?)+")
# A longitude of one figure must fill its column, or it may have lost another. After a fade, or a second
# bracket, the rows may be the next point's.
_PLACE = r"\( *([1-8]\d\.\d)([NS])( {3}\d\.\d| +1?[0-7]\d\.\d)([EW])\)(?!.*(?:[()]|\*{3}))"
_HEADING = re.compile(rf" *([A-Z\d*][A-Z\d*./ -]*?) *{_PLACE}")
_LONGEST_STEP_HOURS = 24


class _Row(NamedTuple):
    weekday: str
    day: str
    hour: str
    rest: str

    @property
    def wind(self) -> str:
        """A row whose columns cannot be told apart stays as it came."""
        if not (found := _WIND.match(self.rest)):
            return " ".join(self.rest.split())
        return f"{found[1]} {found[2]}" + (f", gusts {found[3]}" if found[3] else "")

    @property
    def force(self) -> int:
        """A mean of 10 that has lost a figure shows by its gusts, which are about two forces more."""
        found = _WIND.match(self.rest)
        mean, gusts = (_forces(found and found[group]) for group in (2, 3))
        force = max(mean, default=0)
        return force if force > 1 else max(force, min(gusts, default=0) - 2)


def _forces(written: str | None) -> list[int]:
    return [int(each) for each in (written or "").split("-") if each.isdigit() and int(each) <= 12]


@dataclass(frozen=True)
class Point(Passage):
    """Its `force` is the highest in its first 24 hours: a gale in five days wakes nobody."""

    position: Position = field(kw_only=True)
    table: str = field(kw_only=True)
    """A line for each day."""


def without_points(text: str) -> str:
    """The same length. The place of a forecast is no hazard."""
    return _TABLE.sub(lambda found: re.sub(".", " ", found[0]), text) if _has_rows(text) else text


def read_points(text: str) -> tuple[tuple[Point, ...], bool] | None:
    """The points, and whether every row found its own. None if the text has no such rows."""
    if not _has_rows(text):
        return None
    points, is_all = [], True
    for table in _TABLE.finditer(text):
        found, heading = list(_ROWS.finditer(table[0])), _HEADING.match(table[0])
        rows = _in_step([_Row(*each.groups()) for each in found]) if heading else []
        is_all &= len(rows) == len(found)
        if heading:
            lat, lon = float(heading[2]), float(heading[4])
            place = Position(lat if heading[3] == "N" else -lat, lon if heading[5] == "E" else -lon)
            days = groupby((row for row, _ in rows), lambda row: f"{row.weekday} {row.day}")
            lines = (f"{day}   " + "  ·  ".join(f"{r.hour}Z {r.wind}" for r in each) for day, each in days)
            end = found[len(rows) - 1].end()
            points.append(
                Point(
                    areas=(heading[1],),
                    text=table[0][found[0].start() : end],
                    force=max(row.force for row, hours in rows if hours <= 24) or None,
                    kind="forecast",
                    waters=(Waters(heading[1], (Shape("circle", (place,), SERVES_NM),)),),
                    series="points",
                    span=(table.start(), table.start() + end),
                    position=place,
                    table="\n".join(lines),
                )
            )
    return tuple(points), is_all


def _has_rows(text: str) -> bool:
    return "Z:" in text and any(_WIND.match(row[4]) for row in _ROWS.finditer(text))


def _in_step(rows: list[_Row]) -> list[tuple[_Row, int]]:
    """Each with its hours from the first. Where time jumps, a heading was lost: the rest are another's."""
    kept: list[tuple[_Row, int]] = []
    hours, last = 0, None
    for row in rows:
        if (row.day + row.hour).isdigit():
            day, hour = int(row.day), int(row.hour)
            if last:
                days = 1 if day == 1 and last[0] >= 28 else day - last[0]
                step = 24 * days + hour - last[1]
                if not 0 < step <= _LONGEST_STEP_HOURS * (len(kept) - last[2]):
                    break
                hours += step
            last = day, hour, len(kept)
        kept.append((row, hours))
    return kept
