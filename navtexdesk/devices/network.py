"""Addresses of the servers that radios are reached through."""

import re
import socket


def endpoint(text: str, usual_port: int) -> tuple[str, int] | None:
    """Of HOST, HOST:PORT or [IPV6]:PORT; None for anything else."""
    match = re.fullmatch(r"(?:([\w.-]{1,253})|\[([0-9a-fA-F:]+)\])(?::([0-9]{1,5}))?", text.strip(), re.ASCII)
    if not match or not 0 < (port := int(match[3] or usual_port)) < 65536:
        return None
    host = match[1] or match[2]
    well_formed = not host.isdigit() and all(0 < len(each) < 64 for each in host.removesuffix(".").split("."))
    return (host, port) if well_formed else None


def spare_port() -> int:
    """On loopback, for a server that we start."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return int(spare.getsockname()[1])
