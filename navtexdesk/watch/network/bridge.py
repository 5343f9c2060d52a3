"""The service that keeps the ports open, and passes sentences between them and the watch."""

from collections.abc import Callable
from dataclasses import dataclass

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.devices.ports.port import DRAIN_S, Port
from navtexdesk.devices.ports.spec import PortSpec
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
from navtexdesk.watch.network.status import PART, NetworkStatus
from navtexdesk.watch.service import Service

_WANTED = {"NRX", *gnss.FORMATTERS, *commands.FORMATTERS}
_SENTENCES_PER_TICK = 50
_DOWN_S = 30.0


@dataclass
class _OpenPort:
    port: Port
    commands: Commands
    up_s: float
    greeted: int = 0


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
        self._ports: dict[PortSpec, _OpenPort] = {}
        self._closing: list[Port] = []
        self._bridge_alerts = AlertInterface(clock, alerts, self._send_urgent)
        self._messages, self._gnss, self._make_commands = messages, gnss, make_commands
        self._follow_settings()

    @property
    def _outlets(self) -> list[Port]:
        return [opened.port for spec, opened in self._ports.items() if spec.sends]

    def handle(self, event: object) -> None:
        match event:
            case MessageAnnounced(entry):
                self._messages.announce(entry, self._outlets)
            case CallAnnounced(entry):
                self._send_call(entry.call)
            case AlertChanged(alert) if self._outlets:
                self._bridge_alerts.changed(alert)

    def tick(self) -> None:
        self._follow_settings()
        for spec, opened in self._ports.items():
            # A port that only listens is half of a pair, so it is answered on all that send.
            opened.commands.outlets = [opened.port] if spec.sends else self._outlets
            self._greet(opened)
            self._listen(opened)
            opened.commands.tick()
            self._check(opened)
        self._bridge_alerts.tick()
        self._messages.tick(self._outlets)
        self._gnss.tick(listening=any(spec.receives for spec in self._ports))
        statuses = tuple(opened.port.status for opened in self._ports.values())
        self.status = NetworkStatus(statuses, self._gnss.source if self._gnss.has_fix else "")

    def close(self) -> None:
        ports = [opened.port for opened in self._ports.values()]
        for port in ports:
            port.close()
        for port in ports:
            port.join(DRAIN_S)
        self._messages.flush()

    def _follow_settings(self) -> None:
        specs = self._store.settings.get(PORTS)
        for spec in self._ports.keys() - set(specs):
            self._closing.append(self._ports.pop(spec).port)
            self._closing[-1].close()
            self._alerts.clear(PORT_DOWN, spec.name)
        # A port whose options changed must first give up its device or its number.
        self._closing = [port for port in self._closing if not port.join(0)]
        for spec in specs:
            if spec not in self._ports and all(old.spec.name != spec.name for old in self._closing):
                port = Port(spec, _WANTED, self._clock.steady_s)
                port_commands = self._make_commands(self._bridge_alerts, self._messages, port)
                self._ports[spec] = _OpenPort(port, port_commands, self._clock.steady_s())

    def _greet(self, opened: _OpenPort) -> None:
        """A new listener hears at once of the alerts that are active."""
        if opened.port.joins != opened.greeted and opened.port.spec.sends:
            opened.greeted = opened.port.joins
            alerts = self._bridge_alerts
            for group in (alerts.heartbeat(), alerts.listing(), alerts.legacy(), *alerts.details()):
                opened.port.answer(group)

    def _listen(self, opened: _OpenPort) -> None:
        for heard in opened.port.take(_SENTENCES_PER_TICK):
            if heard.sentence.formatter in gnss.FORMATTERS:
                self._gnss.hear(opened.port.spec, heard)
            elif heard.sentence.formatter != "NRX":
                opened.commands.hear(heard.sentence)
            elif self._messages.hear(opened.port, heard):
                return  # one write to the disk a tick, so that the audio is not kept waiting

    def _check(self, opened: _OpenPort) -> None:
        """Only a caution: the chart plotter being switched off must not wake anybody."""
        status, now_s = opened.port.status, self._clock.steady_s()
        if status.up:
            opened.up_s = now_s
            self._alerts.clear(PORT_DOWN, status.spec.name)
        elif status.up is False and now_s - opened.up_s >= _DOWN_S:
            text = f"The port {status.spec.name} is down: {status.detail}."
            self._alerts.raise_(PORT_DOWN, text, about=status.spec.name)

    def _send_urgent(self, group: list[str]) -> None:
        for port in self._outlets:
            port.send(group, urgent=True)

    def _send_call(self, call: Call) -> None:
        for port in self._outlets:
            if port.spec.all_calls or plots_truly(call):
                port.send(call_sentences(call), urgent=True)
