"""Child processes, for work that may hang or hold the interpreter's lock."""

import os
import shutil
import subprocess
import sys
import threading
from functools import cache
from typing import Any, NoReturn

FLAG = "--child"
_MACOS_PACKAGES = "/opt/homebrew/bin:/usr/local/bin:/opt/local/bin"  # not on an app's PATH


def find(program: str) -> str | None:
    return shutil.which(program) or shutil.which(program, path=_MACOS_PACKAGES)


def command(module_name: str) -> list[str]:
    """The command that runs a module's `main()`, with any further arguments in `sys.argv[1:]`."""
    if getattr(sys, "frozen", False):
        return [sys.executable, FLAG, module_name]
    # -P keeps a stray `numpy.py` in the working folder from being imported.
    return [sys.executable, "-P", "-m", "navtexdesk", FLAG, module_name]


def start(module_name: str, *arguments: str) -> subprocess.Popen[bytes]:
    """A child that answers on standard output, and whose standard input lets it `end_with_parent`."""
    return subprocess.Popen(
        [*command(module_name), *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        **detached(),
    )


def system_environment(**more: str) -> dict[str, str]:
    """For the system's own programs, which must not load a frozen program's libraries."""
    environment = dict(os.environ, **more)
    if getattr(sys, "frozen", False) and sys.platform == "win32":
        _keep_dlls_to_ourselves()
    elif getattr(sys, "frozen", False):
        environment["LD_LIBRARY_PATH"] = environment.pop("LD_LIBRARY_PATH_ORIG", "")
    return environment


@cache
def _keep_dlls_to_ourselves() -> None:
    """Children inherit the DLL folder that PyInstaller sets, but not one that is added."""
    if sys.platform == "win32":
        import ctypes

        os.add_dll_directory(getattr(sys, "_MEIPASS", sys.prefix))
        ctypes.windll.kernel32.SetDllDirectoryW(None)


def detached() -> dict[str, Any]:
    """Arguments for `subprocess`: no console window, and Ctrl-C reaches only the parent."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


def end_with_parent() -> None:
    """For a child: the pipe on standard input closes however the parent ends."""
    threading.Thread(target=_wait_for_parent, daemon=True).start()


def _wait_for_parent() -> NoReturn:
    # On Windows, a read that waits on standard input itself would hang the loading of libraries.
    parent = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.read(parent, 1)
    os._exit(0)
