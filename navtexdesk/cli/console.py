"""Shows a running watch on the terminal."""

import os
from collections import deque

from navtexdesk.cli.common import tell
from navtexdesk.cli.show import show_call, show_message, show_picture
from navtexdesk.stations.channels import khz_text
from navtexdesk.watch.alerts.catalogue import OUTPUT_CLOSED
from navtexdesk.watch.events import AlertChanged, CallAnnounced, MessageAnnounced, Noted, PictureStored
from navtexdesk.watch.watch import Watch

# Past this, a terminal that nobody reads loses the oldest; the memory still has them.
_MOST_WAITING = 5000


class Console:
    def __init__(self, watch: Watch, as_json: bool) -> None:
        self._watch, self._as_json = watch, as_json
        self._waiting: deque[object] = deque(maxlen=_MOST_WAITING)
        self._states: dict[str, tuple[object, ...]] = {}
        self._alerts_told: set[int] = set()
        self._waiting.extend(map(AlertChanged, watch.status.alerts))
        watch.listen(self._queue)

    def show(self) -> None:
        try:
            self._show_states()
            while self._waiting:
                self._show(self._waiting.popleft())
        except BrokenPipeError:  # the program that read our output has gone; storing and alarms go on
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            text = "Nothing reads the output any more; messages are still received and stored."
            self._watch.raise_alert(OUTPUT_CLOSED, text)
        except OSError:
            pass  # output that goes to a file on a full disk must not end the reception

    def _show_states(self) -> None:
        for receiver in self._watch.status.receivers:
            state = receiver.state, receiver.station
            if receiver.state != "starting" and self._states.get(receiver.name) != state:
                self._states[receiver.name] = state
                source = f", {receiver.source}" if receiver.source else ""
                tell(f"{receiver.name} ({khz_text(receiver.khz)}{source}): {receiver.text}")

    def _queue(self, event: object) -> None:
        if isinstance(event, MessageAnnounced):
            if self._watch.store.masks.passes(event.entry, "display"):
                self._waiting.append(event)
        elif isinstance(event, CallAnnounced | AlertChanged | Noted) or (
            isinstance(event, PictureStored) and event.ended
        ):
            self._waiting.append(event)

    def _show(self, event: object) -> None:
        own = self._watch.status.own
        if isinstance(event, MessageAnnounced):
            show_message(event.entry, own, self._as_json)
        elif isinstance(event, CallAnnounced):
            show_call(event.call, event.entry.source.khz, own, self._as_json, self._watch.store.names.get)
        elif isinstance(event, PictureStored):
            show_picture(event.picture, self._as_json)
        elif isinstance(event, Noted):
            tell(event.note.text)
        elif isinstance(event, AlertChanged):
            alert = event.alert
            if not alert.present:
                self._alerts_told.discard(alert.instance)
            elif alert.instance not in self._alerts_told:
                self._alerts_told.add(alert.instance)
                name = "Caution" if alert.priority == "caution" else f"ALERT {alert.instance}"
                tell(f"{name}: {alert.text}")
