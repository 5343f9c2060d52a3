"""A simulated day in mid-Atlantic, through real rigctld, with nothing touched. It should end with that day's
charts and forecast on screen. Needs ../shared for the forecast, and Xvfb.

    python benchmarks/ocean_day.py FOLDER_FOR_SCREENSHOTS
"""

# ruff: noqa: E402 (the paths must be set first)
import json
import os
import re
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.append(str(ROOT / "tests"))

from navtexdesk.decoders.fax.transmit import fax
from navtexdesk.decoders.modem.transmit import fsk
from navtexdesk.decoders.sitor.encode import broadcast_tones
from navtexdesk.export.pictures import Album
from navtexdesk.geo import Position
from navtexdesk.gui.look.theme import Root
from navtexdesk.gui.session import Go, Session
from navtexdesk.gui.window import Window
from navtexdesk.stations import planner
from navtexdesk.stations.schedule import Schedule
from navtexdesk.watch import assembly
from navtexdesk.watch.tuning import rig_driver
from support.fax import drawn
from support.rig import Rigctld
from support.screen import User, display
from support.simulation import RATE_HZ, START_UTC
from support.tuning import Ship, Transmission

OWN = Position(35, -40)


def forecast():
    """A real one, redated."""
    files = sorted((ROOT.parent / "shared" / "data" / "messages").glob("*.jsonl"))
    texts = (json.loads(line).get("text", "") for path in files for line in path.open(encoding="utf-8"))
    text = next(text for text in texts if text.startswith("FZNT01 KWBC 100420"))
    text = re.sub(r"(?<=DEC )\d\d\b|(?<=KWBC )\d\d", lambda day: str(int(day[0]) + 11), text)
    return text.replace("WED", "MON").replace("2025", "2026")


def main(out):
    rig_driver.POLL_S, os.environ["DISPLAY"] = 900, display(1280, 720)
    planned = planner.plan(Schedule().entries(), OWN, START_UTC)
    slots = [slot for slot in planned if slot.entry.station.startswith("Boston") and not slot.out_of_reach]
    also = [assembly.pictures, assembly.slot_record, assembly.lookout]
    with (
        tempfile.TemporaryDirectory() as folder,
        Rigctld() as radio,
        Ship(Path(folder), radio, own=OWN, also=also, role="window") as ship,
    ):
        for slot in slots:
            ship.run((slot.start_utc - ship.clock.utc()).total_seconds() + 3, 5)
            is_fax = slot.entry.mode == "fax"
            audio = fax(drawn(300), RATE_HZ) if is_fax else fsk(broadcast_tones([forecast()]), RATE_HZ, 1700)
            now_s, centre_hz = ship.clock.steady_s(), 1900 if is_fax else 1700
            ship.air += [Transmission(now_s, khz, audio, centre_hz) for khz in slot.khz]
        ship.run_to("23:59")
        whole = {each.title for each in Album(Path(folder)).all().values() if each.complete}
        missed = {slot.entry.content for slot in slots if slot.entry.mode == "fax"} - whole
        root = Root()
        window, user = Window(root, Session(root, ship.store, ship.watch)), User(root)
        for page in ("fax", "chart", "now"):
            window.session.tell(Go(page))
            user.settle(1)
            user.screenshot().save(out / f"{page}.png")
        print(f"Products received whole: {len(whole)}; missed: {len(missed)}")
        print("Now shows:", user.sees())
    return len(missed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if sys.argv[1:] else __doc__)
