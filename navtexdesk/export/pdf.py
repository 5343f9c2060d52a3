"""A document as a PDF, on sheets or on a roll."""

import io
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from reportlab import rl_config
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from navtexdesk.devices.printer.paper import MM, Paper
from navtexdesk.export import fonts
from navtexdesk.export.document import Document, PaperChart
from navtexdesk.export.items import Item
from navtexdesk.export.text import Line, lines
from navtexdesk.export.wrap import SPLIT_MARK, width, wrap

rl_config.useA85 = 0  # which makes a file a quarter larger, and slowly
_COLUMN_EM = 0.6  # the width of a monospaced letter
_LEADING_EM = 1.28
_SHEET_HEAD, _SHEET_FOOT = 12 * MM, 3 * MM
_ROLL_FEED = 12 * MM
_DENSE_COLUMNS = 108
_END = Line("", "facts")
"""Drawn as the rule that closes each item."""
_BLANK = Line("", "text")
_CHART = Line("", "heading")
"""Where the chart begins."""


class Pdf(NamedTuple):
    data: bytes
    page_size: tuple[float, float]
    problems: list[str]
    """Sentences for the user, about fonts that are missing."""


class _Grid:
    """A page, measured in lines."""

    def __init__(self, document: Document, paper: Paper) -> None:
        self.paper = replace(paper, columns=_DENSE_COLUMNS) if document.dense and not paper.roll else paper
        self.font_size = self.paper.column_width / _COLUMN_EM
        self.leading = self.font_size * _LEADING_EM
        self.above = paper.margin + (0 if paper.roll else _SHEET_HEAD)
        self.below = _ROLL_FEED if paper.roll else paper.margin + _SHEET_FOOT
        self.text_width = paper.width - 2 * paper.margin
        self.rows = int((paper.height - self.above - self.below) / self.leading)
        self.chart_rows = round(self.text_width * (1.2 if paper.roll else 0.78) / self.leading)


def make_pdf(document: Document, paper: Paper) -> Pdf:
    grid = _Grid(document, paper)
    with fonts.LOCK:
        texts = (document.preface, *(item.text for item in document.items))
        problems = sorted({problem for text in texts for problem in fonts.missing(text)})
        pages = _paginate(document, grid)
        height = grid.above + max(map(len, pages)) * grid.leading + grid.below if paper.roll else paper.height
        output = io.BytesIO()
        canvas = Canvas(output, pagesize=(paper.width, height), pageCompression=1)
        canvas.setTitle(f"NavtexDesk: {document.title}")
        canvas.setAuthor("NavtexDesk")
        for number, page in enumerate(pages, 1):
            if not paper.roll:
                _draw_margins(canvas, paper, document, f"Page {number} of {len(pages)}")
            _draw_page(canvas, grid, page, document.chart, height - grid.above)
            canvas.showPage()
        canvas.save()
    return Pdf(output.getvalue(), (paper.width, height), problems)


def page_count(document: Document, paper: Paper) -> int:
    with fonts.LOCK:
        return len(_paginate(document, _Grid(document, paper)))


def _paginate(document: Document, grid: _Grid) -> list[list[Line]]:
    """An item that fits on a sheet is not divided between two."""
    columns = grid.paper.columns
    page = []
    if document.preface:
        title = f"{document.title}\n{document.made_utc:%Y-%m-%d %H:%M} UTC"
        page += [Line(text, "heading") for text in wrap(title, columns) if grid.paper.roll]
        page += [*(Line(text, "text") for text in wrap(document.preface, columns)), _END, _BLANK]
    pages = [page]
    for index, item in enumerate(document.items):
        if document.chart and index == document.before_chart:
            if grid.rows - len(pages[-1]) < grid.chart_rows:
                pages.append([])
            pages[-1] += [_CHART, *[_BLANK] * grid.chart_rows]
        block = [*lines(_in_available_fonts(item), columns), *[_END] * (not item.is_table)]
        room = grid.rows - len(pages[-1])
        is_kept_whole = len(block) < grid.rows / 2 and not (grid.paper.roll or item.is_table)
        if room < len(block) and (room < 8 or is_kept_whole):
            pages.append([])
        for line in block:
            if len(pages[-1]) >= grid.rows and line is not _END:
                heading = wrap(f"{item.heading} (continued)", columns) if not grid.paper.roll else []
                pages.append([Line(text, "heading") for text in heading])
                pages[-1] += [each for each in block[:2] if each.style == "label" and heading]
            pages[-1].append(line)
        pages[-1].append(_BLANK)
    return pages


def _in_available_fonts(item: Item) -> Item:
    problems = sorted(fonts.missing(item.text))
    if not problems:
        return item
    as_sent = ["Printed in the Latin letters that were sent."] if item.latin else []
    return replace(item, notes=(*item.notes, *problems, *as_sent), text=item.latin or item.text)


def _draw_margins(canvas: Canvas, paper: Paper, document: Document, page_number: str) -> None:
    left, right, top = paper.margin, paper.width - paper.margin, paper.height - paper.margin
    canvas.setFont("Helvetica-Bold", 15)
    canvas.drawString(left, top - 12, document.title)
    canvas.setFont("Helvetica", 9.5)
    canvas.drawRightString(right, top - 12, f"{document.made_utc:%Y-%m-%d %H:%M} UTC")
    canvas.setLineWidth(1.2)
    canvas.line(left, top - 20, right, top - 20)
    canvas.setFont("Helvetica", 7.5)
    key = (
        f"NavtexDesk      * a character lost in reception      {SPLIT_MARK} the word goes on in the next line"
    )
    canvas.drawString(left, paper.margin - 12, key)
    canvas.drawRightString(right, paper.margin - 12, page_number)


def _draw_chart(canvas: Canvas, grid: _Grid, chart: PaperChart, top: float) -> None:
    from navtexdesk.export.chart import draw_chart  # brings in numpy and the coastlines

    height = grid.chart_rows * grid.leading
    draw_chart(canvas, chart, grid.paper.margin, top - height, grid.text_width, height)


@lru_cache(maxsize=64)
def _percent_to_fill(span: float, sample: str, font: str, size: float) -> float:
    return 100 * span / (stringWidth(sample, font, size) or span)


def _draw_page(canvas: Canvas, grid: _Grid, page: list[Line], chart: PaperChart | None, top: float) -> None:
    """Its text is one object, since reportlab takes far longer over many small ones."""
    paper, leading, text = grid.paper, grid.leading, canvas.beginText()
    pen = next_line = None
    canvas.setLineWidth(0.5)
    for row, line in enumerate(page, 1):
        x, baseline = paper.margin, top - (row - 0.25) * leading
        if chart and line is _CHART:
            _draw_chart(canvas, grid, chart, top - (row - 1) * leading)
        if line is _END:
            canvas.line(x, baseline, x + grid.text_width, baseline)
        if is_ours := line.style not in ("text", "label"):
            baseline += 0.4 * leading  # opens a gap between what we say and what was received
        # Roll printers have no grey.
        if line.text and line.style == "heading" and not paper.roll:
            canvas.setFillGray(0.91)
            canvas.rect(x - 3, baseline - 0.27 * leading, grid.text_width + 6, leading, stroke=0, fill=1)
            canvas.setFillGray(0)
        grey = 0.3 if line.style == "facts" and not paper.roll else 0
        for font, piece in fonts.runs(line.text, bold=line.style in ("heading", "note", "label")):
            # Every font is made to fill the same columns, so that Chinese lines end where they should.
            span, sample = width(piece) * paper.column_width, "0" if piece.isascii() else piece
            size = grid.font_size if width(piece) == len(piece) else 2 * paper.column_width
            if pen != (pen := (font, size, grey, sample)):
                text.setFont(font, size, leading)
                text.setFillGray(grey)
                text.setHorizScale(_percent_to_fill(width(sample) * paper.column_width, sample, font, size))
            if next_line != (x, is_ours, row):
                text.setTextOrigin(x, baseline)
            text.textLine(piece)
            x, next_line = x + span, (x, is_ours, row + 1)
    canvas.drawText(text)
