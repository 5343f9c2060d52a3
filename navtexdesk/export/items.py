"""A message or a DSC call as it is put on paper."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.mmsi import NameOf
from navtexdesk.geo import Position
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.entry import Entry
from navtexdesk.store.parts import Part
from navtexdesk.wording import dsc_calls, phrases
from navtexdesk.wording.messages import Mark, bulletin, marks, quality, subject, whereabouts
from navtexdesk.wording.stations import sender_of

_OF_THE_SCREEN = (Mark.NEW, Mark.TAGGED, Mark.ASIDE, Mark.NO_HEADER)
"""Paper outlasts the first three, and its heading says the last."""


@dataclass(frozen=True)
class Item:
    heading: str
    facts: tuple[str, ...] = ()
    """Station, frequency, time and quality."""
    notes: tuple[str, ...] = ()
    """What the reader must know before trusting the text."""
    text: str = ""
    latin: str = ""
    """The letters that were sent, where the text is in another script: printed if no font has that."""
    is_table: bool = False
    """Tabs part the cells of its text, whose first line names them. A line with no tab is a caption."""


def table(heading: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> Item:
    lines = ("\t".join(" ".join(cell.split()) for cell in row) for row in (header, *rows))
    return Item(heading, text="\n".join(lines), is_table=True) if rows else Item(heading)


def message_item(entry: Entry, own: Position | None, now_utc: datetime, part: Part | None = None) -> Item:
    """The whole message, or one warning of a bulletin."""
    part = part if len(entry.parts) > 1 else None
    facts = [sender_of(entry, own), *_reception(entry.khz, entry.received_utc)]
    facts += [quality(entry), phrases.snr(entry.snr_db)]
    if entry.receptions > 1:
        facts.append(phrases.counted(entry.receptions, "reception"))
    name = entry.id or ("" if entry.titled_subject else "No header")
    has_subject = entry.subject or entry.titled_subject or (part or entry).rescue
    heading = f"{name}  {subject(entry, part) if has_subject else ''}".strip()
    if part and part.number:
        heading += f", {part.number}"
    if way := part.way(own) if part else entry.way(own, now_utc):
        heading += f", {whereabouts(way, inside='YOU ARE INSIDE')}"
    notes = [mark.upper() for mark in marks(entry, now_utc, part) if mark not in _OF_THE_SCREEN]
    if (part or entry).meaning.is_self_cancelling:
        notes.append("Self-cancelling")
    if part:
        notes.append(f"From a bulletin of {len(entry.parts)} warnings")
        return Item(heading, tuple(filter(None, facts)), tuple(notes), part.text)
    notes += bulletin(entry, now_utc)
    latin = entry.latin if entry.latin != entry.text else ""
    return Item(heading, tuple(filter(None, facts)), tuple(notes), entry.text, latin)


def call_item(
    call: Call, khz: float, received_utc: datetime, own: Position | None, name_of: NameOf | None = None
) -> Item:
    facts = [*_reception(khz, received_utc), dsc_calls.condition(call).capitalize(), phrases.snr(call.snr_db)]
    return Item(
        f"DSC  {dsc_calls.title(call)}",
        tuple(filter(None, facts)),
        text=dsc_calls.text(call, own, khz, name_of),
    )


def _reception(khz: float, utc: datetime) -> tuple[str, str]:
    return khz_text(khz), f"{utc:%Y-%m-%d %H:%M} UTC"
