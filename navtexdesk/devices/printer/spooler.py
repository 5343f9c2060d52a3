"""The system's printers. Every call may take seconds, so make none on a thread that must not wait."""

import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from navtexdesk.devices.child import detached, system_environment
from navtexdesk.errors import UserError

JobState = Literal["waiting", "done", "failed"]
_PATIENCE_S = 30


@dataclass(frozen=True)
class Job:
    title: str
    pdf: bytes
    page_size: tuple[float, float]
    """In points."""
    text: str
    """The same as plain text, for a system that cannot print PDF."""


@dataclass(frozen=True)
class Condition:
    """What the system says of a printer."""

    trouble: str = ""
    """Such as `paper jam`; empty if there is none."""
    stopped: bool = False
    """It prints nothing until someone sees to it. Other trouble may be past: only a job can tell."""


class Spooler(Protocol):
    """Each method raises UserError when the printing system is missing or refuses."""

    def printers(self) -> list[str]: ...

    def default(self) -> str | None: ...

    def condition(self, printer: str) -> Condition: ...

    def submit(self, printer: str, job: Job) -> str:
        """Returns the ticket for `state`. The job is only queued."""

    def state(self, printer: str, ticket: str) -> JobState: ...

    def withdraw(self, printer: str, ticket: str) -> None:
        """Takes a job out of the queue, if it is still there."""


def resolve(spooler: Spooler, name: str) -> str:
    """The printer that a name means; no name means the default one, or the only one."""
    printers = spooler.printers()
    if not printers:
        raise UserError("No printer is installed, or the printing system is not running.")
    wanted = name or spooler.default() or (printers[0] if len(printers) == 1 else "")
    for printer in printers:
        if printer.lower() == wanted.lower():
            return printer
    problem = f"There is no printer named {wanted!r}" if wanted else "There is no default printer"
    raise UserError(f"{problem}; choose one of {', '.join(printers)}.")


def run(command: Sequence[str], variables: Mapping[str, str], data: bytes = b"") -> tuple[str, str | None]:
    """Runs one of the printing system's programs: its output and, if it failed, its complaint."""
    options = {"env": system_environment(**variables), "timeout": _PATIENCE_S, **detached()}
    try:
        done = subprocess.run(command, input=data, capture_output=True, **options)
    except subprocess.TimeoutExpired:
        raise UserError(f"The printing system did not answer within {_PATIENCE_S} seconds.") from None
    except OSError as error:
        package = "PowerShell" if sys.platform == "win32" else "CUPS (package cups)"
        raise UserError(f"Printing needs the program {command[0]}; install {package}.") from error
    complaint = done.stderr.decode(errors="replace") if done.returncode else None
    return done.stdout.decode("utf-8-sig", "replace"), complaint
