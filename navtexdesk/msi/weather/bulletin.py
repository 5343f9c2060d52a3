"""A forecast or gale warning as passages by sea area. What could be another area's weather is left out."""

import re
import string
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, cast

from navtexdesk.msi.spelling import LONG_FADE
from navtexdesk.msi.weather import damage
from navtexdesk.msi.weather.cutting import Block, Cutter, PassageKind
from navtexdesk.msi.weather.languages import Reading, language_of, languages
from navtexdesk.msi.weather.lexicon import Lexicon, lexicon_of
from navtexdesk.msi.weather.outlines import Waters, waters_named
from navtexdesk.msi.weather.services import UNKNOWN, pattern, service_of
from navtexdesk.msi.weather.wind import DENIAL, GUSTS, bare_unit, highest_force

# One character for one, so that a span of the result is a span of the text as received.
_CAPITALS = str.maketrans(
    string.ascii_lowercase + "_~\ufffd\r\t’àÀáÁéÉèÈêÊíÍìÌóÓòÒúÚùÙñÑ",
    string.ascii_uppercase + "***  'AAAAEEEEEEIIIIOOOOUUUUNN",
)
_HEADER = re.compile(r"[\s*]*ZCZC ?\S?(\S?)\S*")
_END = re.compile(r"NNNN|ZCZC|\n(?:NNN?|.NNN|N.NN|NN.N|NNN.|(?=\**N)[N*]{4})\s*\Z")
_FORECAST = re.compile(r"FORE?CAST|FCA?ST|\bWX\b|WE\w*R BULL|BULLETIN \(MET|OUTLOOK|DAY TO \w+DAY\sISSUED")
_WEATHER = re.compile(
    rf"{_FORECAST.pattern}|GALES?\b|GALE ?W|(?:STORM|HURRICANE|WIND|ICING|MET|METEO) W\w*N|ICE ACCR"
    r"|(?:STORM|HURRICANE) FORCE|TYPHOON|TROPICAL CYCLONE|\b(?:F[QZ]|W[OT])[A-Z]{2}\d\d [A-Z]{4} \d{6}"
    r"|VORHERSAGE|WETTERBERICHT|STURMWARN|\bBMS\b|COUP DE VENT|PREVISION|PREDICCION|PRONOSTICO|BURRASC"
    r"|METAREA|SYNOPSIS|MET OFFICE|\d\s?M/S\b"
)
_GALE_TITLE = re.compile(
    r"(NEAR\s)?(GALE|STORM|HURRICANE|TYPHOON)(?:\sAND\sSEA|\sFORCE\sWIND)?\s?W(?:ARN|R?NG)"
)
_NAVIGATIONAL = re.compile(
    r"NAV\w*\W{0,2}W(?:ARN|NG)|NAVAREA|AVURNAV|HYDRO(?:LANT|PAC|ARC)|COASTAL WARNING|WZ \d"
)
_NO_GALES = re.compile(
    r"(?m)^(?:GALE WARNINGS?: ?(?:NONE|NIL)|NO WARNINGS|WARNING NONE"
    r"|(?:PART )?1 ?: ?NO (?:WARNING|GALE(?: WARNINGS?)?))\.? *$"
)
_ALL_ENDED = re.compile(r"ALL (?:PREVIOUS )?(?:GALE )?WARNINGS (?:ARE )?CANCELL?ED|END (?:OF )?GALE ?W")
# STORM WARNING. PORTLAND SOUTHWEST STORM 10
_RUN_IN_TITLE = re.compile(r"(?m)^(?:GALE|STORM) WARNING[.:]? ")
_HEADING = re.compile(
    rf"(?P<warning>WARN|WN?R?NG|TYPHOON|HURRICANE (?!CENTER)|TROPICAL (?:STORM|CYC|DEP))|{_FORECAST.pattern}"
)
_CALM = re.compile(r"\b(?:WINDS?|CALM|LGT|VARIABLE|VRB)\b")
_OTHER_HAZARD = re.compile(r"\b(?:FOG|MIST|VIS|GUST|SEAS\b|WAVE|SWELL|SUDDEN)")
_TITLE_FORCE = {"GALE": 8, "STORM": 10, "HURRICANE": 12, "TYPHOON": 12}
_HEAD_CHARACTERS = 500


@dataclass(frozen=True)
class Passage:
    areas: tuple[str, ...]
    text: str
    """As received, without the heading."""
    force: int | None
    kind: PassageKind
    ended: bool = False
    """It says that the gale has ceased, that the warning is cancelled, or that there is none."""
    heading: str = ""
    waters: tuple[Waters, ...] = ()
    """One for each of `areas`, or else its field of wind."""
    series: str = ""
    """Names warnings that run beside their service's gale warnings, and replace only each other."""
    span: tuple[int, int] = (0, 0)
    """Where it stands in the received text, heading included."""

    def to_json(self) -> dict[str, object]:
        return {"areas": list(self.areas), "text": self.text, "force": self.force}


@dataclass(frozen=True)
class Bulletin:
    passages: tuple[Passage, ...]
    complete: bool
    """Every area's weather is in `passages`. If not, show the whole message too."""
    issuer: str | None
    force: int | None
    """The highest wind anywhere in the message, outlooks apart."""
    gale_warning: bool
    """It warns of a near gale or more, whether or not it could be cut."""
    all_clear: tuple[str, ...] = ()
    """Areas for which it says, outside their passages, that there is no warning."""
    rest: tuple[Waters, ...] | None = None
    """If it is not complete, all that its uncut text may speak of; None if only its sender can tell."""
    kind: Literal["forecast", "warning"] = "forecast"
    """By its subject, or by its heading if it has none."""
    synopsis: str = ""
    outlook: str = ""
    """Both as received. An outlook for named areas is in `passages`."""


@lru_cache(maxsize=1024)
def read_bulletin(received: str) -> Bulletin | None:
    """None if the message is not about the weather."""
    text = received.translate(_CAPITALS)
    header = _HEADER.match(text)
    if not (header and header[1] in ("B", "E")) and not any(map(_sounds_like_weather, text.split(LONG_FADE))):
        return None
    start = header.end() if header else 0
    end = _END.search(text, start)
    runs_on = bool(end and re.search("[A-MO-Z]{3}", text[end.start() :]))
    reading = Reading(text[start : end.start() if end else None], start)
    return _Reader(received, reading, header[1] if header else "").bulletin(runs_on)


def _sounds_like_weather(text: str) -> bool:
    """For a message whose header is lost, or names another subject."""
    head = text[:_HEAD_CHARACTERS]
    head = lexicon_of(UNKNOWN, languages()["english"]).mended(head) if "*" in head else head
    return bool(_WEATHER.search(head) and (_GALE_TITLE.search(head) or not _NAVIGATIONAL.search(head)))


class _Reader:
    def __init__(self, received: str, reading: Reading, subject: str) -> None:
        self._received, self._reading, self._subject = received, reading, subject
        language, flat = language_of(reading.text), " ".join(reading.text.split())
        self._service = service_of(lexicon_of(UNKNOWN, language).mended(flat) if "*" in flat else flat)
        self._lexicon = lexicon = lexicon_of(self._service, language)
        reading.make_plain(language, self._service)
        text, title = reading.text, _RUN_IN_TITLE.search(reading.text)
        if title and damage.OPENING.match(text, lexicon.table.read(text, title.end())[1]):
            text = f"{text[: title.end() - 1]}\n{text[title.end() :]}"
        self._text, self._width = text, max(map(len, text.split("\n")))
        self._flat = flat = lexicon.mended(" ".join(text.split()))
        self._unit = self._service.unit or bare_unit(flat)
        self._only_gusts = "GUST" in text and highest_force(GUSTS.sub(".", flat), self._unit, True) is None
        untitled = subject == "E" and not re.search("WA?R?N", flat[:_HEAD_CHARACTERS])
        self._usual: PassageKind = "forecast" if untitled or _FORECAST.search(flat) else "warning"
        self._blocks = Cutter(text, self._usual, lexicon).blocks()
        # An unknown service with names of its own may mean other waters by PORTLAND too.
        known = [bool(lexicon.table.read(area)[0]) for block in self._blocks for area in block.areas]
        self._is_stranger = self._service is UNKNOWN and 2 * sum(known) < len(known)

    def bulletin(self, runs_on: bool) -> Bulletin:
        passages: list[Passage] = []
        forces: list[int | None] = []
        uncut: list[Block] = []
        general = {"synopsis": list(self._reading.synopses), "outlook": []}
        others_clear, flat, lexicon = False, self._flat, self._lexicon
        for block in self._blocks:
            body = self._text[block.start : block.end]
            if not body.strip(" \n.:-") and block.trusted and not block.areas:
                continue
            words = lexicon.mended(body)
            if passage := self._passage(block, words, undamaged=not (runs_on or uncut)):
                passages.append(passage)
                force = passage.force
            else:
                prose = not (block.areas and lexicon.is_legible(body))
                force = self._force(words, prose) if block.section != "end" else None
                if block.section == "others" and re.fullmatch(r"\W*NO WARNINGS?\W*", words):
                    others_clear = True
                elif _may_hold_a_passage(block, body, force, lexicon):
                    uncut.append(block)
                elif block.section in general:
                    general[block.section].append(self._reading.span(block.start, block.end))
            if block.section != "outlook":
                forces.append(force)
        complete = bool(passages) and not (runs_on or uncut)
        force, warns = self._warning(
            passages, complete, max((each for each in forces if each is not None), default=None)
        )
        named = dict.fromkeys(area for passage in passages for area in passage.areas)
        all_clear: tuple[str, ...] = ()
        if (complete and others_clear) or (
            force is None and _ALL_ENDED.search(flat) and lexicon.is_legible(flat)
        ):
            all_clear = tuple(area for area in self._service.districts if area not in named)
        elif complete and not warns and (force or 0) < 8 and _NO_GALES.search(self._text):
            all_clear = tuple(named)
        rest, heading = None if runs_on else self._rest(uncut), _HEADING.search(flat)
        is_warning = self._subject == "B" or (self._subject != "E" and heading and heading["warning"])
        quoted = [
            "\n".join(self._received[a:b].strip() for a, b in sorted(each)) for each in general.values()
        ]
        found = (tuple(passages), complete, self._service.name, force, warns, all_clear, rest)
        return Bulletin(*found, "warning" if is_warning else "forecast", *quoted)

    def _warning(self, passages: list[Passage], complete: bool, force: int | None) -> tuple[int | None, bool]:
        """Its force, which may be that of its title, and whether it is a gale warning."""
        flat, title = self._flat, _GALE_TITLE.search(DENIAL.sub(".", self._flat))
        warnings = [passage for passage in passages if passage.kind == "warning"]
        warns = any((passage.force or 0) >= 7 for passage in warnings)
        title_may_be_lost = not complete and not _FORECAST.search(flat)
        if (complete and warnings) or not (title or self._usual == "warning" or title_may_be_lost):
            return force, warns
        # Without a wind, a title beside CEASED or CANCEL is the title of an all-clear.
        if title and force is None and not re.search("CEASED|CANCEL|NO LONGER|END (?:OF )?GALE", flat):
            force = 7 if title[1] else _TITLE_FORCE[title[2]]
        return force, warns or (force or 0) >= 7

    def _waters(self, area: str) -> Waters:
        return Waters(area) if self._is_stranger else waters_named(area, self._service.name)

    def _force(self, words: str, prose: bool = False) -> int | None:
        """That of the mean wind, unless the bulletin gives gusts alone."""
        return highest_force(words if self._only_gusts else GUSTS.sub("GUSTS,", words), self._unit, prose)

    def _is_sound(self, block: Block, words: str) -> bool:
        body, lexicon = self._text[block.start : block.end], self._lexicon
        if block.sentence:
            runs_on = pattern(self._service.runs_on).search(words)
            return lexicon.is_legible(body) and not (runs_on or lexicon.has_damaged_name(body))
        is_one = block.none_missing or not damage.starts_again(words, lexicon, self._width)
        return is_one and damage.is_sound(body, lexicon)

    def _passage(self, block: Block, words: str, undamaged: bool) -> Passage | None:
        if not (block.areas and block.trusted and self._is_sound(block, words)):
            return None
        force, kind, series = self._force(words), cast(PassageKind, block.section), ""
        # CANCELLED alone takes its sense from a title above, which damage may have taken.
        denial = DENIAL.search(words) or (undamaged and re.match(r"\W*CANCELL?ED", words))
        ended = force is None and bool(denial)
        if force is not None:
            kind = "warning" if kind == "icing" else kind
            series = self._service.lesser_warnings if kind == "warning" and force < 8 else ""
        elif re.search(r"ICING|ICE\s+ACCR", words):
            kind = "icing" if kind == "warning" else kind
        elif not ended and block.sentence and _OTHER_HAZARD.search(words):
            if kind == "warning":  # it ends no gale; and within a forecast, it goes with the forecast
                kind, series = (kind, "other") if self._usual == kind else ("forecast", "")
        elif not ended and block.sentence and (title := _GALE_TITLE.match(words)):
            force = 7 if title[1] else _TITLE_FORCE[title[2]]
        elif not (ended or _CALM.search(words)):
            return None
        waters = tuple(map(self._waters, block.areas))
        heading, text, span = self._quoted(block)
        return Passage(
            tuple(each.name for each in waters), text, force, kind, ended, heading, waters, series, span
        )

    def _quoted(self, block: Block) -> tuple[str, str, tuple[int, int]]:
        """Its heading and its text as received, and the span of both."""
        body, received = self._text[block.start : block.end], self._received
        start = block.end - len(body.lstrip() if damage.PERIOD.match(body) else body.lstrip("-.: \n"))
        first, last = self._reading.span(start, block.end)
        head_at, head_end = self._reading.span(block.heading_at, block.start)
        heading, text = received[head_at : min(first, head_end)].strip(), received[first:last].strip()
        end = received.index(text, first) + len(text)
        return heading, text, (received.index(heading, head_at) if heading else end - len(text), end)

    def _rest(self, uncut: list[Block]) -> tuple[Waters, ...] | None:
        """Each wind needs a name that may be its heading: a low OVER SOLE does not say where the gale is."""
        names: list[str] = []
        for block in uncut:
            body = self._text[block.start : block.end]
            found, words = self._lexicon.names_in(body), self._lexicon.mended(body)
            if found is None or damage.starts_again(words, self._lexicon, self._width):
                return None
            if not (block.areas or found[1]) and self._force(words, prose=True) is not None:
                return None
            names += [*block.areas, *found[0]]
        return tuple(map(self._waters, dict.fromkeys(names))) or None


def _may_hold_a_passage(block: Block, body: str, force: int | None, lexicon: Lexicon) -> bool:
    """Whether text that was not cut may be some area's weather."""
    if block.areas or block.sentence or not block.trusted:
        return True
    if block.section == "end":
        return False
    words = lexicon.mended(body)
    # A title may name areas, so any name on its damaged line counts; a synopsis names them in passing.
    pieces = body.split("\n") if block.section == "forecast" else words.split()
    hides_a_name = any(lexicon.names_in(each) != ([], False) for each in pieces if "*" in each)
    if hides_a_name or "WIND:" in words or lexicon.has_damaged_name(body):
        return True
    if block.section == "outlook":
        return False
    if block.section not in ("synopsis", "notice") and (
        force is not None or re.search("CEASED|CANCELL|RISK OF|NO LONGER", words)
    ):
        return True
    lines = words.split("\n")[1:]
    opens = damage.OPENING.match if block.section in ("head", "synopsis") else damage.NEWS.search
    return any(opens(line) or (":" in line and lexicon.table.read(line)[0]) for line in lines)
