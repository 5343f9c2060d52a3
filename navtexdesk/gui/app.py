"""Opens the window on a running watch, and closes both in the end."""

import signal
import subprocess
import sys
import tempfile
import threading
import tkinter as tk
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from navtexdesk.devices import child
from navtexdesk.errors import UserError
from navtexdesk.gui import first_run
from navtexdesk.gui.look.theme import Root
from navtexdesk.gui.session import Session
from navtexdesk.gui.widgets.controls import label
from navtexdesk.gui.window import Window
from navtexdesk.settings.declared import PALETTE, TEXT_PERCENT
from navtexdesk.store.store import FILE_NAME, Store
from navtexdesk.watch.assembly import live_watch
from navtexdesk.watch.demo import demo_watch
from navtexdesk.watch.runner import Runner
from navtexdesk.watch.watch import Watch

_REFUSAL_MS = 6000


def open_window(data_dir: Path, *, demo: bool = False, watch: Watch | None = None) -> None:
    """Returns when the user has closed it."""
    try:
        root = Root()
    except tk.TclError:
        raise UserError("There is no screen to open the window on; `navtexdesk run` needs none.") from None
    with ExitStack() as stack:
        stack.callback(root.destroy)
        try:
            watch = _exercise(data_dir, stack) if demo else watch or live_watch(Store(data_dir, role="watch"))
        except UserError as error:
            _show_refusal(root, str(error))
            raise
        signalled = _quit_on_signals(root)
        window = stack.enter_context(running(root, watch, exercise=demo))
        if not demo:
            first_run.offer(root, window.session, lambda: _start_demonstration(data_dir))
        if not signalled:
            root.mainloop()


@contextmanager
def running(root: Root, watch: Watch, *, exercise: bool = False) -> Iterator[Window]:
    """The window on a watch that is listening in its own thread."""
    # While a long PDF is laid out, the decoder waits this long for the interpreter after each numpy call.
    sys.setswitchinterval(0.0005)
    runner = Runner(watch)
    with Store(watch.store.folder, verify=False, role="window") as store:
        session = Session(root, store, watch, exercise=exercise)
        runner.start()
        try:
            yield Window(root, session)
        finally:
            root.withdraw()
            runner.stop()
            # Tk must go on answering: the watch's thread may happen to collect one of its objects.
            while not runner.wait(0):
                root.after(20, root.quit)
                root.mainloop()


def _exercise(data_dir: Path, stack: ExitStack) -> Watch:
    """On a throw-away store, but in the user's own colours: it may be night."""
    folder = stack.enter_context(
        tempfile.TemporaryDirectory(prefix="navtexdesk-demo-", ignore_cleanup_errors=True)
    )
    watch = demo_watch(Path(folder))
    if (data_dir / FILE_NAME).exists():
        with suppress(UserError), Store(data_dir, verify=False) as own:
            watch.settings.set(PALETTE, own.settings.get(PALETTE))
            watch.settings.set(TEXT_PERCENT, own.settings.get(TEXT_PERCENT))
    return watch


def _start_demonstration(data_dir: Path) -> None:
    """In a process and a window of its own, so that the real watch goes on and stays in view."""
    process = subprocess.Popen([*child.command(__name__), str(data_dir)], **child.detached())
    threading.Thread(target=process.wait, name="demonstration", daemon=True).start()


def _show_refusal(root: Root, reason: str) -> None:
    """Someone who started the program from a menu has no terminal to read the reason in."""
    if sys.stderr and sys.stderr.isatty():
        return
    root.theme.use(PALETTE.default, 100)
    root.title("NavtexDesk cannot start")
    text = label(root, reason)
    text.configure(wraplength="460p", padding="24p")
    text.pack()
    root.protocol("WM_DELETE_WINDOW", root.quit)
    root.after(_REFUSAL_MS, root.quit)
    root.deiconify()
    root.mainloop()


def _quit_on_signals(root: Root) -> list[int]:
    """So that the radio is put back and a message in progress is kept. Returns those that come."""
    signalled: list[int] = []

    def quit_(number: int, _: object) -> None:
        signalled.append(number)
        root.quit()

    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, quit_)
    return signalled


def main() -> None:
    """The process that `_start_demonstration` starts."""
    open_window(Path(sys.argv[1]), demo=True)
