"""The `navtexdesk` command: its global option, its table of commands, and its exit statuses."""

import gc
import importlib
import io
import os
import re
import sys
from pathlib import Path

import click

from navtexdesk import __version__
from navtexdesk.devices import child
from navtexdesk.errors import UserError

# Each module is imported only when one of its commands runs, so that a command starts quickly.
_MODULES = {
    "calls": "calls mmsi",
    "coverage": "coverage",
    "decode": "decode",
    "encode": "encode encode-dsc",
    "exchange": "export import print",
    "heard": "heard names",
    "logs": "journal log",
    "memory": "ack alerts applied list tag",
    "now": "aside now route",
    "page": "page",
    "pictures": "pictures",
    "ports": "ports",
    "receive": "demo run selftest status",
    "setup": "bug-report config devices masks position receivers",
    "tuning": "rig schedule stations",
}
COMMANDS = {name: module for module, names in _MODULES.items() for name in names.split()}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        found = vars(importlib.import_module(f"navtexdesk.cli.{COMMANDS[cmd_name]}")).values()
        return next(each for each in found if isinstance(each, click.Command) and each.name == cmd_name)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`--near` takes two words, and a locator is only one."""
        at = args.index("--near") + 1 if "--near" in args[:-1] else 0
        if at and re.match("[A-Za-z]{2}[0-9]", args[at]):
            args.insert(at + 1, "")
        return super().parse_args(ctx, args)


@click.group(
    cls=_Commands, invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.option("--data-dir", type=Path, metavar="DIR", help="Keep messages and settings in this folder.")
@click.version_option(__version__, prog_name="NavtexDesk")
@click.pass_context
def cli(context: click.Context, data_dir: Path | None) -> None:
    """A NAVTEX, HF-MSI and DSC receiver. With no command, it opens the window and listens."""
    context.obj = data_dir
    if context.invoked_subcommand is None:
        from navtexdesk.cli.receive import open_window

        open_window()


def main() -> None:
    # The decoder's matrices are small: further threads would only spin, and drain the battery.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    # By default, a tenth of the start is spent on searching what has just been imported for garbage.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    if sys.argv[1:2] == [child.FLAG] and sys.argv[2:3] and sys.argv[2].startswith("navtexdesk."):
        del sys.argv[:2]
        importlib.import_module(sys.argv[0]).main()
    else:
        status = run()
        gc.freeze()  # Spares a last search for garbage.
        sys.exit(status)


def run(arguments: list[str] | None = None) -> int:
    """With no arguments given, click reads the command line, and on Windows expands `*.wav` in it."""
    try:
        return int(cli.main(arguments, "navtexdesk", standalone_mode=False) or 0)
    except (UserError, click.ClickException) as error:
        from navtexdesk.cli.common import tell

        tell(error.format_message() if isinstance(error, click.ClickException) else str(error))
        return 2
    except OSError as error:
        click.echo(f"Cannot use {error.filename or 'the output'}: {error.strerror}.", err=True)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would try to write it again as it ends
        return 2
    except click.Abort:
        return 130
