"""Who gets the radio. Everything that wants it makes a claim, and this alone decides."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

MAX_OVERRUN_S = 20 * 60


class Reason(IntEnum):
    """The first has the strongest claim."""

    OPERATOR = 1
    DISTRESS = 2
    MESSAGE = 3
    ANNOUNCEMENT = 4
    SCHEDULE = 5
    REST = 6


@dataclass(frozen=True)
class Claim:
    reason: Reason
    khz: float | None
    """None leaves the radio where it is."""
    why: str
    voice: bool = False
    """`khz` is the carrier of a voice channel, not the centre between two tones."""
    stay: bool = False
    """It only keeps the radio on the channel where a call was heard."""


def decide(claims: Iterable[Claim], overrun_s: float = 0, flooded: bool = False) -> Claim:
    """The strongest claim, with two exceptions so that nothing can keep the radio for ever.

    Text that has kept another claim waiting for `MAX_OVERRUN_S` loses its own.
    While announcements are `flooded`, having had more than their share, the schedule comes before them.
    """

    def rank(claim: Claim) -> float:
        if claim.reason == Reason.MESSAGE and overrun_s >= MAX_OVERRUN_S:
            return Reason.REST + 1
        if claim.reason == Reason.ANNOUNCEMENT and flooded:
            return Reason.SCHEDULE + 0.5
        return claim.reason

    return min(claims, key=rank)
