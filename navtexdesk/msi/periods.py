"""When a warning is active. In doubt it always is, and only its own words end it."""

import re
from datetime import datetime, timedelta
from itertools import pairwise

from navtexdesk.msi import times
from navtexdesk.msi.languages import any_of
from navtexdesk.msi.schedule import Period, read_schedule

_PASSING = re.compile(rf"\b{any_of('passing')}")
_LEAVING = re.compile(rf"\b{any_of('leaving')}")
_UNSURE = re.compile(rf"\b(?:{any_of('present')}|{any_of('open_ended')})|\d\s?\(?{any_of('local_time')}\b")
_DAMAGE = re.compile(r"\*(?:.{0,12}(?:\*|\d)|\s*\Z)|\d.{0,12}\*", re.DOTALL)
_NO_TIMES = re.compile(
    rf"""(?<![\d.])\d{{1,3}}[-°\ ]\ ?\d\d?(?:[-.,'\ ]{{1,2}}\d+){{0,2}}['"]?\ ?[NSEW]\b  # half a position
    | \b\d+/\d+\ {times.ANY_MONTH}\ \d\d\b(?=\ \(|\n)                           # WARNING 702/26 DEC 10
    | (?<![\d/])\d+\ ?/\ ?\d+(?![\d/])(?!\s?(?:UTC|Z\b|{times.ANY_MONTH}))    # a warning's number
    | ^\d\d?(?:[.)](?!\d)|-(?=\ ?[A-Z]{{4}}))                                 # a paragraph's
    | \AZCZC.{{5}} | \bCHARTS?\ \w+""",
    re.VERBOSE | re.MULTILINE,
)
_HAS_TIME = re.compile(times.ANY_MONTH)
_SOON_AFTER = timedelta(hours=2)
_ABOUT_THEN = timedelta(hours=36)
_LONGEST_NOTICE = timedelta(days=120)


def activity(
    text: str, issued_utc: datetime | None, stated_end_utc: datetime | None, received_utc: datetime
) -> tuple[tuple[Period, ...], datetime | None]:
    """Its periods, and its end: that of the last period, unless it gives a later one."""
    always, start_utc = ((), stated_end_utc), issued_utc or received_utc
    has_end = "NNN" in text[-40:] or ("ZCZC" not in text[:40] and text.endswith((".", "=", "//")))
    if not (has_end or stated_end_utc) or stated_end_utc == start_utc:
        return always
    words = times.without_stamps(text, has_end=stated_end_utc is not None)
    if not (_HAS_TIME.search(words) or re.search(r"\.20\d\d", words)) or not _is_all_timed(text):
        return always
    words = _NO_TIMES.sub("#", words)
    if _UNSURE.search(words) or _DAMAGE.search(words):
        return always
    try:
        schedule = read_schedule(words, start_utc)
    except ValueError:
        return always
    periods = schedule.periods
    last_utc = periods[-1][1]
    after = stated_end_utc - last_utc if stated_end_utc else timedelta.max
    # Hours with no zone may be local, unless the time of cancellation follows close on them.
    in_utc = schedule.zoned or not schedule.has_hours or timedelta() <= after <= _SOON_AFTER
    passes = abs(after) <= _ABOUT_THEN or (_PASSING.search(words) and not _LEAVING.search(words))
    if not in_utc or not passes or after < -_ABOUT_THEN or not _is_plausible(periods, issued_utc, start_utc):
        return always
    if schedule.has_hours:
        return tuple(periods), max(last_utc, stated_end_utc or last_utc)
    # A date may be local: it is over when the warning says so, or when it is over everywhere.
    return tuple(periods), stated_end_utc or last_utc + times.LATEST_ZONE


def _is_all_timed(text: str) -> bool:
    """A paragraph with a position and no date may be of another danger, which is there already."""
    return all(_HAS_TIME.search(each) for each in times.PARAGRAPH.split(text) if times.LATITUDE.search(each))


def _is_plausible(periods: list[Period], issued_utc: datetime | None, start_utc: datetime) -> bool:
    """A period that is over at the issue, or far ahead, shows a wrong month or year."""
    waits = (
        start - max(end, start_utc) for (_, end), (start, _) in pairwise([(start_utc, start_utc), *periods])
    )
    is_news = not issued_utc or periods[-1][1] > issued_utc
    return is_news and max(waits) <= _LONGEST_NOTICE and all(start < end for start, end in periods)
