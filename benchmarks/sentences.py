"""Shows that the sentence parsers take time in proportion to their input.

    python benchmarks/sentences.py

Each kind of input is read at two sizes, 16 times apart. `growth` is the time per byte of the
larger over that of the smaller: near 1 is linear, and 16 would be quadratic.
"""

import contextlib
import random
import sys
import time
from collections.abc import Callable

from navtexdesk.nmea import alerts, control, gnss
from navtexdesk.nmea.nrx import NrxMessage, nrx_sentences, read_nrx
from navtexdesk.nmea.sentence import LineReader, build

SMALL, LARGE = 125_000, 2_000_000
MAX_GROWTH = 3


def _message(text: str) -> str:
    return "".join(nrx_sentences(NrxMessage(text, "KA17", 518.0, None, True), 0))


INPUTS = {
    "messages": ("", _message("ZCZC KA17\n" + "BUOY 54-10.2N 004-20.5W UNLIT, ADRIFT.\n" * 10 + "NNNN")),
    "messages of spaces": ("", _message(" " * 45_000)),
    "fixes": ("", build("RMC", "120506,A,5410.2,N,00420.5,W,5.0,10.0,040327,,", talker="GP")),
    "fields of digits": ("", build("RMC", *["9" * 70] * 13, talker="GP")),
    "unfinished groups": ("", "".join(build("NRX", 999, 5, n, *[""] * 9, "TEXT") for n in range(100))),
    "endless digits": ("$GPRMC,", "9"),
    "endless spaces": ("$CRNRX,", " "),
    "endless commas": ("$CRNRX,", ","),
    "starts without ends": ("", "$GPRMC," + "9" * 1000),
    "dollars": ("", "$"),
    "TAG blocks": ("", "\\" + "s" * 190 + "*00"),
    "binary junk": ("", random.Random(1).randbytes(5000).decode("latin-1")),
}


def read_stream(text: str) -> None:
    """As a port does, and then through every parser."""
    reader, data = LineReader(), text.encode("latin-1")
    for start in range(0, len(data), 4096):
        for sentence in reader.feed(data[start : start + 4096]):
            gnss.parse_fix(sentence)
            alerts.parse_acn(sentence)
            for parse in (control.parse_nrm, control.parse_fsi):
                with contextlib.suppress(control.Refusal):
                    parse(sentence)


def seconds_per_mb(read: Callable[[str], object], start: str, unit: str, size: int) -> float:
    text = start + unit * (size // len(unit))
    times = []
    for _ in range(3):
        before = time.process_time()
        read(text)
        times.append(time.process_time() - before)
    return max(min(times), 1e-5) / len(text) * 1e6


def main() -> int:
    print(f"{'input':22}{'port s/MB':>10}{'growth':>8}{'file s/MB':>12}{'growth':>8}")
    worst = 0.0
    for name, (start, unit) in INPUTS.items():
        row = f"{name:20}"
        for read in (read_stream, read_nrx):
            small, large = (seconds_per_mb(read, start, unit, size) for size in (SMALL, LARGE))
            row += f"{large:12.3f}{large / small:8.2f}"
            worst = max(worst, large / small)
        print(row, flush=True)
    return int(worst > MAX_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
