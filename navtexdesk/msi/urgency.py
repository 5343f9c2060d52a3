"""Distress and urgency wording, for messages whose header is lost or names another subject."""

import re

from navtexdesk.msi.spelling import plain

_PHRASES = (
    "MAYDAY", "PAN PAN", "DISTRESS RELAY", "DISTRESS ALERT RELAY", "MAN OVERBOARD", "MAN OVER BOARD",
    "PERSON OVERBOARD", "PERSONS OVERBOARD", "PERSON IN THE WATER", "PERSONS IN THE WATER", "PERSON IN WATER",
    "VESSEL IN DISTRESS", "BOAT IN DISTRESS", "SHIP IN DISTRESS", "YACHT IN DISTRESS", "TSUNAMI WARNING",
    "IMMEDIATE ASSISTANCE", "SOS SOS", "ЧЕЛОВЕК ЗА БОРТОМ", "ТЕРПИТ БЕДСТВИЕ",
)  # fmt: skip
_LETTERS_PER_LOSS = 5


def _tolerant(phrase: str) -> str:
    return "".join(r"[\s*-]?" if letter == " " else f"[{letter}*]" for letter in phrase)


_WORDING = re.compile(rf"(?<![A-Z])(?=({'|'.join(map(_tolerant, _PHRASES))})(?![A-Z])|(MAYDAY))")


def sounds_like_distress(text: str) -> bool:
    """One character in five may be lost; a row of asterisks is no call for help."""
    phrases = (match[1] or match[2] for match in _WORDING.finditer(plain(text)))
    return any(phrase.count("*") <= len(phrase) // _LETTERS_PER_LOSS for phrase in phrases)
