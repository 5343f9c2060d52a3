"""Array types, and small operations that would otherwise need scipy, which is slow to import."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]


def moving_mean(values: Floats, width: int) -> Floats:
    """The mean of the `width` (odd) values around each one; of fewer at the ends."""
    window = np.ones(width, values.dtype)
    middle = slice(width // 2, width // 2 + len(values))
    mean: Floats = np.convolve(values, window)[middle] / np.convolve(np.ones_like(values), window)[middle]
    return mean


def log_mean_exp(logs: Floats) -> Floats:
    """The logarithm of the mean of `exp(logs)` along the last axis."""
    top = logs.max(-1)
    result: Floats = top + np.log(np.exp(logs - top[..., None]).mean(-1))
    return result


def softmax(logs: Floats, axis: int = -1) -> Floats:
    """Log-likelihoods as probabilities that add up to 1."""
    odds = np.exp(logs - logs.max(axis, keepdims=True))
    result: Floats = odds / odds.sum(axis, keepdims=True)
    return result


def moving_median(values: Floats, width: int) -> Floats:
    """The median of the `width` (odd) values around each one, mirrored at the ends."""
    last = max(len(values) - 1, 1)
    around = np.arange(len(values))[:, None] + np.arange(width) - width // 2
    mirrored = last - np.abs(around % (2 * last) - last)
    return np.partition(values.take(mirrored, mode="clip"), width // 2)[:, width // 2]
