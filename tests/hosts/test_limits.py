"""Large requests, simulators that do not answer, pipes that nobody opens, and killed runs."""

import contextlib
import json
import os
import select
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import (PAPER_REPLY, PAPER_REQUEST, PATIENCE, TTYPLC, Api, connect, open_port, ttyplc,
                      until)

MIB = 1 << 20


def head_of_post(size):
    return b"POST /v1/actions HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % size


def test_a_port_is_served_while_a_large_body_is_parsed(run):
    simulator = run("lift", "--speed", "0")
    api = Api(simulator)

    def requests_served_meanwhile(port):
        api.begin("PUT", "/v1/snapshot", json.dumps([0] * 300_000))
        served = 0
        while not select.select([api.connection.sock], [], [], 0)[0]:
            port.write(PAPER_REQUEST)
            assert port.read(len(PAPER_REPLY)) == PAPER_REPLY
            served += 1
        assert api.finish()[0] == 400
        return served

    # A few are served while the end of the body is read. On a busy computer, the parser may have
    # finished before this process gets its turn, so it tries again.
    with open_port(simulator.port) as port:
        until(lambda: requests_served_meanwhile(port) > 20)


@pytest.mark.parametrize("step, words", [
    ({"set": {f"x{n}": 1 for n in range(20_000)}}, "over 10000 values"),
    ({"expect": "1+" * 300_000 + "1"}, "over 512 KiB of text")])
def test_an_action_that_would_hold_up_the_ports_is_refused(run, step, words):
    status, body = Api(run("a3sh")).call("POST", "/v1/actions", json.dumps(step))
    assert status == 400 and words in body["error"]


def test_the_largest_action_is_carried_out(run):
    simulator = run("a3sh", "--speed", "0")
    Api(simulator).act(set={f"R{n}": n for n in range(4096)})
    assert simulator.get("R4095") == 4095


def test_unfinished_bodies_have_a_limit_on_their_total(run):
    simulator = run("a3sh", "--speed", "0")
    clients = [connect(simulator) for _ in range(5)]
    for client in clients:  # the limit is 65 MiB for one device
        client.sendall(head_of_post(16 * MIB) + b" " * (15 * MIB))
    with contextlib.suppress(ConnectionResetError):
        assert clients[0].recv(1) == b""
    assert not select.select(clients[1:], [], [], 0)[0]
    assert simulator.get("D0") == 0


def test_a_snapshot_may_be_larger_than_an_action(run):
    simulator = run("a3sh", "--speed", "0")
    simulator.ctl("save", "s.json")
    simulator.ctl("set", "D0=5")
    Path("s.json").write_text(Path("s.json").read_text() + " " * (16 * MIB))
    simulator.ctl("restore", "s.json")
    assert simulator.get("D0") == 0
    client = connect(simulator)
    client.sendall(b"PUT /v1/snapshot HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (33 * MIB + 1))
    assert b"33 MiB at most" in client.makefile("rb").read()


@pytest.mark.parametrize("header", [b"", b"Origin: null\r\n"])
def test_head_has_no_body(run, header):
    client = connect(run("a3sh"))
    client.sendall(b"HEAD /v1/status HTTP/1.1\r\nConnection: close\r\n%s\r\n" % header)
    head, _, body = client.makefile("rb").read().partition(b"\r\n\r\n")
    assert head.startswith(b"HTTP/1.1 40") and body == b""


def test_ctl_gives_up(run):
    simulator = run("a3sh", "--speed", "0")
    assert "--timeout of 100ms" in simulator.ctl("sleep", "1s", "--timeout", "100ms", status=2)
    simulator.process.send_signal(signal.SIGSTOP)
    try:
        assert "has not answered" in simulator.ctl("status", "--timeout", "100ms", status=2)
    finally:
        simulator.process.send_signal(signal.SIGCONT)


def has_signals_blocked(process):
    status = Path(f"/proc/{process.pid}/status").read_text()
    return int(status.split("SigBlk:")[1].split()[0], 16) & (1 << (signal.SIGTERM - 1))


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("arguments", [
    ["run", "a3sh", "--ready", "pipe"], ["run", "a3sh", "--junit", "pipe"],
    ["run", "a3sh", "--duration", "1ms", "--junit", "pipe"], ["test", "pipe"],
    ["run", "retains.yaml"]], ids=" ".join)
def test_one_signal_ends_a_wait_on_a_pipe(arguments, how):
    os.mkfifo("pipe")
    Path("retains.yaml").write_text("devices: {plc: {model: a3sh, retain: pipe}}")
    with subprocess.Popen([TTYPLC, *arguments], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True) as process:
        try:
            until(lambda: has_signals_blocked(process))
            process.send_signal(how)
            said = process.communicate(timeout=PATIENCE)[0]
        finally:
            process.kill()
    assert process.returncode > 0, said


def test_a_pipe_whose_other_end_comes_late_is_still_used():
    os.mkfifo("in")
    os.mkfifo("out")
    with subprocess.Popen([TTYPLC, "test", "in", "--junit", "out"]) as process:
        Path("in").write_text("devices: {plc: {model: a3sh}}\nsteps: [{expect: D0 == 0}]")
        assert "<testsuite" in Path("out").read_text()
    assert process.returncode == 0


def test_the_next_run_clears_what_killed_runs_have_left_and_nothing_else(run):
    reads = [sys.executable, "-c", "import sys; sys.stdin.read()"]
    live, killed = (subprocess.Popen([TTYPLC, "run", "a3sh", "--ready", name, "--", *reads],
                                     stdin=subprocess.PIPE) for name in ("live", "killed"))
    with live, killed:
        until(lambda: Path("live").exists() and Path("killed").exists())
        plain = run("lift")
        plain.stop(signal.SIGKILL)
        killed.kill()
        killed.wait()
        drafts = [Path(f"out.xml.{each}.tmp") for each in (killed.pid, live.pid, "mine")]
        for draft in drafts:
            draft.touch()

        ttyplc("run", "a3sh", "--duration", "1ms", "--junit", "out.xml")
        live_port = Path(json.loads(Path("live").read_text())["ports"]["a3sh"])
        assert live_port.exists()
        assert {each.name for each in Path().glob("ttyplc-*")} == {
            live_port.parent.name, f"ttyplc-{os.geteuid()}"}
        assert not os.path.lexists(plain.port)
        assert [draft.exists() for draft in drafts] == [False, True, True]


@pytest.mark.parametrize("kind", ["link", "another user's"])
def test_a_default_folder_that_is_not_ones_own_is_refused(run, kind):
    folder = Path(f"ttyplc-{os.geteuid()}").absolute()
    Path("real").mkdir()
    run("a3sh", "--port", "pty:real/plc", "--control", "unix:real/sock")
    folder.symlink_to("real")
    if kind != "link":
        if os.geteuid() != 0:
            pytest.skip("only root can give a folder away")
        folder.unlink()
        Path("real").rename(folder)
        os.chown(folder, 65534, 65534)
    for command in (["run", "lift"], ["host", "plc", "read", "D0"], ["ctl", "status"],
                    ["host", folder / "plc", "read", "D0"],
                    ["ctl", "status", "--control", f"unix:{folder}/sock"]):
        assert "not a folder of yours" in ttyplc(*command, status=2)
