"""`ports`: the serial and network ports. A running receiver follows each change."""

from dataclasses import asdict

import click

from navtexdesk.cli.common import group, json_option, open_store, say, say_json, say_table, tell
from navtexdesk.devices.ports.serial_link import serial_devices
from navtexdesk.devices.ports.signalk.port import withdraw
from navtexdesk.devices.ports.signalk.server import Server
from navtexdesk.devices.ports.spec import DIRECTIONS, KINDS, PortSpec
from navtexdesk.errors import UserError
from navtexdesk.settings.declared import PORTS
from navtexdesk.watch.network.checks import is_missing
from navtexdesk.watch.network.port_settings import add_port, remove_port
from navtexdesk.watch.network.status import published_ports
from navtexdesk.wording.serial_ports import PULSE_WARNING


@group
@json_option
def ports(as_json: bool) -> None:
    """List, add or remove the ports to the boat's network: NMEA and Signal K."""
    click.get_current_context().invoke(list_, as_json=as_json)


@ports.command("list")
@json_option
def list_(as_json: bool) -> None:
    """List the ports, with their state while a receiver is running."""
    store = open_store()
    specs, running = store.settings.get(PORTS), published_ports(store)
    rows = []
    for number, spec in enumerate(specs, 1):
        status = running.get(spec)
        state = status.text if status else "not open"
        rows.append((str(number), str(spec), state))
        if as_json:
            fields = asdict(spec) | {"kind": "port", "transport": spec.kind}
            say_json(fields | {"number": number, "up": bool(status and status.up), "state": state})
    if not as_json:
        say_table(rows)
    if not specs:
        tell("There are no ports. `navtexdesk ports add tcp-server` serves a chart plotter on this computer.")
        for device, description in serial_devices():
            tell(f"Serial device {device}: {description}")


@ports.command()
@click.argument("kind", type=click.Choice(KINDS, case_sensitive=False))
@click.argument("address", default="")
@click.option(
    "--direction",
    type=click.Choice(DIRECTIONS, case_sensitive=False),
    help="Which way data goes.  [default: both; for udp, out]",
)
@click.option("--trusted", is_flag=True, help="Obey its commands: acknowledge alerts, set masks, tune.")
@click.option(
    "--baud", type=int, default=PortSpec.baud, show_default=True, help="The speed of a serial port."
)
@click.option("--iec450", is_flag=True, help="Send in the framing of IEC 61162-450.")
@click.option(
    "--all-calls", is_flag=True, help="Also send DSC calls that a plotter may show as false targets."
)
def add(
    kind: str, address: str, direction: str | None, trusted: bool, baud: int, iec450: bool, all_calls: bool
) -> None:
    """Add a port, or change the one at this address.

    ADDRESS is a serial device (COM3, /dev/ttyUSB0), or else HOST:PORT, where the host is 127.0.0.1
    and the port 10110 (for signalk, 3000) unless given. To listen on every network, give 0.0.0.0
    as the host.
    """
    spec = PortSpec(kind, address, direction or "", trusted, baud, iec450, all_calls)
    say(f"{'Changed' if add_port(open_store().settings, spec) else 'Added'} {spec}.")
    if spec.kind == "serial":
        tell(PULSE_WARNING)
    if spec.kind == "signalk":
        tell("Once the receiver runs, approve NavtexDesk in Signal K, under Security > Access Requests.")
    if is_missing(spec):
        tell(f"{spec.address} is not there now; it will be opened when it is plugged in.")
    if spec.trusted and spec.listens and not spec.address.startswith(("127.", "[::1]")):
        tell("Anyone on that network can now acknowledge alerts and tune the radio.")


@ports.command()
@click.argument("which", metavar="NUMBER|ADDRESS")
def remove(which: str) -> None:
    """Remove a port, by its number in the list or by its address."""
    store = open_store()
    specs, typed = store.settings.get(PORTS), which.strip().casefold()
    named = [spec for number, spec in enumerate(specs, 1) if typed == str(number)] or [
        spec for spec in specs if typed in (spec.address.casefold(), spec.address.rpartition(":")[2])
    ]
    if len(named) != 1:
        problem = "is more than one port" if named else "is no port"
        raise UserError(f"There {problem} '{which}'; give its number from `navtexdesk ports`.")
    (spec,) = named
    remove_port(store.settings, spec)
    say(f"Removed {spec}.")
    if spec.kind == "signalk" and not store.running.is_running():  # a receiver does this itself
        try:
            withdraw(Server(spec, store.folder))
        except UserError as error:
            tell(f"Any warnings that it was sent stay on its chart: {error}.")
