"""One connection to a Signal K stream, which keeps the server's copy of our notifications true."""

import socket
import time
from collections import deque
from collections.abc import Mapping
from typing import Any
from uuid import uuid4

import websocket

from navtexdesk.devices.ports.signalk import deltas
from navtexdesk.devices.ports.signalk.deltas import ENDED, POSITION, Echo, Located, Notification
from navtexdesk.devices.ports.signalk.server import TIMEOUT_S, Server
from navtexdesk.errors import UserError

PROBE_S = 20.0
_WAIT_S = 0.1
_MOST_BYTES, _BYTES_PER_S = 1_000_000, 1_000_000


class _Metered(socket.socket):
    """The library would gather a message of any length, at any speed."""

    unread_bytes = 0

    def recv(self, *arguments: Any) -> bytes:
        data = super().recv(*arguments)
        if not data:
            raise UserError("the server closed the connection")
        self.unread_bytes += len(data)
        if self.unread_bytes > _MOST_BYTES:
            raise UserError(f"the server sent a message of over {_MOST_BYTES // 1_000_000} MB")
        time.sleep(len(data) / _BYTES_PER_S)  # leaves the processor to the decoder during a flood
        return data


class Stream:
    """A server drops what it does not allow without a word, so only what comes back counts as delivered."""

    def __init__(self, server: Server) -> None:
        self._prefix = f"notifications.navtex.{server.owner}."
        self._session = uuid4().hex
        self._held: dict[str, tuple[str, str]] = {}
        """The state and message that the server has under each of our names."""
        self._awaited: dict[str, tuple[tuple[str, str], float]] = {}
        self._sources: deque[str] = deque(maxlen=64)
        self._probe_s = time.monotonic() + PROBE_S
        # Given a socket, the library asks the environment for no proxy.
        self._socket = _Metered(fileno=socket.create_connection(server.spec.endpoint, TIMEOUT_S).detach())
        self._socket.settimeout(TIMEOUT_S)
        url = f"ws://{server.spec.address}/signalk/v1/stream?subscribe=none"
        self._wire = websocket.create_connection(
            url, socket=self._socket, header=server.headers, redirect_limit=0, skip_utf8_validation=True
        )
        paths = [f"{self._prefix}*"] * server.spec.sends + [POSITION] * server.spec.receives
        self._wire.send(deltas.subscription(paths))

    @property
    def delivered(self) -> bool:
        return not self._awaited

    def tell(self, wanted: Mapping[str, Notification]) -> None:
        """Any other of ours that the server holds, perhaps from before a restart, is ended."""
        now_s = time.monotonic()
        self._socket.settimeout(TIMEOUT_S)
        if any(now_s > deadline_s for _, deadline_s in self._awaited.values()):
            raise UserError("the server does not confirm what it is sent")
        if now_s >= self._probe_s:
            self._probe_s = now_s + PROBE_S
            self._wire.ping()
            self._held = {name: held for name, held in self._held.items() if held[0] != "normal"}
        strays = {name: ENDED for name, (state, _) in self._held.items() if state != "normal"}
        for name, notification in {**strays, **wanted}.items():
            if name not in self._awaited and self._held.get(name) != notification[:2]:
                self._awaited[name] = notification[:2], now_s + TIMEOUT_S
                self._wire.send(deltas.delta(self._prefix + name, notification, self._session))

    def hear(self) -> list[Echo | Located]:
        """Waits a moment for one message. An echo's path is cut down to the name that `tell` was given."""
        heard: list[Echo | Located] = []
        for each in deltas.read_delta(self._receive()):
            if isinstance(each, Located):
                # A source's first position comes from the server's memory, and may be days old.
                if each.source in self._sources:
                    heard.append(each)
                else:
                    self._sources.append(each.source)
            elif each.path.startswith(self._prefix):
                name = each.path.removeprefix(self._prefix)
                self._held[name] = each.state, each.message
                if each.session == self._session and self._awaited.get(name, [None])[0] == self._held[name]:
                    del self._awaited[name]
                heard.append(each._replace(path=name))
        return heard

    def deliver(self, wanted: Mapping[str, Notification]) -> None:
        self.tell(wanted)
        while not self.delivered:
            self.hear()
            self.tell(wanted)

    def close(self) -> None:
        self._socket.close()

    def _receive(self) -> bytes:
        self._socket.settimeout(_WAIT_S)
        try:
            _, data = self._wire.recv_data(control_frame=True)
        except websocket.WebSocketTimeoutException:
            return b""
        self._socket.unread_bytes = 0
        return bytes(data)
