"""The review and the tags, through real ports."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import PATIENCE, TTYPLC, Api, data, open_port, request, ttyplc

PLANT = """
devices:
  plc:
    model: a3sh
    tags:
      total: {at: D10, type: int32}
      oil: {at: D20, type: int16, scale: 0.1, unit: °C}
      name: {at: D30, type: text, length: 6}
      pump: M10
      valve: D40.3
      mask: {at: M32, type: uint16}
"""
TORN = f"{TTYPLC} host plc read D10; {TTYPLC} host plc read D11"


@pytest.fixture(autouse=True)
def plant(own_folder):
    Path("plant.yaml").write_text(PLANT)


def run_host(script, *options):
    return subprocess.run([TTYPLC, "run", "plant.yaml", *options, "--", "sh", "-ec", script],
                          capture_output=True, text=True, timeout=PATIENCE)


def findings_of(simulator):
    return [each["finding"] for each in Api(simulator).get("/v1/findings")["findings"]]


def test_a_finding_is_everywhere_and_fails_nothing():
    done = run_host(TORN, "--quiet", "--junit", "out.xml", "--journal", "journal")
    assert done.returncode == 0
    assert "torn-read: plc: the host reads the 2 words of `total` (D10)" in done.stderr
    assert "WR0D001101" in done.stderr and "Cure:" in done.stderr
    report = ElementTree.parse("out.xml")
    assert report.find(".//failure") is None and "torn-read" in report.find(".//system-out").text
    entries = [json.loads(line) for line in Path("journal").read_text().splitlines()]
    assert [each["finding"] for each in entries if each["kind"] == "finding"] == ["torn-read"]


@pytest.mark.parametrize("names, status", [("torn-read", 1), ("overlap,torn-read", 1), ("all", 1),
                                           ("overlap", 0)])
def test_fail_on(names, status):
    assert run_host(TORN, "--fail-on", names, "--junit", "out.xml").returncode == status
    assert (ElementTree.parse("out.xml").find(".//failure") is not None) == bool(status)


def test_a_good_host_passes_with_fail_on_all():
    done = run_host(f"{TTYPLC} host plc read D10 2", "--fail-on", "all", "--quiet")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("name, message", [("torn-raed", 'Did you mean "torn-read"'),
                                           ("hang", "only `ttyplc hunt`")])
def test_fail_on_knows_its_names(name, message):
    assert message in ttyplc("run", "lift", "--fail-on", name, status=2)


def test_wrong_settings(run):
    simulator = run("plant.yaml")
    for baud, findings in (19200, []), (9600, ["wrong-settings"]):
        with open_port(simulator.port, baud) as port:
            port.write(request("WR0D000001"))
            assert port.read_until(b"\n") == data("0000")
        assert findings_of(simulator) == findings
    assert "9600 7E1" in simulator.ctl("findings")


def test_two_processes_on_one_port(run):
    simulator = run("plant.yaml")
    with open_port(simulator.port) as port:
        ttyplc("host", simulator.port, "read", "D0")
        assert findings_of(simulator) == ["two-hosts"]
        port.write(request("WR0D000001"))
        assert port.read_until(b"\n") == data("0000")


def test_one_process_may_open_its_port_twice_and_hosts_may_take_turns(run):
    simulator = run("plant.yaml")
    ttyplc("host", simulator.port, "read", "D0")
    with open_port(simulator.port) as port, open(simulator.port, "rb"):
        port.write(request("WR0D000001"))
        assert port.read_until(b"\n") == data("0000")
    assert findings_of(simulator) == []


def test_the_account_of_a_poller():
    read = f"{TTYPLC} host plc read"
    done = run_host(f"for i in 1 2 3; do {read} D50; {read} D52; done")
    assert "The host on plc sent 6 requests" in done.stderr
    assert "One read of 3 words from D50 could replace 2 of its polls" in done.stderr


@pytest.mark.parametrize("tag, text, shown, point, value", [
    ("oil", "-4.5", "oil = -4.5 °C", "D20", 65536 - 45),
    ("total", "65537", "total = 65537", "D11", 1),
    ("name", "AB", 'name = "AB"', "D30", 0x4241),
    ("pump", "on", "pump = on", "M10", 1),
    ("valve", "1", "valve = on", "D40", 8),
    ("mask", "5", "mask = 5", "M34", 1),
])
def test_host_reads_and_writes_tags(run, tag, text, shown, point, value):
    simulator = run("plant.yaml")
    assert ttyplc("host", simulator.port, "write", tag, text) == shown + "\n"
    assert simulator.get(point) == value
    assert ttyplc("host", simulator.port, "read", tag, "--tags", "plant.yaml") == shown + "\n"


def test_host_explains_a_bad_tag(run):
    port = run("plant.yaml").port
    assert 'Did you mean "total"' in ttyplc("host", port, "read", "totl", status=2)
    assert "does not fit oil" in ttyplc("host", port, "write", "oil", "9999", status=2)
    assert "--tags" in ttyplc("host", "/dev/null", "read", "total", status=2)


def test_ctl_watch_prints_changes_until_the_run_ends(run):
    simulator = run("plant.yaml")
    with subprocess.Popen([TTYPLC, "ctl", "--control", simulator.control, "watch", "oil", "pump"],
                          stdout=subprocess.PIPE, stderr=sys.stderr, text=True) as watch:
        def next_change():
            return watch.stdout.readline().split(maxsplit=1)[1]

        assert [next_change(), next_change()] == ["oil = 0\n", "pump = 0\n"]
        simulator.ctl("set", "oil=41.5")
        assert next_change() == "oil = 41.5\n"
        simulator.stop()
        assert watch.wait(PATIENCE) == 0
