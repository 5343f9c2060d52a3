"""Weighs each word by its neighbours: the case that they imply, and weak odds of letter pairs.

This is a hidden Markov model whose state is a case (letters or figures) and a word. It knows no
words of any language, and never prefers one digit to another.
"""

from functools import cache
from importlib.resources import files

import numpy as np

from navtexdesk.modem.arrays import Floats, softmax
from navtexdesk.modem.words import WORDS
from navtexdesk.sitor import code

LETTERS_CASE, FIGURES_CASE = 0, 1
UNKNOWN_STATE: Floats = np.repeat([0.8, 0.2], WORDS) / WORDS

_ANY_WORD = 0.12
"""The share of the odds that is spread evenly, for other languages and for Chinese triples."""
_PHASING_STARTS, _IDLE_GOES_ON = 0.01, 0.93


@cache
def pair_odds() -> Floats:
    """`[case, word, next word]`"""
    with files(__package__).joinpath("letter_pairs.txt").open(encoding="ascii") as table:
        odds = np.loadtxt(table).reshape(2, WORDS, WORDS)
    odds[..., code.CYRILLIC_SHIFT] += 0.05 * odds[..., code.LTRS]
    odds = (1 - _ANY_WORD) * odds / odds.sum(-1, keepdims=True) + _ANY_WORD / WORDS
    odds[..., code.RQ] += _PHASING_STARTS
    odds[..., [code.ALPHA, code.BETA]] *= 0.1
    for idle in code.IDLE:
        odds[:, idle, idle] = _IDLE_GOES_ON / (1 - _IDLE_GOES_ON)
    odds[:, code.RQ, [code.ALPHA, code.LTRS, code.LAYOUT["\r"]]] += 0.1
    result: Floats = odds / odds.sum(-1, keepdims=True)
    return result


@cache
def _transitions() -> Floats:
    steps = np.zeros((2, WORDS, 2, WORDS))
    shifts = {code.LTRS: LETTERS_CASE, code.CYRILLIC_SHIFT: LETTERS_CASE, code.FIGS: FIGURES_CASE}
    for case in (LETTERS_CASE, FIGURES_CASE):
        for word in range(WORDS):
            steps[case, :, shifts.get(word, case), word] = pair_odds()[case, :, word]
    return steps.reshape(2 * WORDS, 2 * WORDS)


def smooth(likelihoods: Floats, state: Floats = UNKNOWN_STATE) -> tuple[Floats, Floats]:
    """The forward-backward pass over `likelihoods[character, word]`, starting from `state`.

    Returns the probabilities `[character, case, word]`, and the state after each character.
    """
    steps = _transitions()
    seen = np.tile(softmax(likelihoods.astype(float)), 2)
    forward, backward = np.empty_like(seen), np.empty_like(seen)
    for index, row in enumerate(seen):
        state = state.dot(steps) * row
        forward[index] = state = state / state.sum()
    later = np.ones(2 * WORDS)
    for index in reversed(range(len(seen))):
        backward[index] = later
        later = steps.dot(later * seen[index])
        later /= later.sum()
    both = forward * backward
    return (both / both.sum(1, keepdims=True)).reshape(-1, 2, WORDS), forward
