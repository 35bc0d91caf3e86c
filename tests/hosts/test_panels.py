"""Each machine describes its operator panel and its plots, with points that really exist."""

import json
from pathlib import Path
from typing import Any, Callable

from conftest import Api, Simulator, ttyplc

EXAMPLES = Path(__file__).parents[2] / "examples"


def tags_of(panel: dict[str, Any]) -> set[str]:
    items = panel["lamps"] + panel["readings"] + panel["dials"] + panel["buttons"]
    selector = [panel["selector"]] if panel["selector"] else []
    return {panel["alarm"], panel["refusal"], *selector, *(item["tag"] for item in items)}


def test_every_point_that_a_panel_or_a_plot_names_exists(run: Callable[..., Simulator]) -> None:
    with_panel = set()
    # Each machine has a built-in scenario of the same name.
    for machine in json.loads(ttyplc("list", "machines", "--json")):
        api = Api(run(machine["name"], "--speed", "0"))
        about = api.get("/v1/device")
        assert about["machine"] == machine["name"]
        assert about["plots"] and set(about["plots"]) <= {it["name"] for it in about["points"]}
        if about["panel"]:
            assert tags_of(about["panel"]) <= api.get("/v1/state")["tags"].keys()
            with_panel.add(machine["name"])
    assert with_panel >= {"lift", "cutter"}


def test_a_machine_of_parts_plots_its_moving_parts(run: Callable[..., Simulator]) -> None:
    about = Api(run(str(EXAMPLES / "press/press.yaml"), "--speed", "0")).get("/v1/device")
    moving = [part["signal"] for part in about["parts"] if part["type"] not in ("lamp", "button")]
    assert moving and about["plots"] == moving[:3] and about["panel"] is None


def test_a_bare_plc_has_no_panel_and_no_plots(run: Callable[..., Simulator]) -> None:
    about = Api(run("a3sh", "--speed", "0")).get("/v1/device")
    assert (about["panel"], about["plots"]) == (None, [])
