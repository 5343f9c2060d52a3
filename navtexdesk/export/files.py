"""Saves documents and messages in the format that a file's name asks for."""

import os
import time
from contextlib import suppress
from pathlib import Path

from navtexdesk.devices.printer.paper import Paper
from navtexdesk.errors import UserError
from navtexdesk.export.document import Document, of_messages
from navtexdesk.export.gpx import layer_of, make_gpx
from navtexdesk.export.text import document_text
from navtexdesk.nmea.nrx import nrx_sentences
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import Store
from navtexdesk.wording.left_out import sentences

FORMATS = {".pdf": "PDF", ".txt": "Text", ".gpx": "GPX layer", ".nmea": "NRX sentences"}


def save_messages(path: Path, store: Store, selection: Selection, paper: Paper) -> tuple[int, list[str]]:
    """Returns how many were saved, and sentences for the user about anything that the file lacks."""
    suffix, own, now_utc = path.suffix.lower(), selection.own, selection.now_utc
    if suffix not in FORMATS:
        raise UserError(f"Cannot tell the format of {path}; end its name in .pdf, .txt, .gpx or .nmea.")
    if suffix == ".gpx":
        layer, lacking = layer_of(store, selection)
        write_whole(path, make_gpx(layer))
        return len({each.item.row for each in layer.plotted}), lacking
    entries = store.messages.select(selection)
    lacking = sentences(store.messages.left_out(selection, len(entries)))
    if suffix == ".nmea":
        lines = (line for count, entry in enumerate(entries) for line in nrx_sentences(entry.nrx, count))
        write_whole(path, "".join(lines).encode("ascii"))
    else:
        lacking += save_document(path, of_messages(entries, own, now_utc), paper)
    return len(entries), lacking


def save_document(path: Path, document: Document, paper: Paper) -> list[str]:
    """Returns sentences for the user about anything that the file lacks."""
    if path.suffix.lower() == ".txt":
        write_whole(path, document_text(document).replace("\n", os.linesep).encode())
        return []
    if path.suffix.lower() != ".pdf":
        raise UserError(f"This can be saved only as .pdf or .txt, not as {path.name}.")
    from navtexdesk.export.pdf import make_pdf  # reportlab is slow to import

    pdf = make_pdf(document, paper)
    write_whole(path, pdf.data)
    return pdf.problems


def write_whole(path: Path, data: bytes) -> None:
    """A reader sees the old file or the new one, never a part; a failure leaves the old one."""
    target = Path(os.path.realpath(path))
    fresh = target.with_name(f".navtexdesk-{os.getpid()}-{id(data)}.part")
    try:
        if target.exists() and not target.is_file():  # a pipe or a device must not be replaced
            target.write_bytes(data)
            return
        fresh.write_bytes(data)
        _replace(fresh, target)
    except OSError as error:
        with suppress(OSError):
            fresh.unlink()
        raise UserError(f"Cannot write {path}: {error.strerror}.") from error


def _replace(fresh: Path, target: Path) -> None:
    """Windows refuses while a chart plotter or a virus scanner has the file open, mostly for a moment."""
    for _ in range(5):
        with suppress(PermissionError):
            fresh.replace(target)
            return
        time.sleep(0.1)
    fresh.replace(target)
