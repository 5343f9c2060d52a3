"""Everything that is kept in one data folder."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Self

from navtexdesk.errors import UserError
from navtexdesk.store.alerts import AlertTable
from navtexdesk.store.database import DamagedError, Database, StoreError
from navtexdesk.store.folder import Link
from navtexdesk.store.journal import Journal, Note
from navtexdesk.store.masks import Masks
from navtexdesk.store.memory import Memory
from navtexdesk.store.messages import Messages
from navtexdesk.store.recovery import recover
from navtexdesk.store.settings import Settings, State

FILE_NAME = "navtexdesk.sqlite"


class Store:
    """One per thread; any number may be open on a folder."""

    def __init__(self, folder: Path, *, verify: bool = True) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise UserError(f"Cannot use {folder} as the data folder: {error.strerror}.") from error
        self.folder = folder
        self.db = Database(folder / FILE_NAME)
        self.settings = Settings(self.db)
        self.state = State(self.db)
        self.masks = Masks(self.settings)
        self.messages = Messages(self.db, self.masks)
        self.memory = Memory(self.db, self.messages)
        self.alerts = AlertTable(self.db)
        self.journal = Journal(self.db)
        self.link = Link(self.db)
        self.recovered: str | None = None
        """What to tell the user, if the database had to be recovered."""
        self._version = (0, 0)
        try:
            if verify:
                self.db.verify()
            self.refresh()
            self._update_meanings()
        except DamagedError:
            self.recover()

    def refresh(self) -> bool:
        """Take in what other connections have written; True if they wrote anything."""
        version = self.db.version()
        if version == self._version:
            return False
        self.settings.refresh()
        self._version = version
        return True

    def recover(self) -> None:
        self.db.close()
        aside = recover(self.db.path)
        count = self.db.value("SELECT count(*) FROM messages")
        self.recovered = (
            f"The database was damaged. It is kept as {aside}, and {count} messages were recovered."
        )
        self.journal.note(Note(datetime.now(UTC), "store", self.recovered))
        self._update_meanings()
        self.refresh()

    def _update_meanings(self) -> None:
        try:
            self.memory.update_meanings()
        except DamagedError:
            raise
        except StoreError:
            pass  # a full disk must not stop reading; the next opening tries again

    def close(self) -> None:
        self.link.release()
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
