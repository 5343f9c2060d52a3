#!/usr/bin/env python3
"""Builds one installer into dist/, on the system that it is for. See docs/installing.md."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
VENV = BUILD / "venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
FROZEN = BUILD / "frozen"
PYINSTALLER = "pyinstaller==6.22.3"


def run(*command: object) -> None:
    if status := subprocess.call([str(word) for word in command]):
        sys.exit(f"This step failed with status {status}: {' '.join(map(str, command))}")


def pip(*arguments: object) -> None:
    run(PYTHON, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments)


def tool(name: str, advice: str, also_in: str = "") -> str:
    return shutil.which(name) or shutil.which(name, path=also_in) or sys.exit(f"{name} is missing; {advice}.")


def wheel() -> Path:
    """Every installer is made from the wheel, in a fresh environment, so that nothing stray gets in."""
    shutil.rmtree(BUILD, ignore_errors=True)
    run(sys.executable, "-m", "venv", VENV)
    pip("wheel", "--no-deps", "--wheel-dir", BUILD, ROOT)
    return Path(shutil.copy(next(BUILD.glob("*.whl")), DIST))


def freeze() -> str:
    """Leaves the program, with its own Python, in FROZEN, and returns its version."""
    if subprocess.call([sys.executable, "-c", "import tkinter"], stderr=subprocess.DEVNULL):
        sys.exit("This Python has no Tk, so the program would have no window; on Debian, install python3-tk.")
    built = wheel()
    pip("install", built, PYINSTALLER)
    places = ["--distpath", FROZEN, "--workpath", BUILD / "work"]
    run(PYTHON, "-m", "PyInstaller", "--log-level", "WARN", *places, HERE / "navtexdesk.spec")
    return built.name.split("-")[1]


def deb() -> Path:
    dpkg_deb = tool("dpkg-deb", "build this on Debian or Ubuntu")
    os.umask(0o022)
    version, tree = freeze(), BUILD / "deb"
    shutil.copytree(FROZEN / "navtexdesk", tree / "opt/navtexdesk", symlinks=True)
    for source, target in {
        HERE / "linux/navtexdesk.desktop": "usr/share/applications/navtexdesk.desktop",
        HERE / "linux/navtexdesk.service": "usr/lib/systemd/user/navtexdesk.service",
        ROOT / "navtexdesk/gui/icon.png": "usr/share/icons/hicolor/256x256/apps/navtexdesk.png",
        ROOT / "LICENSE": "usr/share/doc/navtexdesk/copyright",
    }.items():
        (tree / target).parent.mkdir(parents=True)
        shutil.copyfile(source, tree / target)
    shutil.copytree(ROOT / "docs", tree / "usr/share/doc/navtexdesk/manual", copy_function=shutil.copyfile)
    (tree / "usr/bin").mkdir()
    (tree / "usr/bin/navtexdesk").symlink_to("/opt/navtexdesk/navtexdesk")
    fields = {
        "version": version,
        "architecture": subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip(),
        "glibc": platform.libc_ver()[1],
        "size_kb": sum(path.lstat().st_size for path in tree.rglob("*")) // 1024,
    }
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN/control").write_text(
        (HERE / "linux/control").read_text("utf-8").format(**fields), "utf-8"
    )
    package = DIST / f"navtexdesk_{version}_{fields['architecture']}.deb"
    run(dpkg_deb, "--root-owner-group", "-Zxz", "-z1", "--build", tree, package)
    return package


def windows() -> Path:
    makensis = tool("makensis", "install NSIS", os.path.expandvars(r"%ProgramFiles(x86)%\NSIS"))
    version = freeze()
    setup = DIST / f"NavtexDesk-{version}-setup.exe"
    names = {"VERSION": version, "PROGRAM": FROZEN / "navtexdesk", "ROOT": ROOT, "SETUP": setup}
    run(makensis, "-V2", *(f"-D{name}={value}" for name, value in names.items()), HERE / "windows/setup.nsi")
    return setup


def macos() -> Path:
    version, folder = freeze(), BUILD / "image"
    run("ditto", FROZEN / "NavtexDesk.app", folder / "NavtexDesk.app")  # it keeps the signature whole
    (folder / "Applications").symlink_to("/Applications")
    image = DIST / f"NavtexDesk-{version}-{platform.machine()}.dmg"
    run("hdiutil", "create", "-ov", "-volname", "NavtexDesk", "-format", "UDZO", "-srcfolder", folder, image)
    return image


def main() -> None:
    targets = {
        "wheel": (wheel, sys.platform),
        "deb": (deb, "linux"),
        "windows": (windows, "win32"),
        "macos": (macos, "darwin"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=targets)
    build, system = targets[parser.parse_args().target]
    if sys.platform != system:
        parser.error("that installer can only be built on the system that it is for")
    DIST.mkdir(exist_ok=True)
    print(build())


if __name__ == "__main__":
    main()
