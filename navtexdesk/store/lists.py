"""Compares the issuers' lists of warnings in force with what is held here. Such a list cancels nothing."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass

from navtexdesk.msi.cancelling import is_listed, is_omitted, rank
from navtexdesk.msi.meaning import Meaning
from navtexdesk.store.entry import TRUSTED_ERROR_RATE, Entry, may_end, source_of
from navtexdesk.store.file.database import Database
from navtexdesk.store.messages import VERSION

_PREFIX = "list:"
_HELD = f"messages JOIN meanings ON row = meanings.message AND +version = {VERSION}"
_NEWEST_LISTS = f"""
    SELECT origin, khz, trusted, meaning FROM {_HELD}
    WHERE row IN (SELECT message FROM mentions WHERE name = ? AND cancels) AND error_rate < ?
    ORDER BY origin != 'live', dated_utc DESC, row DESC LIMIT 12
"""
_OF_SERIES = f"""
    SELECT row, origin, khz, trusted, part, omitted, meaning FROM parts JOIN {_HELD} AND row = parts.message
    WHERE series = ? AND notice IS NULL
"""
_NAMED = f"""
    SELECT khz, meaning FROM {_HELD}
    WHERE row IN (SELECT message FROM mentions WHERE name = ? AND cancels = 0)
    AND EXISTS (SELECT 1 FROM parts WHERE parts.message = row AND +series = ?)
"""


@dataclass(frozen=True)
class Holdings:
    """The numbers of one list, such as `168/22`."""

    series: str
    held: list[str]
    missing: list[str]


def holdings(db: Database, entry: Entry) -> list[Holdings]:
    found = []
    for notice in entry.meaning.warnings:
        for listed in notice.lists:
            each = Holdings(listed.series, [], [])
            for serial, year in listed.numbers:
                is_held = any(
                    is_listed((serial, year), listed, notice, warning, row["khz"] == entry.khz)
                    for row in db.rows(_NAMED, (f"no:{serial.lstrip('0')}", listed.series))
                    for warning in Meaning.from_json(row["meaning"]).warnings
                )
                (each.held if is_held else each.missing).append(
                    f"{serial}/{year % 100:02d}" if year else serial
                )
            found.append(each)
    return found


def names(meaning: Meaning) -> set[str]:
    """The index keys under which a message's lists are found."""
    return {_PREFIX + listed.series for listed in meaning.lists}


def mark_omitted(db: Database, entry: Entry, names_before: Iterable[str]) -> None:
    """For the entry's own warnings, and for every series that it lists, or listed before it was mended."""
    whole = {name for name in (*names_before, *names(entry.meaning)) if name.startswith(_PREFIX)}
    own = {_PREFIX + part.meaning.reference.series for part in entry.parts if part.meaning.reference}
    for name in whole | own:
        lists = db.rows(_NEWEST_LISTS, (name, TRUSTED_ERROR_RATE))
        if lists or name in whole:
            which = "" if name in whole else f" AND parts.message = {entry.row}"
            _mark(db, db.rows(_OF_SERIES + which, (name.removeprefix(_PREFIX),)), lists)


def _mark(db: Database, parts: list[sqlite3.Row], lists: list[sqlite3.Row]) -> None:
    read = ((source_of(row), Meaning.from_json(row["meaning"])) for row in lists)
    notices = [(source, each) for source, meaning in read for each in meaning.warnings if each.lists]
    if all(rank(notice) for _, notice in notices):  # few lists have a time of issue
        notices.sort(key=lambda each: (each[0].origin == "live", rank(each[1])), reverse=True)
    for held in parts:
        warning, own = Meaning.from_json(held["meaning"]).warnings[held["part"]], source_of(held)
        verdicts = (
            is_omitted(notice, warning, source.khz == own.khz)
            for source, notice in notices
            if may_end(source, own)
        )
        omitted = next((verdict for verdict in verdicts if verdict is not None), False)
        if omitted != held["omitted"]:
            sql = "UPDATE parts SET omitted = ? WHERE message = ? AND part = ?"
            db.run(sql, (omitted, held["row"], held["part"]))
