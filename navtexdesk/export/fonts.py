"""Finds, among the system's fonts, one for each character. PDF's own Courier has only Latin."""

import os
import re
import sys
import threading
from collections.abc import Iterator
from functools import cache
from itertools import groupby
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

# TrueType outlines only: reportlab cannot embed Noto Sans CJK or PingFang.
_REGULAR, _BOLD = zip(
    ("DejaVuSansMono.ttf", "DejaVuSansMono-Bold.ttf"),
    ("LiberationMono-Regular.ttf", "LiberationMono-Bold.ttf"),
    ("NotoSansMono-Regular.ttf", "NotoSansMono-Bold.ttf"),
    ("cour.ttf", "courbd.ttf"),
    ("Courier New.ttf", "Courier New Bold.ttf"),
    strict=True,
)
_CHINESE = (
    "wqy-microhei.ttc", "wqy-zenhei.ttc", "DroidSansFallbackFull.ttf", "DroidSansFallback.ttf", "uming.ttc",
    "msyh.ttc", "simsun.ttc", "simhei.ttf", "Arial Unicode.ttf", "STHeiti Light.ttc", "Songti.ttc",
)  # fmt: skip
_ADVICE = {
    "Cyrillic": {"linux": "DejaVu Sans Mono (package fonts-dejavu-core)", "": "Courier New"},
    "Chinese": {
        "linux": "WenQuanYi Micro Hei (package fonts-wqy-microhei)",
        "win32": "Microsoft YaHei or SimSun",
        "": "Arial Unicode",
    },
}

LOCK = threading.Lock()
"""Held while a PDF is made: reportlab's fonts are shared, and the printer has a thread of its own."""


def runs(text: str, bold: bool = False) -> Iterator[tuple[str, str]]:
    """The text in pieces, each with its font's name. What no font has becomes a question mark."""
    main = _main(bold)
    if text.isascii():
        yield from [(main, text)] if text else ()
        return
    for font, characters in groupby(text, lambda character: _font_for(character, bold)):
        piece = "".join(characters)
        yield (font, piece) if font else (main, "?" * len(piece))


def missing(text: str) -> set[str]:
    """A sentence for each script in the text that cannot be printed."""
    return {_advice(each) for each in set(re.findall(r"[^\0-\x7f]", text)) if not _font_for(each, False)}


def _advice(character: str) -> str:
    script = "Cyrillic" if "\u0400" <= character <= "\u04ff" else "Chinese"
    if script == "Chinese" and not ("\u3000" <= character <= "\u9fff" or "\uff00" <= character <= "\uffef"):
        return "Some characters are in no installed font, and print as question marks."
    font = _ADVICE[script].get(sys.platform) or _ADVICE[script][""]
    return f"No font for {script} is installed; install {font}."


def _font_for(character: str, bold: bool) -> str | None:
    if _has(main := _main(bold), character):
        return main
    return chinese if (chinese := _load(_CHINESE)) and _has(chinese, character) else None


def _main(bold: bool) -> str:
    return _load(_BOLD if bold else _REGULAR) or ("Courier-Bold" if bold else "Courier")


def _has(name: str, character: str) -> bool:
    font = pdfmetrics.getFont(name)
    if isinstance(font, TTFont):
        return bool(font.face.charToGlyph.get(ord(character)))
    return bool(character.encode("cp1252", "ignore"))


@cache
def _load(file_names: tuple[str, ...]) -> str | None:
    installed = {
        path.name.lower(): path for folder in _folders() for path in folder.rglob("*.[Tt][Tt][FfCc]")
    }
    for path in filter(None, (installed.get(name.lower()) for name in file_names)):
        try:
            pdfmetrics.registerFont(TTFont(path.stem, str(path)))
        except (TTFError, OSError):
            continue
        return path.stem
    return None


def _folders() -> list[Path]:
    home = Path.home()
    return [
        *map(Path, ("/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts")),
        *(home / name for name in (".fonts", ".local/share/fonts", "Library/Fonts")),
        Path(os.environ.get("WINDIR", "C:/Windows")) / "Fonts",
        home / "AppData/Local/Microsoft/Windows/Fonts",
    ]
