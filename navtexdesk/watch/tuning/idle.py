"""Where the radio waits between broadcasts."""

from navtexdesk.decoders.dsc.channels import is_dsc_channel
from navtexdesk.settings.declared import REST_KHZ
from navtexdesk.stations.channels import khz_text
from navtexdesk.store.settings import Settings
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.alerts.catalogue import SCAN_TOO_SLOW
from navtexdesk.watch.notes import Notes
from navtexdesk.watch.tuning.policy import Claim, Reason
from navtexdesk.watch.tuning.scanner import ROUND_S, Scanner

_FAST_AGAIN = 0.9


class IdleTuning:
    def __init__(self, settings: Settings, alerts: Alerts, notes: Notes) -> None:
        self._settings, self._alerts, self._notes = settings, alerts, notes
        self.scanner: Scanner | None = None
        """Also on a single DSC frequency, where it tells that a call is arriving."""

    @property
    def channels(self) -> list[float]:
        """Those of the DSC watch, if one is kept."""
        return self.scanner.channels if self.scanner else []

    @property
    def scanning(self) -> bool:
        return len(self.channels) > 1

    @property
    def may_hurry(self) -> bool:
        """A radio may recall a mode for each band, so the first round reads them all."""
        return bool(self.scanner and self.scanner.rounds and self.scanner.khz != self.channels[0])

    def claim(self, own_khz: float, refused_khz: list[float], can_scan: bool) -> Claim:
        """`own_khz` is the channel of the radio's receiver."""
        wanted = self._settings.get(REST_KHZ) or [own_khz]
        channels = [khz for khz in wanted if khz not in refused_khz] or wanted[:1]
        left_out = () if can_scan else channels[1:]
        channels = channels[:1] if left_out else channels
        if not is_dsc_channel(channels[0]):
            self.scanner = None
        elif not self.scanner or self.scanner.channels != channels:
            self.scanner = Scanner(channels)
        if left_out:
            self._caution(f"An SDR retunes too slowly to scan, so it rests on {khz_text(channels[0])} alone.")
        else:
            self._check_speed()
        if not self.scanner:
            return Claim(Reason.REST, channels[0], "waiting for the next broadcast")
        why = f"scanning {len(channels)} DSC frequencies" if self.scanning else "keeping a DSC watch"
        return Claim(Reason.REST, self.scanner.khz, why)

    def _check_speed(self) -> None:
        round_s = self.scanner.round_s if self.scanner and self.scanning else 0
        if round_s is None:
            return
        if round_s < _FAST_AGAIN * ROUND_S:
            self._alerts.clear(SCAN_TOO_SLOW)
        elif round_s > ROUND_S:
            self._caution(
                f"One round of the DSC scan takes {round_s:.1f} s with this radio, and misses calls above "
                f"{ROUND_S:g} s; scan fewer frequencies."
            )

    def _caution(self, text: str) -> None:
        if not self._alerts.get(SCAN_TOO_SLOW):
            self._alerts.raise_(SCAN_TOO_SLOW, text)
            self._notes.add("rig", text)
