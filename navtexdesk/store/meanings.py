"""The index of what stored messages mean: where they apply, when they expire and what they cancel."""

import sqlite3

from navtexdesk.errors import or_else
from navtexdesk.msi.cancelling import cancels
from navtexdesk.msi.meaning import Meaning
from navtexdesk.store import items, lists
from navtexdesk.store.entry import TRUSTED_ERROR_RATE, Entry, may_end, source_of
from navtexdesk.store.file.database import Database, Values
from navtexdesk.store.item import bounds
from navtexdesk.store.messages import VERSION

_HELD = f"""
    SELECT row, origin, khz, trusted, error_rate, meaning
    FROM messages JOIN meanings ON row = message AND +version = {VERSION}
"""
_NAMES = "SELECT name FROM mentions WHERE message = ? AND NOT cancels"
_MENTIONING = f"{_HELD} WHERE row IN (SELECT message FROM mentions WHERE name = ? AND cancels = ?)"
_SUM_UP = """
    UPDATE meanings SET
    cancelled_by = (SELECT iif(count(notice) = count(*), max(notice), NULL) FROM parts WHERE message = :row),
    expires_utc = (
        SELECT iif(count(ends_utc) = count(*), max(ends_utc), NULL) FROM parts
        WHERE message = :row AND notice IS NULL
    )
    WHERE message = :row
"""


def index(db: Database, entry: Entry) -> None:
    """Record an entry's meaning, and work out afresh what it cancels and whether it is cancelled."""
    meaning = entry.meaning
    mentioned = [name for (name,) in db.rows("SELECT name FROM mentions WHERE message = ?", (entry.row,))]
    lasting = _notices_that_are_gone(db, entry)
    columns = {
        "dated_utc": (entry.issued_utc or entry.first_utc).timestamp(),
        "doubtful": meaning.doubtful or any(map(_is_unplaced, meaning.parts)),
        "meaning": meaning.to_json(),
        "digest": or_else(None, lambda each: each.digest, entry),
    }
    db.insert("meanings", {"message": entry.row, "version": VERSION, **columns, **_reach(entry)})
    db.run("DELETE FROM mentions WHERE message = ?", (entry.row,))
    for is_cancellation, names in enumerate((meaning.names, (*meaning.cancels, *lists.names(meaning)))):
        for name in names:
            db.insert("mentions", {"message": entry.row, "cancels": is_cancellation, "name": name})
    (held,) = db.rows(f"{_HELD} WHERE row = ?", (entry.row,))
    db.run("DELETE FROM parts WHERE message = ?", (entry.row,))
    for number, part in enumerate(entry.parts):
        columns = {
            "ends_utc": part.expires_utc and part.expires_utc.timestamp(),
            "notice": _notice_for(db, held, part.meaning) or lasting.get(number),
            "series": part.meaning.reference and part.meaning.reference.series,
        }
        db.insert("parts", {"message": entry.row, "part": number, **columns})
    db.run(_SUM_UP, {"row": entry.row})
    items.write(db, entry)
    _cancel_others(db, held, meaning)
    lists.mark_omitted(db, entry, mentioned)


def _cancel_others(db: Database, notice: sqlite3.Row, meaning: Meaning) -> None:
    # A mended notice may name another warning than it first seemed to.
    for row, number in db.rows("SELECT message, part FROM parts WHERE notice = ?", (notice["row"],)):
        for target in db.rows(f"{_HELD} WHERE row = ?", (row,)):
            warning = Meaning.from_json(target["meaning"]).warnings[number]
            _mark(db, row, number, _notice_for(db, target, warning))
    for name in meaning.cancels:
        for target in db.rows(f"{_MENTIONING} AND cancelled_by IS NULL", (name, False)):
            for number, warning in enumerate(Meaning.from_json(target["meaning"]).warnings):
                if name in warning.names and _cancels(db, notice, target, warning, name):
                    _mark(db, target["row"], number, notice["row"])


def move_notice(db: Database, row: int, kept: int) -> None:
    """Two copies of a notice have been merged."""
    db.run("UPDATE parts SET notice = ? WHERE notice = ?", (kept, row))
    db.run("UPDATE meanings SET cancelled_by = ? WHERE cancelled_by = ?", (kept, row))


def _notices_that_are_gone(db: Database, entry: Entry) -> dict[int, int]:
    """A notice that has been overwritten still stands, unless this has turned out to be another warning."""
    names_before = {name for (name,) in db.rows(_NAMES, (entry.row,))}
    rows = db.rows("SELECT notice FROM parts WHERE message = ? ORDER BY part", (entry.row,))
    notices = [notice for (notice,) in rows] or [entry.cancelled_by]  # format 1 knew no parts
    if len(notices) != len(entry.parts) or not names_before <= set(entry.meaning.names):
        return {}
    held = "SELECT 1 FROM messages WHERE row = ?"
    return {number: row for number, row in enumerate(notices) if row and not db.value(held, (row,))}


def _is_unplaced(part: Meaning) -> bool:
    """A bulletin is never simply far away while it holds a warning that may be anywhere."""
    return not part.shapes and not part.is_self_cancelling


def _reach(entry: Entry) -> dict[str, float]:
    shapes = (*entry.meaning.shapes, *entry.meaning.uncertain)
    (lat, lon), reach_nm = bounds(shapes)
    return {"lat": lat, "lon": lon, "reach_nm": reach_nm} if entry.meaning.shapes else {}


def _notice_for(db: Database, target: sqlite3.Row, warning: Meaning) -> int | None:
    for name in warning.names:
        for notice in db.rows(_MENTIONING, (name, True)):
            if _cancels(db, notice, target, warning, name):
                return int(notice["row"])
    return None


def _cancels(db: Database, notice: sqlite3.Row, target: sqlite3.Row, warning: Meaning, name: str) -> bool:
    """`warning` is one of the target's. In a bulletin it may be cancelled by another of them."""
    same_channel = notice["khz"] == target["khz"]
    if notice["error_rate"] >= TRUSTED_ERROR_RATE or not may_end(source_of(notice), source_of(target)):
        return False
    if name.startswith("id:") and not (same_channel and _is_latest_holder(db, target, notice, name)):
        return False
    return cancels(Meaning.from_json(notice["meaning"]), warning, same_channel)


def _is_latest_holder(db: Database, target: sqlite3.Row, notice: sqlite3.Row, name: str) -> bool:
    """Header identities are reused in time."""
    sql = """
        SELECT max(row) FROM mentions JOIN messages ON row = message
        WHERE name = ? AND cancels = 0 AND +origin = ? AND khz = ? AND row < ?
    """
    return bool(db.value(sql, (name, target["origin"], target["khz"], notice["row"])) == target["row"])


def _mark(db: Database, row: int, part: int, notice: int | None) -> None:
    db.run("UPDATE parts SET notice = ? WHERE message = ? AND part = ?", (notice, row, part))
    db.run(_SUM_UP, {"row": row})


def distrust(db: Database, which: str, values: Values) -> None:
    """These messages are to be read again, and until then they do not expire."""
    rows = f"SELECT row FROM messages WHERE {which}"
    db.run(f"UPDATE meanings SET version = 0, expires_utc = NULL WHERE message IN ({rows})", values)


def outdated(db: Database, limit: int = -1) -> list[int]:
    """The messages whose meaning is missing, distrusted or from another version of the parser."""
    sql = """
        SELECT row FROM messages WHERE row NOT IN (SELECT message FROM meanings WHERE version = ?)
        AND draft IS NULL ORDER BY origin != 'live', row DESC LIMIT ?
    """
    return [row for (row,) in db.rows(sql, (VERSION, limit))]
