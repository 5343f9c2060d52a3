"""Looks for DSC phasing at any centre and on either sideband. It runs on all audio, so it is cheap."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from navtexdesk.dsc.demod.waveforms import PHASING, PHASING_SIGNS, TONES, power
from navtexdesk.dsc.symbols import WORD_BITS
from navtexdesk.modem.arrays import Complexes, Floats, Ints, moving_mean
from navtexdesk.modem.baseband import BAUD
from navtexdesk.modem.frontend import BLOCK_RATE_HZ, BLOCK_SAMPLES, Block

BATCH_BLOCKS = 8

_BIT = BLOCK_RATE_HZ // BAUD
_STEPS_PER_BIT = 4
_STEP = _BIT // _STEPS_PER_BIT
_BINS, _TONE_GAP = 112, 6  # Six bins of 28.6 Hz make the shift.
_LOWER_TONES = np.arange(7, 100)  # Centres from 290 to 2910 Hz.
_BATCH = BATCH_BLOCKS * BLOCK_SAMPLES // _STEP
_WINDOW = 1440  # Steps: a batch, after enough of the last one to hold a slow phasing.
_CLOCKS = (-0.018, -0.012, -0.006, 0.0, 0.006, 0.012, 0.018)
_LEAST_SIGMAS, _SURE_SIGMAS = 5.2, 7.5
_CLEAN_FIT = 0.9  # A word with one wrong bit fits by 0.8.
_CELLS = 64  # Of 50 Hz.
_COMB_CELLS = np.arange(_CELLS)[:, None] + np.r_[-5:-1, 2:6]
_TINY = 1e-30


class Candidate(NamedTuple):
    """Where a call may begin."""

    start: int
    """The first phasing bit, in samples at `BLOCK_RATE_HZ` since the audio began."""
    clock: float
    """How much longer than 10 ms a bit is, as a fraction."""
    centre_hz: float
    inverted: bool
    rank: tuple[bool, float]
    """Whether three phasing symbols are clean, and the fit of them all. The greater of two rivals wins."""


def _template(clock: float) -> Floats:
    """The phasing, one sample a bit. It has no mean, so that a carrier does not fit it."""
    known = np.flatnonzero(PHASING_SIGNS)
    signs = PHASING_SIGNS[known] - PHASING_SIGNS[known].mean()
    template = np.zeros(_WINDOW, np.float32)
    template[np.rint(known * _STEPS_PER_BIT * (1 + clock)).astype(int)] = signs / np.linalg.norm(signs)
    return template


class PhasingSearch:
    def __init__(self) -> None:
        self._templates = np.fft.rfft([_template(clock) for clock in _CLOCKS]).conj()
        self._spectra = np.zeros((_WINDOW, _BINS), np.float32)
        self._tail = np.zeros(_BIT - _STEP, np.complex64)
        self._start = -_WINDOW * _STEP - len(self._tail)
        self._levels: deque[Floats] = deque(maxlen=8)

    def feed(self, blocks: Sequence[Block]) -> Candidate | None:
        """Take the next `BATCH_BLOCKS` blocks, or fewer at the end; the best candidate that they complete."""
        self._advance(blocks)
        level = self._spectra.mean(0) + _TINY
        if self._start >= 0:  # The first window is half silence, which is not the noise.
            self._levels.append(level)
        quiet = np.min([level, *self._levels], 0)
        bins = np.union1d(_strongest_pairs(level), _strongest_pairs(level / quiet))
        scale = level.max()  # Keeps the squares inside float32.
        lower, higher = (self._spectra[:, bins + gap].T / scale for gap in (0, _TONE_GAP))
        contrast = (higher - lower) * _levelling((higher + lower).sum(0))
        noise = (quiet[bins] / scale) ** 2 + (quiet[bins + _TONE_GAP] / scale) ** 2
        return self._best(bins, contrast, noise)

    def _best(self, bins: Ints, contrast: Floats, noise: Floats) -> Candidate | None:
        """`contrast[bin, step]` is the higher tone's power less the lower's; `noise` its least variance."""
        fits = np.fft.irfft(np.fft.rfft(contrast)[:, None] * self._templates)[..., :_BATCH]
        spread = contrast.var(1)
        deviation = np.sqrt((np.minimum(noise, spread) + spread) / 2 + _TINY)
        sigmas = np.abs(fits) / deviation[:, None, None]
        peaks = sigmas.max((1, 2))
        # One tone alone fits just as well with an empty partner, but half as loudly.
        best = int(np.where(peaks >= 0.7 * peaks.max(), peaks * deviation, 0).argmax())
        clock, step = divmod(int(sigmas[best].argmax()), _BATCH)
        busiest = int(spread.argmax())
        clean = _three_symbols(contrast[busiest])
        if clean and (peaks[best] < _SURE_SIGMAS or abs(clean[0] - step) > 3 * _STEPS_PER_BIT):
            return self._candidate(bins[busiest], clean[0], 0.0, clean[1], (True, 0.0))
        if not clean and peaks.max() < _LEAST_SIGMAS:
            return None
        inverted = bool(fits[best, clock, step] < 0)
        return self._candidate(bins[best], step, _CLOCKS[clock], inverted, (bool(clean), peaks[best]))

    def _advance(self, blocks: Sequence[Block]) -> None:
        silence = np.zeros((BATCH_BLOCKS - len(blocks)) * BLOCK_SAMPLES, np.complex64)
        samples = _without_carriers(np.concatenate([*(block.samples for block in blocks), silence]))
        weights = np.concatenate([*(block.weights for block in blocks), silence.real])
        samples = np.concatenate([self._tail, samples * weights])
        self._tail = samples[-len(self._tail) :]
        spectra = np.fft.fft(sliding_window_view(samples, _BIT)[::_STEP], _BINS, norm="forward")
        self._spectra = np.concatenate([self._spectra[_BATCH:], power(spectra)])
        self._start += _BATCH * _STEP

    def _candidate(
        self, lower_bin: int, step: int, clock: float, inverted: bool, rank: tuple[bool, float]
    ) -> Candidate:
        centre_hz = float(lower_bin + _TONE_GAP / 2) * BLOCK_RATE_HZ / _BINS
        return Candidate(self._start + step * _STEP, clock, centre_hz, inverted, rank)


def _without_carriers(samples: Complexes) -> Complexes:
    """Cut down spectral lines that stand far above the 50 Hz around them, unless in a comb, as dots are."""
    spectrum = np.fft.fft(samples, norm="forward")
    levels = power(spectrum).reshape(_CELLS, -1) + _TINY
    limits = 15 * np.exp(np.log(levels).mean(1, keepdims=True))
    peaks = levels.max(1)
    limits[peaks < 4 * peaks.take(_COMB_CELLS, mode="wrap").max(1)] = peaks.max()
    return np.fft.ifft(spectrum * np.minimum(1, limits / levels).ravel(), norm="forward")


def _levelling(level: Floats) -> Floats:
    """A gain that evens out fading, so that a loud look-alike does not outdo faded phasing."""
    level = moving_mean(level, 25 * _STEPS_PER_BIT + 1)
    floor = max(float(level.min()), 0.03 * float(level.mean()), _TINY)
    gain: Floats = 1.3 * floor / np.maximum(level, 1.3 * floor)
    return gain


def _strongest_pairs(level: Floats) -> Ints:
    pairs = np.log(level[_LOWER_TONES]) + np.log(level[_LOWER_TONES + _TONE_GAP])
    return _LOWER_TONES[np.argsort(pairs)[-6:]]


_PHASING_WORDS = (2 * TONES[list(PHASING.values())] - 1).astype(np.float32)
_PHASING_STEPS = np.array(list(PHASING))[:, None] * WORD_BITS * _STEPS_PER_BIT + np.arange(_BATCH)
_IS_RX = np.array(list(PHASING)) % 2 == 1


def _three_symbols(contrast: Floats) -> tuple[int, bool] | None:
    """The rule of M.493 for phasing that is mostly overwritten: three clean symbols, one of them RX."""
    words = sliding_window_view(contrast, (WORD_BITS - 1) * _STEPS_PER_BIT + 1)[:, ::_STEPS_PER_BIT]
    fits = _PHASING_WORDS @ words.T / np.sqrt(WORD_BITS * np.einsum("ij,ij->i", words, words) + _TINY)
    fits = np.take_along_axis(fits, _PHASING_STEPS, 1)
    for inverted in (False, True):
        clean = (-fits if inverted else fits) > _CLEAN_FIT
        found = (clean.sum(0) >= 3) & clean[_IS_RX].any(0)
        if found.any():
            return int((found * (np.abs(fits) * clean).sum(0)).argmax()), inverted
    return None
