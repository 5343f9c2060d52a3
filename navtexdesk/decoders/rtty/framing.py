"""Cuts teletype into bulletins, line by line. Idle loops and coded observations make no message."""

import re

from navtexdesk.decoders.sitor import markers
from navtexdesk.decoders.sitor.characters import Character, printed
from navtexdesk.decoders.sitor.describe import describe, trimmed
from navtexdesk.decoders.sitor.events import Draft, Message
from navtexdesk.decoders.sitor.framing import LONGEST_MESSAGE, reception_mark

_LONGEST_LINE = 200
_IDLE = re.compile(r"(?:RY.{0,4}?){5}|(?:46){6}|CQ.CQ.CQ.DE.DD")
_CALL_LINES = (
    "CQ CQ CQ DE DDK2 DDH7 DDK9 FREQUENCIES   4583 KHZ   7646 KHZ   10100.8 KHZ "
    "CQ CQ CQ DE DDH47 DDH9 DDH8 FREQUENCIES   147.3 KHZ   11039 KHZ   14467.3 KHZ " + "RY" * 40
)
_LIKE_CALL_LINES = 65
_FRAME = re.compile(r"^(?:ZCZC.*|[A-Z*]{4}[\d*]{2} [A-Z*]{4} [\d*]{6}.{0,4}|NNNN)$", re.MULTILINE)
_CODE_NAMES = re.compile(r"\b(?:AAXX|BBXX|NIL)\b")
_OBSERVATIONS = re.compile(r"AAXX|BBXX|^S[MIN][A-Z*]{2}[\d*]{2}", re.MULTILINE)
"""By the name of their code, or by WMO's heading."""
_CODE_GROUP = re.compile(r"[\d/*]{5}=?")
_WORD = re.compile(r"\b[A-Z]{2,}\b")
_FIGURES = re.compile(r"(?<![A-Z])[\d/QWERTYUIOPX]{5}(?![A-Z])")
"""Of a code group, even if their shift was lost."""
_LONG_WORD = re.compile(r"(?<!\S)[A-Z]{3,}(?=[\s.,:])")
_LEAST_UNFRAMED_WORDS, _LEAST_WORDS_IN_CODE, _LEAST_DRAFT_LENGTH = 5, 6, 12


class BulletinFramer:
    def __init__(self) -> None:
        self._lines: list[Character] = []
        self._line: list[Character] = []
        self._drafted = 0
        """How many characters the last draft had."""

    @property
    def mid_message(self) -> bool:
        return bool(self._lines or trimmed(self._line))

    def add(self, character: Character) -> list[Message]:
        """Take the next character, and return the messages that it ends."""
        self._line.append(character)
        return self._end_line() if character.latin == "\n" or len(self._line) >= _LONGEST_LINE else []

    def draft(self) -> list[Draft]:
        """The whole lines so far, if there are new ones and they are surely no code."""
        if len(self._lines) == self._drafted or not (self._drafted or self._is_news(_LEAST_DRAFT_LENGTH)):
            return []
        self._drafted = len(self._lines)
        return [Draft(self._message())]

    def close(self) -> list[Message]:
        return [*self._end_line(), *self._cut()]

    def _end_line(self) -> list[Message]:
        line, self._line = self._line, []
        text = printed(line)
        if found := markers.BULLETIN_START.search(text) or _IDLE.search(text):
            at = [index for index, character in enumerate(line) if character.latin][found.start()]
            if self._lines and not _is_call_line(text[: found.start()]):
                self._lines += line[:at]  # The line end between them was lost.
            messages = self._cut()
            self._lines = [] if found.re is _IDLE else line[at:]
            return messages
        if self._lines or not _is_call_line(text):
            self._lines += line
        return self._cut() if markers.END.search(text) or len(self._lines) > LONGEST_MESSAGE else []

    def _cut(self) -> list[Message]:
        messages = [self._message()] if self._drafted or self._is_news(1) else []
        self._lines, self._drafted = [], 0
        return messages

    def _is_news(self, least_length: int) -> bool:
        text = printed(self._lines)
        body = _FRAME.sub("", text).strip()
        words = _WORD.findall(_CODE_NAMES.sub("", body))
        groups = body.split()
        coded = sum(bool(_CODE_GROUP.fullmatch(group)) for group in groups)
        if len(body) < least_length:
            return False
        if (coded > 0.6 * len(groups) and (coded > 3 or not words)) or _OBSERVATIONS.search(text[:50]):
            return _holds_prose(body)
        if markers.BULLETIN_START.match(text):
            return bool(words)
        lines = [line for line in body.split("\n") if not _is_call_line(line)]
        return len(_WORD.findall(" ".join(lines))) >= _LEAST_UNFRAMED_WORDS

    def _message(self) -> Message:
        characters = trimmed(self._lines)
        return describe(characters, (reception_mark(characters[0]),), mode="rtty")


def _holds_prose(coded: str) -> bool:
    """As when a fade has taken the end of the code and the start of a warning."""
    return any(len(set(_LONG_WORD.findall(piece))) >= _LEAST_WORDS_IN_CODE for piece in _FIGURES.split(coded))


def _is_call_line(text: str) -> bool:
    """Whether it is blank, or a piece of the idle loop, however damaged."""
    from rapidfuzz import fuzz

    piece = text.strip()
    return not piece or fuzz.partial_ratio(piece, _CALL_LINES) > _LIKE_CALL_LINES
