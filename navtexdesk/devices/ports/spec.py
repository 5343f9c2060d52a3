"""What the user says about one port."""

import ipaddress
import re
from dataclasses import dataclass

from navtexdesk.errors import UserError

KINDS = ("serial", "tcp-server", "tcp-client", "udp", "signalk")
DIRECTIONS = ("in", "out", "both")
BAUDS = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)

_DEFAULT_HOST = "127.0.0.1"
_NMEA_PORT, _SIGNALK_PORT = 10110, 3000


@dataclass(frozen=True)
class PortSpec:
    """Making one checks it and tidies its words; `address` becomes HOST:PORT for a network port."""

    kind: str
    address: str
    direction: str = ""
    """If not given: `out` for UDP, otherwise `both`."""
    trusted: bool = False
    """Commands that arrive here are obeyed."""
    baud: int = 4800
    iec450: bool = False
    """Send in the framing of IEC 61162-450. It is always understood."""
    all_calls: bool = False
    """Also send the DSC calls that a chart plotter would show as a false target."""

    def __post_init__(self) -> None:
        kind = _one_of(self.kind, KINDS, "kind")
        direction = _one_of(self.direction or ("out" if kind == "udp" else "both"), DIRECTIONS, "direction")
        usual = _SIGNALK_PORT if kind == "signalk" else _NMEA_PORT
        address = _device(self.address) if kind == "serial" else _host_and_port(self.address, usual)
        for name, value in (("kind", kind), ("direction", direction), ("address", address)):
            object.__setattr__(self, name, value)
        if kind == "udp" and direction == "both":
            raise UserError("A UDP port goes one way; add one port for in and another for out.")
        if kind == "signalk" and (self.iec450 or self.all_calls):
            raise UserError("IEC 61162-450 and DSC sentences are for NMEA ports, not for Signal K.")
        if self.baud not in BAUDS:
            raise UserError(f"The baud rate must be one of {', '.join(map(str, BAUDS))}.")
        if self.trusted and not self.receives:
            raise UserError("A port that only sends hears no commands, so it cannot be trusted with them.")
        if kind != "serial" and not self.listens and self.endpoint[0] in ("0.0.0.0", "::"):
            raise UserError(f"{self.endpoint[0]} is only for listening; give the other equipment's address.")

    @property
    def sends(self) -> bool:
        return self.direction != "in"

    @property
    def receives(self) -> bool:
        return self.direction != "out"

    @property
    def listens(self) -> bool:
        return self.kind == "tcp-server" or (self.kind == "udp" and self.receives)

    @property
    def endpoint(self) -> tuple[str, int]:
        host, _, port = self.address.rpartition(":")
        return host.strip("[]"), int(port)

    @property
    def name(self) -> str:
        """No two ports in use may have the same name."""
        return f"{self.kind} {self.address}" + (f" {self.direction}" if self.kind == "udp" else "")

    def __str__(self) -> str:
        notes = {
            "in and out" if self.direction == "both" else self.direction: True,
            f"{self.baud} baud": self.kind == "serial",
            "trusted": self.trusted,
            "IEC 61162-450": self.iec450,
            "all calls": self.all_calls,
        }
        return f"{self.kind} {self.address} ({', '.join(note for note, holds in notes.items() if holds)})"


def _one_of(word: str, choices: tuple[str, ...], what: str) -> str:
    tidy = word.strip().lower()
    if tidy not in choices:
        raise UserError(f"A port's {what} must be one of {', '.join(choices)}, not {word[:40]!r}.")
    return tidy


def _device(text: str) -> str:
    name = text.strip()
    if not name or len(name) > 250 or not name.isprintable():
        raise UserError("Name the serial device, such as COM3 or /dev/ttyUSB0.")
    return name.upper().rstrip(":") if re.fullmatch(r"com[0-9]+:?", name, re.IGNORECASE) else name


def _host_and_port(text: str, usual: int) -> str:
    """Accepts PORT, HOST, HOST:PORT and [IPV6]:PORT."""
    tidy = re.sub(r"^(tcp|udp|http|ws)://|/$", "", text.strip().lower())
    match = re.fullmatch(r"([0-9]{1,9})|(\[[0-9a-f:.]+\]|[a-z0-9._-]{0,253})(?: ?: ?([0-9]{1,9}))?", tidy)
    host = (match and match[2]) or _DEFAULT_HOST
    if not match or not _is_host(host):
        raise UserError(
            f"{text[:60]!r} is no network address; write it like {usual} or 192.168.1.20:{usual}."
        )
    port = int(match[1] or match[3] or usual)
    if not 0 < port < 65536:
        raise UserError(f"A port number must be from 1 to 65535, not {port}.")
    return f"{_DEFAULT_HOST if host == 'localhost' else host}:{port}"


def _is_host(host: str) -> bool:
    if not re.fullmatch(r"[0-9.]+|\[.*", host):
        return all(0 < len(label) < 64 for label in host.split("."))
    try:
        ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return False
    return True
