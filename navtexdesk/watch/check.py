"""One line of the self-test."""

from typing import NamedTuple


class Check(NamedTuple):
    name: str
    ok: bool | None
    """None: nothing to test, or only information."""
    detail: str
