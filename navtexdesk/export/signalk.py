"""The warnings in force as Signal K's notes and regions."""

import re
from html import escape
from typing import Any

from navtexdesk.devices.ports.signalk.server import Resources
from navtexdesk.export.gpx import chart_marks
from navtexdesk.msi.places.shapes import Shape, outline, polygon
from navtexdesk.situation.situation import Situation

_LINE_NM = 0.05
"""A region must enclose water, so a line is widened by this much to either side."""


def make_resources(layer: Situation) -> Resources:
    """A region has a note too, as Freeboard shows no region until it is chosen."""
    notes: dict[str, dict[str, Any]] = {}
    regions: dict[str, dict[str, Any]] = {}
    for key, name, description, shape, _ in chart_marks(layer):
        lat, lon = shape.points[0]
        if shape.kind != "point":
            ring = outline(shape if shape.encloses else Shape("line", shape.points, _LINE_NM))
            if len(set(ring)) > 2:
                area = polygon(ring[:-1])
                corners = [[round(x, 6), round(y, 6)] for x, y in area.exterior.coords]
                geometry = {"type": "Polygon", "coordinates": [corners]}
                feature = {"type": "Feature", "geometry": geometry, "properties": {"readOnly": True}}
                regions[key] = {"name": name, "description": _markdown(description), "feature": feature}
                if shape.kind != "circle":
                    lon, lat = area.representative_point().coords[0]
        notes[key] = {
            "name": name,
            "description": escape(description).replace("\n", "<br>"),
            "mimeType": "text/html",
            "group": "navtex",
            "position": {"latitude": round(lat, 6), "longitude": round((lon + 180) % 360 - 180, 6)},
            "properties": {"readOnly": True},
        }
    return {"notes": notes, "regions": regions}


def _markdown(text: str) -> str:
    """Freeboard reads a region's text as Markdown, where the `*` of a lost character would vanish."""
    return "  \n".join(re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", line.strip()) for line in text.splitlines())
