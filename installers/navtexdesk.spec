# PyInstaller's recipe for all three systems. build.py runs it, with the wheel installed.
import sys
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

ICON = str(files("navtexdesk") / "gui" / "icon.png")
MICROPHONE = "NavtexDesk listens to your radio through the sound input, to decode NAVTEX and DSC messages."
# On Linux the sound libraries must be the computer's own, and so must all that they load.
# Only those whose names change from one release of Debian to the next are carried along.
CARRIED = ["libpython*", "libtcl*", "libtk*", "libBLT*", "libssl*", "libcrypto*", "libffi*", "libmpdec*"]

analysis = Analysis(
    [str(Path(SPECPATH, "launch.py"))],
    # Commands and child processes are loaded by name, which PyInstaller cannot follow.
    hiddenimports=[*collect_submodules("navtexdesk", on_error="raise"), "PIL._tkinter_finder"],
    # The metadata holds each library's licence.
    datas=collect_data_files("navtexdesk") + copy_metadata("navtexdesk", recursive=True),
    excludes=["Hamlib", "curses", "readline", "setuptools"],
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(CARRIED)
modules = PYZ(analysis.pure)


def program(name, console):
    icon = None if sys.platform == "linux" else ICON
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


programs = [program("navtexdesk", console=sys.platform != "darwin")]
if sys.platform == "win32":
    programs.append(program("navtexdesk-window", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="navtexdesk", upx=False)

if sys.platform == "darwin":
    BUNDLE(
        folder,
        name="NavtexDesk.app",
        icon=ICON,
        version=version("navtexdesk"),
        bundle_identifier="org.navtexdesk.NavtexDesk",
        info_plist={
            "NSMicrophoneUsageDescription": MICROPHONE,
            "NSLocalNetworkUsageDescription": "NavtexDesk talks to the radio, GNSS and plotter that you set up.",
            "NSHighResolutionCapable": True,
            "NSAppSleepDisabled": True,
        },
    )
