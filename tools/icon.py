"""Draw navtexdesk/gui/icon.png: a mast sending over the sea."""

import math
from pathlib import Path

from PIL import Image, ImageDraw

from navtexdesk.chart.palettes import DAY, DUSK

image = Image.new("RGBA", (1024, 1024))
pen = ImageDraw.Draw(image)


def stroke(points, colour):
    for x, y in points:
        pen.ellipse((x - 26, y - 26, x + 26, y + 26), colour)


pen.rounded_rectangle((48, 48, 976, 976), 210, DAY.bar)
for radius in (165, 285):
    angles = [math.radians(side + tenth / 10) for side in (0, 180) for tenth in range(-400, 401)]
    stroke([(512 + radius * math.cos(a), 400 + radius * math.sin(a)) for a in angles], DUSK.accent)
pen.polygon([(512, 400), (588, 710), (436, 710)], DUSK.ink)
pen.ellipse((448, 336, 576, 464), DUSK.warn)
stroke([(x, 806 + 24 * math.cos((x - 512) / 38)) for x in range(214, 811)], DUSK.accent)
image.reduce(4).save(Path(__file__).parents[1] / "navtexdesk" / "gui" / "icon.png", optimize=True)
