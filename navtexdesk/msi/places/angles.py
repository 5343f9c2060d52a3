"""One half of a position, a latitude or a longitude, as coast stations write it."""

import re
from typing import Literal, NamedTuple

Unit = Literal["degrees", "minutes", "seconds"]

BETWEEN_HALVES = r"[\s.,;:/-]{0,4}(?:(?:AND\s)?LONG?(?:ITUDE)?[\s.:=/]{0,4})?"
_AFTER_DEGREES = r"(?P<separator>\s?°\s?|-\s?|'\s?|\s)"
_FRACTION = r"(?:(?P<point>[.,])(?P<fraction>\d+))?"
_EARLY_MARK = r"(?:['\"](?=[.,]\d))?"  # as in 12'.5
_MINUTES_END = r"\.?\s?(?P<mark>')?"
_SECONDS = rf"(?P<s>\d+){_EARLY_MARK}{_FRACTION}\s?(?P<mark>[\"'])?"
_MINUTES = _FRACTION + _MINUTES_END
_APART = rf"(?P<d>\d+){_AFTER_DEGREES}(?P<m>\d+)"  # 54-39
_PACKED = r"(?P<d>\d{2,3})(?P<m>\d\d)"  # 5439
_FORMS: tuple[tuple[Unit, re.Pattern[str]], ...] = (
    ("degrees", re.compile(rf"(?P<d>\d{{1,3}}){_FRACTION}(?:(?<=\d{{5}})')?\s?(?P<mark>°)?")),  # 67.58
    ("seconds", re.compile(rf"{_PACKED}(?P<inner>'\s?){_SECONDS}")),  # 4454'07.5"
    ("minutes", re.compile(_APART + _EARLY_MARK + _MINUTES)),  # 54-39.7
    ("minutes", re.compile(rf"(?P<d>\d+)(?P<separator>\.)(?P<m>\d+)(?=[.,]\d){_MINUTES}")),  # 62.07,04
    ("minutes", re.compile(_PACKED + _MINUTES)),  # 5530.5
    ("seconds", re.compile(rf"{_APART}(?P<inner>\s?'\s?|[-\s]){_SECONDS}")),  # 67-05-39.4
    ("seconds", re.compile(rf"{_APART}(?P<inner>\.)(?=\d\d\.\d){_SECONDS}")),  # 28-54.01.24
    ("seconds", re.compile(rf"{_PACKED}(?=\d\d(?!\d)){_SECONDS}")),  # 403158
)


class Angle(NamedTuple):
    """The fields as they were written; `fraction` belongs to the last of them, the `unit`."""

    unit: Unit
    d: str
    m: str = ""
    s: str = ""
    fraction: str = ""
    separator: str = ""
    """What follows the degrees; empty in a packed form."""
    inner: str = ""
    """What stands between minutes and seconds."""
    point: str = ""
    """The decimal point or comma."""
    mark: str = ""
    """The unit's own mark at the end."""

    @property
    def degrees(self) -> float:
        *whole, last = filter(None, (self.d, self.m, self.s))
        values = [*map(float, whole), float(f"{last}.{self.fraction}"), 0, 0]
        return values[0] + values[1] / 60 + values[2] / 3600

    @property
    def well_formed(self) -> bool:
        sixtieths = max(len(self.m), len(self.s)) <= 2 and max(int(self.m or 0), int(self.s or 0)) < 60
        return sixtieths and len(self.d) <= 3 and not (self.inner == "-" and self.separator != "-")

    @property
    def short(self) -> bool:
        """Minutes or seconds have one digit: either a zero was left out or a digit was lost."""
        return 1 in (len(self.m), len(self.s)) and "°" not in self.separator

    @property
    def exact_seconds(self) -> bool:
        """The last field is certainly seconds, not hundredths of a minute."""
        return self.unit == "seconds" and bool(self.fraction or self.mark == '"')


def read_angle(text: str) -> Angle | None:
    text = text.strip()
    for unit, form in _FORMS:
        if match := form.fullmatch(text):
            if re.fullmatch(r"\D?\d*\D\d+\.\s?'?", text):
                return None  # 53-26. has lost its tenths, and perhaps more
            fields = {name: value.strip() or value for name, value in match.groupdict("").items()}
            return Angle(unit, **fields)
    return None
