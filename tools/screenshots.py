"""Make docs/images/*.png from the demonstration. Needs Xvfb, xdotool, Chromium and two minutes.

python tools/screenshots.py
"""

import io
import os
import sys
import tempfile
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))

from navtexdesk.gui import app  # noqa: E402
from navtexdesk.gui.look.theme import Root  # noqa: E402
from navtexdesk.settings.declared import PAGE_LISTEN, PALETTE  # noqa: E402
from navtexdesk.settings.page import PAGE_KEY, new_key  # noqa: E402
from navtexdesk.watch import assembly  # noqa: E402
from navtexdesk.watch.demo import demo_watch  # noqa: E402
from support.browser import PHONE, chromium, resize  # noqa: E402
from support.screen import User, display  # noqa: E402
from support.sentences import free_port  # noqa: E402

PATIENCE_S = 180
WIDTH, HEIGHT, GAP = 1280, 720, 24


def save(name, *screens):
    """Side by side."""
    picture, left = Image.new("RGBA", (sum(each.width + GAP for each in screens) - GAP, HEIGHT)), 0
    for screen in screens:
        picture.paste(screen, (left, 0))
        left += screen.width + GAP
    picture.save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def tour(user, session, browser, url):
    def window(palette):
        session.set(PALETTE, palette)
        user.xdotool("mousemove", 30, 620)
        user.settle(0.4)
        return user.screenshot()

    def phone(view, colours):
        browser.get(f"{url}?colours={colours}")
        browser.get(url + view)
        return Image.open(io.BytesIO(browser.get_screenshot_as_png()))

    def acknowledge():
        while any(not alert.acknowledged for alert in session.status.alerts):
            user.key("F12")
            user.settle(1)

    user.click("Live")
    user.wait_for("CABLE WORK IN", PATIENCE_S)
    acknowledge()
    user.click("Live")
    user.key("Escape")
    user.settle(3)
    save("live", window("dusk"))
    user.click("Now")
    user.wait_for("Just in: CONTAINERS", PATIENCE_S)
    ringing = phone("", "day")
    acknowledge()
    user.click("Now")
    save("now", window("dusk"), phone("", "dusk"))
    save("tablet", ringing, phone("chart", "dusk"), phone("messages", "night"))
    user.click("Messages")
    user.wait_for("CANCELLED", PATIENCE_S)
    acknowledge()
    user.click("EB02")
    user.key("Escape")
    save("messages", window("dusk"))
    user.click("EA03")
    user.click("On chart")
    user.key("minus")
    save("chart", window("day"))
    user.click("Schedule")
    user.key("Escape")
    save("schedule", window("day"))
    user.click("Fax")
    save("fax", window("day"))
    user.click("DSC")
    save("dsc", window("night"))


if __name__ == "__main__":
    os.environ["DISPLAY"] = display(WIDTH, HEIGHT)
    root, listen, key = Root(), f"127.0.0.1:{free_port()}", new_key()
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        resize(browser, (PHONE[0], HEIGHT))
        watch = demo_watch(Path(folder))
        watch.settings.set(PAGE_LISTEN, listen)
        watch.settings.set(PAGE_KEY, key)
        watch.add(assembly.page)
        with app.running(root, watch, exercise=True) as shown:
            tour(User(root), shown.session, browser, f"http://{listen}/{key}/")
        root.destroy()
