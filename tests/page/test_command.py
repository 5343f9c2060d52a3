"""`page on` and `page off`, beside a real `run`."""

import json
import socket
import subprocess
import sys
import zipfile

import psutil
import pytest

from navtexdesk.cli.main import run
from navtexdesk.errors import UserError
from navtexdesk.settings.page import addresses, parse_listen
from navtexdesk.store.store import Store
from support.browser import fetch
from support.commands import start
from support.sentences import free_port
from support.waiting import wait_for


def test_a_running_receiver_follows_and_keeps_the_key_to_itself(data_dir, tmp_path, capsys, monkeypatch):
    def on(*arguments):
        assert run(["page", "on", "--json", *arguments]) == 0
        return json.loads(capsys.readouterr().out)["url"]

    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/no-sound")
    receiver = start("run", "--input", "-", "--rate", 8000, log=tmp_path / "out", stdin=subprocess.PIPE)
    with Store(data_dir) as store, receiver as process, socket.create_server(("127.0.0.1", 0)) as taken:
        wait_for(store.running.is_running)
        first = on("--listen", f"127.0.0.1:{free_port()}")
        assert "Nearest hazards" in fetch(first).text and on() == first
        assert run(["page", "off"]) == 0
        assert run(["page", "on", "--listen", f"127.0.0.1:{taken.getsockname()[1]}"]) == 2
        assert "in use" in capsys.readouterr().err
        url = on()
        assert (fetch(first).status, fetch(url).status) == (404, 200)

        assert run(["config"]) == run(["status"]) == run(["bug-report", str(tmp_path / "report.zip")]) == 0
        assert run(["config", "page.key"]) == 2
        with zipfile.ZipFile(tmp_path / "report.zip") as report:
            told = [*map(report.read, report.namelist()), "".join(capsys.readouterr()).encode()]
        told += [path.read_bytes() for path in tmp_path.rglob("*.*") if ".sqlite" not in path.name]
        children = psutil.Process(process.pid).children()
        (server,) = (each for each in children if "navtexdesk.page.server" in each.cmdline())
        assert url.split("/")[-2].encode() not in b"".join(told) + str(server.cmdline()).encode()

        process.kill()
        wait_for(lambda: not server.is_running() or server.status() == psutil.STATUS_ZOMBIE)


def test_a_port_that_is_taken_is_refused_before_any_receiver_runs(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert run(["page", "on", "--listen", f"127.0.0.1:{taken.getsockname()[1]}"]) == 2
    assert run(["page"]) == 0 and capsys.readouterr().out == "The page is off.\n"


def test_the_receiver_itself_never_loads_the_server():
    code = "import sys, navtexdesk.cli.receive, navtexdesk.cli.page; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "navtexdesk.watch.outputs.page" in loaded and not {"bottle", "waitress", "segno"} & set(loaded)


def test_where_to_listen_is_read_as_it_is_typed():
    typed = {
        "9000": "0.0.0.0:9000",
        " LocalHost:80": "127.0.0.1:80",
        "10.0.0.2": "10.0.0.2:8518",
        "[::1]:9": "[::1]:9",
    }
    assert {each: parse_listen(each) for each in typed} == typed
    for bad in ("boat:80", "1.2.3:80", "127.0.0.1:0", ":70000", "[x]:80", "1:2:3"):
        with pytest.raises(UserError, match="cannot listen on"):
            parse_listen(bad)
    assert not any("0.0.0.0" in url for url in addresses(parse_listen(""), "key"))
