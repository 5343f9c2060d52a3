"""The service that keeps the ports open, and passes sentences between them and the watch."""

from collections.abc import Callable

from navtexdesk.devices.ports.port import Port
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.devices.ports.thread import DRAIN_S, PortThread
from navtexdesk.nmea import gnss
from navtexdesk.nmea.calls import call_sentences, plots_truly
from navtexdesk.settings.declared import PORTS
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import PORT_DOWN
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import AlertChanged, CallAnnounced, MessageAnnounced
from navtexdesk.watch.network import commands
from navtexdesk.watch.network.alerts import AlertInterface
from navtexdesk.watch.network.commands import Commands
from navtexdesk.watch.network.gnss import GnssFollower
from navtexdesk.watch.network.messages import MessageInterface
from navtexdesk.watch.network.signalk import SignalK
from navtexdesk.watch.network.status import PART, NetworkStatus
from navtexdesk.watch.service import Service

_WANTED = {"NRX", *gnss.FORMATTERS, *commands.FORMATTERS}
_SENTENCES_PER_TICK = 50
_DOWN_S = 30.0


class Bridge(Service):
    name, part = "network interface", PART

    def __init__(
        self,
        clock: Clock,
        store: Store,
        alerts: Alerts,
        messages: MessageInterface,
        gnss: GnssFollower,
        make_commands: Callable[[AlertInterface, MessageInterface, Port], Commands],
    ) -> None:
        self._clock, self._store, self._alerts = clock, store, alerts
        self._ports: dict[PortSpec, tuple[Port, Commands]] = {}
        self._servers: dict[PortSpec, SignalK] = {}
        self._up_s: dict[PortThread, float] = {}
        """Every port of either kind, and when it was last up."""
        self._closing: list[PortThread] = []
        self._bridge_alerts = AlertInterface(clock, alerts, self._send_urgent)
        self._messages, self._gnss, self._make_commands = messages, gnss, make_commands
        self._follow_settings()

    @property
    def _outlets(self) -> list[Port]:
        return [port for port, _ in self._ports.values() if port.spec.sends]

    def handle(self, event: object) -> None:
        for server in self._servers.values():
            server.layer.handle(event)
        match event:
            case MessageAnnounced(entry):
                self._messages.announce(entry, self._outlets)
            case CallAnnounced(entry):
                for port in self._outlets:
                    if port.spec.all_calls or plots_truly(entry.call):
                        port.send(call_sentences(entry.call), urgent=True)
            case AlertChanged(alert) if self._outlets:
                self._bridge_alerts.changed(alert)

    def tick(self) -> None:
        self._follow_settings()
        for port, port_commands in self._ports.values():
            # A port that only listens is half of a pair, so it is answered on all that send.
            port_commands.outlets = [port] if port.spec.sends else self._outlets
            port_commands.tick()
            self._listen(port, port_commands)
        for server in self._servers.values():
            server.tick()
        for each in self._up_s:
            self._check(each)
        self._bridge_alerts.tick()
        self._messages.tick(self._outlets)
        self._gnss.tick(listening=any(port.spec.receives for port in self._up_s))
        self.status = NetworkStatus(tuple(port.status for port in self._up_s))

    def close(self) -> None:
        for port in self._up_s:
            port.close()
        for port in (*self._up_s, *self._closing):
            port.join(DRAIN_S)
        self._messages.flush()

    def _follow_settings(self) -> None:
        specs = self._store.settings.get(PORTS)
        for port in [port for port in self._up_s if port.spec not in specs]:
            old = port.spec
            if server := self._servers.pop(old, None):
                server.close(
                    removed=not any(new.name == old.name and new.sends >= old.sends for new in specs)
                )
            self._ports.pop(old, None)
            del self._up_s[port]
            port.close()
            self._closing.append(port)
            self._alerts.clear(PORT_DOWN, old.name)
        # A port whose options changed must first give up its device or its number.
        self._closing = [port for port in self._closing if not port.join(0)]
        taken = {port.spec.name for port in (*self._up_s, *self._closing)}
        for spec in specs:
            if spec.name not in taken:
                self._up_s[self._open(spec)] = self._clock.steady_s()

    def _open(self, spec: PortSpec) -> PortThread:
        if spec.kind == "signalk":
            self._servers[spec] = SignalK(self._clock, self._store, self._alerts, self._gnss, spec)
            return self._servers[spec].port
        port = Port(spec, _WANTED, self._clock.steady_s)
        self._ports[spec] = port, self._make_commands(self._bridge_alerts, self._messages, port)
        return port

    def _listen(self, port: Port, port_commands: Commands) -> None:
        for heard in port.take(_SENTENCES_PER_TICK):
            if heard.sentence.formatter in gnss.FORMATTERS:
                sender = heard.sentence.source or heard.sender.rpartition(":")[0]
                self._gnss.hear(port.spec, sender, gnss.parse_fix(heard.sentence), heard.steady_s)
            elif heard.sentence.formatter != "NRX":
                port_commands.hear(heard.sentence)
            elif self._messages.hear(port, heard):
                return  # one write to the disk a tick, so that the audio is not kept waiting

    def _check(self, port: PortThread) -> None:
        """Only a caution: the chart plotter being switched off must not wake anybody."""
        status, now_s = port.status, self._clock.steady_s()
        if status.up:
            self._up_s[port] = now_s
            self._alerts.clear(PORT_DOWN, status.spec.name)
        elif status.up is False and now_s - self._up_s[port] >= _DOWN_S:
            text = f"The port {status.spec.name} is down: {status.detail}."
            text += " Alarms are not arriving there." * (port.spec.kind == "signalk" and port.spec.sends)
            self._alerts.raise_(PORT_DOWN, text, about=status.spec.name)

    def _send_urgent(self, group: list[str]) -> None:
        for port in self._outlets:
            port.send(group, urgent=True)
