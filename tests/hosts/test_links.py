"""What becomes of the path that a port is published at."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import PAPER_REPLY, PAPER_REQUEST, PATIENCE, TTYPLC, ask, ttyplc, until

AT_LINK = ("lift", "--port", "pty:plc.tty", "--timing", "instant")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_the_link_goes_on_a_signal(run, how):
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # in case the tests run under nohup
    simulator = run(*AT_LINK)
    assert simulator.port == os.path.abspath("plc.tty")
    assert os.readlink("plc.tty").startswith("/dev/pts/")
    simulator.stop(how)
    assert os.listdir() == []


def test_the_link_goes_when_the_duration_is_over():
    output = ttyplc("run", *AT_LINK, "--duration", "2min", "--speed", "1000")
    assert "Stopped at 120.000 s" in output
    assert os.listdir() == []


def test_the_link_goes_when_the_start_fails_later():
    assert "--ready: cannot write" in ttyplc("run", *AT_LINK, "--ready", "no/such.json", status=2)
    assert os.listdir() == []


def test_the_default_path_is_the_same_each_time(run):
    first = run("lift")
    first.stop()
    assert run().port == first.port == os.path.abspath(f"ttyplc-{os.geteuid()}/lift")


def test_a_killed_simulators_link_is_replaced(run):
    run(*AT_LINK).stop(signal.SIGKILL)
    assert os.path.islink("plc.tty")
    assert ask(run(*AT_LINK).port, PAPER_REQUEST) == PAPER_REPLY


def test_a_stale_link_is_known_though_its_pty_now_belongs_to_another(run):
    other = run("a3sh")
    stale = f"ttyplc-{os.geteuid()}/lift"
    os.symlink(os.readlink(other.port), stale)
    os.utime(stale, (0, 0), follow_symlinks=False)  # from before that pty was made
    assert "nothing is served" in ttyplc("host", "lift", "write", "D0", "1", status=2)
    assert ask(run("lift").port, PAPER_REQUEST) == PAPER_REPLY


def test_another_programs_live_link_is_never_touched():
    node = os.ttyname(os.openpty()[1])
    os.symlink(node, "plc.tty")
    assert "left alone" in ttyplc("run", *AT_LINK, status=2)
    assert os.readlink("plc.tty") == node


def test_under_nohup_a_hang_up_is_ignored(run):
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    simulator = run(*AT_LINK)
    signal.signal(signal.SIGHUP, before)
    simulator.process.send_signal(signal.SIGHUP)
    for _ in range(3):
        assert ask(simulator.port, PAPER_REQUEST) == PAPER_REPLY


def test_a_live_simulators_link_is_never_touched_by_any_spelling(run):
    simulator = run(*AT_LINK)
    os.symlink(".", "here")
    for path in ["plc.tty", "./plc.tty", "here/plc.tty"]:
        assert "in use by a running ttyplc" in ttyplc("run", "--port", f"pty:{path}", status=2)
    assert ask(simulator.port, PAPER_REQUEST) == PAPER_REPLY


def test_a_real_file_a_folder_and_a_link_to_either_are_never_touched():
    Path("file").write_text("precious")
    os.mkdir("folder")
    os.symlink("file", "link")
    for path in ["file", "folder", "folder/", "link"]:
        assert "left alone" in ttyplc("run", "--port", f"pty:{path}", status=2)
    assert Path("link").read_text() == "precious"
    assert os.path.isdir("folder")


def test_what_has_taken_the_links_place_is_left_at_exit(run):
    simulator = run(*AT_LINK)
    os.remove("plc.tty")
    Path("plc.tty").write_text("precious")
    simulator.stop()
    assert Path("plc.tty").read_text() == "precious"


def test_the_ready_file_appears_whole_with_every_device():
    Path("plant.yaml").write_text("""
devices:
  a: {model: a3sh, machine: lift}
  b: {model: a3sh, line: a, station: 1}
  c: {model: a3sh}
""")
    command = [TTYPLC, "run", "plant.yaml", "--port", 'c=pty:x="y', "--ready", "ready", "--quiet"]
    with subprocess.Popen(command) as process:
        try:
            until(Path("ready").exists)
            ports = json.loads(Path("ready").read_text())["ports"]
            assert ports["a"] == ports["b"]
            assert ports["c"] == os.path.abspath('x="y')
            assert ask(ports["a"], PAPER_REQUEST) == PAPER_REPLY
        finally:
            process.terminate()
        assert process.wait(PATIENCE) == 0
