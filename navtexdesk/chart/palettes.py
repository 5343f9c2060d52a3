"""The three palettes of the window and the tablet's page, which name no colour themselves."""

from dataclasses import dataclass
from typing import Literal

Tone = Literal["ink", "dim", "accent", "good", "warn", "alarm", "hazard"]
"""What a piece of text means. Words or shapes must say the same, since Night has almost one hue."""


@dataclass(frozen=True)
class Palette:
    page: str
    well: str
    """Behind text that is read or typed."""
    raised: str
    """Buttons."""
    line: str
    chosen: str
    """Behind the selection."""
    ink: str
    dim: str
    accent: str
    good: str
    warn: str
    alarm: str
    hazard: str
    """Warnings on the chart."""
    on_colour: str
    """Text on the accent, warning and alarm colours."""
    bar: str
    """The rail and the status bar, which are dark in every palette."""
    sea: str
    land: str
    coast: str
    breeze: str
    """The sea under winds to force 5; then 6 and 7; 8 and 9; 10 and 11; and 12."""
    strong: str
    gale: str
    storm: str
    hurricane: str
    heat: tuple[str, ...]
    """The waterfall, from noise to a strong signal."""

    def tone(self, tone: Tone) -> str:
        return str(getattr(self, tone))


DAY = Palette(
    page="#f3f5f7", well="#ffffff", raised="#e1e7ec", line="#cfd8df", chosen="#d8eaf6",
    ink="#13232f", dim="#526573", accent="#0a6299", good="#17703f", warn="#8f5400", alarm="#bf2222",
    hazard="#a8147a", on_colour="#ffffff", bar="#10283a", sea="#dcecf5", land="#e6dfcb", coast="#857c5a",
    breeze="#cfe9dc", strong="#fbf08c", gale="#fbc08a", storm="#f29a9a", hurricane="#c98bd9",
    heat=("#0b1c2b", "#123f63", "#1f8ab5", "#8fe0d8", "#fffbe0"),
)  # fmt: skip
DUSK = Palette(
    page="#131e28", well="#0e171f", raised="#233442", line="#283a49", chosen="#183447",
    ink="#d7e1e8", dim="#92a6b5", accent="#55b6dd", good="#5cc596", warn="#e5b04f", alarm="#f47469",
    hazard="#e5b04f", on_colour="#0a1118", bar="#0a1118", sea="#0d1b27", land="#323e41", coast="#6b8083",
    breeze="#0f2b2a", strong="#33330f", gale="#4d2a10", storm="#571a24", hurricane="#5a2170",
    heat=("#0a1118", "#10304a", "#1c739b", "#63c8cf", "#eef3d8"),
)  # fmt: skip
NIGHT = Palette(
    page="#070403", well="#000000", raised="#1f0f09", line="#2b150c", chosen="#241007",
    ink="#b25c30", dim="#8c4826", accent="#b8581c", good="#8a6a24", warn="#aa6410", alarm="#c0321e",
    hazard="#aa6410", on_colour="#000000", bar="#000000", sea="#000000", land="#33190c", coast="#96502a",
    breeze="#050803", strong="#141000", gale="#1c0602", storm="#2e0404", hurricane="#560808",
    heat=("#000000", "#2c0e05", "#5c1f09", "#8a3812", "#b25c30"),
)  # fmt: skip

PALETTES = {"day": DAY, "dusk": DUSK, "night": NIGHT}


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue


def mix(base: str, other: str, share: float) -> str:
    """`base` with a share of `other` in it."""
    return "#" + bytes(round(a + (b - a) * share) for a, b in zip(rgb(base), rgb(other), strict=True)).hex()
