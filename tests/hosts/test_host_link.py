"""Hosts of the CPM2AH and the cutter."""

import re
import subprocess

import pytest
from conftest import PAPER_REPLY, PAPER_REQUEST, TTYPLC, ask, open_port, sealed, ttyplc, until


def command(path, text, **settings):
    """One exchange at 9600 7E2, on a port that is opened for it. Gives the reply's text."""
    with open_port(path, **{"baud": 9600, "stopbits": 2, **settings}) as port:
        port.write(sealed("@00" + text))
        reply = port.read_until(b"\r")
    assert reply == sealed(reply[:-4].decode())
    return reply[3:-4].decode()


def test_a_host_that_reopens_the_port_for_each_command_runs_a_whole_cut(run):
    simulator = run("cutter", "--speed", "50")
    port = simulator.port
    assert command(port, "SC03") == "SC00"
    assert command(port, "WD00010001") == "WD01"
    assert command(port, "SC02") == "SC00"
    assert command(port, "WD0001" "0001" "2800" "0500" "1500") == "WD00"
    assert command(port, "WD00000001") == "WD00"
    until(lambda: int(command(port, "RD01000001")[4:], 16) & 0x30)
    assert command(port, "RD01070004") == "RD00" "0100" "0001" "0000" "0000"
    output = simulator.stop()
    assert "send SC 02 first" in output
    assert "cut_depth 150.0 mm" in output
    assert "the host is set to" not in output


def test_demo_serves_both_machines_and_its_suggestion_makes_a_cut(run):
    simulator = run("--speed", "50")
    assert ask(simulator.ports["lift"], PAPER_REQUEST) == PAPER_REPLY
    simulator.expect("Ctrl-C")
    start = re.search(f"{re.escape(TTYPLC)}.*write DM.*", simulator.output.decode())[0]
    subprocess.run(start, shell=True, check=True)
    simulator.expect("done at X")
    assert ttyplc("host", "cutter", "read", "dm107", "--bcd") == "DM0107 = 100\n"


def test_the_port_follows_the_pc_setup(run):
    simulator = run("cpm2ah", "--quiet", "--timing", "instant")
    assert command(simulator.port, "WD6650" "0001" "0004") == "WD00"
    assert command(simulator.port, "MM", baud=19200, stopbits=1) == "MM0011"
    assert command(simulator.port, "MM") == "MM0011"
    warning, = simulator.stop().splitlines()
    assert "9600 baud, and the PLC to 19200 7E1" in warning


@pytest.mark.parametrize("area, count", [("DM", 30), ("DM", 2048), ("TF", 119), ("TF", 256)])
def test_host_splits_frames_both_ways(run, area, count):
    port = run("cpm2ah", "--timing", "instant").port
    values = [str(n * 7 % (2 if area == "TF" else 65536)) for n in range(count)]
    ttyplc("host", port, "write", f"{area}0", *values)
    assert re.findall(r"= (\d+)", ttyplc("host", port, "read", f"{area}0", str(count))) == values


def test_host_reaches_bits_sends_frames_and_explains_end_codes(run):
    port = run("cpm2ah", "--timing", "instant").port
    assert ttyplc("host", port, "write", "hr5.3", "on") == "HR05.03 = 1\n"
    assert ttyplc("host", port, "read", "HR5") == "HR05 = 8\n"
    split = "@00WD00001111<FCS><CR>2222<FCS>*<CR>"
    assert ttyplc("host", port, "send", split) == "@00WD0053*<CR>\n"
    assert len(ttyplc("host", port, "send", "@00RD00000100<FCS>*<CR>").splitlines()) == 4
    ttyplc("host", port, "send", "@00SC03<FCS>*<CR>")
    assert "SC 02" in ttyplc("host", port, "write", "DM0", "1", status=1)
    assert "no such command" in ttyplc("host", port, "send", "@00FA<FCS>*<CR>", status=1)
    assert "the last is HR19" in ttyplc("host", port, "read", "HR19", "2", status=2)
