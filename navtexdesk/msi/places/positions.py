"""Finds the positions in a message. A wrong one is worse than none, so every doubt leaves one unread."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.places.angles import Angle
from navtexdesk.msi.places.pairs import Pair, find_pairs
from navtexdesk.msi.places.remains import find_remains
from navtexdesk.msi.spelling import with_unit_marks

# LAT N LONG E
_COLUMN_HEADING = re.compile(r"LAT\w{0,5}\W{0,3}([NS])\W{1,3}LON\w{0,6}\W{0,3}([EW])\W{0,2}\n")
# 31 51 30 034 39 18
_COLUMN_ROW = re.compile(r"(?m)(?<!\d)(\d\d[ -]\d\d[ .]\d{1,4}) (\d{3}[ -]\d\d[ .]\d{1,4})$")
_SPACED_HALF = r"(\d{2,3}) ?- ?(\d\d(?:(?: | ?- ?)\d\d)?(?:[.,] ?\d{1,4})?'? ?)"
# 34 - 50.2 S
_SPACED_DASHES = re.compile(rf"(?<![\d*-]){_SPACED_HALF}([NS][\s,]{{1,2}}){_SPACED_HALF}(?=[EW])")
_LAST_KNOWN = re.compile(r"LAST|LATEST|\bLKP\b|EPIRB")

_SUPPORT_NM = 60
_STRAY_NM = 1000
_SAME_HALF_DEG = 3
_SUPPORT_REACH = 8  # how many positions on either side are asked for support


class Mention(NamedTuple):
    """Where the text gives a position; `position` is None if that cannot be trusted."""

    start: int
    end: int
    position: Position | None
    coarse: bool = False
    """It is in whole or decimal degrees, as in forecasts and ice reports."""


@dataclass(frozen=True)
class _Habits:
    """What the message as a whole shows of its writer's way with figures."""

    decimal_degrees: bool
    omits_zeros: bool
    writes_seconds: bool
    writes_hundredths: bool
    pads_longitudes: bool
    short_longitudes: bool
    zero_for_degree_sign: bool


def in_usual_form(text: str) -> str:
    """Plain text with marks for the units, tight dashes, and hemispheres on every position."""
    text = with_unit_marks(text)
    text = _SPACED_DASHES.sub(_tightened, text) if " -" in text or "- " in text else text
    # The hemispheres of a table may stand only in its heading.
    if not (heading := _COLUMN_HEADING.search(text)):
        return text
    rows = _COLUMN_ROW.sub(rf"\1{heading[1]} \2{heading[2]}", text[heading.end() :])
    return text[: heading.end()] + rows


def _tightened(position: re.Match[str]) -> str:
    if not re.search(" -|- ", position[0]):
        return position[0]
    return re.sub(r" ?- ?", "-", position[0]).replace(". ", ".")


def find_positions(text: str, weather: bool) -> list[Mention]:
    """Every position in `text`, which is in plain spelling, in order."""
    found = list(find_pairs(text))
    pairs = [pair for pair in found if not _is_range(pair, weather)]
    habits = _habits(text, pairs)
    pairs_read = [pair for pair in pairs if _is_readable(pair, habits)]
    trusted = {
        pair.start for index, pair in enumerate(pairs_read) if _is_supported(text, index, pairs_read, habits)
    }
    mentions = [
        Mention(p.start, p.end, p.position if p.start in trusted else None, p.lat.unit == "degrees")
        for p in pairs
    ]
    gaps = zip([0, *(p.end for p in found)], [*(p.start for p in found), len(text)], strict=True)
    mentions += [Mention(*span, None) for gap in gaps for span in find_remains(text, *gap)]
    return sorted(mentions, key=lambda mention: mention.start)


def _is_range(pair: Pair, weather: bool) -> bool:
    """Forecasts name sea areas by ranges of degrees, `63-66 N, 0-10 W`, and winds by ranges of knots."""
    for half in (pair.lat, pair.lon):
        dashed = half.unit == "minutes" and half.separator == "-" and not half.fraction
        if not (dashed and 0 < int(half.m) - int(half.d) <= 20):
            return False
    return weather and len(pair.lon.d) < 3


def _habits(text: str, pairs: list[Pair]) -> _Habits:
    halves = [half for pair in pairs for half in (pair.lat, pair.lon)]
    decimals = [half.fraction for half in halves if half.unit == "degrees" and half.fraction]
    return _Habits(
        decimal_degrees="DECIMAL" in text or any(len(digits) > 1 and digits >= "6" for digits in decimals),
        omits_zeros=sum(half.short and _may_omit_zeros(half) for half in halves) > 1,
        writes_seconds=any(half.exact_seconds for half in halves),
        writes_hundredths=any(len(half.s) == 2 and half.s >= "60" and not half.fraction for half in halves),
        short_longitudes=sum(len(pair.lon.d) == 1 and _is_plain(pair.lon) for pair in pairs) > 1,
        zero_for_degree_sign=any(re.fullmatch(r"[1-8]\d0", pair.lat.d) for pair in pairs),
        pads_longitudes=any(len(pair.lon.d) == 3 for pair in pairs if _is_plain(pair.lon)),
    )


def _is_plain(half: Angle) -> bool:
    return half.unit != "degrees" and half.well_formed and not half.short


def _may_omit_zeros(half: Angle) -> bool:
    """Writers who leave out zeros use marks or many decimals; those who use dashes never do."""
    exact_minutes = half.unit == "minutes" and (bool(half.mark) or len(half.fraction) > 2)
    return half.separator != "-" and (half.exact_seconds or exact_minutes)


def _is_readable(pair: Pair, habits: _Habits) -> bool:
    lat, lon = pair.lat, pair.lon
    if not all(half.well_formed and _is_clear(half, habits) for half in (lat, lon)):
        return False
    if lat.degrees > 90 or lon.degrees > 180 or (habits.zero_for_degree_sign and lon.d.endswith("0")):
        return False
    if lat.unit == "degrees":
        return len(lat.d) == 2 or bool(lat.mark)
    if "°" in lat.separator and "°" in lon.separator:
        return True
    if all(half.separator == half.point == "." and len(half.fraction) == 2 for half in (lat, lon)):
        return False  # 57.54.30 may end in seconds or in hundredths
    unpadded = habits.short_longitudes or (bool(lon.mark) and lon.d != "0")
    if not lon.separator:
        return len(lat.d) >= 2 and len(lon.d) >= 3
    return len(lat.d) >= 2 and (unpadded or len(lon.d) >= 2)


def _is_clear(half: Angle, habits: _Habits) -> bool:
    if half.unit == "degrees":  # 57.54 may be 57 degrees 54 minutes
        return len(half.fraction) < 2 or habits.decimal_degrees or bool(half.mark)
    if half.short and not (_may_omit_zeros(half) and (habits.omits_zeros or len(half.m) == 2)):
        return False
    if half.unit == "seconds" and not half.exact_seconds:  # the last pair may be hundredths
        return not habits.writes_hundredths and (half.inner != "'" or habits.writes_seconds)
    return True


def _needs_support(pair: Pair, habits: _Habits) -> bool:
    lost_digit = habits.pads_longitudes and len(pair.lon.d) < 3 and pair.lon.unit != "degrees"
    half_packed = bool(pair.lon.separator) and not pair.lat.separator
    return pair.needs_support or lost_digit or half_packed


def _is_supported(text: str, index: int, pairs: list[Pair], habits: _Habits) -> bool:
    pair = pairs[index]
    around = pairs[max(0, index - _SUPPORT_REACH) : index + _SUPPORT_REACH + 1]
    if _needs_support(pair, habits):
        certain = (other for other in around if not _needs_support(other, habits))
        return any(distance_nm(pair.position, other.position) < _SUPPORT_NM for other in certain)
    if pair.lat.unit == "degrees":
        return True  # a forecast's lows and highs are an ocean apart
    others = [other.position for other in around if other is not pair and other.lat.unit != "degrees"]
    too_few_to_judge = len(others) < (2 if len(pair.lon.d) == 3 else 1)
    last_known = _LAST_KNOWN.search(text, max(0, pair.start - 40), pair.start)
    return too_few_to_judge or bool(last_known) or not _is_stray(pair.position, others)


def _is_stray(position: Position, others: list[Position]) -> bool:
    """One wrong character moves a position far from a group, but leaves its other half among them."""
    if any(distance_nm(position, other) <= _STRAY_NM for other in others):
        return False
    grouped = all(distance_nm(others[0], other) < _STRAY_NM / 4 for other in others)
    offsets = (min(abs(position.lat - lat), abs(position.lon - lon)) for lat, lon in others)
    return grouped and min(offsets) < _SAME_HALF_DEG
