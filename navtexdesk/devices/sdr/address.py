"""The name of an input that is an SDR: `rtl_tcp` for a dongle on this computer, or `rtl_tcp:HOST:PORT`."""

from navtexdesk.devices import network
from navtexdesk.errors import UserError

DONGLE = "rtl_tcp"
_USUAL_PORT = 1234


def is_sdr(input_name: str) -> bool:
    return input_name.partition(":")[0] == DONGLE


def server_of(input_name: str) -> tuple[str, int] | None:
    """None for a dongle."""
    if input_name == DONGLE:
        return None
    if found := network.endpoint(input_name.partition(":")[2].removeprefix("//"), _USUAL_PORT):
        return found
    raise UserError(f"{input_name!r} is no SDR's address; write it like {DONGLE}:192.168.1.20:1234.")
