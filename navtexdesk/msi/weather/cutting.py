"""Finding the headings of a bulletin, and the text that stands under each."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from navtexdesk.msi.weather import damage
from navtexdesk.msi.weather.lexicon import PREPOSITIONS, Lexicon
from navtexdesk.msi.weather.services import pattern
from navtexdesk.msi.weather.table import PARTS, squashed

PassageKind = Literal["warning", "forecast", "outlook", "icing"]

# The title of a section. Passages may follow a synopsis or a notice untitled; none follow an `end`.
_SECTION = re.compile(
    r"""(?:(?:PART\s?)?\d\s?[.:)]?\s?|\.)?(?:THE\s)?(?:
      (?P<end>IMMINENT:|COASTAL\sREPORTS|END\sOF\sBULLETIN|MRSC\b
        |.{0,20}(?:COAST\s?GUARD|\bCGR?\b|RADIO\b)(?!.*(?:WARN|WX|FORE)))
    | (?P<synopsis>(?:GENERAL|WEATHER|MET\w*)\s(?:SYNOPSIS|SITU|SUMMARY)
        |(?:GENERAL\s)?SYNOP|SIGNIFICANT\sWAVE)
    | (?P<notice>THERE\sARE\sWARNINGS|(?:WARNING:\s)?A\s.{0,12}(?:GALE|STORM)\sWARNING
        |NOTICE\b|(?<=\d:\s)NO\sGALE|(?:\w+\s)?W(?:ARNI|R)?NGS?\W{1,3}(?:NIL|NONE)
        |(?:(?:NEAR|SEVERE|VIOLENT)\s)?(?:GALE|STORM|HURRICANE)\b.{0,20}\s(?:IS|ICE)\s(?:NOT\s)?EXP)
    | (?P<outlook>(?:EXTENDED\s|WIND\sAND\sSEA\s|FURTHER\s)?OUTLOOK(?!:\s?[A-Z])(?!:\n[A-Z]+\s\d)
        |TEND\sFOR)
    | (?P<icing>(?:\w+\s)?(?:ICING\sW\w*NG|WARNING\sOF\sICE))
    | (?P<warning>WARNINGS?\b|WR?NGS?\b
        |(?:NEAR\sGALE\s\w+\s|(?:NEAR|STRONG|SEVERE)\s)?(?:GALE|STORM|HURRICANE|WIND)\s?W\w{0,4}NG)
    | (?P<forecast>(?:\d\d[-\s]H(?:OU)?RS?\s(?!FORECAST\s[A-Z])|AREA\s|WEATHER\s?|SHIPPING\s)?
        (?:FORE?CAST|FCA?ST)|WEATHER\sOUTLOOK|PART\s?\d$)
    )""",
    re.VERBOSE,
)
# FOR GERMAN BIGHT UNTIL 11.03.2017 18 UTC:
_FOR = re.compile(
    r"(?:(?:WEATHER\s?)?(?:FORECAST|FCST)\s|HOURS\s|(?:GALE|STORM)\sWARNING\s)?FOR\s|OVER\s(?=[A-Z ]{1,40}:)"
)
_UNTIL = re.compile(r"(?:OUTLOOK)?\sUNTIL[^\n:]{0,30}:")
_EVERYWHERE = re.compile(r"BOTH\s(?:REGIONS|AREAS):")
_ELSEWHERE = re.compile(r"OTHER\sDISTRICTS\s?:?")
# Limits in brackets, or after dots
_ASIDE = re.compile(r"\)|\s?\([^()\n]{0,60}\)|\.\.\.[A-Z ]{0,60}(?=\n)")
_NEW_NAME = re.compile(r"([A-Z][A-Z ,'/-]{2,70}?)\s?(?::|\.?[ \r]*\n)")
_NOT_A_NAME = re.compile(
    r"WARN|RADIO|ISSUED|FORECAST|WEATHER|WIND|GALE|EXP|SURFACE|SWELL|DAY\b|\b(?:IN|WITH|IS|AT|WILL|VALID)\b"
)
_SOME_WIND = re.compile(
    r"(?:FORCE|GALE|\b[NSEW]{1,2}|TH|ST|LY) \d|(?:NEAR|TH|ST) (?:NEAR|GALE)|\d ?(?:KT|KNOTS|M/S)"
)
_WEATHER = re.compile(
    r"\b(?:WINDS?|GUSTS?|SQUALLS?|FOG|VIS\w*|WAVES?|SEAS|M/?S|KTS?|(?:[NSEW]+|FORCE|GALE|OR) F?\d+)\b"
)
_STOP = re.compile(r" ?(?P<colon>:)|(?P<full_stop>\.)? *\n")
# Titles that may also be a wrapped line of a passage.
_IN_A_PASSAGE = re.compile(r"(?:GALE|STORM).*EXP|PART\s?\d")
_UNTITLED = ("head", "synopsis", "notice")
_OPEN_ENDS = PREPOSITIONS | {"AND", "THE", "FAR", "OR", "TO", *(part for part in PARTS if "ERN" in part)}
_WRAPPED_SHARE = 0.7
_WIDEST_LINE = 70


@dataclass
class Block:
    """A span of the text. One with no areas lies outside every passage."""

    section: str
    start: int
    end: int
    areas: tuple[str, ...] = ()
    heading_at: int = 0
    trusted: bool = True
    sentence: bool = False
    """It names its areas in its own words, or names none."""
    none_missing: bool = False
    """Its section names each of the service's areas once, so no heading there can have been lost."""


class Cutter:
    """`usual` is the kind of untitled passages."""

    def __init__(self, text: str, usual: PassageKind, lexicon: Lexicon) -> None:
        self._text, self._usual, self._lexicon = text, usual, lexicon
        self._service, self._read = lexicon.service, lexicon.table.read
        self._lines = list(re.finditer(r"\S(?:[^\n]*\S)?", text))
        self._width = min(_WIDEST_LINE, max((len(line[0]) for line in self._lines), default=0))
        self._title_areas: tuple[str, ...] = ()
        self._blocks = [Block("head", 0, 0)]
        rules = self._service.unheaded.items()
        self._served = tuple(area for sign, areas in rules if pattern(sign).search(text) for area in areas)

    def blocks(self) -> list[Block]:
        previous = ""
        for line in self._lines:
            block = self._blocks[-1]
            if line.start() >= block.start and (new := self._opened_by(line, previous)):
                if block.start >= block.end and block.areas and block.areas == self._title_areas == new.areas:
                    self._blocks.pop()  # the title has named the area too
                self._blocks.append(new)
            block = self._blocks[-1]
            if line.end() > block.start:
                block.end = line.end()
                if block.areas and (both := _EVERYWHERE.search(self._text, line.start(), line.end())):
                    areas = dict.fromkeys(area for each in self._blocks[-3:] for area in each.areas)
                    block.end = both.start()
                    self._blocks.append(
                        Block(block.section, both.end(), line.end(), tuple(areas), both.start())
                    )
            previous = line[0]
        self._place_unheaded()
        own = {*self._served} or {area.name for area in self._service.areas if area.outline}
        for section in ("warning", "forecast"):
            blocks = [block for block in self._blocks if block.section == section]
            named = [area for block in blocks for area in block.areas]
            for block in blocks if own and own <= set(named) and len(set(named)) == len(named) else ():
                block.none_missing = True
        return self._blocks

    def _place_unheaded(self) -> None:
        """Text under no heading is for the areas that it names, or else for those that its sender serves."""
        headed = {block.section for block in self._blocks if block.areas}
        free = {"warning", "forecast", "outlook"} - headed if self._served else set()
        for block in self._blocks:
            body = self._text[block.start : block.end]
            section = self._usual if block.section == "head" and not headed else block.section
            if block.sentence:
                block.areas = self._lexicon.areas_of(body) or self._served
            elif section in free and _WEATHER.search(body):
                title, _, below = body.partition("\n")
                first = below.partition("\n")[0]
                is_heading = len(first.split()) < 6 and (self._lexicon.names_in(first) or [()])[0]
                if self._service.headings == "none" or not is_heading:
                    block.start += len(title) if below and not _WEATHER.search(title) else 0
                    block.section, block.areas, block.heading_at = section, self._served, block.start
                    block.sentence = True

    def _opened_by(self, line: re.Match[str], previous: str) -> Block | None:
        text, start, block = self._text, line.start(), self._blocks[-1]
        if pattern(self._service.sentence).match(text, start):
            return Block("warning", start, start, heading_at=start, sentence=True)
        section = self._section(line[0])
        if self._service.headings == "none":
            return Block(section, start, start) if section and section != block.section else None
        kind = section or block.section
        if kind not in ("warning", "forecast", "outlook", "icing"):
            kind = self._usual
        names, end = self._read(text, lead.end()) if (lead := _FOR.match(text, start)) else ([], start)
        if (until := _UNTIL.match(text, end)) and (names or self._title_areas):
            self._title_areas = tuple(names) or self._title_areas
            return Block(kind, until.end(), until.end(), self._title_areas, start)
        if names and (section or block.section) != "synopsis" and (stop := _STOP.match(text, end)):
            return Block(kind, stop.end(), stop.end(), tuple(names), start)
        if section:
            return Block(section, start, start)
        if others := _ELSEWHERE.match(text, start):
            return Block("others", others.end(), others.end())
        if block.section == "end" or block.sentence:
            return None
        return self._known_heading(start, previous, kind) or self._new_heading(start, previous, kind)

    def _section(self, line: str) -> str | None:
        """The section of which this line is the title."""
        title, block = _SECTION.match(self._lexicon.mended(line)), self._blocks[-1]
        if not title:
            return None
        if title["end"] and len(self._blocks) < 3 and not block.areas:
            return None  # the station's name, at the head
        in_passage = _IN_A_PASSAGE.fullmatch(title[0]) or (title["warning"] and block.end == block.start)
        return None if block.areas and in_passage else title.lastgroup

    def _known_heading(self, start: int, previous: str, kind: str) -> Block | None:
        text, block = self._text, self._blocks[-1]
        names, end = self._read(text, start)
        if not names or end + 1 >= self._lines[-1].end() or not self._wraps(start, end):
            return None
        if aside := _ASIDE.match(text, end):
            end = aside.end()
        stop = _STOP.match(text, end)
        body = stop.end() if stop else end
        last = self._last_word(previous)
        if not (stop and stop["colon"]) and not self._reads_as_heading(previous, last, stop, body):
            return None
        # After rubbish or an unfinished phrase, this may be only the end of a name or of a sentence.
        trusted = last is not None and last not in _OPEN_ENDS
        trusted &= not (previous.endswith(",") or text.startswith("AND ", start))
        # A gap may have taken the words that made the first lines a list, and no part of this heading.
        if "\n" in text[start:end] and text.find("***", max(block.start, start - 600), start) >= 0:
            trusted = False
        # Names on the line above have lost their text, or are part of this heading.
        orphans = block.section not in ("notice", "synopsis") and self._read(previous)[1] == len(previous) > 0
        block.trusted &= trusted and not (orphans and not block.areas)
        return Block(kind, body, body, tuple(dict.fromkeys(names)), start, trusted)

    def _reads_as_heading(
        self, previous: str, last: str | None, stop: re.Match[str] | None, body: int
    ) -> bool:
        """For names at the start of a line, with no colon: they may be a list, or a wrapped sentence."""
        text, block = self._text, self._blocks[-1]
        opens = bool(damage.OPENING.match(text, body) or damage.PERIOD.match(text, body))
        if block.section in _UNTITLED and not (opens and (stop or block.section == "head")):
            return False
        # A short line of names is no wrapped part of a sentence.
        alone = stop and body - text.rfind("\n", 0, stop.start()) < _WRAPPED_SHARE * self._width / 2
        opens |= bool(alone and last in PARTS and damage.WIND_BELOW.match(text, body - 1))
        if not opens and (last in _OPEN_ENDS or last in PARTS or previous.endswith(",")):
            return False
        closed = (
            previous.endswith((".", ":")) or not (block.areas or block.section == "outlook") or last is None
        )
        if stop:
            listed = self._read(text, body)[0] or _SECTION.match(text[body : body + 60].lstrip())
            return (opens or not listed) and (closed or not stop["full_stop"])
        first_words = re.findall(r"[A-Z*]+", re.split(r"[\d\n]", text[body : body + 80])[0])
        closed |= opens and last not in PARTS and self._lexicon.is_weather_word(last or "")
        return closed and all(map(self._lexicon.is_weather_word, first_words))

    def _wraps(self, start: int, end: int) -> bool:
        """Whether the lines of a list are one heading, rather than headings that have lost their text."""
        lines = [line.strip() for line in self._text[start:end].split("\n") if line.strip()]
        was_full = False  # some are wrapped twice, which leaves a short line after a full one
        for line, following in pairwise(lines):
            full = len(line) + len(following.split()[0]) >= max(30, _WRAPPED_SHARE * self._width)
            wrapped, was_full = full or was_full or len(following) < 4, full
            if line.endswith((" AND", ",", "-", " OF", " THE")) or following.startswith("AND "):
                continue
            if not wrapped or line.endswith(":") or self._blocks[-1].section in _UNTITLED:
                return False
        return True

    def _new_heading(self, start: int, previous: str, kind: str) -> Block | None:
        """A name outside the table, on a line after a finished one, with a wind straight under it."""
        text, block = self._text, self._blocks[-1]
        match = _NEW_NAME.match(text, start) if self._service.headings == "any" else None
        if not match or _NOT_A_NAME.search(match[1]):
            return None
        if "*" in previous[-3:] or self._last_word(previous) in _OPEN_ENDS:
            return None
        if block.areas and not re.search(r"[.\d]$|M/S$", previous):
            return None
        below = text[match.end() : match.end() + 200].lstrip().partition("\n")[0]
        plainly_named = block.section == "head" and re.search(" - | TO |:", match[0])
        loosely = block.section not in _UNTITLED or plainly_named
        if not (damage.OPENING.match(below) or (loosely and _SOME_WIND.search(below))):
            return None
        if ":" in below.removeprefix("WIND:") or (
            " AND " in match[1] and self._lexicon.is_like_a_name(match[1], 90)
        ):
            return None
        names = []
        for piece in re.split(r",\s?| AND ", match[1]):
            known, end = self._read(piece)
            if known and not squashed(piece[end:]):
                names += known
            elif self._lexicon.is_new_name(piece):
                names.append(" ".join(piece.split()))
            else:
                return None
        return Block(kind, match.end(), match.end(), tuple(names), start)

    def _last_word(self, line: str) -> str | None:
        """Empty if the line ends in a figure or a mark, and None if it ends in rubbish."""
        word = re.split(r"[^A-Z*]", line[-32:])[-1]
        likely = self._lexicon.likely_word(word) if word else ""
        return likely if "*" in word or likely is None else word
