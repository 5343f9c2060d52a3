"""When a message was issued and when it ends. A time in doubt is no time."""

import re
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import product

from navtexdesk.msi.languages import words as words_for

_MONTHS = {name: at % 12 + 1 for at, names in enumerate(words_for("months")) for name in names.split("|")}
MONTH = rf"(?P<month>{'|'.join(_MONTHS)})(?![A-ZА-Я*])"
ANY_MONTH = MONTH.replace("?P<month>", "?:")
# A number on the next line is a year only if it stands alone: otherwise it numbers a paragraph.
_YEAR = r"(?:[ .,/'(-]{0,2}| OF |\n(?=\d+\.?(?:\n|$)))(?P<year>(?:20)?\d\d)(?![\d*])"
_NO_YEAR = r"(?![ .]{0,2}(?:\*|NEXT|\d(?!\. ?[A-Z])))"
_DAY = r"(?<![\d*])(?P<day>\d\d?)(?:ST|ND|RD|TH)?"
_CLOCK = r"(?P<hour>\d\d)[.:]?(?P<minute>\d\d)"
_ZONE = r"\s?(?P<zone>UTC|GMT|Z)"
_DATE = rf"{_DAY}[\s.-]{{0,2}}{MONTH}"
_GROUP = rf"(?<![\d*])(?P<day>\d\d)[ /]?{_CLOCK}"
_ANY_YEAR = rf"(?:{_YEAR}|{_NO_YEAR})"
_TIME = _CLOCK + _ZONE
_WEEKDAY = r"(?:ON\s)?(?:[A-Z]{3,6}DAY\s)?"
_PARAGRAPH_ENDS = r"(?=[.=/]{0,3}(?:\n|$)|\. )"
_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"{_GROUP}(?:{_ZONE}| ?LT)?[\s.,/]{{0,2}}{MONTH}{_ANY_YEAR}",  # 030320 UTC APR 13
        rf"{_DATE}(?:{_YEAR})?\W{{1,2}}(?:AT\s)?{_TIME}",  # 06 MAR 2016 22.34 UTC
        rf"{_TIME},?\s{_WEEKDAY}{_DATE}{_ANY_YEAR}",  # 0800 UTC ON WEDNESDAY 22 DECEMBER 2021
        rf"{_DAY}[./-](?P<month>\d\d)[./-](?P<year>(?:20)?\d\d),?\s(?:AT\s)?{_TIME}",  # 28.05.19 1200 UTC
        rf"(?P<year>20\d\d)-(?P<month>\d\d)-(?P<day>\d\d)[\sT]{_TIME}",  # 2023-04-25 12:00 UTC
        rf"{_GROUP}(?:{_ZONE})?(?=[.=/]{{0,3}}(?:\n(?:NNN|\d\.)|\n?$))",  # 030000, ending a paragraph
        rf"{_DATE}{_ANY_YEAR}{_PARAGRAPH_ENDS}",  # 2 NOV, ending a paragraph
        rf"{MONTH}[ /]{_DAY}(?:,? |/)(?P<year>20\d\d){_PARAGRAPH_ENDS}",  # NOV 02 2026, likewise
        rf"(?P<year>20\d\d)-(?P<month>\d\d)-(?P<day>\d\d){_PARAGRAPH_ENDS}",  # 2026-11-02
        # 02.11.26 and 25/11/2026, but not 02/11/2026, which may be American
        rf"(?!(?:0?\d|1[0-2])/){_DAY}[./](?P<month>\d\d)[./](?P<year>(?:20)?\d\d){_PARAGRAPH_ENDS}",
    )
)
_HEAD_LINES = 5
_NUMBERED = r"[A-Z .-]{0,40}(?:WARNING|MESSAGE)[A-Z .-]{0,20}\d{1,4}\s"  # WARNING NR. 42
_ISSUE_LINE = re.compile(rf"(?m)^(?:{_NUMBERED}|DATE: ?|FM [A-Z ]{{3,24}} )?(?=\d)")
_ISSUE_WORDS = re.compile(r"\b(?:DTG|ISSUED(?:\s(?:AT|ON))?)[\s:]{1,3}")
_OF_ANOTHER = re.compile(r"CANCEL .*\d.*\Z")  # CANCEL BNM 7310-26 DTG 100842Z DEC 26

_WARNING = r"(?:COASTAL\s)?(?:NAV\w{0,9}\W{0,2})?WARN(?:ING)?|WNG"
_MESSAGE = rf"M[ES]{{1,4}}A?GE?|{_WARNING}|AVURNAV|NOTICE|NAVTEX|NAVAREA|NW|BNM|BROADCAST"
_CANCEL_THIS = (
    rf"(?:\bCAN ?CELL?\s?|\bCNL\s|\bCAN\s|\bAND\s)THIS?\s?(?:{_MESSAGE})\b(?P<this>)"  # CANCEL THIS MSG
)
_GROUP_FOLLOWS = r"(?=[\s:/]{1,2}(?:(?:AT|ON)[\s:/]{1,3})?(?:[\d*]{6}|\d\d \d{4} ?(?:UTC|Z)))"
_SELF = r"\bSELF[\s-]?CANCEL(?:L?ING|S)\b"
_CANCEL_AT = rf"AUTO ?CANCEL|\bCANCEL(?:\s(?:MESSAGE|MSG|WARN))?{_GROUP_FOLLOWS}"  # CANCEL 292200 UTC APR
_THIS_ENDS = rf"\bTHIS\s(?:{_MESSAGE})\s(?:(?:WILL\sBE|IS)\sCANCELL?ED|EXPIRES)"
_ENDS_AT = rf"(?:{_THIS_ENDS}|{_SELF})(?:{_GROUP_FOLLOWS}|(?=\s(?:AT|ON)\s\d| \d\d? ?{ANY_MONTH}))"
_BEFORE_TIME = r"(?:[\s.:,(/-]{1,3}(?=\d)|[\s.:]{0,2}(?:(?:AT|ON|THE|LE|AFTER|BY)[\s:/]{1,3}){0,2})"
_EXPIRY = re.compile(rf"(?=[ACST])(?:{_CANCEL_THIS}|{_CANCEL_AT}|{_ENDS_AT}){_BEFORE_TIME}")
_CONDITION = r"(?:WHEN|IF|ONCE|UPON|AFTER|ON COMPLETION|(?:ON|AT) \d)[^.\n]{0,50}"
_PUT_OFF = re.compile(rf"(?:\b(?:NOT|WILL|SHALL|(?:DISREGARD|IGNORE)(?:\sTHE)?)\s|(?:\n|\. ?){_CONDITION})\Z")
_VALID_UNTIL = re.compile(r"(?<!NOT )\bVALID\s(?:UNTIL|TILL)[\s:]{1,2}")
PARAGRAPH = re.compile(r"\n ?\d\d?[.)] ?(?=[A-Z])")
_SENTENCE_END = re.compile(r"[\s.=/]{0,5}(?:NNN|\d\d?\. ?[A-Z])|(?:(?<=\.)|(?<=\.\s))(?:[A-Z]{3}|[\s/]*$)")
# A date in another order, or one that a lost shift has turned into letters.
_UNREAD_TIME = re.compile(
    rf"(?!\W{{0,5}}NNN).{{0,30}}?(?:\bUTC|\b{MONTH}|\b(?:WHEN|AFTER)\b|\b[QWERTYUIOP]{{6}}\b)", re.DOTALL
)
LATITUDE = re.compile(r"\d[- ]\d\d[\d.,]{0,4} ?[NS]\b")
_AFTER_DAMAGE = re.compile(rf"(?s)[^*]{{0,80}}\*.{{0,400}}?{LATITUDE.pattern}")
_AFTER_THE_LINE = re.compile(rf"(?s)[^\n]{{6,40}}\n(?!\d\.).{{0,400}}?{LATITUDE.pattern}")
_SELF_CANCELLING = re.compile(rf"(?<!NOT\s){_SELF}(?! (?:ON|AT|WHEN|AFTER|UPON)\b)")
LATEST_ZONE = timedelta(hours=12)
_CLOCK_SLACK = timedelta(days=7)
STALE_BROADCAST = timedelta(days=30)


def month_number(written: str) -> int:
    return _MONTHS.get(written) or int(written)


def issued(text: str, received_utc: datetime, year: int | None) -> datetime | None:
    """The time of origin, if given in UTC. `year` is that of the warning's number, if it has one."""
    received_utc = min([received_utc, *_ends_long_ago(text, received_utc)])
    for words, match in _stamps(text):
        start, whole_line = words.end(), words.re is _ISSUE_LINE
        of_another = not whole_line and _OF_ANOTHER.search(text[: words.start()][-60:])
        if of_another or not match.groupdict().get("zone"):
            continue
        # In `2. FIRING FROM⏎121000 UTC MAY` the group only continues a sentence.
        if whole_line and re.search(r"\b(?:FROM|TO|UNTIL|AT|ON|AND|MSG|MESSAGE|CANCEL)\n$", text[:start]):
            continue
        times = [
            time for time in _candidates(match, received_utc, year) if time <= received_utc + _CLOCK_SLACK
        ]
        latest = max(times, default=None)
        # Issuers forget to change the year in their numbers.
        if latest and year == latest.year - 1 and _may_be_current(text, latest, received_utc):
            return latest
        return max((time for time in times if time.year == year), default=latest)
    return None


def expires(
    text: str, issued_utc: datetime | None, received_utc: datetime, year: int | None
) -> datetime | None:
    """When the message ends by its own words: at its issue, if it cancels itself."""
    start_utc = issued_utc or received_utc
    earliest = issued_utc or received_utc - STALE_BROADCAST
    ends: set[datetime | None] = set()
    for words in _expiries(text) or _validities(text):
        if words[0].startswith("AND") and "CEL" not in text[max(0, words.start() - 200) : words.start()]:
            continue
        if _another_warning_follows(text, words):
            return None
        if text.endswith(("NOT ", "NOT\n"), 0, words.start()):
            continue
        if match := _group_at(text, words.end()):
            times = (_latest_reading(match, time) for time in _candidates(match, start_utc, year))
            dated = match.groupdict().get("year") and not issued_utc
            ends.add(min((time for time in times if dated or time >= earliest), default=None))
        elif words.lastgroup == "this" and _ends_at_once(text, words):
            ends.add(start_utc)
        else:
            ends.add(None)
    if not ends and "SELF" in text and _SELF_CANCELLING.search(text):
        return start_utc
    # Several different ends belong to several warnings in one message.
    return ends.pop() if len(ends) == 1 else None


def without_stamps(text: str, has_end: bool) -> str:
    """The text less its time of origin, and less its time of cancellation if that was read."""
    ends = [(words, _group_at(text, words.end())) for words in _expiries(text) if has_end]
    for words, match in [*_stamps(text), *ends]:
        length = match.end() if match else 0
        text = text[: words.end()] + "#" * length + text[words.end() + length :]
    return text


@lru_cache(maxsize=4)
def _stamps(text: str) -> list[tuple[re.Match[str], re.Match[str]]]:
    """What may be its time of origin: the words before each, and the time."""
    head = "\n".join(text.split("\n", _HEAD_LINES)[:_HEAD_LINES])
    leads = [*_ISSUE_LINE.finditer(head), *_ISSUE_WORDS.finditer(text)]
    return [(each, time) for each in leads if (time := _group_at(text, each.end(), each.re is _ISSUE_LINE))]


@lru_cache(maxsize=4)
def _expiries(text: str) -> list[re.Match[str]]:
    return list(_EXPIRY.finditer(text))


def is_later(text: str, near_utc: datetime, start: int) -> bool:
    """Whether a time after `near_utc` is written at `start`."""
    match = _group_at(text, start)
    times = _candidates(match, near_utc, None) if match else []
    return min(times, key=lambda time: abs(time - near_utc), default=near_utc) > near_utc


def is_put_off(text: str, verb_at: int) -> bool:
    """Whether the words before a CANCEL deny it, or leave it for later: `ON COMPLETION CANCEL`."""
    return bool(_PUT_OFF.search(text, max(0, verb_at - 70), verb_at))


def _validities(text: str) -> list[re.Match[str]]:
    """Those that speak of the whole warning: of several paragraphs with positions, one speaks for itself."""
    placed = [paragraph for paragraph in PARAGRAPH.split(text) if LATITUDE.search(paragraph)]
    for_some = 0 < sum(bool(_VALID_UNTIL.search(paragraph)) for paragraph in placed) < len(placed)
    return [] if for_some or "FURTHER NOTICE" in text else list(_VALID_UNTIL.finditer(text))


def _another_warning_follows(text: str, expiry: re.Match[str]) -> bool:
    """A position after the end may be that of a warning whose heading was lost, or is not known."""
    had_its_own = LATITUDE.search(text, max(0, expiry.start() - 400), expiry.start())
    return bool(
        (had_its_own and _AFTER_THE_LINE.match(text, expiry.end())) or _AFTER_DAMAGE.match(text, expiry.end())
    )


def _ends_at_once(text: str, words: re.Match[str]) -> bool:
    waits = _UNREAD_TIME.match(text, words.end()) or is_put_off(text, words.start())
    return bool(_SENTENCE_END.match(text, words.end())) and not waits


def _may_be_current(text: str, issued_utc: datetime, received_utc: datetime) -> bool:
    """Whether a message issued then would be fresh, or still in force, when it was received."""
    end_utc = expires(text, issued_utc, received_utc, None)
    return received_utc - issued_utc <= STALE_BROADCAST or (end_utc is not None and end_utc > received_utc)


def _ends_long_ago(text: str, received_utc: datetime) -> list[datetime]:
    """An expiry dated years back shows an old log, whose messages were issued before it."""
    groups = (_group_at(text, words.end()) for words in _expiries(text))
    dated = (time for group in groups if group for time in _candidates(group, received_utc, None))
    return [time for time in dated if time.year < received_utc.year - 1]


def _group_at(text: str, start: int, line_only: bool = False) -> re.Match[str] | None:
    rest = text[start : start + 80]
    if line_only:
        rest = rest.partition("\n")[0]
    for form in _FORMS:
        if match := form.match(rest):
            return None if line_only and rest[match.end() :].strip(" .=") else match
    return None


def _candidates(match: re.Match[str], near_utc: datetime, year_hint: int | None) -> list[datetime]:
    """Every time around `near_utc` that the group can mean."""
    fields = match.groupdict()
    years = {near_utc.year - 1, near_utc.year, near_utc.year + 1, year_hint or near_utc.year}
    if fields.get("year"):
        years = {2000 + int(fields["year"]) % 100}
    month = fields.get("month")
    months = [month_number(month)] if month else range(1, 13)
    hour, minute = int(fields.get("hour") or 24), int(fields.get("minute") or 0)
    if minute > 59 or hour * 60 + minute > 24 * 60:
        return []
    times = []
    for year, number in product(years, months):
        try:
            day = datetime(year, number, int(fields["day"]), tzinfo=UTC)
        except ValueError:
            continue
        times.append(day + timedelta(hours=hour, minutes=minute))
    return times


def _latest_reading(match: re.Match[str], time: datetime) -> datetime:
    """A time with no zone may be local, so it has passed only when it has passed everywhere."""
    return time if match.groupdict().get("zone") else time + LATEST_ZONE
