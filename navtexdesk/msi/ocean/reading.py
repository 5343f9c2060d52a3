"""Reads a high-seas forecast or a cyclone advisory, sentence by sentence."""

import re
from datetime import datetime

from navtexdesk.msi.ocean.assembly import assembled
from navtexdesk.msi.ocean.place import Place, Scene
from navtexdesk.msi.ocean.plane import Plane, Region, overlap, union
from navtexdesk.msi.ocean.sentences import PLACED, Clock, Sentence, Statement, sentences, statements, strength
from navtexdesk.msi.ocean.systems import Span, Step, System, Wind
from navtexdesk.msi.ocean.timeline import Timeline
from navtexdesk.msi.ocean.values import GALE, Ocean
from navtexdesk.msi.ocean.words import Word, degrees, kinds, position, words_of

_COORDINATE = re.compile(r"\d\*? ?(?:[NS][ ,*]{0,2}\d|[EW]\b|NORTH|SOUTH)")
_SPEED = re.compile(r"KT|KNOT|FORCE|GALE|WIND")
# A forecast for named zones goes by days, and its coordinates only divide a zone.
_BY_DAYS = re.compile(r"\.(?:TODAY|TONIGHT|OVERNIGHT|(?:MON|TUE|WED|THU|FRI|SAT|SUN)(?: NIGHT)?)\.\.\.")
_SEAS = re.compile(r"[^.:]{0,40}(?:SEAS|SWELL)", re.I)
_BY_COORDINATES = re.compile(r"[wb?].{0,2}D.{0,3}[QCLYNFP]|DO[CLF]|D.{0,3}Q|qq|[ws]F?f?Pt?P|a[t&]a.*o[t&]o")
_A_COURSE = re.compile(r"(?:[NSEW][A-Z-]* )?[\d*]+ ?K[A-Z*]+")
_LEAST_RADIUS = re.compile(r"(?:OVER |^|RADIUS OF )30 ?K")
"""Inside it a cyclone's winds rise to those of the next radius, which is beyond a gale."""
_MOST_BANDS = 8


def may_be_ocean(text: str) -> bool:
    capitals = text.upper()
    return bool(_SPEED.search(capitals) and _COORDINATE.search(capitals) and not _BY_DAYS.search(capitals))


def read_ocean(text: str, issued_utc: datetime | None) -> Ocean:
    """`issued_utc` settles the month and year of its times; without it they are only hours ahead."""
    if not may_be_ocean(text):
        return Ocean()
    words = words_of(text)
    points = (position(word) for word in words if word.kind == "P")
    lons = (degrees(word.text) for word in words if word.kind == "o")
    scene = Scene(Plane(next((point.lon for point in points if point), None) or next(filter(None, lons), 0)))
    timeline = Timeline(text, scene, Clock(words, issued_utc))
    reader = _Reader(text, scene, timeline)
    for sentence in sentences(words):
        if sentence.words[0].text == "REMARKS" and timeline.system.name:
            break
        reader.read(sentence)
    if not (reader.by_coordinates or any(system.name for system in timeline.systems)):
        return Ocean()
    for step in timeline.steps if issued_utc is None else ():
        step.utc = None
    followed = {id(step) for system in timeline.systems for step in system.steps}
    systems = timeline.systems + [System([step]) for step in timeline.steps if id(step) not in followed]
    return assembled(text, scene.plane, systems, reader.limits, reader.has_lows)


class _Reader:
    def __init__(self, text: str, scene: Scene, timeline: Timeline) -> None:
        self._text, self._scene, self._timeline = text, scene, timeline
        self._heading: list[Word] = []
        self._heading_used = self._has_winds = self.has_lows = self.by_coordinates = False
        self._open_winds: list[Wind] = []
        """Those whose quotation may run on into the seas."""
        self.limits: list[Region] = []

    def read(self, sentence: Sentence) -> None:
        words, shape, step = sentence.words, kinds(sentence.words), self._timeline.current[-1]
        said = re.split("[VmS]", shape)[0]
        taken = self._timeline.read(sentence, said)
        if step is not self._timeline.current[-1]:
            self._head([])
        if waters := [word.text for word in words[: len(said.split("I")[0])] if word.kind == "K"]:
            self._scene.water = union(map(self._scene.plane.water, waters))
        self.has_lows |= bool(re.match(r"[^PY]*(?:L|\?h)", shape))
        open_winds, self._open_winds = self._open_winds, []
        if "V" in shape:
            self._winds(sentence, words[taken:])
        elif taken and sentence.is_heading:
            self._head(words[taken:] if "D" in shape[taken:] else words if "?" in shape else [])
        elif taken or "m" in shape or self._takes_place(sentence, said) or shape[0] in "¶WH$A":
            return
        elif _SEAS.match(self._text, sentence.span[0]):
            self._open_winds = open_winds
            for wind in open_winds:
                wind.span = wind.span[0], sentence.span[1]

    def _head(self, words: list[Word]) -> None:
        self._heading, self._heading_used = words, False

    def _takes_place(self, sentence: Sentence, said: str) -> bool:
        """Notes a place with no wind: the forecast's limits, or the water that the next winds are about."""
        words, scene = sentence.words[: len(said)], self._scene
        may_be_limits = not self._has_winds or any(re.search("ATLANTIC|PACIFIC", w.text) for w in words)
        if sentence.is_heading or re.search("w.?PP", said):
            self._head(words if re.search(f"[E?]|{PLACED}", said) else [])
        elif may_be_limits and re.search("[aP]", said) and re.search("[sbt&]o|sF", said):
            start, scene.limits = re.search(r"K?[fbs]?[ao?]", said), None
            place = Place(words[start.start() if start else 0 :], scene, is_limits=True)
            scene.limits, scene.limits_sure, scene.water = place.sure | place.doubt, not place.doubt, None
            self.limits += [] if place.doubt else [place.sure]
        elif "?" in said and re.search(PLACED, said):  # its colon, or its wind, may be what was lost
            self._head(words)
            if re.search(r"(?:w[DP]|[fbs][ao]).*\?[^PaoDQ]*$", said):
                self._winds(sentence, [*words, Word("V", "** KT", words[-1].end, words[-1].end)])
        else:
            return False
        return True

    def _winds(self, sentence: Sentence, words: list[Word]) -> None:
        for said in statements(words, bool(self._heading)):
            rated = [strength(word) for word in said.winds]
            force, sure = max(each.force for each in rated), said.sure and all(each.sure for each in rated)
            if self._is_aside(sentence, said, force):
                continue
            if self._timeline.system.name and _LEAST_RADIUS.search(said.winds[0].text):
                force = max(force, GALE)
            start = said.span[0] if said.span[0] > words[0].start else sentence.span[0]
            span = start, said.span[1] or sentence.span[1]
            phrase, leans_on = self._under_heading(said.place, span)
            shape = kinds(phrase)
            self._has_winds = True
            self.by_coordinates |= bool(_BY_COORDINATES.search(shape))
            self.by_coordinates |= bool(self._scene.limits and re.search(f"E|{PLACED}", shape))
            self.by_coordinates |= bool((self._scene.centres or self.has_lows) and re.search("w[Dn?]", shape))
            for step in self._timeline.current:
                self._add(step, phrase, Wind(force, self._scene.plane.world, sure, span, leans_on))

    def _is_aside(self, sentence: Sentence, said: Statement, force: int) -> bool:
        """With no place it may be a low's speed, a remark on a cyclone, or a wind that has dropped."""
        shape, whole = kinds(said.place), kinds(sentence.words)
        if self._heading or re.search(f"[E?]|{PLACED}", shape) or ("K" in shape and "x" not in shape):
            return False
        if "m" in whole or ("P" in whole and _A_COURSE.fullmatch(said.winds[0].text)):
            return True
        if self._timeline.title.name:
            return force < GALE or not any(re.search(r"[\d*]", word.text) for word in said.winds)
        return force < GALE and "x" not in shape

    def _under_heading(self, phrase: list[Word], span: Span) -> tuple[list[Word], list[Span]]:
        """A box narrows the heading's place. A front does not, for it moves across it."""
        heading, shape = self._heading, kinds(phrase)
        if not heading or (re.search("[DqP]", shape) and not re.search("w.?PP.*F", kinds(heading) + shape)):
            return phrase, []
        narrows = re.search(PLACED, shape) and not re.search("[F?]", shape)
        quoted = heading[0].lead, heading[-1].end + 1 if self._heading_used else span[0]
        self._heading_used = True
        return [*heading, *(word for word in phrase if narrows and word.kind != "x")], [quoted]

    def _add(self, step: Step, phrase: list[Word], wind: Wind) -> None:
        scene, shape, leans_on = self._scene, kinds(phrase), wind.leans_on
        scene.centres = step.centres
        is_whole = not re.search(f"[x?]|{PLACED}", shape) and bool(re.search("[EK]", shape))
        if is_whole and scene.limits:
            region = overlap(scene.limits, scene.water) if scene.water and "K" in shape else scene.limits
            regions = [(region, wind.sure and scene.limits_sure)]
        else:
            place = Place(phrase, scene)
            leans_on = leans_on + place.leans_on
            inner = step.winds[-_MOST_BANDS:] if re.match("[^D]*E", shape) else []  # ELSEWHERE WITHIN
            taken = union(each.region for each in inner if each.sure and each.force >= wind.force)
            regions = [(place.sure - taken, wind.sure), (place.doubt - taken, False)]
            if scene.plane.is_world(place.doubt):
                regions[1] = place.doubt, False
        if step.centres and not step.is_paragraph and not {*leans_on} & {mark.span for mark in step.centres}:
            step = Step(step.hours, step.utc, step.timed)  # it merely follows a system in the text
            self._timeline.steps.append(step)
        otherwise = is_whole and "E" in shape
        winds = [Wind(wind.force, *each, wind.span, leans_on, otherwise) for each in regions if each[0]]
        step.winds += winds
        self._open_winds += winds
