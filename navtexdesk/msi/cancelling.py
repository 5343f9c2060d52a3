"""Whether one message ends another, or leaves it out of a list. In doubt it does not."""

from dataclasses import replace
from datetime import timedelta

from navtexdesk.geo import distance_nm
from navtexdesk.msi.in_force import InForceList, Number, is_same_number
from navtexdesk.msi.meaning import Meaning
from navtexdesk.msi.references import Reference

# Numbers start again each year, so one without a year names nothing older than this.
_NUMBER_LIFE = timedelta(days=330)
# A warning may still be heard for a while after its cancellation, from a slower station.
_STRAGGLING = timedelta(days=7)
# At night stations with the same letter are heard together, but no station's waters are wider than this.
_STATION_WATERS_NM = 600
_MOST_POINTS_COMPARED = 60


def cancels(notice: Meaning, target: Meaning, same_channel: bool = True) -> bool:
    """Whether `notice` ends `target` beyond doubt: all of it, if it is a bulletin.

    Header ids are reused, so the caller offers by id only its latest holder on the notice's channel.
    """
    for warning in target.warnings:
        names = set(warning.names)
        notices = (each for each in notice.warnings if each.cancelled and names.intersection(each.cancels))
        if not any(_ends(_as_heard(each, same_channel), warning) for each in notices):
            return False
    return True


def is_listed(
    number: Number, listed: InForceList, notice: Meaning, warning: Meaning, same_channel: bool
) -> bool:
    """Whether this number in the notice's list stands for `warning`."""
    in_series = _same_series(listed.series, _as_heard(notice, same_channel), warning)
    recent = number[1] is not None or abs(_age(notice, warning)) <= _NUMBER_LIFE
    return in_series and recent and is_same_number(number, _number(warning))


def is_omitted(notice: Meaning, warning: Meaning, same_channel: bool) -> bool | None:
    """Whether the notice's lists leave out a warning that came before them. None if they cannot tell."""
    notice = _as_heard(notice, same_channel)
    lists = [listed for listed in notice.lists if _same_series(listed.series, notice, warning)]
    if not lists or not _came_before(warning, notice):
        return None
    if any(listed.names(*_number(warning)) for listed in lists):
        return False
    # Some issuers count their lists apart from their warnings.
    last = max((year or 0, int(serial)) for listed in lists for serial, year in listed.numbers)
    if _age(notice, warning) < timedelta() and rank(warning) > last:
        return None
    return all(listed.omits(*_number(warning)) for listed in lists) or None


def rank(warning: Meaning) -> tuple[int, ...]:
    """Its place in its series; empty if it has no plain number."""
    serial, year = _number(warning)
    return (year or 0, int(serial)) if serial.isdigit() else ()


def _came_before(warning: Meaning, notice: Meaning) -> bool:
    """Old lists are sent again, so the time at which one was heard proves nothing."""
    in_one_series = warning.reference and _same_series(warning.reference.series, notice, notice)
    if in_one_series and rank(warning) and rank(notice):
        return rank(warning) < rank(notice)
    return notice.issued_utc is not None and _age(notice, warning) > timedelta()


def _as_heard(notice: Meaning, same_channel: bool) -> Meaning:
    """On another channel its letter is another station's."""
    return notice if same_channel else replace(notice, header_id="")


def _same_series(series: str, notice: Meaning, target: Meaning) -> bool:
    """Whether `target` is in the series that `notice` speaks of. One with no name is a station's own."""
    if not target.reference or target.reference.series != series:
        return False
    return bool(series.partition("/")[0]) or _same_station(notice, target)


def _number(warning: Meaning) -> Number:
    """With the year of its date, if it gives none."""
    reference, dated = warning.reference or Reference(), warning.issued_utc or warning.received_utc
    return reference.serial, reference.year or (dated.year if dated else None)


def _ends(notice: Meaning, target: Meaning) -> bool:
    notice_utc = notice.issued_utc or notice.received_utc
    if target.run_into or (notice_utc and target.issued_utc and target.issued_utc > notice_utc):
        return False
    same_words = (notice.reference, notice.cancelled) == (target.reference, target.cancelled)
    if same_words and notice.header_id == target.header_id:
        return False  # another copy of the notice
    return any(
        _names_by_number(named, notice, target) if named.serial and target.reference
        else _names_by_id(named, notice, target)
        for named in notice.cancelled
    )  # fmt: skip


def _same_station(notice: Meaning, target: Meaning) -> bool:
    other_office = notice.office and target.office and notice.office != target.office
    if not notice.header_id or notice.header_id[:1] != target.header_id[:1] or other_office:
        return False
    here, there = (
        [point for shape in each.shapes for point in shape.points][:_MOST_POINTS_COMPARED]
        for each in (notice, target)
    )
    return min((distance_nm(a, b) for a in here for b in there), default=0) <= _STATION_WATERS_NM


def _age(notice: Meaning, target: Meaning) -> timedelta:
    """How much older the target is."""
    newer, older = notice.issued_utc or notice.received_utc, target.issued_utc or target.received_utc
    return newer - older if newer and older else timedelta()


def _names_by_id(named: Reference, notice: Meaning, target: Meaning) -> bool:
    if target.header_id not in named.ids or not timedelta() <= _age(notice, target) <= _NUMBER_LIFE:
        return False
    # A number with a header names one warning, which need not be this part of a bulletin.
    return not target.span if named.serial else _same_station(notice, target)


def _names_by_number(named: Reference, notice: Meaning, target: Meaning) -> bool:
    number = target.reference or Reference()
    if named.serial.lstrip("0") != number.serial.lstrip("0"):
        return False
    # `CANCEL WZ 10 (GA07)` is not for a WZ 10 that station G sent as GA61.
    ids_there = [header_id for header_id in named.ids if header_id[0] == target.header_id[:1]]
    if ids_there and target.header_id not in ids_there and not target.span:
        return False
    if not _same_series(named.series, notice, target):
        return False
    if named.year:
        return named.year == _number(target)[1]
    # After New Year the same number is a new warning's.
    sent_utc = notice.issued_utc or notice.received_utc
    is_older = not sent_utc or (_number(target)[1] or 0) <= sent_utc.year
    return named.serial == number.serial and is_older and -_STRAGGLING <= _age(notice, target) <= _NUMBER_LIFE
