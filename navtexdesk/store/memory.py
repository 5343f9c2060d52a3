"""Writing messages, by the rules of MSC.508(105) section 6. Nothing here lets a user erase one."""

import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

from navtexdesk.errors import UserError
from navtexdesk.msi.subjects import is_serial_00
from navtexdesk.sitor.events import Message
from navtexdesk.store import meanings, repeats
from navtexdesk.store.database import Database, to_utc
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.messages import Messages

CAPACITY = 10_000
TAGGED_SHARE = 0.25
SATISFACTORY_ERROR_RATE = 0.04
# Midway between the 60 and 72 hours allowed, so a clock that is hours out while we are off does no harm.
IDENTITY_LIFE = timedelta(hours=66)
NEW_MARK_LIFE = timedelta(hours=24)
# The pause is longer than SQLite waits between its tries for the lock.
_BATCH_S, _PAUSE_S = 1.5, 0.11

T = TypeVar("T")
R = TypeVar("R")


@dataclass(frozen=True)
class Filing:
    entry: Entry
    announce: bool
    """False for the repeat of a message whose identity is remembered."""
    repeat: bool
    """It was announced before, and not so long ago that it counts as new."""


class Memory:
    def __init__(self, db: Database, messages: Messages) -> None:
        self._db = db
        self._messages = messages
        self.capacity = CAPACITY

    def file(self, message: Message, source: Source, utc: datetime, draft: str | None = None) -> Filing:
        """Store a message, merged with its earlier receptions, in the place of its draft."""
        with self._db.transaction():
            earlier, message = repeats.mend(self._db, message, source, utc)
            announce, repeat = self._judge(message, earlier, utc)
            row = self._draft_row(draft)
            if earlier:
                self._absorb(earlier[0].row, [*(copy.row for copy in earlier[1:]), row])
                row = earlier[0].row
            receptions = 1 + sum(copy.receptions for copy in earlier)
            row = self._write(row, message, source, utc, receptions=receptions, draft=None)
            if earlier and message.latin != earlier[0].message.latin:
                self._update(row, {"repaired": True})
            if announce:
                self._bring_forward(row, message, source, utc)
            entry = self._index(row, utc)
            self._make_room(entry)
        return Filing(entry, announce, repeat)

    def file_all(self, received: Iterable[tuple[Message, Source, datetime]]) -> list[Filing]:
        return self._in_batches(lambda item: self.file(*item), received)

    def foresee(self, message: Message, source: Source, utc: datetime) -> Filing:
        """What `file` would decide, without writing: for a full disk."""
        earlier, message = repeats.mend(self._db, message, source, utc)
        return Filing(Entry.unstored(message, source, utc), *self._judge(message, earlier, utc))

    def save_draft(self, draft: str, message: Message, source: Source, utc: datetime) -> Entry | None:
        """Keep the part received so far, against a power cut."""
        with self._db.transaction():
            row = self._write(
                self._draft_row(draft), replace(message, complete=False), source, utc, draft=draft
            )
        return self._messages.get(row, utc)

    def abandoned_drafts(self) -> list[tuple[Message, Source, datetime, str]]:
        """The arguments for `file` of what was arriving when the last receiver stopped."""
        rows = self._db.rows("SELECT row FROM messages WHERE draft IS NOT NULL")
        return [
            (
                message,
                Source("live", found["khz"], found["receiver"]),
                to_utc(found["received_utc"]),
                found["draft"],
            )
            for found, message in (repeats.load(self._db, row) for (row,) in rows)
        ]

    def tag(self, row: int, tagged: bool = True) -> None:
        with self._db.transaction():
            entry = self._messages.get(row)
            if entry is None:
                raise UserError(f"There is no message number {row}.")
            limit = int(self.capacity * TAGGED_SHARE)
            sql = "SELECT count(*) FROM messages WHERE origin = ? AND receiver = ? AND tagged = 1"
            if tagged and not entry.tagged and self._db.value(sql, (entry.origin, entry.receiver)) >= limit:
                raise UserError(f"{limit} messages, a quarter of the memory, are tagged; untag one first.")
            self._db.run("UPDATE messages SET tagged = ? WHERE row = ?", (tagged, row))

    def acknowledge(self, row: int | None = None) -> int:
        """Take the new mark off one message, or off all; returns how many had it."""
        sql = "UPDATE messages SET new_until = NULL WHERE new_until IS NOT NULL"
        return self._db.run(sql + (" AND row = ?" if row else ""), [row] if row else []).rowcount

    def follow_clock_step(self, step_s: float, before_utc: datetime, after_sequence: int = 0) -> None:
        """Keep the time that identities and new marks had left at `before_utc`, by the old clock."""
        with self._db.transaction():
            for column in ("known_until", "new_until"):
                self._db.run(
                    f"UPDATE messages SET {column} = iif({column} > ?, {column} + ?, NULL) "
                    f"WHERE {column} IS NOT NULL AND sequence > ?",
                    (before_utc.timestamp(), step_s, after_sequence),
                )

    def last_sequence(self) -> int:
        return int(self._db.value("SELECT max(sequence) FROM messages") or 0)

    def forget_identities(self) -> None:
        self._db.run("UPDATE messages SET known_until = NULL WHERE known_until IS NOT NULL")

    def update_meanings(self) -> None:
        """In the order of arrival, so that each notice cancels afresh what came before it."""
        self._in_batches(self._index, meanings.outdated(self._db))

    def _in_batches(self, write: Callable[[T], R], items: Iterable[T]) -> list[R]:
        """Few transactions, with pauses in which a running receiver can write."""
        waiting, results = deque(items), list[R]()
        while waiting:
            if results:
                time.sleep(_PAUSE_S)
            with self._db.transaction():
                end_s = time.monotonic() + _BATCH_S
                while waiting and time.monotonic() < end_s:
                    results.append(write(waiting.popleft()))
        return results

    def _judge(self, message: Message, earlier: list[repeats.Earlier], utc: datetime) -> tuple[bool, bool]:
        """Whether to announce, and whether it is a repeat."""
        if not earlier or is_serial_00(message.id):
            return True, False
        if earlier[0].known:
            return False, True
        entry = self._messages.get(earlier[0].row)
        return True, entry is not None and abs(utc - entry.received_utc) < IDENTITY_LIFE

    def _draft_row(self, draft: str | None) -> int:
        return int(self._db.value("SELECT row FROM messages WHERE draft = ?", (draft,)) or 0)

    def _absorb(self, kept: int, others: list[int]) -> None:
        for row in others:
            if self._db.value("SELECT tagged FROM messages WHERE row = ?", (row,)):
                self._update(kept, {"tagged": True})
            self._db.run("DELETE FROM messages WHERE row = ?", (row,))

    def _write(self, row: int, message: Message, source: Source, utc: datetime, **more: Any) -> int:
        entry = Entry.unstored(message, source, utc)
        names = ("id", "subject", "complete", "error_rate", "snr_db", "latin", "text")
        columns = {name: getattr(entry, name) for name in names} | more
        if row:
            self._update(row, columns)
        else:
            first = {"receptions": 1, "first_utc": utc.timestamp(), **self._newest(utc)}
            row = self._db.insert("messages", vars(source) | first | columns)
        self._db.insert("evidence", {"message": row, "shifted": message.text, "soft": message.soft})
        return row

    def _bring_forward(self, row: int, message: Message, source: Source, utc: datetime) -> None:
        columns = self._newest(utc)
        if source.origin == "live":
            columns["new_until"] = (utc + NEW_MARK_LIFE).timestamp()
            if message.id and message.complete and message.error_rate < SATISFACTORY_ERROR_RATE:
                columns["known_until"] = (utc + IDENTITY_LIFE).timestamp()
        self._update(row, columns)

    def _newest(self, utc: datetime) -> dict[str, Any]:
        return {"sequence": self.last_sequence() + 1, "received_utc": utc.timestamp()}

    def _update(self, row: int, columns: dict[str, Any]) -> None:
        assignments = ", ".join(f"{name} = ?" for name in columns)
        self._db.run(f"UPDATE messages SET {assignments} WHERE row = ?", [*columns.values(), row])

    def _index(self, row: int, utc: datetime | None = None) -> Entry:
        if entry := self._messages.get(row):
            meanings.index(self._db, replace(entry, stored_meaning=None))
        indexed = self._messages.get(row, utc)
        assert indexed, "the row was written in this transaction"
        return indexed

    def _make_room(self, entry: Entry) -> None:
        pool = "FROM messages WHERE origin = :origin AND receiver = :receiver"
        self._db.run(
            f"DELETE FROM messages WHERE row IN (SELECT row {pool} AND tagged = 0 ORDER BY sequence "
            f"LIMIT max(0, (SELECT count(*) {pool}) - :capacity))",
            {"origin": entry.origin, "receiver": entry.receiver, "capacity": self.capacity},
        )
