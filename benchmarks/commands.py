"""The processor time of commands and pages, each in a process of its own, with its start-up and children.

    python benchmarks/commands.py CORPUS_FOLDER [--against CHECKOUT] [--messages N] [--only WORD]...

CORPUS_FOLDER holds real messages, as JSON objects with a `text`, one on each line of its *.jsonl files.
Another checkout is timed in turn with this one, on a store of its own making. The pages need Xvfb.
"""

import argparse
import json
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, datetime, timedelta
from itertools import count, islice
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parents[1]
sys.path.append(str(HERE / "tests"))

from support.screen import display  # noqa: E402

COMMANDS = (
    "list --all --json", "export all.pdf --all", "list --all", "list --limit 20", "list --along 20",
    "list --sort distance --limit 20", "now", "route", "export all.txt --all", "export all.gpx",
    "export all.nmea --all", "export briefing.pdf --briefing", "export log.pdf --watch-log", "heard",
    "stations", "schedule", "alerts",
)  # fmt: skip
MOST_IMPORTED = 10_000
API = "import navtexdesk; navtexdesk.stored_messages('data')"
LIVE = """
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from navtexdesk.files.importing import read_log
from navtexdesk.store.store import Store
with Store(Path("data")) as store:
    log = read_log(Path("../live.txt"), 490, datetime.now(UTC))
    store.memory.file_all((message, replace(source, origin="live"), utc) for message, source, utc in log)
"""
PAGE = """
import gc, sys, time
from datetime import UTC, datetime
from pathlib import Path
gc.set_threshold(50_000)
from navtexdesk.gui.look.theme import Root
from navtexdesk.gui.session import Go, Session
from navtexdesk.gui.window import Window
from support.simulation import Simulation
root = Root()
with Simulation(Path("data"), utc=datetime.now(UTC), role="window") as sim:
    began_s = time.process_time()
    window = Window(root, Session(root, sim.store, sim.watch))
    root.update()
    if sys.argv[1] != "now":
        began_s = time.process_time()
        window.session.tell(Go(sys.argv[1]))
        root.update()
    print(time.process_time() - began_s)
"""
PAGES = ("now", "chart", "messages", "schedule", "dsc", "fax", "settings")
ROUTE = (
    '<gpx><rte><rtept lat="50.4" lon="-3"/><rtept lat="51" lon="1.5"/><rtept lat="54" lon="8"/></rte></gpx>'
)


def texts(corpus):
    """No two are alike: when the real ones run out they come again, with other serials and other minutes."""
    lines = (line for path in sorted(corpus.glob("*.jsonl")) for line in path.read_text("utf-8").splitlines())
    real = sorted({json.loads(line).get("text", "").strip() for line in lines} - {""})
    random.Random(1).shuffle(real)
    for turn in count():
        for number, text in enumerate(real):
            text = (
                text
                if "ZCZC" in text[:10]
                else f"ZCZC {chr(65 + number % 24)}A{number % 99 + 1:02}\n{text}\nNNNN"
            )
            last_digits = r"(?<=ZCZC [A-Z]{2}\d)\d|(?<=\d-\d)\d|\d(?=/\d\d\b)"
            yield re.sub(last_digits, lambda digit, turn=turn: str((int(digit[0]) + turn) % 10), text)


def write_log(path, source, messages):
    """As if heard over the last two days, so that the weather is current."""
    step = timedelta(days=2) / messages
    start = datetime.now(UTC) - messages * step
    stamped = (f"{start + n * step:%Y-%m-%d %H:%M:%S}\n{text}\n\n" for n, text in enumerate(source))
    path.write_text("".join(islice(stamped, messages)), "utf-8")


def timed(checkout, folder, *arguments):
    """Seconds in all, and what it printed; None if that checkout cannot do it."""
    env = os.environ | {
        "PYTHONPATH": f"{checkout}{os.pathsep}{checkout / 'tests'}",
        "NAVTEXDESK_DATA": "data",
    }
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run([sys.executable, *arguments], cwd=folder, env=env, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return None if done.returncode else (sum(after[:2]) - sum(before[:2]), done.stdout)


def report(name, seconds):
    """`seconds` has a row for each turn, and in it a time for each checkout."""
    ours, *others = zip(*seconds, strict=True)
    line = f"{name:34}{median(ours):7.2f} s" if all(ours) else f"{name:34} failed"
    for theirs in filter(all, others if all(ours) else ()):
        ratio = median(old / new for old, new in zip(theirs, ours, strict=True))
        line += f"{median(theirs):8.2f} s there: {ratio:.2f} times as fast"
    print(line, flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--against", type=Path)
    parser.add_argument("--messages", type=int, default=10_000, help="those beyond 10,000 are filed as live")
    parser.add_argument("--turns", type=int, default=3)
    parser.add_argument("--only", action="append", help="those whose names hold this")
    options = parser.parse_args()
    os.environ |= {"DISPLAY": display(1280, 800), "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled only once
        os.environ.setdefault("PYTHONPYCACHEPREFIX", f"{scratch}/compiled")
        checkouts = filter(None, (HERE, options.against))
        folders = {each.resolve(): Path(tempfile.mkdtemp(dir=scratch)) for each in checkouts}
        source = texts(options.corpus)
        write_log(Path(scratch, "log.txt"), source, min(options.messages, MOST_IMPORTED))
        Path(scratch, "route.gpx").write_text(ROUTE)

        def in_turn(*arguments):
            return [timed(*each, *arguments) for each in folders.items()]

        def imported():
            for folder in folders.values():
                shutil.rmtree(folder / "data", ignore_errors=True)
            return in_turn("-m", "navtexdesk", "import", "../log.txt")

        def is_wanted(name):
            return any(word in name for word in options.only or [""])

        in_turn("-m", "navtexdesk", "--help")
        in_turn("-c", PAGE, "chart")
        runs = [imported() for _ in range(options.turns if is_wanted("import") else 1)]
        report("import", [[each and each[0] for each in run] for run in runs])
        if options.messages > MOST_IMPORTED:
            write_log(Path(scratch, "live.txt"), source, options.messages - MOST_IMPORTED)
            in_turn("-c", LIVE)
        in_turn("-m", "navtexdesk", "position", "50 24N 003 00W")
        in_turn("-m", "navtexdesk", "route", "set", "../route.gpx")
        jobs = {name: ("-m", "navtexdesk", *name.split()) for name in COMMANDS}
        jobs |= {"stored_messages": ("-c", API)} | {
            f"window, to {page}": ("-c", PAGE, page) for page in PAGES
        }
        for name in filter(is_wanted, jobs):
            runs = [in_turn(*jobs[name]) for _ in range(options.turns)]
            report(name, [[each and each[0] for each in run] for run in runs])
            if name.startswith("window"):
                report("  the page alone", [[each and float(each[1]) for each in run] for run in runs])


if __name__ == "__main__":
    main()
