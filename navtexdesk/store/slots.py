"""How each planned broadcast ended."""

from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Literal

from navtexdesk.store.file.database import Database, to_utc

SLOTS_KEPT = 20_000
Outcome = Literal["heard", "nothing heard", "not listened to"]


@dataclass(frozen=True)
class SlotResult:
    entry: str
    """Its id in the schedule."""
    start_utc: datetime
    station: str
    khz: float
    outcome: Outcome
    reason: str
    expected_snr_db: float | None


class SlotLog:
    def __init__(self, db: Database) -> None:
        self._db = db

    def save(self, *results: SlotResult) -> None:
        """A restart or a clock that steps back brings a slot round again; what was heard stays heard."""
        heard = "SELECT 1 FROM slots WHERE (entry, start_utc, outcome) = (:entry, :start_utc, 'heard')"
        with self._db.transaction():
            for result in results:
                columns = asdict(result) | {"start_utc": result.start_utc.timestamp()}
                if not self._db.value(heard, columns):
                    self._db.append("slots", columns, SLOTS_KEPT)

    def between(self, from_utc: datetime, until_utc: datetime) -> list[SlotResult]:
        """In order of time."""
        sql = "SELECT * FROM slots WHERE start_utc BETWEEN ? AND ? ORDER BY start_utc, row"
        rows = self._db.rows(sql, (from_utc.timestamp(), until_utc.timestamp()))
        return [SlotResult(entry, to_utc(start_s), *rest) for _, entry, start_s, *rest in rows]
