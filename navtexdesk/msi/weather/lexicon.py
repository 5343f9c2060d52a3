"""The words that a service's bulletins are made of, and what a damaged one may have been."""

import re
from functools import cache, lru_cache
from itertools import pairwise

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from navtexdesk.msi.weather.languages import Language, languages
from navtexdesk.msi.weather.services import Service
from navtexdesk.msi.weather.table import PARTS, squashed, table_of
from navtexdesk.msi.weather.wind import DIRECTION

PREPOSITIONS = frozenset("IN OF OVER NEAR EXCEPT FOR FROM FM ON OFF ALONG NEXT".split())  # noqa: SIM905
# Taking one of these for another word would change the wind that is read.
_TELLING = frozenset("KT KTS KM NM MS FT SEA SEAS NO NOT UTC NEAR SEV GALE".split())  # noqa: SIM905
_PLAIN = re.compile(rf"{DIRECTION}|[A-Z]|\w+(?:MOST|WARDS?)")
_UNSPEAKABLE = re.compile(r"[^AEIOUY]{5}|Q[^U]|^[^AEIOUY]{4,}$|.{16}|[JXZ].*[JXZ]")
# Letters that a lost shift has turned into figures, and a figure that is lost.
_WRONG_SHIFT = re.compile(r"[#&?!$\\]|=\s*\w|\d\*|\*\d|\d'\d|[(),']\d{3}|\d[()]\d|\d{5}(?!\d)(?<!\d{6})")
_DAMAGED_WORD = re.compile(r"(?<![A-Z*])[A-Z]*\*[A-Z*]*")
_LOST_FORCE = re.compile(r"(?:(?<=FORCE )|(?<=GALE ))\*(?![A-Z*])")
_TOKEN = re.compile(r"[^\s:/.,-]+")
_FIGURES = re.compile(r"\(?[A-Z]?\**\d[\d*]*[A-Z*]{0,3}[)=]?|.{1,2}")
_AS_LETTERS = str.maketrans("1234567890'$!&#()+=?", "QWERTYUIOPSDFGHKLZVB")
_MENTION = re.compile(rf"\b(?:{'|'.join(PREPOSITIONS - {'FOR'})}|LOW|HIGH|TO)\s(?:THE\s)?$")
_OTHER_WATERS = frozenset(("ELSEWHERE", "OTHER", "REMAINING", "REMAINDER", "EXCEPT", "ALL"))
_COMMON_PLACE_WORDS = frozenset(("GULF", "BAY", "BANK", "STRAIT", "BASIN", "ISLE", "SOUND", "BIGHT", "LAKE"))
_LONGEST_WORD = 30


@cache
def lexicon_of(service: Service, language: Language) -> "Lexicon":
    return Lexicon(service, language)


class Lexicon:
    def __init__(self, service: Service, language: Language) -> None:
        self.service, self.table = service, table_of(service, language)
        self.words = languages()["english"].words | language.words | PARTS.keys()
        self.places = self.table.words - self.words
        self._known = dict.fromkeys(sorted(self.words | self.places)).keys()
        self.likely_word = lru_cache(maxsize=4096)(self._likely_word)
        self._readings = lru_cache(maxsize=4096)(self._readings_of)

    def is_weather_word(self, word: str) -> bool:
        return word in self.words or bool(_PLAIN.fullmatch(word))

    def _likely_word(self, word: str) -> str | None:
        """The known word that this is but for a slip; itself if it is new; None if it is rubbish."""
        if word in self._known or _PLAIN.fullmatch(word):
            return word
        lost = word.count("*")
        if lost > 1 + len(word) // 8 or len(word) == lost or len(word) > _LONGEST_WORD:
            return None
        if lost:
            near = [known for known in self._near(word, lost) if len(known) == len(word)]
            near += self.places.intersection([word.strip("*")])
        else:
            near = self._near(word, 1 + len(word) // 9) if len(word) > 3 else []
        if place := next((known for known in near if known in self.places), None):
            return place
        if near:
            return None if lost and len(near) > 1 and _TELLING.intersection(near) else near[0]
        # Two words whose space is lost.
        for at in range(1, len(word)):
            first, second = word[:at], word[at:].removeprefix("*")
            if len(second) > 1 and first in self._known and second in self._known:
                return f"{first} {second}"
        return None if lost or _UNSPEAKABLE.search(word) else word

    def _near(self, word: str, slips: int) -> list[str]:
        """The nearest known words. A lost letter counts as a slip."""
        near = process.extract(word, self._known, scorer=Levenshtein.distance, score_cutoff=slips, limit=None)
        return [known for known, distance, _ in near if distance == near[0][1]]

    def mended(self, text: str) -> str:
        """For reading only: words with one lost letter made whole, where only one word fits."""
        if "*" not in text:
            return text
        return _DAMAGED_WORD.sub(lambda word: self.likely_word(word[0]) or word[0], text)

    def has_damaged_name(self, text: str) -> bool:
        damaged = _DAMAGED_WORD.findall(text) if "*" in text else ()
        return any(self.places.intersection((self.likely_word(word) or "").split()) for word in damaged)

    def is_legible(self, text: str) -> bool:
        words = re.findall(r"[A-Z*]+", _LOST_FORCE.sub("", text))
        return not _WRONG_SHIFT.search(text) and all(map(self.likely_word, words))

    def is_new_name(self, piece: str) -> bool:
        """Not weather, not rubbish, and not a known name with a slip in it."""
        words = re.findall("[A-Z]+", piece)
        likely = [self.likely_word(word) for word in words]
        if None in likely or all(self.is_weather_word(word or "") for word in likely):
            return False
        # Among all the services' names, most words of a new one would be found somewhere.
        places = self.places if self.service.name else self.places & self.table.spellings.keys()
        if len(words) > 9 or len(words[-1]) == 2 or places.intersection(likely) - _COMMON_PLACE_WORDS:
            return False
        if any(word != place and place in word for word in words for place in places if len(place) > 4):
            return False
        # A run of coast with one end unread would be missed by those who are in it.
        if any(
            process.extractOne(word, self.table.marks, scorer=fuzz.ratio, score_cutoff=84) for word in words
        ):
            return False
        ends = re.split(r" ?- | -| TO ", piece)
        bare = [" ".join(word for word in end.split() if word not in PARTS) for end in ends]
        return not any(self.is_like_a_name(name, 78 if len(name) > 4 else 66) for name in (*ends, *bare))

    def is_like_a_name(self, text: str, percent: int) -> bool:
        names = self.table.spellings.keys()
        return bool(process.extractOne(squashed(text), names, scorer=fuzz.ratio, score_cutoff=percent))

    def areas_of(self, sentence: str) -> tuple[str, ...]:
        """None if it speaks of other waters too, or of where a low is, or if a name may have lost a word."""
        found: list[str] = []
        end, last, is_after_name = 0, "IN", False
        for word in re.finditer(r"[A-Z*]+", sentence):
            if word.start() < end:
                continue
            names, end = self.table.read(sentence, word.start())
            likely = set((self.likely_word(word[0]) or "").split())
            if names and (last == "OVER" or not self.is_weather_word(last)):
                return ()
            if not names and (
                likely & self.places or likely & _OTHER_WATERS or (is_after_name and likely != {word[0]})
            ):
                return ()
            found += names
            last, is_after_name = ("AND", True) if names else (word[0], is_after_name and word[0] in PARTS)
        return tuple(dict.fromkeys(found))

    def names_in(self, text: str) -> tuple[list[str], bool] | None:
        """All the areas that it may name, and whether one stands as a heading. None if it may be any."""
        words = _TOKEN.findall(text)
        readings = [self._readings(word) for word in words]
        for at, (first, second) in enumerate(pairwise(words)):  # a letter that came as a space
            is_whole = readings[at][:1] == ("",) or readings[at][:1] + readings[at + 1][:1] == (first, second)
            if not is_whole and (joined := self._guesses(f"{first}*{second}", 0)):
                readings[at : at + 2] = (*joined, *readings[at]), ("", *readings[at + 1])
        if "***" in text or not all(readings):
            return None
        likeliest = iter(readings)
        text = _TOKEN.sub(lambda _: next(likeliest)[0], text)
        places = [word for each in readings for reading in each[1:] for word in reading.split()]
        found, heads, end = [], False, 0
        for word in _TOKEN.finditer(text):
            if word.start() >= end:
                names, end = self.table.read(text, word.start())
                found += names
                places += [] if names else [word[0]]
                heads |= bool(names) and not _MENTION.search(text, max(0, word.start() - 12), word.start())
        for place in sorted(self.places.intersection(places)):
            found += [name for spelling, name in self.table.spellings.items() if place in spelling]
        return found, heads

    def _readings_of(self, word: str) -> tuple[str, ...]:
        """The known words that it may be, the likeliest first."""
        if _FIGURES.fullmatch(word) or self.is_weather_word(word):
            return (word,)
        word = word.strip("()=+").translate(_AS_LETTERS)
        if near := self._guesses(word, 1 + len(word) // 7):
            return near
        for at in range(2, len(word) - 2) if len(word) <= _LONGEST_WORD else ():
            # A space that came as a letter, or not at all.
            for first, second in ((word[:at], word[at + 1 :]), (word[:at], word[at:])):
                if first in self._known and len(second) > 2 and (rest := self._readings(second)):
                    return tuple(f"{first} {each}" for each in rest)
        return ()

    def _guesses(self, word: str, slips: int) -> tuple[str, ...]:
        """None if more than half of it is lost or wrong."""
        most = min(word.count("*") + slips, len(word) // 2)
        near = self._near(word, most) if len(word) <= _LONGEST_WORD else []
        return tuple(known for known in near if len(known) >= len(word) - 1)
