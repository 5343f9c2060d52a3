"""Printing on Windows, through PowerShell. UNTESTED: this has never run on Windows.

Windows has no dependable way to print a PDF unattended, so the job's plain text is printed.
"""

import base64
import json
import time
from typing import Any
from uuid import uuid4

from navtexdesk.devices.printer.spooler import Condition, Job, JobState, run
from navtexdesk.errors import UserError

# Names and text reach the scripts through the environment and standard input, never as code.
_PREAMBLE = (
    "$ErrorActionPreference = 'Stop'; [Console]::OutputEncoding = New-Object Text.UTF8Encoding $false\n"
)
_PRINTERS = """
ConvertTo-Json @(Get-CimInstance Win32_Printer |
    Select-Object Name, Default, WorkOffline, DetectedErrorState, PrinterState, ExtendedPrinterStatus)
"""
_JOBS = "ConvertTo-Json @(Get-CimInstance Win32_PrintJob | Select-Object Document, StatusMask)"
_WITHDRAW = (
    "Get-CimInstance Win32_PrintJob | Where-Object Document -eq $env:NAVTEXDESK_TICKET | Remove-CimInstance"
)
_PRINT = """
Add-Type -AssemblyName System.Drawing
$text = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String([Console]::In.ReadToEnd()))
$lines = $text -split "`n"
$next = 0
$document = New-Object Drawing.Printing.PrintDocument
$document.PrinterSettings.PrinterName = $env:NAVTEXDESK_PRINTER
$document.DocumentName = $env:NAVTEXDESK_TICKET
$document.PrintController = New-Object Drawing.Printing.StandardPrintController
$document.add_PrintPage({
    param($source, $page)
    $area = $page.PageSettings.PrintableArea
    $margin = if ($area.Width -gt 600) { 40 } else { 0 }
    $size = [Math]::Min(10, ($area.Width - 2 * $margin) * 0.72 / 0.62 / [int]$env:NAVTEXDESK_COLUMNS)
    $font = New-Object Drawing.Font 'Courier New', ([single]$size)
    $step = $font.GetHeight($page.Graphics)
    $y = $margin
    do {
        $page.Graphics.DrawString($lines[$script:next++], $font, [Drawing.Brushes]::Black, $margin, $y)
        $y += $step
    } while ($script:next -lt $lines.Count -and $y + $step -lt $area.Height - $margin)
    $page.HasMorePages = $script:next -lt $lines.Count
})
$document.Print()
"""
# Win32_Printer.DetectedErrorState
_TROUBLES = {4: "out of paper", 6: "out of toner", 7: "door open", 8: "paper jam", 9: "offline"}
_QUEUE_PAUSED, _EXTENDED_PAUSED = 0x1, 8  # a bit of PrinterState, and a value of ExtendedPrinterStatus
# Bits of Win32_PrintJob.StatusMask. With "Keep printed documents", a finished job stays listed.
_JOB_PRINTED = 0x80
_JOB_ENDED = 0x100 | 0x1000 | 0x2000  # deleted, complete, retained
_JOB_GOES_ON = 0x1 | 0x2 | 0x8 | 0x10  # paused, error (which Windows tries again), spooling, printing
_FRESH_S = 5.0


class WindowsSpooler:
    def __init__(self) -> None:
        self._known: list[dict[str, Any]] = []
        self._asked_s = float("-inf")

    def _printers(self) -> list[dict[str, Any]]:
        """Starting PowerShell costs a second, so one answer serves a run of questions."""
        if time.monotonic() - self._asked_s > _FRESH_S:
            self._known, self._asked_s = _query(_PRINTERS), time.monotonic()
        return self._known

    def printers(self) -> list[str]:
        return [printer["Name"] for printer in self._printers()]

    def default(self) -> str | None:
        return next((printer["Name"] for printer in self._printers() if printer["Default"]), None)

    def condition(self, printer: str) -> Condition:
        found = next((each for each in self._printers() if each["Name"] == printer), None)
        if found is None or found["WorkOffline"]:
            return Condition("offline", stopped=True)
        queue_paused = (found.get("PrinterState") or 0) & _QUEUE_PAUSED
        if queue_paused or found.get("ExtendedPrinterStatus") == _EXTENDED_PAUSED:
            return Condition("paused", stopped=True)
        return Condition(_TROUBLES.get(found["DetectedErrorState"], ""))

    def submit(self, printer: str, job: Job) -> str:
        ticket = f"{job.title} {uuid4().hex[:8]}"
        columns = str(max([32, *map(len, job.text.split("\n"))]))
        variables = {
            "NAVTEXDESK_PRINTER": printer,
            "NAVTEXDESK_TICKET": ticket,
            "NAVTEXDESK_COLUMNS": columns,
        }
        _powershell(_PRINT, variables, base64.b64encode(job.text.encode()))
        return ticket

    def state(self, printer: str, ticket: str) -> JobState:
        masks = [job.get("StatusMask") or 0 for job in _query(_JOBS) if job["Document"] == ticket]
        ended = all(mask & _JOB_PRINTED or (mask & _JOB_ENDED and not mask & _JOB_GOES_ON) for mask in masks)
        return "done" if ended else "waiting"

    def withdraw(self, printer: str, ticket: str) -> None:
        _powershell(_WITHDRAW, {"NAVTEXDESK_TICKET": ticket})


def _query(script: str) -> list[dict[str, Any]]:
    try:
        return list(json.loads(_powershell(script, {}).strip() or "[]"))
    except ValueError as error:
        raise UserError("Windows gave no readable list of its printers.") from error


def _powershell(script: str, variables: dict[str, str], data: bytes = b"") -> str:
    encoded = base64.b64encode((_PREAMBLE + script).encode("utf-16-le")).decode()
    command = ["powershell", "-NoProfile", "-NonInteractive", "-InputFormat", "None", "-EncodedCommand"]
    output, complaint = run([*command, encoded], variables, data)
    if complaint is not None:
        raise UserError("Windows could not reach the printer; check it under Printers & scanners.")
    return output
