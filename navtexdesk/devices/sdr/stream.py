"""An input that delivers I/Q, and makes of it one column of audio for each channel that is wanted."""

import threading
from dataclasses import dataclass

import numpy as np

from navtexdesk.decoders.modem import iq
from navtexdesk.decoders.modem.arrays import Floats
from navtexdesk.devices.audio.audiofile import RawStream
from navtexdesk.devices.audio.inputs import PIPE, PIPE_BLOCKS, AudioBlock, QueuedInput
from navtexdesk.devices.sdr.band import DIAL

_NOISE_POWER = 10 ** (-45 / 10)
_MOST_GAIN = 1e5
_EDGE_HZ = 1000


@dataclass(frozen=True)
class Tuning:
    khz: tuple[float, ...]
    centre_khz: float = 0
    gain_db: float = 0
    ppm: float = 0
    direct_sampling: bool = True


class IqInput(QueuedInput):
    """It starts when it is first tuned."""

    tuning: Tuning | None = None

    def tune(self, tuning: Tuning) -> None:
        first, self.tuning = self.tuning is None, tuning
        if first:
            threading.Thread(target=self._receive, name="sdr", daemon=True).start()

    def _receive(self) -> None:
        raise NotImplementedError


class Band:
    """The I/Q of one stay on one centre."""

    def __init__(self, rate_hz: int, centre_khz: float) -> None:
        self._rate_hz, self._centre_khz = rate_hz, centre_khz
        self._channeliser = iq.Channeliser(rate_hz)
        self._gain = self._clipped = 0.0

    def holds(self, khz: float) -> bool:
        return abs(khz - self._centre_khz) * 1000 <= self._rate_hz / 2 - _EDGE_HZ

    def block(self, samples: Floats | None, wanted_khz: tuple[float, ...]) -> AudioBlock | None:
        """Once `samples[sample, I or Q]` complete one. None ends them."""
        channels = tuple(filter(self.holds, wanted_khz))
        if samples is not None and len(some := np.abs(samples[::16])):
            self._clipped = np.count_nonzero((some > 0.99) & (some <= 1)) / some.size
        if not len(spectra := self._channeliser.spectra(samples)) or not channels:
            return None
        audio = self._channeliser.audio(spectra, [DIAL.hz(khz) - 1000 * self._centre_khz for khz in channels])
        # There is no volume knob, and the noise of a good SDR would pass for a radio that is off.
        if not self._gain and (noise := iq.noise_power(spectra)):
            self._gain = min((_NOISE_POWER / noise) ** 0.5, _MOST_GAIN)
        audio, strongest = (
            (audio * self._gain).astype(np.float32),
            self._channeliser.strongest(spectra) * self._gain,
        )
        return AudioBlock(audio, iq.AUDIO_RATE_HZ, khz=channels, strongest=strongest, clipped=self._clipped)


class IqPipe(IqInput):
    """A writer that is faster than the decoder is made to wait. It `ends` as a `PipeInput` does."""

    def __init__(self, stream: RawStream, centre_khz: float, ends: bool = True) -> None:
        super().__init__(PIPE_BLOCKS)
        self.source, self._stream, self._ends = PIPE, stream, ends
        self.band = Band(stream.rate_hz, centre_khz)

    def _receive(self) -> None:
        try:
            for samples in self._stream.blocks():
                self._take(samples)
            self._take(None)
        finally:
            if self._ends:
                self._blocks.put(None)

    def _take(self, samples: Floats | None) -> None:
        if self.tuning and (block := self.band.block(samples, self.tuning.khz)):
            self._blocks.put(block)
