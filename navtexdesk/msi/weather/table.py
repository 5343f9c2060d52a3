"""The names of one service's sea areas, and how a list of them is read."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from navtexdesk.msi.weather.languages import Language
from navtexdesk.msi.weather.services import UNKNOWN, Area, Service, pattern, services

POINTS = {
    "N": "NORTH", "S": "SOUTH", "E": "EAST", "W": "WEST",
    "NE": "NORTHEAST", "NW": "NORTHWEST", "SE": "SOUTHEAST", "SW": "SOUTHWEST",
}  # fmt: skip
PARTS = dict.fromkeys(("C", "CEN", "CENT", "CENTRAL"), "CENTRAL") | {"INNER": "INNER", "OUTER": "OUTER"}
for _short, _long in POINTS.items():
    PARTS |= dict.fromkeys((_short, _long), _long)
    PARTS |= dict.fromkeys((f"{_short}ERN", f"{_long}ERN"), f"{_long}ERN")
_SHORT = {long: short for short, long in POINTS.items()}

# S OF 38.30 AND W OF 20.00; FROM 15N TO 18N BETWEEN 80W AND 85W; OVER NE
LIMITS = re.compile(
    r"""(?:\s(?:AND\s)?(?:[NSEW]\sOF\s\d\d\d?(?:\.\d\d|[NSEW])|OVER\s[NS]?[NSEW]
        |(?:FROM|BETWEEN)\s\d\d\d?[NSEW](?:-|\sTO\s|\sAND\s)\d\d\d?[NSEW])\b){1,4}""",
    re.VERBOSE,
)
_WORD = re.compile(r"[\s,/&()-]{0,8}((?:[NS]?[EW]?-(?=ERN))?[A-Z0-9*']+|:(?= *[A-Z]))")
_AFTER = re.compile(
    r"(?:[ -]{1,3}|\s{1,3}(?=\w+\sSIDE))(?:([NSEW])|(NORTH|SOUTH|EAST|WEST)(?:ERN)?)\s+(PART|SIDE)\b"
)
_ON_TO = re.compile(r",?\s{1,2}TO\s|\s?-")
_SQUASHED_OUT = re.sub(rb"[A-Z0-9*]", b"", bytes(range(128)))
_LONGEST_LIST, _MOST_PARTS = 80, 10  # words

Water = tuple[str, tuple[str, ...]]
"""A squashed base name, and the directions that narrow it."""


def squashed(name: str) -> str:
    return name.encode("ascii", "ignore").translate(None, _SQUASHED_OUT).decode()


@cache
def table_of(service: Service, language: Language | None = None) -> "Table":
    lenders = services().values() if service is UNKNOWN else [services()[name] for name in service.borrows]
    return Table(service, [service, *lenders], language)


class Table:
    """A direction before or after a name (W SOLE, BANKS - S PART) needs no entry."""

    def __init__(self, service: Service, sources: Sequence[Service], language: Language | None) -> None:
        self._service = service
        areas = [area for source in sources for area in (*source.areas, *source.coast)]
        self._coasts = [_marks(source.coast) for source in sources if source.coast]
        self.marks = {mark for coast in self._coasts for mark in coast}
        written = {mark: mark for mark in self.marks}
        for area in reversed([area for source in sources for area in source.areas]):
            written |= dict.fromkeys((area.name, *area.also), area.name)
        self.spellings = {squashed(spelling): name for spelling, name in written.items()}
        self._part_only = {area.name for area in areas if area.part_only}
        self.areas: dict[Water, list[Area]] = {}
        for area in areas:
            self.areas.setdefault(self.water(area.name), []).append(area)
        self.divided = {base for base, parts in self.areas if parts}
        written = {each: name for each, name in written.items() if each != name or not self.water(name)[1]}
        for spelling, name in list(written.items()):
            written.setdefault(" ".join(_SHORT.get(word, word) for word in spelling.split()), name)
            if language:
                written.setdefault(language.phrases.sub(language.in_english, spelling), name)
        self.spellings = {squashed(spelling): name for spelling, name in written.items()}
        self._beginnings = {name[:end] for name in self.spellings for end in range(1, len(name))}
        self.words = frozenset(re.findall(r"[A-Z]{3,}", " ".join(written))) | self.spellings.keys()

    def read(self, text: str, start: int = 0) -> tuple[list[str], int]:
        """The full names in the list that begins at `start`, each with its limits, and where it ends."""
        names: list[str] = []
        parts: list[str] = []
        at = end = start
        joined = False
        for _ in range(_LONGEST_LIST):
            base, after = self._base_at(text, at)
            found, after = self._run_from(base, text, after) if base in self.marks else ([base], after)
            limits = self._limits_at(text, after)
            if base and found and (parts or limits or base not in self._part_only):
                side = _AFTER.match(text, after)
                suffix = " " + " ".join(side[0].split()) if side else ""
                names += [
                    self._full_name(f"{PARTS.get(part, '')} {name}{suffix}".strip())
                    + " ".join(limits.split("\n"))
                    for name in found
                    for part in parts or [""]
                ]
                at = end = side.end() if side else after + len(limits)
                parts = []
                continue
            word, at = self._word_at(text, at)
            if word in PARTS and len(parts) < _MOST_PARTS:
                if joined and parts and parts[-1] in ("NORTH", "SOUTH") and word[:4] in ("EAST", "WEST"):
                    word = parts.pop() + word
                parts.append(word)
            elif word not in (("AND", "THE", ":", "PART", "OF") if parts else ("AND", "THE", ":")):
                break
            joined = word in PARTS and text[at : at + 1] != ","
        return names, end

    def _limits_at(self, text: str, at: int) -> str:
        """Under a heading they begin its weather, unless they fill their line."""
        limits = LIMITS.match(text, at) if self._service.limits else None
        if not limits:
            return ""
        follows = text[at] == " " and self._base_at(text, self._word_at(text, limits.end())[1])[0]
        follows = follows or (text[at] == " " and self._base_at(text, limits.end())[0])
        return limits[0] if follows or re.match(r"\n(?:CONT|FM|FROM|\W)", text[limits.end() :][:5]) else ""

    def _base_at(self, text: str, at: int) -> tuple[str, int]:
        """The longest name here, however it is spaced: S H A N N O N is SHANNON."""
        if square := pattern(rf"[ ,]{{0,3}}({self._service.grid})\b").match(text, at):
            return " ".join(square[1].split()), square.end()
        found, letters = ("", at), ""
        while True:
            word, at = self._word_at(text, at)
            letters += word.replace("'", "")
            # In NORTHERN BALTIC SEA OF AALAND, the SEA begins the next name.
            if word and letters in self.spellings and (word, self._word_at(text, at)[0]) != ("SEA", "OF"):
                found = self.spellings[letters], at
            if not word.strip("'") or letters not in self._beginnings:
                return found

    def _word_at(self, text: str, at: int) -> tuple[str, int]:
        """The next word and its end. Two that have lost the comma between them are taken one at a time."""
        match = _WORD.match(text, at)
        if not match:
            return "", at
        word = match[1].replace("-", "")
        if 7 < len(word) < 30 and word not in self.words and word not in PARTS:
            for cut in range(len(word) - 3, 2, -1):
                if (word[:cut] in self.words or word[:cut] == "AND") and (
                    word[cut:] in self.words or word[cut:] in PARTS
                ):
                    return word[:cut], match.start(1) + cut
        return word, match.end()

    def _run_from(self, mark: str, text: str, at: int) -> tuple[list[str], int]:
        """STAD - ROERVIK. A run round an island is given as its stretches."""
        marks = [mark]
        while len(marks) < 9 and ((to := _ON_TO.match(text, at)) or len(marks) == 1):
            mark, after = self._base_at(text, to.end() if to else at)
            if mark not in self.marks:
                break
            marks, at = [*marks, mark], after
        run = self.stretches(" - ".join(marks))
        is_round = any(coast[0] == coast[-1] and marks[0] in coast for coast in self._coasts)
        return run if is_round or not run else [" - ".join(marks)], at

    def stretches(self, name: str) -> list[str]:
        """Those between neighbouring landmarks that a run takes in; round an island, clockwise."""
        marks = re.split(" TO | - ", name)
        for coast in self._coasts:
            if set(marks) <= set(coast):
                count, is_round = len(coast) - 1, coast[0] == coast[-1]
                places = [coast.index(mark) for mark in marks]
                pairs = pairwise(places if is_round else sorted(places))
                steps = [(a + step) % count for a, b in pairs for step in range(b - a + count * (b < a))]
                return [(" TO " if is_round else " - ").join(coast[step : step + 2]) for step in steps]
        return []

    def _full_name(self, name: str) -> str:
        """As the service writes it: W BALTIC is WESTERN BALTIC."""
        areas = self.areas.get(self.water(name))
        return areas[0].name if areas and self.water(name)[1] else name

    def without_limits(self, name: str) -> str:
        """They stay where they make the name: CARIBBEAN N OF 18N."""
        bare = LIMITS.sub("", name)
        return name if re.search(r"\d[NSEW]\b", name) else bare

    def water(self, name: str) -> Water:
        side = _AFTER.search(name)
        whole = name[: side.start() if side else None]
        parts = [side[1] or side[2]] if side else []
        first, _, rest = whole.partition(" ")
        if first in PARTS and squashed(rest) in self.spellings:
            whole, parts = self.spellings[squashed(rest)], [first, *parts]
        base = whole.removeprefix("THE ")
        base = base if base == "NORTH SEA" else base.removesuffix(" SEA")
        return squashed(base), tuple(PARTS[part].removesuffix("ERN") for part in parts)


def _marks(coast: Sequence[Area]) -> list[str]:
    ends = [re.split(" TO | - ", stretch.name) for stretch in coast]
    return [ends[0][0], *(end for _, end in ends)]
