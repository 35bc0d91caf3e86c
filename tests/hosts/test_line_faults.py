"""Each line fault on a real pty, in both protocols.

Time stands, so a reply comes at once or not until `advance`. A silence is shown by what comes next:
the first bytes to arrive are those of the reply to a later request.
"""

import os
from dataclasses import dataclass

import pytest
import serial
from conftest import ACK, data, open_port, sealed, summed, until
from conftest import request as framed


@dataclass
class Protocol:
    scenario: str
    settings: dict
    point: str
    read: bytes
    zero: bytes
    write: bytes
    echo: bytes
    echoed: bytes
    code: str
    refused: bytes
    from_next_station: bytes


MELSEC = Protocol("a3sh", {}, "D0", framed("WR0D000001"), data("0000"), framed("WW0D0000010007"),
                  framed("TT002HI"), data("02HI"), "08", b"\x1500FF08\r\n",
                  summed(b"\x02", b"01FF0000\x03"))
HOST_LINK = Protocol("cpm2ah", {"baud": 9600, "stopbits": 2}, "DM0", sealed("@00RD00000001"),
                     sealed("@00RD000000"), sealed("@00WD00000007"), sealed("@00TSHI"),
                     sealed("@00TSHI"), "0B", sealed("@00WD0B"), sealed("@01RD000000"))


class Bench:
    def __init__(self, simulator, protocol):
        self.simulator = simulator
        self.ctl = simulator.ctl
        self.protocol = protocol
        self.open()

    def open(self):
        self.port = open_port(self.simulator.port, **self.protocol.settings)

    def send(self, frame):
        """Returns once the simulator has had it."""
        before = self.simulator.get("requests")
        self.port.write(frame)
        self.ctl("wait", f"requests > {before}")

    def all_that_comes(self):
        """Up to the reply to an echo, with the faults cleared."""
        self.ctl("clear")
        self.port.write(b"\r" + self.protocol.echo)  # noise may have taken the last frame's end
        heard = self.port.read_until(self.protocol.echoed)
        assert heard.endswith(self.protocol.echoed)
        return heard.removesuffix(self.protocol.echoed)

    def reply_with(self, *fault, to=None):
        self.ctl("inject", *fault)
        self.send(to or self.protocol.read)
        return self.all_that_comes()

    def was_written(self):
        return self.simulator.get(self.protocol.point) == 7


@pytest.fixture(params=[MELSEC, HOST_LINK], ids=["melsec", "host_link"])
def protocol(request):
    return request.param


@pytest.fixture
def bench(run, protocol):
    bench = Bench(run(protocol.scenario, "--speed", "0"), protocol)
    yield bench
    bench.port.close()


@pytest.mark.parametrize("fault, runs", [("drop-request", False), ("drop-reply", True),
                                         ("unplug", False), ("power-loss", False)])
def test_silence(bench, protocol, fault, runs):
    assert bench.reply_with(fault, to=protocol.write) == b""
    assert bench.was_written() == runs
    assert f"{fault} fired once" in bench.simulator.stop()


def test_error_reply(bench, protocol):
    reply = bench.reply_with("error-reply", f"code={protocol.code}", to=protocol.write)
    assert reply == protocol.refused
    assert not bench.was_written()


def test_corrupt(bench, protocol):
    reply = bench.reply_with("corrupt")
    changes = [(good, bad) for good, bad in zip(protocol.zero, reply, strict=True) if good != bad]
    assert changes == [(ord("0"), ord("1"))]
    assert reply[:5] + reply[-4:] == protocol.zero[:5] + protocol.zero[-4:]


def test_echo(bench, protocol):
    assert bench.reply_with("echo") == protocol.read + protocol.zero
    assert "echo fired once" in bench.simulator.stop()


def test_turnaround(bench, protocol):
    reply = bench.reply_with("turnaround", "time=5ms")
    # MELSEC: (5 - 1.1) / 0.52 ms makes 8 characters. Host Link: 5 / 1.146 ms makes 5.
    assert reply == protocol.zero[8 if protocol is MELSEC else 5:]


def test_delay(bench, protocol):
    bench.ctl("inject", "delay", "by=2s", "count=1")
    bench.send(protocol.read)
    bench.send(protocol.echo)
    bench.ctl("advance", "1999ms")
    assert bench.port.in_waiting == 0
    bench.ctl("advance", "1ms")
    assert bench.port.read_until(protocol.echoed) == protocol.zero + protocol.echoed


def test_split(bench, protocol):
    bench.ctl("inject", "split", "size=6", "gap=1s")
    bench.send(protocol.read)
    for start in range(0, len(protocol.zero), 6):
        piece = protocol.zero[start:start + 6]
        assert bench.port.read(len(piece)) == piece
        assert bench.port.in_waiting == 0
        bench.ctl("advance", "1s")


def test_bad_checksum(bench, protocol):
    reply = bytearray(bench.reply_with("bad-checksum"))
    assert reply != protocol.zero
    reply[-4:-2] = protocol.zero[-4:-2]
    assert reply == protocol.zero


def test_truncate(bench, protocol):
    assert bench.reply_with("truncate") == protocol.zero[:len(protocol.zero) // 2]
    assert bench.reply_with("truncate", "size=3") == protocol.zero[:3]


def test_garbage(bench, protocol):
    assert bench.reply_with("garbage", "size=5")[5:] == protocol.zero


def test_duplicate(bench, protocol):
    assert bench.reply_with("duplicate") == protocol.zero * 2


def test_wrong_station(bench, protocol):
    assert bench.reply_with("wrong-station") == protocol.from_next_station


def test_noise_hits_both_ways(bench, protocol):
    replies = [bench.reply_with("noise", "rate=0.04") for _ in range(25)]
    flipped = [sum(bin(a ^ b).count("1") for a, b in zip(reply, protocol.zero))
               for reply in replies if len(reply) == len(protocol.zero)]
    assert 0 in flipped and 1 in flipped
    # What the unit does with a damaged request: a NAK for parity, or nothing at all.
    assert (b"\x1500FF01\r\n" if protocol is MELSEC else b"") in replies


def test_hang_up(bench, protocol):
    bench.ctl("inject", "hang-up", "for=3s")
    assert not os.path.lexists(bench.simulator.port)
    with pytest.raises(serial.SerialException):
        bench.port.read(1)
    bench.ctl("advance", "3s")
    with pytest.raises(serial.SerialException):
        bench.port.write(protocol.read)
    bench.port.close()
    bench.open()
    bench.send(protocol.read)
    assert bench.all_that_comes() == protocol.zero


def test_a_hang_up_that_is_over_at_once_still_kills_the_handle(bench, protocol):
    bench.ctl("inject", "hang-up", "count=1")
    with pytest.raises((serial.SerialException, OSError)):
        bench.port.write(protocol.write)
        bench.port.read(1)
    until(lambda: os.path.exists(bench.simulator.port))
    assert not bench.was_written()


def test_with_real_timing_too(run):
    simulator = run("a3sh")
    simulator.ctl("inject", "drop-reply", "command=WW", "count=1")
    simulator.ctl("inject", "split", "gap=5ms")
    with open_port(simulator.port) as port:
        port.write(MELSEC.write)
        simulator.expect("drop-reply lost the reply; the command was carried out")
        port.write(MELSEC.read)
        assert port.readline() == data("0007")
        port.write(MELSEC.write)
        assert port.readline() == ACK
