"""A PLC with two ports: the inspector says which port, and can send to and break each one."""

import csv
from pathlib import Path
from typing import Callable

from conftest import Api, Simulator
from window import Window

TWO_PORTS = """devices:
  plc: {model: cpm2ah, mode: monitor, ports: {rs232c: {port: pty, serial: 19200 8N1, station: 3}}}
"""


def start(run: Callable[..., Simulator]) -> Simulator:
    Path("two.yaml").write_text(TWO_PORTS)
    return run("two.yaml")


def test_traffic_says_which_port(run: Callable[..., Simulator], gui: Callable[..., Window]) -> None:
    simulator = start(run)
    window = gui("--panel", "traffic")
    assert "9600 7E2" in window.see("port/peripheral", simulator.ports["plc"])["text"]
    further = window.see("port/rs232c", simulator.ports["plc.rs232c"])["text"]
    assert "19200 8N1" in further and "node 03" in further

    window.click("traffic/send")
    window.find("traffic/", "peripheral served")
    window.choose("traffic/port", "rs232c")
    window.see("traffic/frame", "@03")
    window.click("traffic/send")
    window.click(window.find("traffic/", "rs232c served"))
    window.find("field/Reply/", "03")
    assert window.clipped() == []

    window.choose("traffic/kind", "Frames")
    window.type("traffic/filter", "peripheral")
    window.see("traffic/count", "1 of ")
    window.click("traffic/export")
    window.click("file/accept")
    window.see("notice", "traffic.csv")
    [row] = csv.DictReader(Path("traffic.csv").open(encoding="utf-8-sig"))
    assert row["port"] == "peripheral"


def test_a_line_fault_acts_on_the_chosen_port(run: Callable[..., Simulator],
                                              gui: Callable[..., Window]) -> None:
    api = Api(start(run))
    window = gui("--panel", "faults")
    window.click("fault/drop-reply")
    window.see("parameter/port", "all ports")
    window.choose("parameter/port", "rs232c")
    window.click("fault/inject")
    window.see("clear/drop-reply")
    [fault] = api.get("/v1/status")["faults"]
    assert fault["settings"]["port"] == "rs232c"


def test_with_one_port_there_is_none_to_choose(gui: Callable[..., Window]) -> None:
    window = gui("cpm2ah", "--panel", "faults")
    window.click("fault/drop-reply")
    window.see("parameter/for")
    assert "parameter/port" not in window.controls()
    window.click("tab/Traffic")
    window.click("traffic/send")
    assert window.see(window.find("traffic/", "served"))["text"].startswith("served")
    assert not any(name.startswith(("port/", "traffic/port")) for name in window.controls())
