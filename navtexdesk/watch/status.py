"""What the watch tells other threads and processes of itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from navtexdesk.geo import Position
from navtexdesk.settings.position import Fix
from navtexdesk.store.alerts import Alert
from navtexdesk.watch.audio.receiver import ReceiverStatus

STALLED_S = 20
"""A watch that has given no new status for so long has stopped."""


@dataclass(frozen=True)
class Status:
    utc: datetime
    receivers: tuple[ReceiverStatus, ...] = ()
    alerts: tuple[Alert, ...] = ()
    fix: Fix | None = None
    clock_error_s: float | None = None
    """The computer's clock less GNSS time."""
    parts: Mapping[str, Any] = field(default_factory=dict)
    """What each service last reported."""
    rival: Position | None = None

    @property
    def own(self) -> Position | None:
        return self.fix.position if self.fix else None
