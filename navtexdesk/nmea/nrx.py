"""NRX: a NAVTEX message as a numbered group of sentences, and back."""

import re
from dataclasses import dataclass, field
from datetime import UTC, datetime

from navtexdesk.nmea.sentence import (
    MAX_BYTES,
    Sentence,
    build,
    escape,
    find_sentences,
    fit,
    garbled_nrx,
    unescape,
)

KHZ_BY_INDEX = {1: 490.0, 2: 518.0, 3: 4209.5}
INDEX_BY_KHZ = {khz: index for index, khz in KHZ_BY_INDEX.items()}

_MAX_SENTENCES = 999
_FIRST_ROOM = 20  # what the longest first sentence leaves for text
_LATER_ROOM = 50
_MAX_OPEN_GROUPS = 16
_GAP = "***"


@dataclass(frozen=True)
class NrxMessage:
    latin: str
    """`ZCZC` and `NNNN` included, with `\\n` line ends."""
    id: str | None
    khz: float | None
    """NRX can name only 490, 518 and 4209.5 kHz; any other channel reads back as None."""
    received_utc: datetime | None
    complete: bool
    error_rate: float = 0.0


def nrx_sentences(message: NrxMessage, sequence: int) -> list[str]:
    """The sentences of one message, each with its CR LF. `sequence` counts the messages sent."""
    return [sentence for group in nrx_groups(message, sequence) for sentence in group]


def nrx_groups(message: NrxMessage, sequence: int) -> list[list[str]]:
    """One group as a rule; a text too long for 999 sentences goes as several, all marked malformed."""
    slices = _slices(escape(_body(message).replace("\n", "\r\n")))
    parts = [slices[start : start + _MAX_SENTENCES] for start in range(0, len(slices), _MAX_SENTENCES)]
    groups = []
    for part in parts:
        head = _head(message, unescape("".join(part)), well_formed=message.complete and len(parts) == 1)
        group = []
        for number, text in enumerate(part, 1):
            counts = (f"{len(part):03d}", f"{number:03d}", f"{sequence % 100:02d}")
            group.append(build("NRX", *counts, *(head if number == 1 else [""] * 9), text))
        groups.append(group)
    return groups


def _slices(escaped: str) -> list[str]:
    slices: list[str] = []
    start = 0
    while start < len(escaped) or not slices:
        room = _LATER_ROOM if len(slices) % _MAX_SENTENCES else _FIRST_ROOM
        slices.append(fit(escaped[start : start + MAX_BYTES], room))
        start += len(slices[-1])
    return slices


def _head(message: NrxMessage, text: str, well_formed: bool) -> list[str | int | None]:
    """Fields 4 to 12."""
    utc = message.received_utc
    when = [f"{utc:%H%M%S}", f"{utc:%d}", f"{utc:%m}", f"{utc.year:04d}"] if utc else [""] * 4
    bad = max(text.count("*"), round(min(message.error_rate, 1) * len(text)))
    index = INDEX_BY_KHZ.get(message.khz or 0)
    return [_code(message.id), index, *when, len(text), bad, "A" if well_formed else "V"]


def _code(text: str | None) -> str | None:
    return text if text and re.fullmatch(r"[A-Z]{2}[0-9]{2}", text) else None


def _body(message: NrxMessage) -> str:
    """The text without `ZCZC` and `NNNN`, which the fields stand for, unless that would lose anything."""
    code = _code(message.id)
    headless = message.latin.removeprefix(f"ZCZC {code}\n")
    for body in (headless.removesuffix("NNNN"), headless):
        if _framed(body, code, message.complete) == message.latin:
            return body
    return message.latin


def _framed(body: str, code: str | None, complete: bool) -> str:
    # Some sets leave the frame in the text, and so do we when it is damaged.
    if code and not re.match(rf"\s*\S{{0,8}}(ZCZC|[ZC*]{{3}} ?{code})", body, re.IGNORECASE):
        body = f"ZCZC {code}\n{body}"
    if complete and not body.rstrip().upper().endswith("NNNN"):
        body += "NNNN" if body.endswith("\n") else "\nNNNN"
    return body


@dataclass
class Group:
    """The sentences of one message, as far as they came."""

    total: int
    """0 if it was not told."""
    sentences: dict[int, Sentence] = field(default_factory=dict)
    last: int = 0

    def message(self) -> NrxMessage:
        """Lost sentences leave a mark in the text, and make the message incomplete."""
        # A bare comma in the text is against the rules, but its meaning is plain.
        escaped = "".join(
            ("" if number == 1 or number - 1 in self.sentences else _GAP) + ",".join(sentence.fields[12:])
            for number, sentence in self.sentences.items()
        )
        body = re.sub(r"\r{1,2}\n|\r", "\n", unescape(escaped))
        # Of the control characters, only the bell and the tab belong in a message.
        body = re.sub(r"[\x00-\x06\x08\x0b-\x1f\x7f-\x9f]", "*", body)
        head = self.sentences.get(1, Sentence("", "NRX", ()))
        lost = 1 - len(self.sentences) / (self.total or self.last + 1)
        code, complete = _code(head.field(4)), head.field(12) == "A" and not lost
        latin = _framed(body, code, complete)
        stated_rate = (head.number(11) or 0) / (head.number(10) or len(latin) or 1)
        return NrxMessage(
            latin=latin,
            id=code,
            khz=KHZ_BY_INDEX.get(head.number(5) or 0),
            received_utc=_received_utc(head),
            complete=complete,
            error_rate=min(1.0, max(stated_rate, latin.count("*") / max(1, len(latin))) + lost),
        )


def _received_utc(head: Sentence) -> datetime | None:
    day, month, year = (head.number(number) or 0 for number in (7, 8, 9))
    time = re.fullmatch(r"([0-9]{2})([0-9]{2})([0-9]{2})(\.[0-9]*)?", head.field(6))
    if not time or not 1980 <= year < 2200:
        return None
    try:
        return datetime(year, month, day, int(time[1]), int(time[2]), min(59, int(time[3])), tzinfo=UTC)
    except ValueError:
        return None


def standard_nrx(sentence: Sentence) -> Sentence | None:
    """The sentence in the standard's layout; None if it is in none that we know."""
    total, number = sentence.number(1) or 0, sentence.number(2) or 0
    if sentence.formatter != "NRX":
        return None
    if len(sentence.fields) >= 13 and 1 <= number <= total <= _MAX_SENTENCES:
        return sentence
    # Furuno's older one: identity, line, lines (maybe null), kHz, day, month, year, time, error %, text.
    lines = sentence.number(3) or _MAX_SENTENCES
    has_its_shape = len(sentence.fields) >= 10 and sentence.number(1) is None
    if not (has_its_shape and 1 <= number <= lines <= _MAX_SENTENCES):
        return None
    code, _, count, khz, day, month, year, time, percent = map(sentence.field, range(1, 10))
    index = {"490": "1", "518": "2", "4209": "3"}.get(khz.partition(".")[0], "")
    bad = str(round(10 * float(percent))) if re.fullmatch(r"[0-9]{1,3}(\.[0-9]*)?", percent) else ""
    line = re.sub(r"(?i)(\^0[AD]){1,3}$", "", ",".join(sentence.fields[9:])) + "^0D^0A"
    fields = (count, str(number), code, code, index, time, day, month, year, "1000", bad, "A", line)
    return sentence._replace(fields=fields)


def count_unreadable(text: str) -> int:
    """How many NRX sentences of a log `read_nrx` has to leave out."""
    unknown = (each for each in find_sentences(text) if each.formatter == "NRX" and not standard_nrx(each))
    return len([*unknown, *garbled_nrx(text)])


class Assembler:
    """Joins NRX sentences into groups. Several senders may be heard at once."""

    def __init__(self) -> None:
        self._open: dict[tuple[str, ...], Group] = {}

    def feed(self, sentence: Sentence, sender: str = "") -> list[Group]:
        """The groups that this sentence ends, whole or not."""
        if not (standard := standard_nrx(sentence)):
            return []
        sentence = standard
        total, number = sentence.number(1) or 0, sentence.number(2) or 0
        key = (sender, sentence.source, sentence.talker, sentence.field(3))
        ended = []
        group = self._open.pop(key, None)
        doubled = group is not None and group.sentences[group.last] == sentence
        if group and not doubled and (len({total, group.total} - {0}) > 1 or number <= group.last):
            ended.append(group)
            group = None
        group = group or Group(total)
        group.total = group.total or total
        group.sentences[number], group.last = sentence, number
        if number == group.total:
            return [*ended, group]
        self._open[key] = group
        if len(self._open) > _MAX_OPEN_GROUPS:
            ended.append(self._open.pop(next(iter(self._open))))
        return ended

    def flush(self) -> list[Group]:
        """Stop waiting for the groups that are still open."""
        groups, self._open = list(self._open.values()), {}
        return groups


def read_nrx(text: str) -> list[NrxMessage]:
    """The messages in a log of sentences. TAG blocks, time stamps and other sentences are skipped."""
    assembler = Assembler()
    groups: list[Group] = []
    previous = None
    for sentence in find_sentences(text):
        # A multiplexer that hears itself logs every line twice.
        if sentence != previous:
            groups += assembler.feed(sentence)
        previous = sentence
    messages = (group.message() for group in [*groups, *assembler.flush()])
    return [message for message in messages if message.latin.strip()]
