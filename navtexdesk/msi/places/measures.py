"""Radii, widths and bearings, in figures or in words."""

import re
from functools import lru_cache
from typing import NamedTuple

from navtexdesk.msi.languages import words as words_for
from navtexdesk.msi.spelling import compiled

_NUMBERS = {word: value for value, word in enumerate(words_for("units"))}
_NUMBERS |= {word: 10 * tens for tens, word in enumerate(words_for("tens"), 2)}
_NUMBER_WORD = rf"(?:{'|'.join(_NUMBERS)}|HUNDRED|THOUSAND|HALF|QUARTER)\b"
_IN_WORDS = rf"\b(?:AN?\s)?{_NUMBER_WORD}(?:[\s-](?:{_NUMBER_WORD}|(?:AND|OF|AN?|POINT|DECIMAL)\b)){{0,6}}"
_IN_FIGURES = r"(?<![\d.,/-])(?:\d{1,5}(?:[.,]\d{1,3})?|[13]/[24])"
# What is left of a longer number, such as TW*NTY FIVE, is no distance.
_WHOLE = r"(?<!\*)(?<!\*\s)(?<!\*[A-Z][\s-])(?<!TY[\s-])"
_MILES = r"N[./]?\s?M[IS]?\b|SM\b|(?:NAUTICAL\s|SEA\s|N\.?\s?)?MILE(?:S|\(S\))?"
_OTHER_UNITS = r"CABLES?|CBL|KMS?\b|KILOMET\w+|MET(?:RE|ER)[SN]?|MTR?S?\b|YDS|YARDS|M\b"
_VALUE = rf"(?P<value>(?<!\*){_IN_FIGURES}|{_WHOLE}{_IN_WORDS})"
_DISTANCE = rf"{_VALUE}(?:\s\([\d.]{{1,5}}\))?[\s-]?(?P<unit>{_MILES}|{_OTHER_UNITS})"  # 0,5 NM, TWO (2) NM
_METRES_PER_UNIT = {"MI": 1852, "ME": 1, "MT": 1, "N": 1852, "S": 1852, "C": 185.2, "K": 1000, "Y": 0.9144}
_has_distance = lru_cache(maxsize=16)(re.compile(rf"(?:(?=\d)|\b){_DISTANCE}").search)
_LONGEST_NM = 2000

_POSITION = r"PO?S\w{0,7}|POINTS?|LOCATIONS?|COORD\w{0,7}"
_POSITION_WORDS = rf"(?:(?:THE|EACH|OF|APPROX\w{{0,6}}|FOLLOWING|TWO|THREE|{_POSITION})\b\W{{0,3}}){{0,6}}"
_UP_TO = r"UP\s?TO(?=[^:]{1,24}\sFROM\b)"  # UP TO 12 NM FROM
_WITHIN = rf"(?:WITHIN|{_UP_TO})[\s:]{{1,2}}(?:(?:ABOUT|A\sDISTANCE\sOF|APPROX\w{{0,6}}\.?)\s)?{_DISTANCE}"
_NAME_WORD = r"(?!COAST|SHORE|LINE|TRACK|ROUTE|CABLE|PIPE|AREA|BOUND|ZONE)[A-Z\d/'-]{1,16}+"
_NAMED_PLACE = rf"(?:{_NAME_WORD}\b\s?){{1,7}}(?:\(|:\s?|(?:IN|AT)\s{_POSITION_WORDS})"
_FROM = r"(?:(?:RANGE\s)?OF|FROM|FM|CENT[ER]{2}E?D\s(?:ON|AT|IN))"
_LABEL = r"(?=(?:(?<=:\s)(?!.*(?:COAST|SHORE|LINE))[^:.]{1,30}:?\s?)?$)"  # a name or a time, in a list
_COMPASS = r"(?:[NSEW]{1,3}|(?:(?:NORTH|SOUTH|EAST|WEST)[\s-]?){1,3})"
_RADII = (
    # 40 MILES W OF: the position is not the place, but the circle holds it
    rf"{_DISTANCE}\s(?:TO\sTHE\s)?{_COMPASS}\sOF\s{_POSITION_WORDS}$",
    rf"(?:CIRCLE\sOF\s|\bR ?= ?|\(R ){_DISTANCE}(?!\s(?:IN\s)?DIAM)",
    rf"BETWEEN\s[\d.]{{1,4}}\sAND\s{_DISTANCE}\s{_FROM}\s{_POSITION_WORDS}$",  # all of the ring
    rf"RADIUS\W{{0,3}}(?:(?:OF|VON|IS)\s)?(?:ABOUT\s)?{_DISTANCE}",  # RADIUS OF 8 NM
    # 500 M AROUND
    rf"{_DISTANCE}\.?\s(?:(?:IN|OF|AS|ESTABLISHED)\s)?(?:RADIUS|CIRCLE|AROUND|UM\b)",
    rf"{_WITHIN}(?:\s{_FROM})?\W{{0,3}}{_POSITION_WORDS}{_LABEL}",  # WITHIN TEN MILES OF PSN
    rf"{_WITHIN}\s(?:OF|FROM)\s{_NAMED_PLACE}$",  # WITHIN 2 NM OF THE WRECK IN
    rf"{_WITHIN}\s(?:OF|FROM)\sTH(?:IS|AT)\s(?:PO?S|POINT)",
    rf"{_DISTANCE}\s(?:\w+\s)?(?:ZONE|AREA)\sAROUND\s{_POSITION_WORDS}$",
    rf"EXTENDING\s(?:UP\s?)?TO\s{_DISTANCE}(?=\s(?:BETWEEN|FROM)\s(?:BEARING|RADIAL|AZIMUTH))",
)
_DIAMETERS = (
    rf"DIAMETER\W{{1,3}}(?:OF\s)?{_DISTANCE}",
    rf"{_DISTANCE}\s(?:IN\s)?DIAMETER",
)
_WIDEST_OBJECT_NM = 0.05  # anything less is the diameter of a buoy
_A_LINE = r"(?:(?:THE|AN?|CENT[ER]{2}|TRACK|STRAIGHT|FOLLOWING|CABLE|PIPE)\s?){0,4}(?:LINE|TRACK|ROUTE)"
_SIDES = r"(?:(?:ON|TO|FOR|AT)\s)?(?:EITHER|EACH|BOTH)\sSIDES?"
_HALF_WIDTHS = (
    rf"{_WITHIN}\s(?:OF|FROM|FM|ALONG)\s{_A_LINE}",  # WITHIN 40 MILES OF TRACKLINE
    rf"{_DISTANCE}\s(?:WIDE\s)?{_SIDES}",  # 22NM EITHER SIDE
    rf"{_DISTANCE}\sRADIUS\s(?:OF|FROM|ALONG)\s{_A_LINE}",  # 2 NM RADIUS OF A LINE
)
_WIDTHS = (
    # just after a line's end
    rf"^\W{{1,3}}(?:WITH\s(?:A\s)?)?WIDTH\W{{1,2}}(?:OF\s)?{_DISTANCE}",
    rf"{_DISTANCE}\s(?:WIDE\s)?(?:CORRIDOR|LANE|STRIP)",  # A 4 NM WIDE CORRIDOR
    rf"{_DISTANCE}\s(?:IN\s)?WID(?:E|TH),?\s(?:CENT[ER]{{2}}E?D\sON|ALONG)\s{_A_LINE}",
    rf"(?:CORRIDOR|LANE|STRIP),?\s(?:OF\s)?(?:WIDTH\W{{1,2}}(?:OF\s)?)?{_DISTANCE}",
    rf"(?:CHANNEL|ROUTE|WAY)\sWIDTH\W{{1,2}}(?:(?:OF|UP\sTO)\s)?{_DISTANCE}",
)
_CLEARANCE = re.compile(r"BERTH|CLEARANCE|AHEAD|ASTERN")  # what ships are asked to keep, and no width

_BEARING = r"(?<![\d*.,])(\d{1,3}(?:\.\d)?)(?![\d*])\s?(?:°\s?)?(?:\(?T(?:RUE)?\b\)?\s?)?"
_OPENS_SECTOR = r"(?:BETWEEN|FROM|ARC|SECTOR|BEARINGS?|AZIMUTHS?|RADIALS?)(?:\sOF)?[\s:]{1,2}"
_SECTOR = re.compile(  # BETWEEN 270° AND 360°, IN AN ARC 285° CLOCKWISE TO 040°
    rf"{_OPENS_SECTOR}{_BEARING}((?:ANTI|COUNTER)?[\s-]?CLOCKWISE\s)?(?:AND|TO|-)\s?{_BEARING}"
)

_SECTOR_IN_DOUBT = re.compile(
    r"EXCEPT|EXCLUD|OUTSIDE|THROUGH|THRU|VIA\b|ANTI|COUNTER|\d ?°? ?(?:AND|TO|-) ?\d"
)
_REACH = rf"(?:RANGE|UP\s?TO|OUT\sTO|DISTANCE|SECTOR)\W{{1,2}}(?:OF\s)?{_DISTANCE}"


class Measure(NamedTuple):
    nm: float
    start: int
    end: int


def radius(words: str) -> Measure | None:
    """The last radius in `words`."""
    measure = _last(_RADII, words)
    if not measure and (diameter := _last(_DIAMETERS, words)) and diameter.nm > _WIDEST_OBJECT_NM:
        return diameter._replace(nm=diameter.nm / 2)
    return measure


def reach(words: str) -> Measure | None:
    """How far a sector extends."""
    return _last((_REACH,), words)


def half_width(words: str) -> Measure | None:
    """How far a corridor reaches to each side of its line."""
    measure = _last(_HALF_WIDTHS, words)
    if not measure and (width := _last(_WIDTHS, words)):
        measure = width._replace(nm=width.nm / 2)
    if measure and _CLEARANCE.search(words, max(0, measure.start - 40), measure.end + 12):
        return None
    return measure


def sector(words: str) -> tuple[float, float] | None:
    """The bearing on which a sector starts, and its clockwise sweep. In doubt there is only the circle."""
    match = _SECTOR.search(words)
    if not match or not re.search("°|BEARING|AZIMUTH|RADIAL", words[max(0, match.start() - 9) : match.end()]):
        return None
    # It may be the part that is left out, one of several, or meant the other way round.
    if _SECTOR_IN_DOUBT.search(f"{words[: match.start()][-24:]}|{words[match.end() :][:30]}"):
        return None
    first, last, turn = float(match[1]), float(match[3]), match[2] or ""
    if turn.startswith(("ANTI", "COUNTER")):
        first, last = last, first
    sweep = (last - first) % 360
    may_run_backwards = first > last and sweep > 180 and not turn
    return None if max(first, last) > 360 or not sweep or may_run_backwards else (first, sweep)


def _last(forms: tuple[str, ...], words: str) -> Measure | None:
    found = (
        (match for form in forms for match in compiled(form).finditer(words)) if _has_distance(words) else ()
    )
    if not (match := max(found, key=re.Match.start, default=None)):
        return None
    written, unit = match.group("value", "unit")
    if re.match(r"0\d", written):
        return None  # 05 NM has lost its decimal comma
    metres = _METRES_PER_UNIT.get(unit[:2]) or _METRES_PER_UNIT.get(unit[0], 1)
    if metres <= 1:  # 1,500 METRES
        written = re.sub(r"[.,](?=\d{3})", "", written)
    value = _value(written)
    if unit == "M" and value < 100:
        return None  # miles or metres
    nm = round(value * metres / 1852, 4)
    return Measure(nm, *match.span()) if 0 < nm < _LONGEST_NM else None


def _value(written: str) -> float:
    if "/" in written:
        return int(written[0]) / int(written[2])
    if re.fullmatch(r"[1-9]\d?,\d00", written):  # 1,500 METRES
        return float(written.replace(",", ""))
    if written[0].isdigit():
        return float(written.replace(",", "."))
    whole, *decimals = re.split(r"POINT|DECIMAL", written)
    value = 0.0
    for word in re.findall(r"AND|[A-Z]+", whole):
        if word in ("HUNDRED", "THOUSAND"):
            hundreds = value % 1000
            value += (hundreds or 1) * (100 if word == "HUNDRED" else 1000) - hundreds
        elif word in ("HALF", "QUARTER"):  # ONE HALF, but ONE AND A HALF
            added_to = _value(whole.partition("AND")[0]) if "AND" in whole.partition(word)[0] else 0
            return added_to + (0.5 if word == "HALF" else 0.25)
        else:
            value += _NUMBERS.get(word, 0)
    digits = "".join(str(_NUMBERS.get(word, "")) for word in re.findall("[A-Z]+", "".join(decimals)))
    return value + float(f"0.{digits}")
