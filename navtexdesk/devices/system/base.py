"""What is asked of each operating system."""

from abc import ABC, abstractmethod
from typing import NamedTuple


class Mixer(NamedTuple):
    """The volume control of one output."""

    name: str
    default: bool
    level: float
    """Where its slider stands, from 0 to 1."""
    muted: bool


class System(ABC):
    hamlib_advice: str
    microphone_advice = ""
    """For an input that is silent or will not open, where the system may be withholding it."""

    @abstractmethod
    def mixers(self) -> list[Mixer]:
        """Those that can be read. For child processes, like `unmute`: it may hang or raise."""

    @abstractmethod
    def unmute(self, mixer: Mixer, level: float) -> None:
        """And set its level. Whatever holds back this process's own sound is lifted too."""

    def pool_memory(self) -> None:  # noqa: B027 (most systems need nothing)
        """So that what one thread has freed serves the next."""

    def can_sleep(self) -> bool:
        return True

    def sleeps_when_dark(self) -> bool:
        """Whether it stays awake only while its display is on."""
        return False
