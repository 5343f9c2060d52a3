"""Warnings that the user has dealt with. They stay stored, and come back if their positions change."""

import json
from dataclasses import replace
from datetime import datetime

from navtexdesk.errors import UserError
from navtexdesk.store.entry import Entry
from navtexdesk.store.file.database import Database
from navtexdesk.store.messages import Messages

# A file's copy never takes a live one with it.
_COPIES = """
    SELECT other.message, other.part FROM items AS this JOIN items AS other USING (key)
    JOIN messages ON row = other.message
    WHERE this.message = ? AND this.part = ? AND this.kind = 'hazard' AND (? OR origin != 'live')
"""


class Aside:
    def __init__(self, db: Database, messages: Messages) -> None:
        self._db, self._messages = db, messages

    def put(self, row: int, aside: bool, now_utc: datetime, part: int | None = None) -> None:
        """A whole message, or one of its warnings. Other stations' copies go with it."""
        with self._db.transaction():
            entry = self._messages.existing(row)
            if aside and entry.is_open_rescue(now_utc):
                raise UserError("Open distress, or search and rescue, cannot be put aside.")
            for index in range(len(entry.parts)) if part is None else [part]:
                for copy in [(row, index), *self._db.rows(_COPIES, (row, index, entry.origin == "live"))]:
                    self._mark(*copy, aside=aside)

    def _mark(self, row: int, part: int, *, aside: bool) -> None:
        if entry := self._messages.get(row):
            parts = entry.aside_parts | {part} if aside else entry.aside_parts - {part}
            values = (_terms(entry), ",".join(map(str, sorted(parts)))) if parts else (None, None)
            self._db.run("UPDATE messages SET aside = ?, aside_parts = ? WHERE row = ?", (*values, row))


def reconsider(db: Database, entry: Entry, heard_utc: datetime | None) -> Entry:
    """After it was read again, or heard again at that time."""
    sql = "UPDATE messages SET aside = NULL, aside_parts = NULL WHERE row = ? AND (aside != ? OR ?)"
    reopened = heard_utc is not None and entry.is_open_rescue(heard_utc)
    if entry.aside and db.run(sql, (entry.row, _terms(entry), reopened)).rowcount:
        return replace(entry, aside_parts=frozenset())
    return entry


def _terms(entry: Entry) -> str:
    return json.dumps(sorted((round(lat, 4), round(lon, 4)) for lat, lon in entry.places))
