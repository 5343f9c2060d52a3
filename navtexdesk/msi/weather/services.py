"""The weather services, each read from its own file. docs/forecast-services.md explains the keys."""

import re
import tomllib
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Literal

from navtexdesk.errors import UserError

DATA = Path(__file__).with_name("data")
_NOTHING = "(?!)"


@dataclass(frozen=True)
class Area:
    name: str
    outline: str = ""
    also: Sequence[str] = ()
    of: Sequence[str] = ()
    rough: bool = False
    part_only: bool = False


@dataclass(frozen=True, eq=False)
class Service:
    name: str | None
    credit: str
    recognise: str = _NOTHING
    station: str = _NOTHING
    unit: Literal["BFT", "KT", "MS", "KMH", ""] = ""
    serves: Sequence[str] = ()
    home: Sequence[str] = ()
    borrows: Sequence[str] = ()
    areas: Sequence[Area] = ()
    coast: Sequence[Area] = ()
    headings: Literal["any", "known", "none"] = "any"
    grid: str = _NOTHING
    limits: bool = False
    read_as: Mapping[str, str] = field(default_factory=dict)
    runs_on: str = _NOTHING
    sentence: str = _NOTHING
    unheaded: Mapping[str, Sequence[str]] = field(default_factory=dict)
    districts: Sequence[str] = ()
    lesser_warnings: str = ""
    repeated: str = _NOTHING


UNKNOWN = Service(None, "")
"""It may use the names of any other."""


@cache
def services() -> dict[str | None, Service]:
    return {service.name: service for service in map(_load, sorted(DATA.glob("services/*.toml")))}


def _load(path: Path) -> Service:
    try:
        keys = tomllib.loads(path.read_text("utf-8"))
        rough = keys.pop("rough", False)
        for table in ("areas", "coast"):
            keys[table] = [_area(name, entry, rough) for name, entry in keys.get(table, {}).items()]
        return Service(**keys)
    except (ValueError, TypeError) as error:
        raise UserError(f"The forecast service in {path} cannot be read: {error}.") from error


def _area(name: str, entry: str | dict[str, Any], rough: bool) -> Area:
    keys: dict[str, Any] = {"outline": entry} if isinstance(entry, str) else entry
    return Area(name, **{"rough": rough, **keys})


def service_of(text: str) -> Service:
    """The first that the text names. Failing that, the one whose station sent it."""
    for key in ("recognise", "station"):
        if first := _any_service(key).search(text):
            found = (
                (pattern(getattr(each, key)).match(text, first.start()), each) for each in services().values()
            )
            return max(found, key=lambda pair: pair[0].end() if pair[0] else -1)[1]
    return UNKNOWN


@cache
def _any_service(key: str) -> re.Pattern[str]:
    return pattern("|".join(getattr(each, key) for each in services().values()))


@cache
def pattern(written: str) -> re.Pattern[str]:
    """A regular expression of the files, in which a space may also be a line end."""
    return re.compile(written.replace(" ", r"\s"), re.MULTILINE)


@cache
def fingerprint() -> int:
    """Changes with any file of a service or a language."""
    return zlib.crc32(b"".join(path.read_bytes() for path in sorted(DATA.glob("*/*.toml"))))
