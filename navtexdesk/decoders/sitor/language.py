"""Weighs each word by its neighbours: the case that they imply, and weak odds of letter pairs.

This is a hidden Markov model. Its state is a style, a case (letters or figures) and a word. In one
style letters follow each other as in NAVTEX English; in the other, for code groups, Chinese triples and
far-off languages, all letters are alike. It knows no words, and never prefers one digit to another.
"""

from functools import cache
from importlib.resources import files

import numpy as np

from navtexdesk.decoders.modem.arrays import Floats, softmax
from navtexdesk.decoders.modem.words import WORDS
from navtexdesk.decoders.sitor import code

LETTERS_CASE, FIGURES_CASE = 0, 1
UNKNOWN_STATE: Floats = np.repeat(np.outer([0.9, 0.1], [0.8, 0.2]), WORDS) / WORDS

_STYLE_CHANGES = np.array([[0.998, 0.002], [0.01, 0.99]])
_ANY_WORD = 0.06
"""The share of the odds that is spread evenly, so that the air always has the last word."""
_RULED_OUT = 1e-10
_PHASING_STARTS, _IDLE_GOES_ON = 0.01, 0.93


@cache
def english_odds() -> Floats:
    """`[case, word, next word]`"""
    with files(__package__).joinpath("letter_pairs.txt").open(encoding="ascii") as table:
        return _with_service_words(np.loadtxt(table).reshape(2, WORDS, WORDS))


@cache
def even_odds() -> Floats:
    counts = np.zeros((2, WORDS, WORDS))
    counts[LETTERS_CASE][:, list(code.LETTERS.values())] = 3
    counts[FIGURES_CASE][:, code.DIGITS] = 6
    counts[..., code.LAYOUT[" "]], counts[..., code.LAYOUT["\r"]] = 6, 2
    counts[LETTERS_CASE, :, code.FIGS], counts[FIGURES_CASE, :, code.LTRS] = 8, 25
    counts[:, code.LAYOUT["\r"], code.LAYOUT["\n"]] = 1000
    return _with_service_words(counts)


def _with_service_words(counts: Floats) -> Floats:
    """Odds from counts of text, with room for phasing and for whatever was never counted."""
    counts[..., code.CYRILLIC_SHIFT] += 0.05 * counts[..., code.LTRS]
    odds = (1 - _ANY_WORD) * counts / counts.sum(-1, keepdims=True) + _ANY_WORD / WORDS
    odds[..., code.RQ] += _PHASING_STARTS
    odds[..., [code.ALPHA, code.BETA]] *= 0.1
    for idle in code.IDLE:
        odds[:, idle, idle] = _IDLE_GOES_ON / (1 - _IDLE_GOES_ON)
    odds[:, code.RQ, [code.ALPHA, code.LTRS, code.LAYOUT["\r"]]] += 0.1
    result: Floats = odds / odds.sum(-1, keepdims=True)
    return result


@cache
def _usual_transitions() -> Floats:
    return transitions(np.array([english_odds(), even_odds()]))


def transitions(odds: Floats) -> Floats:
    """`[state, next state]`, from `odds[style, case, word, next word]`."""
    case_after = np.repeat(np.eye(2)[..., None], WORDS, axis=2)  # [case, next case, next word]
    case_after[..., code.SHIFTS] = 0
    case_after[:, LETTERS_CASE, [code.LTRS, code.CYRILLIC_SHIFT]] = case_after[:, FIGURES_CASE, code.FIGS] = 1
    steps: Floats = np.einsum("sS,ScwW,cCW->scwSCW", _STYLE_CHANGES, odds, case_after)
    return steps.reshape(len(UNKNOWN_STATE), -1).astype(np.float32)


def smooth(
    likelihoods: Floats, state: Floats = UNKNOWN_STATE, steps: Floats | None = None
) -> tuple[Floats, Floats]:
    """The forward-backward pass over `likelihoods[character, word]`, starting from `state`.

    Returns the probabilities `[character, case, word]`, and the state after each character.
    """
    steps = _usual_transitions() if steps is None else steps
    seen = np.tile(np.maximum(softmax(likelihoods), _RULED_OUT).astype(np.float32, order="C"), 4)
    forward, backward = np.empty_like(seen), np.empty_like(seen)
    state, later = state.astype(np.float32), np.ones(len(state), np.float32)
    back, ones = np.ascontiguousarray(steps.T), later
    for index, (row, last_row) in enumerate(zip(seen, seen[::-1], strict=True)):
        state = np.multiply(state.dot(steps), row, out=forward[index])
        backward[~index] = later
        later = (later * last_row).dot(back)
        if index % 3 == 0:  # Often enough to stay clear of underflow.
            state, later = state / state.dot(ones), later / later.dot(ones)
    both = np.multiply(forward, backward, dtype=float).reshape(-1, 2, 2, WORDS).sum(1)
    return both / both.sum((1, 2), keepdims=True), forward / forward.sum(1, keepdims=True)
