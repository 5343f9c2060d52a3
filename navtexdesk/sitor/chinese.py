"""Chinese NAVTEX: each GB 2312 character is sent as three Latin letters."""

from contextlib import suppress

_CELLS = 94
_FIRST_BYTE = 0xA1
_FULL_WIDTH = {0x20: 0x3000} | {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def is_hanzi(character: str) -> bool:
    return "\u4e00" <= character <= "\u9fff"


def to_triple(character: str) -> str | None:
    """The letters for a character, or None if GB 2312 lacks it. ASCII is sent in its full-width form."""
    with suppress(ValueError):
        row, cell = character.translate(_FULL_WIDTH).encode("gb2312")
        number = (row - _FIRST_BYTE) * _CELLS + cell - _FIRST_BYTE
        return "".join(chr(ord("A") + number // place % 26) for place in (676, 26, 1))
    return None


def from_triple(letters: str) -> str | None:
    """The character for three letters, or None if they stand for none."""
    if len(letters) == 3 and all("A" <= letter <= "Z" for letter in letters):
        first, second, third = (ord(letter) - ord("A") for letter in letters)
        row, cell = divmod(676 * first + 26 * second + third, _CELLS)
        with suppress(ValueError):
            return bytes([_FIRST_BYTE + row, _FIRST_BYTE + cell]).decode("gb2312")
    return None
