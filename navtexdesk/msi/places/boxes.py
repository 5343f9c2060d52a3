"""Areas that are given by two latitudes and two longitudes."""

import re
from collections.abc import Iterator

from navtexdesk.geo import Position
from navtexdesk.msi.places.angles import read_angle
from navtexdesk.msi.places.shapes import Shape

_SIXTIETHS = r"(?:[-° ]{1,2}\d\d'?){0,2}(?:[.,]\d{1,4})?['\"°]?"
_ANGLE = rf"(?<![\d*.,-])((?:\d{{2,5}}|\d(?=[-°])){_SIXTIETHS}) ?"  # 20-10.00, 114 00, 60
_NAME = r"(?:THE\s)?(?:LAT(?:ITUDE)?S?|LON(?:G(?:ITUDE)?)?S?|PARALLELS?|MERIDIANS?)(?:\sOF)?[\s.:]{1,3}"
_SIDE = r"(?:BETWEEN|FROM|(?:NORTH|SOUTH|EAST|WEST)\sOF)\s"
_JOINT = rf"[\s,;.]{{0,3}}(?:(?:AND|TO|[-/])\s?)?(?:{_SIDE})?(?:{_NAME})?"
_SAME_HEMISPHERE = r"(?=TO\s|AND\s)"  # 20-10 TO 20-40S


def _limits(letters: str) -> str:
    hemisphere = rf"([{letters}])(?:ORTH|OUTH|AST|EST)?\b"
    return rf"{_ANGLE}(?:{hemisphere}|{_SAME_HEMISPHERE}){_JOINT}{_ANGLE}{hemisphere}"


# 15-13N 15-11N AND 073-57E 073-52E. As one pattern, lest two boxes' halves make a third.
_NS, _EW = _limits("NS"), _limits("EW")
_BOX = re.compile(rf"(?=\d)(?<![\d*.,-])(?:{_NS}{_JOINT}{_EW}|{_EW}{_JOINT}{_NS})")


def find_boxes(text: str, weather: bool) -> Iterator[tuple[range, Shape]]:
    """Each box with its place in the text. Those of a forecast, in whole degrees, are no hazards."""
    for match in _BOX.finditer(text):
        groups = match.groups()[:8] if match[1] else match.groups()[8:]
        figures, letters = groups[::2], groups[1::2]
        lats: list[float] = []
        lons: list[float] = []
        for index, written in enumerate(figures):
            angle, letter = read_angle(written), letters[index] or letters[index + 1]
            if not angle or not angle.well_formed or angle.degrees > (90 if letter in "NS" else 180):
                break
            if angle.unit == "degrees" and (weather or len(angle.fraction) > 1):
                break
            degrees = round(-angle.degrees if letter in "SW" else angle.degrees, 6)
            (lats if letter in "NS" else lons).append(degrees)
        else:
            corners = (Position(lats[lat], lons[lon]) for lat, lon in ((0, 0), (0, 1), (1, 1), (1, 0)))
            yield range(*match.span()), Shape("area", tuple(corners))
