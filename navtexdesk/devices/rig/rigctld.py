"""The rigctld protocol, in the plain form that SDR programs speak too."""

import contextlib
import re
import select
import socket

from navtexdesk.devices import network
from navtexdesk.devices.rig.link import TIMEOUT_S, Command, RigError, Unanswered, error_for
from navtexdesk.errors import UserError

DEFAULT_PORT = 4532
_REPLY_LINES = {"m": 2}
_WHOLE_MODE = re.compile(r"\S*\s+-?\d+\s*\n")
_MAX_REPLY_BYTES = 65_536
_PROBE_S, _QUIET_S = 2.0, 0.2


def parse_address(text: str) -> tuple[str, int]:
    if found := network.endpoint(text, DEFAULT_PORT):
        return found
    raise UserError(f"{text!r} is not the address of a rigctld; write HOST:PORT, such as 127.0.0.1:4532.")


class RigctldLink:
    reopens = False

    def __init__(self, address: str) -> None:
        self.model_number = 0
        self.ranges_hz: list[tuple[float, float]] = []
        self._address = address
        self._socket: socket.socket | None = None
        self._vfo: list[str] = []
        self._cache_ms, self._reply_bytes = "", 0
        self._timeout_s = TIMEOUT_S

    def open(self) -> None:
        self._connect()
        self._get_acquainted()

    def _connect(self) -> None:
        try:
            self._socket = socket.create_connection(parse_address(self._address), TIMEOUT_S)
        except (OSError, UnicodeError) as error:
            raise self._trouble("No rigctld answers at {}; start it, or check the address.") from error
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def _get_acquainted(self) -> None:
        if self._probe("\\chk_vfo", r"\n").strip() in ("1", "CHKVFO 1"):
            self._vfo = ["currVFO"]
        state = self._probe("\\dump_state", r"\ndone\n|^RPRT .*\n")
        self._read_state(state.splitlines())
        if "rigctld_version" in state:
            # Its cache would make any setting read back as right.
            cache_ms = self._probe("\\get_cache", r"\n").strip()
            if cache_ms.isdigit() and int(cache_ms):
                self._cache_ms = cache_ms
                self._probe("\\set_cache 0", r"\n")

    def _read_state(self, lines: list[str]) -> None:
        if len(lines) > 1 and lines[1].isdigit():
            self.model_number = int(lines[1])
        for line in lines[3:]:
            match = re.match(r"(\d+)\S* (\d+)\S* \S", line)
            if not match or not int(match[2]):
                break
            self.ranges_hz.append((int(match[1]), int(match[2])))

    def ask(self, command: Command, *arguments: object) -> list[str]:
        self._send(" ".join([command, *self._vfo, *map(str, arguments)]))
        reply = ""
        while "\n" not in reply:
            if not (more := self._receive(self._timeout_s)):
                raise self._trouble("The rigctld at {} does not answer; check it and the radio.", Unanswered)
            reply += more
        # The passband is on a second line; SDRangel puts it on the first, or leaves it out.
        while command == "m" and not _WHOLE_MODE.match(reply) and (more := self._receive(_QUIET_S)):
            reply += more
        self._await_echo(reply)
        status = re.match(r"RPRT (-?\d{1,3})\s", reply)
        if status and int(status[1]):
            raise error_for(int(status[1]))
        # Surplus lines may be a late answer to a probe, which could have named a marine Icom.
        if bool(status) != command.isupper() or reply.count("\n") > _REPLY_LINES.get(command, 1) + 1:
            raise self._not_a_rigctld()
        return reply.split()

    def _probe(self, line: str, end: str, patience_s: float = _PROBE_S) -> str:
        """The reply to a command that a server may not know, and then may not even answer."""
        self._send(line)
        reply = ""
        while not re.search(end, reply) and (more := self._receive(_QUIET_S if reply else patience_s)):
            reply += more
        self._await_echo(reply)
        return reply

    def _await_echo(self, reply: str) -> None:
        """SDRangel says twice that it does not know a command."""
        if reply == "RPRT -4\n":
            self._receive(_QUIET_S)

    def _send(self, line: str) -> None:
        while self._receive(0):
            pass  # the rest of an earlier reply must not pass for the next
        self._reply_bytes = 0
        try:
            self._connection().sendall(line.encode("ascii") + b"\n")
        except OSError as error:
            raise self._lost() from error

    def _receive(self, timeout_s: float) -> str:
        try:
            if not select.select([self._connection()], [], [], timeout_s)[0]:
                return ""
            data = self._connection().recv(8192)
        except (OSError, ValueError) as error:
            raise self._lost() from error
        if not data:
            raise self._lost()
        self._reply_bytes += len(data)
        if self._reply_bytes > _MAX_REPLY_BYTES:
            raise self._not_a_rigctld()
        return data.decode("ascii", "replace")

    def _connection(self) -> socket.socket:
        if self._socket is None:
            raise self._lost()
        return self._socket

    def _lost(self) -> RigError:
        return self._trouble("The rigctld at {} closed the connection; start it again.")

    def _not_a_rigctld(self) -> RigError:
        return self._trouble("What answers at {} is not a rigctld; check the port number.")

    def _trouble(self, what: str, kind: type[RigError] = RigError) -> RigError:
        return kind(what.format(self._address))

    def drop(self) -> None:
        self.close()

    def close(self) -> None:
        if self._cache_ms:
            with contextlib.suppress(RigError):
                self._probe(f"\\set_cache {self._cache_ms}", r"\n")
        self.abort()

    def abort(self) -> None:
        connection, self._socket = self._socket, None
        if connection:
            with contextlib.suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
            connection.close()
