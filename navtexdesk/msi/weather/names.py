"""Whether two names of sea areas mean the same waters."""

import re
from functools import lru_cache
from itertools import product

from navtexdesk.msi.weather.services import UNKNOWN
from navtexdesk.msi.weather.table import Water, table_of
from navtexdesk.msi.weather.table import squashed as squashed


@lru_cache(maxsize=16384)
def covers(area: str, own_area: str) -> bool:
    """Whether a passage for `area` concerns someone in `own_area`: the same waters, a part or the whole."""
    return any(_overlap(*pair) for pair in product(waters(area), waters(own_area)))


@lru_cache(maxsize=65536)
def takes_in(area: str, water: Water) -> bool:
    """Whether all of `water` surely lies in `area`."""
    return any(
        base == water[0] and water[1][: len(parts)] == parts for base, parts in waters(area, sure=True)
    )


@lru_cache(maxsize=4096)
def waters(name: str, sure: bool = False) -> tuple[Water, ...]:
    """Each piece of water in a name. Unless `sure`, a part of a group stands for all its members."""
    table, found = table_of(UNKNOWN), []
    name = " ".join(name.upper().split())
    for letters, spelling in (("ÄÆ", "AE"), ("ÖØ", "OE"), ("Å", "AA"), ("Ü", "UE"), ("’'.", "")):
        name = re.sub(f"[{letters}]", spelling, name)
    for whole in (name, f"{name} SEA", f"{name} BANK"):
        names, end = table.read(whole)
        if names and not squashed(whole[end:]):
            break
    else:
        names = [name]
    for base, parts in (table.water(piece) for each in names for piece in table.stretches(each) or [each]):
        group = table.areas.get((base, parts if sure or base in table.divided else ()), [])
        members = [water for area in group for member in area.of for water in waters(member, sure)]
        found += [(base, parts), *members]
    return tuple(dict.fromkeys(water for water in found if water[0]))


def _overlap(first: Water, second: Water) -> bool:
    """SOUTHERN and SOUTHEASTERN BALTIC are two areas, while in SOLE they would be parts that overlap."""
    if first[0] != second[0]:
        return False
    loose = first[0] not in table_of(UNKNOWN).divided
    return all(a == b or (loose and (a in b or b in a)) for a, b in zip(first[1], second[1], strict=False))
