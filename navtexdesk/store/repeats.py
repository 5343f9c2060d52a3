"""Finding the stored receptions of a message."""

import logging
import sqlite3
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import reduce
from itertools import combinations

from rapidfuzz import fuzz

from navtexdesk.sitor.events import Message
from navtexdesk.sitor.repeats import Likeness, compare, merge
from navtexdesk.store.database import Database, StoreError
from navtexdesk.store.entry import Source

# The same words after a longer silence, such as "no messages on hand", are a new message.
_REPEATS_WITHIN = timedelta(days=30)
_SEARCHED = 300
_COMPARED = 12
_SAMPLE_CHARACTERS = 300
_SIMILAR_PERCENT = 55
_NEARLY_THE_ID = " + ".join(f"(substr(id, {n}, 1) = substr(:id, {n}, 1))" for n in (1, 2, 3, 4)) + " >= 3"


@dataclass(frozen=True)
class Earlier:
    row: int
    message: Message
    receptions: int
    known: bool
    """Its identity is remembered, so a repeat is not announced."""
    likeness: Likeness


def load(db: Database, row: int) -> tuple[sqlite3.Row, Message]:
    (found,) = db.rows("SELECT * FROM messages LEFT JOIN evidence ON message = row WHERE row = ?", (row,))
    plain = {name: found[name] for name in ("latin", "id", "subject", "error_rate", "snr_db")}
    text, soft = found["shifted"] or found["text"], found["soft"] or b""
    return found, Message(**plain, text=text, complete=bool(found["complete"]), soft=soft)


def find(
    db: Database, message: Message, source: Source, utc: datetime, partial: bool = False
) -> list[Earlier]:
    """The stored messages that may be this one, each with how alike the two are."""
    found = []
    for row in _candidates(db, message, source, utc):
        columns, stored = load(db, row)
        known = (columns["known_until"] or 0) > utc.timestamp()
        likeness = compare(stored, message, partial=partial)
        found.append(Earlier(row, stored, columns["receptions"], known, likeness))
    return found


def mend(db: Database, message: Message, source: Source, utc: datetime) -> tuple[list[Earlier], Message]:
    """The earlier receptions of a message, and the one that all of them make together."""
    try:
        earlier = _same(find(db, message, source, utc), message)
        return earlier, reduce(merge, [*(copy.message for copy in earlier), message])
    except StoreError:
        raise
    except Exception:  # a damaged record must not keep a new message out
        logging.getLogger(__name__).exception("Cannot merge %r", message.latin)
        return [], message


def _same(found: list[Earlier], message: Message) -> list[Earlier]:
    """A copy that fits two different messages is merged with neither."""
    matches = [earlier for earlier in found if earlier.likeness is Likeness.SAME]
    matches.sort(key=lambda earlier: (not earlier.known, earlier.row))
    if any(compare(a.message, b.message) is Likeness.DIFFERENT for a, b in combinations(matches, 2)):
        return [earlier for earlier in matches if earlier.message.latin == message.latin][:1]
    return matches


def _candidates(db: Database, message: Message, source: Source, utc: datetime) -> list[int]:
    values = {
        "origin": source.origin,
        "khz": source.khz,
        "id": message.id,
        "now": utc.timestamp(),
        "span": _REPEATS_WITHIN.total_seconds() if source.origin == "live" else float("inf"),
    }
    recent = """
        SELECT row, latin FROM messages WHERE origin = :origin AND khz = :khz AND draft IS NULL AND {}
        AND (abs(:now - received_utc) < :span OR known_until > :now) ORDER BY sequence DESC LIMIT {}
    """
    # At low SNR a header may be lost, or have one wrong character, so the text counts too.
    rows = db.rows(recent.format("id IS NULL" if message.id else "1", _SEARCHED), values)
    rows += db.rows(recent.format(_NEARLY_THE_ID if message.soft else "id = :id", _SEARCHED), values)
    scores = {row: _similarity(message.latin, latin) for row, latin in rows}
    alike = [row for row, score in scores.items() if score]
    return sorted(alike, key=lambda row: -scores[row])[:_COMPARED]


def _similarity(a: str, b: str) -> float:
    if a == b:
        return 101
    shorter, longer = sorted((a, b), key=len)
    start = max(0, len(shorter) - _SAMPLE_CHARACTERS) // 2
    sample = shorter[start : start + _SAMPLE_CHARACTERS]
    return fuzz.partial_ratio(sample, longer, score_cutoff=_SIMILAR_PERCENT)
