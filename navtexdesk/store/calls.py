"""The memory of DSC calls."""

import json
import sqlite3
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Literal

from navtexdesk.decoders.dsc.call import Call, Kind
from navtexdesk.decoders.dsc.symbols import Category
from navtexdesk.store.entry import Origin, Source
from navtexdesk.store.file.database import Database, Values, to_utc
from navtexdesk.store.incidents import OPEN_FOR, CallEntry, Incident

QUOTA = 1000
"""Calls in each pool of each origin: no kind of traffic pushes out another."""
COAST_CALLS_KEPT = 100_000

Pool = Literal["distress", "urgency", "test", "other"]
View = Literal["ours", "others", "tests", "all"]
"""`others` leaves out their test calls, which are `tests`."""
_VIEWS = {
    "ours": "ours",
    "others": "NOT ours AND pool != 'test'",
    "tests": "NOT ours AND pool = 'test'",
    "all": "1",
}


def pool(call: Call) -> Pool:
    if call.is_distress:
        return "distress"
    if call.category == Category.URGENCY:
        return "urgency"
    return "test" if call.kind is Kind.TEST else "other"


def _is_from_coast(call: Call) -> bool:
    return call.valid and (call.sender or "").startswith("00")


class CallLog:
    def __init__(self, db: Database) -> None:
        self._db = db

    def save(self, entry: CallEntry) -> CallEntry:
        """Add a call, and return it with its row. For one that has a row, only its expansion is new."""
        call, source = entry.call, entry.source
        if entry.row:
            self._db.run(
                "UPDATE calls SET expansion = ? WHERE row = ?", (json.dumps(call.expansion), entry.row)
            )
            return entry
        share = {"origin": source.origin, "pool": pool(call)}
        columns = {
            "receiver": source.receiver,
            "khz": source.khz,
            "received_utc": entry.received_utc.timestamp(),
            **{name: getattr(entry, name) for name in ("incident", "ours", "alarmed", "read")},
            **{name: getattr(call, name) for name in ("ecc", "valid", "repaired", "snr_db")},
            **{name: json.dumps(getattr(call, name)) for name in ("symbols", "expansion")},
        }
        with self._db.transaction():
            row = self._db.insert("calls", share | columns)
            self._db.run(
                "DELETE FROM calls WHERE row IN (SELECT row FROM calls"
                " WHERE origin = :origin AND pool = :pool ORDER BY row DESC LIMIT -1 OFFSET :quota)",
                share | {"quota": QUOTA},
            )
            if _is_from_coast(call):
                heard = {name: columns[name] for name in ("received_utc", "khz", "snr_db")}
                sender = {"mmsi": call.sender, "recorded": source.origin != "live"}
                self._db.append("coast_calls", {"row": row} | sender | heard, COAST_CALLS_KEPT)
        return replace(entry, row=row)

    def from_coast_stations(self) -> list[tuple[str, datetime, float, float | None, bool]]:
        """Sender, time, channel and SNR of each valid call, and whether it was in a recording."""
        logged = self._db.rows("SELECT * FROM coast_calls")
        # Format 1 had no such log.
        older = self._incidents("row < ?", (logged[0]["row"] if logged else 2**62,))
        entries = (entry for incident in older for entry in incident.history if _is_from_coast(entry.call))
        return [
            (mmsi, to_utc(utc), khz, snr, bool(recorded)) for _, mmsi, utc, khz, snr, recorded in logged
        ] + [
            (e.call.sender, e.received_utc, e.source.khz, e.call.snr_db, e.source.origin != "live")
            for e in entries
        ]

    def incidents(self, view: View = "ours") -> list[Incident]:
        """Newest first, by their last call."""
        return self._incidents(f"incident IN (SELECT incident FROM calls WHERE {_VIEWS[view]})")

    def incident_of(self, row: int) -> Incident | None:
        """The incident that a call, such as an alert's `row`, belongs to."""
        found = self._incidents("incident = (SELECT incident FROM calls WHERE row = ?)", (row,))
        return found[0] if found else None

    def open_incidents(self, origin: Origin, now_utc: datetime) -> list[Incident]:
        """The distress and urgency incidents that can still take calls, newest first."""
        return self._incidents(
            "incident IN (SELECT incident FROM calls"
            " WHERE origin = ? AND pool IN ('distress', 'urgency') AND received_utc > ?)",
            (origin, (now_utc - OPEN_FOR).timestamp()),
        )

    def count(self, view: View, *, unread: bool = False) -> int:
        """Of incidents."""
        where = _VIEWS[view] + (" AND NOT read" if unread else "")
        return int(self._db.value(f"SELECT count(DISTINCT incident) FROM calls WHERE {where}"))

    def mark_read(self, incidents: Iterable[Incident]) -> None:
        """Once shown or printed. A call that has joined since stays unread."""
        if rows := [entry.row for incident in incidents for entry in incident.history if not entry.read]:
            sql = "UPDATE calls SET read = 1 WHERE row IN (SELECT value FROM json_each(?))"
            self._db.run(sql, (json.dumps(rows),))

    def _incidents(self, where: str, values: Values = ()) -> list[Incident]:
        histories: dict[str, list[CallEntry]] = {}
        for row in self._db.rows(f"SELECT * FROM calls WHERE {where} ORDER BY row DESC", values):
            with suppress(ValueError, TypeError, OverflowError):  # a row from a damaged file
                entry = _entry(row)
                histories.setdefault(entry.incident, []).append(entry)
        return [Incident(tuple(reversed(history))) for history in histories.values()]


def _entry(row: sqlite3.Row) -> CallEntry:
    call = Call(
        tuple(None if value is None else int(value) for value in json.loads(row["symbols"])),
        row["ecc"],
        bool(row["valid"]),
        bool(row["repaired"]),
        tuple(map(int, json.loads(row["expansion"]))),
        row["snr_db"],
    )
    source = Source(row["origin"], row["khz"], row["receiver"])
    marks = {name: bool(row[name]) for name in ("ours", "alarmed", "read")}
    return CallEntry(call, source, to_utc(row["received_utc"]), row["incident"], row=row["row"], **marks)
