"""Rebuilds a signal from its decoded words, to subtract it or to learn its path."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from navtexdesk.decoders.modem.arrays import (
    TINY,
    Complexes,
    Flags,
    Floats,
    Ints,
    fft_size,
    phasors,
    pooled,
    power,
    smoothed,
    spectra_of,
)
from navtexdesk.decoders.modem.baseband import BAUD, SAMPLES_PER_BIT
from navtexdesk.decoders.modem.blocks import BASEBAND_RATE_HZ
from navtexdesk.decoders.modem.lock import Slots
from navtexdesk.decoders.modem.words import BITS, WORD_BITS

_MISTUNING_HZ = 12
_GAIN_BITS = 60
_TAPS = 9
_UNBROKEN = 0.45
_ECHO_LAGS, _CHANCE_LAGS = np.r_[8:56], (np.r_[68:92] + 112 * np.c_[-3:2]).ravel()
"""Phasing repeats itself every 112 samples, and so do its echoes."""
_ECHO_ABOVE_CHANCE, _LEAST_ECHO = 4.0, 5e-4


class Replica:
    """The signal as the transmitter sent `words`, in the slots that are `present`."""

    def __init__(self, slots: Slots, words: Ints, present: Flags) -> None:
        self._slots = slots
        count = len(slots.baseband) // SAMPLES_PER_BIT * SAMPLES_PER_BIT
        at, edges = np.arange(count), np.append(slots.edges[:, :-1], slots.edges[-1, -1])
        high = BITS[words].ravel()
        bit = np.clip(((at - edges[0]) / (edges[1] - edges[0])).astype(int), 0, len(high) - 1)
        self._on_tone = np.array([1 - high, high], np.float32).take(bit, 1)
        turns = np.append(0, np.cumsum(high - 0.5, dtype=float)) * slots.lock.shift_hz * slots.lock.bit_s
        sent = phasors(np.interp(at, edges, turns)) * (present.repeat(WORD_BITS)[bit] & (at < edges[-1]))
        sent *= phasors(self._mistuning_hz(sent) / BASEBAND_RATE_HZ * at)
        gain = self._gain(slots.baseband, sent)
        self._sent = sent
        self._direct: Complexes = sent * gain
        self._steady: Complexes = self._direct / (np.abs(gain) + 1e-9)

    def as_sent(self) -> Complexes:
        """In its band, at an even level, with only the phase that it arrived in."""
        return self._slots.in_band(self._steady)

    def as_heard(self) -> Complexes:
        """In the audio, through the filters and the fading that fit best."""
        heard, weights = self._slots.baseband, self._slots.band.weights
        delayed = np.ascontiguousarray(
            sliding_window_view(np.pad(self._with_jumps(), _TAPS // 2), len(heard))
        )
        weighted = delayed.conj() * weights
        normal = weighted @ delayed.T
        normal += np.eye(_TAPS) * (1e-5 * normal[0, 0] + 1e-9)
        fitted = np.linalg.solve(normal, delayed.conj() @ heard) @ delayed
        by_tone = fitted * self._on_tone
        fitted += (by_tone * self._gain(heard - fitted * weights, by_tone)).sum(0)
        return self._slots.band.in_audio(self._slots.in_band(fitted))

    def has_echoes(self) -> bool:
        """Whether what is left without it is more like the same signal, 10 to 70 ms later, than by chance."""
        direct = self._direct * self._slots.band.weights
        size = fft_size(len(direct) + int(np.abs(_CHANCE_LAGS).max()))
        rest, signal = spectra_of(np.array([self._slots.baseband - direct, direct]), size)
        likeness = power(np.fft.ifft(rest * signal.conj())) / (power(signal).mean() ** 2 + TINY)
        echo, chance = likeness[_ECHO_LAGS].mean(), likeness[_CHANCE_LAGS].mean()
        return bool(echo > max(_ECHO_ABOVE_CHANCE * chance, _LEAST_ECHO))

    def _with_jumps(self) -> Complexes:
        """If the transmitter breaks its phase, each run of one tone is given the phase that it arrived in."""
        heard = self._slots.baseband
        starts = np.flatnonzero(np.diff(self._on_tone[0], prepend=-1))
        runs = np.add.reduceat(heard * self._sent.conj(), starts)
        if np.vdot(self._steady, heard).real > _UNBROKEN * np.abs(runs).sum():
            return self._direct
        sent: Complexes = self._sent * (runs / (np.abs(runs) + TINY)).repeat(
            np.diff(starts, append=len(heard))
        )
        return sent * self._gain(heard, sent)

    def _mistuning_hz(self, sent: Complexes) -> float:
        by_bit = pooled(self._slots.baseband * sent.conj(), SAMPLES_PER_BIT)
        size = fft_size(2 * len(by_bit))
        offsets_hz: Floats = np.fft.fftfreq(size, 1 / BAUD)
        lines = power(spectra_of(by_bit, size)) * (np.abs(offsets_hz) < _MISTUNING_HZ)
        return float(offsets_hz[lines.argmax()])

    def _gain(self, heard: Complexes, model: Complexes) -> Complexes:
        """The slowly moving factor by which `model` fits `heard` best."""
        fit = smoothed(pooled(heard * model.conj(), SAMPLES_PER_BIT), _GAIN_BITS)
        level = smoothed(pooled(power(model) * self._slots.band.weights, SAMPLES_PER_BIT), _GAIN_BITS)
        gain: Complexes = fit / (level + 1e-3 * level.max() + 1e-12)
        return gain.repeat(SAMPLES_PER_BIT, -1)
