"""The user's settings. Each feature declares its own, beside the code that obeys it."""

import json
import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from navtexdesk.errors import UserError
from navtexdesk.store.database import Database, StoreError

T = TypeVar("T")
_YES, _NO = ("on", "yes", "true", "1"), ("off", "no", "false", "0")

DECLARED: dict[str, "Setting[Any]"] = {}


@dataclass(frozen=True, eq=False)
class Setting(Generic[T]):
    name: str
    default: T
    help: str
    parse: Callable[[Any], T]
    """From typed text or stored JSON; raises UserError for a bad value."""
    dump: Callable[[T], Any] = lambda value: value
    """To JSON."""
    command: str = ""
    """The command that changes it, for a setting that `config` must not."""

    def __post_init__(self) -> None:
        DECLARED[self.name] = self


def flag(name: str, default: bool, help: str) -> Setting[bool]:
    def parse(value: Any) -> bool:
        word = str(value).strip().lower()
        if word not in _YES + _NO:
            raise UserError(f"{name} must be on or off, not {value!r}.")
        return word in _YES

    return Setting(name, default, help, parse)


def parse_number(name: str, value: Any, low: float, high: float) -> float:
    try:
        parsed = float(str(value).replace(",", "."))
    except ValueError:
        parsed = float("nan")
    if not low <= parsed <= high:
        raise UserError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}.")
    return parsed


def number(name: str, default: float, help: str, low: float, high: float) -> Setting[float]:
    return Setting(name, default, help, lambda value: parse_number(name, value, low, high))


def text(name: str, default: str, help: str) -> Setting[str]:
    return Setting(name, default, help, lambda value: str(value).strip())


def choice(name: str, default: str, help: str, options: tuple[str, ...]) -> Setting[str]:
    def parse(value: Any) -> str:
        for option in options:
            if option.lower() == str(value).strip().lower():
                return option
        raise UserError(f"{name} must be one of {', '.join(options)}, not {value!r}.")

    return Setting(name, default, f"{help} One of: {', '.join(options)}.", parse)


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
