"""Radios on a pseudo-terminal, which answer the real Hamlib as their manuals say."""

import contextlib
import ctypes
import os
import select
import struct
import termios
import threading
import tty

_IN_OPEN, _IN_CLOSE = 0x20, 0x18


class SerialRadio:
    """It understands only its own `baud`, and only while it is `on`. `heard` keeps every command."""

    end = b"\n"

    def __init__(self, baud):
        self.baud, self.on, self.heard = baud, True, []
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        libc = ctypes.CDLL(None)
        self._events, self._openings, self._running = libc.inotify_init1(os.O_NONBLOCK), 0, True
        libc.inotify_add_watch(self._events, self.port.encode(), _IN_OPEN | _IN_CLOSE)  # or openings merge
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    @property
    def openings(self):
        with contextlib.suppress(BlockingIOError):
            events = struct.iter_unpack("iIII", os.read(self._events, 65536))
            self._openings += sum(mask == _IN_OPEN for _, mask, _, _ in events)
        return self._openings

    def _serve(self):
        data = b""
        while self._running:
            if select.select([self._master], [], [], 0.02)[0]:
                *commands, data = (data + os.read(self._master, 1024)).split(self.end)
                understood = termios.tcgetattr(self._slave)[4] == getattr(termios, f"B{self.baud}")
                for command in commands:
                    self.heard.append(command)
                    if self.on and understood:
                        os.write(self._master, self.answer(command))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._running = False
        self._thread.join()
        # The terminal's own end stays open, so that its name is not handed to another test: a rigctld
        # that has lost its radio opens that name again, and would take the other test's bytes.
        for descriptor in (self._master, self._events):
            os.close(descriptor)


class MarineIcom(SerialRadio):
    """It confirms each sentence by repeating it."""

    def answer(self, command):
        body = b"PICOA,01,90," + command.split(b",", 3)[3].split(b"*")[0]
        total = 0
        for byte in body:
            total ^= byte
        return b"$%s*%02X\r\n" % (body, total)


class IcomReceiver(SerialRadio):
    """An IC-R75 on a CI-V bus, which echoes."""

    end = b"\xfd"

    def __init__(self, baud, address=0x5A):
        self.address, self.dial_hz, self.mode = address, 7_100_000, 0x02
        super().__init__(baud)

    def answer(self, frame):
        echo, (to, _, command, *data) = frame + self.end, frame.lstrip(b"\xfe")
        if to != self.address:
            return echo
        if command == 0x05:
            self.dial_hz = int(bytes(data[::-1]).hex())
        if command == 0x06:
            self.mode = data[0]
        told = {0x03: b"\x03" + bytes.fromhex(f"{self.dial_hz:010d}")[::-1], 0x04: bytes([4, self.mode, 2])}
        reply = told.get(command, b"\xfb" if command in (0x05, 0x06, 0x07) else b"\xfa")
        return echo + bytes([0xFE, 0xFE, 0xE0, to]) + reply + self.end
