"""Reads one window of audio at one tuning, and tells teletype in plain language from everything else."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, log_mean_exp, moving_mean, power, ranked
from navtexdesk.decoders.modem.blocks import BIN_HZ, BLOCK_RATE_HZ, BLOCK_S, DECIMATION, HANN_POWER
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.whistles import is_part_of_signal, steady_lines
from navtexdesk.decoders.rtty import channel, clock, code
from navtexdesk.decoders.rtty.code import MARK, SPACE
from navtexdesk.decoders.rtty.odds import is_plain

_EDGES = np.concatenate([[-1.5, 0], code.LENGTHS.cumsum()])
"""In bits. The mark before the character comes first."""
_CLEANEST, _LEAST_POWER = 40.0, 1.5
_SHIFT_TOLERANCE_HZ = 14
_CARRIER_REACH_HZ, _LEAST_CARRIER = 400, 0.004
_NOISE_BANDWIDTH_HZ, _TONE_HALF_WIDTH_HZ = 500, 70


@dataclass(frozen=True)
class Demands:
    characters: int
    rests: float
    """The largest share of characters that may follow a rest."""
    framing: float
    """How clear the start and stop bits must be, where the others count as 1."""
    purity: float
    """The largest share of the signal that may show on the tone that is not being sent."""
    explained: float
    """The least share of the power around the tones that the bits must account for."""
    balance: float
    """The least power of one tone against the other."""
    prose: float
    """See `is_plain`."""


TO_BEGIN, TO_GO_ON = (
    Demands(32, 0.12, 0.72, 0.07, 0.8, 0.2, 0.2),
    Demands(12, 0.3, 0.55, 0.15, 0.45, 0, -0.05),
)


@dataclass(frozen=True)
class Reading:
    tones_hz: Floats
    """Space and mark, as they were found to be."""
    starts_s: Floats
    likelihoods: Floats
    """`[character, SITOR's word]`"""
    snr: float


@dataclass(frozen=True)
class _Glance:
    """The characters of the part of a window that holds a signal, roughly weighed."""

    clock: clock.Clock
    elements: channel.Elements
    marks_before: Complexes
    likelihoods: Floats
    power: float
    """Of a bit, over that of its noise."""
    unit: float
    """The power in the audio that makes 1 in `elements`."""


def despite_carriers(
    attempt: Callable[[Stretch, Floats], Reading | None], audio: Stretch, tones_hz: Floats
) -> Reading | None:
    """They are taken out only if the attempt fails, since a weak signal's own lines can pass for carriers."""
    if reading := attempt(audio, tones_hz):
        return reading
    spectrum = np.fft.fft(audio.samples * audio.weights.repeat(DECIMATION), norm="forward")
    away_hz = np.abs(np.arange(len(spectrum)) * (BLOCK_RATE_HZ / len(spectrum)) - tones_hz.mean())
    band = rest = np.fft.ifft(spectrum * (away_hz < np.ptp(tones_hz) / 2 + _CARRIER_REACH_HZ)) * len(spectrum)
    for line in steady_lines(band, _LEAST_CARRIER, 4):
        if not is_part_of_signal(line, rest - line, BLOCK_RATE_HZ):
            rest = rest - line
    return None if rest is band else attempt(audio.with_samples(audio.samples - (band - rest)), tones_hz)


def acquire(audio: Stretch, tones_hz: Floats) -> Reading | None:
    """From a rough tuning, on either sideband."""
    tones, shift_hz = clock.Tones(audio, tones_hz), np.ptp(tones_hz)
    if not tones.take_turns():
        return None
    contrast = tones.contrast()
    if clock.best_path(-contrast)[0] > clock.best_path(contrast)[0]:
        tones_hz = tones_hz[::-1]
    for _ in range(3):
        if (glance := _glance(audio, tones_hz, TO_GO_ON)) is None:
            return None
        tones_hz = tones_hz + glance.elements.mistuning_hz(glance.likelihoods)
    if abs(np.ptp(tones_hz) - shift_hz) > _SHIFT_TOLERANCE_HZ:
        return None
    reading = read(audio, tones_hz, TO_BEGIN)
    return reading and read(audio, reading.tones_hz, TO_BEGIN)


def read(audio: Stretch, tones_hz: Floats, demands: Demands = TO_GO_ON) -> Reading | None:
    glance = _glance(audio, tones_hz, demands)
    if glance is None:
        return None
    signal, noise_per_hz = _in_spectrum(audio, tones_hz, glance)
    if not _fits(glance, signal, noise_per_hz, demands):
        return None
    joins = glance.elements.sums[SPACE, :, 0] * glance.marks_before.conj()
    turns_per_space = (tones_hz[SPACE] - tones_hz[MARK]) * glance.clock.bit_ticks / clock.TICK_HZ
    likelihoods, mistuning_hz = channel.weigh(
        glance.elements, glance.likelihoods, joins, glance.clock.bursts, turns_per_space
    )
    likelihoods = code.as_sitor(likelihoods)
    if not is_plain(likelihoods, demands.prose):
        return None
    starts_s = audio.start_s + glance.clock.starts / clock.TICK_HZ
    snr = signal / (noise_per_hz * _NOISE_BANDWIDTH_HZ)
    return Reading(tones_hz + mistuning_hz, starts_s, likelihoods, snr)


def _glance(audio: Stretch, tones_hz: Floats, demands: Demands) -> _Glance | None:
    tones = clock.Tones(audio, tones_hz)
    starts = clock.best_path(tones.contrast())[1]
    if len(starts) < demands.characters:
        return None
    rough = _measured(tones, clock.Clock(starts, 0 * starts, clock.BIT_TICKS))
    # The run of characters that most clearly holds a signal.
    heard = np.concatenate([[0], np.clip(log_mean_exp(rough.likelihoods), -6, 6).cumsum()])
    end = int((heard - np.minimum.accumulate(heard)).argmax())
    starts = starts[heard[: end + 1].argmin() : end]
    if len(starts) < demands.characters:
        return None
    glance = _measured(tones, clock.steadied(starts))
    space, mark = np.abs(glance.elements.sums) / code.LENGTHS
    lead = mark - space
    framing = (lead[:, -1] - lead[:, 0]).mean() / 2 / (np.abs(lead[:, 1:-1]).mean() + TINY)
    restless = glance.clock.bursts[-1] > demands.rests * len(starts)
    return None if restless or framing < demands.framing or glance.power < _LEAST_POWER else glance


def _measured(tones: clock.Tones, timing: clock.Clock) -> _Glance:
    """The start and stop bits are known, so they tell the levels of the signal and of the noise."""
    sums, lengths = tones.between(timing.starts[:, None] + _EDGES * timing.bit_ticks)
    energy, known = power(sums), lengths[:, [1, -1]]
    noise = (energy[MARK, :, 1] + energy[SPACE, :, -1]).sum() / (known.sum() + TINY) + TINY
    sent = energy[SPACE, :, 1] + energy[MARK, :, -1] - noise * known.sum(1)
    levels = moving_mean(sent, 15) / (moving_mean((known**2).sum(1), 15) + 0.01)
    signal = max(float(ranked(levels, 0.7)), 0)
    unit = float(max(noise, signal / _CLEANEST, 1e-6))
    sums = sums / unit**0.5
    elements = channel.Elements(sums[..., 1:], lengths[:, 1:])
    # A level on the low side still fits a signal that has faded.
    level = np.clip(signal / noise, _LEAST_POWER, _CLEANEST / 4) ** 0.5
    likelihoods = elements.by_runs(np.full(sums.shape[:2], level))
    return _Glance(timing, elements, sums[MARK, :, 0], likelihoods, float(signal / noise), unit * tones.unit)


def _in_spectrum(audio: Stretch, tones_hz: Floats, glance: _Glance) -> tuple[float, float]:
    """The power around the tones, and that of the noise in 1 Hz."""
    first_s, last_s = glance.clock.starts[[0, -1]] / clock.TICK_HZ
    spectrum = audio.window(audio.start_s + first_s, last_s - first_s + BLOCK_S).spectra.mean(0) / HANN_POWER
    away_hz = np.abs(np.arange(len(spectrum)) * BIN_HZ - tones_hz[:, None]).min(0)
    noise = ranked(spectrum[away_hz < 3 * _TONE_HALF_WIDTH_HZ], 0.35) + TINY
    return float(max((spectrum[away_hz < _TONE_HALF_WIDTH_HZ] - noise).sum(), noise)), float(noise / BIN_HZ)


def _fits(glance: _Glance, signal: float, noise_per_hz: float, demands: Demands) -> bool:
    """At another speed the tone changes within our bits; at another shift, one tone or both are missed."""
    energy = power(glance.elements.sums) * glance.unit
    weaker, stronger = np.sort(energy[..., 1:-1], 0).mean((1, 2))
    stray = weaker - 1.2 * noise_per_hz * code.BAUD
    leads = (energy[SPACE] - energy[MARK]).mean(0)[[0, -1]] * [1, -1] / code.LENGTHS[[0, -1]] ** 2
    return bool(
        stray < demands.purity * (stronger - weaker)
        and stronger - weaker > demands.explained * signal
        and leads.min() > demands.balance * leads.max()
    )
