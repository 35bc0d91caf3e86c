"""The hunt as a user meets it: its files, its options, and how it ends."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import PATIENCE, TTYPLC, ttyplc, until
from hunting import HOST, hunt, names, plant

READ = f"{TTYPLC} host plc read D10 --timeout 400ms"
START = f"{TTYPLC} host plc write D0 1 --timeout 400ms"
# It takes the reply's data with no check at all.
CARELESS = r"""
import os, sys, termios, tty
port = os.open(os.environ["TTYPLC_PORT"], os.O_RDWR)
os.write(port, b"\x0500FFWR0D0010012B\r\n")
reply = b""
while not reply.endswith(b"\n"):
    reply += os.read(port, 99)
value = int(reply[5:9], 16)
"""


def shell(script):
    return ["sh", "-c", script]


def python(script, *arguments):
    return [sys.executable, "-S", "-c", CARELESS + script, *arguments]


def test_a_finding_is_saved_and_passes_once_the_host_is_mended():
    retrying = shell(f"{START} || {START}")
    status, result = hunt(plant(), "--faults", "drop-reply", "--out", "found", "--junit", "out.xml",
                          host=retrying)
    [finding] = result["findings"]
    assert (status, finding["finding"]) == (1, "repeated-write")
    assert "the reply to your write of `start` (D0) is lost" in finding["text"]
    assert "repeated-write" in ElementTree.parse("out.xml").find(".//failure").get("message")
    assert Path(finding["scenario"]).read_text().startswith("# repeated-write: when")

    shown = subprocess.run([TTYPLC, "run", finding["scenario"], "--", "sh", "-c",
                            f"{retrying[2]}; {TTYPLC} ctl expect 'jobs == 2'"], capture_output=True)
    assert shown.returncode == 0
    status, again = hunt("--replay", "found", host=retrying)
    assert (status, names(again), again["findings"][0]["scenario"]) \
        == (1, {"repeated-write"}, finding["scenario"])
    mended = shell(f"{START} || {TTYPLC} host plc read jobs | grep -q 1 || {START}")
    assert hunt("--replay", finding["scenario"], host=mended)[0] == 0


def test_a_replay_whose_fault_never_fires_does_not_pass():
    Path("saved.yaml").write_text(
        f"include: {plant()}\nevents: [{{at: 0s, inject: {{fault: drop-reply, command: WW}}}}]")
    status, result = hunt("--replay", "saved.yaml", host=shell(READ))
    assert status == 2 and "never fired" in result["not_judged"][0]


def test_a_setting_may_be_sent_again():
    write = START.replace("D0", "D1")
    status, result = hunt(plant(), "--faults", "drop-reply", host=shell(f"{write} || {write}"))
    assert (status, result["findings"], result["trials"]) == (0, [], 1)


def test_giving_up_is_only_listed():
    for options, status in ([], 0), (["--fail-on", "gave-up"], 1):
        done = hunt(plant(), "--faults", "drop-reply", *options, host=shell(READ))
        assert (done[0], names(done[1])) == (status, {"gave-up"})


@pytest.mark.parametrize("end, finding", [("kill -ALRM $$", "crash"), ("exit 139", "crash"),
                                          ("exit 146", "gave-up")])
def test_a_crash_is_a_death_by_a_signal(end, finding):
    assert names(hunt(plant(), "--faults", "drop-reply", host=shell(f"{READ} || {end}"))[1]) \
        == {finding}


def test_a_long_time_out_hides_no_bug():
    slow = START.replace("400ms", "3500ms")
    assert names(hunt(plant(), "--faults", "drop-reply", host=shell(f"{slow} || {slow}"))[1]) \
        == {"repeated-write"}


@pytest.mark.parametrize("on_failure, findings", [("0 valid 1", {"bad-data"}), ("0 valid 0", set()),
                                                  ("-9999 valid 1", set())])
def test_a_value_that_was_not_read_must_not_look_real(on_failure, findings):
    host = shell(f'v=$({READ} 2>&-) && echo "$v valid 1" || echo "D10 = {on_failure}"')
    assert names(hunt(plant(), "--faults", "error-reply", host=host)[1]) == findings


def test_a_rule_counts_only_if_a_host_could_keep_it():
    panicking = shell(f"{READ} || {START}; true")
    assert "rule" in names(hunt(plant(more="always: [jobs == 0]"), "--faults", "drop-reply",
                                host=panicking)[1])
    assert "rule" not in names(hunt(plant(more="always: [refused == 0]"), "--faults", "error-reply",
                                    host=shell(f"{READ} || {READ}"))[1])


def test_bad_data_shows_in_a_later_write_or_in_a_result():
    writes = 'os.close(port); os.execvp("sh", ["sh", "-c", f"$0 host plc write D1 {value} >&-", ' \
             'sys.argv[1]])'
    for host in python(writes, TTYPLC), python('print("high" if value > 1000 else "low")'):
        result = hunt(plant(), "--faults", "corrupt", "--patience", "2s", host=host)[1]
        assert "bad-data" in names(result)


@pytest.mark.parametrize("is_named", [True, False])
def test_a_watched_file_is_judged_and_left_as_it_was(is_named):
    Path("log.csv").write_text("level\n")
    logger = python('print(value, file=open((sys.argv + ["log.csv"])[1], "a"))',
                    *["log.csv"][:is_named])
    options = plant(), "--faults", "corrupt", "--patience", "1s"
    assert "bad-data" in names(hunt(*options, "--watch", "log.csv", host=logger)[1])
    assert Path("log.csv").read_text() == "level\n"


def test_a_host_that_shows_nothing_is_not_judged_for_its_data():
    status, result = hunt(plant(), "--faults", "corrupt", "--patience", "1s", host=python(""))
    assert status == 0 and "prints nothing" in result["not_judged"][0]


def test_shards_share_the_trials():
    def trials(*shard):
        return hunt(plant(), "--faults", "garbage,echo,battery-low,slow-scan,cpu-error,mode-change",
                    *shard, host=shell(f"{READ} || {READ}"))[1]["trials"]

    parts = [trials("--shard", f"{part}/2") for part in (1, 2)]
    assert sum(parts) == trials() == 7 and min(parts) > 0


def test_pairs_find_what_single_faults_do_not_and_keep_both_faults():
    host = shell(f"{START.replace('D0', 'D1')} || {START.replace('D0', 'D1')}; true")
    done = subprocess.run([TTYPLC, "hunt", plant(), "--json", "--budget", "20min", "--faults",
                           "drop-request,error-reply", "--", *host], capture_output=True, text=True)
    result = json.loads(done.stdout)
    assert (done.returncode, names(result), result["pairs"]) == (1, {"lost-write"}, 4)
    assert Path(result["findings"][0]["scenario"]).read_text().count("inject:") == 2


@pytest.mark.parametrize("host, message", [
    (shell(f"{READ}; echo broken; exit 3"), "fails with no fault: it ends with status 3\n  | D10"),
    (["true"], "has sent nothing"),
    (["./no-such-host"], "cannot run"),
])
def test_a_host_must_work_with_no_fault(host, message):
    assert message in ttyplc("hunt", plant(), "--junit", "out.xml", "--", *host, status=2)
    assert ElementTree.parse("out.xml").find(".//error") is not None


@pytest.mark.parametrize("options, message", [
    (["lift", "--shard", "3/2"], "--shard"),
    (["lift", "--jobs", "0"], "--jobs"),
    (["lift", "--budget", "soon"], "--budget"),
    (["lift", "--speed", "0"], "--speed"),
    (["lift", "--faults", "jam"], 'no fault called "jam"'),
    (["lift", "--out", "/dev/null"], "not a folder"),
    (["--replay", "lift"], "nothing to replay"),
    ([], "give a scenario or --replay"),
])
def test_bad_options(options, message):
    assert message in ttyplc("hunt", *options, "--", "true", status=2)


def processes_with(mark):
    def has_it(process):
        try:
            return mark.encode() in (process / "environ").read_bytes()
        except OSError:
            return False

    return [each for each in Path("/proc").glob("[0-9]*") if has_it(each)]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_hunt_leaves_only_its_findings(how, tmp_path):
    """The host starts a daemon. After some faults it hangs, and ignores SIGTERM."""
    mark = f"HUNT={tmp_path}"
    host = shell(f"setsid sleep 999 & {START} || {START}; {READ} || {{ trap '' TERM; sleep 999; }}")
    process = subprocess.Popen([TTYPLC, "hunt", plant(), "--budget", "20min", "--", *host],
                               stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                               env={**os.environ, "HUNT": str(tmp_path)})
    until(lambda: list(Path().glob("ttyplc-findings/repeated-write*.yaml")))
    process.send_signal(how)
    output = process.communicate(timeout=PATIENCE)[0]
    if how == signal.SIGINT:
        assert process.returncode == 1 and "repeated-write" in output
        assert not processes_with(mark)
    until(lambda: not processes_with(mark))
    assert not list(Path().glob("ttyplc-run-*"))


def test_the_planted_host_has_a_dozen_kinds_of_request_for_the_benchmark():
    result = hunt(plant(), "--faults", "battery-low", host=[*HOST, "melsec", "dozen"])[1]
    assert result["request_kinds"] == 12
