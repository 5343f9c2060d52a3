"""Groups a message's positions into lists, each with the words that introduce it and follow it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from navtexdesk.msi.places.positions import Mention

_REACH_CHARS = 220
_LONGEST_LABEL, _LONGEST_GAP = 4, 45

# the last is telegraph code
_JOINING = r"AND|TO|THENCE(?:\s(?:NORTH|SOUTH|EAST|WEST)\w*)?|THEN|LAT(?:ITUDE)?|PSN|POINT|PT|99\d\d"
# THEN COASTAL LINE TO
_BY_THE_COAST = re.compile(r"(?:ALONG\s)?(?:THE\s)?(?:COAST|SHORE)(?:AL)?\s?(?:LINE\s)?TO\b")
# also a name: (BUOY 12)
_FILLER = re.compile(rf"{_BY_THE_COAST.pattern}|\b(?:{_JOINING})\b|\([\w ]{{5,20}}\)|[^\w*]")
# A. LAT
_LAST_LABEL = re.compile(r"(?<![\w*.,-])(?:\(?[A-Z\d]\d?(?:[.):]-?|(?=\s$))\s?)?(?:LAT[ .=/]{0,3})?$")
_ITEM = re.compile(r"(?<!\S)\(?[A-Z][.)](?:\s|$)|(?<=\n)[A-Z]\n")  # B. or (B), or B on a line of its own
_FIRST_ITEM = re.compile(r"(?<!\S)\(?A[.)\n]")
_MARKED_LABEL = re.compile(r"(?<![\w*])\w{1,3}[.):](?!\d)")  # II) or 2.
_PARAGRAPH = re.compile(r"\s\d\d?\.-? ?(?=[A-Z]{3})")  # 2. FIRING
_WORD = re.compile(rf"\b(?!LAT|LON|(?:{_JOINING})\b)[A-Z]{{3}}")
_DAMAGE = re.compile(r"\*|\d[- ]\d\d?(?:[.,]\d|'| ?[NSEW]\b)")  # what is left of a position
_LIST_OPENS = re.compile(r"(?:(?:BOUND|BOUNDED|LIMITED|ENCLOSED)\sBY|JOINING|(?:MILES|NM)\sOF:)[^*]{0,50}$")
_NO_NAME = re.compile(r"\b(?:IN|AT|ARC|COAST\w*|SHORE\w*|CENT\w+)\b|\*")
_TO_THE_COAST = re.compile(r",?\sAND\s(?:THE\s)?(?:COAST|SHORE)")
_LEFT_OPEN = re.compile(r",?\s(?:AND|TO|THENCE(?:\sTO)?)\sNNNN")
_NEW_SHAPE = re.compile(r"AREA|ZONE|BOUND|WITHIN|RADIUS|LINE|AND\sBY")


@dataclass(frozen=True)
class Run:
    """Positions that follow one another with no more than a label between them."""

    mentions: list[Mention]
    gaps: list[str]
    """What stands between each position and the next."""
    lead: str
    """The words before it, back to the last run or the start of its paragraph or item."""
    heading: str
    """If it is an item of a list, the words before the list's first item."""
    before: str
    """All the words since the last run."""
    tail: str
    is_last: bool

    @property
    def damaged(self) -> bool:
        """Whether a position in it, or at either end, cannot be read."""
        edges = (_WORD.split(self.before)[-1], _WORD.split(self.tail)[0])
        unread = any(not mention.position for mention in self.mentions)
        return unread or any(_DAMAGE.search(words) for words in (*edges, *self.gaps))

    @property
    def follows_coast(self) -> bool:
        return any(map(_BY_THE_COAST.search, self.gaps))

    @property
    def unfinished(self) -> bool:
        """Whether the text breaks off where another position might have followed."""
        if _LEFT_OPEN.fullmatch(self.tail):
            return True
        goes_on = len(self.tail) > _LONGEST_GAP or _WORD.search(self.tail)
        if not self.is_last or goes_on or re.search("//|=", self.tail):
            return False
        closed = len(self.mentions) > 3 and self.mentions[0].position == self.mentions[-1].position
        full_stop = self.tail.strip() == "." and not any(gap.startswith(".") for gap in self.gaps)
        return not closed and not (full_stop and self.gaps)

    def parts(self, fewest: int) -> list["Run"]:
        """Splits `A. p p p B. p p p` at its labels, unless the labels name single corners."""
        labels = [_label(gap) for gap in self.gaps]
        starts = [0]
        for at, label in enumerate(labels, 1):
            first, last, following = (self.mentions[each].position for each in (starts[-1], at - 1, at))
            closed = at - starts[-1] > 3 and first and first == last
            # Next to a damaged position, a bare figure or letter is more likely a piece of it.
            plain_label = re.fullmatch(r"[A-Z]|\d\d?", label) and last and following
            if closed or plain_label or (label and _MARKED_LABEL.search(self.gaps[at - 1])):
                starts.append(at)
        # Corners labelled `1 2 3 1 2 3` belong to two shapes.
        again = [at for at, label in enumerate(labels, 1) if re.fullmatch(r"A|\D{0,2}0?1|\d{1,2}A", label)]
        for cuts in (starts, [0, *again]):
            spans = list(pairwise([*cuts, len(self.mentions)]))
            may_be_short = self.unfinished or _TO_THE_COAST.match(self.tail)
            whole = spans[:-1] if len(spans) > 1 and may_be_short else spans
            if all(end - start >= fewest for start, end in whole):
                return [self._part(start, end) for start, end in spans]
        return [self]

    def _part(self, start: int, end: int) -> "Run":
        at_end = end == len(self.mentions)
        before = self.gaps[start - 1] if start else self.before
        tail = self.tail if at_end else self.gaps[end - 1]
        mentions, gaps = self.mentions[start:end], self.gaps[start : end - 1]
        return Run(mentions, gaps, self.lead, self.heading, before, tail, self.is_last and at_end)


def find_runs(text: str, mentions: Sequence[Mention]) -> Iterator[Run]:
    groups = [[mention] for mention in mentions[:1]]
    for first, second in pairwise(mentions):
        gap = text[first.end : second.start]
        if _joins(gap) or _is_named_corner(text, groups[-1], gap):
            groups[-1].append(second)
        else:
            groups.append([second])
    heading = ""
    for index, group in enumerate(groups):
        start = max(groups[index - 1][-1].end if index else 0, group[0].start - _REACH_CHARS)
        end = groups[index + 1][0].start if index + 1 < len(groups) else len(text)
        before = text[start : group[0].start]
        *earlier, paragraph = _PARAGRAPH.split(before)
        opening, *items = _ITEM.split(paragraph)
        if not items:
            heading = ""
        elif earlier or not heading or _FIRST_ITEM.search(paragraph):
            heading = opening
        gaps = [text[first.end : second.start] for first, second in pairwise(group)]
        tail = text[group[-1].end : min(end, group[-1].end + _REACH_CHARS)]
        lead = _LAST_LABEL.sub("", items[-1] if items else paragraph)
        yield Run(group, gaps, lead, heading, _LAST_LABEL.sub("", before), tail, index + 1 == len(groups))


def _label(gap: str) -> str:
    """What stands between two positions, less punctuation and joining words."""
    return _FILLER.sub("", gap) if len(gap) < _LONGEST_GAP else gap


def _is_named_corner(text: str, group: list[Mention], gap: str) -> bool:
    """`BOUNDED BY NW CORNER p NE CORNER p`: a list cannot end at its first position, so these are names."""
    if len(gap) >= _LONGEST_GAP or _NEW_SHAPE.search(gap) or _NO_NAME.search(gap) or _PARAGRAPH.search(gap):
        return False
    first = group[0]
    has_names = len(group) == 1 or not _joins(text[first.end : group[1].start])
    return has_names and bool(_LIST_OPENS.search(text, max(0, first.start - 70), first.start))


def _joins(gap: str) -> bool:
    if len(gap) >= _LONGEST_GAP or _NEW_SHAPE.search(_BY_THE_COAST.sub("", gap)):
        return False
    return len(_label(gap)) <= _LONGEST_LABEL or bool(_DAMAGE.search(gap))
