"""python -m benchmarks.endurance [PART...]: runs each part, and ends with status 1 if a check fails."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.endurance import fuzz, realtime, soak, voyage

PARTS = {
    "soak": lambda folder, given: soak.run(folder, given.seed, given.days),
    "fuzz": lambda folder, given: fuzz.run(given.seed, given.cases),
    "load": lambda folder, given: realtime.load(folder, given.seed),
    "realtime": lambda folder, given: realtime.with_window(folder, given.seed, given.minutes),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(PARTS)}; by default all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--days", type=float, default=voyage.MOST_DAYS, help="of the soak, at most %(default)s"
    )
    parser.add_argument("--cases", type=int, default=5000, help="for each parser")
    parser.add_argument("--minutes", type=float, default=30, help="in real time")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the data folders here")
    given = parser.parse_args()
    if unknown := set(given.parts) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()}")
    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        for name in given.parts or PARTS:
            folder, started_s = Path(given.keep or scratch, name).resolve(), time.monotonic()
            folder.mkdir(parents=True)
            for check in PARTS[name](folder, given):
                failed |= not check.ok
                print(f"{'ok' if check.ok else 'FAILED':<6}  {check.name}: {check.detail}", flush=True)
            print(f"        {name} took {time.monotonic() - started_s:.0f} s\n", flush=True)
    return failed


if __name__ == "__main__":
    sys.exit(main())
