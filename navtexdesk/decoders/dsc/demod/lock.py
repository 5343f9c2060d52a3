"""Finds the bit clock, the frequency and the shift of one call."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from navtexdesk.decoders.dsc.demod import models
from navtexdesk.decoders.dsc.demod.waveforms import FIRST_DATA_SLOT, PHASING_SIGNS, Carrier
from navtexdesk.decoders.dsc.symbols import REPEAT_SLOTS, WORD_BITS
from navtexdesk.decoders.modem.arrays import Complexes, Floats, power
from navtexdesk.decoders.modem.baseband import SAMPLES_PER_BIT, SHIFT_HZ, ToneSums
from navtexdesk.decoders.modem.blocks import BASEBAND_RATE_HZ

_CLOCKS = np.arange(-23, 24) / 1000
_TRUE_CLOCK_ODDS = 4.0  # In nats: most sound cards are right.


@dataclass(frozen=True)
class CallLock:
    """Times are in baseband samples."""

    start: float
    bit: float
    carrier: Carrier | None = None
    """None unless the transmitter keeps its phase from bit to bit."""

    def slot_start(self, slot: int) -> float:
        return self.start + slot * WORD_BITS * self.bit

    def edges(self, slots: int) -> Floats:
        return self.start + np.arange(slots * WORD_BITS + 1) * self.bit

    def by_bit(self, values: Floats, slots: int) -> Floats:
        """`[slot, bit]`: the mean of the values, one to a sample, in each bit."""
        sums = np.interp(self.edges(slots) + 0.5, np.arange(len(values) + 1), np.pad(values.cumsum(), (1, 0)))
        return np.asarray(np.diff(sums) / self.bit, np.float32).reshape(slots, WORD_BITS)

    def cells(self, tones: ToneSums, slots: int) -> Complexes:
        """`[tone, slot, bit]`: each bit's correlation with each tone, in the phase of the bit's start."""
        edges = self.edges(slots)
        ahead = np.exp(1j * np.pi * SHIFT_HZ / BASEBAND_RATE_HZ * edges[:-1])
        cells = tones.between(edges) * np.array([ahead.conj(), ahead], np.complex64)
        return cells.reshape(2, slots, WORD_BITS)


def offset_hz(tones: ToneSums, lock: CallLock, slots: int) -> float:
    """The frequency error, from the turn between neighbouring bits on one tone, which is never broken."""
    cells = tones.between(lock.edges(slots))
    turn = np.sum(cells[:, 1:] * cells[:, :-1].conj())
    return float(np.angle(turn) / (2 * np.pi) * BASEBAND_RATE_HZ / lock.bit)


def find_clock(tones: ToneSums, rough: CallLock, slots: int) -> CallLock:
    """The bit clock near a `rough` one on which the phasing fits, and the two copies of each symbol agree."""
    length = int(rough.start + 1.03 * slots * WORD_BITS * SAMPLES_PER_BIT) + 3 * SAMPLES_PER_BIT
    # A row for each sample of a bit: cheaper than a pair of edges for each sample.
    edges = np.arange(SAMPLES_PER_BIT)[:, None] + np.arange(0.0, length + SAMPLES_PER_BIT, SAMPLES_PER_BIT)
    low, high = power(tones.between(edges)).transpose(0, 2, 1).reshape(2, -1)
    half_odds = np.clip((high - low) / (np.mean(high + low) + 1e-30), -3, 3)

    middle = len(PHASING_SIGNS) / 2  # The search knows this instant best.
    bits = SAMPLES_PER_BIT * (1 + _CLOCKS)
    starts = rough.start + middle * (rough.bit - bits)
    shifts = np.arange(-6, 7)  # Samples: short of the next bit, where the copies agree just as well.
    at = np.rint(starts[:, None] + bits[:, None] * np.arange(slots * WORD_BITS)).astype(int)
    padded = np.pad(half_odds, (pad := max(0, -int(at.min())) - shifts[0], len(shifts)))
    heard = np.lib.stride_tricks.sliding_window_view(padded, len(shifts))[at + pad + shifts[0]]
    score = PHASING_SIGNS.astype(np.float32) @ heard[:, : len(PHASING_SIGNS)]
    by_slot = heard.reshape(len(bits), slots, WORD_BITS, -1)[:, FIRST_DATA_SLOT:]
    both = by_slot[:, :-REPEAT_SLOTS:2] + by_slot[:, REPEAT_SLOTS::2]
    score += np.sqrt(1 + both**2).sum((1, 2))  # Close to log cosh, and faster.
    score[_CLOCKS == 0] += _TRUE_CLOCK_ODDS
    clock, shift = np.unravel_index(score.argmax(), score.shape)
    return CallLock(float(starts[clock] + shifts[shift]), float(bits[clock]))


class WordFit:
    """How well whole words fit a lock."""

    def __init__(self, tones: ToneSums, lock: CallLock, slots: int) -> None:
        self._tones, self._slots = tones, slots
        levels = power(lock.cells(tones, slots))
        # The weaker cell of a bit is mostly the one without signal.
        noise = float(1.4 * levels.min(0).mean() + 0.02 * levels.mean() + 1e-20)
        self._scale = noise**-0.5
        self._snr = np.full(2, max(0.3, 2 * levels.mean() / noise - 2), np.float32)

    def fit(self, lock: CallLock) -> models.Fit:
        cells = lock.cells(self._tones, self._slots) * self._scale
        return (
            models.faded(cells, self._snr, lock.carrier) if lock.carrier else models.broken(cells, self._snr)
        )

    def find_carrier(self, lock: CallLock) -> CallLock:
        """Try a coarse grid of frequencies and shifts, and then no carrier at all."""
        grid = (Carrier().moved(turns, wider) for turns in (-0.04, 0, 0.04) for wider in (-0.09, 0, 0.09))
        best = max((replace(lock, carrier=carrier) for carrier in grid), key=self._evidence)
        return max(self.refine(best), lock, key=self._evidence)

    def refine(self, lock: CallLock) -> CallLock:
        """Climb once along each parameter. The clock turns about the middle of the call."""
        half = self._slots * WORD_BITS / 2
        moves: list[Callable[[CallLock, float], CallLock]] = [
            lambda at, x: replace(at, carrier=at.carrier and at.carrier.moved(0.015 * x, 0)),
            lambda at, x: replace(at, carrier=at.carrier and at.carrier.moved(0, 0.03 * x)),
            lambda at, x: replace(at, start=at.start + x),
            lambda at, x: replace(at, start=at.start - 1.5 * x, bit=at.bit + 1.5 * x / half),
        ]
        for move in moves:
            before, here, after = (self._evidence(move(lock, x)) for x in (-1, 0, 1))
            bend = max(2 * here - before - after, 1e-3)
            lock = move(lock, float(np.clip((after - before) / (2 * bend), -1.5, 1.5)))
        return lock

    def _evidence(self, lock: CallLock) -> float:
        return self.fit(lock).evidence
