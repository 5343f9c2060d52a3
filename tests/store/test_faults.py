import json
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress

import pytest

from navtexdesk.decoders.sitor.framing import plain_message
from navtexdesk.errors import UserError
from navtexdesk.settings.receivers import ReceiverSetup
from navtexdesk.store.entry import Source
from navtexdesk.store.file.layout import FORMAT, PAGE_BYTES
from navtexdesk.store.messages import Selection
from navtexdesk.store.store import FILE_NAME, Store
from navtexdesk.watch.events import MessageAnnounced
from support.commands import navtexdesk
from support.shared import ROOT
from support.signals import made_up
from support.simulation import START_UTC, Simulation

TEXTS = [made_up(f"{letter}A{n:02d}", words=60) for letter in "EG" for n in range(1, 100)]


def texts_in(store):
    return [entry.text for entry in store.messages.select(Selection(order="oldest"))]


def filled(folder):
    with Store(folder) as store:
        store.memory.file_all(
            (plain_message(text), Source("live", 518.0, "one"), START_UTC) for text in TEXTS
        )
        root = store.db.value("SELECT rootpage FROM sqlite_master WHERE name = 'messages'")
    return folder / FILE_NAME, root


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_100_kills_lose_no_announced_message(data_dir):
    command = [sys.executable, "-m", "support.kills", data_dir, "100"]
    printed = subprocess.run(command, cwd=ROOT / "tests", capture_output=True, check=True).stdout
    announced = set(map(json.loads, printed.splitlines()))
    with Store(data_dir) as store:
        assert not list(data_dir.glob("*damaged*"))
        assert store.db.value("PRAGMA integrity_check") == "ok"
        assert len(announced) >= 100
        assert announced <= set(texts_in(store))


def test_with_a_full_disk_reception_goes_on_and_is_written_later(small_disk):
    texts = [made_up("EA01"), made_up("ED02"), made_up("EB03")]
    with Simulation(small_disk) as sim:
        sim.receive(texts[0])
        with suppress(OSError):
            (small_disk / "ballast").write_bytes(bytes(3_000_000))
        for text in [*texts, texts[2]]:
            sim.receive(text[:30], draft=True)
            sim.receive(text)
        assert [event.entry.text for event in sim.seen(MessageAnnounced)] == texts
        assert "full" in sim.alerts("storage")[0].text
        assert sim.alerts("sar")
        assert [
            found["text"] for found in navtexdesk("--data-dir", small_disk, "list", "--json").objects
        ] == texts[:1]
        sim.run(4)
        assert navtexdesk("--data-dir", small_disk, "alerts", "--json").objects[0]["id"] == "ED02"
        navtexdesk("--data-dir", small_disk, "ack", sim.alerts("sar")[0].instance)
        sim.run(1)
        assert not sim.alerts("sar")
        sim.receive(texts[1].replace("02", "00"))
        texts.append(texts[1].replace("02", "00"))
        (small_disk / "ballast").unlink()
        sim.run(10)
        assert texts_in(sim.store) == texts
        assert len(sim.seen(MessageAnnounced)) == 4
        assert [(alert.kind, alert.state) for alert in sim.store.alerts.active()] == [
            ("sar", "V"),
            ("storage", "U"),
        ]


def test_a_locked_database_delays_writing_but_loses_nothing(data_dir):
    with Simulation(data_dir) as sim, closing(sqlite3.connect(data_dir / FILE_NAME)) as other:
        other.execute("BEGIN EXCLUSIVE")
        sim.receive(made_up("ED01"))
        assert sim.alerts("sar") and sim.seen(MessageAnnounced)
        sim.run(10)
        assert sim.alerts("storage")
        other.rollback()
        sim.run(10)
        assert texts_in(sim.store) == [made_up("ED01")]


def test_the_page_catches_up_at_once_if_it_opened_during_a_write(data_dir):
    with Store(data_dir) as writer:
        writer.db.run("BEGIN EXCLUSIVE")
        with Store(data_dir, verify=False, role="window") as page:
            assert texts_in(page) == []
            writer.db.run("COMMIT")
            writer.memory.file(plain_message(TEXTS[0]), Source("live", 518), START_UTC)
            page.refresh()
            assert texts_in(page) == TEXTS[:1]


def overwritten(data, start, length):
    return data[:start] + b"\xa5" * length + data[start + length :]


@pytest.mark.parametrize(
    ("damage", "least"),
    [
        (lambda data, root: overwritten(data, 0, 100), len(TEXTS)),
        (lambda data, root: overwritten(data, 100, 8000), len(TEXTS)),
        (lambda data, root: overwritten(data, (root - 1) * PAGE_BYTES, 4096), len(TEXTS)),
        (
            lambda data, root: overwritten(
                data, data.rindex(b"live" + b"one") // PAGE_BYTES * PAGE_BYTES, 512
            ),
            150,
        ),
        (lambda data, root: data[: len(data) * 4 // 5], 60),
        (lambda data, root: b"This is not a database at all." * 20, 0),
        (lambda data, root: data.replace(b"error_rate REAL", b"error_rXte REAL"), len(TEXTS)),
        (
            lambda data, root: data.replace(b"CREATE TABLE settings", b"CREATE \xa5\xa5BLE settings"),
            len(TEXTS),
        ),
    ],
    ids=["header", "schema", "root", "leaf", "cut off", "other file", "name", "not text"],
)
def test_a_damaged_database_is_set_aside_and_recovered(data_dir, damage, least):
    path, root = filled(data_dir)
    damaged = damage(path.read_bytes(), root)
    path.write_bytes(damaged)
    with Store(data_dir) as store:
        assert "was damaged" in store.recovered
        assert (data_dir / "navtexdesk.damaged-1.sqlite").read_bytes() == damaged
        assert set(texts_in(store)) <= set(TEXTS)
        assert len(texts_in(store)) >= least
        assert store.db.value("PRAGMA integrity_check") == "ok"
        assert store.memory.file(plain_message(made_up("XA01")), Source("live", 518.0), START_UTC).row


def test_damage_under_a_running_receiver_is_mended_and_alerted(data_dir):
    path, _ = filled(data_dir)
    with Simulation(data_dir) as sim:
        with path.open("r+b") as file:
            file.write(b"\xa5" * 100)
        sim.receive(made_up("XA01"))
        assert "damaged" in sim.alerts("storage")[0].text
        assert texts_in(sim.store) == [*TEXTS, made_up("XA01")]


@pytest.mark.parametrize("mishap", [lambda path: path.write_bytes(b""), lambda path: path.unlink()])
def test_a_running_receiver_keeps_its_settings_and_alerts_when_the_file_is_lost(data_dir, mishap):
    with Simulation(data_dir, receivers=[ReceiverSetup(input="radio")]) as sim:
        sim.receive(made_up("ED01"))
        mishap(data_dir / FILE_NAME)
        sim.run(1)
        sim.restart()
        assert [alert.title for alert in sim.alerts()] == ["SAR: RX", "MEMORY DAMAGED"]
        assert list(sim.lines) == ["radio"]


def test_recovery_by_another_command_is_alerted(data_dir):
    path, _ = filled(data_dir)
    path.write_bytes(overwritten(path.read_bytes(), 0, 100))
    assert "was damaged" in navtexdesk("alerts").stderr
    with Simulation(data_dir) as sim:
        assert "198 messages were recovered" in sim.alerts("storage")[0].text


def test_a_damaged_record_does_not_keep_its_repeat_out(data_dir):
    with Simulation(data_dir) as sim:
        sim.receive(made_up("ED01")[:-10])
        sim.store.db.run("UPDATE evidence SET soft = x'01ff'")
        sim.receive(made_up("ED01"))
        assert (len(sim.alerts("sar")), texts_in(sim.store)[-1]) == (1, made_up("ED01"))


def test_a_store_from_a_newer_version_is_refused_untouched(data_dir):
    path, _ = filled(data_dir)
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT + 1}")
    before = path.read_bytes()
    with pytest.raises(UserError, match="newer NavtexDesk"):
        Store(data_dir)
    assert "newer" in navtexdesk("run", status=2).stderr
    assert (path.read_bytes(), list(data_dir.iterdir())) == (before, [path])
