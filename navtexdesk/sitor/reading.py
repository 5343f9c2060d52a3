"""Reads one window of audio with one lock."""

from dataclasses import dataclass, replace

import numpy as np

from navtexdesk.modem import tracking
from navtexdesk.modem.arrays import Flags, Floats, log_mean_exp, softmax
from navtexdesk.modem.channel import Channel
from navtexdesk.modem.history import Window
from navtexdesk.modem.lock import Lock, Slots
from navtexdesk.sitor import code, fec, language
from navtexdesk.sitor.characters import Character, decide

_BEYOND_DOUBT = 0.999
_CONTRADICTION = -12.0
_MISFIT_ALLOWED, _MISFIT_SUSPECT = 0.01, 1.0
_NEW_PHASING = 7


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
        self.lock = lock
        self._slots = Slots(window, lock)
        self._state = language.UNKNOWN_STATE if cursor.state is None else cursor.state
        self._first = first = int(np.searchsorted(self._slots.starts_s[::2], cursor.time_s))
        channel, by_slot = self._listen()

        both = fec.combine(by_slot)
        strength = log_mean_exp(both)
        # What hardly rises above the noise is no signal, however well it agrees.
        evidence = np.minimum(fec.evidence(by_slot, channel.validity()), np.maximum(strength - 1.5, 0) / 3)
        self._present = fec.presence(evidence, None if cursor.state is None else first)
        self._words = fec.slot_beliefs(softmax(both), by_slot).argmax(1)
        heard = self._present & (fec.agreement(by_slot) > _CONTRADICTION)
        self._likelihoods = ((both - both.max(1, keepdims=True)) * heard[:, None])[first:]

        self.times_s: Floats = self._slots.starts_s[::2][first:]
        self.present: Flags = self._present[first:]
        self.proof = float(evidence[self._present].sum())
        """The log odds that the window holds a signal."""
        self.merit: Floats = ((evidence + 4 * np.log1p(np.maximum(strength, 0) / 4)) * self._present)[first:]
        """Compares locks. Where the copies agree under both, the better fit to the audio decides."""

    def _listen(self) -> tuple[Channel, Floats]:
        """Knowing the text better shows the path better, which shows the text better."""
        by_slot = Channel(self._slots).likelihoods()
        channel = Channel(self._slots, fec.slot_beliefs(softmax(fec.combine(by_slot)), by_slot))
        by_slot = channel.likelihoods()
        both = fec.combine(by_slot)
        probabilities = softmax(both)
        if probabilities[self._first : -3].max(1).min(initial=1) < _BEYOND_DOUBT:
            probabilities[self._first :] = language.smooth(both[self._first :], self._state)[0].sum(1)
            channel = Channel(self._slots, fec.slot_beliefs(probabilities, by_slot))
            by_slot = channel.likelihoods()
        return channel, by_slot

    def opens_transmission(self) -> bool:
        """Whether the signal is missing at the cursor, and comes back with more phasing than text holds."""
        back = int(self.present.argmax())
        words = self._words[::2][self._first + back :][: _NEW_PHASING + 1]
        return back > 0 and int(np.count_nonzero(words == code.RQ)) >= _NEW_PHASING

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
