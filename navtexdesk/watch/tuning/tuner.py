"""The service that gathers the claims on the radio and carries out the policy's decision."""

import math
from contextlib import suppress
from datetime import datetime
from functools import partial

from navtexdesk.decoders.dsc.call import Kind
from navtexdesk.decoders.dsc.channels import is_dsc_channel
from navtexdesk.devices.rig.radio import Report
from navtexdesk.errors import UserError
from navtexdesk.geo import distance_nm
from navtexdesk.settings import declared
from navtexdesk.settings.receivers import parse_khz
from navtexdesk.stations.channels import khz_text
from navtexdesk.stations.planner import Slot
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.audio.receiver import Receiver
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.audio.setups import tuned_setup
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import AudioHeard, CallHeard, ChartHeard, MessageStored, Request, TextHeard
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.tuning import planning, radio_settings, status
from navtexdesk.watch.tuning.by_hand import ByHand
from navtexdesk.watch.tuning.idle import IdleTuning
from navtexdesk.watch.tuning.policy import Claim, Reason, decide
from navtexdesk.watch.tuning.retunes import CallRetunes, claim_for
from navtexdesk.watch.tuning.rig_driver import RigDriver
from navtexdesk.watch.tuning.running_plan import LEAD, RunningPlan
from navtexdesk.watch.tuning.sdr_driver import SdrDriver
from navtexdesk.watch.tuning.status import PART
from navtexdesk.watch.writer import Writer

IDLE_S = 30.0
"""A signal that has brought no text for this long is idling, and is no message in progress."""
REPLAN_NM = 10
_WEATHER_EVERY_S = 300
_FOLLOW = {Reason.DISTRESS: declared.FOLLOW_DISTRESS, Reason.ANNOUNCEMENT: declared.FOLLOW_ANNOUNCEMENTS}


class Tuner(Service):
    """Obeys the requests `tune` (with `khz`), `resume` and `undo`; by hand, `tuned` and `skip`."""

    name, part = "tuner", PART

    def __init__(
        self,
        clock: Clock,
        store: Store,
        writer: Writer,
        alerts: Alerts,
        notes: Notes,
        receivers: Receivers,
        position: OwnPosition,
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._notes, self._receivers, self._position = notes, receivers, position
        self._make_driver = partial(RigDriver, clock, store.settings, alerts, notes)
        self.driver: RigDriver | SdrDriver | None = None
        self._plan = RunningPlan(planning.heard_before(self._store))
        self._planned_at = planning.last_position(self._store)
        self._planned_at_saved = False
        self._weather: frozenset[str] = frozenset()
        self._weather_due_s = -math.inf
        self._retunes = CallRetunes()
        self._idle = IdleTuning(store.settings, alerts, notes)
        self._tuning_notes = status.TuningNotes(alerts, notes, receivers)
        self._by_hand = ByHand(store, writer, notes)
        self._operator: Claim | None = None
        self._operator_s = -math.inf
        self._text_s: dict[str, float] = {}
        """For each receiver that has a signal, when that began or last brought text."""
        self._now_s = self._clock.steady_s()
        self._overrun_s = 0.0

    @property
    def _receiver(self) -> Receiver:
        return self._receivers.tuned

    def handle(self, event: object) -> None:
        scanner = self._idle.scanner
        if isinstance(event, AudioHeard):
            if scanner and event.receiver == self._receiver.name:
                scanner.hear(event.samples, event.rate_hz)
        elif isinstance(event, TextHeard | ChartHeard):
            self._text_s[event.receiver] = self._clock.steady_s()
        elif isinstance(event, CallHeard):
            self._take_call(event)
        elif isinstance(event, MessageStored) and not event.entry.arriving and event.entry.weather:
            self._weather_due_s = -math.inf
        elif isinstance(event, Request):
            self._obey(event)

    def _take_call(self, heard: CallHeard) -> None:
        call, scanner = heard.call, self._idle.scanner
        # A distress call may have an expansion or a repeat behind it.
        if scanner and scanner.stopped and heard.receiver == self._receiver.name and not call.is_distress:
            scanner.hop()
        if call.valid and call.kind == Kind.CANCELLATION:
            self._retunes.end_distress(call.casualty)
        claim = claim_for(call, heard.khz, self._position.now)
        if claim and call.is_distress and not self._is_obeyed(claim):
            here = self._in_control and heard.receiver == self._receiver.name and is_dsc_channel(heard.khz)
            claim = Claim(Reason.DISTRESS, heard.khz, f"waiting for {claim.why}", stay=True) if here else None
        if not claim or not claim.khz or claim.khz in self._fixed_khz():
            return
        if self._is_obeyed(claim) and self._retunes.add(claim, call.casualty):
            self._notes.add("tuning", f"DSC: {claim.why} on {khz_text(claim.khz)}.")

    def _obey(self, request: Request) -> None:
        if request.name == "resume":
            self._operator = None
        elif request.name == "undo" and self._retunes.undo():
            self._notes.add("tuning", "The retune for a DSC call was undone.")
        elif request.name == "tuned" and not self._in_control:
            with suppress(UserError):
                self._by_hand.tuned(self._receiver, parse_khz(request.arguments.get("khz")))
        elif request.name == "skip":
            self._by_hand.skip(str(request.arguments.get("key")))
        elif request.name == "tune":
            try:
                if not self.driver:
                    raise UserError("The radio cannot be tuned, since rig control is not set up.")
                self._yield_to(parse_khz(request.arguments.get("khz")), "tuned on request")
            except UserError as error:
                self._notes.add("tuning", str(error))

    def _yield_to(self, khz: float | None, why: str) -> None:
        minutes = self._store.settings.get(declared.STAND_BACK_MINUTES)
        why += f", so automatic tuning waits {minutes:g} min, or until told to resume"
        self._operator, self._operator_s = Claim(Reason.OPERATOR, khz, why), self._clock.steady_s()

    def tick(self) -> None:
        now_utc, before_s, self._now_s = self._clock.utc(), self._now_s, self._clock.steady_s()
        elapsed_s = self._now_s - before_s
        self._follow_settings()
        self._replan(now_utc)
        refused_khz = self.driver.refused_khz if self.driver else []
        slot, ending = self._due(now_utc + LEAD, refused_khz), self._due(now_utc, refused_khz)
        if not slot and ending and not ending.entry.is_msi:  # it has no overrun, so it keeps its end
            slot = ending
        # What was heard since the last tick was heard where the radio stood then.
        self._text_s = {r.name: self._text_s.get(r.name, self._now_s) for r in self._receivers if r.receiving}
        receiving = self._is_busy(self._receiver)
        self._retunes.advance(elapsed_s, self._receiver.khz if self._in_control else None, receiving)
        claim = None
        if self.driver:
            if slot and self._plan.listen(slot, now_utc, elapsed_s, self._receiver.khz, receiving):
                self._writer.put_state(planning.HEARD_STATE, dict(self._plan.heard))
            claim = self._drive(self.driver, slot, elapsed_s)
        self.hurried = bool(self.driver) and self._receivers.watch_dsc
        self._publish(claim, now_utc)

    def _drive(self, driver: RigDriver | SdrDriver, slot: Slot | None, elapsed_s: float) -> Claim:
        if (report := driver.collect()) and report.touched:
            use = "is transmitting" if report.transmitting else "has used it"
            self._yield_to(None, f"the operator {use}")
        if driver.khz and isinstance(driver, RigDriver):
            hopping = {self._receiver.khz, driver.khz} <= set(self._idle.channels)
            self._receiver.retune(driver.khz, radio_settings.dial(self._store.settings), cut=not hopping)
        if self._idle.scanner:
            self._idle.scanner.advance(driver.khz)
        claims = self._claims(slot, driver.refused_khz)
        wanted = decide(claims, flooded=self._retunes.flooded)
        arriving = self._arriving(wanted.khz)
        if arriving and wanted.khz not in (None, arriving.khz or driver.khz):
            claims.append(arriving)
            self._overrun_s += elapsed_s
        else:
            self._overrun_s = 0
        claim = decide(claims, self._overrun_s, self._retunes.flooded)
        away = claim.reason not in (Reason.REST, Reason.MESSAGE) or driver.report.fault
        if self._idle.scanner and away:
            self._idle.scanner.pause()
        driver.steer(claim, quick=claim.reason == Reason.REST and self._idle.may_hurry)
        return claim

    def _claims(self, slot: Slot | None, refused_khz: list[float]) -> list[Claim]:
        if self._now_s - self._operator_s >= 60 * self._store.settings.get(declared.STAND_BACK_MINUTES):
            self._operator = None
        claims = [claim for claim in self._calls() if claim.khz not in refused_khz]
        setup = tuned_setup(self._store.settings)
        claims.append(self._idle.claim(setup.khz, refused_khz, can_scan=not setup.on_sdr))
        if slot and set(slot.khz).difference(refused_khz):
            claims.append(self._plan.claim(slot, refused_khz))
        return [*claims, self._operator] if self._operator else claims

    def _calls(self) -> list[Claim]:
        return [claim for claim in self._retunes.claims() if self._is_obeyed(claim)]

    def _is_obeyed(self, claim: Claim) -> bool:
        if claim.voice and isinstance(self.driver, SdrDriver):  # nobody would hear it
            return False
        return claim.stay or self._store.settings.get(_FOLLOW[claim.reason])

    def _due(self, at_utc: datetime, refused_khz: list[float]) -> Slot | None:
        following = self._store.settings.get(declared.FOLLOW_SCHEDULE)
        return self._plan.due(at_utc, self._fixed_khz(), refused_khz) if following else None

    def _fixed_khz(self) -> list[float]:
        """What the other receivers hear anyway."""
        moving = self._receivers.on_radio()
        return [each.khz for each in self._receivers if each not in moving and not each.sound_input.fault]

    def _is_busy(self, receiver: Receiver) -> bool:
        return self._now_s - self._text_s.get(receiver.name, -math.inf) < IDLE_S

    def _arriving(self, wanted_khz: float | None) -> Claim | None:
        if self._idle.scanner and self._idle.scanner.stopped:
            return Claim(Reason.MESSAGE, self._idle.scanner.khz, "a DSC call is arriving")
        cut = self._has_message(wanted_khz)
        return Claim(Reason.MESSAGE, None, "a message is still arriving") if cut else None

    def _has_message(self, lost_at_khz: float | None = None) -> bool:
        """Fax and teletype stations never pause, and would keep the radio from the next broadcast."""
        return any(self._is_busy(r) and r.receiving_sitor for r in self._receivers.on_radio(lost_at_khz))

    @property
    def _in_control(self) -> bool:
        return bool(self.driver and not self.driver.report.fault)

    def _follow_settings(self) -> None:
        setup, old = tuned_setup(self._store.settings), self.driver
        config = setup.input if setup.on_sdr else radio_settings.rig_config(self._store.settings)
        if config != (old and old.config):
            if isinstance(config, str):
                self.driver = SdrDriver(self._receivers, config)
            else:
                previous = old if isinstance(old, RigDriver) else None
                self.driver = self._make_driver(config, previous) if config else None
            self._operator = None
            self._by_hand.forget()
            if old:
                old.retire()
                self._receiver.retune(self._receiver.setup.khz)
        self._by_hand.follow(self._receiver)

    def _replan(self, now_utc: datetime) -> None:
        own, planned = self._position.now, self._planned_at if self._planned_at_saved else None
        if own and (planned is None or distance_nm(own, planned) >= REPLAN_NM):
            self._planned_at, self._planned_at_saved = own, True
            self._writer.put_state(planning.POSITION_STATE, own)
        if self._now_s >= self._weather_due_s:
            self._weather_due_s = self._now_s + _WEATHER_EVERY_S
            self._weather = planning.weather_entries(self._store, own or self._planned_at, now_utc)
        wishes = planning.wishes(self._store, self._weather)
        self._plan.refresh(self._store.settings.get(declared.SCHEDULE), self._planned_at, wishes, now_utc)

    def _publish(self, claim: Claim | None, now_utc: datetime) -> None:
        report = self.driver.report if self.driver else Report()
        khz, scanning = self._receiver.khz, self._idle.scanning
        text, reminder = report.fault or "The radio is tuned by hand.", None
        if claim and self._in_control:
            text = status.describe(claim, khz, scanning)
            if self.driver and self.driver.khz and claim.khz in (None, self.driver.khz):
                self._tuning_notes.arrived(claim, text, scanning)
            elif not (scanning and claim.reason == Reason.REST):
                text = report.refusal or f"Tuning to {khz_text(claim.khz or khz)}: {claim.why}."
        else:
            self._tuning_notes.released()
            here = {khz, self._receiver.setup.khz}
            due = filter(None, (self._due(now_utc + status.REMINDER, []), self._due(now_utc, [])))
            slot = next((each for each in due if each in self._plan.errands or here & set(each.khz)), None)
            call = next(iter(self._calls()), None)
            reminder = self._by_hand.remind(self._receiver, slot, call, now_utc, self._has_message())
        upcoming = self._plan.upcoming(now_utc)
        self.status = status.TuningStatus(
            control=self.driver is not None,
            khz=khz,
            reason=claim.reason.name.lower() if claim and self._in_control else "",
            text=text,
            fault=report.fault,
            reads_back=report.reads_back,
            next=status.next_text(upcoming, self._planned_at is not None),
            next_station=upcoming.entry.station if upcoming else "",
            next_utc=upcoming.start_utc if upcoming else None,
            next_far_nm=status.beyond_range_nm(upcoming),
            reminder=reminder.text if reminder else "",
            to_tune=reminder if reminder and reminder.khz != khz else None,
            unwatched=self._tuning_notes.log_unwatched(),
            can_resume=self._operator is not None,
            can_undo=bool(self._calls()),
            scan_round_s=self._idle.scanner.round_s if self._idle.scanner and scanning else None,
        )

    def close(self) -> None:
        if self.driver:
            self.driver.close()
