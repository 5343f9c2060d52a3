"""The window's own settings. This module needs no Tk, so that `config` can list them."""

from navtexdesk.gui.look.palettes import PALETTES
from navtexdesk.store import settings

PALETTE = settings.choice("display.palette", "dusk", "The window's colours.", tuple(PALETTES))
TEXT_PERCENT = settings.number("display.text_percent", 100, "The size of the window's text.", 80, 200)
