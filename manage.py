#!/usr/bin/env python3
"""Sets NavtexDesk up in .venv beside this file, with nothing but Python, and then runs it.

python3 manage.py demo      the built-in demonstration; any other navtexdesk command works too
python3 manage.py           the real receiver, in its window
python3 manage.py check     every check, after installing Debian's packages for the tests
python3 manage.py check-newest      a quick set of tests on conda-forge's newest Python
python3 manage.py check-signalk     the tests against Signal K's own server, which npm installs
"""

from __future__ import annotations

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / "python")
TEST_PACKAGES = """
    pulseaudio pulseaudio-utils libasound2-plugins libportaudio2 libhamlib-utils python3-hamlib
    cups-daemon cups-client cups-core-drivers cups-filters poppler-utils fonts-dejavu-core fonts-wqy-microhei
    xvfb xdotool x11-utils openbox imagemagick espeak-ng python3-tk python3-venv dbus-daemon
    desktop-file-utils nsis pipewire pipewire-pulse wireplumber gpsd rtl-sdr gcc libc6-dev
    chromium chromium-driver
"""
# Only unpacked: it cannot be installed beside pulseaudio, and would change ALSA's default.
PIPEWIRE_PLUGIN, UNPACKED = "pipewire-alsa", VENV / "unpacked"
NEWEST, SIGNALK = VENV / "newest", VENV / "signalk"
QUICK_TESTS = """
    tests/release/test_imports.py tests/cli/test_commands.py tests/store/test_formats.py tests/nmea
    tests/export tests/files/test_logs.py tests/watch/test_selftest.py tests/gui/test_app.py
"""


def run(*command: str) -> None:
    status = subprocess.call(command, cwd=ROOT, stdout=sys.stderr if "install" in command else None)
    if status:
        sys.exit(f"This step failed with status {status}: {' '.join(command)}")


def install_debian_packages(packages: list[str]) -> None:
    def installed(package: str) -> bool:
        query = subprocess.run(["dpkg-query", "-Wf", "${Status}", package], capture_output=True, text=True)
        return query.stdout.endswith(" installed")

    if not shutil.which("apt-get"):
        print(
            "This is not Debian or Ubuntu: tests whose servers are missing will be skipped.", file=sys.stderr
        )
    elif missing := [package for package in packages if not installed(package)]:
        apt = [*(["sudo"] if os.geteuid() else []), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        run(*apt, "update")
        run(*apt, "install", "--yes", "--no-install-recommends", *missing)


def unpack_pipewire_plugin() -> None:
    if shutil.which("apt-get") and not UNPACKED.exists():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.call(["apt-get", "-qq", "download", PIPEWIRE_PLUGIN], cwd=folder)
            for package in Path(folder).glob("*.deb"):
                run("dpkg-deb", "--extract", str(package), str(UNPACKED))


def set_up(extras: str) -> None:
    """Installs again only when the project's requirements, or its place, have changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    if stamp.exists() and stamp.read_text("ascii") == wanted:
        return
    print("Setting up; this takes a minute and needs the internet, once.", file=sys.stderr)
    if not shutil.which("pip", path=BIN):
        if subprocess.call([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL):
            install_debian_packages(["python3-venv", "python3-tk"])  # Debian splits these off its Python
        run(sys.executable, "-m", "venv", str(VENV))
    run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}")
    stamp.write_text(wanted, "ascii")


def check(pytest_arguments: list[str]) -> None:
    install_debian_packages(TEST_PACKAGES.split())
    set_up("[dev]")
    unpack_pipewire_plugin()
    run(PYTHON, "-m", "ruff", "check", ".")
    run(PYTHON, "-m", "ruff", "format", "--check", ".")
    for system in ("linux", "win32", "darwin"):
        run(PYTHON, "-m", "mypy", "--platform", system, "--cache-dir", f".mypy_cache/{system}")
    run(str(BIN / "lint-imports"))
    run(PYTHON, "-m", "pytest", "-q", "-n", "3", "--dist", "worksteal", *pytest_arguments)


def check_newest() -> None:
    """Made anew each time, so that it has today's Python and libraries."""
    shutil.rmtree(NEWEST, ignore_errors=True)
    create = ["micromamba", "create", "--quiet", "--yes", "--prefix", str(NEWEST), "-c", "conda-forge"]
    if not shutil.which("micromamba") or subprocess.call([*create, "python", "pip"]):
        print("The newest Python is not tried: that needs micromamba and conda-forge.", file=sys.stderr)
        return
    python = str(NEWEST / ("python" if os.name == "nt" else "bin/python"))
    run(python, "--version")
    run(
        python,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--editable",
        ".",
        "pytest",
        "pytest-timeout",
        "hypothesis",
        "pynmeagps",
    )
    os.environ["PYTHONWARNINGS"] = "error::DeprecationWarning"  # for the commands that tests start
    run(python, "-m", "pytest", "-q", *QUICK_TESTS.split())


def check_signalk() -> None:
    """Once it is installed, `check` runs these tests too."""
    set_up("[dev]")
    npm = shutil.which("npm") or sys.exit("Signal K's server needs Node.js 20 or later, with npm.")
    run(npm, "install", "--prefix", str(SIGNALK), "--ignore-scripts", "--no-audit", "signalk-server@2.23.0")
    run(PYTHON, "-m", "pytest", "-q", "tests/watch/network/test_signalk.py")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is started by whatever Python there is)
        sys.exit("NavtexDesk needs Python 3.11 or later.")
    if arguments[:1] == ["check"]:
        check(arguments[1:])
        return 0
    if other := {"check-newest": check_newest, "check-signalk": check_signalk}.get(" ".join(arguments)):
        other()
        return 0
    set_up("")
    command = [PYTHON, "-m", "navtexdesk", *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the receiver
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
