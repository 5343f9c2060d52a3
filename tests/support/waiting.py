import time


def wait_for(condition, timeout_s=60):
    """The condition's first true value. The deadline is generous: it only ends a test that has failed."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value
