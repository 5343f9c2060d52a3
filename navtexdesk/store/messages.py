"""Reading the stored messages."""

import heapq
import math
import re
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from itertools import islice
from typing import Any, Literal, NamedTuple

from navtexdesk.errors import UserError
from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi import meaning
from navtexdesk.msi.weather.services import fingerprint
from navtexdesk.store.entry import Entry, Origin
from navtexdesk.store.file.database import Database, to_utc
from navtexdesk.store.masks import Masks

Order = Literal["newest", "oldest", "distance", "station", "subject", "quality"]
Reason = Literal["masked", "not live", "elsewhere", "no position", "limit"]

VERSION = meaning.VERSION << 32 | fingerprint()
"""Of the stored meanings, which are worked out again when the parser or a forecast service's file changes."""
_TABLES = "messages LEFT JOIN meanings ON message = row"
_UNPLACED = "(lat IS NULL OR doubtful)"
_WHOLE_ENTRY = f"""
    SELECT *,
    (SELECT group_concat(part) FROM parts WHERE parts.message = row AND notice) AS cancelled_parts,
    (SELECT group_concat(part) FROM parts WHERE parts.message = row AND omitted) AS omitted_parts,
    (SELECT count(*) FROM parts WHERE parts.message = row) AS part_count
    FROM {_TABLES} WHERE row IN (SELECT value FROM json_each(?))
"""
_PASSES = "khz != ? OR NOT maskable OR NOT (instr(?, substr(id, 1, 1)) OR instr(?, substr(id, 2, 1)))"
"""`Masks.passes`, in SQL."""
_READ_AT_ONCE = 200
# A recording or an import never pushes a live message out of view.
_NEWEST = "origin != 'live', sequence DESC"
_ORDERS = {
    "oldest": "sequence",
    "station": "id IS NULL, khz != 518, khz, id, sequence DESC",
    "subject": "subject IS NULL, subject, sequence DESC",
    "quality": "error_rate, sequence DESC",
}


@dataclass(frozen=True)
class Selection:
    """Empty fields select everything."""

    khz: tuple[float, ...] = ()
    stations: str = ""
    subjects: str = ""
    search: str = ""
    """Words that must all occur."""
    origin: Origin | None = None
    rows: tuple[int, ...] = ()
    new: bool = False
    tagged: bool = False
    aside: bool | None = None
    in_force: bool = False
    within_nm: float | None = None
    keep_unplaced: bool = False
    """With a range, keep what has no position or a doubtful one: it may be here."""
    mask: str | None = "display"
    """Whose mask hides messages; None shows all."""
    order: Order | Literal["given"] = "newest"
    """Given is that of `rows`."""
    limit: int | None = None
    own: Position | None = None
    now_utc: datetime = field(default_factory=lambda: datetime.now(UTC))


class _Bounds(NamedTuple):
    """The least and the most that a message's range can be. The exact range costs far more."""

    row: int
    live: bool
    least_nm: float
    most_nm: float
    kept: bool
    """Whatever its range."""


class Messages:
    def __init__(self, db: Database, masks: Masks) -> None:
        self._db = db
        self._masks = masks

    def get(self, row: int, now_utc: datetime | None = None) -> Entry | None:
        """None once it has been overwritten."""
        return next(self.each([row], now_utc), None)

    def existing(self, row: int, now_utc: datetime | None = None) -> Entry:
        if entry := self.get(row, now_utc):
            return entry
        raise UserError(f"There is no stored message {row}.")

    def each(self, rows: Sequence[int], now_utc: datetime | None = None) -> Iterator[Entry]:
        """In short queries, so that a long listing never keeps the receiver from writing."""
        for start in range(0, len(rows), _READ_AT_ONCE):
            wanted = list(map(int, rows[start : start + _READ_AT_ONCE]))
            found = {row[0]: row for row in self._db.rows(_WHOLE_ENTRY, (str(wanted),))}
            yield from (_entry(found[row], now_utc or datetime.now(UTC)) for row in wanted if row in found)

    def named(self, name: str) -> Entry:
        """By its number, or the newest with an identity such as `EA39`, live before recorded."""
        sql = """
            SELECT row FROM messages WHERE id = :name OR cast(row AS TEXT) = :name
            ORDER BY origin != 'live', sequence DESC
        """
        if entry := self.get(self._db.value(sql, {"name": name.upper()}) or 0):
            return entry
        raise UserError(f"There is no stored message {name}; `navtexdesk list` shows numbers and identities.")

    def select(self, selection: Selection) -> list[Entry]:
        return list(self.each(self.rows(selection), selection.now_utc))

    def rows(self, selection: Selection) -> list[int]:
        """Only the numbers, for a list that fetches what is in view."""
        if selection.order == "given":
            fitting = set(self.rows(replace(selection, order="newest", limit=None)))
            return [row for row in selection.rows if row in fitting][: selection.limit]
        if selection.order != "distance" and selection.within_nm is None:
            return [row for (row,) in self._query("row", selection, limit=selection.limit)]
        if (own := selection.own) is None:
            raise UserError("Distances need your own position; give it with `navtexdesk position`.")
        near = (each for each in self._bounds(selection, own) if self._is_within(each, selection))
        rows = (
            self._nearest_first(near, selection)
            if selection.order == "distance"
            else (each.row for each in near)
        )
        return list(islice(rows, selection.limit))

    def last_heard_utc(self) -> datetime | None:
        heard_s = self._db.value(
            "SELECT heard_utc FROM messages WHERE origin = 'live' ORDER BY 1 DESC LIMIT 1"
        )
        return to_utc(heard_s) if heard_s else None

    def count(self, selection: Selection) -> int:
        """Without regard to the selection's limit and range."""
        where, values = self.conditions(selection)
        tables = _TABLES if selection.in_force else "messages"
        return int(self._db.value(f"SELECT count(*) FROM {tables} WHERE {where}", values))

    def left_out(self, selection: Selection, shown: int) -> Counter[Reason]:
        """What the selection's masks, range and limit cost, given that it found `shown` messages."""
        uncut = selection.within_nm is None and shown != selection.limit
        fitting = near = kept = shown if uncut else self.count(selection)
        if selection.within_nm is not None:
            unlimited = replace(selection, limit=None, order="oldest")
            near = kept = len(self.rows(unlimited)) if shown == selection.limit else shown
            if not selection.keep_unplaced:
                kept = len(self.rows(replace(unlimited, keep_unplaced=True)))

        def more(wider: Selection) -> int:
            """It costs nothing to tell if nothing is switched off."""
            return self.count(wider) - fitting if self.conditions(wider) != self.conditions(selection) else 0

        counts: dict[Reason, int] = {
            "masked": more(replace(selection, mask=None)),
            "not live": more(replace(selection, origin=None)) if selection.origin == "live" else 0,
            "elsewhere": fitting - kept,
            "no position": kept - near,
            "limit": near - shown if shown == selection.limit else 0,
        }
        return Counter(counts)

    def _query(self, columns: str, selection: Selection, limit: int | None = None) -> list[sqlite3.Row]:
        where, values = self.conditions(selection)
        order = _ORDERS.get(selection.order, _NEWEST)
        sql = f"SELECT {columns} FROM {_TABLES} WHERE {where} ORDER BY {order} LIMIT ?"
        return self._db.rows(sql, [*values, -1 if limit is None else limit])

    def _bounds(self, selection: Selection, own: Position) -> Iterator[_Bounds]:
        for row, lat, lon, reach_nm, live, unplaced in self._query(
            f"row, lat, lon, reach_nm, origin = 'live', {_UNPLACED}", selection
        ):
            kept = selection.within_nm is None or (selection.keep_unplaced and unplaced)
            if lat is not None:
                range_nm = distance_nm(own, Position(lat, lon))
                yield _Bounds(row, live, max(0.0, range_nm - reach_nm), range_nm + reach_nm, kept)
            elif kept:
                yield _Bounds(row, live, math.inf, math.inf, kept)

    def _range_nm(self, row: int, selection: Selection) -> float:
        way = (entry := self.get(row)) and entry.way(selection.own, selection.now_utc)
        return way.least_nm if way else math.inf

    def _is_within(self, bounds: _Bounds, selection: Selection) -> bool:
        limit_nm = selection.within_nm or 0
        if bounds.kept or bounds.most_nm <= limit_nm:
            return True
        return bounds.least_nm <= limit_nm and self._range_nm(bounds.row, selection) <= limit_nm

    def _nearest_first(self, chosen: Iterable[_Bounds], selection: Selection) -> Iterator[int]:
        """Live ones first, and of each kind those with no position last."""
        heap = [(not each.live, each.least_nm, each.least_nm < each.most_nm, -each.row) for each in chosen]
        heapq.heapify(heap)
        while heap:
            not_live, _, only_a_bound, negated_row = heapq.heappop(heap)
            if only_a_bound:
                heapq.heappush(heap, (not_live, self._range_nm(-negated_row, selection), False, negated_row))
            else:
                yield -negated_row

    def conditions(self, selection: Selection) -> tuple[str, list[Any]]:
        now = selection.now_utc.timestamp()
        tests: list[tuple[Any, str, Iterable[Any]]] = [
            (selection.khz, f"khz IN ({', '.join('?' * len(selection.khz))})", selection.khz),
            (selection.rows, "row IN (SELECT value FROM json_each(?))", [str(list(selection.rows))]),
            (selection.stations, "instr(?, substr(id, 1, 1))", [selection.stations.upper()]),
            (selection.subjects, "instr(?, subject)", [selection.subjects.upper()]),
            (selection.origin, "+origin = ?", [selection.origin]),
            (selection.new, "new_until > ?", [now]),
            (selection.tagged, "tagged", []),
            (selection.aside is not None, "aside IS NOT NULL" if selection.aside else "aside IS NULL", []),
            (selection.in_force, "cancelled_by IS NULL AND (expires_utc IS NULL OR expires_utc > ?)", [now]),
        ]
        for word in selection.search.upper().split()[:20]:
            pattern = "%" + re.sub(r"[%_\\]", r"\\\g<0>", word[:200]) + "%"
            either = r"text LIKE ? ESCAPE '\' OR (latin != text AND latin LIKE ? ESCAPE '\')"
            tests.append((True, either, [pattern, pattern]))
        for (khz, use), mask in self._masks.all().items():
            tests.append((use == selection.mask, _PASSES, [khz, mask.stations, mask.subjects]))
        chosen = [(sql, values) for wanted, sql, values in tests if wanted]
        where = " AND ".join(f"({sql})" for sql, _ in chosen)
        return where or "1", [value for _, values in chosen for value in values]


def _numbers(joined: str | None) -> frozenset[int]:
    return frozenset(map(int, joined.split(",") if joined else ()))


def _entry(found: sqlite3.Row, now_utc: datetime) -> Entry:
    row = dict(zip(found.keys(), found, strict=True))  # a Row searches through its names each time
    plain = ("row", "origin", "receiver", "khz", "id", "subject", "text", "latin", "error_rate", "snr_db")
    current = row["version"] == VERSION
    entry = Entry(
        **{name: row[name] for name in (*plain, "receptions", "cancelled_by", "mode")},
        complete=bool(row["complete"]),
        first_utc=to_utc(row["first_utc"]),
        received_utc=to_utc(row["received_utc"]),
        heard_utc=to_utc(row["heard_utc"] or row["received_utc"]),
        rescue=bool(row["rescue"]) or row["subject"] == "D",
        new=(row["new_until"] or 0) > now_utc.timestamp(),
        repaired=bool(row["repaired"]),
        tagged=bool(row["tagged"]),
        aside_parts=_numbers(row["aside_parts"])
        or frozenset(range(row["part_count"] or 1) if row["aside"] else ()),
        trusted=bool(row["trusted"]),
        arriving=row["draft"] is not None,
        cancelled_parts=_numbers(row["cancelled_parts"] if current else None),
        omitted_parts=_numbers(row["omitted_parts"] if current else None),
        stored_meaning=row["meaning"] if current else None,
    )
    if current and row["digest"]:
        with suppress(ValueError, TypeError):  # a row from a damaged file
            entry.recall(row["digest"])
    return entry
