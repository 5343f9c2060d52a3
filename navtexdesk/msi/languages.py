"""Each language's words, by the part that they play. The grammar that uses them is elsewhere."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from functools import lru_cache
from importlib.resources import files

LETTER = r"(?=[^\W\d])"
"""At the head of a long pattern, it saves trying the rest at every figure and space."""
_LANGUAGES = tomllib.loads(files(__package__).joinpath("languages.toml").read_text("utf-8"))


def words(role: str, *languages: str) -> list[str]:
    """Of every language, if none is named."""
    return [word for name in languages or _LANGUAGES for word in _LANGUAGES[name].get(role, "").split()]


def any_of(role: str) -> str:
    """A pattern for the words of every language."""
    return either(words(role))


def either(choices: list[str]) -> str:
    """The longest is tried first. Those that begin alike share their beginning, which is far faster."""
    by_start = defaultdict(list)
    for choice in sorted(set(choices), key=lambda word: (-len(word), word)):
        start = re.findall(r"\\w\*|[A-Z](?![?*+{])|", choice)[0]
        by_start[start].append(choice.removeprefix(start))
    groups = (f"{start}(?:{'|'.join(rests)})" for start, rests in by_start.items())
    return f"(?:{'|'.join(groups)})".replace("_", r"\s")


_LETTERS = str.maketrans(dict(pair.split("=") for pair in words("letters")))
_ENGLISH: dict[str, str] = {
    foreign.replace("_", r"\s"): english
    for language in _LANGUAGES.values()
    for english, phrases in language.get("english", {}).items()
    for foreign in phrases.split()
}
_FOREIGN = re.compile(rf"(?<![\w*]){LETTER}{either(list(_ENGLISH))}(?![\w*])")
_MEANINGS = [(re.compile(rf"(?:{foreign})(?![\w*])"), english) for foreign, english in _ENGLISH.items()]
_HEMISPHERES = dict(pair.split("=") for pair in words("hemispheres"))
_NORTH, _SIDES = ("".join(key for key in _HEMISPHERES if _HEMISPHERES[key] in side) for side in ("N", "EW"))
_HALF = r"[\d*]{2}[-°\s][\d*][-\d*.,'\" ]{1,12}"
_POSITION = re.compile(rf"({_HALF})[{_NORTH}]([\s,/-]{{1,3}}[\d*]?{_HALF})([{_SIDES}])\b")


def in_latin(text: str) -> str:
    """Plain text with no accents, and with Greek in the letters that its stations send."""
    if text.isascii():
        return text
    bare = re.sub("(?<=[A-ZΑ-Ω])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare).translate(_LETTERS)


@lru_cache(maxsize=256)
def in_english(text: str) -> str:
    """Plain text with English for the words that give a shape, a time or a cancellation."""
    text = _POSITION.sub(lambda found: f"{found[1]}N{found[2]}{_HEMISPHERES[found[3]]}", in_latin(text))
    return _FOREIGN.sub(_translated, text)


def _translated(found: re.Match[str]) -> str:
    matches = ((foreign.match(found.string, found.start()), english) for foreign, english in _MEANINGS)
    return next(english for match, english in matches if match and match.end() == found.end())
