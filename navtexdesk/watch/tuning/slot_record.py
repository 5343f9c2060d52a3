"""Records how each planned slot ends, and cautions when what should be heard is not."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from navtexdesk.coverage.prediction import prospect
from navtexdesk.settings.declared import SCHEDULE, SHIP_NOISE
from navtexdesk.stations.channels import nearest
from navtexdesk.stations.naming import identify
from navtexdesk.stations.planner import Slot, Wishes
from navtexdesk.store.entry import Entry
from navtexdesk.store.senders import match_sender
from navtexdesk.store.slots import Outcome, SlotLog, SlotResult
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import NOTHING_HEARD
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import CallHeard, ChartHeard, MessageHeard
from navtexdesk.watch.service import Service
from navtexdesk.watch.tuning import planning
from navtexdesk.watch.tuning.running_plan import RunningPlan
from navtexdesk.watch.writer import Writer
from navtexdesk.wording import heard as words

MISSES_FOR_CAUTION = 3
_STATE = "slots"
_LOOK_EVERY_S, _LONGEST_LOOK_S = 2.0, 30.0
_LISTENED_SHARE = 0.9
_LONGEST_GAP = timedelta(days=7)
_SAME_KHZ = 0.3
_OUT_OF_SLOT = timedelta(minutes=10)
"""A long message ends after its slot, and our clock may be out."""


@dataclass
class _Listening:
    """A slot under way."""

    slot: Slot
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    """By the reason for not listening; under the empty one, those listened."""
    heard: bool = False
    others_heard: bool = False


class SlotRecord(Service):
    name = "reception record"

    def __init__(
        self, clock: Clock, store: Store, writer: Writer, alerts: Alerts, receivers: Receivers
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._receivers, self._log, self._plan = receivers, SlotLog(store.db), RunningPlan({})
        self._open: dict[tuple[str, datetime], _Listening] = {}
        self._last_ended: list[_Listening] = []
        self._last_heard: tuple[str, datetime] | None = None
        """Its slot may not have begun yet."""
        self._listeners: set[str] = set()
        """The receivers that have listened to a slot: only their aerials are in question."""
        self._looked_utc, self._starting = clock.utc(), True
        self._missed: list[str] = []
        """The last good slots that stayed silent, since any station was heard."""
        self._resume()

    def _resume(self) -> None:
        try:
            looked_s, missed = self._store.state.get(_STATE)
            self._looked_utc, self._missed = datetime.fromtimestamp(looked_s, UTC), list(map(str, missed))
        except (TypeError, ValueError, OverflowError, OSError):  # the first start, or a damaged store
            self._save_state()
        self._caution()

    def tick(self) -> None:
        now_utc = self._clock.utc()
        elapsed_s = (now_utc - self._looked_utc).total_seconds()
        if 0 <= elapsed_s < _LOOK_EVERY_S:
            return
        ended = [each for each in self._open.values() if not _is_on(each.slot, now_utc)]
        if self._starting or not 0 <= elapsed_s <= _LONGEST_LOOK_S:
            ended, elapsed_s = ended + self._slept_through(now_utc), 0
        self._looked_utc, self._starting = now_utc, False
        self._finish(ended)
        for listening in self._under_way(now_utc):
            listening.seconds[self._hindrance(listening)] += elapsed_s

    def handle(self, event: object) -> None:
        if isinstance(event, CallHeard) and event.call.valid and event.receiver in self._listeners:
            self._forget_misses()
        elif isinstance(event, ChartHeard):
            for listening in self._under_way(self._clock.utc()):
                if not listening.heard and nearest(event.khz, listening.slot.khz, _SAME_KHZ):
                    self._count_heard(listening, event.khz)
        # What another receiver passes on over the network says nothing of our own aerial.
        elif isinstance(event, MessageHeard) and any(
            r.name == event.source.receiver for r in self._receivers
        ):
            self._forget_misses()
            now_utc = self._clock.utc()
            for listening in self._under_way(now_utc):
                self._take(event, listening)
            for slot in (*(each.slot for each in self._last_ended), *self._plan.slots):
                is_close = slot.start_utc - _OUT_OF_SLOT <= now_utc < slot.end_utc + _OUT_OF_SLOT
                if slot.entry.letter and is_close and not _is_on(slot, now_utc):
                    self._take(event, _Listening(slot))

    def close(self) -> None:
        self._save_state()

    def _take(self, event: MessageHeard, listening: _Listening) -> None:
        slot, identity = listening.slot, event.message.id
        if listening.heard or not nearest(event.source.khz, slot.khz, _SAME_KHZ):
            return
        letter = slot.entry.letter
        if letter and ((identity or " ")[0] != letter or self._is_anothers(event, slot)):
            listening.others_heard = True
        else:
            self._count_heard(listening, event.source.khz)

    def _count_heard(self, listening: _Listening, khz: float) -> None:
        slot = listening.slot
        listening.heard, self._last_heard = True, (slot.entry.id, slot.start_utc)
        self._save([_result(slot, "heard", khz=khz)])

    def _is_anothers(self, event: MessageHeard, slot: Slot) -> bool:
        """Whether its words show it to come from a far station that has the same letter."""
        own, now_utc = planning.last_position(self._store), self._clock.utc()
        match = match_sender(Entry.unstored(event.message, event.source, now_utc), own)
        unread = identify(event.source.khz, slot.entry.letter, own, now_utc)
        return bool(match and unread and match.station.name not in (slot.entry.station, unread.station.name))

    def _under_way(self, now_utc: datetime) -> list[_Listening]:
        get = self._store.settings.get
        in_any_language = Wishes(site=get(SHIP_NOISE))
        self._plan.refresh(get(SCHEDULE), planning.last_position(self._store), in_any_language, now_utc)
        for slot in self._plan.slots:
            if _is_on(slot, now_utc):
                key = slot.entry.id, slot.start_utc
                self._open.setdefault(key, _Listening(slot, heard=key == self._last_heard))
        return [each for each in self._open.values() if _is_on(each.slot, now_utc)]

    def _hindrance(self, listening: _Listening) -> str:
        """What keeps us from listening to it now; empty if nothing does."""
        tuned = [each for each in self._receivers if nearest(each.khz, listening.slot.khz, _SAME_KHZ)]
        if not tuned:
            return words.elsewhere(self._receivers.tuned.khz)
        hearing = [each for each in tuned if each.status(None).state not in ("starting", "no audio")]
        self._listeners.update(each.name for each in hearing)
        listening.others_heard |= any(each.receiving for each in hearing)
        return "" if hearing else words.NO_AUDIO

    def _slept_through(self, now_utc: datetime) -> list[_Listening]:
        """The slots that began and ended since the last look, as they are planned from here."""
        from_utc = max(self._looked_utc, now_utc - _LONGEST_GAP)
        rows = planning.day_plan(self._store, from_utc, hours=(now_utc - from_utc) / timedelta(hours=1))
        over = (row.slot for row in rows if row.slot.end_utc <= now_utc)
        return [_Listening(slot) for slot in over if (slot.entry.id, slot.start_utc) not in self._open]

    def _finish(self, ended: list[_Listening]) -> None:
        if not ended:
            return
        results = []
        recent = (each for each in self._last_ended if self._looked_utc - each.slot.end_utc < _OUT_OF_SLOT)
        self._last_ended = [*recent, *ended]
        for listening in ended:
            slot = listening.slot
            self._open.pop((slot.entry.id, slot.start_utc), None)
            if not listening.heard:
                results.append(_unheard(listening))
                if results[-1].outcome == "nothing heard" and _was_owed(listening):
                    self._missed.append(f"{slot.entry.station} at {slot.start_utc:%H:%M}")
        del self._missed[:-MISSES_FOR_CAUTION]
        self._save(results)
        self._save_state()
        self._caution()

    def _forget_misses(self) -> None:
        if self._missed:
            self._missed = []
            self._save_state()
            self._alerts.clear(NOTHING_HEARD)

    def _caution(self) -> None:
        if len(self._missed) >= MISSES_FOR_CAUTION:
            self._alerts.raise_(NOTHING_HEARD, words.silence(self._missed))

    def _save(self, results: list[SlotResult]) -> None:
        self._writer.save(lambda: self._log.save(*results))

    def _save_state(self) -> None:
        self._writer.put_state(_STATE, [self._looked_utc.timestamp(), list(self._missed)])


def _is_on(slot: Slot, now_utc: datetime) -> bool:
    return slot.start_utc <= now_utc < slot.end_utc


def _unheard(listening: _Listening) -> SlotResult:
    slot, seconds = listening.slot, listening.seconds.copy()
    length_s = (slot.end_utc - slot.start_utc).total_seconds()
    seconds[words.NOT_RUNNING] = length_s - sum(seconds.values())
    if seconds.pop("", 0) >= _LISTENED_SHARE * length_s:
        return _result(slot, "nothing heard", words.why_silent(slot.expected_snr_db, listening.others_heard))
    return _result(slot, "not listened to", max(seconds, key=seconds.__getitem__))


def _was_owed(listening: _Listening) -> bool:
    """It should have been good, and the station surely exists."""
    slot = listening.slot
    is_good = slot.expected_snr_db is not None and prospect(slot.expected_snr_db) == "good"
    return is_good and slot.entry.confidence != "unconfirmed" and not listening.others_heard


def _result(slot: Slot, outcome: Outcome, reason: str = "", khz: float | None = None) -> SlotResult:
    entry = slot.entry
    return SlotResult(
        entry.id, slot.start_utc, entry.station, khz or slot.khz[0], outcome, reason, slot.expected_snr_db
    )
