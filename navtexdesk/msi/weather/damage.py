"""Whether a passage is sound: damage may hide a heading, and what follows would be another area's weather."""

import re
from itertools import pairwise

from navtexdesk.msi.weather.lexicon import PREPOSITIONS, Lexicon
from navtexdesk.msi.weather.services import pattern
from navtexdesk.msi.weather.table import PARTS
from navtexdesk.msi.weather.wind import DIRECTION

_TOKEN = re.compile(r"[A-Z]+|\n|:(?!\d)|\.|\d+")
_WITHIN_MENTION = {"\n", "ERN", "AND", "OR", "THE", "FAR", "EXTREME", "LATER", "ALSO", *PARTS}
_WITHIN_MENTION |= {"SEA", "FAIR", "DEEP", "MOST", "THIRD", "HALF", "SIDE", "CHANNEL"}
_WITHIN_HEADING = frozenset(("AND", "THE", "PART", "OF", "SEA", "FAIR", "DEEP", "BANKS", "REGIONS", *PARTS))
_LONGEST_HEADING = 80
# .TONIGHT...
PERIOD = re.compile(r"\s*\.{1,3}[A-Z ]{3,60}\.\.\.")
_MOST_UNKNOWN, _CHARACTERS_PER_UNKNOWN = 2, 60
WIND_BELOW = re.compile(r" {0,8}\n[^.\d]{0,200}\d")
# A line of damaged words with a wind under it, or one that starts with too little to go by.
_HIDDEN_HEADING = re.compile(
    rf"\n(?=[^\n]*\*)[^\n\d]{{1,80}}\n\s{{0,8}}(?:{DIRECTION}|[NSEW]?\*)"
    r"|\n *(?:[A-F]\*|\*[\d*])(?![A-Z])|\*[A-F]\d|\n[A-F]\d[A-Z]\b"
)
_LABELLED = re.compile(rf"{PERIOD.pattern}|\s*(?:WINDS?|WX) ?:")
_SAID_ONCE = re.compile(
    r"""(?P<icing>RISK\sOF\s\w+\sIC[EI])
      | (?P<times>(?:^|(?<=\.\s))(?:CONTINUING\s(?:TO|AT)|(?:FROM|FM)\s\d\d/[^.\n]*[.\n](?!UTC)))
      | ^\.[A-Z][A-Z ]{2,20}\.\. | \b(?:WINDS?|WX|WEATHER|VIS|VISIBILITY)(?=\ ?:)""",
    re.VERBOSE | re.MULTILINE,
)
_SHORT_LINE = re.compile(r"[^\n\d]{0,30}[\n:]")
_MORE = re.compile(r"\d|GALE|CANCEL|ICING")
# A title that has lost its line, or the end of a name.
_STRAY = re.compile(r"OUTLOOK\s+[A-Z]|FORECAST\sVALID|\A\s*(?:\d|OVER)\n")
# SW 5; NORTH TO NORTHEAST 7; MAINLY E 6; SOUTHERLY SEVERE GALE; GALE NOW CEASED; FROM 04/09 UTC
OPENING = re.compile(
    rf"""\s*(?:(?:(?:MAINLY|AROUND|DECR\w*|INCR\w*)\s|WIND\W{{1,3}})?{DIRECTION}
        (?:[\s,/-]{{1,2}}(?:{DIRECTION}|OR|TO|AND|UP|FORCE|NEAR
            |SEVERE|SEV|VIOLENT|ABOUT|WINDS?|VEER\w*|BACK\w*)){{0,8}}
        [\s,]{{1,2}}(?:\d\d?(?!\.?\d)(?!\s?(?:M|[NSEW]|NORTH|WEST|EAST)\b(?!/))|GALE|STORM|HURRICANE)
      | (?:SEVERE\s|VIOLENT\s)?(?:GALE|STORM)\s(?:NO|FORCE\s\d\d?\s(?!IS)[A-Z])
      | (?:FROM|FM)\s\d\d/\d\d | CONTINUING\s(?:TO|AT|UNTIL) | NO\sWARNING\b | CANCELLED\.?\s*$)""",
    re.VERBOSE,
)
# Anything by which a passage may begin.
NEWS = re.compile(
    rf"""(?:\b{DIRECTION}|\bWI?NDS?|FORCE|GALE(?!\s?.ARN)|BREEZE)[A-Z\s,/-]{{0,30}}?
        (?<![\d/.A-EG-Z])(?<!OF\s)\d\d?(?![.,/:]?\d)
        (?!(?:\s?(?:-|TO|OR)\s?[\d.]+)?\s?(?:[CK]?M\b(?!/)|MET|FT|UTC|HPA|NM|HOURS|HRS|(?<=\d\d\s)[NSEW]\b))
      | (?:GALE\s(?:NOW\s)?)?(?:CEASED|NO\sLONGER) | ^(?:CANCELL?ED|LGT\b|CALM) | NO\sWARNING\b
      | RISK\sOF\s(?:\w+\s){{0,3}}IC[EI] | ^(?:FROM|FM)\s\d\d/\d\d""",
    re.VERBOSE,
)
_AFTER_THE_WIND = re.compile(
    r"\b(?:SMOOTH|SLG?T|SLIGHT\b|ROUGH|GOOD|POOR|VIS|VSBY|DRY|FAIR\b(?! ISLE)|THUNDERSTORM|MOD(?:\.|$)|WAVE)"
)
_GOES_ON = re.compile(
    r"\W*(?:ELSEWHERE(?!:)|OTHERWISE|AGAIN|THEN|LATER|AND|BUT|OR|OCC?N?L|LOC|OUTLOOK|IMMINENT|SOON)\b"
    r"|[NSEW/]{1,5} \d\d?-\d\d? TOM"
)
_PART = re.compile(
    r"\W*((?:IN|OVER|ELSEWHERE|[NSEW]{1,2} OF)\b[^:]{0,30}:|(?:EXCEPT )?IN (?:NORTH|SOUTH|EAST|WEST)\b)"
)
_A_TIME = re.compile(
    r"(?:(?:IN|THE|LATE|EARLY|FM|FROM|THIS) ){0,3}(?:MON|TUE|WED|THU|FRI|SAT|SUN|TO[MN]|EVEN|AFTERN|MORN"
    r"|OVERN|DURING)"
)
_UNFINISHED = re.compile(
    rf"(?:[,:-]|\b(?:{'|'.join(PREPOSITIONS)}|AND|OR|TO|THE|THEN|BEC\w+|VEER|BACK|INCR|DECR))$"
)
_TIMES = re.compile(r"(?:FROM|FM) \d\d/|CONTINUING")
_ENDS = re.compile(
    r"(?:CEASED|CONTINUING|IMMINENT|EXPECTED(?: \w+)?|WARNING|FORCE \d\d?|M/S|\d ?UTC"
    r"|(?:GALE|STORM).*(?:SOON|LATER|LY))$"
)
_WIDEST_LINE, _FULL_SHARE = 82, 0.85


def is_sound(body: str, lexicon: Lexicon) -> bool:
    """No gap or rubbish, and no area's name but in a mention such as IN WEST SOLE."""
    if not lexicon.is_legible(body) or _HIDDEN_HEADING.search(body) or lexicon.has_damaged_name(body):
        return False
    body = lexicon.mended(body)
    if _LABELLED.match(body):  # a second passage would repeat its labels
        return True
    lines = [line.strip() for line in body.split("\n") if line.strip()]
    for before, line, below in zip(["", *lines], lines, lines[1:], strict=False):
        is_mention = before.rpartition(" ")[2] in PREPOSITIONS
        if not is_mention and _is_like_a_heading(line, lexicon) and NEWS.search(below):
            return False
    return not (_STRAY.search(body) or _has_a_name(body, lexicon))


def _has_a_name(body: str, lexicon: Lexicon) -> bool:
    mention, unknown, last, line_start = False, 0, "", True
    for token in _TOKEN.finditer(body):
        written, at = token[0], token.start()
        names, end = lexicon.table.read(body, at) if line_start and written != "\n" else ([], 0)
        if names and (not mention or (last not in PREPOSITIONS and WIND_BELOW.match(body, end))):
            return True
        for word in (lexicon.likely_word(written) or "" if written.isalpha() else written).split(" "):
            may_end_a_name = (
                last not in lexicon.words or last in lexicon.table.words or last in _WITHIN_HEADING
            )
            if word == ":" and may_end_a_name and last != "SEA" and not (mention and last in _WITHIN_MENTION):
                return True
            if word in lexicon.places or (word.isalpha() and not lexicon.is_weather_word(word)):
                unknown += not mention
                is_strange = word in lexicon.places or unknown > _MOST_UNKNOWN + at / _CHARACTERS_PER_UNKNOWN
                opens = line_start and (last in ("", ".") or _SHORT_LINE.match(body, at))
                if not mention and (is_strange or (opens and _MORE.search(body, token.end(), at + 300))):
                    return True
            elif word != "OF" or last not in ("SEA", "BAY", "GULF"):
                goes_on = word in _WITHIN_MENTION or word.endswith("MOST")
                mention = word in PREPOSITIONS or (mention and goes_on)
            line_start = word == "\n"
            last = last if line_start else word
    return False


def _is_like_a_heading(line: str, lexicon: Lexicon) -> bool:
    """Names alone, perhaps with slips in them: BISCAY FITZRPY; A, B1, C1."""
    if len(line) > _LONGEST_HEADING or re.search(r"[./]|\d\d|\d ?-", line):
        return False
    words = [word for word in re.findall(r"\w+", line) if word not in _WITHIN_HEADING]
    return any(word[0].isalpha() for word in words) and all(
        word == "A" or word not in lexicon.words for word in words
    )


def starts_again(body: str, lexicon: Lexicon, width: int) -> bool:
    """Whether a new wind begins on a new line, as it would if the heading between had left no trace.

    `width` is that of the bulletin's longest line. A line that is full may have been wrapped there.
    """
    lines = [] if _LABELLED.match(body) else [line.strip() for line in body.split("\n") if line.strip()]
    parts = {part[1] for line in lines[:1] if (part := _PART.match(line))}
    has_wind = is_past_wind = False
    for at, (last, line) in enumerate(pairwise(lines), 1):
        has_wind |= bool(
            (NEWS.search(last) or re.search(r"LGT|CALM|M/S|\d-\d", last)) and not _TIMES.match(last)
        )
        is_past_wind |= has_wind and bool(_AFTER_THE_WIND.search(last))
        part = _PART.match(line)
        if part and parts and not parts & {part[1], "ELSEWHERE:"}:
            parts.add(part[1])
            has_wind, is_past_wind = part[1] == "ELSEWHERE:", False
            continue
        news = NEWS.search(re.split(r"\.(?!\d)", " ".join(lines[at : at + 3])[:200])[0])
        if not (has_wind and news) or _GOES_ON.match(line) or _UNFINISHED.search(last[-12:]):
            continue
        full_from = _FULL_SHARE * min(width, _WIDEST_LINE) - len(line.split()[0])
        is_short, opens = not full_from < len(last) < _WIDEST_LINE, news.start() < 8
        ends, has_moved_on = _ENDS.search(last[-60:]), _AFTER_THE_WIND.search(last[-16:])
        is_alike = line[:8] == lines[0][:8]
        if last.endswith("."):
            signs: list[object] = [is_short, opens, is_alike, is_past_wind and not _A_TIME.match(line)]
        elif lines[-1][1:].endswith("."):  # then a passage above would have had its full stop too
            signs = [is_short and (ends or last[-1].isdigit()), opens and has_moved_on, is_alike]
        else:
            signs = [is_short, ends, has_moved_on]
        if any(signs) and (last.endswith(".") or news.start() < len(line)):
            return True
    return _runs_on(body, lexicon)


def _runs_on(body: str, lexicon: Lexicon) -> bool:
    """It says twice what a passage says once, or once more for its outlook."""
    periods = body.split("LATER:")
    labels = [[label.lastgroup or label[0] for label in _SAID_ONCE.finditer(period)] for period in periods]
    twice = len(periods) > 2 or any(len(set(each)) < len(each) for each in labels)
    return twice or bool(pattern(lexicon.service.runs_on).search(body))
