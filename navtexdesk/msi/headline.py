"""A few of a warning's own words that say what it is: CONTAINERS ADRIFT, LIGHT UNLIT, GUNNERY EXERCISES."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from navtexdesk.msi import languages
from navtexdesk.msi.spelling import plain
from navtexdesk.msi.times import ANY_MONTH
from navtexdesk.msi.weather.bulletin import Bulletin, read_bulletin
from navtexdesk.msi.weather.wind import DENIAL

LONGEST = 60
_READ_CHARACTERS = 4000
_LONGEST_CANCELLATION = 40  # words
# M/V, a word, the number of a paragraph, a run of figures, or a full stop
_TOKEN = re.compile(
    r"\b[A-Z]/[A-Z]\b|[A-ZÄÖÜ*]+|(?m:^)\d\d?[.)-](?=[ A-Z-])|\d(?:[\d.,/-]*\d)?(?:[NSEWZ]\b)?|\.(?=\s)"
)
_ABBREVIATIONS = ("NO", "NR", "NAV", "WARN", "WNG", "POS", "PSN", "APPROX", "FL", "ST", "LAT", "LONG", "PT")
# Real words that are one letter from a word of the vocabulary.
_NOT_SLIPS = ("UNIT", "AROUND", "GROUND", "ROUNDED", "LOCATED", "EXTENDED", "PLACES", "CANCELS")

_ROLES = (
    "urgent", "activity_kind", "activity", "vague_activity", "hazard_kind", "hazard", "thing_kind", "thing",
    "fault", "change", "all_clear", "gone", "seen", "listing", "notice",
)  # fmt: skip


def _any(role: str) -> str:
    seen = languages.any_of("seen")
    return languages.either([each.replace("<seen>", seen) for each in languages.words(role)]) + r"\b"


_GOVERNED = re.compile(r"\b(?:AT|ON|OF|MARKING|FROM|BY|WITH|NEAR|IN|TO|FOR|OFF|ACROSS) (?:[A-Z/0]+ ){0,3}$")
# FISHING, ANCHORING AND ANY UNDERWATER ACTIVITY: what is forbidden there, not what goes on.
_FORBIDDEN = re.compile(
    r"\b(?:ANCHORING|ANCHORAGE|FISHING|TRAWLING) "
    r"(?:(?:AND|OR|ANY|ALL|EVERY|OTHER|TYPE|OF|SURFACE|\w+ING) ){0,6}$"
)
# SEA FARM IN POSITION 0 HAS BEEN: a subject that is not in the vocabulary.
_FILLER = r"(?:IN|AT|POS\w*|PSN|0|IMO|MMSI|KHZ|IS|ARE|WAS|HAS|HAVE|BEEN|NOW|REPORTED|TEMP\w*|\w+LY)"
_NOUN = rf"(?!(?:{_FILLER}|WILL|NOT|THE|AND|WITH|UTC|INT|FOLLOWING|AVURNAV)\b)[A-Z]{{3,}}"
_ANY_SUBJECT = re.compile(rf"(?<![^ ])((?:{_NOUN} )?{_NOUN}) (?:{_FILLER} )*$")
_AID = re.compile("BUOY|RIG|PLATFORM|LIGHT|PIPE|DRILL|NETS?$|OBJECT")
_ANOTHER_CLAUSE = re.compile(r"\.|\b(?:IN|AT|ON|TO|FOR|FROM|AND|BY|DUE|UNTIL)\b")
_NEGATION = re.compile(r"\b(?:NO LONGER|NOT|NO|NIL)(?= (?:(?:BE|BEEN|MORE|FURTHER|ANY|YET|NOW) )?$)")
# UNTIL THE WORK IS COMPLETED; NOT YET RESTORED; N** RESTORED
_NOT_YET = re.compile(r"(?:\b(?:UNTILL?|TILL|WHEN|ONCE|AFTER|IF|BE|BEING|NOT|YET)(?: \w+){0,3}|\*\w*) $")
# What stands before CANCELLED when it is another warning that ends.
_REFERENCE = re.compile(
    r"\b(?:WARN\w*|WNG|WZ|NX|MSI|NW|NAV\w+|MESSAGES?|MSG|NR|NO) (?:(?:\w+ ){0,2}0 (?:\w+ ){0,6})?$"
)
_CANCEL = r"\bCANCEL\b(?! (?:THIS?|AND|MESSAGE|MSG|(?:WARN )?0 UTC)\b)"
_CANCELLATION = re.compile(
    rf"{_CANCEL}(?: (?!(?:AND|THIS|NO|NR)\b)[A-Z]+\b){{0,4}}|\bWARN\w*(?= [^.]{{0,40}}?\b(CANCELL?ED))"
)
_WEATHER_TITLE = re.compile(
    r"\b(?:(?:NEAR|SEVERE|STRONG) )?(?:GALE|STORM|HURRICANE|ICING|VISIBILITY|WIND)(?: AND SEA)? ?"
    r"W(?:ARN\w*|R?NG)|ICE ACCRETION|(?:STURM|STARKWIND|ORKAN)WARNUNG|(?:STORM|WIND)WAARSCHUWING"
)
_FORECAST_TITLE = re.compile(
    r"\b(?:(?:SHIPPING|WEATHER|SEA AREA|METEOROLOGICAL|HIGH SEAS) ?)?(?:FORE?CASTS?|FCA?STS?|BULLETIN)\b"
    r"|EXTENDED OUTLOOK|\bWX\b|VORHERSAGE|WETTERBERICHT|WEERBERICHT"
)
_WEATHER_WORDS = re.compile(
    r"\b(?:(?:NEAR|SEVERE|STRONG|VIOLENT) )?(?:GALES?|STORM|ICING)\b"
    r"(?:(?: FORCE)?(?: 0)?(?: (?:EXPECTED|IMMINENT|SOON|LATER|CONTINUING)\b){1,2})?"
)
_WARNING_FOR = re.compile(r"\b(?:WARNING|WNG)\b(?: (?:ON|FOR)(?: (?:OF )?[A-Z]+(?<!METAREA)\b){1,2})?")
_SAYS_NO_MORE = re.compile(r"(?:\w+ )*(?:WX|FCA?STS?)|FORECASTS?|BULLETIN|WARN\w*|WNG")
"""The subject's name is clearer than these."""
_SMALL_WORD = (
    r"(?:FOR|FROM|OUT|OFF|ANY|ALL|BUT|DTG|SEVERAL|UNTIL|BETWEEN|ALONG|UNDER|INSIDE|PERFORM|MAKE|CANCEL"
    rf"|\w*WARN\w*|{ANY_MONTH})\b"
)
_PLAIN_WORD = rf"(?!{_SMALL_WORD}){_NOUN}\b"
_NAME = re.compile(rf"(?<![^ ])(?:{_PLAIN_WORD} (?:OF (?!$))?){{1,2}}$")
_SEQUEL = re.compile(rf"(?: \S+){{0,4}}? ((?:NOT )?{_any('sequel')})")
_GOES_ON = re.compile(rf"(?: {_FILLER})* ((?:(?:BY|OF|FOR) )?(?:{_PLAIN_WORD} ?){{1,3}})(?<! )")

_Span = tuple[int, int]
# From the most telling to the least. Among equals the first in the message wins.
_LIFE, _HAZARD, _CHANGE, _NOTICE, _VAGUE, _CANCELS, _BARE = range(7)


class _Phrase(NamedTuple):
    rank: int
    spans: list[_Span]


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    forms = {
        "urgent": "{urgent}",
        "activity": "(?:{activity_kind} ){{0,3}}(?:{activity}|(?P<vague>{vague_activity}))"
        "(?: (?:{activity}|{vague_activity})){{0,2}}",
        "hazard": "(?:{hazard_kind} ){{0,2}}{hazard}|{listing}",
        "thing": "(?:{thing_kind} ){{0,3}}{thing}",
        "state": "(?P<fault>{fault})|(?P<over>{all_clear})|{change}",
        "over": "{all_clear}|(?P<gone>{gone})",
        "notice": "{notice}",
    }
    roles = {role: _any(role) for role in _ROLES}
    return {name: re.compile(rf"(?<![^ ])(?:{form.format_map(roles)})") for name, form in forms.items()}


@cache
def _known_words() -> list[str]:
    english = {each for role in _ROLES for each in languages.words(role, "english")}
    foreign = {each for role in _ROLES for each in languages.words(role)} - english
    known = {*re.findall(r"[A-Z]{3,}", " ".join(english)), *re.findall(r"([A-Z]{3,})S\?", " ".join(english))}
    known |= {"EXERCISE", "EXERCISES", "LIGHTBUOY", "OVERBOARD", "CANCEL", "CANCELLED", "UNTIL"}
    return sorted(known - set(re.findall(r"[A-Z]{3,}", " ".join(foreign))))


@cache
def _as_long_as(length: int, slips: int) -> list[str]:
    return [word for word in _known_words() if abs(len(word) - length) <= slips]


@lru_cache(maxsize=16384)
def _meant(word: str) -> str:
    """The word of the vocabulary that this one is but for a lost letter, or for any slip in a long word."""
    lost = word.count("*")
    if not 3 <= len(word) <= 20 or lost > 1 + len(word) // 8 or word in _NOT_SLIPS:
        return word
    slips = process.extract(
        word, _as_long_as(len(word), max(1, lost)), scorer=Levenshtein.distance, score_cutoff=max(1, lost)
    )
    near: list[str] = [known for known, _, _ in slips]
    if lost:
        near = [known for known in near if re.fullmatch(word.replace("*", "."), known)]
        return "NOT" if "NOT" in near else near[0] if len(near) == 1 else word
    # Another ending makes another word: CLOSE is not CLOSED.
    known = near[0] if near else word
    same_ending = known[-1] == word[-1] or (len(known) > 5 and known[:-1] == word and known[-1] not in "DS")
    return known if same_ending and (len(known) > 7 or len(known) > len(word) > 3) else word


def _parted(run: re.Match[str]) -> str:
    """LIGHT*UNLIT has lost its space."""
    if "*" not in _meant(run[0]) or (run[0].count("*") > 1 and min(map(len, run[0].split("*"))) < 2):
        return run[0]
    return run[0].replace("*", " ") if any(part in _known_words() for part in run[0].split("*")) else run[0]


class _Words:
    """The message as single-spaced words for the patterns, and the way back to the words as received."""

    def __init__(self, text: str) -> None:
        self._text = re.sub(r"(?<![A-Z*])[A-Z]*\*[A-Z*]*", _parted, text) if "*" in text else text
        self.has_position = bool(re.search(r"\d\d[\d.,'\"]* ?[NS]\b", text))
        self._tokens: list[re.Match[str]] = []
        words = [""]
        for token in _TOKEN.finditer(self._text):
            word = token[0]
            if word[0].isdigit():
                word = "." if word[-1] in ".)-" else "0"
            elif word == "." and (words[-1] in _ABBREVIATIONS or (len(words[-1]) == 1 and words[-1] != "0")):
                continue
            if word != "0" or words[-1] != "0":
                words.append(_meant(word))
                self._tokens.append(token)
        self.line = " ".join(words[1:]) + " "

    def sentence(self, at: int) -> _Span:
        end = self.line.find(".", at)
        return self.line.rfind(".", 0, at) + 1, len(self.line) if end < 0 else end

    def same_line(self, first: int, second: int) -> bool:
        start, end = (self._tokens[self._index(at)].start() for at in (first, second))
        return "\n" not in self._text[start:end]

    def quote(self, spans: list[_Span], figures: bool = False) -> str | None:
        chosen = {index for start, end in spans for index in range(self._index(start), self._index(end) + 1)}
        quoted, end = "", 0
        for token in (self._tokens[index] for index in sorted(chosen)):
            said = token[0] in quoted.split() and not quoted.endswith((" TO", " PAN"))  # SHIP TO SHIP
            if (token[0][0].isalpha() or token[0][0] == "*" or (figures and token[0].isdigit())) and not said:
                quoted += ("-" if self._text[end : token.start()] == "-" else " ") + token[0]
                end = token.end()
        quoted = quoted[1:]
        # The last words carry the sense, unless the first denies them.
        while len(quoted) > LONGEST and not re.match(r"(?:NOT?|NIL|CANCEL) ", quoted):
            quoted = quoted.partition(" ")[2]
        return quoted if 0 < len(quoted) <= LONGEST else None

    def _index(self, at: int) -> int:
        return self.line.count(" ", 0, at)


@lru_cache(maxsize=4096)
def headline(text: str) -> str | None:
    """None if there is nothing to say, or if the sense is in doubt."""
    bulletin = read_bulletin(text)
    text = re.sub(r"\A.{0,3}ZCZC ?\S{0,4}", "", plain(text[:_READ_CHARACTERS]))
    words = _Words(re.split("NNNN|ZCZC", text)[0] + "\n")
    if bulletin and (spans := _weather(words, bulletin)):
        title = words.quote(spans, figures=True)
        return None if _SAYS_NO_MORE.fullmatch(title or "") else title
    best = None
    for phrase in sorted(_phrases(words)):
        if (best and best < phrase) or (bulletin and phrase.rank == _BARE):  # LIGHT WINDS name no light
            break
        if sensed := _with_its_sense(words, phrase):
            best = min(best or sensed, sensed)
    return words.quote(_as_a_phrase(words, best)) if best else None


def _as_a_phrase(words: _Words, phrase: _Phrase) -> list[_Span]:
    """One word says too little: it takes its state, or else the words beside it."""
    (start, end), *others = phrase.spans
    line, stop = words.line, words.sentence(end)[1]
    if others or (" " in line[start:end] and phrase.rank != _BARE):
        return phrase.spans
    if sequel := _SEQUEL.match(line, end, stop):
        return [(start, end), sequel.span(1)]
    after = _GOES_ON.match(line, end, stop) if phrase.rank >= _VAGUE else None
    return [_with_its_name(words, (start, end)), *([after.span(1)] if after else [])]


def _with_its_name(words: _Words, span: _Span) -> _Span:
    """With the words before it on its line: BAY OF BISCAY BULLETIN, SESKAR LIGHTHOUSE."""
    name = _NAME.search(words.line, max(0, span[0] - 40), span[0])
    return (name.start(), span[1]) if name and words.same_line(name.start(), span[0]) else span


def _weather(words: _Words, bulletin: Bulletin) -> list[_Span] | None:
    denial = DENIAL.search(words.line)
    line = DENIAL.sub(lambda denied: "-" * len(denied[0]), words.line)
    title, forecast = _WEATHER_TITLE.search(line), _FORECAST_TITLE.search(line)
    is_forecast = any(passage.kind == "forecast" for passage in bulletin.passages)
    if forecast and (is_forecast or not title or forecast.start() < title.start()):
        return [forecast.span() if " " in forecast[0] else _with_its_name(words, forecast.span())]
    live = [passage for passage in bulletin.passages if not passage.ended]
    if not bulletin.gale_warning and not live:
        if denial:
            return [denial.span()]
        if cancel := re.search(rf"{_CANCEL}|\bCANCELL?ED", line):
            return [cancel.span(), title.span()] if title else None
    if bulletin.gale_warning or live:
        title = title or _WEATHER_WORDS.search(line) or _WARNING_FOR.search(line)
    return [title.span()] if title else None


def _phrases(words: _Words) -> Iterator[_Phrase]:
    line, patterns = words.line, _patterns()
    for name, rank in (("urgent", _LIFE), ("hazard", _HAZARD), ("notice", _NOTICE)):
        yield from (_Phrase(rank, [match.span()]) for match in patterns[name].finditer(line))
    for match in patterns["activity"].finditer(line):
        vague = match["vague"] == match[0] or _FORBIDDEN.search(
            line, max(0, match.start() - 60), match.start()
        )
        yield _Phrase(_VAGUE if vague else _HAZARD, [match.span()])
    things = list(patterns["thing"].finditer(line))
    for state in patterns["state"].finditer(line):
        if state["over"] and not _is_over(line, state):
            continue
        thing = _subject(words, things, state)
        if not thing:
            word = _ANY_SUBJECT.search(line, max(0, state.start() - 70), state.start())
            spans = [word.span(1), state.span()] if word and not state["over"] else [state.span()]
            yield _Phrase(_VAGUE if state["fault"] else _BARE, spans)
            continue
        rank = _NOTICE if re.search("AREA|ZONE", thing[0]) else _HAZARD if state["fault"] else _CHANGE
        yield _Phrase(rank, sorted([thing.span(), state.span()]))
    # A warning that gives a position does more than cancel, even if its hazard is not in the vocabulary.
    may_only_cancel = not words.has_position and line.count(" ") < _LONGEST_CANCELLATION
    if may_only_cancel and (cancels := _CANCELLATION.search(line)):
        yield _Phrase(_CANCELS, [cancels.span(), cancels.span(1)] if cancels[1] else [cancels.span()])
    elif aid := next((thing for thing in things if _AID.search(thing[0])), None):
        yield _Phrase(_BARE, [aid.span()])


def _subject(words: _Words, things: list[re.Match[str]], state: re.Match[str]) -> re.Match[str] | None:
    """In RACON AT THE LIGHT INOPERATIVE it is the racon; in SUNKEN VESSEL it comes after."""
    line, start = words.line, words.sentence(state.start())[0]
    before = [thing for thing in things if state.start() - 200 < thing.end() <= state.start()]
    in_sentence = (thing for thing in before if thing.start() >= start)
    near = [thing for thing in in_sentence if not thing[0].endswith(("AREA", "AREAS", "CHANNEL"))]
    later = (thing for thing in things if thing.start() >= state.start() and thing.end() > state.end())
    after = next((thing for thing in later if thing.start() < state.end() + 36), None)
    if after and not _ANOTHER_CLAUSE.search(line, state.end(), after.start()):
        adjoins = after.start() <= state.end() + 1 and words.same_line(state.start(), after.start())
        if adjoins or not near:
            return after
    free = [thing for thing in near if not _GOVERNED.search(line, max(0, thing.start() - 50), thing.start())]
    found = free or near or [thing for thing in before if state[0] == "CLOSED" or "AREA" not in thing[0]]
    return found[-1] if found else None


def _is_over(line: str, match: re.Match[str]) -> bool:
    before = line[max(0, match.start() - 70) : match.start()]
    return not _NOT_YET.search(before) and not (match[0].startswith("CANCEL") and _REFERENCE.search(before))


def _with_its_sense(words: _Words, phrase: _Phrase) -> _Phrase | None:
    """The phrase with whatever denies, ends or cancels it. One that is over yields to any that is not."""
    line, spans = words.line, phrase.spans
    first, last = spans[0][0], spans[-1][1]
    more = [match.span() for at, _ in spans if (match := _NEGATION.search(line, max(0, at - 24), at))]
    if ending := _ending(words, phrase):
        spans = spans[:1] if _patterns()["thing"].fullmatch(line, *spans[0]) else spans
        more.append(ending.span())
    cancel = re.compile(_CANCEL).search(line, words.sentence(first)[0], last)
    if cancel and cancel.start() < first and not more and not _patterns()["over"].match(line, spans[-1][0]):
        if words.same_line(cancel.start(), first):
            more.append(cancel.span())
        elif not words.has_position:
            return None  # the subject of the cancelled warning, or of a new one
    return _Phrase(max(phrase.rank, _CHANGE) if more else phrase.rank, sorted(spans + more))


def _ending(words: _Words, phrase: _Phrase) -> re.Match[str] | None:
    """Words in this sentence, or in the next if that has no subject of its own, that say it is over."""
    line, first, last = words.line, phrase.spans[0][0], phrase.spans[-1][1]
    if phrase.rank == _CANCELS or re.search("FORCE|HAND", line[first:last]):
        return None
    end = words.sentence(last)[1]
    for over in _patterns()["over"].finditer(line, last, min(words.sentence(end + 1)[1], last + 300)):
        if over["gone"] and (len(phrase.spans) > 1 or over.start() > end):
            continue
        things = _patterns()["thing"].findall(line, end if over.start() > end else last, over.start())
        own_subject = things and things[-1].split()[-1] not in line[first:last]
        # In one sentence, a second subject shows only by a fault in the first: LIGHT UNLIT, RACON RESTORED.
        if own_subject and phrase.rank != _LIFE and (over.start() > end or len(phrase.spans) > 1):
            continue
        if _is_over(line, over):
            return over
    return None
