"""What is said about a message."""

import re
from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from navtexdesk.geo import Position
from navtexdesk.msi.subjects import subject_name
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.entry import Entry
from navtexdesk.store.lists import Holdings
from navtexdesk.store.parts import Part, Way
from navtexdesk.wording import phrases
from navtexdesk.wording.stations import sender_of

_FRAMING = re.compile(
    r"""
    ^ZCZC.*                            # ZCZC EA39
    | NNNN\s*$
    | ^\d{6}[ ]?(UTC|Z)[ ]\w{3}[ ]\d+$  # 210900 UTC DEC 26
    """,
    re.MULTILINE | re.VERBOSE,
)


class Mark(StrEnum):
    RECORDING = "recording"
    IMPORT = "import"
    NEW = "new"
    TAGGED = "tagged"
    ASIDE = "put aside"
    INCOMPLETE = "incomplete"
    FADED = "may be two messages"
    NO_HEADER = "no header"
    REPAIRED = "repaired from repeats"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    OMITTED = "not in the latest list"
    DOUBTFUL = "doubtful positions"


def marks(entry: Entry, now_utc: datetime, part: Part | None = None) -> list[Mark]:
    """What a reader should know before trusting the text, or that of one part."""
    standing = (part or entry).standing(now_utc)
    parts = [part] if part else entry.parts_in_force(now_utc)
    applies = {
        Mark.RECORDING: entry.origin == "recording",
        Mark.IMPORT: entry.origin == "import",
        Mark.NEW: entry.new,
        Mark.TAGGED: entry.tagged,
        Mark.ASIDE: (part or entry).aside,
        Mark.INCOMPLETE: not entry.complete,
        Mark.FADED: entry.faded,
        Mark.NO_HEADER: entry.id is None and not entry.titled_subject,
        Mark.REPAIRED: entry.repaired,
        Mark.CANCELLED: standing == "cancelled",
        Mark.EXPIRED: standing == "expired",
        Mark.OMITTED: standing == "in force" and all(each.omitted for each in parts),
        Mark.DOUBTFUL: (part or entry).meaning.doubtful,
    }
    return [mark for mark in Mark if applies[mark]]


def subject(entry: Entry, part: Part | None = None) -> str:
    if (part or entry).rescue and entry.subject != "D":
        return "Possible search and rescue"
    return subject_name(entry.subject or entry.titled_subject)


def title(entry: Entry, part: Part | None = None) -> str:
    """Its own words for what it is, or else its subject."""
    if part is None and len(entry.parts) > 1:
        return f"Bulletin of {len(entry.parts)} warnings"
    return (part or entry).headline or subject(entry, part)


def source(entry: Entry, own: Position | None, now_utc: datetime, part: Part | None = None) -> list[str]:
    """Who sent it, and why its text may not be all that it seems."""
    doubts = [
        mark for mark in marks(entry, now_utc, part) if mark not in (Mark.NEW, Mark.TAGGED, Mark.REPAIRED)
    ]
    return [" ".join(filter(None, (sender_of(entry, own), entry.id))), *doubts]


def quality(entry: Entry, *, at_a_glance: bool = False) -> str:
    """A log does not say which of its characters are wrong."""
    if entry.origin == "import" and not entry.error_rate:
        return "quality unknown"
    return phrases.quality(entry.error_rate, at_a_glance)


def range_at_a_glance(way: Way | None) -> str:
    if not way:
        return ""
    return f"{phrases.miles(way.range_nm)}{'?' if way.uncertain else ''}" if way.range_nm else "Inside"


def whereabouts(way: Way | None, inside: str = "") -> str:
    """Range and bearing, or else the words `inside`. Empty when there is no position."""
    if not way:
        return ""
    if inside and not way.range_nm:
        return inside
    words = phrases.range_and_bearing(way.range_nm, way.bearing_deg)
    if not way.uncertain:
        return words
    return f"{words}, uncertain" if way.least_nm else f"{words}, uncertain: you may be inside"


class InFull(NamedTuple):
    """What stands above a message's text, what ends it, and what follows."""

    facts: str
    ending: str
    notes: str


def in_full(
    entry: Entry, lists: Sequence[Holdings], own: Position | None, now_utc: datetime, is_marked: bool
) -> InFull:
    """`is_marked`: own weather stands out in its text."""
    warnings, held = bulletin(entry, now_utc), listed(lists)
    heard = phrases.dotted(
        sender_of(entry, own),
        khz_text(entry.khz),
        f"{entry.received_utc:%d %b %H:%M} UTC",
        quality(entry, at_a_glance=True),
        phrases.snr(entry.snr_db),
    )
    known = phrases.dotted(
        whereabouts(entry.way(own, now_utc), inside="You are inside it"),
        None if entry.row else "Not saved",
        *map(phrases.sentence, marks(entry, now_utc)),
        phrases.counted(entry.receptions, "reception") if entry.receptions > 1 else None,
        *warnings[:1],
        *held[:1],
        "Own weather is marked" * is_marked,
    )
    ending = (
        "still arriving" if entry.arriving else f"end of {'' if entry.complete else 'incomplete '}message"
    )
    return InFull(f"{heard}\n{known}", ending, "\n".join(warnings[1:] + held[1:]))


def bulletin(entry: Entry, now_utc: datetime) -> list[str]:
    """How many warnings a bulletin holds, and which of them are over."""
    if len(entry.parts) == 1:
        return []
    lines = [f"Bulletin of {len(entry.parts)} warnings, {len(entry.parts_in_force(now_utc))} in force"]
    groups = {
        mark: [part.number for part in entry.parts if part.number and mark in marks(entry, now_utc, part)]
        for mark in (Mark.CANCELLED, Mark.EXPIRED, Mark.OMITTED, Mark.ASIDE)
    }
    return lines + [
        f"{phrases.sentence(mark)}: {', '.join(named)}" for mark, named in groups.items() if named
    ]


def listed(lists: Sequence[Holdings]) -> list[str]:
    """How many of the warnings that a message lists as in force are held here, and then which."""
    held, missing = sum(len(each.held) for each in lists), sum(len(each.missing) for each in lists)
    lines = (
        [f"Lists {phrases.counted(held + missing, 'warning')} in force, {held} held here"] if lists else []
    )
    for each in lists:
        series = f" ({each.series.strip('/')})" if len(lists) > 1 and each.series else ""
        for words, numbers in (("Held here", each.held), ("Not held here", each.missing)):
            if numbers:
                lines.append(f"{words}{series}: {', '.join(numbers)}")
    return lines


def gist(entry: Entry) -> str:
    return " ".join(_FRAMING.sub("", entry.text[:240]).split())


def body(entry: Entry | Part) -> str:
    return _FRAMING.sub("", entry.text).strip()
