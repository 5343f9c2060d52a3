"""The thread that keeps a Signal K server told of the alerts, and listens to it."""

from collections import deque
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from typing import TYPE_CHECKING

from navtexdesk.devices.ports.signalk.deltas import ENDED, Echo, Located, Notification
from navtexdesk.devices.ports.signalk.server import Server, plain_faults
from navtexdesk.devices.ports.thread import PortThread
from navtexdesk.errors import UserError

if TYPE_CHECKING:
    from navtexdesk.devices.ports.signalk.stream import Stream

RECEIVER = "receiver"
"""The notification that is always there, and so shows whether alarms would arrive."""
_STOPPED = Notification("warn", "NavtexDesk is closed: no NAVTEX warnings are coming in.", ("visual",))


class SignalKPort(PortThread):
    def __init__(
        self, server: Server, wanted: Mapping[str, Notification], steady_s: Callable[[], float]
    ) -> None:
        self._server, self._steady_s = server, steady_s
        self.wanted = wanted
        """By name. It is replaced whole, never changed."""
        self.acknowledged: set[str] = set()
        self.positions: deque[tuple[Located, float]] = deque(maxlen=50)
        super().__init__(server.spec)

    def _run(self) -> None:
        super()._run()
        if self._server.retired:
            with suppress(UserError):  # the server is out of reach, and nobody is left to tell
                withdraw(self._server)

    def _serve(self) -> None:
        with plain_faults():
            self._server.gain_access()
            with _open(self._server) as stream:
                while not self._closing.is_set():
                    self._exchange(stream)
                if self.spec.sends and not self._server.retired:
                    stream.deliver({**self.wanted, RECEIVER: _STOPPED})

    def _exchange(self, stream: "Stream") -> None:
        stream.tell(self.wanted)
        for heard in stream.hear():
            if not isinstance(heard, Echo):
                self.positions.append((heard, self._steady_s()))
            elif heard.acknowledged and heard.path in self.wanted:
                self.acknowledged = (self.acknowledged & self.wanted.keys()) | {heard.path}
        if stream.delivered:
            self._state = (True, "connected; alarms are arriving" if self.spec.sends else "connected")


def withdraw(server: Server) -> None:
    """Takes all that is ours off the server, and gives up the token. It waits, and may raise UserError."""
    with plain_faults():
        server.forget()
        if server.spec.sends:
            with _open(server) as stream:
                stream.deliver({RECEIVER: ENDED})
            server.publish({})


def _open(server: Server) -> "closing[Stream]":
    from navtexdesk.devices.ports.signalk.stream import Stream  # only such a port needs its library

    return closing(Stream(server))
