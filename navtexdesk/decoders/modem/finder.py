"""Finds pairs of tones in the spectrum. This is all that runs while the channel is quiet."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, moving_mean, moving_median, power
from navtexdesk.decoders.modem.baseband import SAMPLES_PER_BIT, SHIFT_HZ, ToneSums
from navtexdesk.decoders.modem.blocks import BIN_HZ

_FIRST, _END = round(340 / BIN_HZ), round(2664 / BIN_HZ)
_BESIDE_TONE_HZ = 115
_LEAST_CONTRAST, _CLEAR_CONTRAST = 1.36, 1.65
_NEAR_BINS, _APART_BINS = 7, 23  # 30 and 100 Hz


class TonePair(NamedTuple):
    centre_hz: float
    level: float


def tone_pairs(
    spectra: Floats, earlier: Floats | None = None, shift_hz: float = SHIFT_HZ
) -> Iterator[TonePair]:
    """What may be FSK signals in `spectra[block, bin]` of a few seconds, the clearest first.

    Noise makes a faint pair now and then. Given the `earlier` spectra, a faint one must show in those too.
    """
    tones, contrast = _contrast(spectra.sum(0), shift_hz)
    if earlier is not None and contrast.max() > _LEAST_CONTRAST:
        lasting = _contrast(spectra.sum(0) + earlier.sum(0), shift_hz)[1] > _LEAST_CONTRAST
        contrast *= lasting | (contrast > _CLEAR_CONTRAST)
    while contrast[peak := int(contrast.argmax())] > _LEAST_CONTRAST:
        first = max(peak - _NEAR_BINS, 0)
        best = first + int(tones[first : peak + _NEAR_BINS + 1].argmax())
        yield TonePair((_FIRST + best) * BIN_HZ, float(tones[best]))
        contrast[max(peak - _APART_BINS, 0) : peak + _APART_BINS + 1] = 0


def togetherness(baseband: Complexes) -> float:
    """The correlation of the tones' levels: those of a signal take turns, and key clicks come on both."""
    offsets = np.array([[0], [SAMPLES_PER_BIT / 2]])
    energy = power(ToneSums(baseband).between(np.arange(0, len(baseband), SAMPLES_PER_BIT) + offsets))
    low, high = np.sqrt(energy / (moving_mean(energy.sum(0), 31) + TINY)).reshape(2, -1)
    low, high = low - low.mean(), high - high.mean()
    return float(low @ high / (np.sqrt((low @ low) * (high @ high)) + TINY))


def _contrast(spectrum: Floats, shift_hz: float) -> tuple[Floats, Floats]:
    """For each centre, the level of its two tones, and how far that is above their surroundings."""
    level = moving_mean(moving_median(spectrum, 9), 11)  # The median removes carriers.
    level += 1e-6 * level.max() + TINY

    def at(offset_hz: float) -> Floats:
        bins = round(offset_hz / BIN_HZ)
        return level[_FIRST + bins : _END + bins]

    # One tone alone scores little in a geometric mean.
    tones = np.sqrt(at(-shift_hz / 2)) * np.sqrt(at(shift_hz / 2))
    # The median is not fooled by the edge of the passband, or by a neighbour on one side.
    below, above = at(-shift_hz / 2 - _BESIDE_TONE_HZ), at(shift_hz / 2 + _BESIDE_TONE_HZ)
    median = np.maximum(np.minimum(below, above), np.minimum(np.maximum(below, above), at(0)))
    return tones, tones / median
