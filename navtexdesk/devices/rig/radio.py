"""One radio: tuned only when nobody else has touched it, read back, and left as it was found."""

import contextlib
import math
import time
from dataclasses import dataclass
from typing import NamedTuple

from navtexdesk.devices.rig.link import (
    Command,
    Mute,
    NotOffered,
    Refused,
    RigConfig,
    RigError,
    RigLink,
    Unanswered,
    Unopened,
    check_consent,
    is_marine_icom,
)
from navtexdesk.devices.rig.models import explain, make_link

STEP_HZ = 100
"""The coarsest tuning step that radios round to."""
_TOUCHED_HZ = 9
_SETTLE_S = 1.0
_KEEP_PASSBAND = -1
_VOICE_PASSBAND_HZ = 2400
_ANSWERS_FROM_MEMORY = (30003,)  # the IC-M710's driver repeats what it was told
_READINGS = {"m": "its mode", "t": "whether it is transmitting"}


class Target(NamedTuple):
    dial_hz: int
    sideband: str


class DialReading(NamedTuple):
    dial_hz: int
    mode: str = ""
    """Empty if the radio does not tell."""
    passband_hz: int = 0

    def is_on(self, sideband: str) -> bool:
        """A data mode such as PKTUSB is as good, and may be what routes the audio to the computer."""
        return self.mode.endswith(sideband)

    def was_turned_from(self, before: "DialReading") -> bool:
        return abs(self.dial_hz - before.dial_hz) > _TOUCHED_HZ or not self.is_on(before.mode[-3:])


@dataclass(frozen=True)
class Report:
    """The outcome of one visit to the radio."""

    reading: DialReading | None = None
    """Where the radio is; if it cannot be read back, where it was last sent."""
    reached: Target | None = None
    """Along with a fault: the radio took the frequency before it fell silent."""
    touched: bool = False
    """Someone else changed the dial or the mode, or is transmitting."""
    transmitting: bool = False
    reads_back: bool = True
    fault: str = ""
    """The radio cannot be reached."""
    refusal: str = ""
    """The radio is there, but not at the target."""
    took_s: float = 0.0
    unread: str = ""
    """A sentence on what the radio does not tell, other than its frequency."""
    pulsed: bool = False
    """Along with a fault: the serial port was open and is now closed, so the next visit pulses its lines."""


class Radio:
    """Every method but `abort` may block, and all are for one thread."""

    def __init__(self, config: RigConfig, hasty: bool = False) -> None:
        self._config, self._hasty = config, hasty
        self._link: RigLink | None = None
        self._aborted = self._greeted = self._quick = False
        self._accepted: Target | None = None
        self._lacks: set[Command] = set()
        self._untold: set[Command] = set()
        self._answered: set[Command] = {"m"}
        """Since each last failed. The mode gets a second chance from the start."""
        self._opened = False
        self._last: DialReading | None = None
        self._as_found: DialReading | None = None
        self._moved = False

    def visit(self, target: Target | None = None, quick: bool = False) -> Report:
        """Look at the radio, and tune it unless someone else is using it. `quick` takes the mode on trust."""
        self._quick = quick and target is not None
        self._accepted = None
        try:
            if not self._greeted:
                self._greet(self._link or self._open())
            return self._visit(target)
        except RigError as error:
            # Opening a port can pulse DTR and RTS, so it stays open for a radio that is only switched off.
            if self._link and (self._link.reopens or not isinstance(error, Mute)):
                self._disconnect(failed=True)
            closed = self._opened and not isinstance(error, Unopened) and (self._hasty or not self._link)
            return Report(reached=self._accepted, fault=explain(error, self._config), pulsed=closed)

    def _open(self) -> RigLink:
        self._opened = False
        self._link = link = make_link(self._config, self._hasty)
        self._opened = bool(self._config.port) and not self._config.address
        try:
            link.open()
        except Exception:
            self._disconnect(failed=True)
            raise
        return link

    def _greet(self, link: RigLink) -> None:
        """Find out what the radio can tell."""
        check_consent(link.model_number, self._config)
        self._lacks = {"f"} if link.model_number in _ANSWERS_FROM_MEMORY else set()
        try:
            self._ask("f")
        except NotOffered:
            self._lacks.add("f")
        self._ask_if_told("m")
        self._greeted = True

    def _ask_if_told(self, command: Command) -> list[str]:
        """Nothing from a radio that is there but does not tell this. Silence is one way of not telling."""
        if command in self._lacks:
            return []
        try:
            answer = self._ask(command)
        except RigError as error:
            if self._link and isinstance(error, Unanswered):
                self._link.close()  # a late answer must not pass for the next
                self._link.open()
                check_consent(self._link.model_number, self._config)
            if "f" not in self._lacks:
                self._ask("f")
            if command == "t" and command in self._answered:
                self._answered.remove(command)
                raise  # one miss must not end the watch for the transmitter
            self._lacks.add(command)
            if not isinstance(error, NotOffered):
                self._untold.add(command)
            return []
        self._answered.add(command)
        self._untold.discard(command)
        return answer

    def _visit(self, target: Target | None) -> Report:
        started = time.monotonic()
        transmitting, touched = self._look()
        refusal = self._try(target) if target and not touched else ""
        return Report(
            reading=self._last,
            reached=None if touched or refusal else target,
            touched=touched,
            transmitting=transmitting,
            reads_back="f" not in self._lacks,
            refusal=refusal,
            took_s=time.monotonic() - started,
            unread=self._unread(),
        )

    def _unread(self) -> str:
        missing = " or ".join(words for command, words in _READINGS.items() if command in self._untold)
        return missing and f"The radio does not tell {missing}, so it is tuned without that."

    def _try(self, target: Target) -> str:
        """Why the radio is not at the target; empty if it is."""
        try:
            self._tune(target)
        except Mute:
            self._last = None  # or our own unfinished change would pass for the operator's
            raise
        except Refused:
            self._accepted, self._last = None, self._read()
            where = f"{target.dial_hz / 1000:.1f} kHz {target.sideband}"
            return f"The radio does not go to {where}; that may be outside its range, or its dial locked."
        return ""

    def _look(self) -> tuple[bool, bool]:
        """Whether the radio is transmitting, and whether anyone else has used it since the last look."""
        transmitting = _number(self._ask_if_told("t") or ["0"]) != 0
        before, now = self._last, self._read()
        self._last = now
        turned = bool(before and now and now.was_turned_from(before))
        if "f" not in self._lacks and (turned or self._as_found is None):
            self._as_found, self._moved = now, False
        return transmitting, transmitting or turned

    def _read(self) -> DialReading | None:
        if "f" in self._lacks:
            return self._last
        dial_hz = _number(self._ask("f"))
        if self._quick and self._last:
            return self._last._replace(dial_hz=dial_hz)
        mode = self._ask_if_told("m")
        if not mode or not mode[0][:1].isalpha():
            return DialReading(dial_hz)
        return DialReading(dial_hz, mode[0], _number(mode[1:] or ["0"]))

    def _tune(self, target: Target) -> None:
        self._check_range(target.dial_hz)
        self._moved = True
        if not self._last or self._last.dial_hz != target.dial_hz:
            self._ask("F", target.dial_hz)
        self._accepted = target
        # Read the mode only now, since a change of band can bring back that band's last mode.
        reading = self._settled(target)
        if not reading.is_on(target.sideband):
            self._set_sideband(target.sideband, reading)
            self._ask("F", target.dial_hz)  # a change of mode can shift the dial
            reading = self._settled(target, target.sideband)
        self._last = reading

    def _check_range(self, dial_hz: int) -> None:
        """Hamlib's ranges are often narrower than the radio's, so they count only where nothing else can."""
        assert self._link
        unchecked = "f" in self._lacks or is_marine_icom(self._link.model_number)
        ranges = self._link.ranges_hz
        if unchecked and ranges and not any(low <= dial_hz <= high for low, high in ranges):
            raise Refused

    def _set_sideband(self, sideband: str, before: DialReading) -> None:
        self._quick = False
        with contextlib.suppress(NotOffered):
            self._ask("M", sideband, _KEEP_PASSBAND)
            if "m" in self._lacks and "m" in self._answered:
                # It may only have been in a mode that Hamlib does not know.
                self._lacks.remove("m")
                self._answered.remove("m")
            # Most radios have a filter for each mode; some keep the one for Morse or FM.
            after = self._read()
            if before.mode and after and after.passband_hz and not 1800 <= after.passband_hz <= 4000:
                with contextlib.suppress(Refused):
                    self._ask("M", sideband, _VOICE_PASSBAND_HZ)

    def _settled(self, target: Target, sideband: str = "") -> DialReading:
        """The reading once it shows the target, which on a slow radio takes a moment."""
        if "f" in self._lacks:
            return DialReading(target.dial_hz, sideband or (self._last.mode if self._last else ""))
        deadline = time.monotonic() + _SETTLE_S
        while reading := self._read():
            in_mode = not reading.mode or reading.is_on(sideband)
            if in_mode and abs(reading.dial_hz - target.dial_hz) < STEP_HZ:
                return reading
            if time.monotonic() > deadline:
                break
            time.sleep(0.1)
        raise Refused

    def _ask(self, command: Command, *arguments: object) -> list[str]:
        assert self._link
        if self._aborted:
            raise RigError("The radio has been let go.")
        return self._link.ask(command, *arguments)

    def close(self) -> None:
        """Put the radio back as its operator last had it."""
        self._quick = False
        with contextlib.suppress(RigError):
            if self._link and self._moved and not self._look()[1] and (found := self._as_found):
                self._ask("F", found.dial_hz)
                now = self._read()
                if found.mode and now and now.mode != found.mode:
                    self._ask("M", found.mode, found.passband_hz or _KEEP_PASSBAND)
                    self._ask("F", found.dial_hz)
        self._disconnect()

    def _disconnect(self, failed: bool = False) -> None:
        if self._link and failed:
            self._link.drop()
        elif self._link:
            self._link.close()
        self._link, self._last, self._greeted = None, None, False

    def abort(self) -> None:
        self._aborted = True
        if link := self._link:
            link.abort()


def _number(words: list[str]) -> int:
    with contextlib.suppress(ValueError, IndexError):
        if math.isfinite(value := float(words[0])):
            return round(value)
    raise RigError("The radio's answer makes no sense; check its model and baud rate.")
