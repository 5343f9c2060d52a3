"""Whom a call is for, and whether it sounds the alarm (ITU-R M.493, Annex 4)."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import uuid4

from navtexdesk.decoders.dsc.call import Call, Kind
from navtexdesk.decoders.dsc.repeats import conflict
from navtexdesk.decoders.dsc.symbols import Category, Format, Nature
from navtexdesk.geo import Position, destination, distance_nm
from navtexdesk.settings.declared import GROUPS, OWN_MMSI
from navtexdesk.settings.position import Fix
from navtexdesk.store import incidents
from navtexdesk.store.entry import Source
from navtexdesk.store.incidents import CallEntry, Incident
from navtexdesk.store.settings import Settings
from navtexdesk.store.store import Store
from navtexdesk.watch.position import stored_fix

FAR_NM = 500
POLAR_DEGREES = 70
_FASTEST_KN = 30
_ROUNDING_NM = 2  # A call gives whole minutes.
_DUPLICATE_FOR = timedelta(hours=1)
_URGENCY_REPEATS_FOR = timedelta(minutes=5)
_MOVED_NM = 30


@dataclass(frozen=True)
class OwnShip:
    mmsi: str = ""
    groups: tuple[str, ...] = ()
    position: Position | None = None
    doubt_nm: float = 0.0
    """How far the ship may have run since its position was taken."""

    @classmethod
    def now(cls, settings: Settings, fix: Fix | None, utc: datetime) -> "OwnShip":
        doubt_nm = _FASTEST_KN * abs(fix.age(utc)) / timedelta(hours=1) if fix else 0.0
        return cls(settings.get(OWN_MMSI), settings.get(GROUPS), fix.position if fix else None, doubt_nm)

    def may_be_called(self, call: Call) -> bool:
        """False only when the call is meant for others."""
        urgent = call.category == Category.URGENCY
        if call.is_distress or (urgent and not call.valid):
            return True
        if call.format == Format.AREA:
            return not (call.area and self.position) or any(map(call.area.contains, self._reach()))
        if not call.field("address") or (urgent and not self.mmsi):
            return True
        heard, addresses = call.address or "", filter(None, (self.mmsi, *self.groups))
        fits = (all(a in (b, "?") for a, b in zip(heard, own, strict=False)) for own in addresses)
        return sum(map(str.isdigit, heard)) >= 5 and any(fits)

    def is_surely_far_from(self, casualty: Position | None) -> bool:
        if not (casualty and self.position):
            return False
        polar = max(abs(casualty.lat), abs(self.position.lat) + self.doubt_nm / 60) >= POLAR_DEGREES
        return not polar and distance_nm(self.position, casualty) - self.doubt_nm - _ROUNDING_NM > FAR_NM

    def _reach(self) -> Iterable[Position]:
        """Points that cover where the ship may be by now."""
        if self.position:
            yield self.position
            for range_nm in (self.doubt_nm / 2, self.doubt_nm):
                yield from (destination(self.position, bearing, range_nm) for bearing in range(0, 360, 30))


def is_urgent(call: Call) -> bool:
    return call.category in (Category.DISTRESS, Category.URGENCY)


def assess(call: Call, source: Source, utc: datetime, own: OwnShip, known: Iterable[Incident]) -> CallEntry:
    """File a call under one of the `known` incidents, newest first, or under a new one."""
    incident = incidents.find(known, call, utc) if is_urgent(call) else None
    ours = own.may_be_called(call)
    alarmed = (
        source.origin == "live"
        and ours
        and is_urgent(call)
        and not _is_far(call, incident, own)
        and (incident is None or _is_news(call, incident, utc, own))
    )
    return CallEntry(call, source, utc, incident.key if incident else uuid4().hex[:16], ours, alarmed)


def file_recorded_call(store: Store, call: Call, khz: float, utc: datetime) -> CallEntry:
    """Keep a call from a recording. It raises no alarm and joins no live incident."""
    own = OwnShip.now(store.settings, stored_fix(store.settings, utc), utc)
    known = store.calls.open_incidents("recording", utc)
    return store.calls.save(assess(call, Source("recording", khz), utc, own, known))


def _is_far(call: Call, incident: Incident | None, own: OwnShip) -> bool:
    if not call.field("nature") or call.address == own.mmsi:
        return False
    position = call.position
    if position is None and incident:
        # A damaged repeat, or a relay without a position, is where the valid calls put it.
        best = incident.best.call
        same_ship = (call.casualty or "").isdigit() and call.casualty == best.casualty
        same_place = call.field("position") == best.field("position")
        elsewhere = call.position_text and conflict(call.field("position"), best.field("position"))
        if same_place or (same_ship and not elsewhere):
            position = best.position
    return own.is_surely_far_from(position)


def _is_news(call: Call, incident: Incident, utc: datetime, own: OwnShip) -> bool:
    """Whether a further call of an incident must sound the alarm again."""
    if call.kind is Kind.CANCELLATION or incident.standing == "cancelled":
        return False
    alarmed = [entry for entry in incident.history if entry.alarmed]
    if not alarmed:
        return True
    if not call.field("nature"):
        # An urgency call names no subject, so the next one from a station looks just the same.
        return abs(utc - alarmed[-1].received_utc) > _URGENCY_REPEATS_FOR
    if call.kind in (Kind.ACKNOWLEDGEMENT, Kind.RELAY_ACKNOWLEDGEMENT):
        return False
    if abs(utc - incident.last.received_utc) > _DUPLICATE_FOR:
        return True
    if not call.valid:
        return False
    if call.address == own.mmsi and all(entry.call.address != own.mmsi for entry in alarmed):
        return True
    told = [entry.call.position for entry in alarmed if entry.call.position]
    if call.position and told and distance_nm(call.position, told[-1]) > _MOVED_NM:
        return True
    # What was answered before may have been another ship, or a lesser trouble.
    nameless = (incident.best.call.casualty or "").count("?") > 4
    natures = {entry.call.nature for entry in incident.history} - {None}
    worse = call.kind is Kind.ALERT and bool(natures) and call.nature not in {*natures, Nature.UNDESIGNATED}
    return nameless or worse
