"""Who has dealt with a warning, and when. The mark hides nothing."""

import math
from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from navtexdesk.errors import UserError
from navtexdesk.settings.names import parse_name
from navtexdesk.store.entry import Entry
from navtexdesk.store.file.database import Database, to_utc

_MARK = "UPDATE messages SET applied_by = ?, applied_utc = ?, applied_places = ? WHERE row = ?"


class Applied(NamedTuple):
    by: str
    utc: datetime
    moved: bool
    """A repeat has since changed its positions."""


def mark(db: Database, entries: Sequence[Entry], by: str, now_utc: datetime) -> None:
    if not (by := parse_name(by)):
        raise UserError("Give the name of the person who applied it.")
    with db.transaction():
        for entry in entries:
            if entry.arriving:
                raise UserError(f"Message {entry.row} is still arriving; wait for its end.")
            db.run(_MARK, (by, now_utc.timestamp(), _terms(entry), entry.row))


def undo(db: Database, entries: Sequence[Entry]) -> None:
    for entry in entries:
        db.run(_MARK, (None, None, None, entry.row))


def of(db: Database, entry: Entry) -> Applied | None:
    sql = "SELECT applied_by, applied_utc, applied_places FROM messages WHERE row = ? AND applied_utc"
    found = db.rows(sql, (entry.row,))
    return next((Applied(by, to_utc(utc_s), places != _terms(entry)) for by, utc_s, places in found), None)


def _terms(entry: Entry) -> str:
    return " ".join(sorted(f"{lat:.4f},{lon:.4f}" for lat, lon in entry.places))


def rows_between(db: Database, since_s: float = 0, until_s: float = math.inf) -> list[int]:
    sql = "SELECT row FROM messages WHERE applied_utc BETWEEN ? AND ? ORDER BY applied_utc"
    return [row for (row,) in db.rows(sql, (since_s, until_s))]
