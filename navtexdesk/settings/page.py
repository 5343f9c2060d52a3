"""The tablet's page: where it listens, its key, and the address that these make."""

import ipaddress
import re
import secrets
import socket
from contextlib import suppress
from typing import Any

from navtexdesk.errors import UserError
from navtexdesk.settings.setting import Setting

_EVERY_NETWORK, _USUAL_PORT = "0.0.0.0", 8518
_VIRTUAL = re.compile("docker|br-|virbr|vbox|vmnet|veth|u?tun|wg|VirtualBox|VMware", re.IGNORECASE)
PAGE_KEY = Setting("page.key", "", "Empty while the page is off.", str)
"""It is kept out of `declared`, so that no listing of the settings and no bug report can hold it."""


def new_key() -> str:
    return secrets.token_hex(16)


def parse_listen(value: Any) -> str:
    """HOST:PORT, of which either may be left out."""
    typed = str(value).strip().lower().replace("localhost", "127.0.0.1")
    found = re.fullmatch(r"([0-9.]*|\[.*\])(?::([0-9]{1,5}))?", f":{typed}" if typed.isdigit() else typed)
    with suppress(ValueError):
        if found and 0 < (port := int(found[2] or _USUAL_PORT)) < 65536:
            host = ipaddress.ip_address(found[1].strip("[]") or _EVERY_NETWORK)
            return f"[{host}]:{port}" if host.version == 6 else f"{host}:{port}"
    raise UserError(
        f"The page cannot listen on {typed[:60]!r}; give one of this computer's addresses in figures, "
        f"and a port from 1 to 65535, such as 192.168.1.20:{_USUAL_PORT}."
    )


def listener(listen: str) -> socket.socket:
    host, _, port = listen.rpartition(":")
    try:
        family = socket.AF_INET6 if "[" in host else socket.AF_INET
        return socket.create_server(
            (host.strip("[]"), int(port)), family=family, dualstack_ipv6=host == "[::]"
        )
    except (OSError, ValueError) as error:
        reason = str(getattr(error, "strerror", error)).partition(" (")[0]
        raise UserError(f"The page cannot listen on {listen}: {reason}.") from error


def addresses(listen: str, key: str) -> list[str]:
    """What a tablet opens: one for each network that it listens on, the likeliest to be the boat's first."""
    import psutil  # slow to import

    host, _, port = listen.rpartition(":")
    hosts = [host]
    if host in (_EVERY_NETWORK, "[::]"):
        up = {name for name, card in psutil.net_if_stats().items() if card.isup}
        found = [
            (bool(_VIRTUAL.match(name)), not each.address.startswith(("192.168.", "10.")), each.address)
            for name, card in psutil.net_if_addrs().items()
            for each in card
            if name in up and each.family == socket.AF_INET and not each.address.startswith("127.")
        ]
        hosts = [address for *_, address in sorted(found)] or ["127.0.0.1"]
    return [f"http://{host}:{port}/{key}/" for host in hosts]
