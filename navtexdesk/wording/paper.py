"""Paper is read hours or years later, so it gives times where the screen gives ages."""

from collections.abc import Iterable
from datetime import datetime

from navtexdesk.store.applied import Applied
from navtexdesk.store.entry import Entry
from navtexdesk.store.parts import Part
from navtexdesk.wording.messages import Mark, title

_UNSAID = (Mark.NEW, Mark.TAGGED, Mark.ASIDE, Mark.REPAIRED, Mark.NO_HEADER)


def stamp(utc: datetime) -> str:
    return f"{utc:%d %b %H:%M}"


def in_a_line(entry: Entry, part: Part | None = None, notes: Iterable[str] = ()) -> str:
    """Its number, its headline and what should be known of it."""
    said = ", ".join(note for note in notes if note not in _UNSAID)
    words = ": ".join(filter(None, ((part or entry).meaning.number, title(entry, part))))
    return f"{'SAR: ' * (part or entry).rescue}{words}{f' ({said})' * bool(said)}"


def applied_by(applied: Applied) -> str:
    return f"{applied.by}, {stamp(applied.utc)} UTC{'; ITS POSITIONS HAVE SINCE CHANGED' * applied.moved}"
