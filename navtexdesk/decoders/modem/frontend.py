"""Turns audio at any rate into blocks at one rate, rid of what radios and cabins add to it."""

from collections import deque

import numpy as np
from numpy.lib.stride_tricks import as_strided

from navtexdesk.decoders.modem import crashes, whistles
from navtexdesk.decoders.modem.agc import AgcUndoer
from navtexdesk.decoders.modem.arrays import Complexes, Floats, pooled, power
from navtexdesk.decoders.modem.blocks import (
    BLOCK_RATE_HZ,
    BLOCK_SAMPLES,
    BLOCK_WEIGHTS,
    DECIMATION,
    STEP_BLOCKS,
    block_spectra,
)
from navtexdesk.decoders.modem.stretch import DELAY_SAMPLES, Stretch
from navtexdesk.errors import UserError

LOWEST_RATE_HZ, HIGHEST_RATE_HZ = 4_000, 384_000

# A frame is a block with a margin at each end, where the edge effects of the FFT die away.
_MARGIN = 128
_FRAME = BLOCK_SAMPLES + 2 * _MARGIN
_FRAME_HZ = np.arange(_FRAME) * BLOCK_RATE_HZ / _FRAME
_PASSBAND = np.interp(_FRAME_HZ, [50, 150, 3000, 3150], [0, _FRAME, _FRAME, 0]).astype(np.complex64)
_AT_ONCE = 32  # Frames. numpy transforms them in fours, and plans anew at each call.
_LOUDEST = 1e10  # Keeps powers inside float32.

# A step is cleaned together with a little of the audio before and after it.
_HELD_BLOCKS = STEP_BLOCKS + 2
_STEP = slice(-STEP_BLOCKS * BLOCK_SAMPLES - DELAY_SAMPLES, -DELAY_SAMPLES)
_STEP_WEIGHTS = slice(_STEP.start // DECIMATION, _STEP.stop // DECIMATION)


def sane(samples: Floats) -> Floats:
    """With silence for what is no number, or far too great."""
    if -_LOUDEST < samples.min(initial=0) <= samples.max(initial=0) < _LOUDEST:
        return samples
    return np.where(np.abs(samples) < _LOUDEST, samples, 0)


class FrontEnd:
    """The blocks do not depend on the pieces in which the audio arrives."""

    def __init__(self, rate_hz: int) -> None:
        if not LOWEST_RATE_HZ <= rate_hz <= HIGHEST_RATE_HZ:
            raise UserError(
                f"The sample rate is {rate_hz} Hz; it must be from {LOWEST_RATE_HZ} to {HIGHEST_RATE_HZ} Hz."
            )
        # At an odd rate this rounding looks like a slightly wrong clock, which the readers follow.
        self._margin = round(rate_hz * _MARGIN / BLOCK_RATE_HZ)
        self._pace = self._margin * BLOCK_RATE_HZ / (rate_hz * _MARGIN)
        self._hop = self._margin * BLOCK_SAMPLES // _MARGIN
        rise = np.sin(np.linspace(0, np.pi / 2, self._margin // 2)) ** 2
        flat = np.ones(self._hop + 2 * self._margin - 2 * len(rise))
        self._taper = 2 * np.concatenate([rise, flat, rise[::-1]], dtype=np.float32)
        self._pieces: list[Floats] = [np.zeros(self._margin, np.float32)]
        self._waiting = self._margin
        self._blocks_done = 0
        self._samples: Complexes = np.zeros(_HELD_BLOCKS * BLOCK_SAMPLES, np.complex64)
        self._noise: Floats = np.zeros(_HELD_BLOCKS * BLOCK_WEIGHTS, np.float32)
        self._resampled: deque[tuple[Complexes, Floats, float]] = deque()
        """Of each block that is still to be taken: its samples, its noise, and how much stands above that."""
        self._agc = AgcUndoer()
        self.with_whistles = Stretch.empty()
        """The blocks last taken, with any whistle left in: the white of a sparse fax passes for one."""

    @property
    def ready(self) -> int:
        """How many blocks can be taken."""
        return len(self._resampled) + max(0, self._waiting - 2 * self._margin) // self._hop

    def add(self, samples: Floats) -> None:
        self._pieces.append(samples)
        self._waiting += len(samples)

    def end(self) -> None:
        """Add the silence that brings the last of the audio out."""
        delay = self._margin * DELAY_SAMPLES // _MARGIN
        to_whole_block = (self._margin - self._waiting - delay) % self._hop
        self.add(np.zeros(delay + to_whole_block + self._margin, np.float32))

    def take(self, count: int) -> Stretch:
        """The next `count` blocks: at most a step, and no more than are `ready`."""
        if len(self._resampled) < count:
            self._resample(self._frames(min(self.ready - len(self._resampled), _AT_ONCE)))
        new, beside, raised = zip(*(self._resampled.popleft() for _ in range(count)), strict=True)
        self._samples = np.concatenate([self._samples[count * BLOCK_SAMPLES :], *new])
        self._noise = np.concatenate([self._noise[count * BLOCK_WEIGHTS :], *beside])
        raised_hz = sum(raised) / count
        total = pooled(power(self._samples), DECIMATION)
        samples, noise = self._samples, self._noise
        if (gain := self._agc.gain(noise, total, count)) is not None:
            samples, noise, total = samples * gain.repeat(DECIMATION), noise * gain**2, total * gain**2
        weights = crashes.weights(noise, total, raised_hz)
        spectra = block_spectra(samples[_STEP], weights[_STEP_WEIGHTS])
        self._blocks_done += count
        self.with_whistles = blocks = self._last(count, samples, weights, spectra)
        if tracks_hz := whistles.find(spectra):
            samples = whistles.cancelled(samples, weights, tracks_hz, len(samples) + _STEP.start)
            weights = crashes.weights(noise, pooled(power(samples), DECIMATION), raised_hz)
            spectra = block_spectra(samples[_STEP], weights[_STEP_WEIGHTS])
            blocks = self._last(count, samples, weights, spectra)
        return blocks

    def _last(self, count: int, samples: Complexes, weights: Floats, spectra: Floats) -> Stretch:
        first = self._blocks_done - STEP_BLOCKS
        step = Stretch(first, samples[_STEP], weights[_STEP_WEIGHTS], spectra, self._pace, self._agc.active)
        return step.blocks(self._blocks_done - count, self._blocks_done)

    def _frames(self, count: int) -> Floats:
        audio = np.concatenate(self._pieces) if len(self._pieces) > 1 else self._pieces[0]
        self._pieces = [audio[count * self._hop :]]
        self._waiting -= count * self._hop
        audio = sane(audio[: count * self._hop + 2 * self._margin])
        return as_strided(audio, (count, len(self._taper)), (self._hop * audio.itemsize, audio.itemsize))

    def _resample(self, frames: Floats) -> None:
        # numpy keeps an FFT in single precision, at a third of the cost, only if it scales the result.
        heard = np.fft.rfft(frames * self._taper, norm="forward")[:, :_FRAME]
        spectra = np.zeros((2, len(frames), _FRAME), np.complex64)
        spectra[0, :, : heard.shape[1]] = heard * _PASSBAND[: heard.shape[1]]
        gains, raised_hz = crashes.beside_signals(power(spectra[0]))
        np.multiply(spectra[0], gains, out=spectra[1])
        samples, noise = np.fft.ifft(spectra)[..., _MARGIN:-_MARGIN]
        self._resampled.extend(
            zip(samples, pooled(power(noise), DECIMATION), raised_hz.tolist(), strict=True)
        )
