"""Cuts a forecast into words of a few kinds. A kind is one character, so a grammar is a pattern of kinds."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import product
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from navtexdesk.geo import Position
from navtexdesk.msi.spelling import compiled

_CAPITALS = str.maketrans(ascii_lowercase + "_~\ufffd", ascii_uppercase + "***")
_POINTS = ["N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"]
_COMPASS = rf"(?:(?:-?(?:NORTH|SOUTH|EAST|WEST)){{1,3}}(?:ERN|ERLY|ERLIES)?|{'|'.join(_POINTS)})(?![A-Z*])"
_N = r"[\d*]{1,4}"
_DEGREES = r"(?:\d|[O*](?=[\d.]))[\d*]{0,2}(?:[.,][\d*]{1,2})? ?(?:DEGREES |DEG )?"
_LAT = rf"(?:{_DEGREES}(?:NORTH|SOUTH|[NS])|EQUATOR|EQT|EQ)(?![A-Z])"
_LON = rf"(?:{_DEGREES}(?:EAST|WEST|[EW])|DATE ?LINE|180(?![\d*.]| ?(?:N|MILES|AND|TO|DEG)))(?![A-Z])"
_MILES = r"(?:NAUTICAL MILES?|NMI|NMS?|MILES?|KM)"
_KNOTS = r"(?:KNOTS?|KTS?|K\*|\*T|M/S)(?![A-Z])\*?"
_SPEED = rf"{_N}(?: ?(?:{_KNOTS} )?(?:TO|OR|T\*|\*O|[-/]) ?{_N})? ?{_KNOTS}"
_BLOWING = rf"(?:(?:{_COMPASS}|CLOCKWISE|VARIABLE|CYCLONIC)(?: TO | OR |[ /])(?:QUARTER )?){{0,3}}"
_WINDS = r"(?:SUSTAINED )?WINDS?(?: SPEEDS?)?[ :=-]{0,3}(?:(?:OF|TO|UP ?TO|NEAR|ARE|LESS THAN) ){0,2}"
_GALE = r"(?:(?:NEAR|SEVERE|STRONG|VIOLENT|TROPICAL)[ -])?(?:GALE|STORM|HURRICANE|TYPHOON)"
_MONTH = r"(?:JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)[A-Z]{0,6}"
_DATE = rf"(?:(?:[A-Z]{{3}} )?{_MONTH} [\d*]{{1,2}}|\d\d? {_MONTH})"
_MOVING = r"(?:MOV[A-Z]{0,5}|DRIFTING)(?:(?!WIND)[A-Z :-]){1,50}"
_CENTRE = r"(?:CENTERS?|CENTRES?)"
_WATER = r"ATLANTIC|ATLC|PACIFIC|CARIBBEAN(?: SEA)?|GULF OF (?:MEXICO|AMERICA|CALIFORNIA)"
_STRENGTH = (
    r"(?:(?:SUPER|SEVERE|VERY|EXTREMELY|INTENSE|MAJOR|MODERATE|POTENTIAL) ){0,2}(?:HURRICANE|TYPHOON"
    r"|CYCLONIC STORM|(?:TY|STS|TS|TD)(?= \d{4} )"
    r"|(?:POST[ -]|SUB)?TROPICAL (?:STORM|CYCLONE|DEPRESSION|DISTURBANCE))"
)
# The first that fits wins. A space is the kind of what says nothing about a wind's place. The others:
#   V wind   m highest wind   S seas, or another subject   h pressure   T time   H hours ahead
#   P position   a latitude   o longitude   D distance   q radius with its quadrant   n other number
#   c point of the compass   s NORTH OF   Q quadrant or semicircle   r sector   K ocean or sea
#   L low   Y kind of cyclone   C centre   F front or line   N label   x unknown word   ? damaged word
#   w WITHIN   b BETWEEN   f FROM   t TO   O OF   & AND   X EXCEPT   E ELSEWHERE   I INCLUDING
#   ¶ paragraph   W heading   A analysis   U FORECAST VALID   $ signature
_KINDS = (
    (" ", rf"{_MOVING}(?:{_N} DEG[A-Z ]{{1,9}})?{_SPEED}"),
    (" ", rf"VECTOR TO {_N} HR POSIT:?|{_N} DEG(?:REES)?[/ ]{{1,2}}(?:AT )?{_SPEED}"),
    (" ", rf"GUST(?:S|ING)? (?:(?:UP|TO|OF) ){{0,2}}{_SPEED}"),
    (" ", rf"POSITION ACCURATE (?:TO )?WITHIN {_N} NM|(?:NATIONAL|PACIFIC) HURRICANE CENTER|NO {_GALE}S?"),
    (" ", rf"AREA OF GALES|{_GALE} AREAS?|(?:WITHIN|FOR|IN)(?: THE)? (?:NEXT|FOLLOWING) \d\d HOURS"),
    (" ", rf"(?:WELL )?{_COMPASS} OF (?:THE )?(?:FORECAST )?AREA|\(\d{{1,4}} KM(?:/H)?\)"),
    (" ", rf"(?:UNTIL|TILL) (?:{_MONTH} )?\d{{6}} ?(?:UTC|[0O]TC|Z)|HIGH SEAS (?:FORECAST|BULLETIN|WEATHER)"),
    (" ", rf"FOR INTENSITY NEAR {_SPEED}|OR (?:LESS|MORE|GREATER|HIGHER)|AT TIMES"),
    ("U", r"(?:FORECAST|OUTLOOK) VALID"),
    ("E", r"(?:EXCEPT|OUTSIDE) (?:AS (?:NOTED|DESCRIBED)(?: IN WARNINGS?| ABOVE| BELOW)?|WARNING AREAS?)"),
    ("E", r"OUTSIDE AREAS? \d(?:(?:,| AND) \d){0,4}(?: AND)?"),
    ("H", rf"{_N} ?(?:HOURS?|HRS?)(?: FORECAST| FCST| OUTLOOK|,? VALID AT:?)"),
    ("H", r"\d\d(?:HF|H,? VALID [^:]{1,24}:)"),
    ("T", r"(?:[\d*]{2}/?[\d*]{4} ?(?:UTC|[0O]TC|Z)|(?:SAME|THAT) TIME):?|(?<=SUMMARY )\d{6}"),
    ("T", rf"[\d*]{{4}} ?(?:UTC|Z)(?: {_DATE})?(?: 20\d\d)?:?"),
    ("P", rf"{_LAT}(?:[ ,/]{{0,3}}(?:LONGITUDE )?|\) LONGITUDE[A-Z ]{{1,60}}\(){_LON}|BERING STRAIT"),
    ("q", r"[\d*]{1,3}(?:NE|SE|SW|NW)(?![A-Z])"),
    ("m", rf"(?:(?:MAXIMUM|MAX) {_WINDS}|MXWD ){_SPEED}(?! WITHIN)"),
    ("m", rf"(?:{_WINDS})?{_SPEED} (?:NEAR|CLOSE TO) (?:THE )?{_CENTRE}"),
    ("V", rf"{_BLOWING}(?:{_WINDS}{_BLOWING}|RADIUS OF )?(?:OVER |ABOVE |BELOW )?{_SPEED}(?: WINDS?)?"),
    ("V", rf"{_BLOWING}{_WINDS}{_BLOWING}\d[\d*]?(?: (?:TO|OR) {_N})?(?![\d*.]| ?(?:{_MILES}|[NSEW]\b|PER))"),
    ("D", rf"{_N} ?{_MILES}(?: WIDE| RADIUS)?"),
    ("a", _LAT),
    ("o", _LON),
    ("h", r"[\d*]{3,4} ?(?:HPA|MB)"),
    ("S", r"(?:[\d.*]{1,4} TO )?[\d*][\d.*]{0,3} ?(?:FT|FEET|METERS|METRES|M)"),
    ("A", r"SYNOPSIS|ANALYSIS|SITUATION|SUMMARY(?= \d)"),
    ("W", rf"(?:{_GALE}(?: FORCE)?(?: WIND)? )?(?:WARNINGS?|WATCH)(?: POSITION:?)?"),
    ("W", r"SECURITE|ISSUED|PARTS? \d"),
    ("V", rf"{_BLOWING}(?:{_GALE} )?FORCE \d\d?(?:(?: TO | OR |/)\d\d?)?(?![\d*])"),
    ("V", rf"{_BLOWING}{_GALE} (?:[89]|1[012])(?![\d*])"),
    ("V", rf"{_BLOWING}(?:{_GALE}[ -]{{1,2}}FORCE(?: WINDS?)?|(?:NEAR |SEVERE )?GALES?)"),
    ("Y", _STRENGTH),
    ("K", rf"(?:{_COMPASS} )?(?:{_WATER})"),
    ("C", rf"(?:FIRST|SECOND|THIRD|MAIN|MEAN) (?:LOW|{_CENTRE})|{_CENTRE}"),
    ("L", rf"(?:NEW )?(?:LOWS?|DEPRESSION)(?: PRESSURE| PRES)?(?: {_CENTRE})?(?! TO MODERATE)"),
    ("F", r"(?:(?:COLD|WARM|STATIONARY|OCCLUDED) )?FRONT|TROUGH|RIDGE|CONVERGENCE ZONE|LINE|AXIS"),
    ("r", rf"SECTORS? FROM {_COMPASS} THROUGH {_COMPASS} TO {_COMPASS}"),
    ("s", rf"{_COMPASS} (?:OF|BOUNDARY)"),
    ("c", _COMPASS),
    ("Q", r"QUADRANTS?|QUADS?|SEMI[ -]?CIRCLES?"),
    ("S", r"SEAS|SWELLS?|WAVES?|FOG|VSBY|VISIBILITY|RAIN|SHOWERS|TSTMS|THUNDERSTORMS|CONVECTION|SPRAY|ICE"),
    ("S", r"HIGH|HIGHEST|SCATTERED|ISOLATED|NUMEROUS|REPEAT|REQUEST|ASHFALL|DESCRIBED|MERGED|ABSORBED"),
    ("$", r"FORECASTER|REMARKS"),
    ("E", r"ELSEWHERE|OTHERWISE|(?:REMAINDER|REST)(?: OF)?"),
    ("X", r"EXCEPT|EXCLUDING|OUTSIDE(?: OF)?|BEYOND"),
    ("I", r"INCLUDING"),
    ("w", r"WITHIN|BOUNDED BY|ENCLOSED BY|OUT TO|UP TO"),
    ("O", r"(?:(?:EITHER|EACH|BOTH) SIDES? )?OF|CENT(?:ERED|RED) ON|AROUND"),
    ("b", r"BETWEEN"),
    ("f", r"FROM|FM"),
    (" ", r"TO (?:EXTEND|REACH)|THE|AREAS?|WATERS?|FORECAST|EXPECTED|EXPECT"),
    (" ", r"IN|ON|AT|BY|AN?|ALSO|OVER|ONLY|NEAR|ABOUT|THEN|WITH|WINDS?|WILL|ARE|REACH|UNTIL|AFTER|BELT|OPEN"),
    (" ", r"EXTENDS?|EXTENDING|OUTWARD|PREVAILING|VALID|RADII|POSITION|LOCATED|QUARTER|AFFECTED|SUSTAINED"),
    ("t", r"TO"),
    ("&", r"AND"),
    ("N", r"[A-Z]{1,2}\d\d?[A-Z]?(?![\d.])|[SCW]F"),
    ("n", r"\d++(?:\.\d++)?+(?!\.?\*)"),
    ("x", r"[A-Z]++(?:-[A-Z]++)?(?!\*)\)?"),
    ("?", r"(?:(?!(?<=[A-Z]\*)\d\d ?K)[A-Z\d*])++(?:(?<=[\d*])\.[\d*][A-Z\d*]*)?"),
    (",", r"\.{3}(?!\.)|\.{5,}|\.\.+(?=[\d*]{1,3}[NS*][EW*])|,"),
    ("¶", r"(?:(?<![^ ])|\.|\.{3})\.(?=[A-Z\d*])"),
    (".", r"\.+|;"),
    (":", r":"),
)  # fmt: skip
_WORD_ENDS = r"(?:(?<![A-Z])|(?![A-Z*]))"
_WORD = f"(?a)(?=[^ ])(?:{'|'.join(f'({form}){_WORD_ENDS}' for _, form in _KINDS)})"
_SPELT = re.findall(r"([A-Z]{2,})(\??)", " ".join(form for _, form in _KINDS))
_VOCABULARY = {word for word, _ in _SPELT} | {word[:-1] for word, plural in _SPELT if plural}
_VOCABULARY |= {f"{a}{b}" for a in ("NORTH", "SOUTH") for b in ("EAST", "WEST")}
_VOCABULARY -= {"ERN", "ERLY", "ERLIES", "TC", "NS", "EW", "NSEW", "SCW", "ING", "MOV"}  # parts of words
_VOCABULARY -= {"EQ", "FM", "KM", "HR"}
_VOCABULARY |= {"MOVING", "MOVEMENT", "DEGREES", "CENTRED", "MOVE", "SEMICIRCLE"}
_LISTED = "\n".join(sorted(_VOCABULARY))
_LOST_STOP = re.compile(
    r"\*(?=\.\.)|(?<=\.)\*(?=\.)|(?<=\.\.)\*(?!\d)|(?<=\. )\*(?=\d\d HOUR|LOW |ATLC|GULF|WITHIN|FROM)"
)
_MAY_BE_A_DIGIT = re.compile(
    r"\d (?:\d|[NSEW]{1,2}\b|$)|(?<!\d\d)\d (?:N|MI)|(?<!\d)\d K|(?:^|\b[NSEW]|\d[NS]) \d"
)


class Word(NamedTuple):
    kind: str
    text: str
    """In capitals, and mended."""
    start: int
    end: int
    lead: int = 0
    """Where the words without a kind that come just before it start."""


def words_of(text: str) -> list[Word]:
    """Line ends mean nothing, since they are often lost or added on the way."""
    chunks = list(re.finditer(r"\S+", text.translate(_CAPITALS)))
    offsets = [at for chunk in chunks for at in range(chunk.start(), chunk.end() + 1)]
    flat = _LOST_STOP.sub(".", " ".join(chunk[0] for chunk in chunks))
    flat = re.sub(r"[A-Z\d*]+", lambda run: _mended(run[0]) if "*" in run[0] else run[0], flat)
    words, lead = [], None
    for match in compiled(_WORD).finditer(flat):
        kind, start = _KINDS[(match.lastindex or 0) - 1][0], offsets[match.start()]
        lead = start if lead is None else lead
        if kind != " ":
            words.append(Word(kind, match[0], start, offsets[match.end() - 1] + 1, lead))
            lead = None
    return words


def kinds(words: Sequence[Word]) -> str:
    return "".join(word.kind for word in words)


@lru_cache(maxsize=1024)
def _mended(run: str) -> str:
    """The one way, if there is just one, to read each `*` as a space or as a letter of a known word."""
    if run.count("*") > 3 or len(run) > 40 or run.count("*") > len(run) / 2:
        return run
    readings = set()
    for fill in product(" *", repeat=run.count("*")):
        spaced = run.replace("*", "{}").format(*fill)
        if not _MAY_BE_A_DIGIT.search(spaced) and spaced == spaced.strip():
            readings |= {" ".join(each) for each in product(*map(_readings, spaced.split(" ")))}
    return readings.pop() if len(readings) == 1 else run


def _readings(piece: str) -> list[str]:
    if re.fullmatch(r"[NSEWA]|\d[\dNSEW]*", piece):
        return [piece]
    return re.findall(f"(?m)^{piece.replace('*', '.')}$", _LISTED)


def bearings(word: Word) -> list[float]:
    """Of each point of the compass that it names. A western boundary has the area to its east."""
    names = re.findall(rf"\b{_COMPASS}", word.text)
    letters = (re.sub(r"ORTH|OUTH|AST|EST|ER[NL].*|-", "", name) for name in names)
    turn = 180 if "BOUNDARY" in word.text else 0
    return [(22.5 * _POINTS.index(name) + turn) % 360 for name in letters if name in _POINTS]


def degrees(text: str) -> float | None:
    """A latitude or longitude; None if it is damaged or impossible."""
    if not (match := re.fullmatch(r"([\dO.,]+) ?(?:DEG\w* )?([NSEW]?)[A-Z]*", text)):
        return 0 if text.startswith("EQ") else 180 if text.startswith("DATE") else None
    value = float(match[1].replace("O", "0").replace(",", "."))
    if value > (90 if match[2] in ("N", "S") else 180):
        return None
    return -value if match[2] in ("S", "W") else value


def position(word: Word) -> Position | None:
    halves = re.fullmatch(rf"({_LAT}).*?({_LON})", word.text.replace("BERING STRAIT", "66N169W"))
    lat, lon = (degrees(halves[1]), degrees(halves[2])) if halves else (None, None)
    return None if lat is None or lon is None else Position(lat, lon)


def figure(word: Word) -> int:
    """Its first figure, at the most that lost digits allow."""
    return int(re.findall(_N, word.text)[0].replace("*", "9"))
