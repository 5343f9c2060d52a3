"""The options with which `list`, `export` and `print` choose messages."""

import functools
from dataclasses import replace
from typing import Any, get_args

import click

from navtexdesk.cli.common import Command, all_of, open_store, parse_khz, tell
from navtexdesk.settings.masks import letters
from navtexdesk.situation.situation import Situation
from navtexdesk.store.entry import Origin
from navtexdesk.store.messages import Order, Selection
from navtexdesk.store.store import Store
from navtexdesk.watch.survey import ship_now, survey_passage
from navtexdesk.wording.left_out import sentences
from navtexdesk.wording.messages import title

_options = all_of(
    click.option("--all", "everything", is_flag=True, help="Include what the masks hide."),
    click.option("--khz", multiple=True, callback=parse_khz, metavar="F", help="Only this channel."),
    click.option("--station", "stations", default="", metavar="LETTERS", help="Only these stations (B1)."),
    click.option("--subject", "subjects", default="", metavar="LETTERS", help="Only these subjects (B2)."),
    click.option("--search", default="", metavar="WORDS", help="Only messages with all these words."),
    click.option("--number", "rows", multiple=True, type=click.IntRange(1, 2**62), help="Only this message."),
    click.option(
        "--origin", type=click.Choice(get_args(Origin), case_sensitive=False), help="Only from there."
    ),
    click.option("--new", is_flag=True, help="Only unacknowledged messages."),
    click.option("--tagged", is_flag=True, help="Only tagged messages."),
    click.option("--aside", is_flag=True, default=None, help="Only those that were put aside."),
    click.option("--in-force", is_flag=True, help="Leave out cancelled and expired messages."),
    click.option("--within", "within_nm", type=click.FloatRange(0), metavar="NM", help="Only this near."),
    click.option(
        "--along",
        "along_nm",
        type=click.FloatRange(0),
        metavar="NM",
        help="Only this near the route, as met.",
    ),
    click.option("--sort", "order", type=click.Choice(get_args(Order), case_sensitive=False)),
    click.option("--limit", type=click.IntRange(1, 2**31), metavar="N", help="At most this many."),
)
_PLAIN = ("khz", "search", "rows", "origin", "new", "tagged", "aside", "in_force", "within_nm", "limit")


def with_selection(command: Command) -> Command:
    """Adds the options, and calls the command with `store`, `selection` and `along_nm` in their place."""

    @functools.wraps(command)
    def run(everything: bool, stations: str, subjects: str, order: Order | None, **options: Any) -> Any:
        store = open_store()
        ship, now_utc = ship_now(store)
        selection = Selection(
            stations=letters(stations),
            subjects=letters(subjects),
            mask=None if everything else "display",
            own=ship.position,
            now_utc=now_utc,
            order=order or ("newest" if options["along_nm"] is None else "given"),
            **{name: options.pop(name) for name in _PLAIN},
        )
        return command(store=store, selection=selection, **options)

    return _options(run)


def on_the_route(store: Store, selection: Selection, along_nm: float) -> tuple[Selection, Situation]:
    """Narrowed to the hazards that near it. What that leaves out is told at once."""
    passage = survey_passage(store, ship_now(store)[0], selection, along_nm, astern=True)
    listed = passage.met[: selection.limit]
    for sentence in sentences(passage.beyond(listed + passage.unplaced)):
        tell(sentence)
    if passage.unplaced:
        tell(f"With no position, so they may be anywhere: {len(passage.unplaced)}.")
    for item, *_ in passage.unplaced:
        tell(f"  No. {item.row}  {item.entry.id or ''}  {title(item.entry, item.warning)}")
    # No message has the number 0, and no numbers at all would select everything.
    return replace(selection, rows=passage.copies(listed) or (0,), within_nm=None, limit=None), passage


def tell_left_out(store: Store, selection: Selection, shown: int) -> bool:
    """True if anything was."""
    omitted = sentences(store.messages.left_out(selection, shown))
    for sentence in omitted:
        tell(sentence)
    return bool(omitted)
