"""Mixes one signal down to 0 Hz, and correlates its bits with the two tones."""

import numpy as np

from navtexdesk.modem.arrays import Complexes, Floats
from navtexdesk.modem.frontend import BLOCK_RATE_HZ

BAUD = 100
SHIFT_HZ = 170.0
BASEBAND_RATE_HZ = 800
SAMPLES_PER_BIT = BASEBAND_RATE_HZ // BAUD

_DECIMATION = BLOCK_RATE_HZ // BASEBAND_RATE_HZ
_FLAT_HZ, _STOP_HZ = 190, 340


def mix_down(samples: Complexes, weights: Floats, centre_hz: float) -> Complexes:
    """The band around `centre_hz`, without carriers or lightning, at `BASEBAND_RATE_HZ`.

    Takes the joined samples and weights of a few seconds of blocks. The phase and the level
    (a mean power of 1) are arbitrary, so the results of two calls cannot be joined.
    """
    size = (len(samples) // 4096 + 1) * 4096
    offsets_hz = np.fft.fftfreq(size // _DECIMATION, 1 / BASEBAND_RATE_HZ)
    bins = np.rint(offsets_hz * size / BLOCK_RATE_HZ).astype(int) + round(centre_hz * size / BLOCK_RATE_HZ)
    spectrum = np.fft.fft(samples, size).take(bins, mode="wrap").astype(np.complex128)
    spectrum *= np.interp(np.abs(offsets_hz), [_FLAT_HZ, _STOP_HZ], [1, 0])
    spectrum *= _carrier_notches(np.abs(spectrum) ** 2)
    # Carriers go first: weighting would spread them over the band.
    baseband = np.fft.ifft(spectrum)[: len(samples) // _DECIMATION] * weights[::_DECIMATION]
    result: Complexes = baseband / np.sqrt(np.mean(np.abs(baseband) ** 2) + 1e-60)
    return result


def _carrier_notches(power: Floats) -> Floats:
    """A gain for each bin that removes lines which stand alone.

    The signal has lines of its own, above all in phasing, but they come in a comb 7 or 14 Hz apart.
    """
    per_cell = max(1, len(power) // 512)
    cells = power[: len(power) // per_cell * per_cell].reshape(-1, per_cell).max(1)  # About 1.5 Hz each.
    neighbours = np.arange(len(cells))[:, None] + np.r_[-20:-3, 4:21]
    lines = np.flatnonzero(cells > 6 * cells.take(neighbours, mode="wrap").max(1))
    gain = np.ones(len(power))
    for cell in lines:
        peak = cell * per_cell + power[cell * per_cell : (cell + 1) * per_cell].argmax()
        away_hz = np.roll(np.fft.fftfreq(len(power), 1 / BASEBAND_RATE_HZ), peak)
        gain *= 1 - np.exp(-np.minimum((away_hz / 1.5) ** 4, 50))
    return gain


class ToneSums:
    """Correlates any stretch of a baseband signal with the lower and the higher tone.

    Each tone's oscillator runs on from sample 0, so moving a bit's edges does not turn its phase.
    With a continuous-phase transmitter, a lower-tone bit is ahead by `shift / baud` turns for each
    higher-tone bit before it, and a higher-tone bit is behind by as much for each lower-tone bit.
    """

    def __init__(self, baseband: Complexes, shift_hz: float = SHIFT_HZ) -> None:
        angle = (np.pi * shift_hz / BASEBAND_RATE_HZ * np.arange(len(baseband))).astype(np.float32)
        oscillator = np.cos(angle) + 1j * np.sin(angle)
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
        return (np.diff(sums) / SAMPLES_PER_BIT).astype(np.complex64)
