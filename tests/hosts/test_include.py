"""`include:`, `--inject`, and the warning of `devices: FILE`."""

import json
import subprocess
from pathlib import Path

import pytest
from conftest import TTYPLC, ttyplc

BASE = """
devices: {p: {model: a3sh, program: main.il}}
events: [{every: 10ms, set: {D0: D0 + 1}}]
always:
  - D1 == 0
steps: [{expect: D0 == 999}]
"""


@pytest.fixture(autouse=True)
def plant(own_folder):
    Path("plant").mkdir()
    Path("plant/base.yaml").write_text(BASE)
    Path("plant/main.il").write_text("LD M0\nOUT Y20\nEND\n")


def scenario(text, name="top.yaml"):
    Path(name).write_text(text)
    return name


def test_it_takes_devices_events_and_rules_and_no_steps():
    ttyplc("test", scenario("include: plant/base.yaml\n"
                            "steps: [{set: {M0: on}}, {sleep: 105ms}, {expect: D0 == 10 and Y20}]"))


def test_a_broken_rule_names_its_own_file():
    top = scenario("include: [plant/base.yaml]\nsteps: [{set: {D1: 5}}, {sleep: 1s}]")
    assert "plant/base.yaml:5:5: at" in ttyplc("test", top, status=1)


def test_a_file_of_faults_goes_over_a_built_in():
    scenario("events: [{at: 0s, inject: jam}]", "jam-it.yaml")
    ttyplc("test", scenario("include: [lift, jam-it.yaml]\nsteps:\n"
                            "- set: {height_wanted: 100, start: on}\n"
                            "- {wait: alarm_code == 3, within: 5s}"))


def test_a_file_that_comes_by_two_ways_counts_once():
    for name in "ab":
        scenario("include: plant/base.yaml", f"{name}.yaml")
    steps = "steps: [{sleep: 105ms}, {expect: D0 == 10}]"
    ttyplc("test", scenario(f"include: [a.yaml, b.yaml]\n{steps}"))


@pytest.mark.parametrize("top, other, message", [
    ("include: other.yaml", "include: top.yaml", "other.yaml -> top.yaml -> other.yaml"),
    ("include: top.yaml", "", "include each other"),
    ("include: plant/base.yaml\ndevices: {P: {model: a3sh}}", "",
     'top.yaml:2:11: plant/base.yaml has a device called "P" too'),
    ("include: nothing.yaml", "", "top.yaml:1:10: nothing.yaml: no such file"),
    ("include: [lift, other.yaml]", "event: []", 'other.yaml:1:1: no key called "event"'),
    ("include: [lift, other.yaml]", "always: [hieght > 0]", "other.yaml:1:10"),
    ("include: [lift, other.yaml]", "version: 2", "other.yaml:1:10"),
    ("include: {a: b}", "", "include is a list"),
    ("include: other.yaml", "events: []", "needs a devices: section"),
])
def test_mistakes_are_named(top, other, message):
    scenario(other, "other.yaml")
    assert message in ttyplc("check", scenario(top), status=2)


def test_devices_warns_of_what_it_leaves_behind():
    def warnings(text):
        return json.loads(ttyplc("check", "--json", scenario(text)))[0]["warnings"]

    [warning] = warnings("devices: plant/base.yaml")
    assert '"events" and "always"' in warning and "include:" in warning
    assert warnings("devices: lift") == []


def test_a_recording_and_a_snapshot_need_no_other_scenario(run):
    simulator = run(scenario("include: plant/base.yaml"), "--speed", "0")
    simulator.ctl("advance", "105ms")
    simulator.ctl("save", "state.json")
    simulator.ctl("restore", "state.json")
    simulator.ctl("record", "recording.yaml")
    Path("plant/base.yaml").unlink()
    ttyplc("test", "recording.yaml")


def test_inject_starts_faults_over_any_scenario():
    host = [TTYPLC, "host", "lift", "read", "D110", "--timeout", "100ms"]
    done = subprocess.run([TTYPLC, "run", "lift", "--inject", "jam", "--inject",
                           "drop-reply command=WR,WW count=1", "--", *host],
                          capture_output=True, text=True)
    assert done.returncode == 1
    assert "inject jam" in done.stderr and "drop-reply command=WR,WW count=1" in done.stderr

    job = scenario("devices: lift\nsteps:\n- set: {height_wanted: 100, start: on}\n"
                   "- {wait: done, within: 20s}")
    ttyplc("test", job)
    assert "wait: done" in ttyplc("test", job, "--inject", "jam", status=1)


@pytest.mark.parametrize("text, message", [
    ("jamm", '--inject: no fault called "jamm" on lift. Did you mean "jam"?'),
    ("delay by=soon", "--inject: by"),
    ("delay 5s", "is not KEY=VALUE"),
    ("corrupt data=xyz", "hex digits"),
    (" ", "name a fault"),
])
def test_a_bad_injection_is_refused(text, message):
    assert message in ttyplc("run", "lift", "--inject", text, status=2)
