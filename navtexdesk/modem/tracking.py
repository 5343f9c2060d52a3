"""Measurements that need the decoded words: corrections to the lock, and the SNR."""

from dataclasses import replace

import numpy as np

from navtexdesk.modem.arrays import Floats, Ints, moving_mean, moving_median, phasors
from navtexdesk.modem.baseband import BAUD, SHIFT_HZ
from navtexdesk.modem.lock import Lock, Slots
from navtexdesk.modem.words import ON_TONE, WORD_BITS, WORD_S, plain_fit, templates, word_fit

_GATE_S = 0.003
_LEAST_BEND = 0.28
_TIMING_INERTIA, _CLOCK_INERTIA = 3.0, 40.0
_OFFSETS_HZ = np.arange(-30.0, 30.1, 0.25)
_SHIFT_STEP_HZ = 3.0
_NOISE_BANDWIDTH_HZ = 500


def refined(slots: Slots, words: Ints, trust: Floats) -> Lock:
    """The lock that fits `words` better. `trust` is 0 for a slot without signal, and at most 1."""
    level = moving_mean((np.abs(slots.bits) ** 2).sum((0, 2)), 15) + 1e-9
    weight = trust / level
    if trust.sum() < 4:
        return slots.lock
    start_s, word_s = _timing(slots, words, trust, weight)
    offset_hz, shift_hz = _tuning(slots, words, weight)
    centre_hz = slots.lock.centre_hz + (-offset_hz if slots.lock.inverted else offset_hz)
    return replace(slots.lock, centre_hz=centre_hz, shift_hz=shift_hz, start_s=start_s, word_s=word_s)


def _timing(slots: Slots, words: Ints, trust: Floats, weight: Floats) -> tuple[float, float]:
    """Fit a straight line, with some inertia, to the errors that an early and a late gate show."""
    on_tone = ON_TONE[:, words]
    pivot = 2 * int(np.average(np.arange(len(words)), weights=trust) / 2)
    away_s = slots.starts_s - slots.starts_s[pivot]
    signal = (np.abs(slots.bits) ** 2 * (on_tone - on_tone[::-1])).sum((0, 2)) @ weight / trust.sum()
    late_s = slow = 0.0
    for _ in range(2):  # The gates understate a large error.
        bits = slots.bits_moved(late_s + slow * away_s + np.array([[-_GATE_S], [0], [_GATE_S]]))
        early, prompt, late = (np.abs(bits) ** 2 * on_tone[:, None]).sum((0, 3)) * weight
        bend = max((2 * prompt - early - late).sum() / trust.sum(), _LEAST_BEND * max(signal, 0.3))
        error_s = _GATE_S * (late - early) / (2 * bend)
        late_s += error_s.sum() / (trust.sum() + _TIMING_INERTIA)
        slow += error_s @ away_s / (trust @ away_s**2 + _CLOCK_INERTIA)
    word_s = np.clip(slots.lock.word_s * (1 + slow), 0.97 * WORD_S, 1.03 * WORD_S)
    return float(slots.starts_s[pivot] + late_s), float(word_s)


def _tuning(slots: Slots, words: Ints, weight: Floats) -> tuple[float, float]:
    """The mistuning and the shift at which the bits of each word add up best."""
    lock = slots.lock
    bit_times_s = lock.bit_s * np.arange(WORD_BITS, dtype=float)
    turns = phasors(-bit_times_s[:, None] * _OFFSETS_HZ)

    def fit_by_offset(shift_hz: float) -> Floats:
        aligned = slots.bits * templates(shift_hz * lock.bit_s)[:, words] * np.sqrt(weight)[:, None]
        # Mistuning is the same for both tones; a change of shift moves them apart.
        apart = phasors(np.array([[0.5], [-0.5]]) * (shift_hz - lock.shift_hz) * bit_times_s)
        rows = (aligned * apart[:, None]).reshape(-1, WORD_BITS)
        fit: Floats = (turns.conj() * (rows.conj().T @ rows @ turns)).sum(0).real
        return fit

    fits = np.array([fit_by_offset(lock.shift_hz + step * _SHIFT_STEP_HZ) for step in (-1, 0, 1)])
    narrower, same, wider = fits.max(1)
    # The top of the parabola through the three; a flat fit, from a signal without phase, moves nothing.
    step = np.clip((wider - narrower) / (2 * max(2 * same - narrower - wider, 0.01 * same)), -2, 2)
    shift_hz = np.clip(lock.shift_hz + step * _SHIFT_STEP_HZ, 0.85 * SHIFT_HZ, 1.2 * SHIFT_HZ)
    return float(_OFFSETS_HZ[fits[1].argmax()]), float(shift_hz)


def better_elsewhere(slots: Slots) -> Floats:
    """`[rival, slot]`: by what share words fit better a few bits off, or on the other sideband.

    Words cut one bit late are often valid, and their copies agree, so such a lock can look sound.
    """
    word_templates = templates(slots.lock.shift_hz * slots.lock.bit_s)
    stream = slots.bits.reshape(2, -1)
    cuts = [np.roll(stream, bits, axis=1) for bits in (0, -3, -2, -1, 1, 2, 3)] + [stream[::-1].conj()]
    bits = np.concatenate(cuts, axis=1).reshape(2, -1, WORD_BITS)
    fits = (word_fit(bits, word_templates) + plain_fit(bits)).reshape(len(cuts), -1)
    gains: Floats = (fits[1:] - fits[0]) / (moving_mean(fits.max(0), 9) + 1e-9)
    return gains


def snr(slots: Slots, words: Ints) -> Floats:
    """For each slot, the power of the signal over that of the noise in 500 Hz."""
    on_tone = ON_TONE[:, words]
    sent = (np.abs(slots.bits) ** 2 * on_tone).sum((0, 2))
    idle = (np.abs(slots.bits - slots.leakage() * slots.bits[::-1]) ** 2 * on_tone[::-1]).sum((0, 2))
    noise = 1.07 * moving_median(idle, 41) + 1e-5 * sent + 1e-12
    ratio: Floats = (sent / noise - 1) * BAUD / _NOISE_BANDWIDTH_HZ
    return ratio
