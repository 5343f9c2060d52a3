"""The watch's alerts as the bridge sees them, and the bridge's answers."""

from collections.abc import Callable
from itertools import count

from navtexdesk.nmea import alerts as nmea
from navtexdesk.nmea.alerts import AlertCommand, BridgeAlert
from navtexdesk.store.alerts import Alert
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import type_of
from navtexdesk.watch.clock import Clock

_FIRST_HEARTBEAT_S = 60.0

Taker = tuple[str, str]
"""Who took responsibility for an alert: a port's name and a talker."""


def _for_bridge(alert: Alert) -> BridgeAlert:
    return BridgeAlert(
        id=type_of(alert).bam_id,
        instance=(alert.instance - 1) % 999_999 + 1,
        priority=alert.priority[0].upper(),
        state=alert.state,
        revision=alert.revision,
        escalation=alert.escalation,
        changed_utc=alert.changed_utc,
        title=alert.title,
        description=alert.brief or alert.text,
    )


def _alr(alert: Alert) -> list[str]:
    text = f"{alert.title} {alert.brief or alert.text}"
    return [nmea.alr(type_of(alert).alr_number, alert.changed_utc, alert.present, alert.acknowledged, text)]


class AlertInterface:
    def __init__(self, clock: Clock, alerts: Alerts, send: Callable[[list[str]], None]) -> None:
        self._clock, self._alerts, self._send = clock, alerts, send
        self._alf_count = count()
        self._round = 0
        self._due_s = self._clock.steady_s() + nmea.PERIOD_S - 1
        self._takers: dict[str, Taker] = {}
        self._alive_until_s: dict[Taker, float] = {}

    def changed(self, alert: Alert) -> None:
        self._send(self._alf(alert))
        if alert.priority != "caution":
            self._send(_alr(self._legacy_alerts().get(type_of(alert).alr_number, alert)))

    def tick(self) -> None:
        now_s = self._clock.steady_s()
        if now_s >= self._due_s:
            self._due_s = now_s + nmea.PERIOD_S - 1  # early, as the period is a promise
            self._round += 1
            for group in (self.heartbeat(), self.listing(), self.legacy()):
                self._send(group)
        self._alive_until_s = {taker: end_s for taker, end_s in self._alive_until_s.items() if end_s > now_s}
        self._takers = {key: taker for key, taker in self._takers.items() if taker in self._alive_until_s}
        for alert in self._alerts.active():
            if alert.transferred and alert.key not in self._takers:
                self._alerts.transfer(alert.key, False)

    def heartbeat(self) -> list[str]:
        faulty = any(alert.present and type_of(alert).unhealthy for alert in self._alerts.active())
        return [nmea.hbt(not faulty, self._round)]

    def listing(self) -> list[str]:
        return nmea.alc([_for_bridge(alert) for alert in self._alerts.active()], self._round)

    def details(self) -> list[list[str]]:
        return [self._alf(alert) for alert in self._alerts.active()]

    def legacy(self) -> list[str]:
        return [sentence for alert in self._legacy_alerts().values() for sentence in _alr(alert)]

    def hear_heartbeat(self, taker: Taker, interval_s: int | None, healthy: bool) -> None:
        """One heartbeat may be lost."""
        wait_s = 2 * min(interval_s or nmea.PERIOD_S, 60) + 1 if healthy else 0
        self._alive_until_s[taker] = self._clock.steady_s() + wait_s

    def repeat(self, command: AlertCommand) -> list[list[str]] | None:
        """The ALF groups that the command asks for; None if it names an alert that is not there."""
        groups = [self._alf(alert) for alert in self._named(command)]
        return groups if groups or command.id == 0 else None

    def obey(self, command: AlertCommand, taker: Taker) -> bool:
        """Acknowledge, silence or transfer; False if that is refused."""
        named = [alert for alert in self._named(command) if alert.priority != "caution"]
        if command.letter == "S":
            for alert in named:
                self._alerts.silence(alert.key)
            return command.id == 0 or any(alert.state in "VS" for alert in named)
        # Each alert must be seen by somebody, so these two commands take one at a time.
        if 0 in (command.id, command.instance) or len(named) != 1:
            return False
        (alert,) = named
        if command.letter == "A":
            self._alerts.acknowledge(alert.key)
        elif alert.present:
            self._takers[alert.key] = taker
            self._alive_until_s.setdefault(taker, self._clock.steady_s() + _FIRST_HEARTBEAT_S)
            self._alerts.transfer(alert.key)
        return command.letter == "A" or alert.present

    def acknowledge_legacy(self, number: int | None) -> None:
        """Only the alert that was shown under this number; the next one then takes its place."""
        if number and (alert := self._legacy_alerts().get(number)):
            self._alerts.acknowledge(alert.key)

    def _named(self, command: AlertCommand) -> list[Alert]:
        return [alert for alert in self._alerts.active() if command.names(_for_bridge(alert))]

    def _alf(self, alert: Alert) -> list[str]:
        return nmea.alf(_for_bridge(alert), next(self._alf_count))

    def _legacy_alerts(self) -> dict[int, Alert]:
        """ALR has no instances and no cautions: each number stands for its most urgent alert."""
        alerts = reversed(self._alerts.active())
        return {type_of(alert).alr_number: alert for alert in alerts if alert.priority != "caution"}
