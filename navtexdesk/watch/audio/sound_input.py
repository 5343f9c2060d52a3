"""Keeps one sound input open, and knows when it is dead."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from navtexdesk.devices.audio.inputs import AudioBlock, CardInput, Input
from navtexdesk.devices.sdr.address import is_sdr
from navtexdesk.devices.sdr.stream import IqInput, Tuning
from navtexdesk.devices.system import pulse
from navtexdesk.store.store import Store
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import INPUT_UNGUARDED, TWIN_INPUTS
from navtexdesk.watch.audio.setups import pin_name
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.writer import Writer

_STALL_S = 4.0
_FIRST_AUDIO_S = 8.0
_PATIENCE_S = 20.0
_RETRY_S = 2.0
# Reopening loses a moment of audio, and a receiver with its squelch closed also gives zeros.
_REOPEN_ON_ZEROS_S = 120.0


class SoundInput:
    def __init__(
        self,
        clock: Clock,
        store: Store,
        writer: Writer,
        alerts: Alerts,
        open_input: Callable[[str, str], Input],
        name: str,
    ) -> None:
        self._clock, self._store, self._writer, self._alerts = clock, store, writer, alerts
        self._open_input, self.name = open_input, name
        self.source: str = self._store.state.get(pin_name(name)) or ""
        self.fault: str | None = None
        """Why there is no audio, as a sentence."""
        self.ended = False
        self.tuning: Tuning | None = None
        """What is wanted of it, if it delivers I/Q."""
        self.identities: dict[float, tuple[Hashable, float]] = {}
        """By channel: the identity of the last message or distress call, and when that was last heard."""
        self.proven = False
        """Something has been received since it was opened, so whatever flaw it seems to have is none."""
        self._input: Input | None = None
        self._retry_s = self._heard_s = self._sounded_s = 0.0
        self._flowing = False
        self.reopen()

    def reopen(self) -> None:
        self.close()
        self._input = self._open_input(self.name, self.source)
        self._heard_s = self._sounded_s = self._clock.steady_s()
        self._flowing = self.proven = False

    def follow_choice(self) -> None:
        """Choosing an input anew lets its name lead to another source. An SDR's name is its source."""
        if is_sdr(self.name) or not self.source:
            return
        if not self._writer.backlog and self._store.state.get(pin_name(self.name)) == "":
            self.source = ""
            self.reopen()

    def read(self) -> list[AudioBlock]:
        now_s = self._clock.steady_s()
        if self._input is None and now_s >= self._retry_s:
            self.reopen()
        if self._input is None:
            return []
        if isinstance(self._input, IqInput) and self.tuning:
            self._input.tune(self.tuning)
        fault, blocks = self._input.fault, self._input.read()
        self.ended = self._input.ended
        if blocks:
            self._note_audio(self._input, blocks, now_s)
        quiet_s = now_s - self._heard_s
        if fault or quiet_s > (_STALL_S if self._flowing else _PATIENCE_S):
            self.fault = fault or self.fault or "The sound input has stopped delivering audio."
            self._retry_s = now_s + _RETRY_S
            self.close()
        elif quiet_s > _FIRST_AUDIO_S:
            self.fault = self.fault or "The sound input does not answer."
        elif now_s - self._sounded_s > _REOPEN_ON_ZEROS_S:
            self.reopen()
        return [replace(block, flaw="") for block in blocks] if self.proven else blocks

    def close(self) -> None:
        if self._input:
            self._input.close()
            self._input = None
            self._alerts.clear(TWIN_INPUTS, self.name)

    def _note_audio(self, opened: Input, blocks: list[AudioBlock], now_s: float) -> None:
        if not self._flowing and pulse.unguarded(opened.source or ""):
            self._alerts.raise_(INPUT_UNGUARDED, pulse.UNGUARDED_ADVICE)
        if isinstance(opened, CardInput) and opened.caution:
            self._alerts.raise_(TWIN_INPUTS, opened.caution, self.name)
        self.fault, self._flowing, self._heard_s = None, True, now_s
        if any(block.samples.any() for block in blocks):
            self._sounded_s = now_s
        if opened.source and opened.source != self.source:
            self.source = opened.source
            self._writer.put_state(pin_name(self.name), self.source)
