"""Lines up two copies of a text, either of which may lack its start, its end or pieces between."""

import numpy as np

from navtexdesk.modem.arrays import Floats, Ints

ABSENT = -1
_BAND = 160
"""How far lost and added characters may move the copies against each other."""
_WORST_MATCH = 0.03


def align(one: Floats, other: Floats, one_skips: Floats, other_skips: Floats) -> Ints:
    """`[place, copy]`: the index of each copy's character at each place, or `ABSENT`.

    The copies are probabilities `[character, word]`. Skipping a character costs its `skips`, except
    before the other copy starts and after it ends.
    """
    first = _main_offset(one, other) - _BAND
    scores, gains = _score_table(one, other, one_skips, other_skips, first)
    row, column = _best_end(scores, first, len(other))
    places = [(ABSENT, index) for index in reversed(range(column, len(other)))]
    places += [(index, ABSENT) for index in reversed(range(row, len(one)))]
    while row and column:
        at = column - row - first
        here = scores[row, at]
        if here <= scores[row - 1, at] + gains[row - 1, at] + 1e-6:
            row, column = row - 1, column - 1
            places.append((row, column))
        elif at < 2 * _BAND and here <= scores[row - 1, at + 1] - one_skips[row - 1] + 1e-6:
            row -= 1
            places.append((row, ABSENT))
        else:
            column -= 1
            places.append((ABSENT, column))
    places += [(ABSENT, index) for index in reversed(range(column))]
    places += [(index, ABSENT) for index in reversed(range(row))]
    return np.array(places[::-1])


def _main_offset(one: Floats, other: Floats) -> int:
    """How much later in `other` than in `one` most of their common text comes."""
    size = 1 << (len(one) + len(other)).bit_length()
    spectra = [np.fft.rfft(copy - copy.mean(0), size, axis=0) for copy in (one, other)]
    offset = int(np.fft.irfft((spectra[0].conj() * spectra[1]).sum(1), size).argmax())
    return int(np.clip(offset if offset < len(other) else offset - size, -len(one), len(other)))


def _score_table(
    one: Floats, other: Floats, one_skips: Floats, other_skips: Floats, first: int
) -> tuple[Floats, Floats]:
    """`[row, at]`: the best score for `row` characters of one and `row + first + at` of the other.

    Also the gain of matching the next character of each.
    """
    columns = np.arange(len(one) + 1)[:, None] + first + np.arange(2 * _BAND + 1)
    gains = np.empty(columns[:-1].shape)
    for top in range(0, len(one), _BAND):
        near = np.clip(columns[:-1][top : top + _BAND], 0, len(other) - 1)
        overlaps = one[top : top + _BAND] @ other[near.min() : near.max() + 1].T
        gains[top : top + _BAND] = np.take_along_axis(overlaps, near - near.min(), axis=1)
    gains = np.log(one.shape[1] * gains + _WORST_MATCH)
    skipped = np.concatenate([[0], other_skips.cumsum()]).take(columns, mode="clip")

    scores = np.where((columns == 0) | ((columns > 0) & (np.arange(len(columns)) == 0)[:, None]), 0, -np.inf)
    gains[columns[:-1] < 0] = -np.inf
    for row in range(1, len(scores)):
        best = np.maximum(scores[row], scores[row - 1] + gains[row - 1])
        np.maximum(best[:-1], scores[row - 1, 1:] - one_skips[row - 1], out=best[:-1])
        scores[row] = np.maximum.accumulate(best + skipped[row]) - skipped[row]
    return scores, gains


def _best_end(scores: Floats, first: int, length: int) -> tuple[int, int]:
    """The best row and column at which one of the copies is used up."""
    rows = np.arange(len(scores))[:, None]
    columns = rows + first + np.arange(scores.shape[1])
    ends = (columns == length) | ((rows == len(scores) - 1) & (columns >= 0) & (columns < length))
    row, at = np.unravel_index(np.where(ends, scores, -np.inf).argmax(), scores.shape)
    return int(row), int(columns[row, at])
