"""The values of the user's settings, and the program's own small state."""

import json
import logging
from typing import Any, TypeVar

from navtexdesk.errors import UserError
from navtexdesk.settings.setting import Setting
from navtexdesk.store.file.database import Database, StoreError

T = TypeVar("T")


class Settings:
    """Read from memory, so that `get` is cheap and never fails; `refresh` sees others' changes."""

    def __init__(self, db: Database) -> None:
        self._db = db
        self._stored: dict[str, str] = {}
        self._parsed: dict[str, Any] = {}
        self._overrides: dict[str, Any] = {}

    def get(self, setting: Setting[T]) -> T:
        if setting.name not in self._parsed:
            self._parsed[setting.name] = self._load(setting)
        value: T = self._overrides.get(setting.name, self._parsed[setting.name])
        return value

    def set(self, setting: Setting[T], value: T) -> None:
        stored = json.dumps(setting.dump(value))
        setting.parse(json.loads(stored))
        self._db.insert("settings", {"name": setting.name, "value": stored})
        self._overrides.pop(setting.name, None)
        self.refresh()

    def reset(self, setting: Setting[T]) -> None:
        self._db.run("DELETE FROM settings WHERE name = ?", (setting.name,))
        self.refresh()

    def override(self, setting: Setting[T], value: T) -> None:
        """Use a value until this store is closed, without saving it."""
        self._overrides[setting.name] = value

    def is_overridden(self, setting: Setting[T]) -> bool:
        return setting.name in self._overrides

    def refresh(self) -> None:
        stored = {row["name"]: row["value"] for row in self._db.rows("SELECT * FROM settings")}
        if stored != self._stored:
            self._stored, self._parsed = stored, {}

    def write_back(self) -> None:
        """Into a file that has replaced the one that they were read from, and may have lost some."""
        for name, value in self._stored.items():
            self._db.run("INSERT OR IGNORE INTO settings VALUES (?, ?)", (name, value))

    def _load(self, setting: Setting[T]) -> T:
        if setting.name not in self._stored:
            return setting.default
        try:
            return setting.parse(json.loads(self._stored[setting.name]))
        except (UserError, ValueError, TypeError, KeyError, AttributeError) as error:
            logging.getLogger(__name__).warning("The stored setting %s is ignored: %s", setting.name, error)
            return setting.default


class State:
    """Small JSON values that the program, not the user, keeps across restarts."""

    def __init__(self, db: Database) -> None:
        self._db = db

    def get(self, name: str) -> Any:
        """None when absent or unreadable."""
        try:
            return json.loads(self._db.value("SELECT value FROM state WHERE name = ?", (name,)) or "null")
        except (ValueError, StoreError):
            return None

    def put(self, name: str, value: Any) -> None:
        self._db.insert("state", {"name": name, "value": json.dumps(value)})
