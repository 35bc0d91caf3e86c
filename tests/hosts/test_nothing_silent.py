"""What a passing run did not test is reported, and the JUnit file agrees with the exit status."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import PATIENCE, TTYPLC, ttyplc

BARE = "devices: {p: {model: a3sh}}\n"
FAILING = BARE + "steps: [expect: D0]"
SEND = "send: <ENQ>00FFPC0<SUM><CR><LF>"
NO_MODULE = r'devices: {p: {model: a3sh, program: {listing: "LD M9036\nFROM H4 K0 D0 K1"}}}'
FALS = r'devices: {p: {model: cpm2ah, program: {listing: "LD P_On\nFALS 01\nEND"}}}'


def call(*arguments):
    return subprocess.run([TTYPLC, *arguments], capture_output=True, text=True, timeout=PATIENCE)


def scenario(text, name="s.yaml"):
    Path(name).write_text(text + "\n")
    return name


def junit_problems():
    root = ElementTree.parse("j.xml").getroot()
    assert set(root.attrib) == {"tests", "failures", "errors", "time"}  # as Jenkins allows
    problems = root.findall(".//failure") + root.findall(".//error")
    assert len(problems) == int(root.get("failures")) + int(root.get("errors"))
    return len(problems)


@pytest.mark.parametrize("text, words", [
    (NO_MODULE, "p: the CPU stopped on an error at 0.000 s"),
    (FALS, "FALS 01"),
    (BARE + f"events: [{{at: 5s, {SEND}, reply: X}}]", "the reply was never checked"),
    (BARE + f"events: [{{when: M0, {SEND}, reply: X}}]", "the reply was never checked"),
    (BARE + f"events: [{{every: 5ms, {SEND}}}]", "was skipped"),
    (BARE + "events: [{when: not M0, after: 5s, set: {D0: 1}}]", "ended before it was done"),
    (BARE + f"events: [{{at: 995ms, {SEND}}}]", "ended before it was done"),
    (BARE + "steps: [sleep: 5s, expect: D0]\nsteps_must_finish: false", "expect: D0, so it was")])
@pytest.mark.parametrize("verb", [["test"], ["run", "--quiet", "--speed", "100"]])
def test_a_doubtful_pass_has_a_warning(text, words, verb):
    done = call(*verb, scenario(text), "--duration", "1s", "--junit", "j.xml")
    assert done.returncode == 0 and words in done.stdout + done.stderr
    assert words in ElementTree.parse("j.xml").findtext(".//system-out")


@pytest.mark.parametrize("text", [
    BARE + f"events: [{{at: 0s, {SEND}, reply: <STX>00FFA3<ETX><SUM><CR><LF>}}]",
    BARE + "events: [{at: 0s, inject: cpu-error}]",
    BARE + f"events: [{{every: 100ms, {SEND}}}, {{at: 5s, set: {{D0: 1}}}}]"])
def test_a_sound_pass_has_none(text):
    done = call("run", scenario(text), "--quiet", "--speed", "100", "--duration", "1s")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_check_sees_a_cpu_stop_coming():
    assert "warning: p: the CPU stopped" in ttyplc("check", scenario(NO_MODULE))
    assert "FALS" in json.loads(ttyplc("check", "--json", scenario(FALS)))[0]["warnings"][0]
    assert "warning" not in ttyplc("check", "lift")


@pytest.mark.parametrize("rules", ["always: [not Y0]", "finally: [not Y0]"])
def test_rules_that_no_time_has_tried_are_skipped(rules):
    assert "1 skipped" in ttyplc("test", scenario(BARE + rules))
    assert "1 passed, 0 failed." in ttyplc("test", "s.yaml", "--duration", "1s")


def test_steps_that_take_no_time_leave_always_in_doubt():
    rule = BARE + "always: [not Y0]\n"
    assert "hardly tried" in ttyplc("test", scenario(rule + "steps: [set: {D0: 1}]"))
    assert "warning" not in ttyplc("test", scenario(rule + "steps: [sleep: 1s]"))


def test_a_linked_folder_is_reported():
    os.makedirs("tests/real")
    os.mkdir("elsewhere")
    scenario(BARE, "tests/real/a.yaml")
    scenario(FAILING, "elsewhere/b.yaml")
    os.symlink("../elsewhere", "tests/link")
    assert "skip  tests/link: it is a symbolic link" in ttyplc("test", "tests", "--junit", "j.xml")
    assert "symbolic link" in ElementTree.parse("j.xml").find(".//skipped").get("message")
    assert "tests/link: skipped" in ttyplc("check", "tests")
    ttyplc("test", "tests/link", status=1)


@pytest.mark.parametrize("arguments", [
    "test jam --journal /dev/full", "test jam --duration 5", "test jam --journal no/such/file",
    "test jam --report r.html", "test .", "test jam --seed x", "run jam --speed x",
    "run jam --journal no/such/file -- true", "run lift --journal /dev/full -- true",
    "test jam --no-such-option", "run jam --speed", "run jam -- no-such-command",
    "run jam --", "run drill-lift-stall --report r.html --duration 1ms"])
def test_a_green_junit_file_never_outlives_an_error(arguments):
    ttyplc("test", "jam", "--junit", "j.xml")
    assert junit_problems() == 0
    verb, *rest = arguments.split()
    assert call(verb, "--junit", "j.xml", *rest).returncode == 2
    assert junit_problems() == 1


def test_a_green_junit_file_does_not_outlive_a_killed_run(run):
    ttyplc("test", "jam", "--junit", "j.xml")
    run("lift", "--junit", "j.xml").stop(signal.SIGKILL)
    assert junit_problems() == 1


def test_a_closed_output_changes_neither_the_status_nor_the_junit_file():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([TTYPLC, "test", "jam", scenario(FAILING), "--junit", "j.xml"],
                          stdout=writer, stderr=writer, timeout=PATIENCE)
    os.close(writer)
    assert (done.returncode, junit_problems()) == (1, 1)


@pytest.mark.parametrize("more", [[], ["--duration", "5"]])
@pytest.mark.parametrize("verb", ["run", "test"])
def test_junit_never_replaces_a_program(verb, more):
    Path("p.il").write_text("END\n")
    scenario("devices: {p: {model: a3sh, program: p.il}}")
    assert call(verb, "s.yaml", "--junit", "p.il", *more).returncode == 2
    assert Path("p.il").read_text() == "END\n"


def test_a_signal_ends_the_test_of_a_long_program_at_once():
    loop = r'"FOR K30000\nLD M9036\nINC D0\nNEXT"'
    scenario(f"devices: {{p: {{model: a3sh, program: {{listing: {loop}}}}}}}\nsteps: [sleep: 1h]")

    def with_signal():  # it is waiting already when ttyplc starts
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        os.kill(os.getpid(), signal.SIGINT)

    done = subprocess.run([TTYPLC, "test", "s.yaml"], preexec_fn=with_signal, text=True,
                          capture_output=True, timeout=PATIENCE)
    assert done.returncode == 1 and "at 0.100 s: the test was interrupted" in done.stderr


@pytest.mark.parametrize("verb", [["test"], ["run", "--speed", "100", "--duration", "2s"],
                                  ["check"], ["list", "points"]])
def test_a_users_control_characters_never_reach_the_terminal(verb):
    bad = r"\e]0;x\a\x9b\u202e\nforged"
    scenario(f"""title: "{bad}"
devices: {{p: {{model: a3sh, machine: lift, tags: {{t: {{at: D0, unit: "{bad}"}}}}}}}}
drill:
  briefing: "{bad}"
  goal: done
  time_limit: 2s
  diagnoses: {{a: "{bad}", b: b}}
  faults: [{{inject: jam, diagnosis: a}}]
  repairs: {{r: {{label: "{bad}", takes: 1s, clear: jam}}}}
  hints: [{{text: "{bad}"}}]
  never: [{{when: time > 0.5, why: "{bad}"}}]
steps: [trainee: begin, trainee: hint, diagnose: a, repair: r, sleep: 1s]""", "s\x1b.yaml")
    done = call(*verb, "s\x1b.yaml")
    said = done.stdout + done.stderr
    assert done.returncode < 2 and "\\x1B" in said, said
    assert not set(said) & set("\x1b\a\x9b\u202e") and "\nforged" not in said


def test_the_fixture_shows_a_broken_rule_as_the_failure_and_is_strict():
    shutil.copy(Path(__file__).parents[2] / "examples/hosts/conftest.py", ".")
    scenario(BARE + "always: [D0 == 0]\nfinally: [D1 == 0]")
    Path("test_it.py").write_text(f"""
import pytest, serial

def ask(port, baud=19200):
    with serial.Serial(port, baud, 7, "E", timeout={PATIENCE} if baud == 19200 else 0.2) as port:
        port.write(b"\\x0500FFPC0AF\\r\\n")
        assert port.readline().startswith(b"\\x02")

@pytest.fixture
def shared(plc):
    simulator = plc("s.yaml")
    yield simulator
    if simulator.is_running():
        ask(simulator.port)

def test_good(shared):
    ask(shared.port)

def test_always(shared):
    shared.ctl("set", "D0=1")
    shared.ctl("sleep", "1h")

def test_finally(plc):
    plc("s.yaml").ctl("set", "D1=1")

def test_settings(plc):
    ask(plc("s.yaml").port, 9600)
""")
    subprocess.run([sys.executable, "-B", "-m", "pytest", "-p", "no:cacheprovider",
                    "--junit-xml=j.xml"], capture_output=True, timeout=3 * PATIENCE)
    results = {test.get("name"): [(each.tag, each.text.splitlines()[0]) for each in test]
               for test in ElementTree.parse("j.xml").iter("testcase")}
    assert results["test_good"] == []
    for name in "always", "finally":
        [(kind, first_line)] = results[f"test_{name}"]
        assert kind == "failure" and f"{name}: D" in first_line
    assert [kind for kind, _ in results["test_settings"]] == ["failure"]
