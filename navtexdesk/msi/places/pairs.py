"""Cuts pairs of latitude and longitude out of a text, without yet judging their figures.

A longitude lies between two hemisphere letters, so its extent is certain. The latitude is then the
longest run of figures before it that has the same form: that keeps a buoy's number out of the degrees.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from navtexdesk.geo import Position
from navtexdesk.msi.places.angles import BETWEEN_HALVES, Angle, read_angle

_FIGURES = r"[\d\s.,'\"°*-]"
_LATITUDE_LETTER = re.compile(r"(?<![A-Z])(?:NORTH|SOUTH|[NS])(?![A-KM-Z])")
_LONGITUDE_AFTER = re.compile(rf"({BETWEEN_HALVES})(\d{_FIGURES}{{0,24}})(EAST|WEST|[EW])(?![A-Z])")
_OPEN_LONGITUDE = r"([EW])\s?(\d[\d .,'\"°*-]{0,24})(?![\d*])"  # E14-36.57, and whatever figures follow
_LETTERS_FIRST = re.compile(rf"\s?(\d{_FIGURES}{{0,20}}?){BETWEEN_HALVES}{_OPEN_LONGITUDE}")  # after the N
_LONE_LONGITUDE = r"[01]\d\d[-° ]{1,2}\d\d[\d.,']{0,5} ?[EW]"  # 008-19.5E
_LONGITUDE_FIRST = re.compile(rf"(?<![\d*NS] )(?<![\d*NS]){_LONE_LONGITUDE}[ ,/]{{1,2}}$")
_NUMBER_GOES_ON = re.compile(r"(?:[\d*][-.,'°]|(?<![\d*])0?[\d*]{2} |\d\d ?- )$")  # the 54- of 54-39N
_ENDS_IN_FIGURES = re.compile(r"(?:[\d*]\d|\*|[.,]\d|\d['\"])['\"]? ?$|\d\.?$")  # the 54-39.7' before an N
_FIGURES_AT_END = re.compile(rf"{_FIGURES}{{0,32}}")


@dataclass(frozen=True)
class Pair:
    start: int
    end: int
    lat: Angle
    lon: Angle
    hemispheres: str
    needs_support: bool = False
    """Another reading is possible, so it counts only near a position that is certain."""

    @cached_property
    def position(self) -> Position:
        return Position(
            round(self.lat.degrees * (-1 if "S" in self.hemispheres else 1), 6),
            round(self.lon.degrees * (-1 if "W" in self.hemispheres else 1), 6),
        )


def find_pairs(text: str) -> Iterator[Pair]:
    done, swapped, longitude_first = 0, False, False
    for letter in _LATITUDE_LETTER.finditer(text):
        if letter.start() < done:
            continue
        if pair := _letters_last(text, letter, done):
            lead = text[max(done, pair.start - 20) : pair.start]
            swapped = _may_be_swapped(text, letter, pair, lead[-3:], swapped)
            # In a list with longitudes first, each latitude would be paired with the next one's longitude.
            same_list = longitude_first and not lead.strip(" ,/-")
            longitude_first = same_list or bool(_LONGITUDE_FIRST.search(lead))
            pair = replace(pair, needs_support=True) if swapped or longitude_first else pair
        if pair := pair or _letters_first(text, letter, done):
            done = pair.end
            yield pair


def _may_be_swapped(text: str, letter: re.Match[str], pair: Pair, lead: str, last_was: bool) -> bool:
    """In a damaged list with the letters first, `E 31-10 N 61-25 E 31` reads well the wrong way round."""
    after_east = re.search(r"(?<![A-Z])[EW*] ?$", lead) or (last_was and not lead.strip())
    letter_may_lead = text[letter.start() - 1].isspace() or text[letter.end()].isdigit()
    return bool(after_east and letter_may_lead and re.match(r" ?[\d*]{2}", text[pair.end : pair.end + 3]))


def _letters_last(text: str, letter: re.Match[str], done: int) -> Pair | None:
    after = _LONGITUDE_AFTER.match(text, letter.end())
    if not after or len(after[3]) > len(letter[0]):  # 54-20N 008-19 WEST CARDINAL has lost its E
        return None
    before = text[max(done, letter.start() - 48) : letter.start()]
    for lon in filter(None, map(read_angle, (after[2], after[2].replace("\n", "")))):
        for lat, length, rejoined in _latitudes(before, lon):
            lead = before[:-length]
            if lead.endswith("*"):
                return None
            if lat.unit == "degrees" and (
                _NUMBER_GOES_ON.search(lead) or _is_wind(lead, letter[0], text, after.end())
            ):
                return None
            # A slash against two-digit degrees may stand for a garbled third digit.
            slashed = after[1].endswith((" /", "\n/")) and len(lon.d) < 3
            unsure = rejoined or slashed or _may_be_degrees(lead, lat)
            return Pair(letter.start() - length, after.end(), lat, lon, letter[0][0] + after[3][0], unsure)
    return None


def _latitudes(before: str, lon: Angle) -> Iterator[tuple[Angle, int, bool]]:
    """Readings of the end of `before` in the longitude's unit, longest first, with their lengths.

    The last ones close up a line that was broken inside a number, and say so.
    """
    figures = _FIGURES_AT_END.match(before[::-1])
    starts = [digits.start() for digits in re.finditer(r"\d+", before)]
    tails = [before[start:] for start in starts if figures and len(before) - start <= figures.end()]
    for tail in tails:
        if (lat := read_angle(tail)) and lat.unit == lon.unit:
            yield lat, len(tail), False
    for tail in tails:
        if (lat := read_angle(tail.replace("\n", ""))) and lat.unit == lon.unit != "degrees":
            yield lat, len(tail), "\n" in tail[:3]


def _may_be_degrees(lead: str, lat: Angle) -> bool:
    """Whether the number before a latitude could be its real degrees, with the longitude cut short."""
    if lat.unit != "minutes" or re.search(r"(?:\bN[OR]\W{0,2}|[A-Z/])\d+ $", lead):
        return False
    separators = "-°" if lat.separator == "-" else "-° "
    return bool(re.search(rf"(?<![\d*A-Z])0?[\d*]{{2}}[{separators}]$", lead))


def _is_wind(lead: str, letter: str, text: str, end: int) -> bool:
    """`E 12 S 15 W-PART` gives winds, and `FL 10S 12 W` a light."""
    if re.match(r"[- ]?PART|-[A-Z]", text[end : end + 5]):
        return True
    return letter == "S" and bool(re.search(r"(?:\b[NSEW]{1,3}|FL\b.{0,8}|\)|EVERY)[ .]?$", lead))


def _letters_first(text: str, letter: re.Match[str], done: int) -> Pair | None:
    """Beware of lists: after a damaged latitude, `N 033-38E 69-58` reads well and is the wrong way round."""
    if _ENDS_IN_FIGURES.search(text[max(done, letter.start() - 5) : letter.start()]):
        return None
    match = _LETTERS_FIRST.match(text, letter.end())
    if not match or not (lat := read_angle(match[1])) or lat.unit == "degrees" or len(lat.d) > 2:
        return None
    if text[match.start(2) - 1] in "0123456789'\"" and text[match.end(2)].isspace():
        return None
    # Here the longitude's end is the open one.
    for digits in reversed(list(re.finditer(r"\d+['\"]?", match[3]))):
        lon, rest = read_angle(match[3][: digits.end()]), match[3][digits.end() :]
        if lon and lon.unit == lat.unit and not re.match(r"[-.,]?[\d*]", rest):
            end = match.start(3) + digits.end()
            if lat.fraction or lat.unit == "seconds" or len(lon.d) == 3 or "°" in lat.separator:
                return Pair(letter.start(), end, lat, lon, letter[0][0] + match[2])
    return None
