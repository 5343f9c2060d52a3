"""What several commands share: the store, and output that is safe on a terminal."""

import functools
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from navtexdesk.errors import UserError

if TYPE_CHECKING:
    from navtexdesk.store.file.database import Role
    from navtexdesk.store.store import Store

_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")

Command = Callable[..., Any]
json_option = click.option("--json", "as_json", is_flag=True, help="Write one JSON object a line.")


def all_of(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """Several options as one, which the help lists in this order."""
    return lambda command: functools.reduce(lambda done, option: option(done), reversed(options), command)


def group(alone: Command) -> click.Group:
    """Of subcommands. `alone` runs when none of them is named."""

    @functools.wraps(alone)
    def run(**options: Any) -> Any:
        return None if click.get_current_context().invoked_subcommand else alone(**options)

    return click.group(invoke_without_command=True)(run)


def data_dir() -> Path:
    from navtexdesk.store.file.folder import default_data_dir

    chosen: Path | None = click.get_current_context().find_root().obj
    return chosen or default_data_dir()


def open_store(role: "Role" = "command") -> "Store":
    """It is closed when the command ends."""
    return click.get_current_context().with_resource(_store(role))


@contextmanager
def _store(role: "Role") -> Iterator["Store"]:
    from navtexdesk.store.file.database import DamagedError
    from navtexdesk.store.store import Store

    with Store(data_dir(), role=role) as store:
        if store.recovered:
            tell(store.recovered)
        try:
            yield store
        except DamagedError as error:  # of a kind that the quick check on opening misses
            store.recover()
            raise UserError(f"{store.recovered or error} Give the command again.") from error


def say(text: str = "", *, end: str = "\n") -> None:
    """A result, on standard output. Control characters in it cannot reach the terminal."""
    click.echo(_CONTROL.sub("*", text) + end, nl=False)


def tell(text: str) -> None:
    """A message about the work, on standard error."""
    click.echo(_CONTROL.sub("*", text), err=True)


def say_json(fields: dict[str, Any]) -> None:
    line = json.dumps(fields, ensure_ascii=False, default=str)
    click.echo(_CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", line))


def say_table(rows: Iterable[Sequence[str]]) -> None:
    table = list(rows)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        say("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def parse_khz(context: click.Context, parameter: click.Parameter, value: Any) -> Any:
    """The callback of a `--khz` option."""
    from navtexdesk.settings.receivers import parse_khz

    if isinstance(value, tuple):
        return tuple(map(parse_khz, value))
    return None if value is None else parse_khz(value)
