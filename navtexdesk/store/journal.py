"""Two bounded logs: what the receiver did, and every reception of a message."""

from dataclasses import asdict, dataclass
from datetime import datetime

from navtexdesk.store.file.database import Database, Values, to_utc

NOTES_KEPT = 20_000
RECEPTIONS_KEPT = 100_000


@dataclass(frozen=True)
class Note:
    utc: datetime
    kind: str
    text: str


@dataclass(frozen=True)
class Reception:
    utc: datetime
    khz: float
    id: str | None
    station: str
    distance_nm: float | None
    snr_db: float | None
    error_rate: float
    complete: bool
    certain: bool = True
    """Of the station, whose name is empty if it is not known."""


class Journal:
    def __init__(self, db: Database) -> None:
        self._db = db

    def note(self, note: Note) -> None:
        self._db.append("journal", asdict(note) | {"utc": note.utc.timestamp()}, NOTES_KEPT)

    def notes(self, limit: int = 200, kind: str | None = None) -> list[Note]:
        """Newest first."""
        sql = "SELECT * FROM journal WHERE kind = coalesce(?, kind) ORDER BY row DESC LIMIT ?"
        return self._notes(sql, (kind, limit))

    def notes_between(self, since_utc: datetime, until_utc: datetime, *kinds: str) -> list[Note]:
        sql = f"SELECT * FROM journal WHERE utc BETWEEN ? AND ? AND kind IN ({', '.join('?' * len(kinds))})"
        return self._notes(sql, (since_utc.timestamp(), until_utc.timestamp(), *kinds))

    def _notes(self, sql: str, values: Values) -> list[Note]:
        return [Note(to_utc(row["utc"]), row["kind"], row["text"]) for row in self._db.rows(sql, values)]

    def log(self, reception: Reception) -> None:
        self._db.append("receptions", asdict(reception) | {"utc": reception.utc.timestamp()}, RECEPTIONS_KEPT)

    def receptions(self, limit: int = RECEPTIONS_KEPT, khz: float | None = None) -> list[Reception]:
        """Newest first."""
        sql = "SELECT * FROM receptions WHERE khz = coalesce(?, khz) ORDER BY row DESC LIMIT ?"
        return self._receptions(sql, (khz, limit))

    def receptions_between(self, since_utc: datetime, until_utc: datetime) -> list[Reception]:
        sql = "SELECT * FROM receptions WHERE utc BETWEEN ? AND ?"
        return self._receptions(sql, (since_utc.timestamp(), until_utc.timestamp()))

    def messages_between(self, since_utc: datetime, until_utc: datetime) -> list[int]:
        """The rows of those that were first heard before the end, and last heard after the start."""
        sql = "SELECT row FROM messages WHERE heard_utc >= ? AND first_utc <= ?"
        return [row for (row,) in self._db.rows(sql, (since_utc.timestamp(), until_utc.timestamp()))]

    def _receptions(self, sql: str, values: Values) -> list[Reception]:
        rows = self._db.rows(sql, values)
        return [
            Reception(to_utc(utc), khz, id, station, range_nm, snr_db, errors, bool(complete), bool(certain))
            for _, utc, khz, id, station, range_nm, snr_db, errors, complete, certain in rows
        ]

    def last_heard(self) -> dict[float, datetime]:
        """The last reception on each channel."""
        rows = self._db.rows("SELECT khz, utc, max(row) FROM receptions GROUP BY khz")
        return {row["khz"]: to_utc(row["utc"]) for row in rows}
