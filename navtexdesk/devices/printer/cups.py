"""Printing on Linux and macOS, through CUPS's `lp` and `lpstat`."""

import re

from navtexdesk.devices.printer.spooler import Condition, Job, JobState, run
from navtexdesk.errors import UserError

# Their output is read, so it must be English. CUPS reads LC_MESSAGES first; macOS needs SOFTWARE too.
_ENGLISH = {"LC_ALL": "C", "LC_MESSAGES": "C", "LANG": "C", "SOFTWARE": "CUPS"}
_FAILURE = re.compile(r"Alerts:.*(?:aborted|with-errors|job-stopped|canceled-at-device)")
_TROUBLES = {
    "media-jam": "paper jam",
    "media-empty": "out of paper",
    "media-needed": "out of paper",
    "cover-open": "cover open",
    "door-open": "door open",
    "toner-empty": "out of toner",
    "marker-supply-empty": "out of ink",
    "offline": "offline",
}


class Cups:
    def printers(self) -> list[str]:
        return _lpstat("-e").split()

    def default(self) -> str | None:
        named = re.search(r"default destination: ([^\s/]+)", _lpstat("-d"))
        return named[1] if named else None

    def condition(self, printer: str) -> Condition:
        report = _lpstat("-l", f"-p{_queue(printer)}", f"-a{_queue(printer)}")
        alerts = " ".join(re.findall(r"(?m)^\tAlerts: (.*)", report))
        troubles = [words for keyword, words in _TROUBLES.items() if keyword in alerts]
        if re.search(r"(?m)^printer \S+ disabled", report):
            return Condition(troubles[0] if troubles else "paused", stopped=True)
        if re.search(r"(?m)^\S+ not accepting", report):
            return Condition("not accepting jobs", stopped=True)
        return Condition(troubles[0] if troubles else "")

    def submit(self, printer: str, job: Job) -> str:
        media = "Custom.{:.0f}x{:.0f}".format(*job.page_size)
        media = {"Custom.595x842": "A4", "Custom.612x792": "Letter"}.get(media, media)
        command = ["lp", "-d", printer, "-t", job.title, "-o", f"media={media}"]
        output, complaint = run(command, _ENGLISH, job.pdf)
        if complaint is not None:
            reason = " ".join(complaint.removeprefix("lp: ").split()).rstrip(".")
            raise UserError(f"The printer {printer} refused the job: {reason}.")
        # It has the job, in whatever words it says so. Without a ticket, `state` takes it for done.
        ticket = re.search(rf"(?i){re.escape(_queue(printer))}-\d+", output)
        return ticket[0] if ticket else "unknown"

    def state(self, printer: str, ticket: str) -> JobState:
        """A job that a person has cancelled, or that CUPS has forgotten, counts as done."""
        report = _job(printer, ticket, "not-completed")
        if report is None:
            return "failed" if _FAILURE.search(_job(printer, ticket, "completed") or "") else "done"
        # A stopped job may claim for ever to be printing. Asking twice rules out that it has just ended.
        if "job-printing" in report and " is idle" in _lpstat(f"-p{_queue(printer)}"):
            return "failed" if _job(printer, ticket, "not-completed") == report else "waiting"
        return "failed" if _FAILURE.search(report) else "waiting"

    def withdraw(self, printer: str, ticket: str) -> None:
        run(["cancel", ticket], _ENGLISH)


def _queue(printer: str) -> str:
    """`paper/draft` is the queue `paper` with some options, and `lpstat` knows only queues."""
    return printer.partition("/")[0]


def _job(printer: str, ticket: str, which: str) -> str | None:
    output, complaint = run(["lpstat", "-l", "-W", which, f"-o{_queue(printer)}"], _ENGLISH)
    if complaint is not None:
        raise UserError(f"The printer {printer} is gone, or the printing system is not running.")
    report = re.search(rf"(?m)^{re.escape(ticket)} .*(?:\n\t.*)*", output)
    return report[0] if report else None


def _lpstat(*options: str) -> str:
    return run(["lpstat", *options], _ENGLISH)[0]
