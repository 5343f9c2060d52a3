"""The one assessment behind every view and every alarm: each item gets exactly one verdict."""

import math
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

import numpy as np

from navtexdesk.geo import Position
from navtexdesk.msi.places.routes import PIECE_NM, Approach, closest_approach, track
from navtexdesk.msi.places.shapes import Shape, nearest, on_unit_sphere, overlap
from navtexdesk.msi.weather.names import covers
from navtexdesk.msi.weather.outlines import waters_named
from navtexdesk.situation.finding import CLOSE_NM, ROUTE, SHIP, Finding, Scope, Verdict
from navtexdesk.situation.later_news import LatestNews, without_needless
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.situation import Situation
from navtexdesk.store.item import WEATHER, Item

_MOST_DOUBT_NM, _MOST_WEATHER_DOUBT_NM = 25, 150
"""How far an old position is allowed to have become a circle."""
_ABEAM_NM, _DAY_S = 1, 86400.0
_OLD_S = {"forecast": _DAY_S, "warning": 2 * _DAY_S}
_approach = lru_cache(maxsize=20_000)(closest_approach)


def assess(items: Sequence[Item], ship: Ship, now_utc: datetime, scope: Scope | None = None) -> Situation:
    """Without a scope, what counts is what may ring: near the ship, or the route ahead."""
    scope = scope or Scope(ship.near_nm, ship.route.points if ship.route else (), ship.near_nm)
    judge = _Judge(ship, scope, now_utc.timestamp(), LatestNews(items))
    bounds = np.array([(item.lat, item.lon, item.reach_nm) for item in items]).reshape(-1, 3)
    from_ship_nm = _least_nm(bounds, np.array(ship.positions))
    from_route_nm = _least_nm(bounds, track(scope.route)[0] if scope.route else np.array(()), PIECE_NM / 2)
    findings = list(map(judge.finding, items, from_ship_nm, from_route_nm))
    return Situation(now_utc, ship, scope, tuple(without_needless(findings)))


class _Judge:
    def __init__(self, ship: Ship, scope: Scope, now_s: float, news: LatestNews) -> None:
        self._ship, self._scope, self._now_s, self._news = ship, scope, now_s, news
        self._is_placed = bool(ship.positions or scope.route)
        weather_width_nm = 0 if scope.weather_on_route else -math.inf
        self._limits_nm = {
            False: (scope.range_nm, min(ship.doubt_nm, _MOST_DOUBT_NM), scope.width_nm),
            True: (0, min(ship.doubt_nm, _MOST_WEATHER_DOUBT_NM), weather_width_nm),
        }
        """For hazards and for weather: how near is here, the ship's own circle, and how near the route."""

    def finding(self, item: Item, from_ship_nm: float, from_route_nm: float) -> Finding:
        """What is over, masked or put aside is so wherever it lies."""
        is_weather, expired = item.kind in WEATHER, item.ends_s is not None and item.ends_s <= self._now_s
        if is_weather and self._news.replaces(item):
            return Finding(item, Verdict.OVER)
        old = is_weather and (expired or self._now_s - item.dated_s > _OLD_S.get(item.kind, 0))
        found = self._placed(item, is_weather, old, from_ship_nm, from_route_nm)
        # An old forecast of ours stays, for want of a newer.
        ended = item.cancelled or (expired and not (item.kind == "forecast" and found.waters))
        if item.kind == "all clear" or (ended and (is_weather or not self._scope.ended)):
            return found._replace(verdict=Verdict.OVER)
        if item.masked:
            return found._replace(verdict=Verdict.MASKED)
        return found._replace(verdict=Verdict.ASIDE) if item.aside and not self._scope.aside else found

    def _placed(
        self, item: Item, is_weather: bool, old: bool, from_ship_nm: float, from_route_nm: float
    ) -> Finding:
        """Compares its region with the ship's. The two distances are the least that its bounds allow."""
        ship = self._ship
        by_name = is_weather and ship.chosen_areas
        if not (item.sure or item.possible) or not (self._is_placed or by_name):
            return Finding(item, Verdict.NO_POSITION, old=old)
        limit_nm, doubt_nm, width_nm = self._limits_nm[is_weather]
        chosen = _chosen(item, ship) if by_name else ()
        if (
            from_ship_nm > CLOSE_NM
            and from_ship_nm > limit_nm + doubt_nm
            and from_route_nm > width_nm
            and not chosen
        ):
            return Finding(item, Verdict.ELSEWHERE, from_ship_nm, old=old)

        range_nm = min((_gap_nm(item.region, each) for each in ship.positions), default=math.inf)
        met = self._met(item.region, width_nm) if from_route_nm <= width_nm else None
        near = bool(ship.positions) and range_nm <= limit_nm + doubt_nm
        waters = (*[SHIP] * near, *[ROUTE] * self._counts(met), *chosen)
        sure = bool(
            (ship.position and item.sure and _gap_nm(item.shapes, ship.position) <= limit_nm)
            or (met and self._counts(self._met(item.shapes, width_nm)))
            or (chosen and item.area and item.passage is not None)
        )
        verdict = Verdict.HERE if sure else Verdict.MAY_BE_HERE if waters else Verdict.ELSEWHERE
        if waters and item.periods and not self._is_active(item, met):
            verdict = Verdict.NOT_YET
        by_age = waters == (SHIP,) and range_nm > limit_nm
        ceased = item.kind == "forecast" and self._news.has_ceased(item)
        return Finding(item, verdict, range_nm, waters, sure, met, by_age, old, ceased)

    def _met(self, shapes: Sequence[Shape], width_nm: float) -> Approach | None:
        """What is nearest abeam of the ship, or behind it, is measured on the whole route."""
        ahead, run_nm = _met(shapes, self._ship.route_ahead, width_nm), self._ship.run_nm
        if not run_nm or (ahead and (ahead.along_nm or not ahead.distance_nm)):
            return ahead
        whole = _met(shapes, self._scope.route, width_nm)
        return whole and Approach(whole.distance_nm, min(0, whole.along_nm - run_nm))

    def _counts(self, met: Approach | None) -> bool:
        return met is not None and (met.along_nm > -_ABEAM_NM or self._scope.astern)

    def _is_active(self, item: Item, met: Approach | None) -> bool:
        """Within a day, or when the ship may be there: a quarter sooner or later than it is due."""
        to_go = self._ship.time_to(met.along_nm) if met else None
        windows_s = [(0.0, _DAY_S)]
        windows_s += [(0.75 * to_go.total_seconds(), 1.25 * to_go.total_seconds())] if to_go else []
        periods = item.active_s
        return all(end_s <= self._now_s for _, end_s in periods) or any(
            start_s - self._now_s <= latest_s and end_s - self._now_s > soonest_s
            for start_s, end_s in periods
            for soonest_s, latest_s in windows_s
        )


def _chosen(item: Item, ship: Ship) -> tuple[str, ...]:
    """The chosen areas that it names; or, if it names none, those that it may reach."""
    if item.area:
        return tuple(name for name in ship.chosen_areas if covers(item.area, name))
    unknown = bool(item.possible and not ship.positions)
    return tuple(name for name in ship.chosen_areas if _reaches(item.region, name, unknown))


@lru_cache(maxsize=4096)
def _reaches(region: tuple[Shape, ...], area: str, if_unknown: bool) -> bool:
    outline = waters_named(area, None).shapes
    return bool(overlap(region, outline)) if outline else if_unknown


@lru_cache(maxsize=4096)
def _gap_nm(shapes: tuple[Shape, ...], position: Position) -> float:
    return (nearest(shapes, position) or (math.inf,))[0]


def _met(shapes: Sequence[Shape], route: tuple[Position, ...], within_nm: float) -> Approach | None:
    """Where the route first comes that near, and its least distance."""
    if not (
        near := [
            found
            for shape in shapes
            if (found := _approach(shape, route, within_nm)).distance_nm <= within_nm
        ]
    ):
        return None
    return Approach(min(each.distance_nm for each in near), min(each.along_nm for each in near))


def _least_nm(bounds: np.ndarray, points: np.ndarray, margin_nm: float = 0.001) -> list[float]:
    """The least that each item's distance from the nearest of the points can be."""
    if not len(points):
        return [math.inf] * len(bounds)
    centres, cosines = on_unit_sphere(bounds[:, :2]), np.full(len(bounds), -1.0)
    for point in on_unit_sphere(points):
        np.maximum(cosines, centres @ point, out=cosines)
    least_nm = 60 * np.degrees(np.arccos(cosines.clip(-1, 1))) - bounds[:, 2] - margin_nm
    return list(least_nm.clip(0).tolist())
