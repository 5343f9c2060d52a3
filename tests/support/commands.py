"""The real command, in a process of its own."""

import json
import subprocess
import sys
from contextlib import contextmanager

COMMAND = [sys.executable, "-m", "navtexdesk"]


def navtexdesk(*arguments, status=0, **options):
    """Run it to its end and check its exit status; `.objects` are its JSON lines."""
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, timeout=200, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert "Traceback" not in done.stderr, done.stderr
    assert status is None or done.returncode == status, (done.returncode, done.stdout, done.stderr)
    done.objects = [json.loads(line) for line in done.stdout.splitlines()] if "--json" in arguments else []
    return done


@contextmanager
def start(*arguments, log, **options):
    """Run it until the block ends, with its output in `log` and `log`.err."""
    with log.open("wb") as out, log.with_suffix(".err").open("wb") as err:
        process = subprocess.Popen([*COMMAND, *map(str, arguments)], stdout=out, stderr=err, **options)
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(30)
            finally:
                process.kill()
