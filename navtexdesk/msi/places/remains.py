"""What is left of positions that cannot be read, so that a message can say that it has some."""

import re
from collections.abc import Iterator

from navtexdesk.msi.places.angles import BETWEEN_HALVES


def _figures(fewest: int) -> str:
    """Digits, lost or not, among the marks and garbles that turn up in a position."""
    return rf"[\d*](?:[-.,'\"°&=#(?O ]{{0,2}}[\d*]){{{fewest - 1},12}}[.,'\"°]{{0,2}}(?:(?<=\.)O)?\s?"


_NORTH = rf"{_figures(1)}[NS]\d?{BETWEEN_HALVES}"
_BOTH_LETTERS = rf"{_NORTH}[^\sA-Z\d]?{_figures(3)}[EW](?![A-Z]{{2}})"  # 5=-2(N 006-56E
_NOT_WINDS = r"(?!\d\d-\d\d\.? [NS] \d\d-\d\d\D)"  # 15-20 S 10-15
_NO_LETTER_NEXT = r"(?![\d.,'\" -]{0,8}[NS]\b)"  # as in two latitudes: 32 35N 32 37N
_NO_EAST = rf"{_NOT_WINDS}{_figures(4)}[NS]{BETWEEN_HALVES}{_figures(4)}{_NO_LETTER_NEXT}"  # 54-23N 008-01
_NO_NORTH = rf"{_figures(4)}[\s,/-]{{0,5}}[01*][\d*]{{2}}[- ]?{_figures(2)}[EW]\b(?!-MAIL)"  # 59-08 003-20W
_LETTERS_FIRST = rf"(?<![A-Z])[NS*] ?{_figures(4)}[EW*] ?{_figures(4)}"  # N67-2*.8 E14-36.5
_NOT_A_LIMIT = r"(?<!OF\s)(?<!LAT\s)(?<!TO\s)(?<!UDE\s)"  # NORTH OF 39-30.0N
_ONE_HALF = _NOT_A_LIMIT + r"\d{2,3}[- ]\d\d[.,]\d{1,4}'? ?[NEW]\b"  # 003-20.4W
_STARRED_HALF = r"[\d*][\d*.,'\" -]{0,12}"
_STARRED = (
    rf"{_STARRED_HALF}(?:NORTH|[NS*])[\s,*-]{{0,3}}{_STARRED_HALF}(?:EAST|WEST|[EW*])(?![A-Z])"  # 7*N 9E
)
_HALF = r"\d{1,3} ?[-°] ?\d\d?(?:[-.,' ]{1,2}\d{1,4}){0,2}['\"]? ?"
_BETWEEN = r"[\s,;/-]{0,3}"
_WRONG_LETTERS = rf"{_HALF}[NSEW]{_BETWEEN}(?=\d{{3}}){_HALF}[NSEW]\b"  # 54°28,51E 010°21,90E
_SPACED = rf"(?=\d\d ?[-°] |\d\d [-°]){_HALF}[NS]{_BETWEEN}{_HALF}[EW]\b"  # 26 - 37 4 S 15 - 5.9 E
_TENTHS = r"[-° ]{1,2}\d\d[.,]\d{1,4}'?"
_NO_LETTERS = rf"\d\d{_TENTHS}{BETWEEN_HALVES}[01]\d\d{_TENTHS}"  # 50-12.5 001-20.3
_SIGNED = r"\d\d?\.\d{4,8}[,;]? [-+]?\d{1,3}\.\d{4,8}"  # 50.2083, -1.5031
_DIGIT_KEYS = "[QWERTYUIOP]"  # with its shift lost, 50-12.5N is TPAQWMTN
_UNSHIFTED = rf"(?<![A-Z]){_DIGIT_KEYS}{{2,3}}A{_DIGIT_KEYS}{{2}}[MN]{_DIGIT_KEYS}{{1,3}} ?[NSEW]\b"
_ANY_SIXTIETHS = r"(?:\W{1,3}|D)\d\d(?:\W{1,3}\d{1,4}){0,2}[\WM]{0,2}"
_ANY_MARKS = rf"\d\d?{_ANY_SIXTIETHS}[NS]\W{{0,4}}(?:AND\s)?[01]\d\d{_ANY_SIXTIETHS}[EW]\b"  # 50:12N 001:20W
_LABELLED = r"(?:(?<=LAT\W)|(?<=LAT\W\W))-?\d\d?\.\d{1,8}\W{1,3}LONG?\W{1,3}\d{1,3}\.\d"  # LAT 50.2 LON -1.5
_ODD_FORMS = (_WRONG_LETTERS, _SPACED, _NO_LETTERS, _SIGNED, _ANY_MARKS, _LABELLED)
_FORMS = (_BOTH_LETTERS, _NO_EAST, _NO_NORTH, _LETTERS_FIRST, *_ODD_FORMS, _ONE_HALF)
_WITH_A_STAR = rf"(?P<starred>(?=[^*]{{0,28}}\*){_STARRED})"
_MAY_START = r"(?<![\d*])(?:(?=[\d*-])|(?<![A-Z])(?=[NSQWERTYUIOP]))"
_REMAINS = re.compile(rf"{_MAY_START}(?:{'|'.join(_FORMS)}|{_WITH_A_STAR}|(?P<unshifted>{_UNSHIFTED}))")


def find_remains(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    for match in _REMAINS.finditer(text, start, end):
        figures = match[0]
        digits = sum(map(str.isdigit, figures))
        like_a_position = "*" in figures and re.search(r"[NSEW]|\d-\d\d[.,]", figures)
        if match["unshifted"] or (digits >= 2 and (like_a_position or not match["starred"])):
            yield match.span()
