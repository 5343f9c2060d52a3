"""Finds crashes of static, and gives each instant the inverse of its noise power as a weight.

Powers come one to a weight, at `BASEBAND_RATE_HZ`, for a whole number of blocks.
"""

import numpy as np

from navtexdesk.decoders.modem.arrays import (
    TINY,
    Floats,
    moving_max,
    moving_mean,
    moving_median,
    pooled,
    ranked,
)
from navtexdesk.decoders.modem.blocks import BLOCK_RATE_HZ, BLOCK_WEIGHTS

KEY_CLICKS = 0.01
"""Up to this share of a clean signal's own power shows beside it, and is no noise."""

_CELL_BINS = 8
_NARROW_HZ, _NARROW_ABOVE_REST = 200, 30
_ENVELOPE_MARGIN = 1.7


def beside_signals(frame_spectra: Floats) -> tuple[Floats, Floats]:
    """A gain for each `[frame, bin]` that shuts out whatever stands above the noise.

    Also the width in each frame of what stands far above it, in hertz.
    """
    level = moving_mean(pooled(frame_spectra, _CELL_BINS), 5) + TINY
    ratio = ranked(level, 0.5)[:, None] / level
    raised_hz = (ratio < 1 / _NARROW_ABOVE_REST).mean(1) * BLOCK_RATE_HZ
    return np.minimum(1, 1.5 * ratio).repeat(_CELL_BINS, axis=1), raised_hz


def weights(noise: Floats, total: Floats, raised_hz: float) -> Floats:
    """`noise` is the power beside the signals, and `total` that of all the audio."""
    noise = moving_mean(noise, 3).reshape(-1, BLOCK_WEIGHTS)
    own = ranked(noise, 0.5) + KEY_CLICKS * ranked(total.reshape(noise.shape), 0.5)
    quiet = moving_median(own, 7) + TINY
    # So great a rise is no crash: the audio has just been switched on.
    quiet = np.where(quiet < 1e-4 * own, own, quiet)[:, None]
    result: Floats = (quiet / np.maximum(quiet, noise - 0.8 * quiet)).ravel()
    # That may be the whole passband of a narrow filter, which leaves only the sound card's noise beside it.
    return np.minimum(result, _by_envelope(total)) if raised_hz > _NARROW_HZ else result


def _by_envelope(total: Floats) -> Floats:
    """The level of FSK is constant, so a crash also shows in the signal's own band."""
    level = moving_mean(total, 5).reshape(-1, BLOCK_WEIGHTS)
    # Not the median, which may be that of a faded tone; and the start of a signal is no crash.
    usual = moving_max(moving_median(ranked(level, 0.7), 3), 3)
    limit = _ENVELOPE_MARGIN * usual[:, None] + TINY
    result: Floats = (limit / np.maximum(limit, level)).ravel() ** 2
    return result
