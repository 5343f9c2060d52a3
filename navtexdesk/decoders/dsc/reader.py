"""Blocks of audio in, DSC calls out."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from navtexdesk.decoders.dsc.call import Call, Kind
from navtexdesk.decoders.dsc.demod import grammar
from navtexdesk.decoders.dsc.demod.burst import Burst
from navtexdesk.decoders.dsc.demod.decide import CallOdds, Copies, Verdict, slots_for
from navtexdesk.decoders.dsc.demod.search import WINDOW_BLOCKS, Candidate, PhasingSearch
from navtexdesk.decoders.dsc.demod.waveforms import SHORTEST_CALL_SLOTS, WORDS
from navtexdesk.decoders.dsc.symbols import Format
from navtexdesk.decoders.modem.blocks import BLOCK_RATE_HZ, BLOCK_S, STEP_BLOCKS
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.subtraction import Trace

_HISTORY_BLOCKS = round(16 / BLOCK_S)  # The longest call with the longest expansion.
_RIVALS = 1.3 * BLOCK_RATE_HZ  # Phasing also fits itself a few slots early or late.
_SAME_INSTANT_S = 0.05
_REMEMBERED = 16
_CHANNEL_HZ = 300
_ALERT_SYMBOLS = 16
_CLEARLY_OTHER = -4.0
_ATTEMPT_S = 40.0  # Five alerts, back to back.
_FINER_SLOTS = 20  # A finer position with its check, after up to three fillers.


@dataclass(frozen=True)
class _Pending:
    burst: Burst
    slots: int = SHORTEST_CALL_SLOTS
    """How much must be heard before the next try."""
    call: Call | None = None
    """Once reported, while its expansion is awaited."""


class DscReader:
    """Reports each call as it ends, and again, with the same `start_s`, if an expansion follows."""

    def __init__(self) -> None:
        self._search = PhasingSearch()
        self._history = Stretch.empty()
        self._traces: Sequence[Trace] = ()
        self._pending: list[_Pending] = []
        self._last_valid: deque[tuple[Burst, int]] = deque(maxlen=_REMEMBERED)
        self._reported: deque[Call] = deque(maxlen=_REMEMBERED)
        self._damaged_alerts: tuple[float, Copies] | None = None

    def due(self, count: int) -> bool:
        """Whether a call may have ended by the time that `count` blocks have been heard."""
        return any(self._is_due(pending, count) for pending in self._pending)

    def awaits_expansion(self, call: Call) -> bool:
        return any(pending.call is call for pending in self._pending)

    def feed(
        self, blocks: Stretch, telex_hz: float | None = None, traces: Sequence[Trace] = ()
    ) -> list[Call]:
        """The blocks must not run past the end of a step.

        At `telex_hz` there is nothing but telex throughout. The `traces` of other telex are subtracted.
        """
        self._traces = traces
        held = _HISTORY_BLOCKS if self._pending else WINDOW_BLOCKS + 2
        self._history = self._history.blocks(blocks.first - held, blocks.first).followed_by(blocks)
        if blocks.end % STEP_BLOCKS == 0:
            for candidate in self._search.step(self._history, telex_hz, traces):
                self._consider(candidate)
        return self._read(final=False)

    def flush(self) -> list[Call]:
        """End the audio. A call that it cuts short is reported as damaged."""
        if self._history.end % STEP_BLOCKS:
            for candidate in self._search.step(self._history, None, self._traces):
                self._consider(candidate)
        return self._read(final=True)

    def _is_due(self, pending: _Pending, count: int) -> bool:
        """Beneath telex, a call waits until that has been rebuilt: all but the end of the last whole step."""
        read = self._history.end - self._history.end % STEP_BLOCKS
        centre_hz = pending.burst.candidate.centre_hz
        if any(
            trace.end >= read and abs(trace.centre_hz - centre_hz) < _CHANNEL_HZ for trace in self._traces
        ):
            count = read - 1
        return pending.burst.heard(count) >= pending.slots

    def _consider(self, candidate: Candidate) -> None:
        if self._is_inside_a_call(candidate):
            return
        rivals = [p for p in self._pending if _are_rivals(p.burst.candidate, candidate)]
        if all(candidate.rank > rival.burst.candidate.rank for rival in rivals):
            self._pending = [p for p in self._pending if p not in rivals] + [_Pending(Burst(candidate))]

    def _read(self, final: bool) -> list[Call]:
        calls = []
        while due := [p for p in self._pending if final or self._is_due(p, self._history.end)]:
            if call := self._try(min(due, key=lambda pending: pending.burst.candidate.start)):
                calls.append(call)
        for call in sorted(calls, key=lambda call: -(call.snr_db or 0)):
            if any(_is_image(call, earlier) for earlier in self._reported):
                calls.remove(call)
            else:
                self._reported.append(call)
        return calls

    def _try(self, pending: _Pending) -> Call | None:
        """Read what has been heard. `pending` is put back if more of it is to come."""
        self._pending.remove(pending)
        odds = pending.burst.listen(self._history, self._traces, pending.slots)
        if odds is None:
            return None
        copies = Copies.from_slots(odds)
        if call := pending.call:
            done = len(call.symbols) + 1
            reading = CallOdds(copies.after(done), grammar.expansions(call.eos or 0), nothing=0.5)
        else:
            done, reading = 0, CallOdds(copies, grammar.calls())
        cut_short = len(odds) < pending.slots
        if not cut_short and (end := reading.next_end((len(odds) - slots_for(done)) // 2)):
            self._pending.append(replace(pending, slots=slots_for(done + end)))
            return None
        if call:
            return self._expanded(call, reading.verdict(), pending.burst)
        return self._report(reading.verdict(), copies, pending.burst)

    def _report(self, verdict: Verdict, copies: Copies, burst: Burst) -> Call | None:
        if not _has_format(verdict, copies):
            return None
        verdict = self._with_repeats(verdict, copies, burst.time_s(0))
        slots = slots_for(len(verdict.symbols))
        start_s, end_s = self._audio_s(burst, 0), self._audio_s(burst, slots)
        centre_hz = burst.candidate.centre_hz
        call = Call(*verdict, snr_db=burst.snr_db, start_s=start_s, end_s=end_s, centre_hz=centre_hz)
        if call.valid:
            self._last_valid.append((burst, slots))
            self._pending = [p for p in self._pending if not self._is_inside_a_call(p.burst.candidate)]
        if call.eos and (call.field("nature") or call.kind is Kind.POSITION):
            self._pending.append(_Pending(burst, slots + _FINER_SLOTS, call))
        return call

    def _expanded(self, call: Call, verdict: Verdict, burst: Burst) -> Call | None:
        if not verdict.valid:
            return None
        expansion = tuple(value for value in verdict.symbols if value is not None)
        end_s = self._audio_s(burst, slots_for(len(call.symbols + expansion) + 3))
        return replace(call, expansion=expansion, end_s=end_s)

    def _audio_s(self, burst: Burst, slot: int) -> float:
        return max(0.0, float(self._history.audio_s(np.array(burst.time_s(slot)))))

    def _with_repeats(self, verdict: Verdict, copies: Copies, start_s: float) -> Verdict:
        """Add up the damaged copies of an alert that is sent five times over."""
        if verdict.symbols[0] != Format.DISTRESS:
            return verdict
        first_s, earlier = self._damaged_alerts or (start_s, None)
        if not verdict.valid and earlier and start_s - first_s < _ATTEMPT_S and _same_alert(copies, earlier):
            copies = copies.times(earlier)
            verdict = CallOdds(copies, grammar.calls()[:1]).verdict()
        else:
            first_s = start_s
        self._damaged_alerts = None if verdict.valid else (first_s, copies)
        return verdict

    def _is_inside_a_call(self, candidate: Candidate) -> bool:
        """What looks like phasing inside a valid call is part of it."""
        return any(
            abs(candidate.centre_hz - burst.candidate.centre_hz) <= _CHANNEL_HZ
            and burst.candidate.start < candidate.start < burst.sample(slots - 2)
            for burst, slots in self._last_valid
        )


def _are_rivals(one: Candidate, other: Candidate) -> bool:
    return abs(one.centre_hz - other.centre_hz) <= _CHANNEL_HZ and abs(one.start - other.start) < _RIVALS


def _is_image(call: Call, of: Call) -> bool:
    """Whether it is only the same call again, on other tones. A harmonic of it has wrong symbols too."""
    together = abs(call.start_s - of.start_s) < _SAME_INSTANT_S
    adds = call.valid > of.valid or len(call.expansion) > len(of.expansion)
    alike = call.symbols == of.symbols if call.valid else call.symbols[0] == of.symbols[0]
    return together and alike and not adds


def _has_format(verdict: Verdict, copies: Copies) -> bool:
    """The formats without an address must be read more than once (M.493, 4.2)."""
    form = verdict.symbols[0]
    if form in (Format.DISTRESS, Format.ALL_SHIPS):
        return bool(copies.dx[0, form] * copies.rx[0, form] > 2 * WORDS)
    return form is not None


def _same_alert(one: Copies, other: Copies) -> bool:
    """Whether sender, nature, position and time agree far better than by chance, and none clearly differs."""
    a, b = ((copies.dx * copies.rx)[1 : _ALERT_SYMBOLS - 2] for copies in (one, other))
    agreement = np.log((a * b).mean(1) / (a.mean(1) * b.mean(1)))
    return bool(agreement.sum() > 10 and agreement.min() > _CLEARLY_OTHER)
