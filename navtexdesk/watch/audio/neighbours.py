"""What an SDR's channels have lately heard, so that a strong station's spur is no message on another."""

from collections import deque
from dataclasses import replace

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.dsc.repeats import conflict
from navtexdesk.decoders.sitor.events import Draft, Message
from navtexdesk.decoders.sitor.ghosts import Keying, comes_from_elsewhere

_REMEMBERED = 60
_TO_JUDGE_S = 5.0
_SAME_CALL_S = 1.0


class Neighbours:
    """`since_s` is when a channel's decoder began, on the clock that all share."""

    def __init__(self) -> None:
        self._heard: deque[tuple[float, Keying | Message | Call]] = deque(maxlen=_REMEMBERED)

    def note(self, khz: float, since_s: float, event: object) -> None:
        if isinstance(each := _moved(event, since_s), Keying | Message | Call):
            self._heard.append((khz, each))

    def may_be_ghost(self, khz: float, since_s: float, event: Draft | Message | Call) -> bool:
        """A young draft waits, since little text shows little."""
        own = _moved(event, since_s)
        elsewhere = [each for heard_khz, each in self._heard if heard_khz != khz]
        if isinstance(own, Call):
            calls = (each for each in elsewhere if isinstance(each, Call) and each.valid)
            at_once = (each for each in calls if abs(each.start_s - own.start_s) < _SAME_CALL_S)
            return any(not conflict(own.symbols, each.symbols) for each in at_once)
        assert isinstance(own, Message)
        others = [each for each in elsewhere if isinstance(each, Keying) and each.overlaps(own)]
        if isinstance(event, Draft) and others and own.end_s - own.start_s < _TO_JUDGE_S:
            return True
        # Two stations may begin alike, but a sure identity of its own is no ghost's.
        if own.id and own.id not in (each.id for each in elsewhere if isinstance(each, Message)):
            return False
        keyings = [each for heard_khz, each in self._heard if heard_khz == khz and isinstance(each, Keying)]
        return comes_from_elsewhere(own, keyings, others)


def _moved(event: object, by_s: float) -> object:
    event = event.message if isinstance(event, Draft) else event
    if isinstance(event, Keying):
        return replace(event, start_s=event.start_s + by_s, new_from_s=event.new_from_s + by_s)
    if isinstance(event, Message | Call):
        return replace(event, start_s=event.start_s + by_s, end_s=event.end_s + by_s)
    return event
