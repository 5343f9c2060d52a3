"""An SDR as the radio. It needs no link of its own: its input goes where the receivers want it."""

from navtexdesk.devices.rig.radio import Report
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.tuning.policy import Claim


class SdrDriver:
    def __init__(self, receivers: Receivers, input_name: str) -> None:
        self._receivers, self.config = receivers, input_name
        self.report = Report()
        self.refused_khz: list[float] = []

    @property
    def khz(self) -> float:
        return self._receivers.tuned.khz

    def steer(self, claim: Claim, quick: bool = False) -> None:
        """One that is gone keeps its receivers, or their alerts would ring anew at each stop."""
        self.report = Report(refusal=self._receivers.tuned.sound_input.fault or "")
        if claim.khz and not self.report.refusal:
            self._receivers.sdr_khz = claim.khz

    def collect(self) -> None:
        """Nobody else turns its dial."""

    def close(self) -> None:
        self._receivers.sdr_khz = None

    retire = close
