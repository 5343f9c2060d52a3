"""A serial line, 8N1."""

import contextlib
import time
from collections import deque
from pathlib import Path

import serial
from serial.tools import list_ports

from navtexdesk.devices.ports.link import READ_BYTES, WAIT_S, PortLink
from navtexdesk.devices.ports.spec import PortSpec

_AHEAD_BYTES = 160  # what the driver may hold; more would make an alert queue behind it
_LINES_PER_TURN = 20


def serial_devices() -> list[tuple[str, str]]:
    """The name and description of each serial device on this computer; those that have one come first."""
    found = sorted(
        (port.description == "n/a", port.device, port.description) for port in list_ports.comports()
    )
    return [(device, "Serial port" if bare else description) for bare, device, description in found]


def lasting_path(device: str) -> str:
    """Linux numbers its USB ports in order of arrival, but also names them after their adapters."""
    return next(
        (str(path) for path in Path("/dev/serial/by-id").glob("*") if str(path.resolve()) == device), device
    )


class SerialLink(PortLink):
    def __init__(self, spec: PortSpec) -> None:
        self._lines = deque()
        self._serial = serial.Serial(baudrate=spec.baud, timeout=WAIT_S, write_timeout=2, exclusive=True)
        # If the device is the radio's own interface after all, either line could key the transmitter.
        self._serial.dtr = self._serial.rts = False
        self._serial.port = spec.address
        self._serial.open()

    def exchange(self, read: bool) -> list[tuple[str, bytes]]:
        self._write()
        if not read:
            time.sleep(WAIT_S)
            return []
        data = self._serial.read(1)
        data += self._serial.read(min(self._serial.in_waiting, READ_BYTES))
        return [("", data)] if data else []

    def _write(self) -> None:
        for _ in range(min(len(self._lines), _LINES_PER_TURN)):
            if self._serial.out_waiting > _AHEAD_BYTES:
                return
            try:
                self._serial.write(self._lines.popleft())
            except serial.SerialTimeoutException:
                # Nobody reads this virtual port, but what it says may still be wanted: keep it open.
                self._serial.reset_output_buffer()
                self._lines = deque([b"\r\n"])
                return

    def close(self) -> None:
        # Closing waits for unsent bytes. On an unplugged device this raises an error that is no OSError.
        with contextlib.suppress(Exception):
            if self._serial.out_waiting:
                self._serial.reset_output_buffer()
        self._serial.close()
