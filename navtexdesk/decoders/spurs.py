"""Tells a station from an SDR's spur of a far stronger one, in any mode and anywhere in the band.

Every mode here swings the frequency of a steady carrier. Take a station's swing off its own spur, and one
pure line is left. Take it off anything else, and that is only blurred.
"""

from collections import deque

import numpy as np

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.fax.chart import CENTRE_HZ, Chart, ChartDraft
from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, power, ranked, spectra_of
from navtexdesk.decoders.modem.iq import AUDIO_RATE_HZ
from navtexdesk.decoders.sitor.events import Message

Heard = Message | Call | Chart | ChartDraft
_REMEMBERED, _JUDGED = 430, 50  # Frames: a minute, and how many of them are enough.
_NARROW_HZ, _WIDE_HZ, _PASSED_HZ = 150, 500, (100, 2900)
_IDENTITY_S = 0.7, 1.7
_FAR_STRONGER = 30
_LINE_BINS = 1024
_EXPLAINED, _PURER, _ABOVE_NOISE = 0.65, 1.1, 4.5


class Spurs:
    """Of one channel."""

    def __init__(self) -> None:
        self._frames: deque[tuple[float, Floats, Complexes]] = deque(maxlen=_REMEMBERED)
        self._last_spur_s = -np.inf

    def hear(self, audio: Floats, at_s: float, strongest: Complexes) -> None:
        """`strongest` is what `Channeliser.strongest` gives for the same frames."""
        for n, frame in enumerate(frames := audio.reshape(len(strongest), -1)):
            self._frames.append((at_s + (n + 0.5) * frames.shape[1] / AUDIO_RATE_HZ, frame, strongest[n]))

    def is_spur(self, heard: Heard) -> bool:
        """What ended too long ago to be judged is a spur if its draft was."""
        centre_hz = heard.centre_hz or CENTRE_HZ if isinstance(heard, Message | Call) else CENTRE_HZ
        narrow = isinstance(heard, Call) or (isinstance(heard, Message) and heard.mode == "sitor")
        reach_hz = _NARROW_HZ if narrow else _WIDE_HZ
        spur = self._is_copy(heard.start_s, heard.end_s, centre_hz, reach_hz)
        if spur is None:
            return heard.start_s < self._last_spur_s
        if spur and isinstance(heard, Message) and heard.id:  # Two stations may differ in little else.
            from_s, to_s = (heard.start_s + each for each in _IDENTITY_S)
            spur = self._is_copy(from_s, to_s, centre_hz, reach_hz) is not False
        if spur:
            self._last_spur_s = heard.end_s
        return spur

    def _is_copy(self, from_s: float, to_s: float, centre_hz: float, reach_hz: float) -> bool | None:
        if not (frames := [frame for at_s, *frame in self._frames if from_s <= at_s <= to_s]):
            return None
        audio, strongest = map(np.array, zip(*frames[:: 1 + len(frames) // _JUDGED], strict=True))
        margin = strongest.shape[-1] // 16
        others = np.fft.ifft(strongest, norm="forward")[..., margin:-margin]
        count = others.shape[-1]
        spectra = 2 * np.fft.rfft(audio, norm="forward")
        hz = np.fft.rfftfreq(audio.shape[1], 1 / AUDIO_RATE_HZ)
        own = spectra[:, np.abs(hz - centre_hz) < reach_hz]
        whole = power(own).sum(1)
        beside = (np.abs(hz - centre_hz) > reach_hz) & (hz > _PASSED_HZ[0]) & (hz < _PASSED_HZ[1])
        noise = ranked(power(spectra[:, beside]), 0.5).mean() / np.log(2)
        swings = others / (np.abs(others) + TINY)
        swings *= power(others).mean(2, keepdims=True) > _FAR_STRONGER * whole[:, None, None]
        # Left as it is; or with a swing taken off, as a shifted copy or as a mirrored one needs it.
        turns = np.concatenate([np.ones_like(swings[:, :1]), swings.conj(), swings], axis=1)
        tried = np.fft.ifft(own, count, norm="forward")[:, None] * turns
        lines = power(spectra_of(tried, _LINE_BINS)).max(2) * (_LINE_BINS / count) ** 2
        signal, before, after = whole.mean() - noise * own.shape[1], lines[:, 0].mean(), lines.max(1).mean()
        doubt = noise * (own.shape[1] / len(own)) ** 0.5
        needed = max(_EXPLAINED * (signal - before), _ABOVE_NOISE * noise) + doubt
        return bool(after > max(before + needed, _PURER * before))
