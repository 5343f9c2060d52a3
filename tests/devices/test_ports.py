import contextlib
import socket
import threading
import time
import tracemalloc

import pytest

from navtexdesk.devices.ports import port as port_module
from navtexdesk.devices.ports import socket_links
from navtexdesk.devices.ports.port import MAX_BACKLOG, MAX_INBOX, Port
from navtexdesk.devices.ports.spec import PortSpec
from navtexdesk.errors import UserError
from support.sentences import FarEnd, Pty, free_port, line, until

BEAT = line("CRHBT,30,A,0")
FULL = line("CRNRX,001,001,00,,,,,,,,,," + "W" * 50)


@pytest.fixture
def stack():
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def open_port(stack, monkeypatch):
    monkeypatch.setattr(port_module, "RETRY_S", 0.05)

    def open_port(kind, address, up=True, **options):
        port = Port(PortSpec(kind, str(address), **options), {"HBT"}, time.monotonic)
        stack.callback(port.join, 10)
        stack.callback(port.close)
        until(lambda: port.status.up is up)
        return port

    return open_port


def connect(stack, port):
    joins = port.joins
    wire = stack.enter_context(socket.create_connection(port.spec.endpoint, timeout=30))
    until(lambda: port.joins > joins)
    return FarEnd(wire)


def talks_both_ways(port, far):
    far.say("GPHDT,90.0,T", "CAHBT,60,A,7")
    assert [heard.sentence.fields for heard in until(lambda: list(port.take(9)))] == [("60", "A", "7")]
    port.send([BEAT], urgent=True)
    far.expect("HBT")


@pytest.mark.parametrize(
    ("typed", "address"),
    [
        ("2000", "127.0.0.1:2000"),
        ("", "127.0.0.1:10110"),
        (" TCP://Plotter.local:39150/ ", "plotter.local:39150"),
        ("192.0.2.7", "192.0.2.7:10110"),
        ("[::1]:2000", "[::1]:2000"),
    ],
)
def test_addresses_as_they_are_typed(typed, address):
    assert PortSpec("TCP-Client", typed).address == address


@pytest.mark.parametrize(
    "arguments",
    [
        ("modem", "1"),
        ("udp", "70000"),
        ("udp", "192.0.2.300:1"),
        ("udp", "a..b:1"),
        ("udp", "1", "both"),
        ("udp", "0.0.0.0:1", "out"),
        ("tcp-server", "1", "out", True),
        ("serial", " "),
        ("serial", "COM3", "in", False, 4801),
    ],
)
def test_a_port_that_cannot_work_is_refused(arguments):
    with pytest.raises(UserError):
        PortSpec(*arguments)


def test_serial_comes_back_after_being_unplugged(open_port, stack, tmp_path):
    device = tmp_path / "ttyUSB0"
    port = open_port("serial", device, up=False)
    assert "plugged in" in port.status.detail
    for _ in range(2):
        port.send([FULL])
        with contextlib.closing(Pty()) as pty:
            device.symlink_to(pty.device)
            far = FarEnd(pty)
            far.expect("NRX")
            talks_both_ways(port, far)
            device.unlink()
        until(lambda: port.status.up is False)


def test_a_tcp_client_reconnects_and_sends_no_stale_alerts(open_port, stack):
    server = stack.enter_context(socket.socket())
    server.bind(("127.0.0.1", 0))
    server.settimeout(30)
    port = open_port("tcp-client", server.getsockname()[1], up=False)
    port.send([line("CRHBT,30,V,9")], urgent=True)
    server.listen()
    for joins in (1, 2):
        with server.accept()[0] as wire:
            until(lambda: port.joins == joins)  # noqa: B023
            far = FarEnd(wire)
            talks_both_ways(port, far)
            assert far.raw == BEAT.encode()


def test_a_server_waits_for_a_port_number_that_is_taken(open_port, stack):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = open_port("tcp-server", other.getsockname()[1], up=False)
        assert "another program" in port.status.detail
    until(lambda: port.status.up)
    talks_both_ways(port, connect(stack, port))


def test_urgent_groups_overtake_but_never_split_a_message(open_port, stack):
    server = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    server.bind(("127.0.0.1", 0))
    port, far = open_port("udp", server.getsockname()[1]), FarEnd(server)
    for _ in range(20):
        port.send([FULL] * 50)
    until(far.listen)
    port.send([BEAT], urgent=True)
    until(lambda: far.matching("HBT"))
    place = [sentence.msgID for sentence in far.heard].index("HBT")
    assert place % 50 == 0 and place < 1000


def test_endless_answers_do_not_starve_messages(open_port, stack):
    server = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    server.bind(("127.0.0.1", 0))
    port = open_port("udp", server.getsockname()[1])

    def ask():
        for _ in range(200):
            port.answer([BEAT])

    ask()
    port.send([FULL])
    FarEnd(server, ask).expect("NRX")
    assert port.status.dropped == 0


def test_udp_in_the_framing_of_iec_61162_450(open_port, stack):
    wire = stack.enter_context(socket.socket(type=socket.SOCK_DGRAM))
    wire.bind(("127.0.0.1", 0))
    wire.settimeout(30)
    open_port("udp", wire.getsockname()[1], iec450=True).send([BEAT])
    assert wire.recv(2000) == f"UdPbC\0\\{line('s:CR0001,n:1')[1:-2]}\\{BEAT}".encode()

    port = open_port("udp", free_port(socket.SOCK_DGRAM), direction="in")
    for count, to in enumerate(["EI0001", "CR0001"]):
        tags = line(f"s:CA0001,d:{to}")[1:-2]
        wire.sendto(f"UdPbC\0\\{tags}\\{line(f'CAHBT,30,A,{count}')}".encode(), port.spec.endpoint)
    assert [heard.sentence.field(3) for heard in until(lambda: list(port.take(9)))] == ["1"]


def test_a_stalled_client_is_dropped_and_delays_nobody(open_port, stack):
    port = open_port("tcp-server", free_port())
    connect(stack, port).wire.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    reader, sent = connect(stack, port).wire, 0
    while "2 clients" in port.status.detail:
        port.send([FULL] * 5000)
        sent += 1
        assert sent < 200
        left = 5000 * len(FULL)
        while left:
            left -= len(reader.recv(left))
    assert "1 client" in port.status.detail


def test_output_that_cannot_leave_is_bounded(open_port, tmp_path):
    port = open_port("serial", tmp_path / "absent", up=False)
    for _ in range(300):
        port.send([FULL] * 100)
    assert (port.backlog, port.status.dropped) == (MAX_BACKLOG, 30_000 - MAX_BACKLOG)


def test_a_serial_port_that_nobody_reads_still_listens(open_port, stack):
    pty = stack.enter_context(contextlib.closing(Pty()))
    port = open_port("serial", pty.device)
    port.send([FULL] * 999)
    port.send([FULL])
    until(lambda: not port.backlog)
    FarEnd(pty).say("CAHBT,60,A,7")
    assert until(lambda: list(port.take(9))) and port.joins == 1


def test_junk_and_an_endless_line_take_no_memory(open_port, stack, monkeypatch):
    monkeypatch.setattr(port_module, "MAX_READ_BYTES_PER_S", 1e9)
    port = open_port("tcp-server", free_port())
    far, junk = connect(stack, port), bytes(range(256)) * 100 + b"$GPRMC," + b"9" * 3_000_000
    tracemalloc.start()
    far.wire.sendall(junk)
    until(lambda: port.status.bytes_in == len(junk))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000
    talks_both_ways(port, far)


def test_a_flood_is_held_back_and_none_of_it_lost(open_port, stack):
    port = open_port("tcp-server", free_port())
    far = connect(stack, port)
    flood = threading.Thread(target=far.say, args=["CAHBT,60,A,7"] * 3000)
    flood.start()
    until(lambda: port.status.sentences_in >= MAX_INBOX)
    port.send([BEAT], urgent=True)
    far.expect("HBT")
    taken = list(port.take(3000))
    assert len(taken) < 2 * MAX_INBOX
    until(lambda: len(taken) == 3000, lambda: taken.extend(port.take(3000)))
    flood.join()


def test_clients_are_limited_and_those_that_left_make_room(open_port, stack, monkeypatch):
    monkeypatch.setattr(socket_links, "MAX_CLIENTS", 2)
    port = open_port("tcp-server", free_port())
    first, second = connect(stack, port), connect(stack, port)
    with socket.create_connection(port.spec.endpoint, timeout=30) as third:
        assert third.recv(1) == b""
    first.wire.close()
    until(lambda: "1 client" in port.status.detail)
    talks_both_ways(port, connect(stack, port))
    second.expect("HBT")


def test_a_web_page_cannot_post_sentences(open_port, stack):
    port = open_port("tcp-server", free_port())
    far = connect(stack, port)
    far.wire.sendall(b"POST / HTTP/1.1\r\n\r\n" + BEAT.encode())
    assert far.wire.recv(1) == b"" and not list(port.take(9))
