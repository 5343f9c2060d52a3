"""One spelling for the parsers: capitals, plain marks and single spaces."""

import re
import unicodedata
from functools import cache, lru_cache

LONG_FADE = "*" * 30
"""What follows it may be another message."""
# Done before NFKC, which would turn º into the letter o and ´ into a space.
_MARKS = str.maketrans(
    dict.fromkeys("º˚度", "°")
    | dict.fromkeys("′’‘´`ʹ分", "'")
    | dict.fromkeys("″”“秒", '"')
    | dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("_~\ufffd", "*")  # other decoders' marks for a lost character
    | {"、": ",", "。": ". "}
)
_ZCZC_AGAIN = re.compile(r"(ZCZC ?([A-Z]{2}\d\d).{0,80}?) ZCZC(?: \2)?$", re.MULTILINE)
_UNITS = {"DEG": "°", "MIN": "'", "SEC": '"'}
_RUSSIAN_HEMISPHERES = {"С": "N", "Ю": "S", "В": "E", "З": "W", "Е": "E"}
_CHINESE_HEMISPHERES = {"北纬": " N", "南纬": " S", "东经": " E", "西经": " W"}


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    """For long patterns, which a command that reads no text should not wait for."""
    return re.compile(pattern)


@lru_cache(maxsize=256)
def plain(text: str) -> str:
    if not text.isascii():
        text = re.sub(r"(?<=\d)(?:[øØ]|Â[°º])", "°", text)  # a degree sign in another code page
        text = unicodedata.normalize("NFKC", text.translate(_MARKS))
    lines = (" ".join(line.split()) for line in text.translate(_MARKS).upper().splitlines())
    text = "\n".join(filter(None, lines)).replace("''", '"')
    if again := _ZCZC_AGAIN.match(text):
        text = again[1] + text[again.end() :]
    if text.isascii():
        return text
    text = re.sub(r"(?!\d(?<=[0-9]))\d", "*", text)  # digits of other scripts
    text = re.sub("[北南]纬|[东西]经", lambda word: _CHINESE_HEMISPHERES[word[0]], text)
    return re.sub(
        r"(?<=[\d'\"]) ?([СЮ](?:\.? ?Ш\.?)?|[ВЗ](?:\.? ?Д\.?)?|Е)(?![А-Я])",
        lambda word: _RUSSIAN_HEMISPHERES[word[1][0]],
        text,
    )


def with_unit_marks(text: str) -> str:
    """`54 DEG 10 MIN` as `54° 10'`."""
    return re.sub(r"(?<=\d) ?(DEG|MIN|SEC)(?:REES?|UTES?|ONDS?|S)?\b\.?", lambda word: _UNITS[word[1]], text)
