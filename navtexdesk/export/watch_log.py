"""The watch log: what was watched and heard in a span of time, for an officer to sign."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from itertools import groupby
from textwrap import shorten
from typing import NamedTuple

from navtexdesk.errors import UserError
from navtexdesk.export.document import Document
from navtexdesk.export.in_force import in_force, marked
from navtexdesk.export.items import Item, table
from navtexdesk.settings.declared import OWN_MMSI, RECEIVERS, SHIP_NAME
from navtexdesk.settings.position import parse_fix_time
from navtexdesk.situation.situation import Situation
from navtexdesk.stations.channels import INTERNATIONAL_KHZ, khz_text
from navtexdesk.store import spells
from navtexdesk.store.alerts import Alert
from navtexdesk.store.calls import pool
from navtexdesk.store.file.database import to_utc
from navtexdesk.store.store import Store
from navtexdesk.wording import dsc_calls, messages
from navtexdesk.wording.paper import in_a_line, stamp
from navtexdesk.wording.phrases import counted
from navtexdesk.wording.stations import sender_of

_BLANK = "_" * 22
_ALERT_CHARACTERS = 120


class Span(NamedTuple):
    since_utc: datetime
    until_utc: datetime

    def holds(self, utc: datetime) -> bool:
        return self.since_utc <= utc <= self.until_utc


def parse_span(since: str, until: str, now_utc: datetime) -> Span:
    """It ends now at the latest, and lasts 24 hours unless its start is given."""
    until_utc = min(_parse_time(until, now_utc), now_utc)
    since_utc = _parse_time(since, now_utc) if since.strip() else until_utc - timedelta(days=1)
    if since_utc >= until_utc:
        raise UserError(f"The log must begin before it ends, at {until_utc:%Y-%m-%d %H:%M} UTC.")
    return Span(since_utc, until_utc)


def _parse_time(typed: str, now_utc: datetime) -> datetime:
    try:
        if len(bare := typed.upper().removesuffix("UTC").strip()) < len("20270114"):
            return parse_fix_time(bare, now_utc)
        utc = datetime.fromisoformat(bare)
        return max(to_utc(0), utc.replace(tzinfo=utc.tzinfo or UTC)).astimezone(UTC)
    except (ValueError, OverflowError, UserError):
        forms = "2027-01-14, 2027-01-14T06:00 or, within the last 23 hours, 06:00"
        raise UserError(f"Write a time in UTC as {forms}; not '{typed}'.") from None


def watch_log(store: Store, situation: Situation, span: Span) -> Document:
    name, mmsi = store.settings.get(SHIP_NAME), store.settings.get(OWN_MMSI)
    preface = (
        f"Ship: {name or _BLANK}    MMSI: {mmsi or _BLANK}\n"
        f"From {span.since_utc:%Y-%m-%d %H:%M} to {span.until_utc:%Y-%m-%d %H:%M}. All times are UTC."
    )
    tests = [(stamp(note.utc), note.text) for note in store.journal.notes_between(*span, "selftest")]
    items = (
        *_watch(store, span),
        _calls(store, span),
        *_messages(store, situation, span),
        _alerts(store, span),
        table(f"Self-tests: {len(tests)}", ("UTC", "Result"), tests),
        in_force(store, situation),
        marked(store, *span),
        Item("Signed", text=f"\n\nName {_BLANK}   Signature {_BLANK}   Date {_BLANK[:12]}"),
    )
    return Document(f"Watch log{f', MMSI {mmsi}' * bool(mmsi)}", situation.utc, items, preface, dense=True)


def _watch(store: Store, span: Span) -> tuple[Item, Item]:
    """Gaps are told for 518 kHz and each receiver's main channel; the others are only visited."""
    since_s, until_s = (utc.timestamp() for utc in span)
    record, spent = spells.between(store.db, since_s, until_s), defaultdict[str, Counter[float]](Counter)
    for spell in record:
        if spell.receiver:
            spent[spell.receiver][spell.khz] += round(spell.end_s - spell.start_s)
    mains = {each.most_common()[0][0] for each in spent.values()}
    mains = mains or {setup.khz for setup in store.settings.get(RECEIVERS)}
    scanned = {each.khz for each in record if each.scanned}
    channels, gaps = [], defaultdict(list)
    for khz in sorted(mains.union(*spent.values())):
        stretches = list(spells.stretches(record, khz, since_s, until_s))
        watched = [each for each in stretches if not each.cause]
        length = _length(sum(each.end_s - each.start_s for each in watched))
        times = (_from_to(each.start_s, each.end_s).split(" ", 2) for each in watched)
        days = groupby(times, lambda words: " ".join(words[:2]))
        when = "; ".join(f"{day} {', '.join(words[2] for words in each)}" for day, each in days) or "Never"
        channels.append((khz_text(khz), length, when + "; scanned, in turn with others" * (khz in scanned)))
        for each in stretches if khz in mains or khz == INTERNATIONAL_KHZ else ():
            if each.cause:
                gaps[each].append(f"{khz:g}")
    rows = [
        (to_utc(start_s), _from_to(start_s, end_s), _length(end_s - start_s), ", ".join(lost), cause)
        for (start_s, end_s, why, tuned), lost in gaps.items()
        for cause in [f"{why} {', '.join(map(khz_text, tuned))}"]
    ]
    for note in store.journal.notes_between(*span, "dropout", "clock"):
        rows.append((note.utc, stamp(note.utc), "", "", note.text))
    header = ("UTC", "Length", "kHz", "Cause")
    return (
        table("Channels watched", ("Channel", "In all", "When"), channels),
        table(f"Gaps in the watch: {len(rows)}", header, [row[1:] for row in sorted(rows)]),
    )


def _from_to(start_s: float, end_s: float) -> str:
    start, end = to_utc(start_s), to_utc(end_s)
    return f"{stamp(start)}-{f'{end:%H:%M}' if end.date() == start.date() else stamp(end)}"


def _length(seconds: float) -> str:
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours} h {minutes:02d} min" if hours else f"{minutes} min" if minutes else f"{seconds:.0f} s"


def _calls(store: Store, span: Span) -> Item:
    every = (entry for incident in store.calls.incidents("all") for entry in incident.history)
    heard = [each for each in every if each.source.origin == "live" and span.holds(each.received_utc)]
    urgent = [each for each in heard if pool(each.call) in ("distress", "urgency")]
    rows, name_of = [], store.names.get
    for (khz, words), group in groupby(
        sorted(urgent, key=lambda each: each.received_utc),
        lambda each: (each.source.khz, dsc_calls.summary(each.call, name_of=name_of)),
    ):
        first, *repeats = group
        again = f" ({len(repeats) + 1} times, to {stamp(repeats[-1].received_utc)})" if repeats else ""
        rows.append((stamp(first.received_utc), f"{khz:g}", words + again))
    heading = f"DSC distress and urgency calls: {len(urgent)}; other calls: {len(heard) - len(urgent)}"
    return table(heading, ("UTC", "kHz", "Call"), rows)


def _messages(store: Store, situation: Situation, span: Span) -> Iterator[Item]:
    """Each at its first reception in the span. Only the reception log has all the repeats."""
    receptions, repeats = store.journal.receptions_between(*span), defaultdict(list)
    for reception in receptions:
        repeats[reception.khz, reception.id].append(reception.utc)
    found = []
    for entry in store.messages.each(store.journal.messages_between(*span)):
        logged = repeats[entry.khz, entry.id] if entry.id and entry.origin == "live" else []
        times = filter(span.holds, (entry.first_utc, entry.received_utc, entry.heard_utc, *logged))
        if utc := min((each for each in times if entry.first_utc <= each <= entry.heard_utc), default=None):
            found.append((utc, entry.row, entry))
    live: list[tuple[str, ...]] = []
    filed: list[tuple[str, ...]] = []
    for utc, _, entry in sorted(found):
        notes = [str(mark) for mark in messages.marks(entry, situation.utc) if mark != messages.Mark.DOUBTFUL]
        notes += ["repeat"] * (utc > entry.first_utc)
        source = f"{entry.khz:g}", entry.id or "-", sender_of(entry, situation.ship.roughly)
        errors = f"{entry.error_rate:.1%}" if entry.origin == "live" else "-"
        row = (stamp(utc), *source, errors, in_a_line(entry, notes=notes))
        (live if entry.origin == "live" else filed).append(row)
    header = ("UTC", "kHz", "Id", "Station", "Errors", "Message")
    yield table(f"Messages: {len(live)}, in {counted(len(receptions), 'reception')}", header, live)
    if filed:
        yield table(f"From recordings and imports, not heard on this watch: {len(filed)}", header, filed)


def _alerts(store: Store, span: Span) -> Item:
    """Those raised or acknowledged in it, and those that waited all through it."""
    history, rows = store.alerts.history(), []
    for alert in history:
        answered_utc = to_utc(alert.acknowledged_s) if alert.acknowledged_s else alert.raised_utc
        if alert.raised_utc <= span.until_utc and (answered_utc >= span.since_utc or not alert.acknowledged):
            words = shorten(alert.text, _ALERT_CHARACTERS, placeholder="…")
            rows.append((stamp(alert.raised_utc), _answer(alert), alert.title, words))
    lost = history and history[0].instance > 1 and history[0].raised_utc > span.since_utc
    heading = f"Alerts: {len(rows)}" + (
        f"; none is kept before {stamp(history[0].raised_utc)}" if lost else ""
    )
    return table(heading, ("Raised", "Acknowledged", "Alert", ""), rows)


def _answer(alert: Alert) -> str:
    if alert.acknowledged_s:
        return stamp(to_utc(alert.acknowledged_s))
    return "not needed" if alert.priority == "caution" else "yes" if alert.acknowledged else "NOT YET"
