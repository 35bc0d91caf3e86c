"""Tests that the hosts survive the built-in fault scenarios, and that a naive host does not."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from cable import open_port
from conftest import TTYPLC
from melsec import request

FAST = ("--speed", "20")
LINE_FAULTS = ["late-reply", "split-reply", "noisy-cable", "pulled-adapter"]


def command(name, *arguments):
    return [sys.executable, "-B", Path(__file__).with_name(name), *arguments]


def run(name, *arguments):
    return subprocess.run(command(name, *arguments), capture_output=True, text=True, timeout=120)


@pytest.fixture
def troubled(plc, tmp_path):
    """A machine with the events of another shipped scenario."""
    def start(machine, scenario, speed="20"):
        text = subprocess.check_output([TTYPLC, "show", scenario], text=True)
        events = yaml.safe_load(text.replace("first.", ""))["events"]
        (tmp_path / "s.yaml").write_text(json.dumps({"devices": machine, "events": events}))
        return plc(os.fspath(tmp_path / "s.yaml"), "--speed", speed)
    return start


def naive_job(name, height):
    """A naive host: it repeats a request that gets no reply, and treats "not running" as "done"."""
    with open_port(name, 19200, 1, timeout=0.3) as port:
        def ask(text):
            while True:
                port.write(request(text))
                if reply := port.readline():
                    return reply

        ask(f"WW0D01000300040000{height:04X}")
        while int(ask("WR0D011001")[5:9], 16) & 4:
            pass


def test_a_lost_ack_does_not_start_the_lift_twice(plc):
    lift = plc("lost-ack", *FAST)
    done = run("lift_controller.py", lift.port, "--timeout", "0.3", "select", "0", "200")
    assert done.stdout.startswith("surface 1 at "), done.stderr
    assert lift["jobs"] == 1 and abs(lift["height"] - 200) <= 10


def test_the_naive_host_is_caught_by_a_lost_ack(plc):
    lift = plc("lost-ack")
    with pytest.raises(OSError):  # the failure ends the run, which closes the port
        naive_job(lift.port, 499)
    assert "always: " in lift.stop()


def test_the_naive_host_is_caught_by_a_pulled_adapter(troubled):
    with pytest.raises(OSError):
        naive_job(troubled("lift", "pulled-adapter", speed="1").port, 499)


@pytest.mark.parametrize("scenario", LINE_FAULTS)
def test_the_lift_controller_survives(troubled, scenario):
    lift = troubled("lift", scenario)
    done = run("lift_controller.py", lift.port, "--timeout", "0.05", "select", "1", "-300")
    assert done.stdout == f"surface 1 at {lift['height_measured']} mm\n", done.stderr
    assert lift["jobs"] == 1 and abs(lift["height"] + 300) <= 10


@pytest.mark.parametrize("kind, scheme", [("tcp", ""), ("rfc2217", "rfc2217://")])
def test_the_lift_controller_works_over_the_network(plc, kind, scheme):
    lift = plc("lift", *FAST, "--strict", "--port", f"{kind}:0")
    assert run("lift_controller.py", scheme + lift.port, "select", "0", "50").returncode == 0
    assert abs(lift["height"] - 50) <= 10


def test_the_lift_controller_survives_every_reply_coming_twice(plc):
    lift = plc("lift", *FAST)
    lift.ctl("inject", "duplicate")
    done = run("lift_controller.py", lift.port, "--timeout", "0.1", "select", "0", "50")
    assert done.returncode == 0 and lift["jobs"] == 1, done.stderr


def test_a_job_that_went_elsewhere_is_not_taken_for_done(plc):
    lift = plc("lift", *FAST)
    lift.ctl("force", "height_wanted=300")
    assert "not what was asked" in run("lift_controller.py", lift.port, "select", "0", "99").stderr


@pytest.mark.parametrize("machine, host, job", [
    ("lift", "lift_controller.py", ["select", "2", "499"]),
    ("cutter", "cutter_monitor.py", ["--cut", "50"])])
def test_a_cpu_that_stops_in_mid_job_is_noticed(plc, machine, host, job):
    stopping = plc(machine)
    with subprocess.Popen(command(host, stopping.port, *job), stderr=subprocess.PIPE) as process:
        stopping.ctl("wait", "running and reads(heartbeat) > 0")
        stopping.ctl("inject", "cpu-error")
        assert b"heartbeat stands still" in process.stderr.read()


def test_a_worn_brake_fools_only_the_naive_host(plc):
    lift = plc("lift", *FAST)
    lift.ctl("inject", "brake-wear")
    done = run("lift_controller.py", lift.port, "select", "0", "99")
    assert "stopped out of tolerance" in done.stderr
    assert run("lift_controller.py", lift.port, "recover").returncode == 1
    lift.ctl("clear")
    assert run("lift_controller.py", lift.port, "recover").returncode == 0
    lift.ctl("inject", "brake-wear")
    naive_job(lift.port, 200)
    assert lift["height"] > 210


def test_a_stopped_plc_is_left_no_start_to_find(plc):
    lift = plc("lift", *FAST)
    lift.ctl("inject", "mode-change", "to=stop")
    assert "in RUN?" in run("lift_controller.py", lift.port, "select", "0", "100").stderr
    assert lift["command"] == 0


@pytest.mark.parametrize("scenario", [*LINE_FAULTS, "wrong-station"])
def test_the_cutter_monitor_survives(troubled, scenario):
    cutter = troubled("cutter", scenario)
    done = run("cutter_monitor.py", cutter.port, "--timeout", "0.05", "--cut", "10")
    assert done.returncode == 0 and done.stdout.endswith("100% cut\n"), done.stderr
    assert cutter["cut_depth"] >= 10 and cutter["writes(command)"] == 1


def test_the_cutter_monitor_cuts_once_though_its_reply_is_lost_and_the_plc_is_in_run(plc):
    cutter = plc("cutter", *FAST)
    cutter.ctl("inject", "mode-change", "to=run")
    cutter.ctl("inject", "drop-reply", "command=WD", "count=1")
    assert run("cutter_monitor.py", cutter.port, "--cut", "1").returncode == 0
    assert cutter["writes(command)"] == 1


def test_the_cutter_monitor_names_an_alarm(troubled):
    done = run("cutter_monitor.py", troubled("cutter", "broken-wheel").port, "--cut", "10")
    assert done.returncode == 1 and "ALARM: wheel broken" in done.stdout


def test_the_gauge_pc_survives_pieces_garbage_and_a_pulled_adapter(plc):
    line = plc("gauge-line", "--speed", "0")
    line.ctl("inject", "split", "size=2", "gap=10ms")
    line.ctl("inject", "garbage")
    with subprocess.Popen(command("gauge_pc.py", line.port, "25.0", "25.3"), text=True,
                          stdout=subprocess.PIPE) as pc:
        for number, lamp in enumerate(["good", "reject"], 1):
            assert pc.stdout.readline() == "ready\n"
            line.ctl("press", "part_present")
            line.ctl("advance", "1s")
            pc.stdout.readline()
            line.ctl("wait", f"requests == {number}")
            assert line[lamp] == 1
            line.ctl("inject", "hang-up")
            line.ctl("clear", "hang-up")
