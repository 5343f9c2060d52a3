"""What happens to a live message: merged with its earlier copies, decided on, alerted, stored and announced.

The store is asked what was heard before, and is written to, but nothing here waits for it or needs it.
"""

import logging
from dataclasses import replace
from datetime import datetime

from navtexdesk.decoders.sitor.events import Message
from navtexdesk.geo import distance_nm
from navtexdesk.settings.declared import ALARM_NAVIGATION, ALARM_WEATHER
from navtexdesk.situation.shore import is_spared
from navtexdesk.store import repeats
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.identity import IDENTITY_LIFE, AlarmKind, Told, together
from navtexdesk.store.journal import Reception
from navtexdesk.store.repeats import Earlier
from navtexdesk.store.senders import match_sender
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import (
    FAR_RESCUE,
    NAVIGATIONAL_WARNING,
    SEARCH_AND_RESCUE,
    WEATHER_WARNING,
    AlertType,
)
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import Chime, EventQueue, MessageAnnounced, MessageHeard, MessageStored
from navtexdesk.watch.messages.news import Decision, decide
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.writer import Writer
from navtexdesk.wording.alerts import message_alert

_BY_CHOICE = {
    "A": (ALARM_NAVIGATION, NAVIGATIONAL_WARNING),
    "L": (ALARM_NAVIGATION, NAVIGATIONAL_WARNING),
    "B": (ALARM_WEATHER, WEATHER_WARNING),
}
_ALERTS: dict[AlarmKind, AlertType] = {"warning": NAVIGATIONAL_WARNING, "rescue": SEARCH_AND_RESCUE}
"""For their keys, which all kinds of warning share."""
_MOST_HELD = 1000


class MessageIntake:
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
        self._memory = self._store.memory
        self._held: dict[str, tuple[float, Earlier]] = {}
        """By reception, with its channel: what the user was told that the store does not yet know."""

    def resume(self) -> None:
        """File what was arriving when the power failed."""
        for message, source, utc, reception in self._memory.abandoned_drafts():
            for kind, alert_type in _ALERTS.items():
                if self._store.alerts.was_raised(alert_type.key(reception)):
                    told = Told(alarm=kind, alarmed_until=utc + IDENTITY_LIFE)
                    self._hold(reception, message, source, told)
            self._finish(MessageHeard(message, source, reception), utc)

    def take(self, heard: MessageHeard) -> None:
        if heard.finished:
            self._finish(heard, self._clock.utc())
        else:
            self._follow(heard, self._clock.utc())

    def _follow(self, heard: MessageHeard, utc: datetime) -> None:
        """An alarm does not wait for the end of its message, unless that may be a repeat."""
        entry = self._save_draft(heard, utc)
        if heard.reception in self._held:
            self._hold(heard.reception, heard.message, heard.source, self._held[heard.reception][1].told)
            self._amend_alerts(entry, heard.reception, [])
        elif entry.rescue and not is_spared(entry, self._position.fix):
            alike = repeats.may_be_same(heard.message, self._candidates(heard, utc))
            decision = decide(entry, together([each.told for each in alike], utc))
            if decision.alarm:
                # The copies that it resembles may yet turn out to be other messages.
                told = Told(alarm=decision.alarm, alarmed_until=decision.told.alarmed_until)
                self._hold(heard.reception, heard.message, heard.source, told)
                self._raise(decision.alarm, entry, heard.reception)

    def _finish(self, heard: MessageHeard, utc: datetime) -> None:
        own = [self._held.pop(heard.reception)[1].told] if heard.reception in self._held else []
        earlier, merged = repeats.mend(heard.message, self._candidates(heard, utc), utc)
        entry = Entry.unstored(merged, heard.source, utc)
        told = together([*own, *(each.told for each in earlier)], utc)
        decision = decide(
            entry, told, wanted=self._is_wanted(entry), spared=is_spared(entry, self._position.fix)
        )
        if decision.alarm and not own:
            # In this order no moment of a power cut loses the message or its alert.
            draft = self._save_draft(heard, utc)
            self._raise(decision.alarm, replace(entry, row=draft.row), heard.reception)
        rows = [each.row for each in earlier if each.row]
        self._amend_alerts(entry, heard.reception, rows)
        self._hold(heard.reception, merged, heard.source, decision.told)
        entry = self._file(heard, utc, decision, rows) or entry
        if decision.announce:
            self._events.publish(MessageAnnounced(entry))
        if decision.chime and not own:
            self._events.publish(Chime())
        self._log(heard.message, entry, utc)

    def _candidates(self, heard: MessageHeard, utc: datetime) -> list[Earlier]:
        held = {name: each for name, (khz, each) in self._held.items() if khz == heard.source.khz}
        texts = {name: each.message.latin for name, each in held.items()}
        found = [held[name] for name in repeats.most_alike(heard.message, texts)]
        try:
            return self._memory.candidates(heard.message, heard.source, utc) + found
        except StoreError:
            return found  # better told twice than not at all
        except Exception:
            logging.getLogger(__name__).exception("Cannot look up %r", heard.message.latin)
            return found

    def _hold(self, reception: str, message: Message, source: Source, told: Told) -> None:
        self._held[reception] = source.khz, Earlier(0, message, 1, told)
        if len(self._held) > _MOST_HELD:
            del self._held[next(iter(self._held))]

    def _save_draft(self, heard: MessageHeard, utc: datetime) -> Entry:
        saved: list[Entry] = []

        def write() -> None:
            if entry := self._memory.save_draft(heard.reception, heard.message, heard.source, utc):
                saved.append(entry)
                self._events.publish(MessageStored(entry))

        self._writer.save(write, key=heard.reception)
        return saved[0] if saved else replace(Entry.unstored(heard.message, heard.source, utc), arriving=True)

    def _file(self, heard: MessageHeard, utc: datetime, decision: Decision, rows: list[int]) -> Entry | None:
        """None if it has to wait for the disk."""
        filed: list[Entry] = []

        def write() -> None:
            entry = self._memory.file(
                heard.message, heard.source, utc, heard.reception, news=decision.announce, told=decision.told
            )
            filed.append(entry)
            self._held.pop(heard.reception, None)
            self._amend_alerts(entry, heard.reception, rows)
            self._events.publish(MessageStored(entry))

        self._writer.save(write, key=heard.reception)
        return filed[0] if filed else None

    def _is_wanted(self, entry: Entry) -> bool:
        if entry.subject not in _BY_CHOICE or not self._store.masks.passes(entry, "display"):
            return False
        return self._store.settings.get(_BY_CHOICE[entry.subject][0])

    def _raise(self, alarm: AlarmKind, entry: Entry, reception: str) -> None:
        mild = FAR_RESCUE if entry.rescue else _BY_CHOICE[entry.subject or ""][1]
        alert_type = SEARCH_AND_RESCUE if alarm == "rescue" else mild
        words = message_alert(entry, alarm == "rescue", self._position.now)
        self._alerts.raise_(
            alert_type, words.text, reception, brief=words.brief, id=entry.id, row=entry.row or None
        )

    def _amend_alerts(self, entry: Entry, reception: str, rows: list[int]) -> None:
        """Those of this reception, and of its earlier copies in `rows`, now know more of their message."""
        for alert in self._alerts.active():
            about = alert.key.partition(":")[2]
            for kind, alert_type in _ALERTS.items():
                if alert.key == alert_type.key(about) and (about == reception or alert.row in rows):
                    words = message_alert(entry, kind == "rescue", self._position.now)
                    row = entry.row or alert.row
                    self._alerts.amend(alert_type, about, **words._asdict(), id=entry.id, row=row)

    def _log(self, message: Message, entry: Entry, utc: datetime) -> None:
        own = self._position.now
        match = match_sender(entry, own)
        station, certain = (match.station.name, match.certain) if match else ("", False)
        range_nm = distance_nm(own, match.station.position) if own and match else None
        reception = Reception(
            utc,
            entry.khz,
            entry.id,
            station,
            range_nm,
            message.snr_db,
            message.error_rate,
            message.complete,
            certain,
        )
        self._writer.save(lambda: self._store.journal.log(reception))
