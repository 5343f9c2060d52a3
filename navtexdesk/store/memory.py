"""Writing messages, by the rules of MSC.508(105) section 6. Nothing here lets a user erase one."""

import time
from collections import deque
from collections.abc import Callable, Collection, Iterable
from contextlib import nullcontext
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any, TypeVar

from navtexdesk.decoders.sitor.events import Message
from navtexdesk.errors import UserError
from navtexdesk.store import aside, meanings, repeats
from navtexdesk.store.entry import Entry, Source, says_rescue
from navtexdesk.store.file.database import Database, to_utc
from navtexdesk.store.identity import IDENTITY_LIFE, Told, together
from navtexdesk.store.messages import Messages

CAPACITY = 10_000
TAGGED_SHARE = 0.25
NEW_MARK_LIFE = timedelta(hours=24)
# The pause is longer than SQLite, or the watch, waits between its tries for the lock.
_BATCH_S, _PAUSE_S = 1.5, 0.25
# A smaller step of the clock changes no conclusion, and is not worth reading messages again for.
_NOTABLE_STEP_S = 600

T = TypeVar("T")
R = TypeVar("R")


class Memory:
    def __init__(self, db: Database, messages: Messages) -> None:
        self._db = db
        self._messages = messages
        self._grown: set[tuple[str, str]] = set()
        """Origins and receivers that may be overfull. Counting is slow, so a batch does it once."""
        self.capacity = CAPACITY
        self.may_be_outdated = True
        self.clock_run: str | None = None
        """Names the run of the clock by which messages are being timed."""

    def file(
        self,
        message: Message,
        source: Source,
        utc: datetime,
        draft: str | None = None,
        *,
        news: bool = True,
        told: Told | None = None,
    ) -> Entry:
        """Store a message, merged with its earlier receptions, in the place of its draft."""
        with self._db.transaction():
            entry = self._file(message, source, utc, draft, news, told)
            self._make_room()
        return entry

    def file_all(self, received: Iterable[tuple[Message, Source, datetime]]) -> list[Entry]:
        return self._in_batches(lambda item: self._file(*item, draft=None, news=True, told=None), received)

    def _file(
        self,
        message: Message,
        source: Source,
        utc: datetime,
        draft: str | None,
        news: bool,
        told: Told | None,
    ) -> Entry:
        copied = source.origin == "import" and repeats.imported_before(self._db, message, source)
        earlier, merged = copied or repeats.mend(
            message, repeats.candidates(self._db, message, source, utc), utc
        )
        row = self._draft_row(draft)
        if source.origin == "recording" and (known := repeats.decoded_before(message, earlier)):
            return self._index(known.row, utc)
        marks: dict[str, Any] = {"receptions": 1 + sum(copy.receptions for copy in earlier), "draft": None}
        if earlier:
            self._absorb(earlier[0].row, [*(copy.row for copy in earlier[1:]), row])
            row = earlier[0].row
            self._db.run("UPDATE messages SET news = ifnull(news, 'known') WHERE row = ?", (row,))
            if merged.latin != earlier[0].message.latin:
                marks |= {"repaired": True, "news": "new"}
        if news or not earlier:
            marks["news"] = "new"
        if source.trusted:  # the radio's word is better than an open port's, whichever came first
            marks["trusted"] = True
        if news:
            marks |= self._newest(utc)
        if news and source.origin == "live":
            marks["new_until"] = (utc + NEW_MARK_LIFE).timestamp()
        if told:
            told = together([told, *(copy.told for copy in earlier)], utc)
            known_s, alarmed_s = told.known_until.timestamp(), told.alarmed_until.timestamp()
            marks |= {"known_until": known_s or None, "alarm": told.alarm, "alarmed_until": alarmed_s or None}
        row = self._write(row, merged, source, utc, **marks)
        if source.origin == "import":
            self._db.insert("copies", {"checksum": repeats.checksum(message, source), "message": row})
        entry = self._index(row, utc)
        self._grown.add((entry.origin, entry.receiver))
        return entry

    def candidates(self, message: Message, source: Source, utc: datetime) -> list[repeats.Earlier]:
        """The stored messages that may be this one, each with all that the user was told of it."""
        found = []
        for earlier in repeats.candidates(self._db, message, source, utc):
            if entry := self._messages.get(earlier.row):
                found.append(replace(earlier, told=replace(earlier.told, places=frozenset([entry.places]))))
        return found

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
                Source("live", kept["khz"], kept["receiver"]),
                to_utc(kept["received_utc"]),
                kept["draft"],
            )
            for kept, message in (repeats.load(self._db, row) for (row,) in rows)
        ]

    def tag(self, row: int, tagged: bool = True) -> None:
        with self._db.transaction():
            entry = self._messages.existing(row)
            limit = int(self.capacity * TAGGED_SHARE)
            sql = "SELECT count(*) FROM messages WHERE origin = ? AND receiver = ? AND tagged = 1"
            if tagged and not entry.tagged and self._db.value(sql, (entry.origin, entry.receiver)) >= limit:
                raise UserError(f"{limit} messages, a quarter of the memory, are tagged; untag one first.")
            self._db.run("UPDATE messages SET tagged = ? WHERE row = ?", (tagged, row))

    def note_alarm(self, row: int, utc: datetime) -> None:
        """It has had an alert for where it lies, so a later copy must not raise one for its subject."""
        sql = (
            "UPDATE messages SET alarm = 'warning', alarmed_until = ? WHERE row = ? AND alarm IS NOT 'rescue'"
        )
        self._db.run(sql, ((utc + IDENTITY_LIFE).timestamp(), row))

    def note_judged(self, rows: Collection[int], news: str) -> None:
        sql = "UPDATE messages SET news = ? WHERE row IN (SELECT value FROM json_each(?))"
        self._db.run(sql, (news, str(list(rows))))

    def acknowledge(self, row: int | None = None) -> int:
        """Take the new mark off one message, or off all; returns how many had it."""
        sql = "UPDATE messages SET new_until = NULL WHERE new_until IS NOT NULL"
        return self._db.run(sql + (" AND row = ?" if row else ""), [row] if row else []).rowcount

    def follow_clock_step(self, step_s: float, before_utc: datetime, after_sequence: int = 0) -> None:
        """Keep the time that identities, alarms and new marks had left at `before_utc`, by the old clock."""
        with self._db.transaction():
            for column in ("known_until", "alarmed_until", "new_until"):
                self._db.run(
                    f"UPDATE messages SET {column} = iif({column} > ?, {column} + ?, NULL) "
                    f"WHERE {column} IS NOT NULL AND sequence > ?",
                    (before_utc.timestamp(), step_s, after_sequence),
                )
            if abs(step_s) >= _NOTABLE_STEP_S:
                self._correct_times(step_s)

    def _correct_times(self, step_s: float) -> None:
        """The clock was wrong, and so is whatever was timed by it and concluded from that."""
        values = {"run": self.clock_run, "step": step_s}
        self._db.run(
            """
            UPDATE messages SET heard_utc = heard_utc + :step,
            first_utc = first_utc + iif(first_run = :run, :step, 0),
            received_utc = received_utc + iif(first_run = :run OR received_utc = heard_utc, :step, 0)
            WHERE last_run = :run
            """,
            values,
        )
        meanings.distrust(self._db, "last_run = :run", values)
        self.may_be_outdated = True

    def last_sequence(self) -> int:
        return int(self._db.value("SELECT max(sequence) FROM messages") or 0)

    def forget_identities(self) -> None:
        self._db.run(
            "UPDATE messages SET known_until = NULL, alarmed_until = NULL WHERE known_until OR alarmed_until"
        )

    def update_meanings(self) -> None:
        self._in_batches(self._read_again, meanings.outdated(self._db))

    def update_some_meanings(self, seconds: float) -> None:
        """For about that long; `may_be_outdated` tells whether there is more to do."""
        rows, end_s = meanings.outdated(self._db, limit=500), time.monotonic() + seconds
        self.may_be_outdated = bool(rows)
        with self._db.transaction() if rows else nullcontext():
            for row in rows:
                self._read_again(row)
                if time.monotonic() > end_s:
                    break

    def _read_again(self, row: int) -> None:
        if (entry := self._messages.get(row)) is None:  # another process has merged or overwritten it
            return
        entry = replace(entry, rescue=entry.rescue or says_rescue(entry.id, entry.subject, entry.text))
        self._update(row, {"rescue": entry.rescue, "maskable": entry.maskable})
        self._index(row)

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
                self._make_room()
        return results

    def _draft_row(self, draft: str | None) -> int:
        return int((draft and self._db.value("SELECT row FROM messages WHERE draft = ?", (draft,))) or 0)

    def _absorb(self, kept: int, others: list[int]) -> None:
        for row in others:
            for column in ("tagged", "trusted"):
                if self._db.value(f"SELECT {column} FROM messages WHERE row = ?", (row,)):
                    self._update(kept, {column: True})
            marks = "applied_by, applied_utc, applied_places"
            sql = f"UPDATE messages SET ({marks}) = (SELECT {marks} FROM messages WHERE row = ?)"
            self._db.run(f"{sql} WHERE row = ? AND applied_utc IS NULL", (row, kept))
            self._db.run("UPDATE copies SET message = ? WHERE message = ?", (kept, row))
            meanings.move_notice(self._db, row, kept)
            self._db.run("DELETE FROM messages WHERE row = ?", (row,))

    def _write(self, row: int, message: Message, source: Source, utc: datetime, **more: Any) -> int:
        entry = Entry.unstored(message, source, utc)
        names = ("id", "subject", "complete", "error_rate", "snr_db", "latin", "text", "rescue", "maskable")
        columns = {name: getattr(entry, name) for name in (*names, "mode")} | more
        columns |= {"heard_utc": utc.timestamp(), "last_run": self.clock_run}
        if row and source.origin != "live":  # logs come in any order
            heard_s = self._db.value("SELECT heard_utc FROM messages WHERE row = ?", (row,))
            columns["heard_utc"] = max(heard_s, utc.timestamp())
        if row:
            self._update(row, columns)
        else:
            first = {"receptions": 1, "first_utc": utc.timestamp(), "first_run": self.clock_run}
            newest = {} if "sequence" in more else self._newest(utc)
            row = self._db.insert("messages", vars(source) | first | newest | columns)
        self._db.insert("evidence", {"message": row, "shifted": message.text, "soft": message.soft})
        return row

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
        return aside.reconsider(self._db, indexed, utc)

    def _make_room(self) -> None:
        pool = "FROM messages WHERE origin = :origin AND receiver = :receiver"
        while self._grown:
            origin, receiver = self._grown.pop()
            self._db.run(
                f"DELETE FROM messages WHERE row IN (SELECT row {pool} AND tagged = 0 ORDER BY sequence "
                f"LIMIT max(0, (SELECT count(*) {pool}) - :capacity))",
                {"origin": origin, "receiver": receiver, "capacity": self.capacity},
            )
