"""Reads one window of audio with one lock."""

from dataclasses import dataclass, replace

import numpy as np

from navtexdesk.modem import tracking
from navtexdesk.modem.arrays import Flags, Floats, log_mean_exp, softmax
from navtexdesk.modem.channel import Channel
from navtexdesk.modem.history import Window
from navtexdesk.modem.lock import Lock, Slots
from navtexdesk.sitor import fec, language
from navtexdesk.sitor.characters import Character, decide

_PASSES = 2
_MISFIT_ALLOWED, _MISFIT_SUSPECT = 0.01, 1.0


@dataclass(frozen=True)
class Cursor:
    """How far the text has been given out."""

    time_s: float = 0.0
    """The next character starts after this."""
    state: Floats | None = None
    """Of the language model, if the signal was there up to this point."""


class Reading:
    """The characters of a window, from the cursor on. The audio before it helps to measure the path."""

    def __init__(self, window: Window, lock: Lock, cursor: Cursor) -> None:
        self._slots = slots = Slots(window, lock)
        self._state = language.UNKNOWN_STATE if cursor.state is None else cursor.state
        self._first = first = int(np.searchsorted(slots.starts_s[::2], cursor.time_s))

        # Knowing the text better shows the path better, which shows the text better.
        by_slot = Channel(slots).likelihoods()
        for done in range(_PASSES):
            channel = Channel(slots, self._belief(by_slot, with_language=done > 0))
            by_slot = channel.likelihoods()

        evidence = fec.evidence(by_slot, channel.validity())
        self._present = fec.presence(evidence, None if cursor.state is None else first)
        self._by_slot = by_slot
        self._words = self._belief(by_slot, with_language=False).argmax(1)
        both = fec.combine(by_slot)
        # Between two locks, the likelihood itself decides where agreement cannot.
        merit = evidence + 4 * np.log1p(np.maximum(log_mean_exp(both), 0) / 4)

        self.lock = lock
        self.times_s: Floats = slots.starts_s[::2][first:]
        self.present: Flags = self._present[first:]
        self.merit: Floats = (merit * self._present)[first:]
        self._likelihoods = ((both - both.max(1, keepdims=True)) * self._present[:, None])[first:]

    def _belief(self, by_slot: Floats, *, with_language: bool) -> Floats:
        both = fec.combine(by_slot)
        probabilities = softmax(both)
        if with_language:
            probabilities[self._first :] = language.smooth(both[self._first :], self._state)[0].sum(1)
        return fec.slot_beliefs(probabilities, by_slot)

    def proof(self) -> float:
        """The log odds that there is a signal. A steady pattern, which agrees in any slots, earns none."""
        right = fec.agreement(self._by_slot)[self._present].sum()
        swapped = fec.agreement(self._by_slot[1:])
        return float(right - np.maximum(swapped - 2, 0)[self._present[: len(swapped)]].sum() * 2.3)

    def refined_lock(self) -> Lock:
        trust = np.repeat(self._present, 2)[: len(self._words)].astype(float)
        return tracking.refined(self._slots, self._words, trust)

    def trouble_s(self) -> float:
        """When the signal is first missing, or from when another lock seems to fit better."""
        missing = self.times_s[~self.present]
        gains = tracking.better_elsewhere(self._slots)[:, 2 * self._first :] - _MISFIT_ALLOWED
        to_the_end = np.cumsum(gains[:, ::-1], axis=1)[:, ::-1].max(0)
        suspect = to_the_end.max(initial=0) > _MISFIT_SUSPECT
        return float(missing.min(initial=self.times_s[to_the_end.argmax() // 2] if suspect else np.inf))

    def characters(self, until_s: float) -> tuple[list[Character], Cursor | None]:
        """The characters up to the last one with a signal before `until_s`, and the cursor after them."""
        heard = np.flatnonzero(self.present & (self.times_s < until_s))
        if not len(heard):
            return [], None
        count = heard[-1] + 1
        probabilities, states = language.smooth(self._likelihoods, self._state)
        snr = tracking.snr(self._slots, self._words)[2 * self._first :: 2]
        characters = [
            replace(character, time_s=float(time_s), snr=float(ratio))
            for character, time_s, ratio in zip(
                decide(probabilities[:count], self._likelihoods[:count]), self.times_s, snr, strict=False
            )
        ]
        return characters, Cursor(characters[-1].time_s + self.lock.word_s, states[count - 1])
