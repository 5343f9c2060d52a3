"""Cuts the stream of characters into messages.

One that lacks its `NNNN` ends at the next `ZCZC`, after four seconds of phasing, or with its signal.
"""

import struct
import zlib

from navtexdesk.decoders.sitor import code, markers, soft
from navtexdesk.decoders.sitor.characters import CORRUPT, Character
from navtexdesk.decoders.sitor.code import LINE_END
from navtexdesk.decoders.sitor.describe import describe, trimmed
from navtexdesk.decoders.sitor.events import Draft, Message

LONGEST_UNFRAMED, LONGEST_MESSAGE = 4_000, 20_000
"""In characters. Longer text is cut at a line end, and goes on as unframed text."""

_LONGEST_LINE = 200
_PHASING_BEFORE_MESSAGE, _PHASING_BETWEEN_MESSAGES = 8, 28
_ALPHAS_AT_END = 4
_DRAFT_EVERY_S = 3.5
_UNFRAMED_DRAFT_LENGTH = 12
_LEAST_READABLE, _LEAST_IF_CLEAN = 6, 3
_SURELY_IDLE = 1e-4


class Framer:
    def __init__(self) -> None:
        self._phasing = 0
        """About how many characters of phasing have just been heard; a stray error does not reset it."""
        self._alphas = 0
        self._begin([], after_phasing=False)

    def _begin(self, characters: list[Character], *, after_phasing: bool) -> None:
        self._characters = characters
        self._text = "".join(character.latin for character in characters)
        self._after_phasing = after_phasing
        self._drafted: Message | None = None

    @property
    def mid_message(self) -> bool:
        return bool(self._characters)

    def add(self, character: Character) -> list[Message]:
        """Take the next character, and return the message that it ends, if any."""
        if character.idle:
            return self._idle(character)
        self._phasing, self._alphas = max(0, self._phasing - 4), 0
        if not self._characters and not character.latin.strip():
            return []
        self._characters.append(character)
        self._text += character.latin
        tail_at = max(1, len(self._text) - markers.LONGEST_START)
        start = markers.START.search(self._text, tail_at)
        if start and start.start() >= (self._header_at() or 0):
            return self._cut_before(start.start())
        if (character.latin == "\n" and markers.END.search(self._text, tail_at - 1)) or self._too_long():
            return self.close()
        return []

    def draft(self) -> list[Draft]:
        """The message so far, if it is time to tell of it."""
        characters = trimmed(self._characters)
        if self._drafted is None:
            header_at = self._header_at()
            due = len(self._text) >= (_UNFRAMED_DRAFT_LENGTH if header_at is None else header_at + 2)
            due = due and self._worth_keeping()
        else:
            waited_s = characters[-1].time_s - self._drafted.end_s
            header_grew = len(self._drafted.latin) < min(len(self._text.strip()), markers.LONGEST_START)
            due = waited_s >= _DRAFT_EVERY_S or header_grew
        if not due:
            return []
        self._drafted = self._message()
        return [Draft(self._drafted)]

    def close(self) -> list[Message]:
        """End the message here."""
        messages = [self._message()] if self._drafted or self._worth_keeping() else []
        self._begin([], after_phasing=False)
        return messages

    def _idle(self, character: Character) -> list[Message]:
        self._phasing = min(self._phasing + 1, _PHASING_BETWEEN_MESSAGES)
        self._alphas = self._alphas + 1 if character.word == code.ALPHA else 0
        over = self._phasing == _PHASING_BETWEEN_MESSAGES and character.word != code.BETA
        messages = self.close() if over or self._alphas >= _ALPHAS_AT_END else []
        if not self._characters:
            self._after_phasing = self._phasing >= _PHASING_BEFORE_MESSAGE
        elif character.doubt > _SURELY_IDLE:  # A repeat may show that it was text after all.
            self._characters.append(character)
        return messages

    def _cut_before(self, position: int) -> list[Message]:
        index = [index for index, character in enumerate(self._characters) if character.latin][position]
        rest = self._characters[index:]
        self._characters, self._text = self._characters[:index], self._text[:position]
        messages = self.close() if self._drafted or self._readable() >= _LEAST_READABLE else []
        self._begin(rest, after_phasing=False)
        return messages

    def _header_at(self) -> int | None:
        return markers.header_at(self._text, after_phasing=self._after_phasing)

    def _too_long(self) -> bool:
        over = len(self._text) - (LONGEST_UNFRAMED if self._header_at() is None else LONGEST_MESSAGE)
        at_line_end = over > -_LONGEST_LINE and self._text.endswith("\n")
        return at_line_end or over >= 0 or len(self._characters) > 2 * LONGEST_MESSAGE

    def _readable(self) -> int:
        return sum(map(str.isalnum, self._text))

    def _worth_keeping(self) -> bool:
        """A few stray characters are no message."""
        corrupt = self._text.count(CORRUPT)
        if self._header_at() is not None or not corrupt:
            return self._readable() >= _LEAST_IF_CLEAN
        return self._readable() >= max(_LEAST_READABLE, corrupt / 4)

    def _message(self) -> Message:
        mark = reception_mark(self._characters[0])
        return describe(trimmed(self._characters), (mark,), after_phasing=self._after_phasing)


def reception_mark(first: Character) -> bytes:
    return zlib.crc32(struct.pack("<dd", first.time_s, first.snr)).to_bytes(soft.MARK_BYTES)


def plain_message(text: str) -> Message:
    """A message for text from a log or another receiver, where nothing but `*` shows damage."""
    text = LINE_END.sub("\n", text).strip()
    capitals = text.upper()
    header_at = markers.header_at(capitals)
    identity = subject = None
    if header_at is not None:
        identity = markers.IDENTITY.match(capitals, header_at)
        subject = markers.SUBJECT.match(capitals, header_at)
    return Message(
        latin=text,
        text=text,
        id=identity[0] if identity else None,
        complete=header_at is not None and markers.end_at(capitals) is not None,
        error_rate=text.count(CORRUPT) / max(1, len(text)),
        subject=subject[0][1] if subject else None,
    )
