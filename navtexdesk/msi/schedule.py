"""The dates and hours in a text, as periods. One that is left over makes all of them unsure."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import groupby

from navtexdesk.msi.languages import any_of
from navtexdesk.msi.times import ANY_MONTH, STALE_BROADCAST, month_number

Period = tuple[datetime, datetime]
_DAY = timedelta(days=1)
_MOST_PERIODS = 100
_MOST_TOKENS = 600
_DAY_ZERO = datetime.min.replace(tzinfo=UTC)
"""Hours with no date are kept as periods of this day."""

# Each token is one letter to the grammar below. What is no token ends a phrase.
_TOKEN = re.compile(
    rf"""(?P<M>(?<![A-Z]){ANY_MONTH}\.?(?:[\s,]{{0,2}}(?:20[1-3]\d|\d\d)(?![\dZ]|[:H.]\d|\s?(?:UTC|{ANY_MONTH})))?
        | (?<=\d)\.[01]\d\.20\d\d\b)
    | (?P<G>\d{{6}}(?!\d)) | (?P<H>(?:[01]\d|2[0-4])[:H.]?[0-5]\d(?!\d|\.\d))
    | (?P<d>\d\d?(?:ST|ND|RD|TH)?(?!\d))
    | (?P<z>(?:UTC|GMT|Z)\b) | (?P<t>-|\b{any_of("to")}\b) | (?P<a>[,;&]|\b{any_of("also")}\b)
    | (?P<f>\b{any_of("since")}\b) | (?P<b>\b{any_of("between")}\b) | (?P<y>\b{any_of("daily")}\b)
    | (?P<_>[\s:()]|\b{any_of("on")}\b) | (?P<x>\d+|[^\W\d]+|.)""",
    re.VERBOSE,
)
_MOMENT = r"(?:GM?|dMH|HdM)"
_DAYS = r"(?:fdM?tdM?|bdM?adM?|dM?(?:tdM?)?)"
_CLAUSE = re.compile(
    rf"(?:a*|t)(?:(?P<span>f?{_MOMENT}t{_MOMENT}|b{_MOMENT}a{_MOMENT})(?!tH)|(?P<hours>f?HtH|bHaH)"
    rf"|(?P<days>{_DAYS})(?![dG]))"
)
_SPEAKS_OF_TIME = re.compile(r"[MG]|H.?[zt]|[tf]H|z")


class UnsureError(ValueError):
    """A date or an hour cannot be read, or has more than one reading."""


@dataclass(frozen=True)
class Schedule:
    periods: list[Period]
    zoned: bool
    """Its hours are said to be in UTC."""
    has_hours: bool


_Token = tuple[str, str]


def read_schedule(text: str, issued_utc: datetime) -> Schedule:
    """Raises ValueError unless all is read."""
    sentences = [list(_phrases(sentence)) for sentence in re.split(r"\.\s(?=[A-Z]{3})", text)]
    kinds = "".join(kind for phrases in sentences for phrase in phrases for kind, _ in phrase)
    if not 0 < len(kinds) <= _MOST_TOKENS:
        raise UnsureError
    periods = [period for phrases in sentences for period in _periods(phrases, issued_utc, "y" in kinds)]
    return Schedule(_joined(periods), "z" in kinds, has_hours=bool({"G", "H"} & set(kinds)))


def _periods(phrases: list[list[_Token]], issued_utc: datetime, daily: bool) -> list[Period]:
    """Those of one sentence, in which days and hours go together in pairs."""
    periods: list[Period] = []
    blocks: list[tuple[str, list[Period]]] = []
    for phrase in phrases:
        for name, group in groupby(_clauses(phrase, issued_utc), key=lambda clause: clause[0]):
            found = [period for _, period in group]
            if name == "span":
                periods += found
            else:
                blocks.append((name, found))
    if all(name == "days" for name, _ in blocks):
        whole_days = [(first, last + _DAY) for _, days in blocks for first, last in days]
        if any(len(days) == 1 and days[0][0] == days[0][1] for _, days in blocks):
            raise UnsureError  # a date alone may be that of a start, or of a report
        periods += whole_days
    else:
        for pair in map(dict, zip(blocks[::2], blocks[1::2], strict=True)):
            if len(pair) < 2 or (daily and pair["days"][0][0] == pair["days"][-1][1]):
                raise UnsureError
            periods += _daily(pair["days"], pair["hours"])
    return periods


def _phrases(text: str) -> Iterator[list[_Token]]:
    tokens = ((match.lastgroup or "x", match[0]) for match in _TOKEN.finditer(text) if match.lastgroup != "_")
    for is_other, group in groupby(tokens, key=lambda token: token[0] == "x"):
        phrase = list(group)
        if not is_other and _SPEAKS_OF_TIME.search("".join(kind for kind, _ in phrase)):
            yield phrase


def _clauses(phrase: list[_Token], issued_utc: datetime) -> Iterator[tuple[str, Period]]:
    present = {kind for kind, _ in phrase}
    if not present & set("Mzy") or not present & set("dGH"):
        raise UnsureError  # 1000-1500 may be depths, and UTC alone has lost its figures
    tokens = [token for token in phrase if token[0] not in "zy"]
    kinds = "".join(kind for kind, _ in tokens)
    years = [len(re.findall(r"\d", word)) for kind, word in tokens if kind == "M"]
    if 2 in years and not years[-1]:
        raise UnsureError  # 10 JAN 27 AND 28 JAN
    if re.fullmatch(rf"t(?:{_MOMENT}|dM)a?", kinds) and tokens[0][1] != "-":  # UNTIL 26 APR
        end = _moment(tokens, [], issued_utc)
        yield "span", (issued_utc, end if {"G", "H"} & set(kinds) else end + _DAY)
        return
    at, previous = 0, None
    while kinds[at:] not in ("", "a") and tokens[at:] != [("t", "-")]:
        clause = _CLAUSE.match(kinds, at)
        name = clause and clause.lastgroup
        # A dash may be a list's bullet, but TO is not.
        if not clause or not name or (kinds[at] == "t" and tokens[at][1] != "-"):
            raise UnsureError
        if name == previous == "days" and kinds[at] != "a":
            raise UnsureError  # 01 JAN 31 DEC; 24-25-26
        start, at, previous = clause.start(name), clause.end(), name
        middle = next((index for index in range(start, at) if kinds[index] in "ta"), None)
        first, last = tokens[start : middle or at], tokens[middle or start : at]
        if name == "hours":
            yield name, (_DAY_ZERO + _clock(first[-1][1]), _DAY_ZERO + _clock(last[-1][1]))
        else:
            end = _moment(last, tokens[at:], issued_utc)
            yield name, (_start(first, end), end)


def _clock(word: str) -> timedelta:
    digits = re.sub(r"\D", "", word)[-4:]
    if int(digits[2:]) > 59 or int(digits) > 2400:
        raise UnsureError
    return timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))


def _fields(tokens: list[_Token]) -> tuple[int, timedelta, int | None, int | None]:
    """Day, time of day, month and year."""
    words = dict(tokens)
    day = int((words.get("G") or words["d"])[:2].rstrip("SNRT"))
    month, year, *_ = [*re.findall(r"\d+|[^\W\d]+", words.get("M", "")), None, None]
    clock = _clock(words.get("G") or words.get("H") or "0000")
    return day, clock, month and month_number(month), year and 2000 + int(year) % 100


def _moment(tokens: list[_Token], following: list[_Token], issued_utc: datetime) -> datetime:
    """In a list, the month and the year are written once, further on."""
    day, clock, month, year = _fields(tokens)
    dates = [token for token in following if token[0] in "dGM"]
    if not month:
        named = next((at for at, (kind, _) in enumerate(dates) if kind == "M"), 0)
        if not named or day > _fields(dates[named - 1 : named])[0]:
            raise UnsureError
        _, _, month, year = _fields(dates[named - 1 : named + 1])
    assert month
    earliest = issued_utc - STALE_BROADCAST
    is_next_year = (month, day) < (earliest.month, earliest.day)
    return datetime(year or earliest.year + is_next_year, month, day, tzinfo=UTC) + clock


def _start(tokens: list[_Token], end: datetime) -> datetime:
    """The last such time before the end."""
    day, clock, month, year = _fields(tokens)
    month = month or (end.month if day <= end.day else (end.replace(day=1) - _DAY).month)
    start = datetime(year or end.year - (month > end.month), month, day, tzinfo=UTC) + clock
    if start > end:
        raise UnsureError
    return start


def _daily(days: list[Period], hours: list[Period]) -> list[Period]:
    """Hours that pass midnight end on the next day. Of too many, the nights between are kept too."""
    hours = [(opens, closes + _DAY * (closes <= opens)) for opens, closes in hours]
    if sum((last - first).days + 1 for first, last in days) * len(hours) > _MOST_PERIODS:
        hours = [(min(hours)[0], max(closes for _, closes in hours))]
        starts = [(first - _DAY_ZERO, last - _DAY_ZERO) for first, last in days]
    else:
        offsets = (a - _DAY_ZERO + _DAY * count for a, b in days for count in range((b - a).days + 1))
        starts = [(offset, offset) for offset in offsets]
    return [(opens + first, closes + last) for first, last in starts for opens, closes in hours]


def _joined(periods: list[Period]) -> list[Period]:
    """In order, and none overlapping. Too many become one, from the first to the last."""
    joined: list[Period] = []
    for start, end in sorted(periods):
        if joined and start <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(end, joined[-1][1]))
        else:
            joined.append((start, end))
    return joined if len(joined) <= _MOST_PERIODS else [(joined[0][0], joined[-1][1])]
