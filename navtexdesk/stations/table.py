"""The world's NAVTEX stations."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from navtexdesk.geo import Position

USUAL_RANGE_NM = 300
USUAL_HF_RANGE_NM = 800
HIGHEST_MF_KHZ = 1000


@dataclass(frozen=True)
class Station:
    """One service: a site that sends under several letters or on several frequencies has several."""

    name: str
    position: Position
    khz: float
    letter: str
    published_range_nm: int | None
    language: str
    starts: tuple[int, ...]
    """Minutes after midnight UTC."""
    confidence: str
    """`good`, `fair` or `unconfirmed`: three or more lists agree, two do, or only one has it."""

    @property
    def range_nm(self) -> int:
        """As published, or the usual range on that frequency."""
        return self.published_range_nm or (USUAL_HF_RANGE_NM if self.khz > HIGHEST_MF_KHZ else USUAL_RANGE_NM)


def table(name: str) -> list[dict[str, Any]]:
    """The records of a shipped table."""
    text = (files("navtexdesk.stations") / "data" / f"{name}.json").read_text(encoding="ascii")
    return list(json.loads(text)["records"])


@cache
def all_stations() -> tuple[Station, ...]:
    return tuple(_station(site, service) for site in table("navtex") for service in site["services"])


def _station(site: dict[str, Any], service: dict[str, Any]) -> Station:
    first_slot = 10 * (ord(service["letter"]) - ord("A"))
    return Station(
        name=site["name"],
        position=Position(*site["position"]),
        khz=service["khz"],
        letter=service["letter"],
        published_range_nm=service.get("range_nm"),
        language=service.get("language", ""),
        starts=tuple(service.get("starts", range(first_slot, 1440, 240))),
        confidence=service["confidence"],
    )


@lru_cache(maxsize=512)
def candidates(khz: float, letter: str) -> tuple[Station, ...]:
    """Every station that uses this letter on this frequency."""
    return tuple(each for each in all_stations() if each.letter == letter and abs(each.khz - khz) < 0.3)
