"""How likely each word is in each slot.

No one model of the radio path suits a steady ground wave, a fading sky wave and a transmitter that
breaks its phase. So several run side by side, and each counts by how well it explains the slots nearby.
Every word turns the phase alike, whatever the text, so a slot's gain can be predicted from those around it.
All likelihoods are natural logarithms, against noise alone. Inside this module the slot is the last axis of
every array, since numpy is many times slower along a short one.
"""

from functools import cache
from math import exp, log

import numpy as np

from navtexdesk.decoders.modem.arrays import (
    Complexes,
    Floats,
    log_mean_exp,
    moving_mean,
    moving_median,
    power,
    softmax,
    spectra_of,
)
from navtexdesk.decoders.modem.lock import Slots
from navtexdesk.decoders.modem.words import BITS_ON_TONE, ON_TONE, WORD_BITS, WORD_S, WORDS, templates

_DOPPLER_HZ = np.array([0.04, 0.2, 0.5, 1.2])
"""The standard deviation of the fading spectrum that each tracking model assumes."""
_SLOW_MODELS = 2
_BY_RUNS, _STEADIEST = 0, 2
"""Places among all the models."""
_JUDGED_SLOTS = 31
_NOISE_SLOTS = 41
_SUREST = 20.0
"""No one slot rules a word out by more than this: the models are not that good."""

_RUNS = [
    (first, end) for first in range(WORD_BITS) for end in range(first + 1, min(first + 4, WORD_BITS) + 1)
]
_RUN_BITS = np.array([[first <= bit < end for bit in range(WORD_BITS)] for first, end in _RUNS], np.complex64)
_PADDED = np.pad(ON_TONE, ((0, 0), (0, 0), (1, 1)))
_WORD_RUNS = np.stack(
    [
        _PADDED[..., first + 1 : end + 1].all(-1) & (_PADDED[..., [first, end + 1]] == 0).all(-1)
        for first, end in _RUNS
    ],
    axis=2,
).astype(np.float32)
"""`[tone, word, run]`: 1 where the word stays on the tone for just that run of bits."""


class Channel:
    """The radio path as seen through `belief[slot, word]`, the present idea of what was sent.

    Most paths are steady, so the models of fast fading run only once it is known to be `fading`.
    """

    def __init__(self, slots: Slots, belief: Floats | None = None, *, fading: bool = False) -> None:
        bits = np.ascontiguousarray(slots.bits.transpose(0, 2, 1))
        energy = power(bits)
        tracking = 0 if belief is None else len(_DOPPLER_HZ) if fading else _SLOW_MODELS
        idle_by_word = (ON_TONE[::-1] @ energy).sum(0) / WORD_BITS
        least_idle = idle_by_word.min(0)
        if belief is None:
            self._belief = np.eye(WORDS, dtype=np.float32)[:, idle_by_word.argmin(0)]
        else:
            self._belief = np.ascontiguousarray(belief.T, np.float32)
        on_tone = ON_TONE.transpose(0, 2, 1) @ self._belief

        # The tone that is not being sent shows the noise. A slot with a burst in it counts for less.
        idle = (idle_by_word * self._belief).sum(0)
        level = moving_mean(energy.sum((0, 1)), 9) / (2 * WORD_BITS)
        noise = 1.05 * moving_median(idle, _NOISE_SLOTS) + 1e-4 * level + 1e-9
        scale = np.sqrt(noise) / np.maximum(noise, least_idle - 1.5 * noise)
        self._bits = bits * scale
        self._sums = templates(slots.lock.shift_hz * slots.lock.bit_s) @ self._bits
        sent = (energy * on_tone).sum(1) * scale**2 / BITS_ON_TONE[:, None] - 1
        self._power = np.maximum(moving_mean(sent, 15), 0.3)
        """`[tone, slot]`: the energy of a bit over that of the noise."""

        likelihoods, shares = _mixed(self._models(tracking))
        self.likelihoods = likelihoods.T
        """`[slot, word]`"""
        self.fading = bool(tracking and shares[_BY_RUNS] + shares[_STEADIEST] < 0.5)

    def _models(self, tracking: int) -> Floats:
        """`[model, word, slot]`: phase kept within runs; within words; then from word to word."""
        energy = power(self._sums)
        models = [self._by_runs()[None], self._by_gains(energy, self._power[None])]
        if tracking:
            mean, variance = self._predict_gains(tracking)
            models.append(self._by_gains(energy, variance, mean))
        return np.concatenate(models)

    def validity(self) -> Floats:
        """For each slot, the log odds that it holds a code word rather than any seven bits."""
        amplitude = np.sqrt(self._power)[:, None]
        low, high = _log_bessel(2 * amplitude * np.abs(self._bits)) - amplitude**2
        any_bits = (np.logaddexp(0, high - low) - log(2)).sum(0)
        validity: Floats = log_mean_exp(ON_TONE[1] @ (high - low), 0) - any_bits
        validity[self.likelihoods.max(1) < 0] = 0  # An empty slot speaks neither way.
        return validity

    def _by_runs(self) -> Floats:
        """The model of a transmitter whose phase holds only while its tone does."""
        runs = _log_bessel(2 * np.sqrt(self._power)[:, None] * np.abs(_RUN_BITS @ self._bits))
        likelihoods: Floats = (_WORD_RUNS @ runs).sum(0) - BITS_ON_TONE @ self._power
        return likelihoods

    def _by_gains(self, energy: Floats, variance: Floats, mean: Complexes | None = None) -> Floats:
        """Models in which each tone's complex gain `[model, tone, slot]` is Gaussian."""
        count = BITS_ON_TONE[:, None]
        spread = 1 + count * variance
        by_tone, for_any_word = energy * (variance / spread)[:, :, None], np.log(spread)
        if mean is not None:
            by_tone += (self._sums * (2 * mean.conj() / spread)[:, :, None]).real
            for_any_word = for_any_word + count * power(mean) / spread
        likelihoods: Floats = by_tone[:, 0] + by_tone[:, 1] - for_any_word.sum(1)[:, None]
        return likelihoods

    def _predict_gains(self, models: int) -> tuple[Complexes, Floats]:
        """Each slot's gains and their variance, from the slots around it but not from itself.

        Every word turns the phase by the same amount, so from slot to slot a tone's gain is a line
        in the spectrum, widened by fading. A Wiener filter around that line smooths it.
        """
        seen = (self._sums * self._belief).sum(1) / BITS_ON_TONE[:, None]
        slots = seen.shape[1]
        size = 128 * (slots // 128 + 2)
        spectrum = spectra_of(seen, size)
        shape, shape_transform = _fading_spectra(size, models)
        line = np.fft.irfft(np.fft.rfft(power(spectrum), norm="forward") * shape_transform).argmax(-1)
        noise = 1 / BITS_ON_TONE[:, None]
        signal = self._power.mean(1, keepdims=True) * shape
        wiener = np.take_along_axis(signal / (signal + noise), (np.arange(size) - line[..., None]) % size, -1)
        own_share = wiener.mean(-1, keepdims=True)
        mean = (np.fft.ifft(spectrum * (size * wiener))[..., :slots] - own_share * seen) / (1 - own_share)
        return mean.astype(np.complex64), (noise * own_share / (1 - own_share)).astype(np.float32)


def _mixed(by_model: Floats) -> tuple[Floats, Floats]:
    """The models' likelihoods, each weighted by its record in the slots nearby; and each one's mean share."""
    evidence = log_mean_exp(by_model, 1)
    behind = np.maximum(evidence - evidence.max(0), -6)  # One bad slot must not rule a model out.
    shares = softmax(moving_mean(behind, _JUDGED_SLOTS) * _JUDGED_SLOTS - behind, axis=0)
    weighted = by_model + np.log(shares + 1e-3)[:, None]
    top = weighted.max((0, 1))
    odds = np.exp(np.maximum(weighted - top, -2 * _SUREST)).sum(0)
    return np.log(odds + exp(-_SUREST)) + top, shares.mean(1)


@cache
def _fading_spectra(size: int, models: int) -> tuple[Floats, Complexes]:
    """`[model, 1, bin]`: Gaussian spectra with a mean of 1, and their transforms for convolving."""
    spread = np.fft.fftfreq(size, WORD_S) / _DOPPLER_HZ[:models, None, None]
    shape = np.exp(-0.5 * np.minimum(spread**2, 60)).astype(np.float32)
    return shape / shape.mean(-1, keepdims=True), np.fft.rfft(shape)


def _log_bessel(x: Floats) -> Floats:
    """log I0(x), to within 0.02: the likelihood of a known amplitude at an unknown phase."""
    root = np.sqrt(1.68**2 + x * x)
    result: Floats = root - 1.68 - 0.5 * np.log((root + 2.82) / 4.5)
    return result
