#!/usr/bin/env python3
"""Tries an installed NavtexDesk as a user would: python try_out.py COMMAND [WINDOWED_COMMAND]

It needs a screen, but no sound card, and leaves the user's own data alone.
"""

import json
import math
import os
import socket
import subprocess
import sys
import tempfile
import time
import wave
import zipfile
from array import array
from itertools import accumulate
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

TEXT = "ZCZC XA01\nПРОВЕРКА УСТАНОВЛЕННОЙ ПРОГРАММЫ\n50-10.0N 004-20.0W.\nNNNN"
ROUTE = '<gpx version="1.1"><rte><rtept lat="50.3" lon="-3.5"/><rtept lat="49.7" lon="-1.7"/></rte></gpx>'
PATIENCE_S = 180
# What a child process says when it has run and found no device, unlike one that could not start.
NO_DEVICE = (
    "There is no sound",
    "cannot be opened",
    "output failed",
    "cannot be reached",
    "No audio",
    "No band",
)


class Trial:
    def __init__(self, folder: Path, command: str, windowed: str) -> None:
        self._command, self._windowed = command, windowed
        self._options = {"cwd": folder, "env": os.environ | {"NAVTEXDESK_DATA": str(folder / "data")}}
        self._folder = folder

    def run(self, *arguments: str, statuses: tuple[int, ...] = (0,)) -> str:
        done = subprocess.run(
            [self._command, *arguments], input=b"", capture_output=True, timeout=PATIENCE_S, **self._options
        )
        assert done.returncode in statuses and b"Traceback" not in done.stderr, done
        return done.stdout.decode()

    def objects(self, *arguments: str, statuses: tuple[int, ...] = (0,)) -> list[dict]:
        return [json.loads(line) for line in self.run(*arguments, "--json", statuses=statuses).splitlines()]

    def commands(self) -> None:
        assert "selftest" in self.run("--help")  # which loads every command
        assert "Niton" in self.run("stations")

    def demo(self) -> None:
        assert {"message", "dsc"} <= {each["kind"] for each in self.objects("demo")}

    def decode(self) -> None:
        (self._folder / "trial.txt").write_text(TEXT, "utf-8")
        self.run("encode", "trial.wav", "--file", "trial.txt")
        (message,) = self.objects("decode", "trial.wav", "--store")
        assert message["text"] == TEXT and message["positions"], message

    def fax(self) -> None:
        """It needs SciPy. Two lines a second: 60 of phasing, then 80 of slanting stripes."""
        phasing = [n % 4000 >= 3800 for n in range(60 * 4000)]
        levels = phasing + [(n % 4000 + n // 2000) % 400 > 40 for n in range(80 * 4000)]
        turns = accumulate((2300 if white else 1500) / 8000 for white in levels)
        with wave.open(str(self._folder / "fax.wav"), "wb") as file:
            file.setparams((1, 2, 8000, 0, "NONE", ""))
            file.writeframes(array("h", (round(9000 * math.sin(math.tau * each)) for each in turns)))
        (picture,) = self.objects("decode", "fax.wav", "--pictures", "charts")
        assert Path(picture["path"]).read_bytes().startswith(b"\x89PNG"), picture

    def export(self) -> None:
        self.run("export", "trial.pdf")
        assert (self._folder / "trial.pdf").read_bytes().startswith(b"%PDF")

    def passage(self) -> None:
        """It needs gpxpy, shapely's libraries, and the tables of sea areas and of noise."""
        (self._folder / "trial.gpx").write_text(ROUTE, "utf-8")
        self.run("position", "50.3", "-3.5")
        self.run("route", "set", "trial.gpx")
        assert "PORTLAND" in self.run("now").upper()
        (found,) = self.objects("coverage", "a2", "--near", "50", "-4", "--month", "1", "--hour", "0")
        assert found["range_nm"] > 0

    def bug_report(self) -> None:
        self.run("bug-report", "trial.zip")
        with zipfile.ZipFile(self._folder / "trial.zip") as report:
            assert b"shapely" in report.read("versions.txt")

    def selftest(self) -> None:
        checks = self.objects("selftest", statuses=(0, 1))
        assert sum(check["ok"] is True for check in checks) >= 5, checks
        for check in checks:
            assert check["ok"] is not False or any(words in check["detail"] for words in NO_DEVICE), check

    def window(self) -> None:
        """It must still be open, without a fault, once its recording process and its page have answered."""
        with subprocess.Popen([self._windowed], **self._options) as window:
            try:
                deadline_s = time.monotonic() + PATIENCE_S
                while {each["state"] for each in self.objects("status", statuses=(0, 1))} <= {"starting"}:
                    assert window.poll() is None and time.monotonic() < deadline_s
                    time.sleep(1)
                time.sleep(5)
                for alert in self.objects("alerts", statuses=(0, 1)):
                    assert any(words in alert["text"] for words in (*NO_DEVICE, "only silence")), alert
                self._page()
                assert window.poll() is None
            finally:
                window.terminate()
        log = self._folder / "data" / "navtexdesk.log"
        assert not log.exists(), log.read_text("utf-8")

    def _page(self) -> None:
        with socket.create_server(("127.0.0.1", 0)) as spare:
            listen = "{}:{}".format(*spare.getsockname())
        (page,) = self.objects("page", "on", "--listen", listen)
        for view, words in {"": "<script", "messages": "XA01", "chart": "<path"}.items():
            with build_opener(ProxyHandler({})).open(page["url"] + view, timeout=PATIENCE_S) as answer:
                assert words in answer.read().decode(), view


def main(command: str, windowed: str = "") -> None:
    with tempfile.TemporaryDirectory(prefix="NavtexDesk é ", ignore_cleanup_errors=True) as folder:
        trial = Trial(Path(folder), command, windowed or command)
        files = (trial.decode, trial.fax, trial.export, trial.passage, trial.bug_report)
        for step in (trial.commands, trial.demo, *files, trial.selftest, trial.window):
            step()
            print(f"ok  {step.__name__}", flush=True)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if 1 < len(sys.argv) < 4 else __doc__)
