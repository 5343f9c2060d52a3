"""Which NAVAREA a position lies in: good enough to choose broadcasts by, not to navigate by."""

from pathlib import Path

from navtexdesk.geo import Position

_BOXES = (Path(__file__).parent / "data" / "navareas.txt").read_text("utf-8").splitlines()[1:]


def navarea(position: Position) -> str | None:
    """The area's Roman number; None far inland."""
    for name, *limits in map(str.split, _BOXES):
        south, north, west, east = map(float, limits)
        if south <= position.lat <= north and west <= position.lon <= east:
            return name
    return None
