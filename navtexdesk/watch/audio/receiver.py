"""One channel of audio, its decoder, and the state that a person sees."""

import math
from collections import deque
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, replace
from typing import Literal
from uuid import uuid4

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.fax.chart import Chart, ChartDraft
from navtexdesk.decoders.sitor.events import Draft, Message, Signal, Text
from navtexdesk.decoders.spurs import Heard, Spurs
from navtexdesk.devices.audio.inputs import AudioBlock
from navtexdesk.devices.sdr import band
from navtexdesk.geo import Position
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.stations.channels import Dial, khz_text
from navtexdesk.store.entry import Source
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import NO_AUDIO
from navtexdesk.watch.audio.meter import (
    OVERLOAD_ADVICE,
    QUIET_ADVICE,
    REPEATING_ADVICE,
    SILENCE_ADVICE,
    SILENCE_DBFS,
    LevelMeter,
)
from navtexdesk.watch.audio.sides import Sides
from navtexdesk.watch.audio.sound_input import SoundInput
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.events import AudioHeard, CallHeard, ChartHeard, EventQueue, MessageHeard, TextHeard
from navtexdesk.watch.guard import Guard
from navtexdesk.watch.hardware import Decoding
from navtexdesk.watch.notes import Notes
from navtexdesk.wording import phrases
from navtexdesk.wording.stations import station_label

State = Literal["starting", "no audio", "too quiet", "clipping", "listening", "receiving"]
_ZEROS_S, _BLOCKED_S, _OVERLOAD_TOLD_S, _AT_ONCE_S = 7.0, 60.0, 3600.0, 15.0
# Long enough to change a band or turn a knob. Noise counts for more than quiet, and a click for little.
_QUIET_S, _NOISE_COUNTS, _NOISE_IS_BACK_S = 120.0, 4.0, 100.0


@dataclass(frozen=True)
class SignalStatus:
    signal: Signal
    khz: float
    station: str


@dataclass(frozen=True)
class ReceiverStatus:
    name: str
    khz: float
    source: str
    state: State
    text: str
    """The state in a few words, such as `receiving Niton, SNR 12 dB`."""
    level_dbfs: float
    station: str
    signal: Signal | None
    """The strongest, which `station` sends."""
    signals: tuple[SignalStatus, ...] = ()
    fault: str = ""
    """Why there is no audio."""


class Receiver:
    def __init__(
        self,
        clock: Clock,
        alerts: Alerts,
        notes: Notes,
        events: EventQueue,
        guard: Guard,
        make_decoder: Callable[[int], Decoding],
        setup: ReceiverSetup,
        sound_input: SoundInput,
    ) -> None:
        self._clock, self._alerts, self._notes, self._events = clock, alerts, notes, events
        self._guard = guard
        self._make_decoder = make_decoder
        self.setup, self.sound_input = setup, sound_input
        self.name, self.khz = setup.name, setup.khz
        self._sides, self._meter = Sides(setup.side), LevelMeter()
        self._decoder: Decoding | None = None
        self._rate_hz = self._samples = 0
        self._tunings: deque[tuple[float, float]] = deque([(0.0, setup.khz)], maxlen=200)
        self._dial: Dial | None = None
        self._sdr_khz: tuple[float, ...] = ()
        """All the channels of its SDR."""
        self._spurs, self._overload_told_s = Spurs(), -math.inf
        self._drafts: dict[int, MessageHeard] = {}
        self._letters: dict[int, str] = {}
        """Both by lane."""
        self._fax: ChartHeard | None = None
        self.started = False
        self._sounded_s = self._ticked_s = self._clock.steady_s()
        self._quiet_s, self._radio_is_off = 0.0, False
        self._deaf_since_s: float | None = None

    @property
    def receiving(self) -> bool:
        """A telex transmission or a fax is being followed."""
        return bool(self._drafts or self._signals or self._fax)

    @property
    def receiving_sitor(self) -> bool:
        modes = [draft.message.mode for draft in self._drafts.values()] + [s.mode for s in self._signals]
        return any(mode != "rtty" for mode in modes)

    @property
    def level_dbfs(self) -> float:
        return SILENCE_DBFS if self.sound_input.fault else self._meter.level_dbfs

    @property
    def deafness(self) -> str | None:
        """Why it does not hear the band just now, even if that has not yet lasted long enough to alert."""
        quiet = self._radio_is_off or (self._meter.state == "too quiet" and not self.receiving)
        return self._fault() or (QUIET_ADVICE if self.started and quiet else None)

    @property
    def _signals(self) -> list[Signal]:
        return self._decoder.signals if self._decoder else []

    def retune(self, khz: float, dial: Dial | None = None, *, cut: bool = True) -> None:
        """The radio is now on another channel. Without `cut`, as for a scan, decoding runs on.

        Only with rig control is the `dial` known, and with it the frequency of each signal in the audio.
        """
        self._dial = dial
        if khz != self.khz:
            self.khz = khz
            self._tunings.append((self._samples / (self._rate_hz or 1), khz))
            if cut:
                self.finish()

    def hear(self, block: AudioBlock) -> None:
        if block.khz and self.khz not in block.khz:
            return  # from before a retune
        samples = self._sides.take(block, self.khz)
        if self._meter.feed(samples, block):
            self._sounded_s = self._clock.steady_s()
        if block.rate_hz != self._rate_hz:
            self.finish()
        self.started, self._rate_hz = True, block.rate_hz
        if block.strongest is not None:
            self._dial, self._sdr_khz = band.DIAL, block.khz
            self._spurs.hear(samples, self._samples / block.rate_hz, block.strongest)
        self._decoder = decoder = self._decoder or self._make_decoder(block.rate_hz)
        self._samples += len(samples)
        self._decode(lambda: decoder.feed(samples))
        self.sound_input.proven |= self.receiving
        self._events.publish(AudioHeard(self.name, samples, block.rate_hz, bool(block.khz)))

    def finish(self) -> None:
        """The audio breaks off here: keep what was arriving."""
        if self._decoder:
            self._decode(self._decoder.flush)
        self._restart()

    def remove(self) -> None:
        self.finish()
        self._alerts.clear(NO_AUDIO, self.name)

    def tick(self) -> None:
        """Raise or clear this receiver's alert, and record each gap in its audio."""
        now_s = self._clock.steady_s()
        if self.sound_input.fault and self._decoder:
            self.finish()
        self._count_quiet(now_s)
        if self._sdr_khz and self._meter.clipping and now_s > self._overload_told_s + _OVERLOAD_TOLD_S:
            self._overload_told_s = now_s
            self._notes.add("sound", f"{self} is clipping. {OVERLOAD_ADVICE}")
        if fault := self._fault() or (QUIET_ADVICE if self._radio_is_off else None):
            if self._deaf_since_s is None and fault == REPEATING_ADVICE:
                self.sound_input.reopen()  # which may free a stuck driver
            lasted_s = max(now_s - self._sounded_s, self._quiet_s, self._meter.blocked_s)
            self._deaf_since_s = self._deaf_since_s or now_s - lasted_s
            self._alerts.raise_(NO_AUDIO, f"{self.name} hears nothing. {fault}", about=self.name)
        elif self._deaf_since_s is not None:
            self._alerts.clear(NO_AUDIO, self.name)
            self._notes.add("gap", f"{self.name} had no audio for {now_s - self._deaf_since_s:.0f} s.")
            self._deaf_since_s = None

    def wake(self) -> None:
        """After the computer slept, the input gets time to come back before it counts as dead."""
        self.finish()
        if self._deaf_since_s is None:
            self.started, self._sounded_s = False, self._clock.steady_s()

    def status(self, own: Position | None) -> ReceiverStatus:
        signals = tuple(self._signal_status(signal, own) for signal in self._signals)
        signal, station = (signals[0].signal, signals[0].station) if signals else (None, "")
        state = self._state(signal)
        text: str = state
        if signal and state == "receiving":
            text = f"receiving {station}".strip() + f", {phrases.snr(signal.snr_db)}"
            text += f", and {len(signals) - 1} more" if len(signals) > 1 else ""
        elif self._fax and state == "receiving":
            text = f"receiving fax, {phrases.snr(self._fax.chart.snr_db)}"
        text += ", clipping" if state == "receiving" and self._meter.clipping else ""
        source, fault = self.sound_input.source, self._fault() or ""
        return ReceiverStatus(
            self.name, self.khz, source, state, text, self.level_dbfs, station, signal, signals, fault
        )

    def _signal_status(self, signal: Signal, own: Position | None) -> SignalStatus:
        khz = self._channel(self.khz, signal.centre_hz)
        return SignalStatus(signal, khz, station_label(khz, self._letters.get(signal.lane), own))

    def __str__(self) -> str:
        return f"{self.name} ({khz_text(self.khz)})"

    def _state(self, signal: Signal | None) -> State:
        if self._fault():
            return "no audio"
        if not self.started:
            return "starting"
        return "receiving" if signal or self._fax else self._meter.state

    def _count_quiet(self, now_s: float) -> None:
        """A radio that is off leaves the sound card's own last bit, which is not quite silence."""
        elapsed_s, self._ticked_s = min(now_s - self._ticked_s, 10.0), now_s
        if not self.started or self._fault():
            return
        quiet = self._meter.state == "too quiet" and not self.receiving
        self._quiet_s += elapsed_s if quiet else -_NOISE_COUNTS * elapsed_s
        self._quiet_s = min(max(self._quiet_s, 0.0), _QUIET_S)
        was_off = self._radio_is_off
        self._radio_is_off = self._quiet_s >= (_NOISE_IS_BACK_S if was_off else _QUIET_S)
        if self._radio_is_off and not was_off:
            self._notes.add("gap", f"{self.name} hears no band noise; the radio may be off.")

    def _fault(self) -> str | None:
        if self.sound_input.fault or not self.started:
            return self.sound_input.fault
        if self._clock.steady_s() - self._sounded_s > _ZEROS_S:
            return SILENCE_ADVICE
        return self._meter.blockage if self._meter.blocked_s > _BLOCKED_S else None

    def _decode(self, step: Callable[[], Iterable[object]]) -> None:
        try:
            events = list(step())
        except Exception as error:
            self._guard.report_crash("decoder", error)
            self._restart()
            return
        for event in events:
            if not (self._sdr_khz and self._is_from_elsewhere(event)):
                self._dispatch(event)
        for lane in self._letters.keys() - self._drafts.keys() - {signal.lane for signal in self._signals}:
            del self._letters[lane]

    def _is_from_elsewhere(self, event: object) -> bool:
        """Whether it belongs to another frequency of the SDR. What has been told of is seen through."""
        heard = event.message if isinstance(event, Draft) else event
        if isinstance(heard, Message):
            if heard.lane in self._drafts:
                return False
            if self._channel(self.khz, heard.centre_hz) in set(self._sdr_khz) - {self.khz}:
                return True
            # However like a neighbour's it sounds, an identity of its own is no spur's.
            if heard.id and (beside := self._heard_beside()) and heard.id not in beside:
                return False
        elif isinstance(heard, Call):
            # Even as a spur it tells of real distress, on a channel that may be unwatched.
            if heard.is_distress and heard.symbols not in self._heard_beside():
                return False
        elif self._fax and isinstance(heard, Chart | ChartDraft):
            return False
        return isinstance(heard, Heard) and self._spurs.is_spur(heard, self._signals)

    def _heard_beside(self) -> set[Hashable]:
        since_s, last = self._clock.steady_s() - _AT_ONCE_S, self.sound_input.identities
        return {name for khz, (name, at_s) in last.items() if khz != self.khz and at_s > since_s}

    def _dispatch(self, event: object) -> None:
        if isinstance(event, Text) and event.latin:
            self._events.publish(TextHeard(self.name, event.latin, event.lane))
        elif isinstance(event, Call):
            if event.is_distress:
                self.sound_input.identities[self.khz] = event.symbols, self._clock.steady_s()
            self._events.publish(CallHeard(self.name, self._khz_at((event.start_s + event.end_s) / 2), event))
        elif isinstance(event, Draft):
            self._drafts[event.message.lane] = draft = self._heard(event.message, finished=False)
            self._events.publish(draft)
        elif isinstance(event, Message):
            self._events.publish(self._heard(event, finished=True))
            self._drafts.pop(event.lane, None)
        elif isinstance(event, Chart | ChartDraft):
            khz = self._fax.khz if self._fax else self._khz_at(event.end_s)
            heard = ChartHeard(self.name, khz, event, finished=isinstance(event, Chart))
            self._fax = None if heard.finished else heard
            self._events.publish(heard)

    def _heard(self, message: Message, finished: bool) -> MessageHeard:
        if message.id:
            self._letters[message.lane] = message.id[0]
            self.sound_input.identities[self.khz] = message.id, self._clock.steady_s()
        if draft := self._drafts.get(message.lane):
            return replace(draft, message=message, finished=finished)
        khz = self._channel(self._khz_at(message.start_s), message.centre_hz)
        return MessageHeard(message, Source("live", khz, self.name), uuid4().hex, finished)

    def _channel(self, tuned_khz: float, centre_hz: float | None) -> float:
        return self._dial.channel(tuned_khz, centre_hz) if self._dial and centre_hz else tuned_khz

    def _khz_at(self, audio_s: float) -> float:
        return next(
            (khz for since_s, khz in reversed(self._tunings) if since_s <= audio_s), self._tunings[0][1]
        )

    def _restart(self) -> None:
        drafts, self._drafts, self._letters = self._drafts, {}, {}
        self._decoder, self._samples, self._spurs = None, 0, Spurs()
        self._tunings.clear()
        self._tunings.append((0.0, self.khz))
        if fax := self._fax:
            self._fax = None
            self._events.publish(replace(fax, finished=True))
        for draft in drafts.values():
            self._events.publish(replace(draft, finished=True))
