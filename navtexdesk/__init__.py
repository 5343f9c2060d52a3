"""NavtexDesk: a receiver for NAVTEX, HF-MSI and DSC. The names here are public; the rest is internal."""

import importlib
from typing import TYPE_CHECKING, Any

from navtexdesk.errors import UserError

if TYPE_CHECKING:
    from navtexdesk.api import decode_audio, decode_file, stored_messages

__version__ = "1.1.0"
__all__ = ["UserError", "decode_audio", "decode_file", "stored_messages"]


def __getattr__(name: str) -> Any:
    """Loads numpy only on first use, so that the command and its child processes start quickly."""
    if name in __all__:
        return getattr(importlib.import_module("navtexdesk.api"), name)
    raise AttributeError(f"module 'navtexdesk' has no attribute {name!r}")
