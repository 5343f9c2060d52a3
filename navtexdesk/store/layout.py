"""The format of the database file. Its tables are in `schema/`."""

import sqlite3
from contextlib import closing
from importlib import resources

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"NvTx")
# Large enough for the whole schema to lie in the first page, which recovery can then replace.
PAGE_BYTES = 16384


def create(connection: sqlite3.Connection) -> None:
    """Lay out an empty database, unless another process just did."""
    files = sorted(resources.files(__package__).joinpath("schema").iterdir(), key=lambda file: file.name)
    script = "\n".join(file.read_text("utf-8") for file in files if file.name.endswith(".sql"))
    connection.execute(f"PRAGMA page_size = {PAGE_BYTES}")
    try:
        connection.executescript(
            f"BEGIN IMMEDIATE; {script}\n"
            f"PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {FORMAT}; COMMIT;"
        )
    except sqlite3.OperationalError:
        connection.rollback()
        if format_of(connection) == 0:
            raise


def format_of(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def has_every_column(connection: sqlite3.Connection) -> bool:
    """SQLite's own checks do not notice a damaged name."""
    sql = """
        SELECT t.name, c.name, c.type FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'
    """
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as fresh:
        create(fresh)
        return set(fresh.execute(sql)) <= set(map(tuple, connection.execute(sql)))
