"""`page`: the page for tablets and phones."""

import time

import click

from navtexdesk.cli.common import group, json_option, open_store, say, say_json, tell
from navtexdesk.errors import UserError
from navtexdesk.settings.declared import PAGE_LISTEN
from navtexdesk.settings.page import PAGE_KEY, addresses, listener, new_key
from navtexdesk.store.store import Store
from navtexdesk.watch.outputs.page import PART, PageStatus
from navtexdesk.wording.waking import TABLET_IS_SILENT

_PATIENCE_S = 30


@group
@json_option
def page(as_json: bool) -> None:
    """Show the address of the page for tablets and phones, or switch it on or off."""
    _show(open_store(), as_json)


@page.command()
@click.option("--listen", metavar="HOST:PORT", help=f"It is remembered.  [at first: {PAGE_LISTEN.default}]")
@json_option
def on(listen: str | None, as_json: bool) -> None:
    """Serve the page whenever the receiver runs, and show its address."""
    store = open_store()
    settings = store.settings
    before, key = settings.get(PAGE_LISTEN), settings.get(PAGE_KEY)
    listen = before if listen is None else PAGE_LISTEN.parse(listen)

    def keep(listen: str, key: str) -> None:
        with store.db.transaction():
            settings.set(PAGE_LISTEN, listen)
            settings.set(PAGE_KEY, key)

    if not store.running.is_running():
        listener(listen).close()
    keep(listen, key or new_key())
    if (served := _once_followed(store, listen)) and served.fault:
        keep(before, key)
        raise UserError(f"{served.fault} Give another with --listen.")
    _show(store, as_json)
    tell(f"Anyone on the network who has this address can acknowledge alarms. {TABLET_IS_SILENT}")
    if not served:
        tell("It is served while `navtexdesk` or `navtexdesk run` is running.")


@page.command()
def off() -> None:
    """Stop serving the page. Its address never works again."""
    store = open_store()
    store.settings.reset(PAGE_KEY)
    _once_followed(store, "")
    _show(store, False)


def _show(store: Store, as_json: bool) -> None:
    key = store.settings.get(PAGE_KEY)
    urls = addresses(store.settings.get(PAGE_LISTEN), key) if key else []
    if as_json:
        say_json({"kind": "page", "url": urls[0] if urls else None, "urls": urls})
    else:
        say("\n".join(urls) or "The page is off.")


def _once_followed(store: Store, listen: str) -> PageStatus | None:
    """What the running receiver has made of the change; None if there is none that answers."""
    deadline_s = time.monotonic() + _PATIENCE_S
    while (status := store.running.status()) and time.monotonic() < deadline_s:
        served = PageStatus(**status["parts"].get(PART, {}))
        if served.listen == listen and (served.serving or served.fault or not listen):
            return served
        time.sleep(0.1)
    return None
