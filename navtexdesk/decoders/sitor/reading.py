"""Reads one window of audio with one lock."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from navtexdesk.decoders.modem import tracking
from navtexdesk.decoders.modem.arrays import Flags, Floats, log_mean_exp, moving_mean, softmax
from navtexdesk.decoders.modem.baseband import BAUD
from navtexdesk.decoders.modem.channel import Channel
from navtexdesk.decoders.modem.lock import SILENT_SLOTS, Lock, Slots
from navtexdesk.decoders.modem.rebuild import Replica
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.words import WORD_BITS, WORDS
from navtexdesk.decoders.sitor import code, fec, language
from navtexdesk.decoders.sitor.characters import Character, decide
from navtexdesk.decoders.sitor.ghosts import OFF_AIR, Keying

_CONTRADICTION = -12.0
"""Copies that agree less than this are both sure of different words, as when samples were dropped."""
_BEYOND_DOUBT = 0.9999
"""Where each single copy is so sure, a second round would gain nothing."""
_TOO_FEW_TO_LOCK = 12
_MISFIT, _MISFIT_SLOTS = 0.02, 31
_LONG_SLOTS, _END_SLOTS = 180, 40
_MOST_RETUNINGS = 3
_WANDERING_HZ = 1.5
_CROWDED, _CLEAN_SNR = 1.7, 35
_CLEAR_DB, _SOUND_IF_CLEAR, _TRUST_IF_CONFUSED = -2.5, 0.35, 0.1
_LATEST_SLOTS, _LEVEL_SLOTS, _SLOTS_A_SECOND = 30, 9, 14
_NEW_PHASING = 7
"""Phasing inside a text is four characters long."""


@dataclass(frozen=True)
class Cursor:
    """How far the text has been given out."""

    time_s: float = 0.0
    """The next character starts after this."""
    state: Floats | None = None
    """Of the language model, if the signal was there up to this point."""


class Reading:
    """The characters of a window, from the cursor on. The audio before it helps to measure the path."""

    def __init__(self, window: Stretch, lock: Lock, cursor: Cursor, least_strength: float = 0.0) -> None:
        """What is weaker than `least_strength` is taken for another station."""
        self._least_strength = least_strength
        self.window, self.lock, self._cursor = window, lock, cursor
        self._slots = Slots(window, lock)
        self._state = language.UNKNOWN_STATE if cursor.state is None else cursor.state
        self._first = first = int(np.searchsorted(self._slots.starts_s[::2], cursor.time_s))
        channel = self._listen()
        by_slot = channel.likelihoods

        both = fec.combine(by_slot)
        strength = log_mean_exp(both)
        # What hardly rises above the noise is no signal, however well it agrees.
        self._validity = channel.validity()
        evidence = np.minimum(fec.evidence(by_slot, self._validity), np.maximum(strength - 1.5, 0) / 3)
        if cursor.state is None:  # Whatever came before the cursor was another transmission.
            evidence[:first] = fec.WORST_EVIDENCE
        self._words = fec.slot_beliefs(softmax(both), by_slot).argmax(1)
        if least_strength:
            evidence[moving_mean(self._strengths(), _LEVEL_SLOTS)[::2] < least_strength] = fec.WORST_EVIDENCE
        self._by_slot, self._evidence = by_slot, evidence
        self._present = fec.presence(evidence, None if cursor.state is None else first)
        broken = fec.agreement(by_slot) < _CONTRADICTION
        # After a break at the very end of the audio, too little is left to find the new timing.
        broken[-_TOO_FEW_TO_LOCK:] = np.logical_or.accumulate(broken[-_TOO_FEW_TO_LOCK:])
        heard = self._present & ~broken
        self._likelihoods = ((both - both.max(1, keepdims=True)) * heard[:, None])[first:]

        self.times_s: Floats = self._slots.starts_s[::2][first:]
        self.present: Flags = self._present[first:]
        self.merit: Floats = ((evidence + 4 * np.log1p(np.maximum(strength, 0) / 4)) * self._present)[first:]
        """Compares locks. Where the copies agree under both, the better fit to the audio decides."""

    def _listen(self) -> Channel:
        """Knowing the text better shows the path better, which shows the text better."""
        channel, beliefs = self._first_look()
        for _ in range(_MOST_RETUNINGS):
            if (offsets_hz := tracking.wander_hz(self._slots, beliefs.argmax(1))) is None:
                break
            self._slots = self._slots.retuned(offsets_hz)
            channel, beliefs = self._first_look()
        if softmax(channel.likelihoods[SILENT_SLOTS:]).max(1).min() > _BEYOND_DOUBT:
            return channel
        channel = Channel(self._slots, beliefs)
        if not channel.fading:  # A third round would gain nothing.
            return channel
        both = fec.combine(channel.likelihoods)
        probabilities = softmax(both)
        probabilities[self._first :] = language.smooth(both[self._first :], self._state)[0].sum(1)
        return Channel(self._slots, fec.slot_beliefs(probabilities, channel.likelihoods), fading=True)

    def _first_look(self) -> tuple[Channel, Floats]:
        channel = Channel(self._slots)
        return channel, fec.slot_beliefs(softmax(fec.combine(channel.likelihoods)), channel.likelihoods)

    def with_lock(self, lock: Lock) -> "Reading":
        return Reading(self.window, lock, self._cursor, self._least_strength)

    @cached_property
    def _on_air(self) -> Flags:
        """For each slot, whether it holds either copy of a character that is present."""
        on_air = np.repeat(self._present, 2)[: len(self._words)]
        on_air[code.REPEAT_SLOTS :] |= on_air[: -code.REPEAT_SLOTS]
        return on_air

    @cached_property
    def _levels(self) -> tracking.Levels:
        return tracking.Levels.measured(self._slots, self._words)

    @cached_property
    def replica(self) -> Replica:
        return Replica(self._slots, self._words, self._on_air)

    @cached_property
    def strength(self) -> float:
        """The signal's power in the latest audio; 0 if it has gone."""
        return max(0.0, float((self._strengths() * self._on_air)[-_LATEST_SLOTS:].mean()))

    def _strengths(self) -> Floats:
        return (self._levels.sent - self._levels.noise) * self._slots.band.level

    @property
    def soundness(self) -> float:
        """The mean log odds that a slot holds a code word, rather than any seven bits."""
        return float(
            np.maximum(self._validity, fec.WORST_EVIDENCE)[self._on_air].sum() / max(1, self._on_air.sum())
        )

    @cached_property
    def echoes(self) -> bool:
        return self.crowded and self.replica.has_echoes()

    @property
    def snr_db(self) -> float:
        return float(10 * np.log10(max((self._levels.snr() * self._on_air).mean(), 0.01)))

    @cached_property
    def crowded(self) -> bool:
        """Whether its band holds more than this signal and the noise: another station, or echoes."""
        noise = (self._levels.noise * self._on_air).max() * self._slots.band.level
        return bool(noise > _CROWDED * BAUD * self.window.noise_per_hz())

    @cached_property
    def may_cover_another(self) -> bool:
        """A strong signal is `crowded` by its own key clicks; another within 18 dB of it adds more."""
        return self.crowded and int((self._levels.snr()[self._on_air] < _CLEAN_SNR).sum()) > _SLOTS_A_SECOND

    @property
    def wanders(self) -> bool:
        return bool(self._on_air.any() and self._slots.wander_hz[self._on_air].std() > _WANDERING_HZ)

    @cached_property
    def keying(self) -> Keying:
        words = np.where(self._on_air, self._words, OFF_AIR).astype(np.uint8).tobytes()
        start_s = float(self.window.audio_s(self._slots.starts_s)[0])
        bit_s = self.lock.bit_s * self.window.pace
        strength = float((self._strengths() * self._on_air).sum() / max(1, self._on_air.sum()))
        new_from_s = start_s + 2 * self._first * WORD_BITS * bit_s
        return Keying(words, start_s, bit_s, new_from_s, self.lock.centre_hz, strength)

    def slip_s(self) -> float:
        """When the timing first strays from the lock's straight line."""
        slipped = tracking.slipped(self._slots, self._words)[::2][self._first :]
        return float(self.times_s[slipped].min(initial=np.inf))

    def proof(self) -> float:
        """The log odds that this lock is right.

        Hum, clicks and beating carriers run in cycles, and so repeat whatever agreed by chance. Therefore a
        pair of words that comes twice proves nothing, unless it is phasing.
        """
        counted = self._present & (moving_mean(fec.steadiness(self._by_slot), 5) < 1)
        words, evidence = self._words[::2][counted], self._evidence[counted]
        pairs = words * WORDS + np.roll(words, 1)
        fresh = (np.bincount(pairs)[pairs] == 1) | (words == code.RQ)
        return float(evidence[fresh | (evidence < 0)].sum())

    def opening(self) -> int | None:
        """Where the phasing of a new transmission begins, if no text comes between it and the cursor."""
        words = self._words[::2][self._first :]
        phasing = (words == code.RQ) & self.present
        runs = np.flatnonzero(moving_mean(phasing.astype(float), _NEW_PHASING)[_NEW_PHASING // 2 :] > 0.8)
        if not len(runs):
            return None
        # The end of the station before can look like a few words, or like one word repeated.
        before = words[: runs[0]][self.present[: runs[0]]].tolist()
        is_text = code.LAYOUT["\n"] in before or len(set(before)) > max(4, len(before) // 4)
        return None if is_text else int(runs[0]) + 1

    def refined_lock(self) -> Lock:
        trust = np.repeat(self._present, 2)[: len(self._words)].astype(float)
        return tracking.refined(self._slots, self._words, trust)

    def trouble_s(self, since_s: float = 0.0) -> float:
        """When the signal is first missing, or another lock first seems to fit better."""
        return float(self._troubled_s[self._troubled_s >= since_s].min(initial=np.inf))

    @cached_property
    def _troubled_s(self) -> Floats:
        # A wrong lock stays wrong, so in a long window the end shows whether there is anything to find.
        if len(self._words) > _LONG_SLOTS and self.present.all():
            at_end = tracking.better_elsewhere(self._slots, -_END_SLOTS)
            if at_end.mean(1).max() < 0:
                return self.times_s[:0]
        gains = moving_mean(tracking.better_elsewhere(self._slots, 0), _MISFIT_SLOTS).max(0)
        return self.times_s.compress((gains[::2][self._first :] > _MISFIT) | ~self.present)

    def _is_confused(self) -> bool:
        """An equaliser can fit itself to wrong words. They are then poorer code words than the SNR allows."""
        return bool(self.lock.equaliser) and self.snr_db > _CLEAR_DB and self.soundness < _SOUND_IF_CLEAR

    def characters(self, until_s: float) -> tuple[list[Character], Cursor | None]:
        """The characters up to the last one with a signal before `until_s`, and the cursor after them."""
        heard = np.flatnonzero(self.present & (self.times_s < until_s))
        if not len(heard):
            return [], None
        count = heard[-1] + 1
        likelihoods = self._likelihoods * _TRUST_IF_CONFUSED if self._is_confused() else self._likelihoods
        probabilities, states = language.smooth(likelihoods, self._state)
        times_s = self.window.audio_s(self.times_s[:count])
        snr = self._levels.snr()[2 * self._first :: 2]
        characters = decide(probabilities[:count], likelihoods[:count], times_s, snr)
        return characters, Cursor(float(self.times_s[count - 1]) + self.lock.word_s, states[count - 1])
