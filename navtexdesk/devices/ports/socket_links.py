"""TCP in either role, and UDP in either direction."""

import ipaddress
import re
import select
import socket
import sys
import time
from collections import deque
from dataclasses import dataclass, field

from navtexdesk.devices.ports.link import READ_BYTES, WAIT_S, PortLink
from navtexdesk.devices.ports.spec import PortSpec

MAX_CLIENTS = 16
MAX_CLIENT_BACKLOG = 500_000
STALL_S = 60

_GPSD_GREETING, _GPSD_WATCH = b'{"class":"VERSION"', b'?WATCH={"enable":true,"nmea":true}\n'
_GREETING_S = 0.2
_DATAGRAMS_PER_TURN = 20  # UDP cannot be told to wait, and a burst overruns the listener


@dataclass(eq=False)
class _Peer:
    """One TCP connection."""

    sock: socket.socket
    name: str
    backlog: bytearray = field(default_factory=bytearray)
    moved_s: float = field(default_factory=time.monotonic)
    talking: bool = True
    """False once it has closed its side; it may still be listening."""

    def __post_init__(self) -> None:
        self.sock.setblocking(False)
        # Without probes, a peer that lost power would look connected for ever.
        self.sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option in ("TCP_KEEPIDLE", "TCP_KEEPALIVE", "TCP_KEEPINTVL"):
            if hasattr(socket, option):
                self.sock.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), 5)

    def fileno(self) -> int:
        return self.sock.fileno()

    def exchange(self, readable: bool, writable: bool) -> bytes:
        if writable or not self.backlog:
            self.moved_s = time.monotonic()
        if len(self.backlog) > MAX_CLIENT_BACKLOG or time.monotonic() - self.moved_s > STALL_S:
            raise OSError("the other end stopped reading")
        try:
            if writable:
                del self.backlog[: self.sock.send(self.backlog)]
            if readable:
                data = self.sock.recv(READ_BYTES)
                self.talking = bool(data)
                return data
        except BlockingIOError:
            pass
        return b""


class TcpClient(PortLink):
    detail = "connected"

    def __init__(self, spec: PortSpec) -> None:
        self._peer = _Peer(socket.create_connection(spec.endpoint, timeout=5), spec.address)
        self._first = b""
        self._greeting_until_s = time.monotonic() + _GREETING_S

    @property
    def ready(self) -> bool:
        return not self._peer.backlog

    def send(self, lines: list[bytes]) -> None:
        if self._first != _GPSD_GREETING:  # gpsd would take sentences for bad requests
            self._peer.backlog += b"".join(lines)

    def exchange(self, read: bool) -> list[tuple[str, bytes]]:
        writing = not self.ready and time.monotonic() > self._greeting_until_s
        readable, writable = _wait([self._peer] if read else [], [self._peer] if writing else [])
        data = self._peer.exchange(bool(readable), bool(writable))
        if len(self._first) < len(_GPSD_GREETING):
            self._first = (self._first + data)[: len(_GPSD_GREETING)]
            if self._first == _GPSD_GREETING:  # it says nothing more until it is asked
                self._peer.backlog, self.detail = bytearray(_GPSD_WATCH), "connected to gpsd"
        if not self._peer.talking:
            raise OSError("the other end closed the connection")
        return [(self._peer.name, data)] if data else []

    def close(self) -> None:
        self._peer.sock.close()


class TcpServer(PortLink):
    """Every client hears everything. The fastest sets the pace, and one that falls behind is dropped."""

    def __init__(self, spec: PortSpec) -> None:
        family, address = _resolve(spec)
        self._listener = socket.create_server(address, family=family)
        self._listener.setblocking(False)
        self._peers: list[_Peer] = []
        self.joins = 0

    @property
    def ready(self) -> bool:
        return not self._peers or not all(peer.backlog for peer in self._peers)

    def send(self, lines: list[bytes]) -> None:
        for peer in self._peers:
            peer.backlog += b"".join(lines)

    def exchange(self, read: bool) -> list[tuple[str, bytes]]:
        talking = [peer for peer in self._peers if read and peer.talking]
        readable, writable = _wait([self._listener, *talking], [peer for peer in self._peers if peer.backlog])
        received = []
        for peer in list(self._peers):
            try:
                data = peer.exchange(peer in readable, peer in writable)
            except OSError:
                self._drop(peer)
                continue
            if re.match(rb"(GET|POST|OPTIONS) /", data):
                self._drop(peer)  # any web page can make a browser post sentences to this computer
            elif data:
                received.append((peer.name, data))
        if self._listener in readable:
            self._accept()
        count = sum(peer.talking for peer in self._peers)
        self.detail = f"listening, {count} client{'' if count == 1 else 's'}"
        return received

    def _accept(self) -> None:
        try:
            sock, address = self._listener.accept()
            self._peers.append(_Peer(sock, f"{address[0]}:{address[1]}"))
        except OSError:
            return  # the client has already gone
        if len(self._peers) > MAX_CLIENTS:
            self._drop(next((peer for peer in self._peers if not peer.talking), self._peers[-1]))
        if sock.fileno() >= 0:
            self.joins += 1

    def _drop(self, peer: _Peer) -> None:
        self._peers.remove(peer)
        peer.sock.close()

    def close(self) -> None:
        for peer in list(self._peers):
            self._drop(peer)
        self._listener.close()


class Udp(PortLink):
    """One sentence to a datagram."""

    def __init__(self, spec: PortSpec) -> None:
        family, self._address = _resolve(spec)
        self._sock = socket.socket(family, socket.SOCK_DGRAM)
        self._lines = deque()
        self._listens = spec.listens
        self.detail = "listening" if spec.listens else "sending"
        try:
            self._sock.setblocking(False)
            if spec.listens:
                self._bind()
            else:
                self._sock.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        except OSError:
            self._sock.close()
            raise

    def _bind(self) -> None:
        host = ipaddress.ip_address(self._address[0])
        if host.is_multicast or host.is_unspecified:
            # A chart plotter on this computer will want the same broadcasts.
            self._sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            if sys.platform == "darwin":
                self._sock.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEPORT, 1)
        # Windows cannot bind to a group's address.
        anywhere = host.is_multicast and sys.platform == "win32"
        self._sock.bind(("", self._address[1]) if anywhere else self._address)
        if host.is_multicast:
            self._sock.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, host.packed + bytes(4))

    def exchange(self, read: bool) -> list[tuple[str, bytes]]:
        try:
            for _ in range(min(len(self._lines), _DATAGRAMS_PER_TURN)):
                self._sock.sendto(self._lines[0], self._address)
                self._lines.popleft()
            if _wait([self._sock] if read and self._listens else [], [])[0]:
                data, sender = self._sock.recvfrom(65535)
                return [(f"{sender[0]}:{sender[1]}", data)]
        except BlockingIOError:
            time.sleep(WAIT_S)
        return []

    def close(self) -> None:
        self._sock.close()


def _resolve(spec: PortSpec) -> tuple[socket.AddressFamily, tuple[str, int]]:
    """IPv4 where there is a choice, as marine equipment seldom has anything else."""
    family, _, _, _, address = min(socket.getaddrinfo(*spec.endpoint), key=lambda found: found[0])
    return family, (str(address[0]), spec.endpoint[1])


def _wait(
    readers: list[_Peer | socket.socket], writers: list[_Peer]
) -> tuple[list[_Peer | socket.socket], list[_Peer]]:
    if not readers and not writers:  # Windows refuses to select on nothing
        time.sleep(WAIT_S)
        return [], []
    return select.select(readers, writers, [], WAIT_S)[:2]
