"""Everything that is kept in one data folder."""

import sqlite3
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Self

import filelock

from navtexdesk.errors import UserError
from navtexdesk.store.alerts import Alert, AlertTable
from navtexdesk.store.aside import Aside
from navtexdesk.store.calls import CallLog
from navtexdesk.store.file.database import BusyError, DamagedError, Database, Role, StoreError
from navtexdesk.store.file.folder import RunningReceiver
from navtexdesk.store.file.privacy import keep_private
from navtexdesk.store.file.recovery import recover
from navtexdesk.store.items import Items
from navtexdesk.store.journal import Journal, Note
from navtexdesk.store.masks import Masks
from navtexdesk.store.memory import Memory
from navtexdesk.store.messages import Messages
from navtexdesk.store.names import Names
from navtexdesk.store.settings import Settings, State

FILE_NAME = "navtexdesk.sqlite"
UNREPORTED_RECOVERY = "recovered"
# There are about ten a second, and a recovery is costly to try.
_SKIPPED_AFTER_FAULT, _SKIPPED_AFTER_DAMAGE = 10, 300


class Store:
    """One per thread; any number may be open on a folder."""

    def __init__(self, folder: Path, *, verify: bool = True, role: Role = "command") -> None:
        self.folder, self._role = folder, role
        self.db = Database(folder / FILE_NAME, role)
        self.settings = Settings(self.db)
        self.state = State(self.db)
        self.masks = Masks(self.settings)
        self.messages = Messages(self.db, self.masks)
        self.items = Items(self.db, self.messages)
        self.memory = Memory(self.db, self.messages)
        self.aside = Aside(self.db, self.messages)
        self.alerts = AlertTable(self.db)
        self.calls = CallLog(self.db)
        self.names = Names(self.db)
        self.journal = Journal(self.db)
        self.running = RunningReceiver(self.db)
        self.recovered: str | None = None
        """What to tell the user, if the database had to be recovered."""
        self.replaced = False
        """Another file has taken the database's place since it was opened."""
        self._version = (0, 0)
        self._unopened, self._verify = True, verify
        self._refreshes_to_skip = 0
        self._open()

    def refresh(self) -> bool:
        """Take in what other connections have written; True if they wrote anything."""
        if self._unopened:
            self._refreshes_to_skip -= 1
            return self._refreshes_to_skip < 0 and self._open()
        try:
            return self._take_changes()
        except BusyError:
            if self._role == "command":
                raise
            return False

    def _open(self) -> bool:
        """False if the store has to do without its file for now."""
        self._refreshes_to_skip = _SKIPPED_AFTER_FAULT
        try:
            self._make_folder()
            try:
                emptied = self.db.path.exists() and not self.db.path.stat().st_size
                if emptied and self.running.was_ever_claimed and not self.db.fault:
                    raise DamagedError
                if self._verify:
                    self.db.verify()
                self._take_changes()
                self._update_meanings()
            except DamagedError:
                self._refreshes_to_skip = _SKIPPED_AFTER_DAMAGE
                self.recover()
        except StoreError as error:
            self.db.do_without_file(error)
            if isinstance(error, BusyError) and not self._verify:  # to try again costs no wait
                self._refreshes_to_skip = 0
            self.settings.refresh()
            return False
        self._unopened = False
        return True

    def _make_folder(self) -> None:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            kind = UserError if isinstance(error, FileExistsError | NotADirectoryError) else StoreError
            raise kind(f"Cannot use {self.folder} as the data folder: {error.strerror}.") from error
        keep_private(self.folder)

    def _take_changes(self) -> bool:
        stood_in = self.db.fault is not None
        version = self.db.version()
        if version == self._version:
            return stood_in
        if 0 < self._version[0] < version[0]:
            self.settings.write_back()
            self.replaced = True
        self.settings.refresh()
        self._version = version
        return True

    def recover(self) -> None:
        self.db.close()
        try:
            with filelock.FileLock(self.folder / "recovery.lock"):
                aside = None if self._is_sound() else recover(self.db.path)
        except (OSError, sqlite3.Error) as error:
            why = getattr(error, "strerror", None) or error
            text = f"The database {self.db.path} is damaged and cannot be recovered now: {why}."
            raise StoreError(text) from error
        self._take_changes()
        if aside:
            count = self.db.value("SELECT count(*) FROM messages")
            self.recovered = (
                f"The database was damaged. It is kept as {aside}, and {count} messages were recovered."
            )
            self.journal.note(Note(datetime.now(UTC), "store", self.recovered))
            self.state.put(UNREPORTED_RECOVERY, self.recovered)
            self._update_meanings()

    def _is_sound(self) -> bool:
        """Another process may have recovered it meanwhile."""
        if not self.db.path.stat().st_size:
            return False
        try:
            self.db.verify(thorough=True)
        except DamagedError:
            self.db.close()
            return False
        return True

    def unsaved_alerts(self) -> list[Alert]:
        """The running receiver's own list, while it cannot write to the table; otherwise none."""
        alerts = [Alert(**fields) for fields in (self.running.status() or {}).get("alerts", ())]
        if not any(alert.key == "storage" and alert.present for alert in alerts):
            return []
        return [
            replace(alert, changed_utc=datetime.fromisoformat(str(alert.changed_utc))) for alert in alerts
        ]

    def _update_meanings(self) -> None:
        if self._role != "command":
            self.memory.may_be_outdated = True  # the watch does it bit by bit, while it listens
            return
        try:
            self.memory.update_meanings()
        except DamagedError:
            raise
        except StoreError:
            pass  # a full disk must not stop reading; the next opening tries again

    def close(self) -> None:
        self.running.release()
        self.db.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
