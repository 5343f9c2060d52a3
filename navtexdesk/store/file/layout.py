"""The format of the database file. Its tables are in `schema/`.

A new store is laid out as format 1 and then migrated, so that all stores are alike, page for page.
"""

import re
import sqlite3
from contextlib import closing
from importlib import resources

FORMAT = 4
APPLICATION_ID = int.from_bytes(b"NvTx")
# Large enough for the whole schema to lie in the first page, which recovery can then replace.
PAGE_BYTES = 16384


def bring_up_to_date(connection: sqlite3.Connection) -> None:
    """Lay out an empty database, or migrate an older one: all or nothing, whenever the power fails."""
    connection.execute(f"PRAGMA page_size = {PAGE_BYTES}")
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        found = format_of(connection)  # another process may just have done it
        for number in range(found + 1, FORMAT + 1):
            for name in ("calls", "core", "messages") if number == 1 else [f"to-format-{number}"]:
                _run(connection, name)
            connection.execute(f"PRAGMA user_version = {number}")
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        complete_old_rows(connection)


def complete_old_rows(connection: sqlite3.Connection) -> None:
    _run(connection, "old-rows")


def _run(connection: sqlite3.Connection, name: str) -> None:
    """`executescript` would end the transaction."""
    script = resources.files(__package__).joinpath("schema", f"{name}.sql").read_text("utf-8")
    for statement in re.sub("--.*", "", script).split(";"):
        connection.execute(statement)


def format_of(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def is_sound(connection: sqlite3.Connection, check: str | None) -> bool:
    """By that check of SQLite's; and by its columns, since no such check notices a damaged name."""
    if check and connection.execute(f"PRAGMA {check}_check(1)").fetchone()[0] != "ok":
        return False
    sql = """
        SELECT t.name, c.name, c.type FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'
    """
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as fresh:
        bring_up_to_date(fresh)
        return set(fresh.execute(sql)) <= set(map(tuple, connection.execute(sql)))
