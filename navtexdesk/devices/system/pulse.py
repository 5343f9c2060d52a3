"""Questions to a PulseAudio or PipeWire server, which hides cards behind one device and moves streams."""

import os
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from navtexdesk.devices import child

# The PortAudio devices that lead to the server.
GATEWAYS = ("pulse", "pipewire", "default")
_NOT_LINKED = str(2**32 - 1)  # PipeWire lists a new stream before it has a source or sink
UNGUARDED_ADVICE = (
    "If the input is unplugged, the sound server may switch to the microphone unnoticed; "
    "install pactl (pulseaudio-utils)."
)


def _options() -> dict[str, Any]:
    quiet, english = subprocess.DEVNULL, child.system_environment(LC_ALL="C")
    return {"stdin": quiet, "stdout": subprocess.PIPE, "stderr": quiet, "env": english}


def ask(*arguments: str) -> str:
    """Nothing where there is no server, or no `pactl`."""
    with suppress(OSError, subprocess.TimeoutExpired):
        return str(subprocess.run(["pactl", *arguments], timeout=2, **_options()).stdout, "utf-8", "replace")
    return ""


def changes(poll_s: float) -> Iterator[None]:
    """Now, and whenever a source or a recording may have changed. Asking all day would drain a battery."""
    with suppress(OSError), subprocess.Popen(["pactl", "subscribe"], **_options()) as events:
        try:
            yield
            time.sleep(poll_s)  # What happened before it had subscribed shows now.
            yield
            for line in events.stdout or ():
                if b"on source" in line:
                    yield
        finally:
            events.kill()
    while True:
        yield
        time.sleep(poll_s)


def unguarded(source: str) -> bool:
    """Whether an open input goes through a sound server that could not be asked for its source."""
    folder = Path(os.environ.get("XDG_RUNTIME_DIR", "/run"))
    sockets = (folder / "pulse/native", folder / "pipewire-0")
    served = "PULSE_SERVER" in os.environ or any(each.exists() for each in sockets)
    return source in GATEWAYS and (source != "default" or served)


def hold_to(kind: str, name: str) -> None:
    """Sends this process's streams to a `Source` or `Sink`, through either of ALSA's plugins."""
    sink = sources().get(name, {}).get("Monitor of Sink", "n/a") if kind == "Source" else "n/a"
    # PipeWire then ends a stream rather than move it. Its own plugin does not say whose a stream is.
    staying = "node.dont-reconnect=true node.dont-fallback=true"
    own = f"application.process.id={os.getpid()} stream.capture.sink={str(sink != 'n/a').lower()}"
    os.environ[f"PULSE_{kind.upper()}"], os.environ["PULSE_PROP"] = name, staying
    os.environ["PIPEWIRE_NODE"] = name if sink == "n/a" else sink  # a monitor is no node
    os.environ["PIPEWIRE_PROPS"] = f"{{ {staying} {own} }}"


def _records(kind: str) -> list[dict[str, str]]:
    records = []
    for block in re.split(r"\n(?=\S)", ask("list", kind)):
        if number := re.match(r"[\w ]+ #(\d+)", block):
            fields = re.findall(r'^\s+([\w. ]+?)(?::| =) "?(.*?)"?$', block, re.MULTILINE)
            records.append({"number": number[1], **dict(fields)})
    return records


def sources() -> dict[str, dict[str, str]]:
    return {record["Name"]: record for record in _records("sources")}


def sinks() -> dict[str, dict[str, str]]:
    return {record["Name"]: record for record in _records("sinks")}


def default(kind: str) -> str | None:
    """The name of the default `Source` or `Sink`."""
    found = re.search(rf"^Default {kind}: (.+)$", ask("info"), re.MULTILINE)
    return found[1] if found else None


def rate_hz(record: dict[str, str]) -> int | None:
    found = re.search(r"(\d+)Hz", record.get("Sample Specification", ""))
    return int(found[1]) if found else None


def source_in_use(pid: int) -> str | None:
    """The number of the source that a process records from."""
    return _in_use("source-outputs", "Source", pid)


def sink_in_use(pid: int) -> str | None:
    return _in_use("sink-inputs", "Sink", pid)


def streams(kind: str, pid: int) -> list[dict[str, str]]:
    """A process's `sink-inputs` or `source-outputs`."""
    return [record for record in _records(kind) if record.get("application.process.id") == str(pid)]


def _in_use(kind: str, field: str, pid: int) -> str | None:
    return next((each.get(field) for each in streams(kind, pid) if each.get(field) != _NOT_LINKED), None)
