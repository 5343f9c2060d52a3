"""The DSC watch: each live call is stored first, then alarmed and announced."""

from contextlib import suppress
from dataclasses import dataclass, replace

from navtexdesk.settings.declared import ALARM_CALLS
from navtexdesk.store.entry import Source
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.incidents import OPEN_FOR, CallEntry, Incident
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import DISTRESS, URGENCY
from navtexdesk.watch.calls.rules import OwnShip, assess, is_urgent
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import CallAnnounced, CallHeard, CallStored, Chime, EventQueue
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.writer import Writer
from navtexdesk.wording.alerts import incident_alert

_MOST_OPEN = 500
_MOST_HISTORY = 1000


@dataclass
class _Saving:
    """A call on its way to the disk, where it may arrive late."""

    entry: CallEntry


class DscWatch(Service):
    """Open incidents are held in memory, so that a full disk cannot turn one distress into six alarms."""

    name = "DSC watch"

    def __init__(
        self,
        clock: Clock,
        store: Store,
        writer: Writer,
        alerts: Alerts,
        events: EventQueue,
        position: OwnPosition,
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._events, self._position = events, position
        self._open: dict[str, Incident] = {}
        """By key, the newest last."""
        self._latest: dict[str, list[_Saving]] = {}
        """For each receiver, the calls that an expansion may yet follow."""
        with suppress(StoreError):
            self._resume()

    def handle(self, event: object) -> None:
        if not isinstance(event, CallHeard):
            return
        latest = self._latest.setdefault(event.receiver, [])
        for saving in reversed(latest) if event.call.expansion else ():
            call = saving.entry.call
            if (call.start_s, call.symbols, call.expansion) == (event.call.start_s, event.call.symbols, ()):
                self._expand(saving, event)
                return
        latest[:] = [*latest[-2:], self._take(event)]

    def _resume(self) -> None:
        """Take up the open incidents, and any alarm that a power cut kept from the disk."""
        for incident in reversed(self._store.calls.open_incidents("live", self._clock.utc())):
            self._open[incident.key] = incident
            alarmed = any(entry.alarmed for entry in incident.history)
            raised = self._alerts.get(DISTRESS, incident.key)
            if alarmed and not raised and not self._store.alerts.was_raised(DISTRESS.key(incident.key)):
                self._alarm(incident)

    def _take(self, event: CallHeard) -> _Saving:
        call, utc = event.call, self._clock.utc()
        # While own position is in dispute, no distress is surely far away.
        own = OwnShip.now(self._store.settings, None if self._position.rival else self._position.fix, utc)
        source = Source("live", event.khz, event.receiver)
        saving = _Saving(assess(call, source, utc, own, reversed(self._open.values())))
        self._save(saving)
        entry = saving.entry
        earlier = self._open.pop(entry.incident, None)
        incident = Incident((*(earlier.history if earlier else ()), entry)[-_MOST_HISTORY:])
        if is_urgent(call):
            self._keep_open(incident)
        if entry.alarmed:
            self._alarm(incident)
        elif is_urgent(call) or (entry.ours and self._store.settings.get(ALARM_CALLS)):
            self._amend(incident)
            self._events.publish(Chime())
        self._events.publish(CallAnnounced(entry, incident))
        return saving

    def _expand(self, saving: _Saving, event: CallHeard) -> None:
        before, saving.entry = saving.entry, replace(saving.entry, call=event.call)
        self._save(saving)
        incident = Incident((saving.entry,))
        if known := self._open.get(before.incident):
            history = (saving.entry if entry.call is before.call else entry for entry in known.history)
            self._open[known.key] = incident = Incident(tuple(history))
            self._amend(incident)
        self._events.publish(CallAnnounced(saving.entry, incident, expanded=True))

    def _save(self, saving: _Saving) -> None:
        def write() -> None:
            saving.entry = entry = self._store.calls.save(saving.entry)
            alert = self._alerts.get(DISTRESS, entry.incident)
            if alert and alert.row is None:
                self._alerts.amend(DISTRESS, entry.incident, row=entry.row)
            self._events.publish(CallStored(entry))

        self._writer.save(write)

    def _keep_open(self, incident: Incident) -> None:
        utc = incident.last.received_utc
        still = [known for known in self._open.values() if abs(utc - known.last.received_utc) <= OPEN_FOR]
        self._open = {known.key: known for known in [*still, incident][-_MOST_OPEN:]}

    def _alarm(self, incident: Incident) -> None:
        words = incident_alert(incident, self._position.now, self._store.names.get)
        alert_type = DISTRESS if incident.best.call.is_distress else URGENCY
        self._alerts.raise_(
            alert_type, words.text, incident.key, brief=words.brief, row=incident.last.row or None
        )

    def _amend(self, incident: Incident) -> None:
        """Even a cancellation only changes the words: nothing but a person ends the alarm."""
        words = incident_alert(incident, self._position.now, self._store.names.get)
        self._alerts.amend(DISTRESS, incident.key, text=words.text, brief=words.brief)
