"""What a port needs from an open connection. Only the port's own thread uses one."""

from abc import ABC, abstractmethod
from collections import deque

WAIT_S = 0.05
"""The longest that a link waits for something to happen."""
READ_BYTES = 4096


class PortLink(ABC):
    """Any method may raise `OSError`; the port then closes the link and opens a new one."""

    joins = 1
    """How many listeners have joined so far."""
    detail = "open"
    """Its state in a few words."""
    _lines: deque[bytes]

    @property
    def ready(self) -> bool:
        """Whether it has passed on what it was given."""
        return not self._lines

    def send(self, lines: list[bytes]) -> None:
        """Take whole lines, to be sent by `exchange` with nothing between them."""
        self._lines.extend(lines)

    @abstractmethod
    def exchange(self, read: bool) -> list[tuple[str, bytes]]:
        """Write a little and, if asked, read a little: what came, and from whom."""

    @abstractmethod
    def close(self) -> None: ...
