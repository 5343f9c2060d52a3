"""Will it wake me? That takes the input, the alarm, the computer and the position."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from navtexdesk.settings.position import STALE_AFTER
from navtexdesk.store.alerts import Alert
from navtexdesk.watch.alerts import catalogue
from navtexdesk.watch.alerts.active import Alerts
from navtexdesk.watch.audio.receiver import Receiver
from navtexdesk.watch.audio.receivers import Receivers
from navtexdesk.watch.clock import Clock
from navtexdesk.watch.position import OwnPosition
from navtexdesk.watch.service import Service
from navtexdesk.watch.status import Status
from navtexdesk.wording import phrases
from navtexdesk.wording.ship import SHORE_MODE
from navtexdesk.wording.waking import Answer, worst

PART = "waking"
_INPUT_DOUBTS = (catalogue.INPUT_UNGUARDED, catalogue.TWIN_INPUTS)
_ANSWERED = (
    *_INPUT_DOUBTS,
    *(catalogue.NO_AUDIO, catalogue.NO_ALARM_SOUND, catalogue.ALARM_DIVERTED),
    *(catalogue.NO_POSITION, catalogue.POSITION_OLD),
)
_STOPPED = catalogue.RECEIVER_STOPPED
STALLED = Alert(
    _STOPPED.cause, _STOPPED.kind, _STOPPED.title,
    "Nothing is being received. Close NavtexDesk and start it again.", acknowledged=True,
)  # fmt: skip


@dataclass(frozen=True)
class WakingStatus:
    answers: tuple[Answer, ...]


def answers(status: Status, stalled: bool) -> tuple[Answer, ...]:
    if stalled:
        return (Answer("input", False, "Nothing is being received; start NavtexDesk again.", "Start again"),)
    found: WakingStatus | None = status.parts.get(PART)
    return found.answers if found else (Answer("input", None, "It is being checked."),)


def for_banner(status: Status, stalled: bool) -> tuple[Alert, ...]:
    """The most urgent first, without those acknowledged faults of which the answer says as much."""
    answered = _ANSWERED if PART in status.parts else ()
    alerts = [
        each for each in status.alerts if not (each.acknowledged and catalogue.type_of(each) in answered)
    ]
    # Only lives at risk come before that.
    return tuple(
        sorted((STALLED, *alerts), key=lambda alert: alert.sound == "warning") if stalled else alerts
    )


class Waking(Service):
    name, part = "readiness check", PART

    def __init__(
        self,
        clock: Clock,
        alerts: Alerts,
        receivers: Receivers,
        position: OwnPosition,
        parts: Callable[[], Mapping[str, object]],
    ) -> None:
        """The alarm and the sleep guard each publish an `Answer` as their part."""
        self._clock, self._alerts, self._receivers = clock, alerts, receivers
        self._position, self._parts = position, parts

    def tick(self) -> None:
        self.status = WakingStatus((self._input(), self._of("alarm"), self._of("awake"), self._fix()))

    def _of(self, name: str) -> Answer:
        answer = self._parts().get(name)
        return answer if isinstance(answer, Answer) else Answer(name, None, "It is being checked.")

    def _input(self) -> Answer:
        doubts = (alert for alert in self._alerts.active() if catalogue.type_of(alert) in _INPUT_DOUBTS)
        return worst(
            [
                *map(_hearing, self._receivers),
                *(Answer("input", None, a.text, "Check the input") for a in doubts),
            ]
        )

    def _fix(self) -> Answer:
        fix = self._position.fix
        age = fix.age(self._clock.utc()) if fix else None
        shore = f" Shore mode is on. {SHORE_MODE}" if fix and fix.shore else ""
        if age is not None and age <= STALE_AFTER:
            return Answer("position", True, f"It is fresh, so gales and hazards near you can ring.{shore}")
        problem = f"is {phrases.age(age)} old" if age else "is not known"
        detail = f"It {problem}, so a gale or a hazard may not ring; type it in, or connect a GNSS receiver."
        return Answer("position", False, detail + shore, "Give a position")


def _hearing(receiver: Receiver) -> Answer:
    if deafness := receiver.deafness:
        return Answer("input", False, f"{receiver.name} hears nothing. {deafness}", "Check the radio")
    if not receiver.started:
        return Answer("input", None, "It is being opened.")
    return Answer("input", True, "It hears the band.")
