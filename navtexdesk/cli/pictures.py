"""`pictures`: the fax charts that are stored."""

from pathlib import Path

import click

from navtexdesk.cli.common import data_dir, group, json_option, say_json, say_table, tell
from navtexdesk.errors import UserError
from navtexdesk.export import pictures as stored


@group
@json_option
def pictures(as_json: bool) -> None:
    """List the stored fax charts, the newest first."""
    rows = []
    for path, picture in stored.Album(data_dir()).all().items():
        tagged = stored.is_tagged(path)
        if as_json:
            say_json(picture.to_json() | {"tagged": tagged})
        rows.append((path.stem, picture.caption, "TAGGED" * tagged, str(path)))
    if not rows:
        tell("No fax chart is stored.")
    elif not as_json:
        say_table(rows)


@pictures.command()
@click.argument("names", nargs=-1, required=True)
@click.option("--remove", is_flag=True, help="Take the tag off.")
def tag(names: tuple[str, ...], remove: bool) -> None:
    """Keep charts from being deleted, by name or path."""
    paths = {path.stem: path for path in stored.Album(data_dir()).all()}
    stems = [Path(name).stem for name in names]
    if unknown := [stem for stem in stems if stem not in paths]:
        raise UserError(f"No stored chart is named {unknown[0]!r}; `navtexdesk pictures` lists them.")
    for stem in stems:
        stored.tag(paths[stem], not remove)
        tell(f"Chart {stem} is {'no longer ' * remove}tagged.")
