"""I/Q, live or recorded: cuts slices out of the band and turns each into ordinary USB audio."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from navtexdesk.decoders.modem import arrays
from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, moving_mean, phasors, power, ranked
from navtexdesk.decoders.modem.baseband import SHIFT_HZ
from navtexdesk.decoders.modem.frontend import sane

AUDIO_RATE_HZ = 6400
MOST_SLICES = 7
_FRAME = 1024  # Of audio. A sixteenth at each end is a margin, where the edge effects of the FFT die away.
_BIN_HZ = AUDIO_RATE_HZ / _FRAME
_MIDDLE_HZ, _SKIRT_HZ = 1500, 100
_BINS = np.arange(round(2 * _MIDDLE_HZ / _BIN_HZ))
_SLICE_HZ = 2000  # The decoder finds a signal within 1100 Hz of the middle, so slices this far apart overlap.
_STRONGEST_IMAGE, _IMAGE_MEMORY = 0.15, 0.98
_STRONGEST, _STRIP_BINS, _STATION_STRIPS = 8, 32, 10
_BATCH_SAMPLES = 500_000
_SURVEY_FRAMES = 36  # Five seconds.
_SHIFTS_HZ, _TONE_BINS, _BESIDE_TONE_HZ = (SHIFT_HZ, 450), 11, (160, 280)
_SIGNAL_RATIO = 1.27
_WHITE_HZ, _WHITE_OVER_BLACK = 2300, 2.5


class Channeliser:
    """One FFT of the whole band serves any number of slices, and they may change as it runs."""

    def __init__(self, rate_hz: int, *, live: bool = True) -> None:
        """At an odd rate, rounding looks like a slightly wrong clock, which the decoder follows."""
        margin = round(rate_hz / _BIN_HZ / 16)
        self._size, self._hop = 16 * margin, 14 * margin
        self.bin_hz = rate_hz / self._size
        rise = np.sin(np.linspace(0, np.pi / 2, margin // 2)) ** 2
        self._taper = np.concatenate([rise, np.ones(self._size - 2 * len(rise)), rise[::-1]], dtype="c8")
        edge_hz = min(_MIDDLE_HZ, rate_hz / 2 + 2 * _SKIRT_HZ)
        gains = np.clip((edge_hz - np.abs(_BINS * _BIN_HZ - _MIDDLE_HZ)) / _SKIRT_HZ, 0, 1)
        self._gains = (gains * _FRAME / 2).astype(np.float32)
        self._least = self._size + (0 if live else _BATCH_SAMPLES)
        self._pieces: list[Complexes] = [np.zeros(margin, np.complex64)]
        self._waiting, self._frames = margin, 0
        self._images: dict[int, tuple[complex, float]] = {}
        """By a slice's first bin: the weighted sum of the estimates of its image, and of their weights."""

    def spectra(self, block: Floats | None) -> Complexes:
        """`[frame, bin]`, of the frames that `block[sample, I or Q]` completes. None ends the band."""
        piece = np.zeros((self._size, 2), np.float32) if block is None else sane(block)
        self._pieces.append(np.ascontiguousarray(piece, np.float32).view(np.complex64)[:, 0])
        self._waiting += len(piece)
        if self._waiting < self._least and block is not None:
            return np.zeros((0, self._size), np.complex64)
        samples = np.concatenate(self._pieces)
        frames = sliding_window_view(samples, self._size)[:: self._hop] * self._taper
        self._pieces = [samples[len(frames) * self._hop :]]
        self._waiting, self._frames = len(self._pieces[0]), self._frames + len(frames)
        # numpy keeps an FFT in single precision, at a third of the cost, only if it scales the result.
        return np.fft.fft(frames, norm="forward", out=frames)

    def audio(self, spectra: Complexes, dials_hz: Sequence[float]) -> Floats:
        """`[sample, slice]`, from the latest `spectra`, as if on USB at each dial, from the band's centre."""
        firsts = [round(dial_hz / self.bin_hz) for dial_hz in dials_hz]
        slices = np.zeros((len(firsts), len(spectra), _FRAME // 2 + 1), np.complex64)
        starts = np.arange(self._frames - len(spectra), self._frames) * 7
        for first, out in zip(firsts, slices, strict=True):
            turns = phasors(-(starts * first % 8) / 8)  # So that the phase runs on from frame to frame.
            out[:, : len(_BINS)] = self._without_image(spectra, first) * self._gains * turns[:, None]
        self._images = {first: self._images[first] for first in firsts if first in self._images}
        audio = np.fft.irfft(slices)[..., _FRAME // 16 : -_FRAME // 16]
        return audio.reshape(len(firsts), -1).T

    def strongest(self, spectra: Complexes) -> Complexes:
        """`[frame, station, bin]`: 2 kHz around each of the strongest. Amplitudes rank a bare carrier low."""
        levels = arrays.pooled(
            np.abs(spectra[:, : self._size // _STRIP_BINS * _STRIP_BINS]).mean(0), _STRIP_BINS
        )
        peaks = np.argsort(levels * (levels == arrays.moving_max(levels, _STATION_STRIPS + 1)))[-_STRONGEST:]
        firsts = (peaks * 2 + 1 - _STATION_STRIPS) * _STRIP_BINS // 2
        return spectra.take(firsts[:, None] + np.arange(_STATION_STRIPS * _STRIP_BINS), 1, mode="wrap")

    def _without_image(self, spectra: Complexes, first: int) -> Complexes:
        """Where I and Q are not quite matched, each station shows again on the other side of the centre."""
        bins = (first + _BINS) % self._size
        own, mirrored = spectra[:, bins], spectra[:, -bins]
        if (-2 * first) % self._size < 2 * len(_BINS):  # The slice overlaps its own mirror.
            return own
        here, there = (power(each).sum(1, dtype=float) + TINY for each in (own, mirrored))
        # A frame tells most where one side is far stronger than the other.
        weights = (here + there) ** 2 / (here * there)
        estimates = (own * mirrored).sum(1) / (here + there) * weights
        total, weight = self._images.get(first, (0j, 0.0))
        for frame in range(len(own)):
            total, weight = _IMAGE_MEMORY * total + estimates[frame], _IMAGE_MEMORY * weight + weights[frame]
            own[frame] -= total / max(weight, abs(total) / _STRONGEST_IMAGE) * mirrored[frame].conj()
        self._images[first] = total, weight
        return own


def noise_power(spectra: Complexes) -> float:
    """About what a slice with no signal holds."""
    return float(ranked(power(spectra[-1]), 0.5)) * len(_BINS)


def to_audio(rate_hz: int, blocks: Iterable[Floats], centres_hz: Sequence[float]) -> Iterator[Floats]:
    """One column for each slice."""
    channeliser = Channeliser(rate_hz, live=False)
    for spectra in filter(len, map(channeliser.spectra, chain(blocks, [None]))):
        yield channeliser.audio(spectra, [centre_hz - _MIDDLE_HZ for centre_hz in centres_hz])


def slice_centres(rate_hz: int, blocks: Iterable[Floats] = ()) -> list[float]:
    """A narrow band is covered whole. In a wide one, `blocks` are surveyed for pairs of tones and fax."""
    reach = max(0, -(-(rate_hz // 2 - 1100) // _SLICE_HZ))
    centres = sorted(map(float, range(-reach * _SLICE_HZ, reach * _SLICE_HZ + 1, _SLICE_HZ)), key=abs)
    if len(centres) <= MOST_SLICES:
        return centres
    *by_shift, whites = _survey(Channeliser(rate_hz, live=False), blocks)
    hz = np.fft.fftfreq(len(whites), 1 / rate_hz)
    found = _peaks(by_shift, hz)
    # Fax is read only at its own place in the audio. Its slice serves for all that lies beneath it, too.
    for white_hz in _peaks([whites], hz):
        centre_hz = white_hz - (_WHITE_HZ - _MIDDLE_HZ)
        found = [*(each for each in found if abs(each - centre_hz) > _SLICE_HZ / 2), centre_hz][:MOST_SLICES]
    return found or centres[:MOST_SLICES]


def _peaks(kinds: list[Floats], hz: Floats) -> list[float]:
    found: list[float] = []
    for scores in kinds:
        while len(found) < MOST_SLICES and scores.max() > _SIGNAL_RATIO:
            found.append(float(hz[scores.argmax()]))
            for each in kinds:
                each[np.abs(hz - found[-1]) < 500] = 0
    return found


def _survey(channeliser: Channeliser, blocks: Iterable[Floats]) -> Floats:
    """`[kind, bin]`: how clearly each shift of telex, and last fax, ever showed for ten seconds."""
    best, sums, count = np.zeros(1, np.float32), [np.zeros(1, np.float32)] * 2, 0
    for block in chain(blocks, [None]):
        if len(spectra := channeliser.spectra(block)):
            sums[1], count = sums[1] + power(spectra).sum(0), count + len(spectra)
        if count >= _SURVEY_FRAMES or block is None:
            level = moving_mean(sums[0] + sums[1], _TONE_BINS) + TINY
            best = np.maximum(best, [*(_contrast(level, hz) for hz in _SHIFTS_HZ), _whiteness(level)])
            sums, count = [sums[1], np.zeros(1, np.float32)], 0
    return best


def _contrast(level: Floats, shift_hz: float) -> Floats:
    """How far the weaker of two tones stands above its surroundings."""

    def at(side: int, beyond_hz: float) -> Floats:
        return np.roll(level, side * round((shift_hz / 2 + beyond_hz) / _BIN_HZ))

    around = np.maximum(*(np.mean([at(side, hz) for hz in _BESIDE_TONE_HZ], 0) for side in (-1, 1)))
    return np.asarray(np.minimum(at(-1, 0), at(1, 0)) / around)


def _whiteness(level: Floats) -> Floats:
    """A chart is mostly white: one line, with all the rest of its power spread out below it."""
    peaks = np.flatnonzero(level > _WHITE_OVER_BLACK * np.roll(level, 2 * _TONE_BINS))
    around = level.take(peaks[:, None] + np.arange(-12 * _TONE_BINS, 12 * _TONE_BINS), mode="wrap")
    below, line, above = np.split(around, [10 * _TONE_BINS, 14 * _TONE_BINS], 1)
    alone = (level[peaks] == line.max(1)) & (level[peaks] > _WHITE_OVER_BLACK * below.max(1))
    scores = np.zeros_like(level)
    scores[peaks] = alone * below.sum(1) / above.sum(1)
    return scores
