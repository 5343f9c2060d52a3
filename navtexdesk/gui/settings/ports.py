"""The serial and network ports, for NMEA and Signal K."""

from functools import partial
from tkinter import ttk

from navtexdesk.devices.ports.serial_link import serial_devices
from navtexdesk.devices.ports.spec import BAUDS, PortSpec
from navtexdesk.gui.session import Changed, Second
from navtexdesk.gui.settings.page import Page
from navtexdesk.gui.widgets.controls import (
    GAP,
    Choice,
    Switch,
    TextField,
    button,
    paragraph,
    rule,
    show_in_grid,
)
from navtexdesk.gui.widgets.dialog import Dialog
from navtexdesk.settings.declared import PORTS
from navtexdesk.watch.network.port_settings import add_port, remove_port
from navtexdesk.watch.network.status import PART
from navtexdesk.wording.serial_ports import PULSE_WARNING

_KINDS = {
    "tcp-server": "TCP server",
    "tcp-client": "TCP client",
    "udp": "UDP",
    "serial": "Serial",
    "signalk": "Signal K",
}
_DIRECTIONS = {"": "The usual: both ways, or out for UDP", "in": "In", "out": "Out", "both": "In and out"}


class PortsPage(Page):
    def build(self) -> None:
        self.heading(
            "Data ports",
            "Messages, calls and alerts go out to a plotter, Signal K or the bridge; GNSS comes in.",
        )
        for spec in self.session.get(PORTS):
            self.wide(self._line(spec))
            self.wide(rule(self))
        self.wide(button(self, "Add a port…", partial(self._edit, None))).grid(sticky="w", pady=GAP)

    def _line(self, spec: PortSpec) -> ttk.Frame:
        line = ttk.Frame(self)
        button(line, "Change…", partial(self._edit, spec)).pack(side="right")
        paragraph(line, str(spec), tone="ink").pack(fill="x")
        state = paragraph(line, "Not open", "small")
        state.pack(fill="x")

        def follow(_: object) -> None:
            network = self.session.status.parts.get(PART)
            for port in network.ports if network else ():
                if port.spec == spec:
                    state.configure(text=port.text, style="warn.TLabel" if port.up is False else "dim.TLabel")

        self.session.on(Second, state, follow)
        follow(None)
        return line

    def _edit(self, old: PortSpec | None) -> None:
        dialog = Dialog(self, "Change the port" if old else "Add a port", width=560)
        form, store = dialog.form, self.session.store
        kind = form.field("Kind", Choice(form, _KINDS, old.kind if old else "tcp-server"), stretch=True)
        address = form.field("Address", TextField(form, old.address if old else ""), stretch=True)
        direction = form.field(
            "Direction", Choice(form, _DIRECTIONS, old.direction if old else ""), stretch=True
        )
        bauds = {baud: f"{baud} baud" for baud in BAUDS}
        baud = form.field("Speed", Choice(form, bauds, old.baud if old else PortSpec.baud), stretch=True)
        flags = {
            name: form.wide(Switch(form, text, bool(old and getattr(old, name))))
            for name, text in (
                ("trusted", "Obey its commands: acknowledge alerts, set masks, tune"),
                ("iec450", "IEC 61162-450 framing"),
                ("all_calls", "Also send DSC calls that a plotter may show as false targets"),
            )
        }

        warning = form.note(PULSE_WARNING, "small", "warn")

        def follow_kind(_: object) -> None:
            serial, nmea = kind.value == "serial", kind.value != "signalk"
            address.hint(_serial_hint() if serial else PortSpec(kind.value, "").address)
            show_in_grid(flags["iec450"], nmea)
            show_in_grid(flags["all_calls"], nmea)
            baud.state(["!disabled" if serial else "disabled"])
            show_in_grid(warning, serial)
            save.configure(text="Save and open" if serial else "Save")

        def apply(new: PortSpec | None) -> None:
            if new:
                add_port(store.settings, new)
            if old and not (new and new.name == old.name):
                remove_port(store.settings, old)
            self.session.tell(Changed())
            dialog.close()
            self.rebuild()

        def typed() -> PortSpec:
            chosen = {name: switch.value for name, switch in flags.items() if switch.winfo_manager()}
            return PortSpec(kind.value, address.get(), direction.value, baud=baud.value, **chosen)

        kind.bind("<<ComboboxSelected>>", follow_kind)
        save = dialog.action("Save", lambda: apply(typed()))
        follow_kind(None)
        if old:
            dialog.action("Remove", lambda: apply(None), primary=False)


def _serial_hint() -> str:
    found = ", ".join(f"{device} ({description})" for device, description in serial_devices())
    return f"Found: {found}" if found else "Such as COM3 or /dev/ttyUSB0"
