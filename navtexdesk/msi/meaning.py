"""What a message means: where, when, which warning it is, and which it cancels."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from datetime import datetime
from functools import cached_property, lru_cache, partial
from typing import Any

from navtexdesk.geo import Position
from navtexdesk.msi import references, times
from navtexdesk.msi.bulletins import split_bulletin
from navtexdesk.msi.in_force import InForceList, find_lists
from navtexdesk.msi.languages import in_english
from navtexdesk.msi.periods import activity
from navtexdesk.msi.places.doubt import Unread
from navtexdesk.msi.places.reading import read_places
from navtexdesk.msi.places.shapes import Shape, from_rows
from navtexdesk.msi.references import Reference
from navtexdesk.msi.schedule import Period
from navtexdesk.msi.spelling import LONG_FADE, plain

VERSION = 19
"""Raised whenever a text, its headline or its weather may be read otherwise: stored ones are read again."""

_HEADER = re.compile(r"ZCZC ?([A-Z][A-Z]\d\d)(?![\d*])")


@dataclass(frozen=True)
class Meaning:
    positions: tuple[Position, ...] = ()
    doubtful: bool = False
    """The text has positions that were not plotted."""
    shapes: tuple[Shape, ...] = ()
    issued_utc: datetime | None = None
    expires_utc: datetime | None = None
    periods: tuple[Period, ...] = ()
    """When it is active, in order. Empty means always."""
    received_utc: datetime | None = None
    header_id: str = ""
    office: str = ""
    reference: Reference | None = None
    """The warning's own number. A bulletin has none."""
    cancelled: tuple[Reference, ...] = ()
    run_into: bool = False
    """What follows a break in it may be another warning's danger, which does not end with this one."""
    uncertain: tuple[Shape, ...] = ()
    """Circles round areas that cannot be drawn whole. A ship in one may be inside the area."""
    unread: tuple[Unread, ...] = ()
    lists: tuple[InForceList, ...] = ()
    parts: tuple["Meaning", ...] = ()
    """A bulletin's warnings. Its other fields sum them up."""
    span: tuple[int, ...] = ()
    """Where a part starts and ends in its bulletin's text."""

    @property
    def warnings(self) -> tuple["Meaning", ...]:
        return self.parts or (self,)

    @property
    def number(self) -> str | None:
        return self.reference.written if self.reference else None

    @property
    def is_self_cancelling(self) -> bool:
        return self.expires_utc is not None and self.expires_utc == (self.issued_utc or self.received_utc)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Index keys under which a cancellation may look for this message."""
        numbers = [key for each in self.warnings if each.reference for key in each.reference.keys]
        ids = Reference(ids=tuple(each.header_id for each in self.warnings if each.header_id))
        return tuple(dict.fromkeys([*numbers, *ids.keys]))

    @cached_property
    def cancels(self) -> tuple[str, ...]:
        """Index keys of the messages that this one may cancel; `cancelling.cancels` decides."""
        return tuple(dict.fromkeys(key for reference in self.cancelled for key in reference.keys))

    def to_json(self) -> str:
        stated = [
            {name: value for name in _FIELDS if (value := getattr(each, name))} for each in self.warnings
        ]
        return json.dumps(stated if self.parts else stated[0], default=_written, separators=(",", ":"))

    @staticmethod
    @lru_cache(maxsize=1024)  # a bulletin is asked for once for each of its warnings
    def from_json(text: str) -> "Meaning":
        stored = json.loads(text)
        return _bulletin(list(map(_restored, stored))) if isinstance(stored, list) else _restored(stored)


_FIELDS = [each.name for each in fields(Meaning)]


def _written(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime) else vars(value)


def _restored(stored: dict[str, Any]) -> Meaning:
    return Meaning(
        **{name: _READERS[name](value) if name in _READERS else value for name, value in stored.items()}
    )


def _reference(row: dict[str, Any]) -> Reference:
    return Reference(row["series"], row["serial"], row["year"], tuple(row["ids"]), row["written"])


def _list(row: dict[str, Any]) -> InForceList:
    return InForceList(row["series"], tuple(map(tuple, row["numbers"])), row["whole"], row["recent_only"])


_READERS: dict[str, Any] = {
    "positions": lambda rows: tuple(map(Position._make, rows)),
    "shapes": from_rows,
    "uncertain": from_rows,
    "unread": lambda rows: tuple(Unread(**row) for row in rows),
    "reference": _reference,
    "cancelled": lambda rows: tuple(map(_reference, rows)),
    "lists": lambda rows: tuple(map(_list, rows)),
    "periods": lambda rows: tuple(tuple(map(datetime.fromisoformat, row)) for row in rows),
    "span": tuple,
} | dict.fromkeys(("issued_utc", "expires_utc", "received_utc"), datetime.fromisoformat)


def interpret(text: str, received_utc: datetime, senders: Sequence[Shape] = ()) -> Meaning:
    """`received_utc` settles the year of dates that have none. `senders` are the stations' waters."""
    pieces = split_bulletin(text)
    if len(pieces) == 1:
        return _warning(plain(text), received_utc, "", senders)
    parts: list[Meaning] = []
    start, header_id = 0, ""
    for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
        # The next warning shows that this one is finished, unless another message has broken into it.
        finished = following is not None and "ZCZC" not in following[:200].upper()
        part = _warning(plain(piece) + ("\nNNNN" if finished else ""), received_utc, header_id, senders)
        parts.append(replace(part, span=(start, start + len(piece))))
        start, header_id = start + len(piece), part.header_id
    return _bulletin(parts)


def _warning(text: str, received_utc: datetime, header_id: str, senders: Sequence[Shape]) -> Meaning:
    """`header_id` is that of the bulletin so far."""
    text = in_english(text)
    places = read_places(text, senders)
    if "ZCZC" in text[:200]:
        header = _HEADER.search(text[:40])
        header_id = header[1] if header else ""
    # After a second ZCZC another message has run into this one, and its words are not this one's.
    # The same may hold after a long fade.
    whole, text = text, text[:40] + text[40:].partition("ZCZC")[0]
    text = "".join(text.partition(LONG_FADE)[:2])
    own = references.own_number(text)
    year = own.year if own else None
    issued_utc = times.issued(text, received_utc, year)
    cancelled = references.cancelled(text, own, partial(times.is_later, text, issued_utc or received_utc))
    expires_utc = times.expires(text, issued_utc, received_utc, year)
    if (own in cancelled and not references.is_an_update(text)) or references.is_only_a_cancellation(text):
        own, expires_utc = None, issued_utc or received_utc
    periods, expires_utc = activity(text, issued_utc, expires_utc, received_utc)
    if run_into := bool(times.LATITUDE.search(whole, len(text))):
        periods, expires_utc = (), None
    return Meaning(
        positions=tuple(places.positions),
        doubtful=places.doubtful,
        shapes=tuple(places.shapes),
        uncertain=tuple(places.uncertain),
        unread=tuple(places.unread),
        issued_utc=issued_utc,
        expires_utc=expires_utc,
        periods=periods,
        received_utc=received_utc,
        header_id=header_id,
        office=references.office(text),
        reference=own,
        cancelled=tuple(cancelled),
        run_into=run_into,
        lists=tuple(find_lists(text, own)),
    )


def _bulletin(parts: Sequence[Meaning]) -> Meaning:
    """It lasts as long as any of its warnings."""
    ends = [part.expires_utc for part in parts if part.expires_utc]
    periods = {period for part in parts for period in part.periods}
    return Meaning(
        positions=tuple(position for part in parts for position in part.positions),
        doubtful=any(part.doubtful for part in parts),
        shapes=tuple(shape for part in parts for shape in part.shapes),
        uncertain=tuple(shape for part in parts for shape in part.uncertain),
        issued_utc=max((part.issued_utc for part in parts if part.issued_utc), default=None),
        expires_utc=max(ends) if len(ends) == len(parts) else None,
        periods=tuple(sorted(periods)) if all(part.periods for part in parts) else (),
        received_utc=parts[0].received_utc,
        header_id=parts[0].header_id,
        office=parts[0].office,
        cancelled=tuple(reference for part in parts for reference in part.cancelled),
        lists=tuple(listed for part in parts for listed in part.lists),
        parts=tuple(parts),
    )
