"""Blocks of audio in, text and messages out."""

from collections.abc import Iterator

from navtexdesk.decoders.modem.blocks import BLOCK_S, STEP_BLOCKS, STEP_S
from navtexdesk.decoders.modem.stretch import Stretch
from navtexdesk.decoders.modem.subtraction import Trace
from navtexdesk.decoders.sitor.acquire import SEARCH_S
from navtexdesk.decoders.sitor.crowd import Crowd, Output
from navtexdesk.decoders.sitor.events import Signal
from navtexdesk.decoders.sitor.follower import AHEAD_S, BEHIND_S, HOLD_S, Follower
from navtexdesk.decoders.sitor.framing import Framer
from navtexdesk.decoders.sitor.page import Page, TelexEvent

_HELD_BLOCKS = round((HOLD_S + BEHIND_S + SEARCH_S) / BLOCK_S) - STEP_BLOCKS
_LONGEST_STRIDE_STEPS = 16


class SitorReader:
    """Unless it is `live`, it reads steady signals in long strides, and sends no drafts."""

    def __init__(self, live: bool, lanes: set[int]) -> None:
        self._live, self._lanes = live, lanes
        self._crowd = Crowd()
        self._pages: dict[Follower, Page] = {}
        self._pieces = [Stretch.empty()]
        self.blocks_read = 0
        self._calm_steps = 0
        self._steps_to_event: int | None = None

    @property
    def signals(self) -> list[Signal]:
        """The transmissions that are being followed, the strongest first."""
        return [
            Signal(
                follower.lock.centre_hz, follower.lock.shift_hz, follower.snr_db, self._pages[follower].lane
            )
            for follower in self._crowd.followers
            if follower.audible
        ]

    @property
    def traces(self) -> list[Trace]:
        """What the signals that may cover another added to the audio that was read just now."""
        alone = self._alone()
        return [trace for follower, trace in self._crowd.traces.items() if follower is not alone]

    def steady_hz(self, start_s: float, end_s: float) -> float | None:
        """The centre of the one signal, if it was read just now, alone and untroubled between those times."""
        if (alone := self._alone()) is None:
            return None
        reading = alone.reading
        steady = reading.window.start_s < start_s and end_s < min(reading.trouble_s(), reading.window.end_s)
        return reading.lock.centre_hz if steady else None

    def _alone(self) -> Follower | None:
        followers = self._crowd.followers
        return followers[0] if len(followers) == 1 and not followers[0].reading.may_cover_another else None

    def feed(self, blocks: Stretch, teletype: list[Signal]) -> Iterator[list[TelexEvent]]:
        """The events of each step or stride that the blocks complete."""
        self._pieces.append(blocks)
        self._crowd.teletype_hz = [
            each.centre_hz + side * each.shift_hz for each in teletype for side in (-0.5, 0.5)
        ]
        while self.blocks_read + (steps := self._next_steps()) * STEP_BLOCKS <= blocks.end:
            yield self._read(steps)

    def flush(self) -> Iterator[list[TelexEvent]]:
        """End the audio, and read what was still pending."""
        end = self._pieces[-1].end
        while steps := min(self._next_steps(), (end - self.blocks_read) // STEP_BLOCKS):
            yield self._read(steps)
        if end:
            audio = self._audio(end)
            yield self._events(self._crowd.step(audio, audio.end_s))
        yield self._events(self._crowd.let_go())

    def _next_steps(self) -> int:
        """A stride is about as long as the calm before it, which is what its clock and tuning rest on."""
        if self._live:
            return 1
        return max(1, min(self._steps_to_event or self._calm_steps, _LONGEST_STRIDE_STEPS))

    def _read(self, steps: int) -> list[TelexEvent]:
        audio = self._audio(self.blocks_read + steps * STEP_BLOCKS)
        since_s, until_s = self.blocks_read * BLOCK_S, audio.end_s - AHEAD_S
        if steps == 1:
            output = self._crowd.step(audio, until_s)
        elif isinstance(outcome := self._crowd.stride(audio, since_s, until_s), float):
            self._steps_to_event = max(1, min(int((outcome - since_s) / STEP_S), steps - 1))
            return []
        else:
            output = outcome
        followers = self._crowd.followers
        calm = followers and not (
            self._crowd.eventful or self._steps_to_event or any(f.young for f in followers)
        )
        self._calm_steps = self._calm_steps + steps if calm else 0
        self.blocks_read, self._steps_to_event = audio.end, None
        return self._events(output)

    def _audio(self, end: int) -> Stretch:
        first = self.blocks_read - _HELD_BLOCKS
        held, *later = self._pieces
        if later:
            self._pieces = [held.blocks(first, held.end).followed_by(*later)]
        return self._pieces[0].blocks(first, end)

    def _events(self, output: Output) -> list[TelexEvent]:
        events: list[TelexEvent] = []
        for follower, heard in sorted(output, key=lambda each: not each[0].lost):  # They free their lanes.
            if not heard:
                continue
            if follower not in self._pages:
                self._pages[follower] = Page(self._lanes, Framer(), self._live)
            events += self._pages[follower].write(heard, follower.lock.centre_hz)
            events.append(follower.reading.keying)
            if follower.lost:
                self._lanes.remove(self._pages.pop(follower).lane)
        return events
