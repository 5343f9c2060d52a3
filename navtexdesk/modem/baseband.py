"""Mixes one signal down to 0 Hz, and correlates its bits with the two tones."""

from functools import lru_cache

import numpy as np

from navtexdesk.modem.arrays import Complexes, Floats, Ints, moving_mean, moving_median, phasors
from navtexdesk.modem.frontend import BLOCK_RATE_HZ

BAUD = 100
SHIFT_HZ = 170.0
BASEBAND_RATE_HZ = 800
SAMPLES_PER_BIT = BASEBAND_RATE_HZ // BAUD

_DECIMATION = BLOCK_RATE_HZ // BASEBAND_RATE_HZ
_FLAT_HZ, _STOP_HZ = 190, 340
_CELLS = 128  # Of about 6 Hz each.
_CARRIER_ABOVE_AROUND, _CARRIER_ABOVE_PARTNERS = 8, 6
_WORD_RATE_HZ = BAUD / 7
_NOTCH_HZ = 1.2


def mix_down(samples: Complexes, weights: Floats, centre_hz: float) -> Complexes:
    """The band around `centre_hz`, without carriers or lightning, at `BASEBAND_RATE_HZ`.

    Takes the joined samples and weights of a few seconds of blocks. The phase and the level
    (a mean power of 1) are arbitrary, so the results of two calls cannot be joined.
    """
    size = (len(samples) // 4096 + 1) * 4096
    bins, passband = _channel_filter(size)
    bins = bins + round(centre_hz * size / BLOCK_RATE_HZ)
    spectrum = np.fft.fft(samples, size, norm="forward").take(bins, mode="wrap") * passband
    spectrum *= _carrier_notches(np.abs(spectrum) ** 2)
    # Carriers go first: weighting would spread them over the band.
    baseband = np.fft.ifft(spectrum)[: len(samples) // _DECIMATION] * weights[::_DECIMATION]
    result: Complexes = baseband / np.sqrt(np.mean(np.abs(baseband) ** 2) + 1e-60)
    return result


@lru_cache(maxsize=16)
def _channel_filter(size: int) -> tuple[Ints, Floats]:
    """The bins of the baseband, counted from its centre, and the gain of each."""
    offsets_hz = np.fft.fftfreq(size // _DECIMATION, 1 / BASEBAND_RATE_HZ)
    bins = np.rint(offsets_hz * size / BLOCK_RATE_HZ).astype(int)
    return bins, np.interp(np.abs(offsets_hz), [_FLAT_HZ, _STOP_HZ], [1, 0])


def _carrier_notches(power: Floats) -> Floats:
    """A gain for each bin that removes the lines which stand far above those around them.

    The signal has lines of its own, above all in phasing, but each has partners a word rate away.
    """
    highest = np.fft.fftshift(power).reshape(_CELLS, -1).max(1)
    around = moving_median(np.maximum(highest, np.roll(highest, 1)), 15)
    carrier = power > np.fft.ifftshift(np.repeat(_CARRIER_ABOVE_AROUND * around, len(power) // _CELLS))
    if not carrier.any():
        return np.ones(1)
    bins_per_hz = len(power) / BASEBAND_RATE_HZ
    width, apart = 2 * round(_NOTCH_HZ * bins_per_hz / 2) + 1, round(_WORD_RATE_HZ * bins_per_hz)
    level = moving_mean(power, width)
    carrier &= level > _CARRIER_ABOVE_PARTNERS * (np.roll(level, apart) + np.roll(level, -apart))
    if not carrier.any():
        return np.ones(1)
    # Soft edges keep the notch from ringing for more than a second.
    return 1 - moving_mean(np.sign(moving_mean(carrier.astype(float), 2 * width - 1)), width)


class ToneSums:
    """Correlates any stretch of a baseband signal with the lower and the higher tone.

    Each tone's oscillator runs on from sample 0, so moving a bit's edges does not turn its phase.
    With a continuous-phase transmitter, a lower-tone bit is ahead by `shift / baud` turns for each
    higher-tone bit before it, and a higher-tone bit is behind by as much for each lower-tone bit.
    """

    def __init__(self, baseband: Complexes, shift_hz: float = SHIFT_HZ) -> None:
        oscillator = phasors(shift_hz / 2 / BASEBAND_RATE_HZ * np.arange(len(baseband)))
        self._sums = np.zeros((2, len(baseband) + 2), np.complex128)
        np.cumsum([baseband * oscillator, baseband * oscillator.conj()], axis=1, out=self._sums[:, 1:-1])
        self._sums[:, -1] = self._sums[:, -2]

    def between(self, edges: Floats) -> Complexes:
        """The correlations `[tone, ..., bit]` between successive `edges[..., bit + 1]`.

        Edges are in samples and may be fractional; what lies outside the signal counts as silence.
        """
        position = np.clip(edges + 0.5, 0, self._sums.shape[1] - 2)
        whole = position.astype(np.intp)
        before = self._sums.take(whole, axis=1)
        sums = before + (self._sums.take(whole + 1, axis=1) - before) * (position - whole)
        return np.asarray(np.diff(sums) / SAMPLES_PER_BIT, np.complex64)
