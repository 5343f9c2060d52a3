"""Audio in, messages and calls out."""

import numpy as np
from numpy.typing import ArrayLike

from navtexdesk.modem.frontend import FrontEnd
from navtexdesk.sitor.events import Draft, Message, Signal, Text
from navtexdesk.sitor.reader import SitorReader

Event = Text | Draft | Message


class Decoder:
    """Decodes one channel of audio. The result does not depend on how the audio is cut into blocks."""

    def __init__(self, rate_hz: int) -> None:
        self._front_end = FrontEnd(rate_hz)
        self._sitor = SitorReader()

    @property
    def signal(self) -> Signal | None:
        """The telex transmission that is being followed, if any."""
        return self._sitor.signal

    def feed(self, samples: ArrayLike) -> list[Event]:
        """Take any number of samples, at any level, and return what they finish."""
        blocks = self._front_end.feed(np.asarray(samples, np.float32))
        return [event for block in blocks for event in self._sitor.feed(block)]

    def flush(self) -> list[Event]:
        """End the audio and return what was still pending."""
        events: list[Event] = [
            event for block in self._front_end.flush() for event in self._sitor.feed(block)
        ]
        return [*events, *self._sitor.flush()]
