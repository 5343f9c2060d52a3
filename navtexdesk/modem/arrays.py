"""Array types, and small operations that would otherwise need scipy, which is slow to import."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

_NEGLIGIBLE = -60.0  # Still a normal float32: smaller numbers are very slow.


def moving_mean(values: Floats, width: int) -> Floats:
    """The mean of the `width` (odd) values around each one, along the last axis; of fewer at the ends."""
    first, end, share = _spans(values.shape[-1], width)
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, -1, float, sums[..., 1:])
    return np.asarray((sums.take(end, -1) - sums.take(first, -1)) * share, values.dtype)


def moving_median(values: Floats, width: int) -> Floats:
    """The median of the `width` (odd) values around each one, mirrored at the ends."""
    return np.sort(values.take(_neighbours(len(values), width)))[:, width // 2]


def log_mean_exp(logs: Floats) -> Floats:
    """The logarithm of the mean of `exp(logs)` along the last axis."""
    top = logs.max(-1)
    odds = np.exp(np.maximum(logs - top[..., None], _NEGLIGIBLE))
    result: Floats = top + np.log(odds.sum(-1) / logs.shape[-1])
    return result


def softmax(logs: Floats, axis: int = -1) -> Floats:
    """Log-likelihoods as probabilities that add up to 1."""
    odds = np.exp(np.maximum(logs - logs.max(axis, keepdims=True), _NEGLIGIBLE))
    result: Floats = odds / odds.sum(axis, keepdims=True)
    return result


def phasors(turns: Floats) -> Complexes:
    """`exp(2j * pi * turns)`, several times faster."""
    angle = ((turns - np.rint(turns)) * (2 * np.pi)).astype(np.float32)
    result = np.empty(angle.shape, np.complex64)
    result.real, result.imag = np.cos(angle), np.sin(angle)
    return result


@lru_cache(maxsize=64)
def _spans(length: int, width: int) -> tuple[Ints, Ints, Floats]:
    first, end = np.clip(np.arange(length) + np.array([[0], [width]]) - width // 2, 0, length)
    return first, end, 1 / (end - first)


@lru_cache(maxsize=32)
def _neighbours(length: int, width: int) -> Ints:
    last = max(length - 1, 1)
    around = np.arange(length)[:, None] + np.arange(width) - width // 2
    mirrored: Ints = np.minimum(last - np.abs(around % (2 * last) - last), length - 1)
    return mirrored
