"""Sets a damaged database aside and copies what can still be read into a new one."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import Any

from navtexdesk.store.file import layout

_TABLE_LEAF = b"\x0d"
_UNREADABLE = (sqlite3.Error, UnicodeError, MemoryError)
_DERIVED = ("meanings", "parts", "items", "mentions", "copies")


def recover(path: Path) -> Path:
    """Put a sound database at `path`, and return where the damaged one now lies."""
    names = (path.with_name(f"{path.stem}.damaged-{n}{path.suffix}") for n in count(1))
    aside = next(name for name in names if not name.exists())
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        fresh, copy = Path(scratch, "fresh"), Path(scratch, "copy")
        with closing(sqlite3.connect(fresh, isolation_level=None)) as target:
            layout.bring_up_to_date(target)
            _graft(path, fresh, copy)
            _salvage(copy, target)
        _swap(path, fresh, aside)
    return aside


def _swap(path: Path, fresh: Path, aside: Path) -> None:
    with suppress(FileNotFoundError):
        Path(f"{path}-journal").rename(f"{aside}-journal")
    # In this order there is always a database at `path`, whenever the power fails.
    shutil.copyfile(path, aside)
    try:
        fresh.replace(path)
    except PermissionError:  # Windows replaces no file that another connection has open
        shutil.copyfile(fresh, path)


def _graft(damaged: Path, fresh: Path, copy: Path) -> None:
    """Copy the damaged file under the first page of a fresh one, whose tables start at the same pages."""
    shutil.copyfile(damaged, copy)
    pages = -(-max(damaged.stat().st_size, fresh.stat().st_size) // layout.PAGE_BYTES)
    first = bytearray(fresh.read_bytes()[: layout.PAGE_BYTES])
    first[28:32] = pages.to_bytes(4)
    with copy.open("r+b") as file:
        file.write(first)
        # The rest of a page that was cut through would read as zeros.
        file.truncate(max(1, damaged.stat().st_size // layout.PAGE_BYTES) * layout.PAGE_BYTES)
        file.truncate(pages * layout.PAGE_BYTES)


def _salvage(copy: Path, target: sqlite3.Connection) -> None:
    tables = target.execute(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite_%'"
    )
    target.execute("BEGIN")
    for table in [name for (name,) in tables.fetchall() if name not in _DERIVED]:
        if not _copy_table(copy, table, target):
            # Its tree is broken, so read each leaf page as if it were the whole table.
            # The strict column types turn away the rows of other tables.
            for page in _leaf_pages(copy):
                _move_root(copy, table, page)
                _copy_table(copy, table, target)
    layout.complete_old_rows(target)
    target.execute("COMMIT")


def _copy_table(copy: Path, table: str, target: sqlite3.Connection) -> bool:
    """Copy rows for as long as they can be read; True if that was all of them."""
    rows: list[Any] = []
    whole = False
    with closing(sqlite3.connect(copy)) as source, suppress(*_UNREADABLE):
        source.text_factory = lambda data: data.decode("utf-8", "replace")
        for row in source.execute(f"SELECT * FROM {table} NOT INDEXED"):
            rows.append(row)  # one by one: a fault must not lose those before it
        whole = True
    for row in rows:
        with suppress(sqlite3.IntegrityError):
            target.execute(f"INSERT OR IGNORE INTO {table} VALUES ({', '.join('?' * len(row))})", row)
    return whole


def _leaf_pages(copy: Path) -> Iterator[int]:
    with copy.open("rb") as file:
        for page in range(2, copy.stat().st_size // layout.PAGE_BYTES + 1):
            file.seek((page - 1) * layout.PAGE_BYTES)
            if file.read(1) == _TABLE_LEAF:
                yield page


def _move_root(copy: Path, table: str, page: int) -> None:
    with closing(sqlite3.connect(copy, isolation_level=None)) as source:
        source.executescript(
            "PRAGMA writable_schema = ON; PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF"
        )
        source.execute("UPDATE sqlite_master SET rootpage = ? WHERE name = ?", (page, table))
