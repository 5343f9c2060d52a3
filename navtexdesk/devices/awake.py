"""Asks the system not to sleep. The screen may still go dark, and a closed lid still wins."""

import threading


def stay_awake(until: threading.Event) -> bool:
    """Blocks until the event is set; False, at once, if the system takes no such request.

    Every system drops the request by itself when the program is killed.
    """
    from wakepy import keep

    with keep.running(on_fail="pass") as mode:
        if not mode.active:
            return False
        until.wait()
    return True
