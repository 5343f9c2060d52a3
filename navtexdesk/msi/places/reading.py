"""Where one warning applies: its positions, its shapes, and what is in doubt."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.places import areas, measures
from navtexdesk.msi.places.boxes import find_boxes
from navtexdesk.msi.places.doubt import Unread
from navtexdesk.msi.places.positions import find_positions, in_usual_form
from navtexdesk.msi.places.reach import meant_instead
from navtexdesk.msi.places.runs import Run, find_runs
from navtexdesk.msi.places.shape_words import POINTS, Form, form_of, is_open, sector_of
from navtexdesk.msi.places.shapes import Shape, surroundings

_WEATHER = re.compile(r"HPA|FORECAST|SYNOP|GALE|STORM|\bWINDS?\b(?!\s(?:FARM|TURBINE|PARK))")
_WIDEST_NM = 200


@dataclass
class Places:
    positions: list[Position] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)
    doubtful: bool = False
    """Some positions could not be read, or a list of them breaks off."""
    uncertain: list[Shape] = field(default_factory=list)
    """Circles round areas that cannot be drawn whole. A ship in one may be inside the area."""
    unread: list[Unread] = field(default_factory=list)


def read_places(text: str, senders: Sequence[Shape] = ()) -> Places:
    """`text` is in plain spelling."""
    text = in_usual_form(text)
    weather = bool(_WEATHER.search(text))
    boxes = list(find_boxes(text, weather))
    in_box = {index for span, _ in boxes for index in span}
    found = find_positions(text, weather)
    meant = [] if weather else meant_instead(text, found, senders)
    if meant:
        found = [each._replace(position=None) for each in found]
    mentions = [each for each in found if not in_box & {each.start, each.end - 1}]
    places = Places(doubtful=any(not each.position for each in mentions), uncertain=meant)
    strays: set[Position | None] = set()
    form = POINTS
    for run in find_runs(text, mentions):
        form = form_of(run, form)
        ice_edge = form.kind == "line" and re.search(r"\bICE ?EDGE", run.before)
        is_a_low = weather and (run.mentions[0].coarse or re.search(r"HPA|\bLOW\b", run.before[-30:]))
        if is_a_low and not ice_edge:
            continue
        places.unread += _unread(text, run, form)
        if form.kind == "point":
            places.shapes += _round_each(run, form.radius_nm)
            continue
        for part in run.parts(2 if form.kind == "line" else 3):
            stray = areas.stray_corner(_points(part)) if form.kind == "area" and not part.damaged else None
            strays.add(stray)
            _add_joined(places, part, form, stray, _unread(text, part, form))
    places.shapes += [box for _, box in boxes]
    places.positions = [each.position for each in found if each.position and each.position not in strays]
    return places


def _points(run: Run) -> list[Position]:
    return [mention.position for mention in run.mentions if mention.position]


def _unread(text: str, run: Run, form: Form) -> list[Unread]:
    """With whatever clings to their ends, which may be a garbled figure or hemisphere."""
    return [
        Unread(
            re.split(r"[A-Z][\s,.;:/)]", text[max(0, start - 8) : start])[-1]
            + text[start:end]
            + re.split(r"(?<=[A-Z])|\s\s", "" if text[end - 1] in "EW" else text[end : end + 16])[0],
            form.radius_nm or 0,
        )
        for start, end, position, _ in run.mentions
        if not position
    ]


def _round_each(run: Run, radius_nm: float | None) -> list[Shape]:
    points = _points(run)
    if radius_nm and len(run.mentions) == 1 and (bearings := sector_of(run)):
        return [areas.sector(point, radius_nm, *bearings) for point in points]
    return [Shape("circle" if radius_nm else "point", (point,), radius_nm) for point in points]


def _add_joined(places: Places, run: Run, form: Form, stray: Position | None, unread: list[Unread]) -> None:
    points = [point for point in _points(run) if point != stray]
    broken = run.damaged or stray is not None
    unfinished = run.unfinished and form.kind != "unstated" and (form.kind == "area" or len(points) > 2)
    places.doubtful |= (broken and form.kind != "unstated") or unfinished
    shape, whole = None, False
    if form.kind == "line" and not broken and len(points) > 1:
        shape, whole = Shape("line", tuple(points), form.radius_nm), not unfinished
    elif form.kind == "area" and not broken and not unfinished:
        shape, whole = _area(points, run)
    places.shapes += [shape] if shape else [Shape("point", (point,)) for point in points]
    rough = list(filter(None, map(Unread.roughly, unread)))
    # A corner that has lost one digit may well have another wrong.
    corners = points + [each for each in rough if distance_nm(each, (points or rough)[0]) < _WIDEST_NM]
    if corners and not whole:
        places.uncertain.append(surroundings(corners, form.radius_nm or 0))


def _area(corners: list[Position], run: Run) -> tuple[Shape | None, bool]:
    """The shape, and whether that is all of the area."""
    if not is_open(run):
        area = areas.area(corners)
        return area, area is not None and not run.follows_coast
    radius = measures.radius(run.tail[:60])
    if radius and (sector := areas.sector_between(corners, radius.nm)):
        return sector, True
    return (Shape("line", tuple(corners)) if len(corners) > 1 else None), False
