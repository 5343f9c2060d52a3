"""A copy of the database in memory, to read from while the file cannot be used."""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from navtexdesk.store.file import layout

_UNREADABLE = (sqlite3.Error, UnicodeError)


def copy_in_memory(path: Path, *, verify: bool) -> sqlite3.Connection:
    """All of the file if that can be had; otherwise what a receiver most needs of it, if anything."""
    # It takes no lock, and writes nothing.
    uri = f"{path.absolute().as_uri()}?mode=ro&immutable=1"
    copy = _empty()
    with suppress(*_UNREADABLE), closing(sqlite3.connect(uri, uri=True)) as file:
        file.backup(copy)
        layout.bring_up_to_date(copy)
        if layout.is_sound(copy, "quick" if verify else None):
            return copy
    copy.close()
    copy = _empty()
    layout.bring_up_to_date(copy)
    for table in ("settings", "state", "alerts"):
        with suppress(*_UNREADABLE), closing(sqlite3.connect(uri, uri=True)) as file:
            for row in file.execute(f"SELECT * FROM {table} NOT INDEXED"):
                copy.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    return copy


def _empty() -> sqlite3.Connection:
    return sqlite3.connect(":memory:", isolation_level=None, check_same_thread=False)
