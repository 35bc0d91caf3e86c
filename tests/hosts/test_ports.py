"""TCP, RFC 2217, a serial device, and --strict."""

import fcntl
import os
import select
import socket
import struct
import termios
import tty
from pathlib import Path

import pytest
import serial
from conftest import (ACK, PAPER_REPLY, PAPER_REQUEST, PATIENCE, TTYPLC, Api, ask, data, open_port,
                      request, ttyplc, until)


def dial(simulator):
    host, _, number = simulator.port.rpartition(":")
    return socket.create_connection((host, int(number)), PATIENCE)


def exchange(client, frame=PAPER_REQUEST):
    client.sendall(frame)
    return client.makefile("rb").readline()


def telnet(simulator, baud=19200, **settings):
    return serial.serial_for_url(f"rfc2217://{simulator.port}", baud, timeout=PATIENCE,
                                 **{"bytesize": 7, "parity": "E"} | settings)


@pytest.mark.parametrize("kind", ["tcp", "rfc2217"])
def test_a_second_client_is_told_why_and_the_first_goes_on(run, kind):
    simulator = run("lift", "--port", f"{kind}:0")
    assert simulator.port.startswith("127.0.0.1:")
    with dial(simulator) as first:
        assert exchange(first) == PAPER_REPLY
        with dial(simulator) as second:
            assert b"has a host already" in second.makefile("rb").read()
        simulator.expect("is turned away")
        for job in (["read", "D112"], ["read", "DM0"], ["send", "<ENQ>00FFBRAX00400542<CR><LF>"]):
            said = ttyplc("host", simulator.port, *job, "--timeout", "20s", status=2)
            assert said == "ttyplc: this port has a host already, at %s:%d\n" % first.getsockname()
        assert exchange(first) == PAPER_REPLY
    for port in (simulator.port, simulator.port.rpartition(":")[2]):
        assert "D112 = 1" in ttyplc("host", port, "read", "D112", "--timeout", "20s")


@pytest.mark.parametrize("resets", [False, True])
def test_a_client_that_died_in_mid_frame_leaves_nothing_to_the_next(run, resets):
    simulator = run("lift", "--port", "tcp:0", "--timing", "instant")
    for _ in range(200):
        with dial(simulator) as client:
            assert exchange(client) == PAPER_REPLY
            client.sendall(PAPER_REQUEST[:9])
            client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", resets, 0))


def test_a_client_that_died_far_ahead_of_the_wire_does_not_block_the_next(run):
    simulator = run("lift", "--port", "tcp:0")
    with dial(simulator) as dead:
        dead.setblocking(False)
        with pytest.raises(BlockingIOError):
            while True:
                dead.send(b"x" * 65536)
    with dial(simulator) as client:
        assert exchange(client) == PAPER_REPLY
    simulator.expect("They are dropped, for a new one")


def test_a_client_stays_connected_over_a_reset(run):
    simulator = run("lift", "--port", "tcp://127.0.0.1:0")
    with dial(simulator) as client:
        assert exchange(client) == PAPER_REPLY
        simulator.ctl("reset")
        assert exchange(client) == PAPER_REPLY


def test_a_client_that_has_finished_writing_still_gets_its_reply(run):
    with dial(run("lift", "--port", "tcp:0")) as client:
        client.sendall(PAPER_REQUEST)
        client.shutdown(socket.SHUT_WR)
        assert client.makefile("rb").read() == PAPER_REPLY


def test_a_hang_up_closes_the_connection_and_the_same_number_comes_back(run):
    simulator = run("lift", "--port", "tcp:0")
    with dial(simulator) as client:
        assert exchange(client) == PAPER_REPLY
        simulator.ctl("inject", "hang-up")
        assert client.recv(1) == b""
    simulator.ctl("clear")
    with dial(simulator) as client:
        assert exchange(client) == PAPER_REPLY


@pytest.mark.parametrize("settings, words", [
    ({"bytesize": 8, "parity": "N"}, "8 data bits and no parity"), ({"parity": "M"}, "mark parity"),
    ({"baud": 9600}, "9600 baud")])
def test_rfc2217_reports_a_mismatch(run, settings, words):
    simulator = run("lift", "--port", "rfc2217:0")
    with telnet(simulator, **settings) as port:
        port.write(PAPER_REQUEST)
        assert port.readline() == PAPER_REPLY
    simulator.expect(f"the host is set to {words}, and the PLC to 19200 7E1")


def test_rfc2217_has_modem_lines_both_ways(run):
    simulator = run("lift", "--port", "rfc2217:0")
    with telnet(simulator) as port:
        assert port.cts and port.dsr and port.cd
        port.dtr = False
        port.write(PAPER_REQUEST)
        simulator.expect("the host has DTR off")
        simulator.ctl("inject", "power-loss")
        until(lambda: not port.dsr)


def test_rfc2217_carries_the_byte_ff_both_ways(run):
    Path("echo.yaml").write_text("""devices: {plc: {model: a3sh, format: no-protocol,
        serial: 19200 8N1,
      program: {listing: "LD XE1\\nFROM HE H80 D0 K9\\nTO HE H0 D0 K9\\nOUT YF0"}}}""")
    with telnet(run("echo.yaml", "--port", "rfc2217:0"), bytesize=8, parity="N") as port:
        port.write(b"\xFF\xFF\r\n")
        assert port.readline() == b"\xFF\xFF\r\n"


def test_strict_gives_a_host_at_the_wrong_baud_rate_nothing_that_it_could_use(run):
    simulator = run("a3sh", "--strict")
    with open_port(simulator.port, baud=9600) as port:
        port.write(request("WW0D0000010007"))
        simulator.expect("Each gets what it would on a cable")
        Api(simulator).act(sleep="300ms")
        assert ACK not in port.read(port.in_waiting)
    assert ask(simulator.port, request("WR0D000001")) == data("0000")


def test_strict_over_rfc2217_refuses_the_wrong_parity(run):
    with telnet(run("a3sh", "--strict", "--port", "rfc2217:0"), parity="O") as port:
        port.write(request("WW0D0000010007"))
        assert port.read(7)[:1] == b"\x15"


@pytest.mark.parametrize("shim", [[], ["--no-shim"]])
@pytest.mark.parametrize("settings, status", [("19200 7E1", 0), ("19200 8N1", 1)])
def test_the_small_host_shows_its_true_settings_and_junit_has_them(shim, settings, status):
    ttyplc("run", "a3sh", "--strict", "--junit", "out.xml", *shim, "--", TTYPLC, "host", "{port}",
           "read", "D0", "--serial", settings, "--timeout", "5s", status=status)
    assert ("8 data bits and no parity" in Path("out.xml").read_text()) == (status == 1)


class Adapter:
    """A pty stands for the adapter, and the test is at the far end of its cable."""

    def __init__(self):
        self.cable, self.node = os.openpty()
        tty.setraw(self.node)
        Path("adapter").symlink_to(os.ttyname(self.node))

    def ask(self, frame):
        os.write(self.cable, frame)
        with open(self.cable, "rb", buffering=0, closefd=False) as cable:
            return cable.readline()

    def pull(self):
        Path("adapter").unlink()
        os.close(self.cable)
        os.close(self.node)


def test_a_serial_device_is_set_up_and_opened_again_when_it_comes_back(run):
    adapter = Adapter()
    simulator = run("lift", "--port", "serial:adapter")
    assert "in use" in ttyplc("run", "lift", "--port", "serial:adapter", status=2)
    for _ in range(2):
        assert termios.tcgetattr(adapter.node)[4] == termios.B19200
        assert adapter.ask(PAPER_REQUEST) == PAPER_REPLY
        simulator.output = b""
        adapter.pull()
        simulator.expect("adapter has gone")
        adapter = Adapter()
        simulator.expect("adapter is back")


def test_an_adapter_hears_nothing_from_a_hang_up_and_says_why_it_cannot_come_back(run):
    adapter = Adapter()
    simulator = run("a3sh", "--port", "serial:adapter")
    simulator.ctl("inject", "hang-up")
    os.write(adapter.cable, request("WW0D0000010007"))
    fcntl.flock(adapter.node, fcntl.LOCK_EX)
    simulator.ctl("clear")
    simulator.expect("in use by another program")
    fcntl.flock(adapter.node, fcntl.LOCK_UN)
    simulator.expect("adapter is back")
    assert adapter.ask(request("WR0D000001")) == data("0000")


def test_a_plc_that_speaks_first_does_not_outrun_an_adapter(run):
    Path("talker.yaml").write_text("""devices: {plc: {model: cpm2ah, port: 'serial:adapter',
      program: {listing: "LD AR8.13\\nTXD DM0 #1000 #0040\\nEND"}}}""")
    adapter = Adapter()
    run("talker.yaml", "--speed", "0").ctl("advance", "1s")
    assert select.select([adapter.cable], [], [], PATIENCE)[0]
    assert len(os.read(adapter.cable, 4096)) <= 9600 / 11


@pytest.mark.parametrize("port, words", [
    ("serial:nothing", "cannot open nothing"), ("serial:/dev/null", "not a serial port"),
    ("tcp:70000", "70000"), ("tcp:", "is not a port"), ("sctp:1", "is not a port")])
def test_a_port_that_cannot_be_had(port, words):
    assert words in ttyplc("run", "lift", "--port", port, status=2)


def test_a_number_that_is_taken(run):
    taken = run("lift", "--port", "tcp:0").port
    assert "already in use" in ttyplc("run", "lift", "--port", f"tcp:{taken}", status=2)


def test_an_adapter_marks_damaged_characters(run):
    adapter = Adapter()
    run("a3sh", "--port", "serial:adapter")
    settings = termios.tcgetattr(adapter.node)
    assert settings[0] & termios.PARMRK
    # A pty has no parity errors. With the marking off, the test can write the marks itself.
    settings[0] &= ~termios.PARMRK
    termios.tcsetattr(adapter.node, termios.TCSANOW, settings)
    frame = request("WR0D000001")
    assert adapter.ask(frame[:8] + b"\xFF\x00" + frame[8:]) == b"\x1500FF01\r\n"
    assert adapter.ask(frame) == data("0000")


# DM6646 = 0300 is 1200 7E2, and DM6645 = 1001 is no-protocol mode.
SPEAKER = """devices: {plc: {model: cpm2ah, comm_port: rs232c,
  memory: {DM6645: 0x1001, DM6646: 0x0300, DM0: 0x4F4B},
  program: {listing: "LD 0.00\\n@TXD DM0 #0000 #0002\\nEND"}}}"""


@pytest.mark.parametrize("kind", ["pty", "rfc2217:0"])
@pytest.mark.parametrize("baud", [1200, 9600])
def test_a_host_that_only_listens_is_warned_of_wrong_settings(run, kind, baud):
    Path("plc.yaml").write_text(SPEAKER)
    simulator = run("plc.yaml", "--port", kind)
    simulator.expect("1200 7E2, no-protocol")
    with (open_port(simulator.port, baud, stopbits=2) if kind == "pty"
          else telnet(simulator, baud, stopbits=2)) as port:
        simulator.ctl("set", "IR0.00=1")
        assert port.read(2) == b"OK"
    simulator.ctl("status")
    assert simulator.stop().count("the host is set to") == (baud != 1200)
