"""What the watch tells its services and listeners."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from navtexdesk.decoders.dsc.call import Call
from navtexdesk.decoders.fax.chart import Chart, ChartDraft
from navtexdesk.decoders.sitor.events import Message
from navtexdesk.export.pictures import Picture
from navtexdesk.store.alerts import Alert
from navtexdesk.store.entry import Entry, Source
from navtexdesk.store.incidents import CallEntry, Incident
from navtexdesk.store.journal import Note


@dataclass(frozen=True)
class AudioHeard:
    """About a tenth of a second, as it goes into a receiver's decoder."""

    receiver: str
    samples: NDArray[np.float32]
    rate_hz: int
    from_sdr: bool = False


@dataclass(frozen=True)
class TextHeard:
    receiver: str
    latin: str
    lane: int = 0


@dataclass(frozen=True)
class CallHeard:
    """Straight from the decoder. It comes again, with the same `start_s`, if an expansion follows."""

    receiver: str
    khz: float
    call: Call


@dataclass(frozen=True)
class CallAnnounced:
    """A live call. It is on disk, unless the disk is full (row 0)."""

    entry: CallEntry
    incident: Incident
    """With this call in its history."""
    expanded: bool = False
    """The call was announced before, and now has its expansion."""

    @property
    def call(self) -> Call:
        return self.entry.call

    @property
    def repeat(self) -> bool:
        """It says nothing that an earlier valid call of its incident did not."""
        said = (self.call.symbols, self.call.expansion)
        earlier = (entry.call for entry in self.incident.history if entry is not self.entry)
        return any(
            call.valid and said in ((call.symbols, call.expansion), (call.symbols, ())) for call in earlier
        )


@dataclass(frozen=True)
class CallStored:
    """The memory of calls changed."""

    entry: CallEntry


@dataclass(frozen=True)
class MessageHeard:
    """Straight from a decoder, or from another receiver on the network."""

    message: Message
    source: Source
    reception: str
    """Names one message from its first draft to its end."""
    finished: bool = True


@dataclass(frozen=True)
class MessageAnnounced:
    """A message is news, whatever the masks say. It is on disk, unless that cannot be written (row 0)."""

    entry: Entry


@dataclass(frozen=True)
class MessageStored:
    """The memory changed: a message was added or mended, or more of it has arrived."""

    entry: Entry


@dataclass(frozen=True)
class ChartHeard:
    """Straight from a decoder, each time that a fax has grown."""

    receiver: str
    khz: float
    chart: Chart | ChartDraft
    finished: bool


@dataclass(frozen=True)
class PictureStored:
    """A chart's file is new, longer or refined."""

    picture: Picture
    ended: bool
    """True once for each chart, when its last line is first on disk."""


@dataclass(frozen=True)
class AlertChanged:
    alert: Alert


@dataclass(frozen=True)
class Chime:
    """Publish this for a short sound that stops by itself."""

    sound: str = "short"


@dataclass(frozen=True)
class Noted:
    """A line for the journal, which people should also see as it happens."""

    note: Note


@dataclass(frozen=True)
class StoreChanged:
    """Another process or the window wrote to the store."""


@dataclass(frozen=True)
class Request:
    """An order from the user, the network or another process."""

    name: str
    arguments: dict[str, Any]


class EventQueue:
    """Events are delivered in order, after the work at hand."""

    def __init__(self) -> None:
        self._waiting: deque[object] = deque()

    def publish(self, event: object) -> None:
        self._waiting.append(event)

    def take(self) -> Iterator[object]:
        """Those that are published meanwhile too."""
        while self._waiting:
            yield self._waiting.popleft()
