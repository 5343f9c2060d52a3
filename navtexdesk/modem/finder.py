"""Finds pairs of tones in the spectrum. This is all that runs while the channel is quiet."""

import numpy as np

from navtexdesk.modem.arrays import Floats, moving_mean, moving_median
from navtexdesk.modem.baseband import SHIFT_HZ
from navtexdesk.modem.frontend import BIN_HZ

_CENTRES_HZ = np.arange(340.0, 2661.0, 2.0)
_BESIDE_HZ = 200
_LEAST_CONTRAST = 1.36
_APART_HZ = 100


def tone_pairs(power: Floats, most: int = 3) -> list[float]:
    """The centres of what may be FSK signals in a spectrum of a few seconds, the clearest first."""
    level = moving_mean(moving_median(power.astype(float), 9), 11)  # The median removes carriers.
    level += 1e-6 * level.max() + 1e-60

    def at(offset_hz: float) -> Floats:
        return np.interp(_CENTRES_HZ + offset_hz, np.arange(len(level)) * BIN_HZ, level)

    # One tone alone scores little in a geometric mean.
    tones = np.sqrt(at(-SHIFT_HZ / 2) * at(SHIFT_HZ / 2))
    # The median is not fooled by the edge of the passband, or by a neighbour on one side.
    contrast = tones / np.sort([at(-_BESIDE_HZ), at(0), at(_BESIDE_HZ)], axis=0)[1]
    centres: list[float] = []
    while len(centres) < most and contrast.max() > _LEAST_CONTRAST:
        away_hz = np.abs(_CENTRES_HZ - _CENTRES_HZ[contrast.argmax()])
        centres.append(float(_CENTRES_HZ[np.argmax(tones * (away_hz < 30))]))
        contrast[away_hz < _APART_HZ] = 0
    return centres
