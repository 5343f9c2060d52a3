"""A client of rtl_tcp, which it starts itself for a dongle on this computer.

The server answers no command and marks no retune, and it drops whole bursts when we are slow.
"""

import math
import queue
import socket
import struct
import subprocess
import threading
import time
from collections import deque
from contextlib import ExitStack, suppress
from dataclasses import replace
from enum import IntEnum

from navtexdesk.devices import child, network
from navtexdesk.devices.audio.audiofile import unpacked
from navtexdesk.devices.audio.inputs import QUEUED_BLOCKS, AudioBlock
from navtexdesk.devices.rig import rigctld_child
from navtexdesk.devices.sdr.address import server_of
from navtexdesk.devices.sdr.band import RATE_HZ
from navtexdesk.devices.sdr.stream import Band, IqInput, Tuning
from navtexdesk.errors import UserError

_HEADER = struct.Struct(">4sII")
_BURST_BYTES, _BYTES_A_SECOND = 262_144, 2 * RATE_HZ
_UPCONVERTING_TUNER, _LOWEST_TUNED_KHZ = 6, 24_000
_ANSWER_S, _STARTING_S = 5.0, 12.0
_COUNTED_S, _LOSS_TOLD_EVERY_S = 3.0, 60.0
_TOO_SLOW, _TOO_FAST = 0.1, 0.015  # A busy server loses a little, but none gains.


class _Command(IntEnum):
    """All that is ever sent. 10 and 14 must never be: they put DC on the aerial, or cut an active one."""

    CENTRE = 1
    RATE = 2
    MANUAL_GAIN = 3
    GAIN = 4
    PPM = 5
    DIGITAL_AGC = 8
    DIRECT_SAMPLING = 9


def _commands(tuning: Tuning, tuner: int) -> dict[_Command, int]:
    """In the order in which they must be sent."""
    direct = tuning.direct_sampling and tuner != _UPCONVERTING_TUNER
    return {
        _Command.DIRECT_SAMPLING: 2 * (direct and tuning.centre_khz < _LOWEST_TUNED_KHZ),
        _Command.RATE: RATE_HZ,
        _Command.PPM: round(tuning.ppm),
        _Command.DIGITAL_AGC: 0,
        _Command.MANUAL_GAIN: 1,
        _Command.GAIN: round(10 * tuning.gain_db),
        _Command.CENTRE: round(1000 * tuning.centre_khz),
    }


class _Count:
    """Compares the bytes that have come with the clock."""

    def __init__(self) -> None:
        self.written_off = 0.0
        """Lost, or drift; or still waiting behind a slow network."""
        self._owed, self._at_s = 0.0, time.monotonic()
        self._least, self._counted_s = math.inf, 0.0
        self._shortfalls = deque([0.0] * 3, maxlen=3)
        self.flaw = ""

    @property
    def owed(self) -> float:
        """What the dongle has sampled, and we have not had."""
        return self._owed + (time.monotonic() - self._at_s) * _BYTES_A_SECOND

    def lost(self, count: int) -> bool:
        """True once a burst has stayed owed through some seconds of reading."""
        self._counted_s += min(time.monotonic() - self._at_s, 1)
        self._owed, self._at_s = self.owed - count, time.monotonic()
        self._least = min(self._least, self._owed)
        if self._counted_s < _COUNTED_S:
            return False
        missing, self._least = self._least, math.inf
        self._judge_rate(missing / self._counted_s / _BYTES_A_SECOND)
        self._owed, self._counted_s = self._owed - missing, 0
        self.written_off += max(0, missing)
        return missing > 0.7 * _BURST_BYTES

    def _judge_rate(self, shortfall: float) -> None:
        self._shortfalls.append(shortfall)
        least, usual, most = sorted(self._shortfalls)
        rate_hz = round(RATE_HZ * (1 - usual), -3)
        wrong = least > _TOO_SLOW or most < -_TOO_FAST
        self.flaw = wrong * (
            f"The SDR's server delivers about {rate_hz:,.0f} samples a second, not {RATE_HZ:,}: "
            "use one that takes that rate, on a network that keeps up."
        )


class RtlTcpInput(IqInput):
    def __init__(self, name: str) -> None:
        super().__init__(QUEUED_BLOCKS)
        self.source = self._name = name
        self._closed = threading.Event()
        self._server: subprocess.Popen[bytes] | None = None
        self._said: deque[bytes] = deque(maxlen=3)
        self._lost, self._tell_loss_s = False, -math.inf

    def close(self) -> None:
        self._closed.set()

    def _receive(self) -> None:
        try:
            with ExitStack() as stack:
                address = server_of(self._name) or self._start_server(stack)
                while not self._closed.is_set():
                    with self._connect(address) as link:
                        self._listen(link, self._greet(link))
        except UserError as error:
            self.fault = str(error)
        except OSError as error:
            self.fault = (
                f"The SDR's server is gone ({error.strerror or 'it sends nothing'}); it is tried again."
            )

    def _start_server(self, stack: ExitStack) -> tuple[str, int]:
        if not (program := child.find("rtl_tcp")):
            raise UserError("A dongle needs the program rtl_tcp, so install rtl-sdr while you have internet.")
        host, port = "127.0.0.1", network.spare_port()
        options = ["-a", host, "-p", str(port), "-s", str(RATE_HZ)]
        server = self._server = child.start(rigctld_child.__name__, program, *options)
        assert server.stdin and server.stdout
        hearer = threading.Thread(target=self._said.extend, args=(server.stdout,), daemon=True)
        hearer.start()
        for ending in (server.stdout.close, hearer.join, server.wait, server.stdin.close):
            stack.callback(ending)
        return host, port

    def _connect(self, address: tuple[str, int]) -> socket.socket:
        deadline_s = time.monotonic() + _STARTING_S
        while True:
            try:
                return socket.create_connection(address, _ANSWER_S)
            except OSError as error:
                if not self._server:
                    # Only a few callers may queue behind the one that it serves.
                    reason = error.strerror or "it is off, out of reach, or in use by another program"
                    raise UserError(f"The SDR at {self._name} cannot be reached: {reason}.") from None
                if self._server.poll() is not None or time.monotonic() > deadline_s:
                    said = " ".join(line.decode(errors="replace").strip() for line in tuple(self._said))
                    advice = "The dongle cannot be opened: plug it in, and close other SDR programs."
                    raise UserError(f"{advice} {said and f'rtl_tcp says: {said}'}".strip()) from None
            time.sleep(0.1)

    def _greet(self, link: socket.socket) -> int:
        """The kind of tuner."""
        header = b""
        try:
            while len(header) < _HEADER.size and (more := link.recv(_HEADER.size - len(header))):
                header += more
        except TimeoutError:
            raise UserError("The SDR is in use by another program, or hangs: close that program.") from None
        if len(header) < _HEADER.size or not header.startswith(b"RTL0"):
            raise UserError(f"What answers at {self._name} is not an rtl_tcp server, or it is in use.")
        return int(_HEADER.unpack(header)[1])

    def _listen(self, link: socket.socket, tuner: int) -> None:
        """Returns to connect anew."""
        count, data, stale = _Count(), bytearray(), 0
        sent: dict[_Command, int] = {}
        while not self._closed.is_set() and (tuning := self.tuning):
            if (wanted := _commands(tuning, tuner)) != sent:
                if count.written_off > _BURST_BYTES / 2:
                    return  # There is no telling how much the server still holds.
                afresh = wanted[_Command.DIRECT_SAMPLING] != sent.get(_Command.DIRECT_SAMPLING)
                changes = [each for each in wanted.items() if afresh or each not in sent.items()]
                link.sendall(b"".join(struct.pack(">Bi", *each) for each in changes))
                sent, band = wanted, Band(RATE_HZ, tuning.centre_khz)
                stale = len(data) // 2 * 2 + round(max(0, count.owed) / 2) * 2 + 2 * _BURST_BYTES
            if not (more := link.recv(_BURST_BYTES)):
                raise ConnectionError(0, "it closed the connection")
            data += more
            if count.lost(len(more)) and not stale and time.monotonic() > self._tell_loss_s:
                self._lost, self._tell_loss_s = True, time.monotonic() + _LOSS_TOLD_EVERY_S
            skipped = min(stale, len(data) // 2 * 2)
            del data[:skipped]
            stale -= skipped
            if (whole := len(data) // 2 * 2) >= _BURST_BYTES // 2:
                block = band.block(unpacked(data[:whole], "u8", 2), tuning.khz)
                del data[:whole]
                if block:
                    self._deliver(replace(block, after_loss=self._lost, flaw=count.flaw))

    def _deliver(self, block: AudioBlock) -> None:
        self._lost = True
        with suppress(queue.Full):
            self._blocks.put_nowait(block)
            self._lost = False
