"""Runs rigctld for as long as our standard input is open.

That pipe closes however the program ends, so no stray rigctld is left holding the radio's port.
"""

import os
import subprocess
import sys
import threading

from navtexdesk.devices import child


def main() -> None:
    rigctld = subprocess.Popen(
        sys.argv[1:], stdin=subprocess.DEVNULL, env=child.system_environment(), **child.detached()
    )

    def end_with_parent() -> None:
        os.read(0, 1)
        rigctld.kill()

    threading.Thread(target=end_with_parent, daemon=True).start()
    rigctld.wait()
