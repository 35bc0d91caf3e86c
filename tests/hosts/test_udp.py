"""A UDP port, which works like a serial device server in UDP mode."""

import socket
from collections.abc import Callable
from pathlib import Path

import pytest
from conftest import (ACK, PAPER_REPLY, PAPER_REQUEST, PATIENCE, TTYPLC, Simulator, data, request,
                      ttyplc)

Run = Callable[..., Simulator]


def dial(port: str) -> socket.socket:
    host, _, number = port.rpartition(":")
    client = socket.socket(type=socket.SOCK_DGRAM)
    client.settimeout(PATIENCE)
    client.connect((host, int(number)))
    return client


def exchange(client: socket.socket, frame: bytes = PAPER_REQUEST) -> bytes:
    client.send(frame)
    return client.recv(65536)


@pytest.mark.parametrize("timing", ["real", "instant"])
def test_a_whole_reply_comes_in_one_datagram(run: Run, timing: str) -> None:
    with dial(run("a3sh", "--port", "udp:0", "--timing", timing).port) as client:
        assert exchange(client, request("WR0D000040")) == data("0000" * 64)


def test_a_request_may_be_split_over_datagrams(run: Run) -> None:
    with dial(run("lift", "--port", "udp:0", "--speed", "0").port) as client:
        client.send(PAPER_REQUEST[:9])
        client.send(b"")
        assert exchange(client, PAPER_REQUEST[9:]) == PAPER_REPLY


def test_a_datagram_that_is_longer_than_the_lines_buffer_loses_nothing(run: Run) -> None:
    with dial(run("a3sh", "--port", "udp:0", "--speed", "100").port) as client:
        assert exchange(client, b"x" * 20_000 + request("PC0")) == data("A3")


def test_replies_go_to_the_latest_sender(run: Run) -> None:
    port = run("a3sh", "--port", "udp:0").port
    with dial(port) as first, dial(port) as second:
        assert exchange(first, request("WW0D0000010007")) == ACK
        assert exchange(second, request("WR0D000001")) == data("0007")
        assert exchange(first, request("PC0")) == data("A3")


def test_a_hang_up_closes_the_port_and_the_same_number_comes_back(run: Run) -> None:
    simulator = run("lift", "--port", "udp:0")
    with dial(simulator.port) as client:
        assert exchange(client) == PAPER_REPLY
        simulator.ctl("inject", "hang-up")
        with pytest.raises(ConnectionRefusedError):
            exchange(client)
        simulator.ctl("clear")
        assert exchange(client) == PAPER_REPLY


def test_the_greeting_names_udp_and_its_command_works(run: Run) -> None:
    simulator = run("lift", "--port", "udp:0")
    simulator.expect(f"{simulator.port} (UDP)")
    simulator.expect(f"host udp:{simulator.port} ")
    assert "D112 = 1" in ttyplc("host", f"udp:{simulator.port}", "read", "D112", "--timeout", "20s")


def test_a_command_under_test_can_use_it() -> None:
    assert ttyplc("run", "a3sh", "--port", "udp:0", "--", TTYPLC, "host", "udp:{port}", "read",
                  "D0", "--timeout", "20s") == "D0 = 0\n"


@pytest.mark.parametrize("other, status", [("tcp", 0), ("rfc2217", 0), ("udp", 2)])
def test_its_number_clashes_only_with_another_udp_port(other: str, status: int) -> None:
    Path("two.yaml").write_text("devices: {a: {model: a3sh, port: 'udp:5000'}, "
                                f"b: {{model: a3sh, port: '{other}:5000'}}}}")
    assert ("has this port too" in ttyplc("check", "two.yaml", status=status)) == (status == 2)


def test_a_number_that_is_taken(run: Run) -> None:
    taken = run("lift", "--port", "udp:0").port
    said = ttyplc("run", "lift", "--port", f"udp:{taken}", status=2)
    assert f"udp:{taken}" in said and "already in use" in said
