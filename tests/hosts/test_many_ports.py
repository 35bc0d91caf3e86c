"""With more than 16 ports, replies are written in batches and ports are updated less often."""

import os
from pathlib import Path
from typing import Callable

from conftest import Simulator, data, open_port, request, until

READ_20_WORDS = request("WR0D000014")
Start = Callable[..., Simulator]


def plant(script: str = "") -> str:
    devices = "".join(f"  plc{n}: {{model: a3sh}}\n" for n in range(40))
    Path("plant.yaml").write_text(f"devices:\n{devices}{script}")
    return "plant.yaml"


def test_every_port_is_listed_in_order_and_answers(run: Start) -> None:
    simulator = run(plant(), "--quiet")
    assert list(simulator.ports) == [f"plc{n}" for n in range(40)]
    ports = [open_port(path) for path in simulator.ports.values()]
    for port in ports:
        port.write(READ_20_WORDS)
    for port in ports:
        with port:
            assert port.readline() == data("0000" * 20)


def test_a_port_is_gone_when_the_request_to_hang_it_up_returns(run: Start) -> None:
    simulator = run(plant(), "--quiet", "--speed", "0")
    simulator.ctl("inject", "plc7.hang-up", "for=1s")
    assert [name for name, path in simulator.ports.items() if not os.path.exists(path)] == ["plc7"]
    simulator.ctl("advance", "1s")
    assert os.path.exists(simulator.ports["plc7"])


def test_a_port_follows_a_hang_up_that_the_scenario_injects(run: Start) -> None:
    script = "events: [{when: plc7.D0 == 1, inject: plc7.hang-up}]\n"
    simulator = run(plant(script), "--quiet")
    with open_port(simulator.ports["plc7"]) as port:
        port.write(request("WW0D0000010001"))
        until(lambda: not os.path.exists(simulator.ports["plc7"]))
    assert os.path.exists(simulator.ports["plc8"])
