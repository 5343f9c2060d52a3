"""Looks for a SITOR-B signal in a window of audio."""

import numpy as np

from navtexdesk.modem.channel import Channel
from navtexdesk.modem.history import Window
from navtexdesk.modem.lock import Lock, Slots
from navtexdesk.modem.search import propose_locks
from navtexdesk.sitor import fec
from navtexdesk.sitor.reading import Cursor, Reading

_WORTH_READING = 6.0
_PROOF = 20.0


def acquire(window: Window, centre_hz: float) -> Lock | None:
    """The lock of a signal near `centre_hz`, if its copies prove that there is one."""
    proposed = propose_locks(window, centre_hz)
    scored = [
        (_first_look(window, lock), lock) for guess in proposed for lock in (guess, guess.one_slot_later())
    ]
    score, lock = max(scored, key=lambda entry: entry[0], default=(0.0, None))
    if lock is None or score < _WORTH_READING:
        return None
    reading = Reading(window, Reading(window, lock, Cursor()).refined_lock(), Cursor())
    return reading.refined_lock() if reading.proof() > _PROOF else None


def _first_look(window: Window, lock: Lock) -> float:
    """The evidence of the best run of characters, without tracking the phase."""
    channel = Channel(Slots(window, lock))
    so_far = fec.evidence(channel.likelihoods(), channel.validity()).cumsum()
    return float((so_far - np.minimum.accumulate(so_far)).max())
