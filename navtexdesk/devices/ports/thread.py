"""What every kind of port has: a thread that opens it again whenever it breaks, and a state."""

import errno
import threading
from abc import ABC, abstractmethod
from dataclasses import dataclass

from navtexdesk.devices.ports.spec import PortSpec

RETRY_S = 2.0
DRAIN_S = 1.0
"""How long a closing port goes on sending what it still holds."""

_FAULTS = {
    errno.EADDRINUSE: "another program has this port number; choose another",
    errno.EADDRNOTAVAIL: "this computer does not have that address",
    errno.ECONNREFUSED: "nothing listens there",
    errno.ENOENT: "no such device; check that it is plugged in",
    errno.EACCES: "permission denied (on Linux, serial devices need the group dialout)",
    errno.EBUSY: "another program is using it",
    errno.EAGAIN: "another program is using it",
}


@dataclass(frozen=True)
class PortStatus:
    spec: PortSpec
    up: bool | None
    """None until the first attempt to open it has ended."""
    detail: str
    bytes_in: int = 0
    sentences_in: int = 0
    sentences_out: int = 0
    dropped: int = 0
    """Sentences that were given up because too many were waiting."""

    @property
    def garbled(self) -> bool:
        return self.bytes_in > 500 and not self.sentences_in

    @property
    def text(self) -> str:
        """The state in a few words."""
        if not self.up or self.spec.kind == "signalk":
            return self.detail
        if self.garbled:
            advice = "check the baud rate" if self.spec.kind == "serial" else "check the other end"
            return f"data comes in, but no sentence with a right checksum; {advice}"
        dropped = f", {self.dropped} dropped" if self.dropped else ""
        return f"{self.detail}; sentences: {self.sentences_in} in, {self.sentences_out} out{dropped}"


class PortThread(ABC):
    """No method but `join` ever waits."""

    def __init__(self, spec: PortSpec) -> None:
        self.spec = spec
        self._state: tuple[bool | None, str] = (None, "opening")
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name=f"port {spec.name}", daemon=True)
        self._thread.start()

    @property
    def status(self) -> PortStatus:
        return PortStatus(self.spec, *self._state)

    def close(self) -> None:
        self._closing.set()

    def join(self, timeout_s: float) -> bool:
        """After `close`, wait for the link to be given up; True if it has been."""
        self._thread.join(timeout_s)
        return not self._thread.is_alive()

    @abstractmethod
    def _serve(self) -> None:
        """Open the link, and use it until it breaks or the port is closing."""

    def _after_fault(self) -> float:
        """Returns how long to wait before the next attempt."""
        return RETRY_S

    def _run(self) -> None:
        while not self._closing.is_set():
            try:
                self._serve()
            except Exception as error:  # serial drivers raise more than OSError
                self._state = (False, in_words(error))
                self._closing.wait(self._after_fault())


def in_words(error: Exception) -> str:
    if not isinstance(error, OSError):
        return str(error) or type(error).__name__
    return _FAULTS.get(error.errno or 0) or error.strerror or str(error)
