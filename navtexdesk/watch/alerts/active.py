"""The alerts of a running watch. They live in memory, so a full disk cannot hide one."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from navtexdesk.store.alerts import Alert
from navtexdesk.store.identity import IDENTITY_LIFE
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.catalogue import CANNOT_SAVE, AlertType, type_of
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import AlertChanged, EventQueue
from navtexdesk.watch.writer import Writer

SILENCE_S = 30.0
ESCALATION_S = 90.0


class Alerts:
    def __init__(self, clock: Clock, store: Store, writer: Writer, events: EventQueue) -> None:
        self._clock, self._store, self._writer, self._events = clock, store, writer, events
        self._active = {alert.key: alert for alert in self._store.alerts.active()}
        self._last_instance = self._store.alerts.last_instance()
        self._changed_s = dict.fromkeys(self._active, self._clock.steady_s())
        self._excused_s: dict[AlertType, float] = {}

    def restore(self) -> None:
        """After a restart, events sound again; a condition that still holds is raised again by its owner."""
        for alert in self.active():
            if alert.event:
                self._change(alert, silenced=False, transferred=False)
            else:
                self._rectify(alert)

    def active(self) -> list[Alert]:
        """All but those in state N, the most urgent first."""
        return sorted(self._active.values(), key=lambda alert: alert.urgency)

    def get(self, alert_type: AlertType, about: str = "") -> Alert | None:
        return self._active.get(alert_type.key(about))

    def raise_(self, alert_type: AlertType, text: str, about: str = "", **details: Any) -> None:
        """Raise an alert, or bring it up to date. Raising it again unchanged costs nothing."""
        if self._clock.steady_s() < self._excused_s.get(alert_type, -math.inf):
            return
        key, priority = alert_type.key(about), alert_type.priority
        fields = dict(details, title=alert_type.title, text=text, priority=priority, sound=alert_type.sound)
        alert = self._active.get(key)
        if alert is None:
            self._last_instance += 1
            alert = Alert(key, alert_type.kind, "", "", event=alert_type.event, present=False)
            alert = replace(
                alert, instance=self._last_instance, revision=0, raised_s=self._clock.utc().timestamp()
            )
        if alert.present and alert.priority == priority:
            self._change(alert, **fields)
        else:
            # A caution is silent and has nothing to acknowledge.
            fresh = {"present": True, "acknowledged": priority == "caution", "silenced": False}
            self._change(alert, **fields, **fresh, transferred=False)

    def excuse(self, alert_type: AlertType, for_s: float) -> None:
        """Withdraw a condition that a person is seeing to. Its owner raises it again when the time is up."""
        self._excused_s[alert_type] = self._clock.steady_s() + for_s
        for alert in self.active():
            if type_of(alert) is alert_type:
                self._change(alert, acknowledged=True, present=False, silenced=False, transferred=False)

    def amend(self, alert_type: AlertType, about: str, **fields: Any) -> None:
        """Change the text, `id` or `row` of an alert, if it is still active."""
        if alert := self.get(alert_type, about):
            self._change(alert, **fields)

    def clear(self, alert_type: AlertType, about: str = "") -> None:
        """The cause is gone. An event has no cause that goes, so only a person ends it."""
        if (alert := self.get(alert_type, about)) and not alert.event:
            self._rectify(alert)

    def _rectify(self, alert: Alert) -> None:
        self._change(alert, present=False, silenced=False, transferred=False)

    def acknowledge(self, key: str) -> None:
        if alert := self._active.get(key):
            present = alert.present and not alert.event
            self._change(alert, acknowledged=True, present=present, silenced=False, transferred=False)

    def silence(self, key: str) -> None:
        """For 30 s, which further requests do not prolong."""
        if (alert := self._active.get(key)) and alert.state == "V":
            self._change(alert, silenced=True)

    def transfer(self, key: str, transferred: bool = True) -> None:
        """The bridge takes responsibility; with False it has lost it, and the alert sounds again."""
        alert = self._active.get(key)
        if alert and alert.present and alert.priority != "caution" and alert.transferred != transferred:
            self._change(alert, transferred=transferred, silenced=False, acknowledged=False)

    def take_acknowledgements(self) -> None:
        """Those that another process wrote into the table."""
        for alert in self.active():
            if not alert.acknowledged and self._store.alerts.acknowledged(alert):
                self.acknowledge(alert.key)

    def save_again(self) -> None:
        for alert in self.active():
            self._writer.save(partial(self._store.alerts.save, alert), key=("alert", alert.instance))

    def tick(self) -> None:
        now_s = self._clock.steady_s()
        for alert in list(self._active.values()):
            if self.get(CANNOT_SAVE) and self._store.running.take_acknowledgement(alert.instance):
                self.acknowledge(alert.key)
                continue
            waited_s = now_s - self._changed_s.get(alert.key, now_s)
            if alert.event and alert.priority == "caution":
                # Nobody has to answer it, so it goes by itself when it is no longer news.
                if self._clock.utc() - alert.raised_utc >= IDENTITY_LIFE:
                    self.acknowledge(alert.key)
            elif alert.state == "S" and waited_s >= SILENCE_S:
                self._change(alert, silenced=False)
            elif alert.state == "V" and alert.priority == "warning" and waited_s >= ESCALATION_S:
                self._change(alert, escalation=alert.escalation % 9 + 1)

    def _change(self, alert: Alert, **fields: Any) -> None:
        changed = replace(alert, **fields)
        if changed == alert:
            return
        if (changed.state, changed.escalation) != (alert.state, alert.escalation):
            self._changed_s[alert.key] = self._clock.steady_s()
        if changed.acknowledged != alert.acknowledged:
            answered = changed.acknowledged and changed.priority != "caution"
            changed = replace(changed, acknowledged_s=self._clock.utc().timestamp() if answered else None)
        changed = replace(changed, revision=alert.revision % 99 + 1, changed_utc=self._clock.utc())
        self._active[alert.key] = changed
        if changed.state == "N":
            del self._active[alert.key], self._changed_s[alert.key]
        # A mere escalation is not worth a write every 90 s for days.
        if list(fields) != ["escalation"]:
            renewed = "acknowledged" in fields
            self._writer.save(
                lambda: self._store.alerts.save(changed, renewed), key=("alert", alert.instance)
            )
        self._events.publish(AlertChanged(changed))
