"""Distress and urgency wording, for messages whose header is lost or names another subject."""

import re

from navtexdesk.msi.languages import words
from navtexdesk.msi.spelling import plain

_LETTERS_PER_LOSS = 5
_GAP = "***"


def _tolerant(phrase: str) -> str:
    return "".join(r"[\s*-]?" if letter == "_" else f"[{letter}*]" for letter in phrase)


def _whole_words(*phrases: str) -> str:
    """It only looks ahead, so that a row of asterisks cannot swallow the start of a real phrase."""
    return rf"(?<![A-Z])(?=({'|'.join(map(_tolerant, phrases))})(?![A-Z]))"


# TSUNAMI WARNING CENTER BUOY is a thing, and no warning.
_NAMES_A_THING = re.compile(r"TSUNAMI\s+WARNING(?=\s+(?:CENT|SYSTEM|BUOY|STATION|SERVICE|NETWORK|SIREN))")
_MAYDAY = re.compile(_whole_words("MAYDAY"))
_WEAKER_WORDING = re.compile(_whole_words(*words("distress")))


def sounds_like_distress(text: str, *, header_is_sure: bool = False) -> bool:
    """MAYDAY always does. Weaker wording is common in other subjects, so it counts only where their
    header may not be its own."""
    text = plain(text)
    if "MAYDAY" in text or _holds(_MAYDAY, text):
        return True
    unheaded = text.partition(_GAP)[2] if header_is_sure else text
    return _holds(_WEAKER_WORDING, _NAMES_A_THING.sub("", unheaded))


def _holds(wording: re.Pattern[str], text: str) -> bool:
    """One character in five may be lost; a row of asterisks is no call for help."""
    return any(match[1].count("*") <= len(match[1]) // _LETTERS_PER_LOSS for match in wording.finditer(text))
