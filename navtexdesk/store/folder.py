"""The data folder, and how other processes reach the receiver that is running on it."""

import json
import os
from contextlib import suppress
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import filelock
import platformdirs

from navtexdesk.errors import UserError
from navtexdesk.store.database import Database


def default_data_dir() -> Path:
    chosen = os.environ.get("NAVTEXDESK_DATA")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("NavtexDesk", appauthor=False)


class Link:
    """The lock that one receiver holds, the status that it publishes and the requests that it obeys."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._folder = db.path.parent
        self._status = self._folder / "status.json"
        self._lock = filelock.FileLock(self._folder / "receiver.lock", thread_local=False)

    def claim(self) -> None:
        if self._lock.is_locked:
            return
        try:
            # Waits a moment, since `is_running` in another process takes the lock to test it.
            self._lock.acquire(timeout=1)
        except filelock.Timeout:
            raise UserError(
                f"Another NavtexDesk is already receiving into {self._folder}; stop it, or use --data-dir."
            ) from None
        except OSError as error:
            raise UserError(f"Cannot lock {self._folder}: {error.strerror}.") from error

    def release(self) -> None:
        if self._lock.is_locked:
            with suppress(OSError):
                self._status.unlink()
            self._lock.release()

    def is_running(self) -> bool:
        if self._lock.is_locked:
            return True
        try:
            with self._lock.acquire(timeout=0.1):
                return False
        except OSError as error:
            return isinstance(error, filelock.Timeout)

    def publish(self, status: object) -> None:
        """Takes a dataclass."""
        fresh = self._status.with_suffix(".new")
        with suppress(OSError):  # a full disk has its own alert
            fresh.write_text(
                json.dumps(status, default=lambda part: vars(part) if is_dataclass(part) else str(part)),
                "utf-8",
            )
            fresh.replace(self._status)

    def status(self) -> dict[str, Any] | None:
        """What the running receiver last published; None if none is running."""
        if not self.is_running():
            return None
        try:
            return dict(json.loads(self._status.read_text("utf-8")))
        except (OSError, ValueError):
            return {"receivers": [], "parts": {}}

    def request(self, name: str, **arguments: Any) -> None:
        if not self.is_running():
            raise UserError("No receiver is running; start `navtexdesk` or `navtexdesk run` first.")
        self._db.insert("requests", {"name": name, "arguments": json.dumps(arguments)})

    def take_requests(self) -> list[tuple[str, dict[str, Any]]]:
        rows = self._db.rows("SELECT * FROM requests ORDER BY row")
        if rows:
            self._db.run("DELETE FROM requests WHERE row <= ?", (rows[-1]["row"],))
        return [(row["name"], json.loads(row["arguments"])) for row in rows]
