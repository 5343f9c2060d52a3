"""Lists of the warnings in force, which issuers send every week. Such a list cancels nothing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from navtexdesk.msi import references
from navtexdesk.msi.references import Reference
from navtexdesk.msi.times import ANY_MONTH

_HEADING = re.compile(
    r"(?:WARNINGS?|WARNS|WNGS?|MESSAGES|SAR|NAVAREA [IVX]{1,5})\s(?:(?:STILL|ARE|REMAIN)\s){0,2}"
    r"IN[ -]?FORCE\b|\bIN[ -]?FORCE\s(?:WARNINGS|BULLETIN|LIST)\b"
)
_ONLY_MENTIONED = re.compile(r"(?:TEXTS?|SUMMARY) OF ALL|\bALL\s(?:\w+\s){0,2}$")  # THE TEXTS OF ALL ...
_YEAR = r"(?:YEAR\s)?(?P<year>20\d\d)(?:\sSERIES\s?[:-]?|\s?:| - )"  # 2022 SERIES:
_NOT_A_TIME = rf"(?![\d*]|\s?(?:UTC|GMT|Z\b|{ANY_MONTH})|[.:]\d\d\b)"
_NOT_A_PARAGRAPH = r"(?!\d\d?\.-? ?[A-Z])"
_ITS_YEAR = r"(?:(?: ?/ ?|\sOF\s)(?P<own_year>(?:20)?\d\d)(?![\d*]))?"
_NUMBER = rf"{_NOT_A_PARAGRAPH}(?:NR-)?(?P<serial>\d{{1,4}}){_NOT_A_TIME}{_ITS_YEAR}"  # 168, 066/25
_REMARK = r"(?:-\d\b| ?\([\w,]{1,12}\))?"  # 396(21)
_ITEM = re.compile(rf"{_YEAR}|{_NUMBER}{_REMARK}|NIL\b|AREA [A-Z]\b")
_BETWEEN_ITEMS = re.compile(r"[\s,;.-]{0,4}(?:AND\s)?")
_OPENS_LIST = rf"\n|[:=]\s?|\bWNG:? |{ANY_MONTH} ?\d\d "
_FIRST_ITEM = re.compile(rf"\b(?=20\d\d\sSERIES)|(?:{_OPENS_LIST})(?={_YEAR}|{_NUMBER}|AREA [A-Z] )")
_NEXT_PARAGRAPH = re.compile(r"\n\d\d?\.-? ?[A-Z]|CANCEL")
_CLEAN_END = re.compile(r"\.?(?:\n|//|=| (?=\d\d?\. ?[A-Z]))|,? AND THIS")
# after what has cut the list in two
_GOES_ON = re.compile(r"\*|SERIES|\b\d{3}(?:/\d+)?, ?\d|\n\d{1,4}/\d\d\n")
_RANGE = re.compile(r"(?<![\d-])\d{1,4}(?:/\d\d)?-\d{2,4}\b")  # 10/26-22/26
_RECENT_ONLY = re.compile(r"ONLY THOSE|SIX WEEKS|42 DAYS")
_REACH_CHARS = 260

Number = tuple[str, int | None]
"""A serial number as written, and its year if that is known."""


@dataclass(frozen=True)
class InForceList:
    series: str
    """Empty for a station's own unnamed series."""
    numbers: tuple[Number, ...]
    whole: bool = True
    """It speaks for the whole series, and was read from end to end."""
    recent_only: bool = False
    """It does not go back beyond its earliest number."""

    def names(self, serial: str, year: int | None) -> bool:
        alike = (number for number in self.numbers if number[0].endswith(serial[-1:]))
        return any(is_same_number((serial, year), number) for number in alike)

    def omits(self, serial: str, year: int | None) -> bool:
        """Whether a warning of its series, issued before the list, should be in it and is not."""
        if not self.whole or not serial.isdigit() or self.names(serial, year):
            return False
        earliest = min((its_year or year or 0, int(number)) for number, its_year in self.numbers)
        return not self.recent_only or (year or earliest[0], int(serial)) > earliest


def is_same_number(first: Number, second: Number) -> bool:
    same_year = first[1] == second[1] or None in (first[1], second[1])
    return same_year and first[0].lstrip("0") == second[0].lstrip("0")


def find_lists(text: str, own: Reference | None) -> Iterator[InForceList]:
    """`text` is one warning in plain spelling, and `own` its number."""
    done = 0
    for heading in _HEADING.finditer(text) if "FORCE" in text else ():
        lead = text[max(0, heading.start() - 40) : heading.start()]
        first = _FIRST_ITEM.search(text, heading.end(), heading.end() + _REACH_CHARS)
        if heading.start() < done or _ONLY_MENTIONED.search(lead) or not first:
            continue
        preamble = text[heading.end() : first.end()]
        if _NEXT_PARAGRAPH.search(preamble):
            continue
        numbers, done = _numbers(text, first.end())
        if not numbers:
            continue
        # The series is named beside the numbers, or in the heading, or else it is the message's own.
        named = references.series_named(preamble.rpartition("\n")[2])
        named = named or references.series_named(lead.rpartition("\n")[2] + heading[0])
        series = named or (own.series if own else references.series_named(text[:60]))
        following = _NEXT_PARAGRAPH.split(text[done : done + 40])[0]
        whole = _CLEAN_END.match(text, done) and not _GOES_ON.search(following)
        whole = whole and not re.search(r"\*|\b(?:VIA|PART)\b", preamble)  # VIA M: only those that M sends
        whole = whole and not _RANGE.search(text, first.end(), done)
        yield InForceList(series, numbers, bool(whole), bool(_RECENT_ONLY.search(preamble)))


def _numbers(text: str, at: int) -> tuple[tuple[Number, ...], int]:
    """The numbers from `at` on, and where they end. A year stands before its numbers, or after them."""
    numbers: list[Number] = []
    waiting: list[str] = []
    year, end = None, at
    while item := _ITEM.match(text, at):
        if item["year"]:
            year = int(item["year"])
        elif item["serial"]:
            waiting.append(item["serial"])
            its_year = 2000 + int(item["own_year"]) % 100 if item["own_year"] else year
            if its_year:
                numbers += [(serial, its_year) for serial in waiting]
                waiting = []
        end = item.end()
        joint = _BETWEEN_ITEMS.match(text, end)
        at = joint.end() if joint else end
    return tuple(dict.fromkeys([*numbers, *((serial, None) for serial in waiting)])), end
