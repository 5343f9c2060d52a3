"""The weather services, each read from its own file, whose keys are the fields of `Service` and `Area`.

Add a made-up bulletin of a new one to `CASES` in tests/msi/weather/test_services.py.
"""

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
    also: Sequence[str] = ()  # other spellings
    of: Sequence[str] = ()  # the areas of a group
    rough: bool = False  # at the top of a file, it applies to all
    part_only: bool = False  # the name never stands alone


@dataclass(frozen=True, eq=False)
class Service:
    """A text that defaults to `_NOTHING`, and each key of a mapping, is a `pattern`."""

    name: str | None
    credit: str  # where its limits came from
    recognise: str = _NOTHING  # words that name it; of several services, the one named first wins
    station: str = _NOTHING  # its stations' names, used when no service is named
    unit: Literal["BFT", "KT", "MS", "KMH", ""] = ""  # of figures that have none
    serves: Sequence[str] = ()  # generous outlines of all that it forecasts for
    home: Sequence[str] = ()  # the areas by its stations, which tell them from others with the same letter
    borrows: Sequence[str] = ()  # services whose areas it uses too
    areas: Sequence[Area] = ()
    coast: Sequence[Area] = ()  # stretches in order, as A TO B or A - B; a heading may join any two marks
    headings: Literal["any", "known", "none"] = "any"  # "any" also reads names outside the table
    grid: str = _NOTHING  # the names of its squares
    limits: bool = False  # its headings may carry latitudes and longitudes
    read_as: Mapping[str, str] = field(default_factory=dict)
    """Replacements, in order, that put each heading, and titles such as WARNING, SYNOPSIS, FORECAST, OUTLOOK,
    NOTICE and END OF BULLETIN, at the start of a line. A group named `synopsis` is kept as the synopsis."""
    runs_on: str = _NOTHING  # found only when two passages have run together
    sentence: str = _NOTHING  # a line that begins a warning which names its areas in its own words
    unheaded: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The areas meant by text that has no heading, if the key is found. An empty one always is."""
    districts: Sequence[str] = ()  # the areas meant by "other districts: no warning"
    lesser_warnings: str = ""  # names its warnings below gale force, if they run beside its gale warnings
    repeated: str = _NOTHING  # bulletins that are sent again and again, which a station's time does not date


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
