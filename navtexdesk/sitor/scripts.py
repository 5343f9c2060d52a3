"""Shows Russian and Chinese messages in their own script, and English ones never."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import log

from navtexdesk.sitor import chinese, code, language, markers
from navtexdesk.sitor.characters import CORRUPT, Character, printed
from navtexdesk.sitor.events import Message

_CHINESE_KHZ = 486.0
_LEAST_TRIPLES, _LEAST_TRIPLES_ELSEWHERE = 2, 15

_CYRILLIC_OF_WORD = {word: letter for letter, word in code.CYRILLIC.items()}
_CYRILLIC_OF_FIGURE = {word: letter for letter, word in code.CYRILLIC_FIGURES.items() if letter != "Ч"}
_FOUR_IN_A_WORD = re.compile(r"(?<=[А-Я])4(?![0-9])|(?<![0-9.,-])4(?=[А-Я])")
_RUSSIAN_PERCENT = dict(
    zip(
        "ОЕАИНТСРВЛКМДПУЯЫЬГЗБЙХЖЦФ",
        (11, 9, 8, 8, 7, 6, 6, 5, 5, 4, 4, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 0.5, 0.5),
        strict=True,
    )
)
_RUSSIAN_BEYOND_DOUBT, _RUSSIAN_IF_SHIFTED = 12.0, -4.0
_SURE_SHIFT = 4.0


def in_script(message: Message, khz: float) -> str:
    """The text to show for a message that was received on `khz`."""
    return _chinese(message.latin, expected=abs(khz - _CHINESE_KHZ) < 1) or message.text


def with_cyrillic(characters: Sequence[Character]) -> str:
    """The text with its Cyrillic shifts obeyed, if it reads as Russian that way."""
    latin = printed(characters)
    shifted = _cyrillic_case(characters)
    if not _is_russian(characters, shifted):
        return latin
    body_at = latin.find("\n") if markers.header_at(latin) is not None else 0
    end_at = markers.end_at(latin) or len(latin)
    text, position = "", 0
    for character, cyrillic in zip(characters, shifted, strict=True):
        table = _CYRILLIC_OF_FIGURE if character.figures else _CYRILLIC_OF_WORD if cyrillic else {}
        obeyed = body_at <= position < end_at and character.latin != CORRUPT
        text += table.get(character.word, character.latin) if obeyed else character.latin
        position += len(character.latin)
    return _FOUR_IN_A_WORD.sub("Ч", text)


def _cyrillic_case(characters: Sequence[Character]) -> list[bool]:
    """Where the Cyrillic case is in force. Its shift is easily mistaken for the Latin one."""
    cases, cyrillic = [], False
    for character in characters:
        if character.word in (code.LTRS, code.CYRILLIC_SHIFT):
            cyrillic = _shift_lead(character) > (-_SURE_SHIFT if cyrillic else 0)
        cases.append(cyrillic)
    return cases


def _shift_lead(character: Character) -> float:
    return float(character.likelihoods[code.CYRILLIC_SHIFT] - character.likelihoods[code.LTRS])


def _is_russian(characters: Sequence[Character], shifted: list[bool]) -> bool:
    """Either the shifted letters are clearly not English, or a sure shift covers most of the text."""
    if not any(shifted):
        return False
    english = language.english_odds()[language.LETTERS_CASE]
    letters = list(code.LETTERS.values())
    leads = [
        log(_RUSSIAN_PERCENT[_CYRILLIC_OF_WORD[this.word]] / 100)
        - log(english[before.word, this.word] / english[before.word, letters].sum())
        for (before, this), cyrillic in zip(pairwise(characters), shifted[1:], strict=True)
        if cyrillic and this.latin.isalpha() and this.word in _CYRILLIC_OF_WORD
    ]
    sure = any(each.word == code.CYRILLIC_SHIFT and _shift_lead(each) > _SURE_SHIFT for each in characters)
    body = re.sub(r"ZCZC.*|NNNN", "", printed(characters))
    most = 2 * len(leads) > sum(map(str.isalpha, body))
    return sure and sum(leads) > (_RUSSIAN_IF_SHIFTED if most else _RUSSIAN_BEYOND_DOUBT)


def _chinese(latin: str, *, expected: bool) -> str | None:
    """The text with its letter triples read as Chinese, if that is what they are."""
    body_at = latin.find("\n") + 1 if markers.header_at(latin) is not None else 0
    end_at = markers.end_at(latin) or len(latin)
    body = latin[body_at:end_at]
    # Line ends may fall inside a triple, so the lines are joined.
    text = re.sub(
        r"[A-Z*](?:\n*[A-Z*]){2,}", lambda run: chinese.from_letters(run[0].replace("\n", "")), body
    )
    hanzi = sum(map(chinese.is_common, text))
    letters = len(re.findall("[A-Z]", body))
    if hanzi < (_LEAST_TRIPLES if expected else _LEAST_TRIPLES_ELSEWHERE):
        return None
    if 3 * hanzi < (0.7 if expected else 0.8) * letters or 12 * body.count(" ") > letters:
        return None
    return latin[:body_at] + text + latin[end_at:]
