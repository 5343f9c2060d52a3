"""Tells fax from everything else: its level is steady, and each line resembles the one before."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from navtexdesk.decoders.fax.chart import CENTRE_HZ, LINES_A_MINUTE, SHIFT_HZ, START_HZ, STOP_HZ
from navtexdesk.decoders.modem import arrays
from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, phasors, power, ranked
from navtexdesk.decoders.modem.blocks import BIN_HZ, BLOCK_RATE_HZ, BLOCK_SAMPLES, DECIMATION
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.whistles import steady_lines

WINDOW = 8  # Steps.
_BAND = slice(round(1150 / BIN_HZ), round(2650 / BIN_HZ))
_CLOCK_ERROR = 0.008
_OWN_PEAK = round(0.03 * BLOCK_RATE_HZ)
_LEAST_LIKENESS = 5e-5  # In shifts squared. Less is a ripple on some other signal.
_TONE_SHARE, _TONE_SWING = 0.07, 0.11
_TONE_BLOCKS, _TONE_WINDOW, _LONGEST_TONE = 9, 16, 60  # A tone must fill so many blocks out of so many.


@dataclass(frozen=True)
class Step:
    """One step of audio, heard as fax. Nothing is worked out until it is asked for."""

    heard: Stretch

    @cached_property
    def clean(self) -> Stretch:
        """Without a stranger's carrier: a line that beats with the rest, which has a steady level alone."""
        band = _in_band(self.heard)
        for line in steady_lines(band, 0.02, 2):
            beat = 2 * ((rest := band - line) * line.conj()).real.astype(float)
            if _unsteadiness(rest) < 0.8 and beat @ power(rest) > -0.1 * (beat @ beat):
                return self.heard.with_samples(self.heard.samples - line)
        return self.heard

    @cached_property
    def steady(self) -> bool:
        return _unsteadiness(_in_band(self.clean)) < 0.85

    @cached_property
    def video(self) -> Floats:
        """The frequency of each sample, in shifts above the centre."""
        band = _in_band(self.clean)
        turn = band * np.roll(band, 1).conj() * phasors(np.array(-CENTRE_HZ / BLOCK_RATE_HZ))
        video = (np.angle(turn + np.roll(turn, 1)) * (BLOCK_RATE_HZ / (2 * np.pi * SHIFT_HZ))).clip(-1, 1)
        usual = ranked(video[::8], 0.5)
        return np.asarray(usual + (video - usual) * (2 * self.heard.weights).clip(0, 1).repeat(DECIMATION))


def passband(size: int, flat_hz: float, foot_hz: float) -> Floats:
    """Gains for an FFT of the samples, which reach so far to each side of the centre."""
    away_hz = np.abs(np.arange(size, dtype=np.float32) * (BLOCK_RATE_HZ / size) - CENTRE_HZ)
    return np.asarray(np.clip((foot_hz - away_hz) / (foot_hz - flat_hz), 0, 1))


def _in_band(blocks: Stretch) -> Complexes:
    spectrum = np.fft.fft(blocks.samples * blocks.weights.repeat(DECIMATION), norm="forward")
    return np.fft.ifft(spectrum * passband(len(spectrum), 600, 950)) * len(spectrum)


def _unsteadiness(band: Complexes) -> float:
    level = power(band).reshape(-1, BLOCK_SAMPLES).astype(float)  # Fax gives 0, and noise or silence 1.
    return float(ranked((level.var(1) + TINY) / (level.mean(1) ** 2 + TINY), 0.4))


def video_of(steps: list[Step]) -> Floats:
    return np.concatenate([step.video for step in steps])


def has_hump(spectra: Floats) -> bool:
    """Whether something wider than a carrier stands where fax would. Nothing else runs on a quiet channel."""
    levels = sorted(ranked(spectra[:, _BAND].sum(0).reshape(-1, 10), 0.4).tolist())
    return bool(levels[-1] > 2 * levels[len(levels) // 2])


def line_samples(steps: list[Step]) -> int:
    """Roughly the length of a line, or 0 if the last steps hold no fax. What repeats sooner is not fax."""
    if not any(step.steady for step in steps[-WINDOW:]):
        return 0
    size = arrays.fft_size(len(video := video_of(steps[-WINDOW:])), 256)
    spectrum = power(np.fft.rfft(video - video.mean(), size, norm="forward"))
    hz = np.fft.rfftfreq(size, 1 / BLOCK_RATE_HZ)
    likeness = np.fft.irfft(spectrum * np.interp(hz, [0, 60, 200, 800], [0, 1, 1, 0]), norm="forward")
    for nominal in 60 * BLOCK_RATE_HZ / steps[0].heard.pace / np.array(LINES_A_MINUTE):
        first, end = round(nominal * (1 - _CLOCK_ERROR)), round(nominal * (1 + _CLOCK_ERROR))
        lag = first + int(likeness[first:end].argmax())
        others = likeness[_OWN_PEAK : lag - _OWN_PEAK]
        if likeness[lag] > max(6 * others.std(), 1.7 * others.max(), _LEAST_LIKENESS):
            return int(lag)
    return 0


def leading_fax(steps: list[Step], lag: int) -> list[Step]:
    """The steps from the first that go on repeating after `lag` samples, and two more for safety."""
    details = (np.convolve(step.video, [1, 1, 0, 0, 0, 0, 0, -1, -1], "valid") for step in steps)
    gains = [each[lag:] @ each[:-lag] / (each @ each + TINY) - 0.015 for each in details]
    return steps[: np.cumsum([0, *gains]).argmax() + 2]


def last_tone(steps: list[Step]) -> tuple[int, int]:
    """The block at which the last start or stop tone began, and its frequency; or zeros."""
    blocks = video_of(steps).reshape(-1, BLOCK_SAMPLES)
    spectra = 2 * power(np.fft.rfft(blocks, norm="forward"))
    least = np.maximum(_TONE_SHARE * blocks.var(1), _TONE_SWING**2 / 2)
    found = [(0, 0)]
    for hz in *START_HZ.values(), STOP_HZ:
        at = np.flatnonzero(spectra[:, round(hz / BIN_HZ) + np.arange(-1, 2)].sum(1) > least)
        firsts = at[: 1 - _TONE_BLOCKS][at[_TONE_BLOCKS - 1 :] - at[: 1 - _TONE_BLOCKS] < _TONE_WINDOW]
        last = firsts[firsts > firsts[-1:] - _LONGEST_TONE]
        found += [(steps[0].heard.first + int(first), hz) for first in last[:1]]
    return max(found)
