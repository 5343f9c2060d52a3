"""One connection to the SQLite file, with its faults turned into plain sentences.

The rollback journal is used, not the write-ahead log: it can be read on a full disk,
and the memory is always one file that a user may copy.
"""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime, timedelta
from operator import methodcaller
from pathlib import Path
from typing import Any, Literal

from navtexdesk.errors import UserError
from navtexdesk.store.file import layout
from navtexdesk.store.file.privacy import keep_private
from navtexdesk.store.file.stand_in import copy_in_memory

Values = Sequence[Any] | Mapping[str, Any]
Role = Literal["command", "watch", "window"]
"""The watch and the window must go on whatever happens to the file. A command may wait, and may fail."""
_READ_WAIT_MS: dict[Role, int] = {"command": 3000, "watch": 100, "window": 400}
_WRITE_WAIT_MS: dict[Role, int] = {"command": 3000, "watch": 100, "window": 3000}
_CACHE_KB = 48_000
_HIGHEST_LIKELY_FORMAT = 1_000_000
_LOST_SCHEMA = ("unsupported file format", "no such table", "no such column", "duplicate column")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class StoreError(UserError):
    """The database cannot be read or written just now."""


class DamagedError(StoreError):
    """The database file is corrupt."""


class BusyError(StoreError):
    """Another connection holds the lock, mostly for a moment."""


class _NotMigratedError(StoreError):
    """An older format lies on a disk that cannot be written."""


def to_utc(seconds: float) -> datetime:
    # On Windows, `fromtimestamp` refuses times before 1970. A damaged file may hold any number.
    return _EPOCH + timedelta(seconds=seconds if abs(seconds) < 5e10 else 0)


class Database:
    """For one thread at a time."""

    def __init__(self, path: Path, role: Role = "command") -> None:
        self.path, self._role = path, role
        self.fault: StoreError | None = None
        """While there is one, writes fail at once, and reads are answered by a copy in memory."""
        self._connection: sqlite3.Connection | None = None
        self._copy: sqlite3.Connection | None = None
        self._inode = self._openings = self._wait_ms = 0

    def rows(self, sql: str, values: Values = ()) -> list[sqlite3.Row]:
        if not self.fault:
            try:
                with self._explained():
                    return self._connect(_READ_WAIT_MS[self._role]).execute(sql, values).fetchall()
            except StoreError as error:
                if not self._can_stand_in(error):
                    raise
                self.fault = error
        if self._copy is None:
            self._copy = copy_in_memory(self.path, verify=not isinstance(self.fault, BusyError))
            _read_by_name(self._copy)
        try:
            return self._copy.execute(sql, values).fetchall()
        except sqlite3.DatabaseError as error:
            raise StoreError(str(self.fault)) from error

    def value(self, sql: str, values: Values = ()) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, values)
        return rows[0][0] if rows else None

    def run(self, sql: str, values: Values = ()) -> sqlite3.Cursor:
        """Write. Outside a transaction, it is on disk when this returns."""
        with self._explained():
            return self._connect_to_write().execute(sql, values)

    def insert(self, table: str, columns: Mapping[str, Any]) -> int:
        """Add or replace a row, and return its number."""
        marks = ", ".join("?" * len(columns))
        sql = f"INSERT OR REPLACE INTO {table} ({', '.join(columns)}) VALUES ({marks})"
        return self.run(sql, list(columns.values())).lastrowid or 0

    def append(self, table: str, columns: Mapping[str, Any], kept: int) -> None:
        """To a log, of which only so many rows are kept."""
        with self.transaction():
            self.run(f"DELETE FROM {table} WHERE row <= ?", (self.insert(table, columns) - kept,))

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. Transactions nest."""
        with self._explained():
            connection = self._connect_to_write()
            if connection.in_transaction:
                yield
                return
            connection.execute("BEGIN IMMEDIATE")
            try:
                yield
                connection.commit()
            except BaseException:
                with suppress(sqlite3.ProgrammingError):  # it has been closed
                    connection.rollback()
                raise

    def version(self) -> tuple[int, int]:
        """Changes whenever another connection has written. It is asked all the time, so it never waits
        long; that it answers shows that the file can be used."""
        with self._explained():
            connection = self._connect(_READ_WAIT_MS["command"] if self._role == "command" else 0)
            (data_version,) = connection.execute("PRAGMA data_version").fetchone()
        self.fault = self._copy = None
        return self._openings, data_version

    def stamp(self) -> tuple[object, ...]:
        """Changes whenever anybody has written, this connection too."""
        (changes,) = self.rows("SELECT total_changes(), data_version FROM pragma_data_version")
        return *changes, self._openings, self._copy

    def verify(self, thorough: bool = False) -> None:
        with self._explained():
            connection = self._connect(_READ_WAIT_MS[self._role])
            if not layout.is_sound(connection, "integrity" if thorough else "quick"):
                raise self._damaged()

    def do_without_file(self, error: StoreError) -> None:
        """Raises the error, unless it is one to go on under."""
        if not self._can_stand_in(error):
            raise error
        self.fault = error

    def close(self) -> None:
        if self._connection:
            self._connection.close()
            self._connection = None

    def _can_stand_in(self, error: StoreError) -> bool:
        if isinstance(error, DamagedError) or (self._connection and self._connection.in_transaction):
            return False
        return self._role != "command" or isinstance(error, _NotMigratedError)

    def _connect_to_write(self) -> sqlite3.Connection:
        if self.fault:
            raise type(self.fault)(str(self.fault))
        return self._connect(_WRITE_WAIT_MS[self._role])

    def _connect(self, wait_ms: int) -> sqlite3.Connection:
        if self._connection and self._connection.in_transaction:
            return self._connection
        # Recovery in another process puts a new file in this one's place.
        if self._connection is None or self._inode != self._current_inode():
            self.close()
            self._connection, self._wait_ms = self._open(wait_ms), wait_ms
            self._inode, self._openings = self._current_inode(), self._openings + 1
        if wait_ms != self._wait_ms:
            self._connection.execute(f"PRAGMA busy_timeout = {wait_ms}")
            self._wait_ms = wait_ms
        return self._connection

    def _open(self, wait_ms: int) -> sqlite3.Connection:
        connection = sqlite3.connect(
            self.path, timeout=wait_ms / 1000, isolation_level=None, check_same_thread=False
        )
        keep_private(self.path)
        try:
            self._prepare(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    def _prepare(self, connection: sqlite3.Connection) -> None:
        found = layout.format_of(connection)
        if not 0 <= found <= _HIGHEST_LIKELY_FORMAT:
            raise self._damaged()
        if found > layout.FORMAT:
            raise UserError(
                f"{self.path} was written by a newer NavtexDesk (format {found}, this one reads "
                f"{layout.FORMAT}) and was left untouched; upgrade the program."
            )
        _read_by_name(connection)
        for pragma in ("synchronous = EXTRA", "fullfsync = ON", "foreign_keys = ON", "temp_store = MEMORY"):
            connection.execute(f"PRAGMA {pragma}")
        if self._role != "watch":  # a page, or an import, goes through the whole memory several times
            connection.execute(f"PRAGMA cache_size = -{_CACHE_KB}")
        if found < layout.FORMAT:
            has_tables = connection.execute("SELECT 1 FROM sqlite_master").fetchone()
            if has_tables and not layout.format_of(connection):
                raise DamagedError(f"{self.path} is not a NavtexDesk database.")
            try:
                with self._explained():
                    layout.bring_up_to_date(connection)
            except StoreError as error:
                if found and type(error) is StoreError:
                    raise _NotMigratedError(str(error)) from error
                raise

    def _damaged(self) -> DamagedError:
        return DamagedError(f"The database {self.path} is damaged.")

    def _current_inode(self) -> int:
        try:
            return self.path.stat().st_ino
        except OSError:
            return 0

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
            raise
        except UnicodeDecodeError as error:  # SQLite's own message quotes a damaged schema
            raise self._damaged() from error
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or str(error).startswith(_LOST_SCHEMA):
                raise self._damaged() from error
            if code == sqlite3.SQLITE_FULL:
                raise StoreError(
                    f"The disk that holds {self.path.parent} is full; free some space."
                ) from error
            if code == sqlite3.SQLITE_IOERR:
                raise StoreError(f"Cannot write {self.path}: the disk is full or failing.") from error
            if code == sqlite3.SQLITE_READONLY and self._connection:
                # SQLite has opened it for reading only, and would keep to that when the disk allows more.
                self.close()
                self._openings -= 1
            kind = BusyError if code == sqlite3.SQLITE_BUSY else StoreError
            raise kind(f"Cannot use {self.path}: {error}.") from error


def _read_by_name(connection: sqlite3.Connection) -> None:
    connection.row_factory = sqlite3.Row
    # Damage inside a text must not make the whole query fail.
    connection.text_factory = methodcaller("decode", "utf-8", "replace")
