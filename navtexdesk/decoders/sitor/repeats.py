"""Tells whether two messages are receptions of one, and mends it from both."""

from dataclasses import replace
from enum import Enum
from itertools import groupby

import numpy as np

from navtexdesk.decoders.modem.arrays import Flags, Floats, Ints
from navtexdesk.decoders.modem.words import WORDS
from navtexdesk.decoders.sitor import language
from navtexdesk.decoders.sitor.align import ABSENT
from navtexdesk.decoders.sitor.characters import decide
from navtexdesk.decoders.sitor.copies import Copy, copy_of, is_telex
from navtexdesk.decoders.sitor.describe import describe, trimmed
from navtexdesk.decoders.sitor.events import Message
from navtexdesk.decoders.sitor.framing import LONGEST_MESSAGE

# The chance that both copies hold the same word, below which they surely do not.
_DIGITS_DIFFER, _LETTERS_DIFFER = 5e-5, 3e-7
# Among the hundred doubtful digits of a noisy copy, one may look that sure by chance.
_NOISY, _NOISY_DIGITS_DIFFER = 0.02, 5e-6
_RUN_DIFFERS = 25.0
_CLEAR, _LIKELY = 1e-5, 0.1
_LONG_EXTRA = 6
_RAGGED_START = 3
_LEAST_AGREED, _LEAST_AGREED_WITH_IDENTITY = 30, 16
_MOST_SAY_OF_WORSE_COPY, _SAY_IN_FADE = 15.0, 0.3


class Likeness(Enum):
    SAME = "same"
    DIFFERENT = "different"
    UNSURE = "unsure"
    """Too damaged, or too little in common, to tell."""


def compare(stored: Message, new: Message, *, partial: bool = False) -> Likeness:
    """DIFFERENT if both are sure of different characters at one place, or one has text that the other lacks.

    SAME needs enough in common too. With `partial`, `new` is still arriving, and need only agree so far.
    """
    noisy = any(each.soft and each.error_rate > _NOISY for each in (stored, new))
    # A noisy header can look sure and be wrong, so its evidence is weighed with that of the text.
    if stored.id and new.id and stored.id != new.id and (partial or not noisy):
        return Likeness.DIFFERENT
    if stored.latin == new.latin and stored.error_rate < _LIKELY:
        return Likeness.SAME
    if _too_long(stored, new):
        return Likeness.SAME if stored.latin == new.latin else Likeness.DIFFERENT
    if all(each.complete and not each.soft and not each.error_rate for each in (stored, new)):
        same = "".join(stored.latin.upper().split()) == "".join(new.latin.upper().split())
        return Likeness.SAME if same else Likeness.DIFFERENT
    if _clean_texts_differ(stored, new):
        return Likeness.DIFFERENT
    one, other = copy_of(stored), copy_of(new)
    places = one.beside(other)
    matched = places[(places != ABSENT).all(1)].T
    overlap = (one.probabilities[matched[0]] * other.probabilities[matched[1]]).sum(1)
    visible = one.visible[matched[0]] | other.visible[matched[1]]
    digits = one.digits[matched[0]] | other.digits[matched[1]]
    heard = visible & ~one.faded[matched[0]] & ~other.faded[matched[1]] & ~one.serial[matched[0]]
    if _conflict(overlap[heard], digits[heard], noisy):
        return Likeness.DIFFERENT
    if _has_extra(one, other, places) or _has_extra(other, one, places[:, ::-1]):
        return Likeness.DIFFERENT

    agreed = np.count_nonzero(overlap[visible] > 0.2)
    shorter, longer = sorted([one.visible.sum(), other.visible.sum()])
    if partial:
        enough = agreed >= max(1, 0.5 * other.visible.sum())
    elif stored.id and stored.id == new.id:
        enough = agreed >= max(0.3 * shorter, min(_LEAST_AGREED_WITH_IDENTITY, 0.8 * longer))
    else:
        enough = agreed >= max(1, 0.5 * shorter, min(_LEAST_AGREED, 0.8 * longer))
    return Likeness.SAME if enough else Likeness.UNSURE


def _too_long(one: Message, other: Message) -> bool:
    """Only a log can hold more than the air does, and lining it up would take too much memory."""
    return max(len(one.latin), len(other.latin)) > LONGEST_MESSAGE


def _clean_texts_differ(one: Message, other: Message) -> bool:
    """A short cut for logs: of two faultless copies that run to the end, one is the tail of the other."""
    if any(each.soft or each.error_rate or not each.latin.endswith("NNNN") for each in (one, other)):
        return False
    shorter, longer = sorted(("".join(each.latin.upper().split()) for each in (one, other)), key=len)
    return not longer.endswith(shorter[_RAGGED_START:])


def _conflict(overlap: Floats, digits: Flags, noisy: bool) -> bool:
    """Whether one character clearly differs, or a run of them does between them."""
    if (overlap < np.where(digits, _NOISY_DIGITS_DIFFER if noisy else _DIGITS_DIFFER, _LETTERS_DIFFER)).any():
        return True
    against = np.cumsum(-np.log(WORDS * overlap))
    return bool((against - np.minimum.accumulate(np.minimum(against, 0)) > _RUN_DIFFERS).any())


def _lone_runs(places: Ints) -> list[tuple[Ints, int]]:
    """Each run of the first copy that the second lacks, and how much of the second comes before it."""
    runs, before = [], 0
    for lone, group in groupby(places.tolist(), key=lambda place: place[1] == ABSENT):
        indices = [place[0] for place in group]
        if lone:
            runs.append((np.array(indices), before))
        else:
            before += len(indices)
    return runs


def _has_extra(one: Copy, other: Copy, places: Ints) -> bool:
    """Whether `one` has text at a place where `other` clearly has none."""
    for run, before in _lone_runs(places):
        near = slice(max(0, before - 3), before + 3)
        cut_off = (before == 0 and not other.has_start) or (before == len(other.doubts) and not other.has_end)
        if cut_off or other.lost[near].any():
            continue
        doubts = one.doubts[run][one.visible[run]]
        if np.count_nonzero(doubts < _LIKELY) >= _LONG_EXTRA:
            return True
        inside = 0 < before < len(other.doubts)
        if inside and (doubts < _CLEAR).any() and other.doubts[near].max() < _CLEAR:
            return True
    return False


def merge(stored: Message, new: Message) -> Message:
    """One message from two that `compare` found the SAME. It keeps the times of `stored`.

    The likelihoods are added before the letter-pair odds are applied, so that those count once. The worse
    copy's say is capped, so that it cannot overturn a clear character.
    """
    if _too_long(stored, new):
        return stored
    # Of two that share a reception, the one that holds more of them has all that the other has.
    shared = set(copy_of(stored).soft.marks) & set(copy_of(new).soft.marks)
    better, worse = sorted(
        [stored, new], key=lambda each: (-len(copy_of(each).soft.marks) if shared else 0, each.error_rate)
    )
    snr_db = max((each.snr_db for each in (stored, new) if each.snr_db is not None), default=None)
    return replace(_mended(better, worse), snr_db=snr_db, start_s=stored.start_s, end_s=stored.end_s)


def _mended(better: Message, worse: Message) -> Message:
    if better.complete and not better.error_rate:
        return better
    if not all(each.soft or is_telex(each.latin) for each in (better, worse)):
        return better
    one, other = copy_of(better), copy_of(worse)
    places = one.beside(other)
    places = places[
        _kept(one, other, places, trusted=True) & _kept(other, one, places[:, ::-1], trusted=False)
    ]
    in_one, in_other = (places != ABSENT).T
    first = one.soft.likelihoods[places[:, 0]] * in_one[:, None]
    second = other.soft.likelihoods[places[:, 1]] * in_other[:, None]
    second[in_one & one.serial[places[:, 0]]] = 0
    heard = first.any(1, keepdims=True)
    if set(one.soft.marks) & set(other.soft.marks):  # The same noise again is no new evidence.
        likelihoods = np.where(heard, first, second)
    else:
        first = np.where((one.faded[places[:, 0]] & in_other)[:, None], _SAY_IN_FADE * first, first)
        likelihoods = first + np.where(heard, np.maximum(second, -_MOST_SAY_OF_WORSE_COPY), second)
    likelihoods -= likelihoods.max(1, keepdims=True)
    characters = trimmed(decide(language.smooth(likelihoods)[0], likelihoods))
    if not characters:
        return better
    marks = tuple(dict.fromkeys(one.soft.marks + other.soft.marks))
    return describe(
        characters, marks, after_phasing=one.has_start or other.has_start, mode=better.mode or worse.mode
    )


def _kept(one: Copy, other: Copy, places: Ints, *, trusted: bool) -> Flags:
    """For each place, False if only `one` has a character there, and it is probably not real."""
    dropped = np.zeros(len(one.doubts) + 1, bool)  # The last entry serves for ABSENT.
    for run, before in _lone_runs(places):
        if before in (0, len(other.doubts)):
            dropped[run] = other.has_start if before == 0 else other.has_end
            continue
        near = slice(max(0, before - 3), before + 3)
        if other.lost[near].any():
            dropped[run] = one.idle[run] | one.lost[run]
        else:
            other_is_clear = not trusted and other.doubts[near].max() < _CLEAR
            dropped[run] = one.idle[run] | (one.doubts[run] > _LIKELY) | other_is_clear
    kept: Flags = ~dropped[places[:, 0]]
    return kept
