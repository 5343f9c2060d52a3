"""Follows a whistle that wanders, as a charger's does, and subtracts it.

A steady carrier is left to each mode, which can tell it from the lines of its own signal.
"""

from collections.abc import Iterator

import numpy as np

from navtexdesk.decoders.modem.arrays import (
    TINY,
    Complexes,
    Floats,
    Ints,
    moving_mean,
    phasors,
    pooled,
    power,
    ranked,
    smoothed,
    spectra_of,
)
from navtexdesk.decoders.modem.blocks import (
    BASEBAND_RATE_HZ,
    BIN_HZ,
    BLOCK_RATE_HZ,
    BLOCK_SAMPLES,
    DECIMATION,
)

_CELL_BINS = 3  # 12.5 Hz
_FLANK_CELLS = 7
_ABOVE_FLANKS = 7.0
"""A keyed tone has sidebands, and never stands so far above the 60 Hz on either side of it."""
_LEAST_SHARE_OF_BLOCKS = 0.7
_MOST_CELLS_A_BLOCK = 3
_STEADY_HZ = 0.6
_MOST_LINES, _LINES_APART_HZ = 4, 10.4
_EVENS_OUT, _SLOWEST_BEAT_S = 0.1, 0.14
_CAPTURE_S, _FOLLOW_S = 0.045, 0.11


def find(spectra: Floats) -> list[Floats]:
    """For each whistle in `spectra[block, bin]`, its frequency in each block."""
    cells = pooled(spectra, _CELL_BINS)
    # A glance, which is all that nearly every step needs.
    standing_out = (cells[:, 4:-4] > _ABOVE_FLANKS * (cells[:, :-8] + cells[:, 8:])).any(1)
    if np.count_nonzero(standing_out) < _LEAST_SHARE_OF_BLOCKS * len(cells):
        return []
    line = 3 * moving_mean(cells, 3)
    flanks = (2 * _FLANK_CELLS - 1) * moving_mean(cells, 2 * _FLANK_CELLS - 1) - line
    sharpness = line / (np.maximum(flanks, 1e-3 * line) + TINY)
    tracks_hz = []
    for _ in range(_MOST_LINES):
        if np.mean(sharpness.max(1) > _ABOVE_FLANKS) < _LEAST_SHARE_OF_BLOCKS:
            break
        ridge = _ridge(np.log(np.maximum(sharpness, 1)))
        blocks = np.arange(len(ridge))
        if np.mean(sharpness[blocks, ridge] > _ABOVE_FLANKS) < _LEAST_SHARE_OF_BLOCKS:
            break
        bins = np.clip(ridge[:, None] * _CELL_BINS + np.arange(-4, 7), 0, spectra.shape[1] - 1)
        shares = spectra[blocks[:, None], bins] + TINY
        shares = (shares / shares.max(1, keepdims=True)) ** 2  # Or noise and signals would pull at it.
        track_hz = BIN_HZ * (shares * bins).sum(1) / shares.sum(1)
        if ranked(np.abs(track_hz - ranked(track_hz, 0.5)), 0.7) > _STEADY_HZ:
            tracks_hz.append(track_hz)
        sharpness[np.abs(np.arange(cells.shape[1]) - ridge[:, None]) <= _MOST_CELLS_A_BLOCK] = 0
    return tracks_hz


def _ridge(merit: Floats) -> Ints:
    """The cell in each block of the unbroken path with the most `merit[block, cell]`."""
    reach = _MOST_CELLS_A_BLOCK
    totals = np.pad(merit, ((0, 0), (reach, reach)))
    near = np.arange(2 * reach + 1)[:, None] + np.arange(merit.shape[1])
    for block in range(1, len(merit)):
        totals[block, reach:-reach] += totals[block - 1].take(near).max(0)
    path = [max(reach, int(totals[-1].argmax()))]
    for row in totals[-2::-1]:
        step = int(row[path[-1] - reach : path[-1] + reach + 1].argmax()) - reach
        path.append(min(max(path[-1] + step, reach), merit.shape[1] + reach - 1))
    return np.array([cell - reach for cell in reversed(path)])


def cancelled(samples: Complexes, weights: Floats, tracks_hz: list[Floats], first: int) -> Complexes:
    """`samples` without the whistles that were found in the blocks which begin at sample `first`."""
    at = np.arange(len(samples))
    weighted_at = at[::DECIMATION] + (DECIMATION - 1) / 2
    capture, follow = (round(span_s * BASEBAND_RATE_HZ) for span_s in (_CAPTURE_S, _FOLLOW_S))
    for track_hz in tracks_hz:
        middles = first + BLOCK_SAMPLES * (np.arange(len(track_hz)) + 0.5)
        turns = np.cumsum(np.interp(at, middles, track_hz)) / BLOCK_RATE_HZ
        near = pooled(samples * phasors(-turns), DECIMATION) * weights
        # Once the quick swings of its phase are known, the whistle is a line, and little goes with it.
        swings = np.unwrap(np.angle(smoothed(near, capture))) / (2 * np.pi)
        swings = smoothed(swings, follow) / smoothed(np.ones(len(near)), follow)
        gain = smoothed(near * phasors(-swings), follow) / (smoothed(weights, follow) + 1e-3)
        whistle = gain * phasors(swings)
        line = np.interp(at, weighted_at, whistle).astype(np.complex64) * phasors(turns)
        rest, spread = samples - line, weights.repeat(DECIMATION)
        if not is_part_of_signal(line * spread, rest * spread, BLOCK_RATE_HZ):
            samples = rest
    return samples


def steady_lines(band: Complexes, least_share: float, most: int) -> Iterator[Complexes]:
    """The samples of each carrier whose bin holds that share of the power, the strongest first."""
    spectrum = power(spectra_of(band, 2 * len(band)))
    least, apart = least_share * spectrum.sum(), round(_LINES_APART_HZ * len(spectrum) / BLOCK_RATE_HZ)
    for _ in range(most):
        if spectrum[peak := int(spectrum.argmax())] <= least:
            return
        spectrum[peak - apart : peak + apart] = 0
        turning = phasors(np.arange(len(band)) * (peak / len(spectrum)))
        gain = smoothed(pooled(band * turning.conj(), 64), 40)
        yield (gain / smoothed(np.ones(len(gain), np.float32), 40)).repeat(64) * turning


def is_part_of_signal(line: Complexes, rest: Complexes, rate_hz: int) -> bool:
    """FSK has lines of its own, above all when it idles. They even out its level, as no stranger does."""
    beat = 2 * (rest * line.conj()).real.astype(float)
    beat -= moving_mean(beat, int(_SLOWEST_BEAT_S * rate_hz) | 1)  # What is left of the line is no beat.
    return bool(beat @ power(rest) < -_EVENS_OUT * (beat @ beat))
