"""What we write to a Signal K stream, and what we read from it."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from navtexdesk.geo import Position

POSITION = "navigation.position"


class Notification(NamedTuple):
    state: str
    message: str
    method: tuple[str, ...] = ()


ENDED = Notification("normal", "")


class Echo(NamedTuple):
    """A notification as the server holds it."""

    path: str
    state: str
    message: str
    acknowledged: bool
    session: object
    """Tells the echo of what was just sent from the server's memory of the same words."""


class Located(NamedTuple):
    source: str
    position: Position


def subscription(paths: list[str]) -> str:
    wishes = [{"path": path, "policy": "instant"} for path in paths]
    return json.dumps({"context": "vessels.self", "subscribe": wishes})


def delta(path: str, notification: Notification, session: str) -> str:
    value = notification._asdict() | {"session": session}
    update = {"$source": "navtexdesk", "values": [{"path": path, "value": value}]}
    return json.dumps({"context": "vessels.self", "updates": [update]})


def read_delta(text: str | bytes) -> Iterator[Echo | Located]:
    """Whatever is not understood is passed over."""
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        return
    for update in _listed(message, "updates"):
        for each in _listed(update, "values"):
            match each:
                case {"path": str(path), "value": {"state": str(state), "message": str(words)} as value}:
                    status = value.get("status")
                    acknowledged = isinstance(status, dict) and status.get("acknowledged") is True
                    yield Echo(path, state, words, acknowledged, value.get("session"))
                case {"path": "navigation.position", "value": {"latitude": lat, "longitude": lon}}:
                    # Receivers that have no fix yet are known to send 0°N 0°E.
                    if _is_angle(lat, 90) and _is_angle(lon, 180) and (lat or lon):
                        yield Located(str(update.get("$source")), Position(float(lat), float(lon)))


def _listed(parent: Any, name: str) -> list[Any]:
    children = parent.get(name) if isinstance(parent, dict) else None
    return children if isinstance(children, list) else []


def _is_angle(value: Any, limit: int) -> bool:
    return type(value) in (int, float) and abs(value) <= limit
