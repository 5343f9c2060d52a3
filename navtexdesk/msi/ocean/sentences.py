"""A forecast's sentences, the winds in each with the phrases that place them, and their times."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from navtexdesk.msi.ocean.systems import Span, force_of
from navtexdesk.msi.ocean.values import GALE
from navtexdesk.msi.ocean.words import Word, kinds
from navtexdesk.msi.weather.wind import highest_force

PLACED = r"[DqQPao]|s[FN]"
_MOST_WORDS = 150
_NEW_CENTRE = re.compile(r"(?<![Oftsc])[LY][xhCn,]{0,5}P")
_GALE_KT, _KT_PER_MS = 34, 1.944


class Sentence(NamedTuple):
    words: list[Word]
    span: Span
    is_heading: bool
    """It ends in a colon."""


def sentences(words: list[Word]) -> Iterator[Sentence]:
    """A heading, a time ahead or a new centre starts one too, since stops are lost or never sent."""
    shape, start = kinds(words) + ".", 0
    for at, kind in enumerate(shape):
        so_far = shape[start:at]
        opens = kind in "¶WAU$" or (kind == "H" and so_far != "¶") or (kind == "m" and "P" in so_far)
        opens |= bool(_NEW_CENTRE.match(shape, at) and re.search("[VS]", so_far))
        if kind in ".:" or opens or len(so_far) >= _MOST_WORDS:
            if so_far:
                end = words[at if kind in ".:" and at < len(words) else at - 1].end
                cut = [Word("?", "*", end, end)] * (len(so_far) >= _MOST_WORDS)
                yield Sentence(
                    words[start:at] + cut,
                    (words[start].start if shape[start] == "H" else words[start].lead, end),
                    kind == ":" and "V" not in so_far,
                )
            start = at + (kind in ".:")


class Statement(NamedTuple):
    winds: list[Word]
    place: list[Word]
    span: Span
    """Its end is 0 if it runs to the end of the sentence."""
    sure: bool = True


def statements(words: list[Word], under_heading: bool) -> Iterator[Statement]:
    """A sentence gives all its places before their winds, or all after them."""
    shape = re.sub(r"(?<=V),?&[Snxt]*S", lambda seas: "," * len(seas[0]), kinds(words))
    words = [word._replace(kind=kind) for word, kind in zip(words, shape, strict=True)]
    run = r"V" if under_heading and re.search(PLACED, shape) else r"V(?:[xt&,cT]*V)*"
    runs = list(re.finditer(run, shape))
    leading = bool(runs and re.search(PLACED, re.split("[Sm]", shape[: runs[0].start()])[-1]))
    for index, match in enumerate(runs):
        start = runs[index - 1].end() if index else 0
        end = runs[index + 1].start() if index + 1 < len(runs) else len(shape)
        ahead = re.split("[Sm¶WHA]", shape[start : match.start()])[-1]
        before = words[match.start() - len(ahead) : match.start()]
        after = words[match.end() :][: len(re.split("[Sm]", shape[match.end() : end])[0])]
        winds = [word for word in words[match.start() : match.end()] if word.kind == "V"]
        last = end == len(shape)
        if not leading:
            labels = [word for word in before if not index and word.kind in ("EK?" if after else "EKx?")]
            said = [word for word in winds + after if word.kind not in "&,x"]
            span = (winds[0].start if index else 0), 0 if last else said[-1].end
            yield Statement(winds, labels + after, span)
        elif (last and re.search(PLACED, kinds(after))) or "S" in shape[start : match.start()]:
            # Either phrase may be the wind's, and the other that of the seas or of a wind that was lost.
            either = [*before, Word("&", "AND", 0, 0), *after]
            yield Statement(winds, either, (words[start].start, 0 if last else winds[-1].end), sure=False)
        else:
            if index and re.match(",?X", ahead) and "&" not in shape[: runs[0].start()].replace("o&o", ""):
                # a part of the first place
                before = words[: runs[0].start()] + before[ahead.index("X") + 1 :]
            yield Statement(winds, before, (words[start].start, 0 if last else winds[-1].end))


class Strength(NamedTuple):
    force: int
    knots: int | None = None
    sure: bool = True


def strength(word: Word) -> Strength:
    """With a digit lost it is what the wind may be, and at least a gale if that was the tens."""
    figures = [int(each) for each in re.findall(r"(?<![\d*])\d+(?![\d*])", word.text)]
    if not (speed := re.search(r"([\d*]+) ?(?:(K[NT*]|\*T|M/S)(?!.*\d)|$)", word.text)) or (
        not speed[2] and "*" not in word.text and max(figures) <= 12
    ):
        named = " ".join(word.text.replace("-", " ").replace("TYPHOON", "HURRICANE").split())
        return Strength(GALE if "TROPICAL" in named else highest_force(named) or 0)
    if "*" in speed[1]:
        most = _GALE_KT if speed[1][0] == "*" else int(speed[1].replace("*", "9"))
        return Strength(force_of(max([most, *figures])), None, sure=False)
    knots = round(max([*figures, int(speed[1])]) * (_KT_PER_MS if speed[2] == "M/S" else 1))
    beyond = bool(re.search("OVER|ABOVE", word.text)) - bool(re.search("BELOW|LESS", word.text))
    return Strength(force_of(knots + beyond), knots, sure=bool(speed[2]))


class Clock:
    """Reads days of the month near the time of issue, or else in a month as long as the latest day named."""

    def __init__(self, words: list[Word], issued_utc: datetime | None) -> None:
        days = [clock[0] for word in words if word.kind == "T" and (clock := _clock(word)) and clock[0]]
        year, month = {31: (2001, 1), 30: (2001, 4), 29: (2000, 2)}.get(max(days, default=0), (2001, 2))
        self._near = issued_utc or datetime(year, month, days[0] if days else 1, tzinfo=UTC)
        self._issued = issued_utc
        self._base: datetime | None = None
        self._last: datetime | None = None

    def start(self, word: Word) -> None:
        """The time of the analysis, from which hours ahead are counted."""
        self._base = self.read(word) or self._base

    def ahead(self, hours: int) -> datetime | None:
        return self._base + timedelta(hours=hours) if self._base else None

    def hours(self, utc: datetime) -> int:
        if not self._base:  # the first time is that of the analysis, unless it is still to come
            self._base = self._issued if self._issued and utc > self._issued + timedelta(hours=3) else utc
        return max(0, round((utc - self._base) / timedelta(hours=1)))

    def read(self, word: Word) -> datetime | None:
        if "TIME" in word.text:  # BY THE SAME TIME
            return self._last
        if not (clock := _clock(word)):
            return None
        day, hour, minute = clock
        midnight = self._near.replace(hour=0, minute=0, second=0, microsecond=0)
        times = [midnight + timedelta(days, hours=hour, minutes=minute) for days in range(-10, 11)]
        fitting = [time for time in times if day in (0, (time - timedelta(hours=hour)).day)]
        utc = min(fitting, key=lambda time: abs(time - self._near), default=None)
        self._last = max(filter(None, (utc, self._last)), default=None)
        return utc


def _clock(word: Word) -> tuple[int, int, int] | None:
    """The day, which is 0 if none is given, the hour and the minute."""
    match = re.match(r"(\d\d)?/?(\d\d)(\d\d) ?(?:UTC|[0O]TC|Z|$)\D*(\d\d?\b)?", word.text)
    if not match or "*" in word.text:
        return None
    day, hour, minute = int(match[1] or match[4] or 0), int(match[2]), int(match[3])
    return (day, hour, minute) if day <= 31 and hour <= 24 and minute < 60 else None
