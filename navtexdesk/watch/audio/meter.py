"""The level of a receiver's audio."""

import math
from collections import deque
from functools import lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from navtexdesk.decoders.modem.arrays import ranked
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.devices.system.current import SYSTEM

SILENCE_DBFS = -120.0
SILENCE_ADVICE = (
    "The input delivers only silence: check the cable, the radio and the mute switch. "
    + SYSTEM.microphone_advice
).strip()
REPEATING_ADVICE = (
    "The input gives the same sound over and over, with no band noise in it: "
    "unplug the sound card and plug it in again, and check its cable."
)
SWAMPED_ADVICE = (
    "Hum or a fault holds the input at its limit, so no signal gets through: "
    "check the cable and its screen, and unplug the charger."
)
OVERLOAD_ADVICE = "The SDR is overloaded: lower its gain (sdr.gain_db), or put an attenuator before it."
QUIET_ADVICE = "There is no band noise: check that the radio is on, its volume up and its squelch open."
_QUIET_DBFS = -80.0
_CLIPPED_SHARE = 0.01
_LEVEL_S, _CLIPPING_S, _BAND_S = 0.3, 2.0, 1.0
_PINNED_SHARE = 0.7
_REMEMBERED_S, _COMPARED_S, _COMPARING_S, _FIRST_COMPARING_S = 5.0, 0.5, 20.0, 3.0
_window = lru_cache(maxsize=4)(np.blackman)


class LevelMeter:
    def __init__(self) -> None:
        self._power = self._clipped = 0.0
        self._band_power: float | None = None
        self._unmeasured_s, self._uncompared_s = _BAND_S, _COMPARING_S - _FIRST_COMPARING_S
        self._recent: deque[NDArray[np.float32]] = deque()
        self._recent_count = 0
        self._pinned = self._repeating = False
        self.blockage, self.blocked_s = "", 0.0
        """Why the audio, though loud enough, cannot hold a signal, and for how long that has been so."""

    def feed(self, samples: NDArray[np.float32], block: AudioBlock) -> bool:
        """One channel of the block. True if there is any sound: a dead input gives zeros, or one value."""
        rate_hz, clipped = block.rate_hz, block.clipped
        seconds = len(samples) / rate_hz
        power = float(samples.var())
        clipped = np.count_nonzero(np.abs(samples) > 0.99) / len(samples) if clipped is None else clipped
        if not math.isfinite(power):
            return False
        self._power += (power - self._power) * (min(1.0, seconds / _LEVEL_S) if self._power else 1)
        self._clipped += (clipped - self._clipped) * min(1.0, seconds / _CLIPPING_S)
        self._unmeasured_s += seconds
        if self._unmeasured_s >= _BAND_S and seconds >= 0.05:
            self._band_power, self._unmeasured_s = _band_noise(samples[: rate_hz // 10], rate_hz), 0.0
            self._pinned = _pinned_share(samples, rate_hz) > _PINNED_SHARE
        self._compare(samples, rate_hz)
        if not self._quiet:
            stuck = SWAMPED_ADVICE if self._pinned else REPEATING_ADVICE if self._repeating else ""
            self.blockage = block.flaw or stuck
            self.blocked_s = self.blocked_s + seconds if self.blockage else 0.0
        return bool(samples.max() > samples.min())

    def _compare(self, samples: NDArray[np.float32], rate_hz: int) -> None:
        self._recent.append(samples)
        self._recent_count += len(samples)
        while self._recent_count - len(self._recent[0]) > _REMEMBERED_S * rate_hz:
            self._recent_count -= len(self._recent.popleft())
        self._uncompared_s += len(samples) / rate_hz
        if self._uncompared_s >= _COMPARING_S and self._recent_count > 2 * _COMPARED_S * rate_hz:
            recent = np.concatenate(self._recent)[-round(_REMEMBERED_S * rate_hz) :]
            self._repeating = (
                not self._quiet and _dbfs(_band_noise(_news(recent, rate_hz), rate_hz)) < _QUIET_DBFS
            )
            self._uncompared_s = 0.0

    @property
    def level_dbfs(self) -> float:
        return _dbfs(self._power)

    @property
    def state(self) -> Literal["too quiet", "clipping", "listening"]:
        """Too quiet means no band noise, though there may be hum or a whistle."""
        return "clipping" if self.clipping else "too quiet" if self._quiet else "listening"

    @property
    def _quiet(self) -> bool:
        return _dbfs(self._power if self._band_power is None else self._band_power) < _QUIET_DBFS

    @property
    def clipping(self) -> bool:
        return self._clipped > _CLIPPED_SHARE


def _dbfs(power: float) -> float:
    return max(SILENCE_DBFS, 10 * math.log10(power or 1e-30))


def _band_noise(samples: NDArray[np.float32], rate_hz: int) -> float:
    """The band's power at the level of its loudest tenth, which a narrow filter fills."""
    window = _window(len(samples))
    density = np.abs(np.fft.rfft(samples * window)) ** 2 * 2 / (rate_hz * (window @ window))
    hz = np.fft.rfftfreq(len(samples), 1 / rate_hz)
    return float(ranked(density[(hz > 400) & (hz < 2600)], 0.9)) * 2200


def _pinned_share(samples: NDArray[np.float32], rate_hz: int) -> float:
    """Of the milliseconds, those spent at a limit. Band noise swings faster, however hard it is clipped."""
    size = rate_hz // 1000
    moments = samples[: min(len(samples) // size, 100) * size].reshape(-1, size)
    lowest, highest = moments.min(axis=1), moments.max(axis=1)
    return float(np.mean((lowest == highest) | (lowest > 0.99) | (highest < -0.99)))


def _news(samples: NDArray[np.float32], rate_hz: int) -> NDArray[np.float32]:
    """The end of the audio, less the earlier stretch that is most like it. Noise never repeats itself."""
    count, audio = round(_COMPARED_S * rate_hz), samples.astype(np.float64)
    size = 1 << len(audio).bit_length()
    end, starts = audio[-count:], len(audio) - count - rate_hz // 20
    products = np.fft.irfft(np.fft.rfft(audio, size) * np.fft.rfft(end, size).conj())[:starts]
    energy = np.concatenate([[0], np.cumsum(audio**2)])
    start = np.argmin(energy[count : count + starts] - energy[:starts] - 2 * products)
    return samples[-count:] - samples[start : start + count]
