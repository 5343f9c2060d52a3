"""Cuts the text log of another decoder into messages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from navtexdesk.files.receiver_logs import in_usual_form
from navtexdesk.msi.times import MONTH, month_number
from navtexdesk.stations.channels import MSI_KHZ, nearest

_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d{1,9})?)?(?: ?(?P<half>[AP]M)\b)?"
_ZONE = r"(?: ?(?:UTC|GMT|Z)(?![A-Z]))?(?: ?(?P<offset>[+-]\d\d:?\d\d)(?!\d))?"
_DAY, _MONTH, _YEAR = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)", r"(?P<year>(?:20)?\d\d)"
_PACKED_CLOCK = r"(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d)?(?!\d)"
_STAMPS = tuple(
    re.compile(rf"(?<!\d){form}{_ZONE}")
    for form in (
        rf"(?P<year>\d{{4}})[-/.]{_MONTH}[-/.]{_DAY}[ T_,;\t]{{1,3}}{_CLOCK}",  # 2026-12-20 14:00:00
        rf"(?P<year>20\d\d)-?(?P<month>\d\d)-?(?P<day>\d\d)[ T_-]{_PACKED_CLOCK}",  # 20261220_1400
        rf"{_DAY}(?P<mark>[-/.]){_MONTH}[-/.]{_YEAR}[ ,;\t]{{1,3}}{_CLOCK}",  # 20.12.2026 14:00
        rf"{_DAY}[ -]{MONTH}[ -]{_YEAR}[ ,]{{1,3}}{_CLOCK}",  # 20-DEC-26 14:00
        rf"(?:[A-Z]{{3}} )?{MONTH} {{1,2}}{_DAY} {_CLOCK}(?: UTC)? (?P<year>20\d\d)",  # SUN DEC 20 14:00 2026
        rf"(?:[A-Z]{{2,3}}\.? )?{MONTH}\.? {_DAY},? (?P<year>20\d\d),? {_CLOCK}",  # SUN DEC 20 2026 14:00
    )
)
_TIME_OF_DAY = re.compile(rf"{_CLOCK}{_ZONE}")
_MAY_BE_STAMPED = re.compile(r".{0,32}\d:\d\d|.?20\d\d")
_AFTER_STAMP = re.compile(r"[\])>]?[:;,|>]?[ \t]*(?:[-|] )?")
_NAVTEX_KHZ = r"(518|490|486|424|4209[.,]5)(?:[.,]0{1,3})?(?![\d.:])"  # these need no unit
_KHZ = re.compile(r"(?<![\d.])(?:(\d{3,5}(?:[.,]\d{1,3})?) ?KHZ|" + _NAVTEX_KHZ + ")")  # 8416.5 KHZ
_START = re.compile(r"ZCZC|(?<![A-Z])[ZC*_~]{2,4}(?= [A-Z]{2}\d\d\s*$)")  # or damaged: Z*ZC EA34
_START_AGAIN = re.compile(r"ZCZC ?([A-Z]{2}\d\d)(?:(?!NNNN).){0,80} ZCZC(?: \1)?\s*$")
_DAMAGED_END = r"^\s*(?:NNN|[*_~]NNN|N[*_~]NN|NN[*_~]N|NNN[*_~])\s*$"  # NN*N, alone on its line
_END = re.compile(r"(?<![A-Z])N{4,8}(?![A-Z])|NNNN(?=\s*$|ZCZC)|" + _DAMAGED_END)
# A long list is lettered A, B, ... AA, BB, ... and so comes to NNNN.
_LABEL_GOES_ON = re.compile(r"[.)](?: +[A-Z\d]{2}|.{0,40}\d[- ]\d\d)")  # NNNN. BRAVO TWO, or a position
_LABEL_BEFORE = re.compile(r"\bM{3,4}[.)]")
_MAY_BE_FRAME = re.compile(r"NN|MMM|[ZC*_~]{2}")
_DAY_OVER_12 = r"(?:1[3-9]|[23]\d)/\d{2,4} \d\d?:"  # 12/20/2026 14:00
_TWELVE_HOURS = r"\d\d?/\d{2,4} [\d:]{4,8} ?[AP]M"  # 12/02/2026 2:00 PM
_AMERICAN_DATE = re.compile(rf"(?<![\d/])(?:0?\d|1[0-2])/(?:{_DAY_OVER_12}|{_TWELVE_HOURS})")
_OWN_DATE = re.compile(r"\b(?:ISSUED|VALID|UNTIL|FROM|TO|CANCEL|DTG)\b")  # words of a message, not of a log
_RULE = re.compile(r"[-=]{20,}\s*")
_NOTE_CHARS, _NOTE_LINES = 160, 5
_FEWEST_HEADLESS_CHARS = 4
_TONE_KHZ = 1.5


@dataclass(frozen=True)
class LogEntry:
    text: str
    received_utc: datetime | None = None
    khz: float | None = None


@dataclass
class _Draft:
    """The lines since the last message ended, and what the log has noted about them."""

    lines: list[str] = field(default_factory=list)
    headed: bool = False
    label_due: bool = False
    """A list in it has come to MMMM."""
    received_utc: datetime | None = None
    khz: float | None = None


def split_log(text: str) -> list[LogEntry]:
    """Messages in the log's order. Text between them is dropped, unless it ends in NNNN."""
    return list(_Reader(in_usual_form(text).upper()).entries())


class _Reader:
    def __init__(self, text: str) -> None:
        self._lines = re.sub(r"[\x00-\x08\x0e-\x1f\x7f]", "", text).splitlines()
        # Dates with slashes are day first, unless the log shows itself to be American.
        self._month_first = bool(_AMERICAN_DATE.search(text))
        # Some loggers stamp every line; elsewhere a time at the start of a line is the message's own.
        filled = [line for line in self._lines if line.strip()]
        self._stamped_lines = 2 * sum(bool(_stamp_at_start(line)) for line in filled) > len(filled)
        self._draft = _Draft()

    def entries(self) -> Iterator[LogEntry]:
        for line in self._lines:
            yield from self._take(line)
        if self._draft.headed:
            while not (last := self._draft.lines[-1]).strip() or _RULE.fullmatch(last):
                self._draft.lines.pop()
            yield self._finish()

    def _take(self, line: str) -> Iterator[LogEntry]:
        if self._stamped_lines and (stamp := _stamp_at_start(line)):
            if not self._draft.headed:
                self._note(line[:stamp])
            line = line[stamp:]
        if not _MAY_BE_FRAME.search(line):
            self._draft.lines.append(line)
            return
        starts = [start.start() for start in _START.finditer(line)]
        if len(starts) == 2 and _START_AGAIN.match(line, starts[0]):
            starts.pop()
        for at, until in zip([0, *starts], [*starts, len(line)], strict=True):
            if at == until and starts:
                continue
            if starts and at >= starts[0]:
                yield from self._start()
            yield from self._add(line[at:until])

    def _start(self) -> Iterator[LogEntry]:
        """Begins a message; the last lines before it may note its time and frequency."""
        lines = self._draft.lines
        while lines and not lines[-1].strip():
            lines.pop()
        if self._draft.headed:
            cut = _note_at_end(lines)
            self._draft.lines, lines = lines[:cut], lines[cut:]
            yield self._finish()
        for line in lines[-3:]:
            self._note(line)
        self._draft.lines, self._draft.headed, self._draft.label_due = [], True, False

    def _add(self, piece: str) -> Iterator[LogEntry]:
        at = 0
        self._draft.label_due |= bool(_LABEL_BEFORE.search(piece))
        for end in _END.finditer(piece):
            marked = piece.startswith((".", ")"), end.end())
            if marked and (self._draft.label_due or _LABEL_GOES_ON.match(piece, end.end())):
                self._draft.label_due = False
                continue
            self._draft.lines.append(piece[at : end.end()])
            at = end.end()
            if self._draft.headed or self._trim_headless():
                yield self._finish()
            self._draft = _Draft()
        if at == 0:
            self._draft.lines.append(piece)

    def _trim_headless(self) -> bool:
        """Takes the log's own note off the top of a text with no header. False if nothing is left."""
        lines = self._draft.lines
        first = next(index for index, line in enumerate(lines) if line.strip())
        if first < len(lines) - 2 and _find_stamp(lines[first]):
            self._note(lines.pop(first))
        return sum(map(str.isalnum, "".join(lines).rstrip().rstrip("N"))) >= _FEWEST_HEADLESS_CHARS

    def _note(self, line: str) -> None:
        stamp = _find_stamp(line)
        if stamp:
            self._draft.received_utc = _time(stamp, self._month_first)
            line = line[: stamp.start()] + " " + line[stamp.end() :]
        if (khz := _KHZ.search(line[:_NOTE_CHARS])) and (khz[1] or stamp):
            value = float((khz[1] or khz[2]).replace(",", "."))
            if 400 <= value <= 30_000:
                self._draft.khz = _channel(value, "LSB" in line)

    def _finish(self) -> LogEntry:
        draft, self._draft = self._draft, _Draft()
        text = "\n".join(line.rstrip() for line in draft.lines).strip()
        return LogEntry(text, draft.received_utc, draft.khz)


def _channel(khz: float, lower_sideband: bool) -> float:
    """A log may give the dial, which is set just below the channel, or on the lower sideband above it."""
    in_passband = nearest(khz + (-_TONE_KHZ if lower_sideband else _TONE_KHZ), MSI_KHZ, _TONE_KHZ)
    return nearest(khz, MSI_KHZ, 0.2) or in_passband or nearest(khz, MSI_KHZ, 2 * _TONE_KHZ) or khz


def _note_at_end(lines: list[str]) -> int:
    """Where the log's own lines begin after an unfinished message: at a rule before a stamp, or the stamp."""
    for at in range(max(1, len(lines) - _NOTE_LINES), len(lines)):
        is_last_and_foreign = at == len(lines) - 1 and not _OWN_DATE.search(lines[at])
        if (is_last_and_foreign or _RULE.fullmatch(lines[at])) and any(map(_find_stamp, lines[at:])):
            return at
    return len(lines)


def _find_stamp(line: str) -> re.Match[str] | None:
    return next(filter(None, (form.search(line[:_NOTE_CHARS]) for form in _STAMPS)), None)


def _stamp_at_start(line: str) -> int:
    """The length of the time stamp that begins the line, with its brackets; 0 if there is none."""
    if not _MAY_BE_STAMPED.match(line):
        return 0
    at = 1 if line.startswith(("[", "(", "<")) else 0
    stamp = next(filter(None, (form.match(line, at) for form in (*_STAMPS, _TIME_OF_DAY))), None)
    after = stamp and _AFTER_STAMP.match(line, stamp.end())
    return after.end() if after else 0


def _time(stamp: re.Match[str], month_first: bool) -> datetime | None:
    """A stamp with no zone is taken as UTC, the custom of radio logs."""
    fields = stamp.groupdict("")
    day, month, hour = int(fields["day"]), month_number(fields["month"]), int(fields["hour"])
    if month_first and fields.get("mark") == "/":
        day, month = month, day
    if fields.get("half"):
        hour = hour % 12 + (12 if fields["half"] == "PM" else 0)
    offset = fields["offset"] or "+0000"
    east = timedelta(hours=int(offset[1:3]), minutes=int(offset[-2:])) * (-1 if offset[0] == "-" else 1)
    year, minute, second = 2000 + int(fields["year"]) % 100, int(fields["minute"]), int(fields["second"] or 0)
    try:
        return datetime(year, month, day, hour, minute, second, tzinfo=UTC) - east
    except ValueError:
        return None
