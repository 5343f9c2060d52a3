"""Where a signal is in frequency and time, and its bits when cut accordingly."""

from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from navtexdesk.decoders.modem.arrays import Complexes, Floats, phasors, power
from navtexdesk.decoders.modem.baseband import ToneSums
from navtexdesk.decoders.modem.blocks import BASEBAND_RATE_HZ
from navtexdesk.decoders.modem.equaliser import Equaliser
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.words import WORD_BITS

GATE_S = 0.003
SILENT_SLOTS = 6
"""So many first slots lie before the window, but their repeats are in it."""
_SAME_TUNING_HZ = 3.0


@dataclass(frozen=True)
class Lock:
    centre_hz: float
    shift_hz: float
    inverted: bool
    """The tones are swapped, as on the lower sideband."""
    start_s: float
    """The start of any even slot."""
    word_s: float
    """The length of a slot by the sound card's clock."""
    equaliser: Equaliser | None = None

    @property
    def bit_s(self) -> float:
        return self.word_s / WORD_BITS

    def matches(self, other: "Lock") -> bool:
        """Whether both would read the same signal."""
        late_s = (other.start_s - self.start_s + self.word_s) % (2 * self.word_s) - self.word_s
        return abs(late_s) < 0.3 * self.bit_s and abs(other.centre_hz - self.centre_hz) < _SAME_TUNING_HZ

    def one_slot_later(self) -> "Lock":
        return replace(self, start_s=self.start_s + self.word_s)


class Slots:
    """A window of audio cut into words. It starts with an even slot, and its tones are upright."""

    def __init__(self, window: Stretch, lock: Lock) -> None:
        self.lock = lock
        first_s = (
            window.start_s + (lock.start_s - window.start_s) % (2 * lock.word_s) - SILENT_SLOTS * lock.word_s
        )
        count = int((window.end_s - first_s) / lock.word_s)
        self.starts_s: Floats = first_s + lock.word_s * np.arange(count)
        edges_s = self.starts_s[:, None] + lock.bit_s * np.arange(WORD_BITS + 1)
        self.edges = (edges_s - window.start_s) * BASEBAND_RATE_HZ
        self.band = window.band(lock.centre_hz, lock.equaliser)
        self.wander_hz: Floats = np.zeros(count)
        """How far each slot has been retuned."""
        self._turning: Complexes | float = 1.0
        self._cut()

    def _cut(self) -> None:
        upright = self.band.samples.conj() if self.lock.inverted else self.band.samples
        self.baseband: Complexes = upright * np.conj(self._turning).astype(np.complex64)
        self._sums = ToneSums(self.baseband, self.lock.shift_hz)
        self.bits = self._sums.between(self.edges)
        """`[tone, slot, bit]`"""

    def retuned(self, offsets_hz: Floats) -> "Slots":
        """With the signal moved down by an offset for each slot."""
        slots = copy(self)
        slots.wander_hz = self.wander_hz + offsets_hz
        by_sample_hz = np.interp(np.arange(len(self.baseband)), self.edges.mean(1), slots.wander_hz)
        slots._turning = phasors(by_sample_hz.cumsum() / BASEBAND_RATE_HZ)
        slots._cut()
        return slots

    def in_band(self, signal: Complexes) -> Complexes:
        """What a part of `baseband` is in `band`."""
        turned = signal * self._turning
        return turned.conj() if self.lock.inverted else turned

    def bits_moved(self, later_s: Floats) -> Complexes:
        """`[tone, ..., slot, bit]`: the bits as they would be if each slot were `later_s[..., slot]`."""
        return self._sums.between(self.edges + later_s[..., None] * BASEBAND_RATE_HZ)

    @cached_property
    def early_and_late(self) -> Floats:
        """`[tone, gate, slot, bit]`: the energy of the bits if cut `GATE_S` earlier, and later."""
        return power(self.bits_moved(np.array([[-GATE_S], [GATE_S]])))

    def leakage(self) -> Complexes:
        """`[tone, slot, bit]`: the share of the other tone that shows in each of `bits`."""
        middles_s = (self.edges[:, 1:] + self.edges[:, :-1]) / (2 * BASEBAND_RATE_HZ)
        into_low = np.sinc(self.lock.shift_hz * self.lock.bit_s) * phasors(self.lock.shift_hz * middles_s)
        return np.array([into_low, into_low.conj()])
