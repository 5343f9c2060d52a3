"""Turns audio at any rate into short blocks at one rate, with lightning marked."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from navtexdesk.errors import UserError
from navtexdesk.modem.arrays import Complexes, Floats, moving_mean

LOWEST_RATE_HZ, HIGHEST_RATE_HZ = 8_000, 384_000
BLOCK_RATE_HZ = 3200
BLOCK_SAMPLES = 768
BLOCK_S = BLOCK_SAMPLES / BLOCK_RATE_HZ
BIN_HZ = BLOCK_RATE_HZ / BLOCK_SAMPLES

# A frame is a block with a margin at each end, where the edge effects of the FFT die away.
_MARGIN = 128
_FRAME = BLOCK_SAMPLES + 2 * _MARGIN
_FRAME_HZ = np.arange(_FRAME) * BLOCK_RATE_HZ / _FRAME
_PASSBAND = np.interp(_FRAME_HZ, [50, 150, 3000, 3150], [0, 1, 1, 0]).astype(np.float32)
_HANN = np.hanning(BLOCK_SAMPLES).astype(np.float32)
_LOUDEST = 1e10  # Keeps powers inside float32.
_TINY = 1e-30


@dataclass(frozen=True)
class Block:
    """`BLOCK_S` seconds of audio."""

    start_s: float
    samples: Complexes
    """The band from 0 to 3200 Hz as an analytic signal, at `BLOCK_RATE_HZ`."""
    weights: Floats
    """For each sample: 1 in quiet, and the inverse of the noise power during a crash of static."""
    power: Floats
    """The spectrum of the weighted samples; bin `k` is at `k * BIN_HZ`."""


class FrontEnd:
    """Cuts audio into `Block`s. They do not depend on the pieces in which the audio arrives."""

    def __init__(self, rate_hz: int) -> None:
        if not LOWEST_RATE_HZ <= rate_hz <= HIGHEST_RATE_HZ:
            raise UserError(
                f"The sample rate is {rate_hz} Hz; it must be from {LOWEST_RATE_HZ} to {HIGHEST_RATE_HZ} Hz."
            )
        self._rate_hz = rate_hz
        # At an odd rate this rounding looks like a slightly wrong clock, which the readers follow.
        self._margin = round(rate_hz * _MARGIN / BLOCK_RATE_HZ)
        self._hop = self._margin * BLOCK_SAMPLES // _MARGIN
        rise = np.sin(np.linspace(0, np.pi / 2, self._margin // 2)) ** 2
        flat = np.ones(self._hop + 2 * self._margin - 2 * len(rise))
        self._taper = 2 * np.concatenate([rise, flat, rise[::-1]], dtype=np.float32)
        self._pending = np.zeros(self._margin, np.float32)
        self._samples_done = 0
        self._quiet_levels: deque[float] = deque(maxlen=7)

    def feed(self, samples: Floats) -> list[Block]:
        """Take any number of samples and return the blocks that they complete."""
        finite = np.where(np.abs(samples) < _LOUDEST, samples, 0)
        audio = np.concatenate([self._pending, finite], dtype=np.float32)
        starts = range(0, len(audio) - len(self._taper) + 1, self._hop)
        self._pending = audio[len(starts) * self._hop :].copy()
        return [self._block(audio[start : start + len(self._taper)]) for start in starts]

    def flush(self) -> list[Block]:
        """End the audio: fill the last block with silence."""
        waiting = len(self._pending) - self._margin
        return self.feed(np.zeros(-waiting % self._hop + self._margin, np.float32))

    def _block(self, frame: Floats) -> Block:
        # numpy keeps an FFT in single precision, at a third of the cost, only if it scales the result.
        spectrum = np.fft.rfft(frame * self._taper, norm="forward")[:_FRAME] * _PASSBAND
        samples = np.fft.ifft(spectrum)[_MARGIN:-_MARGIN] * _FRAME
        weights = self._weights(spectrum, samples)
        power = np.abs(np.fft.fft(samples * weights * _HANN, norm="forward")) ** 2
        start_s = self._samples_done / self._rate_hz
        self._samples_done += self._hop
        return Block(start_s, samples, weights, power)

    def _weights(self, spectrum: Complexes, samples: Complexes) -> Floats:
        """Lightning covers the whole band, so it shows in the parts that hold no signal."""
        noise = np.abs(np.fft.ifft(spectrum * _without_signals(spectrum)) * _FRAME) ** 2
        noise = moving_mean(noise, 13)[_MARGIN:-_MARGIN]
        # The second term stops a very clean signal's own key clicks from counting as lightning.
        self._quiet_levels.append(_middle(noise) + 0.01 * _middle(np.abs(samples[::8]) ** 2))
        quiet = sorted(self._quiet_levels)[len(self._quiet_levels) // 2] + _TINY
        if quiet < 1e-4 * self._quiet_levels[-1]:  # Not a crash: the audio has just been switched on.
            quiet = self._quiet_levels[-1]
        return np.asarray(quiet / np.maximum(quiet, noise - 0.8 * quiet), np.float32)


def _without_signals(spectrum: Complexes) -> Floats:
    """A gain for each bin that shuts out whatever stands above the noise."""
    level = moving_mean(np.abs(spectrum) ** 2, 33) + _TINY
    gain: Floats = np.minimum(1, 1.5 * _middle(level[::4]) / level)
    return gain


def _middle(values: Floats) -> float:
    """The median, at a fifth of the cost of `np.median`."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])
