"""Shore mode: a listener ashore is not woken for a rescue that is surely far off.

This departs from MSC.508(105) 7.
"""

from navtexdesk.errors import or_else
from navtexdesk.geo import Position
from navtexdesk.msi.places.shapes import nearest
from navtexdesk.settings.position import Fix
from navtexdesk.store.entry import Entry
from navtexdesk.store.item import items_of

FAR_NM = 500
MOVED_NM = 1
"""A position that is farther from where the mode was chosen ends it."""


def is_spared(entry: Entry, fix: Fix | None) -> bool:
    """One that is still arriving is silent until it names a nearer place, or ends without a far one."""

    def is_far(own: Position) -> bool:
        calls = [item for item in items_of(entry) if item.kind == "rescue"]
        if not entry.arriving and not (calls and all(item.sure for item in calls)):
            return False
        way = nearest(
            [shape for item in calls for shape in (item.shapes if entry.arriving else item.region)], own
        )
        return not way or way[0] > FAR_NM

    # What follows a long fade may be another message, about another place.
    return bool(entry.rescue and not entry.faded and fix and fix.shore and or_else(False, is_far, fix.shore))
