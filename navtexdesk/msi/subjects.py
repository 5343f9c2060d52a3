"""The subject indicator B2: the second letter of a message's header."""

MANDATORY = frozenset("ABDL")
"""Subjects that a receiver may not reject."""

SUBJECTS = {
    "A": "Navigational warning",
    "B": "Weather warning",
    "C": "Ice report",
    "D": "Search and rescue",
    "E": "Weather forecast",
    "F": "Pilot and VTS",
    "G": "AIS",
    "H": "Loran",
    "J": "Satellite navigation",
    "K": "Other navigation aids",
    "L": "Navigational warning (extra)",
    "V": "Special service V",
    "W": "Special service W",
    "X": "Special service X",
    "Y": "Special service Y",
    "Z": "No messages on hand",
}


def subject_name(letter: str | None) -> str:
    if not letter or not letter.isalpha():
        return "Unknown subject"
    return SUBJECTS.get(letter.upper(), f"Subject {letter.upper()}")


def is_serial_00(message_id: str | None) -> bool:
    """Such a message passes every mask, and is never a repeat."""
    return message_id is not None and message_id.endswith("00")
