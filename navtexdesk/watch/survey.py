"""Reads from the store and the settings what the assessment needs."""

import math
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from navtexdesk.errors import UserError
from navtexdesk.geo import Position
from navtexdesk.settings import declared
from navtexdesk.settings.position import DROPPED_AFTER, Fix, parse_fix
from navtexdesk.situation.assess import assess
from navtexdesk.situation.finding import USUAL_WIDTH_NM, Scope
from navtexdesk.situation.now import Now
from navtexdesk.situation.ship import Ship
from navtexdesk.situation.situation import Situation
from navtexdesk.store.item import WEATHER
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store

_NEWEST = 15


def own_ship(store: Store, now_utc: datetime, fix: Fix | None, rival: Position | None = None) -> Ship:
    """`fix` is the watch's own. Without one, warnings go by the last that was stored, however old."""
    get = store.settings.get
    fix = fix or get(declared.POSITION)
    age = max(timedelta(), fix.age(now_utc)) if fix else timedelta()
    return Ship(
        position=fix.position if fix and age < DROPPED_AFTER else None,
        route=get(declared.ROUTE),
        chosen_areas=get(declared.SEA_AREAS),
        last_position=fix.position if fix else None,
        age=age,
        speed_kn=fix.speed_kn if fix else None,
        planned_kn=get(declared.PASSAGE_KN),
        rival=rival,
        gale_force=get(declared.GALE_FORCE),
        gale_alerts=get(declared.ALARM_GALE),
        near_nm=max(get(declared.NEAR_NM), get(declared.APPROACH_NM)),
        approach_nm=get(declared.APPROACH_NM),
        noise=get(declared.SHIP_NOISE),
    )


def ship_now(store: Store) -> tuple[Ship, datetime]:
    """For a command: a running receiver knows the place and the time better than the store and the clock."""
    status = store.running.status() or {}
    now_utc = datetime.now(UTC) - timedelta(seconds=status.get("clock_error_s") or 0)
    fix, stored = parse_fix(status.get("fix")), store.settings.get(declared.POSITION)
    if not fix or fix.source != "gnss" or (stored and stored.utc > fix.utc):
        fix = stored
    return own_ship(store, now_utc, fix, (rival := status.get("rival")) and Position(*rival)), now_utc


def survey(store: Store, ship: Ship, now_utc: datetime, scope: Scope | None = None) -> Situation:
    return assess(store.items.read(Selection(now_utc=now_utc)), ship, now_utc, scope)


def survey_passage(
    store: Store,
    ship: Ship,
    selection: Selection,
    along_nm: float | None,
    *,
    aside: bool = True,
    astern: bool = False,
) -> Situation:
    """So near to the route; or else within the selection's range. No filter narrows the weather."""
    if along_nm is None:
        scope = Scope(math.inf if selection.within_nm is None else selection.within_nm, aside=aside)
    elif ship.route:
        scope = Scope(-math.inf, ship.route.points, along_nm, True, aside, not selection.in_force, astern)
    else:
        raise UserError("There is no route; give one with `navtexdesk route set FILE.gpx`.")
    everything = Selection(mask=selection.mask, origin=selection.origin, now_utc=selection.now_utc)
    narrowed = replace(selection, mask=None, in_force=False, limit=None, order="newest", keep_unplaced=True)
    rows = set(store.messages.rows(narrowed if along_nm is not None else replace(narrowed, within_nm=None)))
    items = store.items.read(everything, ended=scope.ended)
    return assess(
        [each for each in items if each.row in rows or each.kind in WEATHER], ship, selection.now_utc, scope
    )


def survey_route(store: Store, ship: Ship, now_utc: datetime, *, aside: bool = False) -> Situation:
    return survey_passage(store, ship, Selection(in_force=True, now_utc=now_utc), USUAL_WIDTH_NM, aside=aside)


def read_now(store: Store, ship: Ship, now_utc: datetime) -> Now:
    situation, messages = survey(store, ship, now_utc), store.messages
    incidents = store.calls.open_incidents("live", now_utc)
    unread = messages.rows(Selection(new=True, now_utc=now_utc))
    ours = situation.concerning(unread)[:_NEWEST]
    return Now(
        situation,
        [each for each in incidents if each.standing != "cancelled" and each.best.ours],
        list(messages.each(ours, now_utc)),
        len(unread) - len(ours),
        messages.last_heard_utc(),
        store.names.get,
    )
