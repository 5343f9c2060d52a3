"""Tells a station from an SDR's spur of a far stronger one, in any mode and anywhere in the band.

Every mode here swings the frequency of a steady carrier. Take a station's swing off its own spur, and one
pure line is left. Take it off anything else, and that is only blurred.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.fax.chart import CENTRE_HZ, Chart, ChartDraft
from navtexdesk.decoders.modem.arrays import TINY, Complexes, Floats, power, ranked, spectra_of
from navtexdesk.decoders.modem.iq import AUDIO_RATE_HZ
from navtexdesk.decoders.sitor.events import Message, Signal

Heard = Message | Call | Chart | ChartDraft
_REMEMBERED, _JUDGED = 430, 50  # Frames: a minute, and how many of them are enough.
_SITOR_HZ, _CALL_HZ, _WIDE_HZ = {1: 150, 2: 490, 3: 660}, {1: 150}, {1: 500}
"""How far it may reach from where it was found, by the order of the overload that multiplied its swing.

A call is read even beside a far stronger harmonic, and must not be taken for that.
"""
_PASSED_HZ = 100, 2900
_FAR_STRONGER, _RIVAL_DB = 30, 3
_LINE_BINS = 1024
_EXPLAINED, _PURER, _ABOVE_NOISE = 0.65, 1.1, 4.5
_IMPURE, _SIGMAS, _ODD_SHARE = 0.2, 3.5, 0.04


class Spurs:
    """Of one channel."""

    def __init__(self) -> None:
        self._frames: deque[tuple[float, Floats, Complexes]] = deque(maxlen=_REMEMBERED)
        self._last_spur_s = -np.inf

    def hear(self, audio: Floats, at_s: float, strongest: Complexes) -> None:
        """`strongest` is what `Channeliser.strongest` gives for the same frames."""
        for n, frame in enumerate(frames := audio.reshape(len(strongest), -1)):
            self._frames.append((at_s + (n + 0.5) * frames.shape[1] / AUDIO_RATE_HZ, frame, strongest[n]))

    def is_spur(self, heard: Heard, followed: Sequence[Signal]) -> bool:
        """The decoder reads a station from beneath a spur, so only the strongest can be taken for one."""
        centre_hz = heard.centre_hz or CENTRE_HZ if isinstance(heard, Message | Call) else CENTRE_HZ
        is_sitor = isinstance(heard, Message) and heard.mode == "sitor"
        orders = _SITOR_HZ if is_sitor else _CALL_HZ if isinstance(heard, Call) else _WIDE_HZ
        for other in followed:
            is_itself = isinstance(heard, Message) and other.lane == heard.lane
            near = abs(other.centre_hz - centre_hz) < max(orders.values())
            if near and not is_itself and other.snr_db > (heard.snr_db or 0) - _RIVAL_DB:
                return False
        frames = [frame for at_s, *frame in self._frames if heard.start_s <= at_s <= heard.end_s]
        if not frames:  # It ended too long ago to be judged, so it is what its draft was.
            return heard.start_s < self._last_spur_s
        audio, strongest = map(np.array, zip(*frames[:: 1 + len(frames) // _JUDGED], strict=True))
        margin = strongest.shape[-1] // 16
        others = np.fft.ifft(strongest, norm="forward")[..., margin:-margin]
        if spur := any(_is_copy(audio, centre_hz, hz, others, order) for order, hz in orders.items()):
            self._last_spur_s = heard.end_s
        return spur


def _is_copy(audio: Floats, centre_hz: float, reach_hz: float, others: Complexes, order: int) -> bool:
    """Whether the signal in `audio[frame, sample]` is made of one of the `others[frame, station, sample]`."""
    spectra = 2 * np.fft.rfft(audio, norm="forward")
    hz = np.fft.rfftfreq(audio.shape[1], 1 / AUDIO_RATE_HZ)
    inside = np.abs(hz - centre_hz) < reach_hz
    own, beside = spectra[:, inside], spectra[:, ~inside & (hz > _PASSED_HZ[0]) & (hz < _PASSED_HZ[1])]
    whole, noise, bins = power(own).sum(1), ranked(power(beside), 0.5) / np.log(2), own.shape[1]
    strength = power(others).mean(2, keepdims=True) + TINY
    swings = (others / strength**0.5) ** order
    swings /= (power(swings).mean(2, keepdims=True) + TINY) ** 0.5
    swings *= strength > _FAR_STRONGER * whole[:, None, None]
    # Left as it is; or with a swing taken off, as a shifted copy or as a mirrored one needs it.
    turns = np.concatenate([np.ones_like(swings[:, :1]), swings.conj(), swings], axis=1)
    count = others.shape[-1]
    tried = np.fft.ifft(own, count, norm="forward")[:, None] * turns
    lines = power(spectra_of(tried, _LINE_BINS)).max(2) * (_LINE_BINS / count) ** 2
    signal, before, after = whole - noise * bins, lines[:, 0].mean(), lines.max(1)
    # Two stations that begin together may differ in only a few letters.
    odd = signal - after > _IMPURE * signal + _SIGMAS * noise * bins**0.5
    doubt = noise.mean() * (bins / len(own)) ** 0.5
    needed = max(_EXPLAINED * (signal.mean() - before), _ABOVE_NOISE * noise.mean()) + doubt
    return bool(odd.mean() < _ODD_SHARE and after.mean() > max(before + needed, _PURER * before))
