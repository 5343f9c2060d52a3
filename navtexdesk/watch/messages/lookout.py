"""Assesses the live warnings whenever they or the ship change, and raises the alerts that are due."""

import math
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from functools import partial

from navtexdesk.geo import Position, distance_nm
from navtexdesk.settings.declared import ALARM_HAZARD, POSITION
from navtexdesk.settings.position import STALE_AFTER
from navtexdesk.situation.assess import assess
from navtexdesk.situation.finding import CONCERNING, Finding, Verdict
from navtexdesk.situation.ringing import Known, to_ring, worst_first
from navtexdesk.situation.situation import Situation
from navtexdesk.store.file.database import StoreError
from navtexdesk.store.item import WEATHER, Item, items_of
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import GALE_WARNING, HAZARD_NEAR, WEATHER_WARNING, AlertType
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import MessageAnnounced, MessageStored, StoreChanged
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.survey import own_ship
from navtexdesk.watch.writer import Writer
from navtexdesk.wording.alerts import corrected_alert, danger_alert

_STATE = "told"
_TYPES = {each.cause: each for each in (GALE_WARNING, HAZARD_NEAR)}
_UNDER_WAY_NM = 0.1
"""Farther than a ship swings at anchor."""
_SOON_S, _AT_LEAST_S = 2, 300
_MOST_UNSAVED = 2000


class Lookout(Service):
    name = "lookout"

    def __init__(
        self, clock: Clock, store: Store, writer: Writer, alerts: Alerts, position: OwnPosition
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._position = position
        self._items: tuple[Item, ...] = ()
        self._unsaved: list[Item] = []
        self._due_s = self._looked_s = -math.inf
        self._looked_from: list[Position] = []
        self._told: dict[str, Known] = {}
        with suppress(TypeError, AttributeError):
            self._told = {key: Known(*fields) for key, fields in store.state.get(_STATE).items()}

    def handle(self, event: object) -> None:
        if isinstance(event, StoreChanged):
            self._due_s = min(self._due_s, self._looked_s + _SOON_S)
        elif isinstance(event, MessageAnnounced | MessageStored) and not (entry := event.entry).arriving:
            self._due_s = -math.inf
            heard_s = entry.heard_utc.timestamp()
            self._unsaved = [each for each in self._unsaved[-_MOST_UNSAVED:] if each.heard_s != heard_s]
            if not entry.row and self._store.masks.passes(entry, "display"):
                self._unsaved += items_of(entry)

    def tick(self) -> None:
        fix = self._position.fix or self._store.settings.get(POSITION)
        positions = list(filter(None, (fix.position if fix else None, self._position.rival)))
        moved = any(
            distance_nm(*each) >= _UNDER_WAY_NM for each in zip(positions, self._looked_from, strict=False)
        )
        if moved or len(positions) != len(self._looked_from):
            self._looked_from = positions
        elif self._clock.steady_s() < self._due_s:
            return
        self._looked_s = self._clock.steady_s()
        self._due_s = self._looked_s + _SOON_S  # unless all could be read
        with suppress(StoreError):
            self._items = self._store.items.read(Selection(origin="live", now_utc=self._clock.utc()))
            self._due_s = self._looked_s + _AT_LEAST_S
        try:
            self._look(self._clock.utc())
        except StoreError:
            self._due_s = self._looked_s + _SOON_S

    def _look(self, now_utc: datetime) -> None:
        ship = own_ship(self._store, now_utc, self._position.fix, self._position.rival)
        situation = assess([*self._items, *self._unsaved], ship, now_utc)
        ringing, told = to_ring(situation, self._told)
        self._correct(situation, ringing)
        self._ring(situation, ringing)
        if told != self._told:
            self._told = told
            self._writer.put_state(_STATE, told)
        not_yet = {each.item.row for each in situation.findings if each.verdict is Verdict.NOT_YET}
        judged = defaultdict[str, set[int]](set)
        for item in self._items if ship.positions else ():
            if item.news in ("new", "waiting", None):
                waits = item.news and (item.row in not_yet or ship.age > STALE_AFTER)
                if (news := "waiting" if waits else "known") != item.news:
                    judged[news].add(item.row)
        for news, rows in judged.items():
            self._writer.save(partial(self._store.memory.note_judged, rows, news), key=news)

    def _ring(self, situation: Situation, ringing: list[Finding]) -> None:
        """One alert for each message's gales, one for its hazards, and one for all that is approached."""
        wanted = {
            GALE_WARNING: situation.ship.gale_alerts,
            HAZARD_NEAR: self._store.settings.get(ALARM_HAZARD),
        }
        # Those who have asked for an alert about every warning have just had this one's.
        alerts = (each for each in self._alerts.active() if each.key.startswith(WEATHER_WARNING.cause))
        for_subject = {(each.row or 0, each.id) for each in alerts if each.priority != "caution"}
        groups = defaultdict[tuple[AlertType, float | None], list[Finding]](list)
        for each in ringing:
            if wanted[_type(each)] and (each.item.row, each.item.entry.id) not in for_subject:
                approached = each.item.kind not in WEATHER and each.item.news == "known"
                groups[_type(each), None if approached else each.item.first_s].append(each)
        for (alert_type, _), found in groups.items():
            item, (text, brief) = min(found, key=worst_first).item, danger_alert(found, situation)
            self._alerts.raise_(
                alert_type, text, item.key, brief=brief, id=item.entry.id, row=item.row or None
            )
            self._writer.save(partial(self._store.memory.note_alarm, item.row, situation.utc))

    def _correct(self, situation: Situation, ringing: list[Finding]) -> None:
        """An unanswered alert says what its mended message now says, without ringing anew."""
        for alert in self._alerts.active():
            cause, _, about = alert.key.partition(":")
            if not (alert_type := _TYPES.get(cause)) or any(each.item.row == alert.row for each in ringing):
                continue
            found = [
                each for each in situation.findings if each.item.row == alert.row and each.item.news == "new"
            ]
            if found and found[0].item.entry.repaired:
                ours = [each for each in found if each.verdict in CONCERNING and _type(each) is alert_type]
                words = danger_alert(ours, situation) if ours else corrected_alert(found[0], situation)
                self._alerts.amend(alert_type, about, **words._asdict(), id=found[0].item.entry.id)


def _type(finding: Finding) -> AlertType:
    return GALE_WARNING if finding.item.kind in WEATHER else HAZARD_NEAR
