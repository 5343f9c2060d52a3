"""Own position, as sailors type it."""

import re

from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.msi.spelling import plain, with_unit_marks

_EXAMPLE = "50 12.5N 001 30.2W"
_LONGEST = 120
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_LETTERS_LAST = re.compile(r"([^NSEW]+)([NSEW])([^NSEW]+)([NSEW])[ .]*")  # 50 12.5N 001 30.2W
_LETTERS_FIRST = re.compile(r"([NSEW])([^NSEW]+)([NSEW])([^NSEW]+)")  # N50 12.5 W001 30.2
_LOCATOR = re.compile(r"[A-R]{2}[0-9]{2}(?:[A-X]{2}(?:[0-9]{2}(?:[A-X]{2})?)?)?")  # JO22, IO80wq


def parse_position(text: str) -> Position:
    """Reads degrees, minutes or seconds with hemispheres, or signed degrees with the latitude first.

    A Maidenhead locator stands for the middle of its square.
    """
    if len(text) > _LONGEST:
        raise _refusal(text[:20] + "...", "it is too long")
    if _LOCATOR.fullmatch(locator := re.sub(r"[\s;]", "", text.upper())):
        return _middle_of(locator)
    typed = with_unit_marks(plain(text)).replace("\n", " ")
    typed = re.sub(r"^[(\[](.*)[)\]]$", r"\1", typed)
    typed = re.sub(r"(NORTH|SOUTH|EAST|WEST)", lambda word: word[0][0], typed)
    if re.match(r"\W*(?:LON|LNG)", typed) and "LAT" in typed:
        longitude, _, latitude = typed.partition("LAT")
        typed = f"LAT{latitude}; {longitude}"
    typed = re.sub(r"(?:LAT(?:ITUDE)?|LON(?:G(?:ITUDE)?)?|LNG)\.?[ :=]*", "", typed).strip(" ,;")
    typed = re.sub(r"(?<=\d)'([.,]\d+)", r"\1'", typed).replace("*", "°")
    try:
        if re.search(r"[^\dNSEW .,;:/°'\"+-]", typed):
            raise ValueError("it has something other than figures and N, S, E or W")
        lat, lon = _with_letters(typed) if re.search("[NSEW]", typed) else _with_signs(typed)
        if abs(lat) > 90 or abs(lon) > 180:
            raise ValueError("latitude ends at 90 degrees and longitude at 180")
    except ValueError as error:
        raise _refusal(text, str(error)) from None
    return Position(lat, lon)


def _refusal(text: str, reason: str) -> UserError:
    return UserError(
        f"Cannot read {text!r} as a position: {reason}. Type it like {_EXAMPLE}, IO90fe or 50.208, -1.503."
    )


def _middle_of(locator: str) -> Position:
    lat, lon, height = -90.0, -180.0, 180.0
    for east, north, parts in zip(locator[::2], locator[1::2], (18, 10, 24, 10, 24), strict=False):
        height, first = height / parts, ord("0" if parts == 10 else "A")
        lat, lon = lat + height * (ord(north) - first), lon + 2 * height * (ord(east) - first)
    return Position(lat + height / 2, lon + height)


def _with_letters(typed: str) -> tuple[float, float]:
    if match := _LETTERS_LAST.fullmatch(typed):
        halves = {match[2]: match[1], match[4]: match[3].lstrip(" .,;/-")}
    elif match := _LETTERS_FIRST.fullmatch(typed):
        halves = {match[1]: match[2], match[3]: match[4]}
    if not match or len(halves.keys() & "NS") != 1 or len(halves.keys() & "EW") != 1:
        raise ValueError("it needs one of N and S, and one of E and W")
    if any(half.strip().startswith("-") for half in halves.values()):
        raise ValueError("it has both a minus sign and a hemisphere")
    packed = [bool(re.search(r"(?<![\d.,])\d{4}", half)) for half in halves.values()]
    if any(packed) and any(re.fullmatch(r"\W*\d{3}(?:\.\d+)?\W*", half) for half in halves.values()):
        raise ValueError("three figures may be degrees, or degrees and minutes")
    value = {letter: _degrees(half) for letter, half in halves.items()}
    return value.get("N", 0) - value.get("S", 0), value.get("E", 0) - value.get("W", 0)


def _with_signs(typed: str) -> tuple[float, float]:
    # The first separator that gives two halves; a bare comma comes last, as it may be a decimal one.
    for separator in (r" ?[;/] ?", r" ?, ", r",(?=[-+])", r" (?=[-+]?[\d.,]+ ?°)", " ", ","):
        halves = re.split(separator, typed)
        if len(halves) == 2 and all(_NUMBER.search(half) for half in halves):
            break
    else:
        raise ValueError("without N, S, E and W it must be two numbers of degrees")
    if separator in (" ", ",") and not re.search(r"[-+.°]|,.*,", typed) and typed.strip("0, "):
        raise ValueError("it may be only a latitude; add N or S, and E or W")
    if any(len(_NUMBER.findall(half)) > 1 for half in halves) and not any(half[0] in "+-" for half in halves):
        raise ValueError("degrees and minutes need N or S, and E or W")
    if any(re.search(r".\+|\D-|-\D|-$", half) for half in halves):
        raise ValueError("a sign must stand before its number")
    lat, lon = (_degrees(half, packed=False) * (-1 if half.startswith("-") else 1) for half in halves)
    return lat, lon


def _degrees(half: str, packed: bool = True) -> float:
    if re.search(r"(?<![\d°'\" ])[.,]\d| \.\d", half):
        raise ValueError("a number starts with a decimal point")
    # 50.12.5 is degrees, minutes and tenths; 50.12.30 might end in seconds.
    half = re.sub(r"^ ?(\d{1,3})\.(\d\d(?:,\d+|\.\d(?:\d\d+)?))(?!\d)", r"\1 \2", half)
    fields = [field.replace(",", ".") for field in _NUMBER.findall(half)]
    if packed and len(fields) == 1 and (digits := re.fullmatch(r"(\d{2,3})(\d\d)(\d\d)?(\.\d+)?", fields[0])):
        fields = [field for field in digits.groups()[:3] if field]
        fields[-1] += digits[4] or ""
    if not 1 <= len(fields) <= 3 or any("." in field for field in fields[:-1]):
        raise ValueError("each half must be degrees, then minutes, then seconds")
    values = list(map(float, fields))
    if any(value >= 60 for value in values[1:]):
        raise ValueError("minutes and seconds end at 60")
    return sum(value / 60.0**place for place, value in enumerate(values))
