"""The soak's simulated sound cards, and its stand-in for an SDR's server."""

import socket
import struct
import time
from contextlib import ExitStack
from functools import lru_cache

import numpy as np

from benchmarks.endurance.plan import FAST_RATE_HZ, FIXED, RADIO, SDR, SDR_KHZ, TAIL_S
from navtexdesk.decoders.modem.iq import AUDIO_RATE_HZ
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.devices.sdr import band, rtl_tcp
from navtexdesk.devices.sdr.stream import IqInput
from support.sdr import band_of, packed
from support.simulation import RATE_HZ

LONGEST_STEP_S = 10.0
CRASH_CUE = 0.5
_AMPLITUDE, _TUNING_S = 0.02, 60
_PIECE_BYTES, _STALE_PIECES, _COMMANDS = 131_072, 4, 7
"""The least of which the client makes a block; what it skips after tuning; and what it sends first."""
_PATIENCE_S = 300


def soon(condition):
    """Waits for another thread, for the simulated clock must not run away from it."""
    deadline_s = time.monotonic() + _PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline_s
        time.sleep(0.0002)


class Card:
    """Gives every sample of a transmission; between them it skips time, with a scrap of noise a step."""

    ended = False

    def __init__(self, aboard, receiver):
        self._aboard, self._receiver, self.source = aboard, receiver, receiver
        self._read_s = aboard.now.value
        self._hearing = None
        """The transmission of which every sample has been given so far."""
        self._rng = np.random.default_rng(round(self._read_s))

    @property
    def fault(self):
        return "It was unplugged." if self._struck("input lost") else None

    def read(self):
        from_s, to_s = self._read_s, self._aboard.now.value
        self._read_s = to_s
        if self.fault or self._struck("input stalled") or not 0 < to_s - from_s <= LONGEST_STEP_S + 1e-6:
            self._hearing = None
            return []
        on_air = (sent for sent in self._aboard.plan.air if sent.start_s < to_s and from_s < sent.end_s)
        sent = next((sent for sent in on_air if sent.receiver == self._receiver), None)
        sent = sent if sent and self._is_tuned_to(sent, from_s) else None
        blocks = self._blocks_of(sent, from_s, to_s)
        if sent and self._hearing is sent and to_s >= sent.end_s:
            self._aboard.tell("audible", sent)
        if self._struck("decoder crash"):
            blocks[0].samples[0], self._hearing = CRASH_CUE, None
        return blocks

    def close(self):
        pass

    def _blocks_of(self, sent, from_s, to_s):
        plan, receiver = self._aboard.plan, self._receiver
        fast = receiver == FIXED and plan.fast_s and plan.fast_s[0] < to_s and from_s < plan.fast_s[1]
        rate_hz = FAST_RATE_HZ if fast else RATE_HZ
        first, last = round(from_s * rate_hz), round(to_s * rate_hz)
        # The tuner goes by the audio too, which must be real by the time that it decides.
        due = any(0 < each.start_s - from_s < _TUNING_S for each in plan.air if each.receiver == RADIO)
        whole = sent or fast or (due and receiver == RADIO)
        samples = self._noise(max(last - first, 2) if whole else 16, rate_hz, sent.snr_db if sent else 12)
        if sent:
            _add(samples, _audio(sent, rate_hz), first - round(sent.start_s * rate_hz))
        parts = np.split(samples, range(rate_hz, len(samples), rate_hz))
        return [AudioBlock(part[:, None], rate_hz) for part in parts]

    def _struck(self, kind):
        now_s = self._aboard.now.value
        return self._aboard.plan.during([kind], now_s, now_s, self._receiver)

    def _noise(self, count, rate_hz, snr_db):
        level = _AMPLITUDE * np.sqrt(10 ** (-snr_db / 10) * rate_hz / 2000)
        start = self._rng.integers(len(self._aboard.noise) - count)
        return self._aboard.noise[start : start + count] * np.float32(level)

    def _is_tuned_to(self, sent, from_s):
        """Asking rigctld is slow, so after the start the program's word for the channel is taken."""
        if from_s <= sent.start_s:
            dial_hz = round(sent.khz * 1000) - (1900 if sent.mode == "fax" else 1700)
            self._hearing = sent if self._receiver != RADIO or self._aboard.dial_hz() == dial_hz else None
        if self._aboard.watch.receivers.get(self._receiver).khz != sent.khz:
            self._hearing = None
            return False
        return True


class Sdr(Card, IqInput):
    """The real client, fed over TCP in step with the simulated clock. Only the scraps of noise bypass it."""

    def __init__(self, aboard, name):
        super().__init__(aboard, SDR)
        rtl_tcp._ANSWER_S = _PATIENCE_S  # no real time bounds a skipped silence
        self._client, self.source = rtl_tcp.RtlTcpInput(name), name
        self._sockets, self._link, self._centre_khz = ExitStack(), None, None
        self._band = None, b""

    def tune(self, tuning):
        if self._client.tuning or self._struck("input lost"):
            self._client.tune(tuning)
            return
        with socket.create_server(rtl_tcp.server_of(self.source)) as server:
            self._client.tune(tuning)
            self._link = self._sockets.enter_context(server.accept()[0])
        self._link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._link.sendall(struct.pack(">4sII", b"RTL0", 5, 29))
        commands = dict(struct.iter_unpack(">Bi", self._link.recv(5 * _COMMANDS, socket.MSG_WAITALL)))
        self._centre_khz = commands[1] / 1000
        noise = packed(band_of(((), 0, 0), lead_s=0, tail_s=1))[:_PIECE_BYTES]
        self._link.sendall(noise * (_STALE_PIECES + 1))
        while not self._client.read():
            self._link.sendall(noise)
            time.sleep(0.01)

    @property
    def fault(self):
        if self._struck("input lost"):
            self._sockets.close()
            soon(lambda: self._client.fault)
        return self._client.fault

    def close(self):
        self._client.close()
        self._sockets.close()

    def _blocks_of(self, sent, from_s, to_s):
        blocks = []
        if self._band[0] is not sent:
            self._band = sent, sent and _band(sent, self._centre_khz)
        if sent:
            pieces = (
                int((at_s - sent.start_s) * 2 * band.RATE_HZ) // _PIECE_BYTES for at_s in (from_s, to_s)
            )
            for n in range(*(min(max(each, 0), len(self._band[1]) // _PIECE_BYTES) for each in pieces)):
                self._link.sendall(self._band[1][n * _PIECE_BYTES : (n + 1) * _PIECE_BYTES])
                blocks.append(self._client._blocks.get(timeout=_PATIENCE_S))
        scrap = AudioBlock(self._noise(16, AUDIO_RATE_HZ, 20)[:, None], AUDIO_RATE_HZ, khz=(SDR_KHZ,))
        return blocks or [scrap]


def _band(sent, centre_khz):
    return packed(band_of((sent.tones, sent.khz - centre_khz, sent.snr_db), lead_s=0, tail_s=TAIL_S))


@lru_cache(2)
def _audio(sent, rate_hz):
    return _AMPLITUDE * 2 * sent.audio(rate_hz)


def _add(samples, audio, offset):
    """`offset` is where the samples start within the audio, and may be negative."""
    part = audio[max(0, offset) : max(0, offset + len(samples))]
    samples[max(0, -offset) :][: len(part)] += part
