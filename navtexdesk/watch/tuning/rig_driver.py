"""Keeps the radio where the policy wants it, tells its receiver where that is, and reports its faults."""

import math
from dataclasses import replace

from navtexdesk.decoders.dsc.channels import PRESETS
from navtexdesk.devices.rig.link import RigConfig
from navtexdesk.devices.rig.radio import DialReading, Report, Target
from navtexdesk.devices.rig.worker import RigWorker
from navtexdesk.stations.channels import MSI_KHZ, nearest
from navtexdesk.store.settings import Settings
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import RADIO_CONTROL, RADIO_NOT_TUNED
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.tuning import radio_settings
from navtexdesk.watch.tuning.policy import Claim

POLL_S = 1.0
RETRY_S = 2.0
SERIAL_RETRY_S = 30.0
"""Retries slow down to this where each may have to start Hamlib."""
REOPENING_S = 300.0
"""And from that to this where each opens the port, which pulses RTS and DTR."""
REFUSAL_S = 120.0
"""How long a frequency that the radio would not go to is left out."""
_PASSBAND_KHZ = 1.2  # a channel this far from the audio centre is still heard


class RigDriver:
    def __init__(
        self,
        clock: Clock,
        settings: Settings,
        alerts: Alerts,
        notes: Notes,
        config: RigConfig,
        previous: "RigDriver | None",
    ) -> None:
        self._clock, self._settings, self._alerts, self._notes = clock, settings, alerts, notes
        self.config = config
        self.worker: RigWorker = RigWorker(config, previous.worker if previous else None)
        self.report = Report()
        """Of the last visit."""
        self.khz: float | None = None
        """The channel that the radio was last known to be on."""
        self._reached: Target | None = None
        self._asked_khz: float | None = None
        self._next_s, self._pause_s = -math.inf, POLL_S
        self._refused_s: dict[float, float] = {}

    @property
    def refused_khz(self) -> list[float]:
        return [khz for khz, at_s in self._refused_s.items() if self._clock.steady_s() < at_s + REFUSAL_S]

    def steer(self, claim: Claim, quick: bool = False) -> None:
        """Visit at once for a new target, every second to notice the operator, and later after a fault."""
        if self.worker.busy:
            return
        target = self._target(claim)
        if target == self._reached:
            target = None
        if self._clock.steady_s() >= self._next_s or (target and not self.report.fault):
            self._asked_khz = claim.khz if target else None
            self.worker.start(target, quick)

    def _target(self, claim: Claim) -> Target | None:
        if claim.khz is None or claim.khz in self.refused_khz:
            return None
        dial = radio_settings.dial(self._settings, claim.voice)
        return Target(dial.hz(claim.khz), dial.sideband)

    def collect(self) -> Report | None:
        """The outcome of a visit that has just ended."""
        if (report := self.worker.report()) is None:
            return None
        self._tell_faults(report)
        longest_s = RETRY_S if self.config.address else SERIAL_RETRY_S
        was_working, self.report = bool(self.report.took_s), report
        if report.pulsed and not was_working:
            self._pause_s = min(max(2 * self._pause_s, SERIAL_RETRY_S), REOPENING_S)
        else:
            self._pause_s = min(2 * self._pause_s, longest_s) if report.fault else POLL_S
        self._next_s = self._clock.steady_s() + self._pause_s
        if self._asked_khz or report.touched or report.fault:
            self._reached = None if report.fault else report.reached
        if report.reached:
            self.khz = self._asked_khz
        elif report.reading and report.reads_back and not self._reached:
            self.khz = self._channel(report.reading)
        return report

    def _channel(self, reading: DialReading) -> float:
        """What is heard at a dial setting that is not ours."""
        dial = radio_settings.dial(self._settings)
        if reading.mode:
            dial = replace(dial, sideband="LSB" if reading.is_on("LSB") else "USB")
        khz = dial.khz(reading.dial_hz)
        # A nudge of the dial must not cut a message in two.
        listed = nearest(khz, (*MSI_KHZ, *PRESETS, *dial.modes), _PASSBAND_KHZ)
        return listed or nearest(khz, (self.khz or 0,), 0.3) or khz

    def _tell_faults(self, report: Report) -> None:
        if report.fault:
            self._alerts.raise_(RADIO_CONTROL, report.fault)
            if not self.report.fault:
                self._notes.add("rig", report.fault)
            return
        self._alerts.clear(RADIO_CONTROL)
        if self.report.fault:
            self._notes.add("rig", "The radio answers again.")
        if self.report.reads_back and not report.reads_back:
            self._notes.add(
                "rig", "This radio cannot be read back: its tuning is unchecked, and its dial unwatched."
            )
        if report.unread and report.unread != self.report.unread:
            self._notes.add("rig", report.unread)
        if report.refusal and self._asked_khz:
            self._refused_s[self._asked_khz] = self._clock.steady_s()
            self._alerts.raise_(RADIO_NOT_TUNED, report.refusal)
        elif report.reached and self._asked_khz in self._refused_s:
            del self._refused_s[self._asked_khz]
            if not self._refused_s:
                self._alerts.clear(RADIO_NOT_TUNED)

    def close(self) -> None:
        self.worker.close()

    def retire(self) -> None:
        """Let go of the radio, without waiting for it."""
        self.worker.retire()
        self._alerts.clear(RADIO_CONTROL)
        self._alerts.clear(RADIO_NOT_TUNED)
