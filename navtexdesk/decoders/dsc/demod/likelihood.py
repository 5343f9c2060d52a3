"""How likely each word is in each slot, under the model of the signal that explains the call best.

Two symbols that are wrong in the same bits pass the error check, so a crash must never make a word look sure.
"""

from typing import NamedTuple

import numpy as np

from navtexdesk.decoders.dsc.demod import models
from navtexdesk.decoders.dsc.demod.waveforms import ON_TONE, SHORTEST_CALL_SLOTS, WORDS, Carrier
from navtexdesk.decoders.modem.arrays import Complexes, Floats, log_mean_exp, moving_mean, power, softmax
from navtexdesk.decoders.modem.baseband import BAUD

_GARBLED = 1e-3  # The chance that a slot holds ten bits which are no word,
_DIPPED = 1e-2  # that it is weaker than the rest of the call,
_WRONG = 1e-4  # and that it holds another word than was sent.
_LEAST_THERE = 0.3
_BEST_SNR = 30.0  # In a bit. Above this, the faults of the models outweigh the noise.


class Heard(NamedTuple):
    odds: Floats
    """`[slot, word]`: likelihoods with a mean of 1 in each slot, so all 1 where nothing was heard."""
    snr_db: float


def hear(cells: Complexes, kept: Floats, carrier: Carrier, guess: Floats, behind_agc: bool) -> Heard:
    """Judge the cells `[tone, slot, bit]`, given rough probabilities `guess[slot, word]`.

    They hold the share `kept[slot, bit]` of the signal. A bit that was blanked speaks for no word.
    """
    signal, noise = _levels(cells[:, :SHORTEST_CALL_SLOTS], guess[:SHORTEST_CALL_SLOTS])
    snr_db = 10 * np.log10(signal.sum() / noise.sum() * BAUD / 500)
    noise = np.maximum(noise, signal.max() / _BEST_SNR)
    cells, snr = cells / np.sqrt(noise)[:, None, None], signal / noise
    if behind_agc:  # All that shows of a crash is that the signal is missing for a few bits.
        level = (power(cells) / (snr[:, None, None] + 1)).max(0)
        there = np.clip(0.9 * moving_mean(level.ravel(), 3), _LEAST_THERE, 1).reshape(kept.shape)
        cells, kept = cells * there**1.5, kept * there**2
    faded = models.faded(cells, snr, carrier, kept)
    fits = [models.steady(cells, snr, carrier, kept, guess), faded, models.broken(cells, snr, kept)]
    logs = max(fits, key=lambda fit: fit.evidence).logs.astype(np.float64)
    # A dip would otherwise make a word too weak for a steady signal.
    logs = np.logaddexp(logs, faded.logs + np.log(_DIPPED))
    silent = _chance(np.log(models.SILENT) - log_mean_exp(logs))
    doubt = np.maximum(np.maximum(silent, _garbled(cells, snr, kept)), _WRONG)[:, None]
    return Heard((1 - doubt) * softmax(logs) * WORDS + doubt, float(snr_db))


def _levels(cells: Complexes, guess: Floats) -> tuple[Floats, Floats]:
    """The power of the signal and of the noise on each tone."""
    on = guess @ ON_TONE
    off = on[::-1]
    # Each tone leaks into the other's cell; left in, that would pass for noise.
    leak = (off * cells * cells[::-1].conj()).sum((1, 2)) / ((on * power(cells)).sum((1, 2))[::-1] + 1e-20)
    noise = (off * power(cells - leak[:, None, None] * cells[::-1])).sum((1, 2)) / off.sum((1, 2)) + 1e-12
    if noise.max() < 1.5 * noise.min():  # No interference on one tone: a single estimate is steadier.
        noise = np.full(2, noise.mean(), np.float32)
    signal = (on * power(cells)).sum((1, 2)) / on.sum((1, 2)) - noise
    return np.maximum(signal, 0.05 * noise), noise


def _garbled(cells: Complexes, snr: Floats, kept: Floats) -> Floats:
    """For each slot, the chance that its bits were clearly heard and make no word."""
    bits = models.rayleigh(power(cells), kept, snr)
    any_bits = (np.logaddexp(bits[0], bits[1]) - np.log(2)).sum(1)
    any_word = log_mean_exp((bits @ ON_TONE.transpose(0, 2, 1)).sum(0))
    return _chance(np.log(_GARBLED) + any_bits - any_word)


def _chance(log_odds: Floats) -> Floats:
    chance: Floats = 1 / (1 + np.exp(np.clip(-log_odds, -50, 50)))
    return chance
