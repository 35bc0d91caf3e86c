"""Hosts that come, go and misbehave."""

import fcntl
import os
import random
import signal
import subprocess
import sys
import termios
import time

import pytest
from conftest import (ACK, PAPER_REPLY, PAPER_REQUEST, PATIENCE, ask, data, open_port, request,
                      until)

TYPE_REQUEST = request("PC0")
TYPE_REPLY = data("A3")


def open_raw(path):
    """Opens as a shell would: no settings, and no flush."""
    return os.fdopen(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0)


@pytest.mark.parametrize("timing", ["real", "instant"])
def test_the_papers_request_gets_the_papers_reply(run, timing):
    assert ask(run("lift", "--timing", timing).port, PAPER_REQUEST) == PAPER_REPLY


def test_a_real_reply_is_never_early(run):
    with open_port(run("lift").port) as port:
        start = time.monotonic()
        port.write(PAPER_REQUEST)
        assert port.read(15) == PAPER_REPLY
        assert time.monotonic() - start >= 0.1 + 34 * 10 / 19200


def test_a_host_that_reopens_the_port_for_each_request_fetches_a_surface(run):
    simulator = run("lift", "--speed", "100")

    def read(address):
        reply = ask(simulator.port, request(f"WR0D{address:04}01"))
        assert reply == data(reply[5:9].decode())
        return int.from_bytes(bytes.fromhex(reply[5:9].decode()), "big", signed=True)

    assert ask(simulator.port, request("WW0D010003" "0004" "0007" "FF06")) == ACK
    until(lambda: read(110) & 0x30)
    assert (read(112), read(115), read(117)) == (7, 0, 1)
    assert abs(read(113) + 250) <= 10
    simulator.expect("step 5: fetching surface 7")


@pytest.mark.parametrize("options", [("--timing", "instant"), ("--speed", "50")])
def test_a_host_at_7e1_can_reopen_for_ever(run, options):
    port = run("a3sh", *options).port
    for _ in range(1000):
        assert ask(port, TYPE_REQUEST) == TYPE_REPLY


def test_a_host_can_change_its_timeout_after_each_reply(run):
    with open_port(run("a3sh").port) as port:
        for extra in range(5):
            port.write(TYPE_REQUEST)
            assert port.read_until(b"\n") == TYPE_REPLY
            port.timeout = PATIENCE + extra + 1


def test_a_host_that_timed_out_can_reopen_at_once(run):
    simulator = run("a3sh")
    with open_port(simulator.port) as port:
        port.write(TYPE_REQUEST[:-2])
        simulator.expect("the frame never ended")
    assert ask(simulator.port, TYPE_REQUEST) == TYPE_REPLY


def test_a_host_that_only_opened_the_port_does_not_shut_out_the_next(run):
    path = run("a3sh").port
    open_port(path).close()
    with open_raw(path) as port:
        until(lambda: not termios.tcgetattr(port)[2] & termios.CLOCAL)
    assert ask(path, TYPE_REQUEST) == TYPE_REPLY


@pytest.mark.parametrize("timing", ["real", "instant"])
def test_a_crashed_host_leaves_neither_its_reply_nor_half_a_frame(run, timing):
    simulator = run("a3sh", "--speed", "0" if timing == "instant" else "1")
    write = request("WW0D0000010007")
    host = f"""
import os, select, signal
port = os.open({simulator.port!r}, os.O_RDWR | os.O_NOCTTY)
os.write(port, {request("WR0D000040")!r})
select.select([port], [], [])
os.write(port, {write[:12]!r})
os.kill(os.getpid(), signal.SIGKILL)
"""
    assert subprocess.run([sys.executable, "-c", host]).returncode == -signal.SIGKILL
    simulator.expect("the frame never ended")
    with open_raw(simulator.port) as port:
        port.write(write[12:] + request("WR0D000001"))
        assert port.readline() == data("0000")


def test_a_write_sent_just_before_closing_is_carried_out(run):
    simulator = run("a3sh")
    with open_raw(simulator.port) as port:
        port.write(request("WWFD0000010007"))
    simulator.expect("write 1 word at D0: 7")
    assert ask(simulator.port, request("WR0D000001")) == data("0007")


def test_a_reply_survives_a_close_that_the_simulator_sees_late(run):
    """The simulator finds the bytes of both hosts first, and only then the close and the open."""
    simulator = run("a3sh", "--speed", "0")
    with open_raw(simulator.port) as first:
        first.write(TYPE_REQUEST)
        assert first.readline() == TYPE_REPLY
        simulator.process.send_signal(signal.SIGSTOP)
        os.waitpid(simulator.process.pid, os.WUNTRACED)
        first.write(b"\x04\r\n")
    with open_port(simulator.port) as second:
        second.write(TYPE_REQUEST)
        simulator.process.send_signal(signal.SIGCONT)
        assert second.read_until(b"\n") == TYPE_REPLY


def test_one_of_two_hosts_closing_does_not_disturb_the_other(run):
    path = run("a3sh").port
    with open_raw(path) as port:
        port.write(TYPE_REQUEST[:5])
        for _ in range(20):
            open_raw(path).close()
        port.write(TYPE_REQUEST[5:])
        assert port.readline() == TYPE_REPLY


def test_any_user_can_follow_a_host_that_died_in_exclusive_mode(run):
    simulator = run("a3sh", "--speed", "0")
    node = os.readlink(simulator.port)
    with open_raw(node) as port:
        fcntl.ioctl(port, termios.TIOCEXCL)
        port.write(b"\x0500")
    simulator.expect("the frame never ended")

    # Root is exempt from exclusive mode and from permissions, so the next host must not be root.
    host = f"""
import os, serial
if os.geteuid() == 0:
    os.setgroups([]), os.setgid(65534), os.setuid(65534)
for _ in range(3):
    with serial.Serial({node!r}, 19200, bytesize=7, parity="E", timeout={PATIENCE}) as port:
        port.write({TYPE_REQUEST!r})
        assert port.read_until() == {TYPE_REPLY!r}
"""
    subprocess.run([sys.executable, "-c", host], check=True)


def test_a_host_that_never_reads_holds_nothing_up(run):
    simulator = run("a3sh", "--speed", "0")
    with open_port(simulator.port) as port:
        port.write(request("WR0D000040") * 2000 + b"\x0500")
        simulator.expect("does not read its replies")
    simulator.expect("the frame never ended")
    assert ask(simulator.port, TYPE_REQUEST) == TYPE_REPLY


def test_a_host_that_reads_late_loses_nothing(run):
    with open_port(run("a3sh", "--timing", "instant").port) as port:
        port.write(request("WR0D000040") * 200)
        replies = data("0000" * 64) * 200
        assert port.read(len(replies)) == replies


def test_a_flood_is_held_back_to_the_wires_pace_and_then_served(run):
    noise = bytes(random.Random(1).choices(range(0x20, 0x100), k=100_000))
    with open_port(run("a3sh", "--speed", "100").port) as port:
        port.write(noise + b"\x04\r\n" + TYPE_REQUEST)
        assert port.read_until(b"\n") == TYPE_REPLY


@pytest.mark.parametrize("settings, words", [
    ({"baud": 9600}, "the host is set to 9600 baud, and the PLC to 19200 7E1"),
    ({"baud": 12345}, "an unusual baud rate"),
    ({"parity": "O"}, "the host is set to odd parity"),
])
def test_a_wrong_setting_is_reported_once_and_served(run, settings, words):
    simulator = run("a3sh", "--quiet")
    for _ in range(3):
        assert ask(simulator.port, TYPE_REQUEST, **settings) == TYPE_REPLY
    assert simulator.stop().count(words) == 1


def test_right_settings_get_no_warning(run):
    simulator = run("a3sh", "--quiet")
    assert ask(simulator.port, TYPE_REQUEST) == TYPE_REPLY
    assert simulator.stop() == ""


def test_a_wrong_setting_is_reported_again_after_a_right_one(run):
    simulator = run("a3sh", "--quiet")
    for baud in [9600, 19200, 9600]:
        assert ask(simulator.port, TYPE_REQUEST, baud=baud) == TYPE_REPLY
    assert simulator.stop().count("9600 baud") == 2


def test_stopped_output_does_not_outlive_its_host(run):
    simulator = run("a3sh", "--speed", "0")
    with open_raw(simulator.port) as port:
        port.write(b"\x0500")
        termios.tcflow(port, termios.TCOOFF)
    simulator.expect("the frame never ended")
    assert ask(simulator.port, TYPE_REQUEST, write_timeout=PATIENCE) == TYPE_REPLY


def test_bytes_dropped_at_a_close_are_reported(run):
    simulator = run("a3sh", "--speed", "0.01")
    with open_raw(simulator.port) as port:
        port.write(TYPE_REQUEST * 600)
    simulator.expect("the rest are dropped")
