"""Bridge alert management (ALF, ALC, ACN, ARC, HBT), and ALR and ACK for older bridges."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from navtexdesk.nmea.sentence import Sentence, build, build_with_text, escape, fit, time_field

PERIOD_S = 30
"""The longest time between two heartbeats, and between two alert lists."""

_TITLE_CHARS = 16
_ENTRIES_PER_ALC = 3  # the longest entry takes 16 bytes of the 60 that are free


class BridgeAlert(NamedTuple):
    id: int
    """One of the standard's alert identifiers; they need no maker's code."""
    instance: int
    priority: str
    """A alarm, W warning, C caution."""
    state: str
    """V unacknowledged, S silenced, A acknowledged, O transferred, U rectified, N normal."""
    revision: int
    escalation: int
    changed_utc: datetime
    title: str
    description: str


class AlertCommand(NamedTuple):
    id: int | None
    """0 for all alerts; None if it is unreadable or another maker's."""
    instance: int | None
    """0 for all instances; None if the sender takes it that there is only one."""
    letter: str
    """A acknowledge, S silence, O transfer responsibility, Q repeat."""

    def names(self, alert: BridgeAlert) -> bool:
        return self.id in (0, alert.id) and self.instance in (0, None, alert.instance)


def alf(alert: BridgeAlert, sequence: int) -> list[str]:
    """Category B throughout: the text that the bridge shows is enough to acknowledge the alert there."""
    key = (None, alert.id, alert.instance, alert.revision, alert.escalation)
    status = (time_field(alert.changed_utc), "B", alert.priority, alert.state)
    title = fit(escape(alert.title), _TITLE_CHARS)
    return [
        build("ALF", 2, 1, sequence % 10, *status, *key, title),
        build_with_text("ALF", 2, 2, sequence % 10, *[None] * 4, *key, text=alert.description),
    ]


def alc(alerts: Sequence[BridgeAlert], sequence: int) -> list[str]:
    """The list of alerts that are not normal; it is sent even when empty."""
    starts = range(0, max(1, len(alerts)), _ENTRIES_PER_ALC)[:99]
    sentences = []
    for number, start in enumerate(starts, 1):
        listed = alerts[start : start + _ENTRIES_PER_ALC]
        entries = [field for alert in listed for field in (None, alert.id, alert.instance, alert.revision)]
        counts = (f"{len(starts):02d}", f"{number:02d}", f"{sequence % 100:02d}", len(listed))
        sentences.append(build("ALC", *counts, *entries))
    return sentences


def hbt(healthy: bool, sequence: int) -> str:
    return build("HBT", PERIOD_S, "A" if healthy else "V", sequence % 10)


def parse_acn(sentence: Sentence) -> AlertCommand | None:
    """None unless this is a command: without its flag, or with an unknown letter, it is not."""
    if sentence.field(6) != "C" or sentence.field(5) not in ("A", "S", "O", "Q"):
        return None
    instance = sentence.number(4)
    readable = not sentence.field(2) and (instance is not None or not sentence.field(4))
    return AlertCommand(sentence.number(3) if readable else None, instance, sentence.field(5))


def arc(refused: Sentence, utc: datetime) -> str:
    maker = fit(escape(refused.field(2)), 3)
    return build("ARC", time_field(utc), maker, refused.number(3), refused.number(4), refused.field(5))


def alr(number: int, changed_utc: datetime, present: bool, acknowledged: bool, text: str) -> str:
    flags = ("A" if present else "V", "A" if acknowledged else "V")
    return build_with_text("ALR", time_field(changed_utc), f"{number:03d}", *flags, text=text)
