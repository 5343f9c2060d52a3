"""The pen that draws the chart for the screen."""

from PIL import Image, ImageDraw

from navtexdesk.chart.palettes import rgb
from navtexdesk.chart.view import View
from navtexdesk.gui.look.theme import Theme
from navtexdesk.msi.places.coast import Points


class Picture:
    """Drawn at twice the size and reduced, where the screen is coarse enough to show jagged edges."""

    def __init__(self, view: View, theme: Theme) -> None:
        self._theme, self.unit = theme, theme.control_scale
        self._zoom = 2 if self.unit < 1.5 else 1
        self._image = Image.new("RGB", (view.width * self._zoom, view.height * self._zoom), theme.palette.sea)
        self._pen, self._opaque = ImageDraw.Draw(self._image, "RGBA"), ImageDraw.Draw(self._image)

    def finished(self) -> Image.Image:
        return self._image.reduce(self._zoom)

    def measure(self, text: str) -> float:
        return self._theme.fonts["small"].measure(text)

    def fill(self, ring: Points, ink: str, opacity: float = 1) -> None:
        pen = self._pen if opacity < 1 else self._opaque  # which is several times as fast
        pen.polygon((ring * self._zoom).ravel().tolist(), self._colour(ink, opacity))

    def lines(self, paths: Points, ink: str, width: float, opacity: float = 1) -> None:
        colour, pixels = self._colour(ink, opacity), round(width * self.unit * self._zoom)
        for path in paths * self._zoom:
            self._pen.line(path.ravel().tolist(), colour, pixels, "curve" if width > 1.5 else None)

    def _colour(self, ink: str, opacity: float) -> tuple[int, ...]:
        return *rgb(getattr(self._theme.palette, ink)), round(255 * opacity)
