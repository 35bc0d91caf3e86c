"""Two real hosts on one PLC."""

import json
import re
import socket
from pathlib import Path

import jsonschema
import serial
import yaml
from conftest import ACK, PATIENCE, TTYPLC, Api, data, open_port, request, sealed, ttyplc, until

PAGE = (Path(__file__).parents[2] / "docs/further-ports.md").read_text()
PLANT = re.search("```yaml\n(.*?)```", PAGE, re.DOTALL)[1]
RS232C = ["--serial", "19200 8N1", "--station", "3"]


def plant(text=PLANT):
    Path("plant.yaml").write_text(text)
    return "plant.yaml"


def exchange(port, text):
    port.write(sealed(text))
    return port.read_until(b"\r")


def test_the_manuals_example_works_and_the_trace_and_the_journal_name_the_port(run):
    simulator = run(plant(), "--journal", "journal")
    assert list(simulator.ports) == ["plc", "plc.rs232c"]
    ttyplc("host", "plc", "write", "DM10", "1234")
    assert ttyplc("host", "plc.rs232c", "read", "DM10", *RS232C) == "DM0010 = 1234\n"
    assert re.search(r"plc\.rs232c +> @03RD", simulator.ctl("traffic"))
    assert re.search(r"plc\.rs232c .* 19200 8N1", simulator.ctl("status"))

    output = simulator.stop()
    assert re.search(r"plc\.rs232c +\S+/plc\.rs232c +cpm2ah, 19200 8N1, Host Link, node 03", output)
    assert "--station 3 --serial '19200 8N1'" in output
    assert re.search(r"plc +> @00WD", output) and re.search(r"plc\.rs232c +> @03RD", output)
    assert "warning" not in output and " ! " not in output
    entries = map(json.loads, Path("journal").read_text().splitlines())
    assert [(entry["device"], entry["port"]) for entry in entries if entry["kind"] == "frame"] == [
        ("plc", "peripheral"), ("plc", "rs232c")]


def test_two_hosts_have_their_requests_on_the_wire_at_once(run):
    simulator = run(plant(), "--strict")
    with open_port(simulator.ports["plc"], 9600, stopbits=2) as panel, \
            serial.Serial(simulator.ports["plc.rs232c"], 19200, timeout=PATIENCE) as logger:
        for count in range(1, 6):
            panel.write(sealed(f"@00WD0000{count:04}"))
            logger.write(sealed(f"@03WD0001{count:04}"))
            assert panel.read_until(b"\r") == sealed("@00WD00")
            assert logger.read_until(b"\r") == sealed("@03WD00")
            assert exchange(panel, "@00RD00010001") == sealed(f"@00RD00{count:04}")
            assert exchange(logger, "@03RD00000001") == sealed(f"@03RD00{count:04}")


def test_pulling_one_adapter_leaves_the_other_host_alone(run):
    simulator = run(plant())
    with open_port(simulator.ports["plc"], 9600, stopbits=2) as panel:
        simulator.ctl("inject", "hang-up", "port=rs232c")
        assert not Path(simulator.ports["plc.rs232c"]).exists()
        assert exchange(panel, "@00MM") == sealed("@00MM0011")
    simulator.ctl("clear", "hang-up")
    until(Path(simulator.ports["plc.rs232c"]).exists)
    ttyplc("host", "plc.rs232c", "read", "DM0", *RS232C)


def test_a_second_link_unit_on_tcp_by_the_port_option(run):
    simulator = run(plant("devices: {lift: {model: a3sh, machine: lift, ports: {link2: pty}}}"),
                    "--port", "lift.link2=tcp:0")
    host, _, number = simulator.ports["lift.link2"].rpartition(":")
    with socket.create_connection((host, int(number)), PATIENCE) as scada, \
            open_port(simulator.ports["lift"]) as panel:
        scada.sendall(request("WW0D020001002A"))
        assert scada.makefile("rb").readline() == ACK
        panel.write(request("WR0D020001"))
        assert panel.read_until(b"\n") == data("002A")
    assert 'Did you mean "link2"?' in ttyplc("run", "plant.yaml", "--port", "lift.lnk2=pty",
                                             status=2)


def test_a_command_finds_each_port_in_its_environment():
    script = f"""test "$TTYPLC_PORT" = "$TTYPLC_PORT_PLC" && test -c "$TTYPLC_PORT_PLC_RS232C" &&
        {TTYPLC} host plc.rs232c read DM0 --serial '19200 8N1' --station 3"""
    assert ttyplc("run", plant(), "--", "sh", "-c", script) == "DM0000 = 0\n"


def test_the_api_describes_each_port(run):
    simulator = run(plant("devices: {p: {model: a3sh, ports: {link2: {format: 2, station: 7}}}}"))
    api = Api(simulator)
    status = api.get("/v1/status")
    assert status["ports"] == simulator.ports
    assert status["devices"][0]["ports"] == [
        {"name": "link", "port": simulator.ports["p"], "serial": "19200 7E1", "station": 0},
        {"name": "link2", "port": simulator.ports["p.link2"], "serial": "19200 7E1", "station": 7}]

    device = api.get("/v1/device")
    assert device["ports"][1]["link"] == "format 2, sum check on, station 07"
    unplug = next(fault for fault in device["faults"] if fault["name"] == "unplug")
    choices = {key["name"]: key["choices"] for key in unplug["parameters"]}
    assert choices["port"] == ["link", "link2"]
    assert api.act(send=device["ports"][1]["sample_frame"], to="p.link2")["reply"].startswith(
        "<STX>0007FF")
    fields = api.get("/v1/fields?port=link2&request=%3CENQ%3E0007FFPC0")["request"]
    assert [field["name"] for field in fields[:3]] == ["start", "block", "station"]


def test_the_list_and_the_schema_know_the_ports():
    models = {model["name"]: model for model in json.loads(ttyplc("list", "models", "--json"))}
    assert [port["name"] for port in models["cpm2ah"]["ports"]] == ["peripheral", "rs232c"]
    assert "link2: a second computer link unit" in ttyplc("list", "models")

    validator = jsonschema.Draft7Validator(json.loads(ttyplc("schema")))
    validator.validate(yaml.safe_load(PLANT + "steps: [inject: {fault: unplug, port: rs232c}]"))
    for ports in ["{link2: pty}", "{rs232c: {format: 1}}"]:
        assert not validator.is_valid(
            yaml.safe_load(f"devices: {{p: {{model: cpm2ah, ports: {ports}}}}}"))
