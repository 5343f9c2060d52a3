"""The watch log's tables of the warnings in force, and of those that were marked as applied."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from navtexdesk.export.items import Item, table
from navtexdesk.situation.finding import Verdict
from navtexdesk.situation.situation import HAZARDS, Situation
from navtexdesk.store import applied
from navtexdesk.store.item import Item as Stored
from navtexdesk.store.lists import holdings
from navtexdesk.store.store import Store
from navtexdesk.wording.messages import marks
from navtexdesk.wording.paper import applied_by, in_a_line, stamp
from navtexdesk.wording.stations import sender_of

_KINDS = (*HAZARDS, "warning")


def in_force(store: Store, situation: Situation) -> Item:
    """Whatever is masked, put aside or far away is in force too."""
    copies, stations, lists = defaultdict(list), defaultdict(list), defaultdict[object, list[Stored]](list)
    for each in situation.findings:
        copies[each.item.key].append(each.item)
    # A weather warning has an item for each of its areas.
    found = {(each.item.row, each.item.part): each for each in situation.of(_KINDS, list(Verdict))}
    applied_rows = set(applied.rows_between(store.db))
    for _, (item, *_) in sorted(found.items(), key=lambda pair: (pair[0][0], pair[0][1] or 0)):
        entry, part = item.entry, None if item.part is None else item.warning
        words = in_a_line(entry, part, marks(entry, situation.utc, part))
        signed = (
            applied.of(store.db, each.entry) for each in (item, *copies[item.key]) if each.row in applied_rows
        )
        words += next((f". Applied: {applied_by(mark)}" for mark in signed if mark), "")
        station = (
            sender_of(entry, situation.ship.roughly) or "Not known",
            f"{entry.khz:g}",
            (entry.id or "")[:1],
        )
        stations[station].append((*station[:2], entry.id or "-", f"{entry.first_utc:%d %b}", words))
        lists[station] += [item] if entry.meaning.lists else []
    rows: list[tuple[str, ...]] = []
    for station, warnings in sorted(stations.items()):
        rows += [*warnings, *((f"{station[0]}: {line}",) for line in _lacking(store, lists[station]))]
    heading = f"Warnings in force at {stamp(situation.utc)} UTC, by station: {len(found)}"
    return table(heading, ("Station", "kHz", "Id", "Heard", "Warning"), rows)


def _lacking(store: Store, lists: list[Stored]) -> Iterator[str]:
    """By the station's latest list of each series."""
    items = sorted(lists, key=lambda item: (item.origin == "live", item.dated_s))
    entries = {item.row: item.entry for item in items}.values()
    latest = {each.series: (each, entry) for entry in entries for each in holdings(store.db, entry)}
    for series, (numbers, entry) in latest.items():
        source = f"{series.strip('/')} list of {stamp(entry.issued_utc or entry.first_utc)}".strip()
        lack = f"NOT HELD: {', '.join(numbers.missing)}" if numbers.missing else "All are held"
        yield f"the {source} names {len(numbers.held) + len(numbers.missing)} in force. {lack}."


def marked(store: Store, since_utc: datetime, until_utc: datetime) -> Item:
    """In force or not."""
    rows = [
        (stamp(mark.utc), mark.by, entry.id or "-", in_a_line(entry))
        for row in applied.rows_between(store.db, since_utc.timestamp(), until_utc.timestamp())
        if (entry := store.messages.get(row)) and (mark := applied.of(store.db, entry))
    ]
    return table(f"Marked as applied: {len(rows)}", ("UTC", "By", "Id", "Warning"), rows)
