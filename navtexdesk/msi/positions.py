"""Finds the positions in a message. A wrong one is worse than none, so every doubt leaves one unread.

A longitude lies between two hemisphere letters, so its extent is certain. The latitude is then the
longest run of figures before it that has the same form: that keeps a buoy's number out of the degrees.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.angles import BETWEEN_HALVES, Angle, read_angle
from navtexdesk.msi.remains import find_remains

_FIGURES = r"[\d\s.,'\"°*-]"
_LATITUDE_LETTER = re.compile(r"(?<![A-Z])(?:NORTH|SOUTH|[NS])(?![A-KM-Z])")
_LONGITUDE_AFTER = re.compile(rf"({BETWEEN_HALVES})(\d{_FIGURES}{{0,24}})(EAST|WEST|[EW])(?![A-Z])")
_LETTERS_FIRST = re.compile(
    rf"\s?(\d{_FIGURES}{{0,20}}?){BETWEEN_HALVES}([EW])\s?(\d[\d .,'\"°*-]{{0,24}})(?![\d*])"
)
_FIGURES_AT_END = re.compile(rf"{_FIGURES}{{0,32}}")
_COLUMN_HEADING = re.compile(r"LAT\w{0,5}\W{0,3}([NS])\W{1,3}LON\w{0,6}\W{0,3}([EW])\W{0,2}\n")
_COLUMN_ROW = re.compile(r"(?m)(?<!\d)(\d\d[ -]\d\d[ .]\d{1,4}) (\d{3}[ -]\d\d[ .]\d{1,4})$")
WEATHER = re.compile(r"HPA|FORECAST|SYNOP|GALE|STORM|\bWINDS?\b")

_SUPPORT_NM = 60
_STRAY_NM = 1000
_SUPPORT_REACH = 8  # how many positions on either side are asked for support


class Mention(NamedTuple):
    """Where the text gives a position; `position` is None if that cannot be trusted."""

    start: int
    end: int
    position: Position | None
    coarse: bool = False
    """It is in whole or decimal degrees, as in forecasts and ice reports."""


@dataclass(frozen=True)
class _Pair:
    start: int
    end: int
    lat: Angle
    lon: Angle
    hemispheres: str
    needs_support: bool = False
    """Another reading is possible, so it counts only near a position that is certain."""

    @property
    def position(self) -> Position:
        return Position(
            round(self.lat.degrees * (-1 if "S" in self.hemispheres else 1), 6),
            round(self.lon.degrees * (-1 if "W" in self.hemispheres else 1), 6),
        )


@dataclass(frozen=True)
class _Habits:
    """What the message as a whole shows of its writer's way with figures."""

    decimal_degrees: bool
    omits_zeros: bool
    writes_seconds: bool
    writes_hundredths: bool
    pads_longitudes: bool


def with_hemispheres(text: str) -> str:
    """Copies hemispheres from a column heading (`LAT N LONG E`) to the rows below it."""
    if not (heading := _COLUMN_HEADING.search(text)):
        return text
    rows = _COLUMN_ROW.sub(rf"\1{heading[1]} \2{heading[2]}", text[heading.end() :])
    return text[: heading.end()] + rows


def find_positions(text: str) -> list[Mention]:
    """Every position in `text`, which is in plain spelling, in order."""
    weather = bool(WEATHER.search(text))
    found = list(_pairs(text))
    pairs = [pair for pair in found if not _is_range(pair, weather)]
    habits = _habits(text, pairs)
    pairs_read = [pair for pair in pairs if _is_readable(pair, habits)]
    trusted = {
        pair.start for index, pair in enumerate(pairs_read) if _is_supported(index, pairs_read, habits)
    }
    mentions = [
        Mention(p.start, p.end, p.position if p.start in trusted else None, p.lat.unit == "degrees")
        for p in pairs
    ]
    gaps = zip([0, *(p.end for p in found)], [*(p.start for p in found), len(text)], strict=True)
    mentions += [Mention(*span, None) for gap in gaps for span in find_remains(text, *gap)]
    return sorted(mentions, key=lambda mention: mention.start)


def _pairs(text: str) -> Iterator[_Pair]:
    done, swapped = 0, False
    for letter in _LATITUDE_LETTER.finditer(text):
        if letter.start() < done:
            continue
        if pair := _letters_last(text, letter, done):
            swapped = _may_be_swapped(
                text, letter, pair, text[max(done, pair.start - 3) : pair.start], swapped
            )
            pair = replace(pair, needs_support=pair.needs_support or swapped)
        if pair := pair or _letters_first(text, letter, done):
            done = pair.end
            yield pair


def _may_be_swapped(text: str, letter: re.Match[str], pair: _Pair, lead: str, last_was: bool) -> bool:
    """In a damaged list with the letters first, `E 31-10 N 61-25 E 31` reads well the wrong way round."""
    after_east = re.search(r"(?<![A-Z])[EW*] ?$", lead) or (last_was and not lead.strip())
    letter_may_lead = text[letter.start() - 1].isspace() or text[letter.end()].isdigit()
    return bool(after_east and letter_may_lead and re.match(r" ?[\d*]{2}", text[pair.end : pair.end + 3]))


def _letters_last(text: str, letter: re.Match[str], done: int) -> _Pair | None:
    after = _LONGITUDE_AFTER.match(text, letter.end())
    if not after or len(after[3]) > len(letter[0]):  # 54-20N 008-19 WEST CARDINAL has lost its E
        return None
    before = text[max(done, letter.start() - 48) : letter.start()]
    for lon in filter(None, (read_angle(after[2]), read_angle(after[2].replace("\n", "")))):
        for lat, length, rejoined in _latitudes(before, lon):
            lead = before[:-length]
            if lead.endswith("*"):
                return None
            if lat.unit == "degrees" and (
                re.search(
                    r"(?:[\d*][-.,'°]|(?<![\d*])0?[\d*]{2} |\d ?- )$", lead
                )  # the end of a longer number
                or _is_wind(lead, letter[0], text, after.end())
            ):
                return None
            # A slash against two-digit degrees may stand for a garbled third digit.
            slashed = after[1].endswith((" /", "\n/")) and len(lon.d) < 3
            unsure = rejoined or slashed or _may_be_degrees(lead, lat)
            return _Pair(letter.start() - length, after.end(), lat, lon, letter[0][0] + after[3][0], unsure)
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


def _letters_first(text: str, letter: re.Match[str], done: int) -> _Pair | None:
    """Beware of lists: after a damaged latitude, `N 033-38E 69-58` reads well and is the wrong way round."""
    if re.search(
        r"(?:[\d*]\d|\*|[.,]\d|\d['\"])['\"]? ?$|\d\.?$", text[max(done, letter.start() - 5) : letter.start()]
    ):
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
                return _Pair(letter.start(), end, lat, lon, letter[0][0] + match[2])
    return None


def _is_range(pair: _Pair, weather: bool) -> bool:
    """Forecasts name sea areas by ranges of degrees, `63-66 N, 0-10 W`, and winds by ranges of knots."""
    return (
        weather
        and len(pair.lon.d) < 3
        and all(
            half.unit == "minutes" and half.separator == "-" and not half.fraction
            and 0 < int(half.m) - int(half.d) <= 20
            for half in (pair.lat, pair.lon)
        )
    )  # fmt: skip


def _habits(text: str, pairs: list[_Pair]) -> _Habits:
    halves = [half for pair in pairs for half in (pair.lat, pair.lon)]
    decimals = [half.fraction for half in halves if half.unit == "degrees" and half.fraction]
    return _Habits(
        decimal_degrees="DECIMAL" in text or any(len(digits) > 1 and digits >= "6" for digits in decimals),
        omits_zeros=sum(half.short and _may_omit_zeros(half) for half in halves) > 1,
        writes_seconds=any(half.exact_seconds for half in halves),
        writes_hundredths=any(len(half.s) == 2 and half.s >= "60" and not half.fraction for half in halves),
        pads_longitudes=any(len(pair.lon.d) == 3 for pair in pairs if _is_plain(pair.lon)),
    )


def _is_plain(half: Angle) -> bool:
    return half.unit != "degrees" and half.well_formed and not half.short


def _may_omit_zeros(half: Angle) -> bool:
    """Writers who leave out zeros use marks or decimal seconds; those who use dashes never do."""
    return half.separator != "-" and (half.exact_seconds or (half.unit == "minutes" and bool(half.mark)))


def _is_readable(pair: _Pair, habits: _Habits) -> bool:
    lat, lon = pair.lat, pair.lon
    if not all(half.well_formed and _is_clear(half, habits) for half in (lat, lon)):
        return False
    if lat.degrees > 90 or lon.degrees > 180:
        return False
    if lat.unit == "degrees":
        return len(lat.d) == 2 or bool(lat.mark)
    if "°" in lat.separator and "°" in lon.separator:
        return True
    if all(half.separator == half.point == "." and len(half.fraction) == 2 for half in (lat, lon)):
        return False  # 57.54.30 may end in seconds or in hundredths
    fewest_lon_digits = 3 if not lon.separator else 1 if lon.mark and lon.d != "0" else 2
    return len(lat.d) >= 2 and len(lon.d) >= fewest_lon_digits


def _is_clear(half: Angle, habits: _Habits) -> bool:
    if half.unit == "degrees":  # 57.54 may be 57 degrees 54 minutes
        return len(half.fraction) < 2 or habits.decimal_degrees or bool(half.mark)
    if half.short and not (_may_omit_zeros(half) and (habits.omits_zeros or len(half.m) == 2)):
        return False
    if half.unit == "seconds" and not half.exact_seconds:  # the last pair may be hundredths
        return not habits.writes_hundredths and (half.inner != "'" or habits.writes_seconds)
    return True


def _needs_support(pair: _Pair, habits: _Habits) -> bool:
    lost_digit = habits.pads_longitudes and len(pair.lon.d) < 3 and pair.lon.unit != "degrees"
    half_packed = bool(pair.lon.separator) and not pair.lat.separator
    return pair.needs_support or lost_digit or half_packed


def _is_supported(index: int, pairs: list[_Pair], habits: _Habits) -> bool:
    pair = pairs[index]
    around = pairs[max(0, index - _SUPPORT_REACH) : index + _SUPPORT_REACH + 1]
    if _needs_support(pair, habits):
        certain = (other for other in around if not _needs_support(other, habits))
        return any(distance_nm(pair.position, other.position) < _SUPPORT_NM for other in certain)
    if pair.lat.unit == "degrees":
        return True  # a forecast's lows and highs are an ocean apart
    others = [other for other in around if other is not pair and other.lat.unit != "degrees"]
    too_few_to_judge = len(others) < (2 if len(pair.lon.d) == 3 else 1)
    return too_few_to_judge or any(distance_nm(pair.position, other.position) < _STRAY_NM for other in others)
