"""Commands to the receiver and its answers: masks (NRM), frequency (FSI), queries and refusals (NAK)."""

import re
from collections.abc import Iterable
from enum import IntEnum
from string import ascii_uppercase
from typing import NamedTuple

from navtexdesk.nmea.nrx import INDEX_BY_KHZ, KHZ_BY_INDEX
from navtexdesk.nmea.sentence import TALKER, Sentence, build, build_with_text


class NakReason(IntEnum):
    UNSUPPORTED = 1
    BUSY = 3
    DENIED = 5
    CANNOT = 10
    BAD_FIELD = 11


class Refusal(Exception):
    """A command or query that is answered with NAK."""

    def __init__(self, reason: NakReason, text: str) -> None:
        super().__init__(text)
        self.reason = reason


class MaskFunction(IntEnum):
    REPLAY = 0
    STORAGE = 1
    PRINTER = 2
    PORT = 3


class Nrm(NamedTuple):
    function: MaskFunction
    khz: float
    stations: str
    """The wanted letters, in order."""
    subjects: str


def is_command(sentence: Sentence) -> bool:
    """Whether an NRM or FSI asks for something, rather than reports it. Old equipment has no such flag."""
    flag = sentence.field(5)
    return flag == "C" or (not flag and sentence.talker != TALKER)


def queried(sentence: Sentence) -> str | None:
    """The formatter that a query asks us for; None if this is no query to us."""
    wanted = sentence.field(1)
    return wanted if sentence.formatter == f"{TALKER}Q" and re.fullmatch("[A-Z]{3}", wanted) else None


def nak(refused: Sentence, refusal: Refusal) -> str:
    formatter = queried(refused) or refused.formatter
    return build_with_text("NAK", refused.talker, formatter, None, refusal.reason.value, text=str(refusal))


def parse_nrm(sentence: Sentence) -> Nrm:
    function, index = sentence.number(1), sentence.number(2)
    if function is None or function > max(MaskFunction):
        raise Refusal(NakReason.BAD_FIELD, "Function must be 0 to 3")
    if index not in KHZ_BY_INDEX:
        raise Refusal(NakReason.BAD_FIELD, "Frequency index must be 1 to 3")
    stations, subjects = _letters(sentence.field(3)), _letters(sentence.field(4))
    return Nrm(MaskFunction(function), KHZ_BY_INDEX[index], stations, subjects)


def nrm_report(nrm: Nrm) -> str:
    masks = _bits(nrm.stations), _bits(nrm.subjects)
    return build("NRM", nrm.function.value, INDEX_BY_KHZ[nrm.khz], *masks, "R")


def _letters(bits: str) -> str:
    if not re.fullmatch("[0-9A-F]{8}", bits):
        raise Refusal(NakReason.BAD_FIELD, "A mask must be 8 hex digits")
    return "".join(letter for bit, letter in enumerate(ascii_uppercase) if int(bits, 16) >> bit & 1)


def _bits(letters: Iterable[str]) -> str:
    wanted = set(letters)
    return f"{sum(1 << bit for bit, letter in enumerate(ascii_uppercase) if letter in wanted):08X}"


def parse_fsi(sentence: Sentence) -> float:
    """The assigned frequency to receive on, in kHz."""
    # A null receive frequency means the same as the transmit frequency.
    digits = sentence.field(2) or sentence.field(1)
    if not re.fullmatch("[0-2][0-9]{5}", digits):
        raise Refusal(NakReason.BAD_FIELD, "Frequency must be 6 digits, in 100 Hz")
    if sentence.field(3) not in ("", "T", "W", "Q"):
        raise Refusal(NakReason.CANNOT, "Only FEC telex and DSC are received")
    return int(digits) / 10


def fsi_report(khz: float) -> str:
    return build("FSI", None, frequency_field(khz), "t", None, "R")


def frequency_field(khz: float) -> str:
    return f"{round(khz * 10):06d}"
