"""The situation: one immutable value, from which every view takes what it shows."""

import heapq
import math
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from navtexdesk.geo import Position, distance_nm
from navtexdesk.msi.ocean.values import Approach, Cyclone, approach
from navtexdesk.msi.places.routes import track
from navtexdesk.msi.places.shapes import holds, nearest
from navtexdesk.situation.finding import CLOSE_NM, CONCERNING, SHIP, Finding, Scope, Verdict
from navtexdesk.situation.ship import Ship
from navtexdesk.store.identity import IDENTITY_LIFE
from navtexdesk.store.item import WEATHER, Kind

HAZARDS: tuple[Kind, ...] = ("hazard", "rescue")
_RANKS = {verdict: rank for rank, verdict in enumerate(Verdict)}
_SHOWN = (*CONCERNING, Verdict.NOT_YET, Verdict.ELSEWHERE, Verdict.NO_POSITION)
_NEAREST, _MOST_LISTED = 10, {True: 200, False: 30}
"""Of live dangers, and of those from files. The rest are counted."""
_WIDE_NM, _CYCLONE_NM = 5, 1500
_A_DAYS_RUN_NM = 100
"""What lies farther off is only counted. A message with no position ranks here."""


class Report(NamedTuple):
    """A passage, or a whole message that could not be cut, with those of its areas that concern us."""

    finding: Finding
    areas: tuple[str, ...]


@dataclass(frozen=True)
class Situation:
    utc: datetime
    ship: Ship
    scope: Scope
    findings: tuple[Finding, ...]
    """One for each item."""

    @cached_property
    def dangers(self) -> list[Finding]:
        """One for each key that is not over: of its copies, the live one that was heard best."""
        best: dict[str, Finding] = {}
        for each in self.findings:
            if each.verdict is not Verdict.OVER:
                rival = best.setdefault(each.item.key, each)
                if rival is not each and _worth(each) < _worth(rival):
                    best[each.item.key] = each
        return list(best.values())

    def left_out(self, kinds: Collection[Kind], shown: Iterable[Finding]) -> Counter[Verdict]:
        keys = {each.item.key for each in shown}
        return Counter(
            each.verdict for each in self.dangers if each.item.kind in kinds and each.item.key not in keys
        )

    def copies(self, dangers: Sequence[Finding]) -> tuple[int, ...]:
        """The rows of all the messages that tell of them, in their order."""
        order = {each.item.key: at for at, each in enumerate(dangers)}
        found = sorted(
            (order[each.item.key], -each.item.row) for each in self._ours if each.item.key in order
        )
        return tuple(dict.fromkeys(-row for _, row in found))

    def of_message(self, row: int) -> Finding | None:
        """The one of its items that most concerns us."""
        return min((each for each in self._ours if each.item.row == row), key=_worth, default=None)

    @cached_property
    def _ours(self) -> list[Finding]:
        return [each for each in self.findings if each.waters and each.verdict in _SHOWN]

    def of(self, kinds: Collection[Kind], verdicts: Collection[Verdict] = _SHOWN) -> list[Finding]:
        return [each for each in self.dangers if each.item.kind in kinds and each.verdict in verdicts]

    @cached_property
    def rescues(self) -> list[Finding]:
        """Stations go on sending one for as long as it is open, and seldom say when it is not."""
        since_s = (self.utc - IDENTITY_LIFE).timestamp()
        sent = (
            each
            for each in self.of(["rescue"])
            if (each.item.heard_s if each.item.origin == "live" else each.item.dated_s) > since_s
        )
        return _listed(sorted(sent, key=lambda each: (each.item.origin != "live", _rough_nm(each))))

    @cached_property
    def nearest(self) -> list[Finding]:
        """Every hazard that is close, and the next few. A danger at a point comes before a wide area."""
        above = {each.item.key for each in self.rescues}
        placed = [
            each for each in self.of(HAZARDS) if each.range_nm < math.inf and each.item.key not in above
        ]
        found = []
        for live in (True, False):
            own = [each for each in placed if (each.item.origin == "live") == live]
            close = [each for each in own if _is_close(each)]
            found += close + self._next([each for each in own if not _is_close(each)], _NEAREST - len(close))
        return _listed(sorted(found, key=_precedence))

    def _next(self, far: list[Finding], count: int) -> list[Finding]:
        """Their ranges are only bounds, so each is worked out when it comes up."""
        heap = [(each.range_nm, False, at) for at, each in enumerate(far) if each.item.sure]
        heap = [each for each in heap if each[0] <= _A_DAYS_RUN_NM]
        heapq.heapify(heap)
        found: list[Finding] = []
        while heap and len(found) < count and self.ship.roughly:
            range_nm, exact, at = heapq.heappop(heap)
            if exact:
                found.append(far[at]._replace(range_nm=range_nm))
            elif (way := nearest(far[at].item.shapes, self.ship.roughly)) and way[0] <= _A_DAYS_RUN_NM:
                heapq.heappush(heap, (way[0], True, at))
        return found

    @cached_property
    def met(self) -> list[Finding]:
        """The hazards within the scope: as they are met on its route, or else from the nearest on."""

        def order(each: Finding) -> tuple[float, ...]:
            if each.approach:
                return each.approach.along_nm, -each.item.row
            return each.item.origin != "live", each.range_nm, -each.item.row

        unranged = [] if self.ship.positions or self.scope.route else [Verdict.NO_POSITION]
        within = self.of(HAZARDS, [*CONCERNING, Verdict.NOT_YET, *unranged])
        return sorted((each for each in within if each.item.sure or each.item.possible), key=order)

    def beyond(self, shown: Iterable[Finding]) -> Counter[str]:
        """The hazards that a passage leaves out. Those that the ship has passed are told apart."""
        counts = Counter[str](map(str, self.left_out(HAZARDS, shown).elements()))
        astern = sum(bool(each.approach) for each in self.of(HAZARDS, [Verdict.ELSEWHERE]))
        counts.update({"astern": astern, Verdict.ELSEWHERE: -astern})
        return counts

    @cached_property
    def unplaced(self) -> list[Finding]:
        """Hazards that name no position, and so may be anywhere. The newest come first."""
        found = (each for each in self.of(HAZARDS) if not (each.item.sure or each.item.possible))
        return sorted(found, key=lambda each: (each.item.origin != "live", -each.item.row))

    @cached_property
    def plotted(self) -> list[Finding]:
        return [each for each in self.of((*HAZARDS, "note")) if each.item.sure]

    @cached_property
    def unplotted(self) -> Counter[Verdict]:
        """What a chart leaves out: a doubtful position is never drawn as a sure one."""
        return Counter(
            Verdict.NO_POSITION if each.verdict in _SHOWN else each.verdict
            for each in self.of(HAZARDS, list(Verdict))
            if not (each.item.sure and each.verdict in _SHOWN)
        )

    @cached_property
    def own_weather(self) -> list[Finding]:
        """With no position and no chosen area, every warning and the latest forecast."""
        unplaced = self.of(WEATHER, [Verdict.NO_POSITION])
        forecasts = (each.item for each in unplaced if each.item.kind == "forecast")
        latest = max(forecasts, key=lambda item: (item.origin == "live", item.dated_s), default=None)
        unplaced = [
            each
            for each in unplaced
            if each.item.kind == "warning" or each.item.row == (latest and latest.row)
        ]
        return _listed(sorted(self.of(WEATHER, CONCERNING) + unplaced, key=self._urgency))

    @cached_property
    def weather(self) -> list[Report]:
        passages: dict[object, list[Finding]] = {}
        for each in self.own_weather:
            passages.setdefault((each.item.row, each.item.first_s, each.item.passage), []).append(each)
        return [
            Report(found[0], tuple(each.item.area for each in found if each.item.area))
            for found in passages.values()
        ]

    @cached_property
    def cyclones(self) -> list[tuple[Finding, Cyclone, Approach]]:
        """By its latest advisory, each whose track comes within a few days' reach. The closest is first."""
        advisories = sorted(
            self.of(["cyclone"]), key=lambda each: (each.item.origin == "live", each.item.dated_s)
        )
        found = [
            (each, cyclone, approach(cyclone, self.ship.roughly))
            for name, each in {each.item.area: each for each in advisories}.items()
            if self.ship.roughly
            and distance_nm(self.ship.roughly, Position(each.item.lat, each.item.lon))
            < _CYCLONE_NM + each.item.reach_nm
            and (weather := each.item.entry.weather)
            for cyclone in weather.ocean.cyclones
            if cyclone.name == name
        ]
        return sorted(
            (each for each in found if each[2].closest_nm < _CYCLONE_NM), key=lambda each: each[2].closest_nm
        )

    def is_gale(self, finding: Finding) -> bool:
        """A warning that could not be cut and gives no force may be of any."""
        item = finding.item
        unstated = self.ship.gale_force if item.kind == "warning" and item.passage is None else 0
        return (item.force or unstated) >= self.ship.gale_force

    @cached_property
    def is_all_clear(self) -> bool:
        """No gale and no warning may be here, by a position that is good enough to say so."""
        ours = (each for each in self.dangers if each.item.kind in WEATHER and each.waters and not each.old)
        is_placed = (
            self.ship.position or self.scope.route or (self.ship.chosen_areas and not self.ship.roughly)
        )
        return bool(is_placed) and not any(each.item.kind == "warning" or self.is_gale(each) for each in ours)

    def _urgency(self, each: Finding) -> tuple[float, ...]:
        """Gales, then the other passages; then whole messages, which are long; then what is old."""
        item, gale = each.item, self.is_gale(each)
        along_nm = each.approach.along_nm if each.approach else each.range_nm
        wind = (item.kind != "warning", -(item.force or 0)) if gale else (item.kind == "warning", along_nm)
        return (
            each.old,
            item.passage is None,
            not gale,
            not each.sure,
            item.origin != "live",
            *wind,
            -item.dated_s,
        )

    @cached_property
    def unforecast(self) -> list[tuple[float, float]]:
        """The stretches of the route, in miles ahead, that no current forecast surely covers."""
        points, along_nm = track(self.ship.route_ahead)
        current = (each for each in self.of(["forecast"], [Verdict.HERE]) if not each.old)
        covered = holds({shape for each in current for shape in each.item.shapes}, points)
        runs = (list(run) for has, run in groupby(range(len(points)), covered.__getitem__) if not has)
        return [(along_nm[max(0, run[0] - 1)], along_nm[min(len(points) - 1, run[-1] + 1)]) for run in runs]

    def concerning(self, rows: Sequence[int]) -> list[int]:
        """Those of the messages that may concern the ship, each by the most important of its items."""
        ranks: dict[int, tuple[int, float]] = {}
        wanted = set(rows)
        for each in self.findings:
            if each.item.row in wanted and each.verdict in _SHOWN:
                kind, ours = each.item.kind, each.verdict in CONCERNING
                applies = (
                    kind == "rescue",
                    ours and (kind == "warning" or self.is_gale(each)),
                    kind == "hazard" and _is_close(each),
                    ours,
                    kind == "hazard" and each.range_nm <= _A_DAYS_RUN_NM,
                    each.verdict is Verdict.NO_POSITION and kind != "note",
                )
                if True in applies:
                    rank = applies.index(True), _rough_nm(each)
                    ranks[each.item.row] = min(ranks.get(each.item.row, rank), rank)
        return sorted((row for row in rows if row in ranks), key=ranks.__getitem__)


def _worth(each: Finding) -> tuple[float, ...]:
    return _RANKS[each.verdict], each.item.origin != "live", each.item.damage, -each.item.dated_s


def _rough_nm(each: Finding) -> float:
    return each.range_nm if each.range_nm < math.inf else _A_DAYS_RUN_NM


def _is_close(each: Finding) -> bool:
    return each.range_nm <= CLOSE_NM or each.verdict in CONCERNING


def _precedence(each: Finding) -> tuple[float, ...]:
    close = each.range_nm <= CLOSE_NM
    wide = close and each.item.reach_nm > _WIDE_NM and any(shape.encloses for shape in each.item.region)
    return not close, each.item.origin != "live", SHIP not in each.waters, wide, each.range_nm


def _listed(found: list[Finding]) -> list[Finding]:
    """Files never take the place of what is live."""
    counts: Counter[bool] = Counter()
    kept = []
    for each in found:
        live = each.item.origin == "live"
        counts[live] += 1
        if counts[live] <= _MOST_LISTED[live]:
            kept.append(each)
    return kept
