"""What passes between the watch and one Signal K server."""

from functools import partial

from navtexdesk.devices.ports.signalk.deltas import Notification
from navtexdesk.devices.ports.signalk.port import RECEIVER, SignalKPort
from navtexdesk.devices.ports.signalk.server import Server
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.errors import UserError
from navtexdesk.export.signalk import make_resources
from navtexdesk.nmea.gnss import GnssReport
from navtexdesk.situation.situation import Situation
from navtexdesk.store.alerts import Alert
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import PORT_DOWN, type_of
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.layer import Layer
from navtexdesk.watch.network.gnss import GnssFollower
from navtexdesk.watch.tuning.planning import last_position


def _notification(alert: Alert) -> Notification:
    """Freeboard shows a banner only for an alarm or an emergency, so all that sounds here is one."""
    message = f"{type_of(alert).headline or alert.title}: {alert.text}"
    if alert.state != "V":
        return Notification("alert" if alert.priority == "caution" else "warn", message, ("visual",))
    state = "emergency" if alert.sound in ("distress", "sar") else "alarm"
    return Notification(state, message, ("visual", "sound"))


class SignalK:
    def __init__(
        self, clock: Clock, store: Store, alerts: Alerts, gnss: GnssFollower, spec: PortSpec
    ) -> None:
        self._store, self._alerts, self._gnss, self._spec = store, alerts, gnss, spec
        self._server = Server(spec, store.folder)
        self.layer = Layer(clock, store.folder, alerts, spec.name)
        self._names: dict[tuple[str, int, Notification], str] = {}
        """What the server knows an alert by, from its key, instance and words."""
        self._left_out = ""
        self.port = SignalKPort(self._server, self._notifications(), clock.steady_s)

    def tick(self) -> None:
        while self.port.positions:
            (source, position), heard_s = self.port.positions.popleft()
            self._gnss.hear(self._spec, source, GnssReport(True, position), heard_s)
        self.port.wanted = self._notifications()
        for (key, _, _), name in self._names.items():
            if self._spec.trusted and name in self.port.acknowledged:
                self._alerts.acknowledge(key)
        if self._spec.sends and self.port.status.up:
            self.layer.tick(partial(last_position, self._store), self._publish)
        else:
            self.layer.rest()

    def close(self, removed: bool) -> None:
        self._server.retired = removed
        self.layer.rest()

    def _notifications(self) -> dict[str, Notification]:
        """An acknowledgement sticks to a name for good, so an alert takes a new one whenever it changes."""
        if not self._spec.sends:
            return {}
        before, self._names = self._names, {}
        for alert in self._alerts.active():
            # That this port is down is no news to it.
            if alert.present and alert.key != PORT_DOWN.key(self._spec.name):
                told = alert.key, alert.instance, _notification(alert)
                fresh = f"{alert.kind}-{alert.instance}-{alert.revision}-{alert.changed_utc:%j%H%M%S}"
                self._names[told] = before.get(told, fresh)
        running = Notification("normal", f"NavtexDesk is running. {self._left_out}".strip())
        return {name: words for (_, _, words), name in self._names.items()} | {RECEIVER: running}

    def _publish(self, layer: Situation, left_out: str) -> None:
        self._left_out = left_out
        try:
            self._server.publish(make_resources(layer))
        except UserError as error:
            raise UserError(
                f"Signal K at {self._spec.address} does not take the warnings: {error}."
            ) from None
