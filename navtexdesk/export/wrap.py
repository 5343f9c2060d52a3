"""Fits text to a number of columns, and marks every word that it has to split."""

import re
import unicodedata

SPLIT_MARK = "¬"
"""Ends a line whose last word goes on in the next. Unlike a hyphen, no station can send it."""

# Chinese has no spaces between words and may break after any character, but not inside full-width figures.
_WIDE = "\u2e80-\u9fff\uac00-\ud7a3\uf900-\ufaff（），：；"
_PIECES = re.compile(rf" +|[{_WIDE}]|[^ {_WIDE}]+")


def width(text: str) -> int:
    """The columns that the text fills: two for each Chinese character."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


def wrap(text: str, columns: int) -> list[str]:
    """Lines break at spaces; only a word longer than a whole line is split."""
    columns = max(columns, 4)
    return [
        line for paragraph in text.expandtabs(4).split("\n") for line in _fit(paragraph.rstrip(), columns)
    ]


def _fit(paragraph: str, columns: int) -> list[str]:
    if width(paragraph) <= columns:
        return [paragraph]
    lines, line, used = [], "", 0
    for piece in _PIECES.findall(paragraph):
        if used + width(piece) > columns:
            if line.strip():
                lines.append(line.rstrip())
            line, used = "", 0
            if piece.isspace():
                continue
        if width(piece) <= columns:
            line, used = line + piece, used + width(piece)
            continue
        for character in piece:
            if used + width(character) >= columns:
                lines.append(line + SPLIT_MARK)
                line, used = "", 0
            line, used = line + character, used + width(character)
    return [*lines, line]
