"""Audio in, messages and calls out."""

import numpy as np
from numpy.typing import ArrayLike

from navtexdesk.dsc.call import Call
from navtexdesk.dsc.reader import DscReader
from navtexdesk.modem.frontend import Block, FrontEnd
from navtexdesk.sitor.events import Draft, Message, Signal, Text
from navtexdesk.sitor.reader import SitorReader

Event = Text | Draft | Message | Call


class Decoder:
    """Decodes one channel of audio. The result does not depend on how the audio is cut into blocks.

    A DSC call that is followed by a finer position comes twice, with the same `start_s`.
    """

    def __init__(self, rate_hz: int) -> None:
        self._front_end = FrontEnd(rate_hz)
        self._sitor = SitorReader()
        self._dsc = DscReader()

    @property
    def signal(self) -> Signal | None:
        """The telex transmission that is being followed, if any."""
        return self._sitor.signal

    def feed(self, samples: ArrayLike) -> list[Event]:
        """Take any number of samples, at any level, and return what they finish."""
        return self._read(self._front_end.feed(np.asarray(samples, np.float32)))

    def flush(self) -> list[Event]:
        """End the audio and return what was still pending."""
        return [*self._read(self._front_end.flush()), *self._sitor.flush(), *self._dsc.flush()]

    def _read(self, blocks: list[Block]) -> list[Event]:
        events: list[Event] = []
        for block in blocks:
            events += self._sitor.feed(block)
            events += self._dsc.feed(block)
        return events
