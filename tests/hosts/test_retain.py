"""Battery-backed memory, from one run to the next."""

import os
import shutil
import signal
from pathlib import Path

import pytest
from conftest import ttyplc, until

STORED = Path(__file__).parents[1] / "stored"


def plant(model, steps):
    Path("plant").mkdir(exist_ok=True)
    Path("plant/s.yaml").write_text(f"devices: {{p: {{model: {model}, retain: kept.json}}}}\n"
                                    f"steps: [{steps}]")
    return "plant/s.yaml"


@pytest.mark.parametrize("model, kept, lost", [("a3sh", "R7", "D7"), ("cpm2ah", "DM7", "LR7")])
def test_only_what_a_battery_keeps_outlasts_the_run(run, model, kept, lost):
    ttyplc("test", plant(model, f"{{set: {{{kept}: 12, {lost}: 34}}}}"))
    simulator = run(plant(model, ""))
    assert (simulator.get(kept), simulator.get(lost)) == (12, 0)
    assert sorted(os.listdir("plant")) == ["kept.json", "s.yaml"]


def test_a_change_is_saved_without_waiting_for_the_end(run):
    simulator = run(plant("a3sh", ""))
    simulator.ctl("set", "R7=54321")
    kept = Path("plant/kept.json")
    until(lambda: kept.exists() and " 54321 " in kept.read_text())
    simulator.stop(signal.SIGKILL)
    assert run(plant("a3sh", "")).get("R7") == 54321


@pytest.mark.parametrize("model, point", [("a3sh", "R7"), ("cpm2ah", "DM7")])
def test_version_1_still_opens(model, point):
    name = plant(model, f"{{expect: {point} == 1234}}")
    shutil.copy(STORED / f"retain-1-{model}.json", "plant/kept.json")
    ttyplc("test", name)


@pytest.mark.parametrize("spoil, words", [
    (lambda text: text.replace(" 1234 ", " 1235 "), "checksum"),
    (lambda text: text[:100], "damaged"),
    (lambda text: text.replace('"version": 1', '"version": 2'), "newer ttyplc"),
    (lambda text: (STORED / "retain-1-cpm2ah.json").read_text(), "of the model"),
])
def test_a_file_that_will_not_do_is_refused_and_left_alone(spoil, words):
    name = plant("a3sh", "")
    text = spoil((STORED / "retain-1-a3sh.json").read_text())
    Path("plant/kept.json").write_text(text)
    assert words in ttyplc("run", name, status=2)
    assert Path("plant/kept.json").read_text() == text


def test_two_runs_cannot_share_a_file(run):
    run(plant("a3sh", ""))
    assert "in use by a running ttyplc" in ttyplc("test", "plant/s.yaml", status=2)
