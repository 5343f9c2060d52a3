"""Makes one channel of an input's sides."""

import numpy as np
from numpy.typing import NDArray

from navtexdesk.devices.audio.inputs import AudioBlock

_SETTLING_S = 2.0
# Two sides that have nothing in common stay well within this.
_ALIKE = 0.06
_SURE, _GLANCE = 0.7, 1024  # Once they are so alike, so many samples of each block will do.


class Sides:
    """`both` adds them, unless they are in opposite phase, as from a balanced line: that would cancel."""

    def __init__(self, side: str) -> None:
        self._side, self._likeness, self._sign = side, 0.0, 1

    def take(self, block: AudioBlock, khz: float = 0) -> NDArray[np.float32]:
        """An SDR has channels for sides."""
        if block.khz:
            return block.samples[:, block.khz.index(khz)].copy()
        if self._side != "both" or block.samples.shape[1] != 2:
            return block.side(self._side)
        # Only where signals lie: hum is often the same on both wires.
        heard = block.samples[-_GLANCE:] if abs(self._likeness) > _SURE else block.samples
        band = slice(400 * len(heard) // block.rate_hz, 2600 * len(heard) // block.rate_hz)
        left, right = np.fft.rfft(heard.T)[:, band]
        if 0 < (scale := np.linalg.norm(left) * np.linalg.norm(right)) < np.inf:
            weight = min(1, len(block.samples) / block.rate_hz / _SETTLING_S)
            self._likeness += (float(np.vdot(left, right).real / scale) - self._likeness) * weight
        if abs(self._likeness) > _ALIKE:
            self._sign = 1 if self._likeness > 0 else -1
        return block.samples @ np.array([0.5, 0.5 * self._sign], np.float32)
