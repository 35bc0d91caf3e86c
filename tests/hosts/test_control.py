"""The control API, through Python's own HTTP client and raw sockets, and `ttyplc ctl`."""

import json
import os
import signal
import socket
import stat
from pathlib import Path

import pytest
from conftest import PAPER_REPLY, PAPER_REQUEST, Api, ask, connect, open_port, ttyplc, until


@pytest.fixture
def lift(run):
    return run("lift", "--speed", "0")


def test_a_job_and_a_jam_on_a_clock_that_stands(lift):
    api = Api(lift)
    api.act(set={"height_wanted": 400, "start": True})
    assert api.act(advance="2s") == {"time": 2}
    # 40 mm/s, less half of the 0.3 s ramp and up to 0.2 s to be sure that it is at rest.
    assert 65 < api.get("/v1/points?name=height")["height"] < 75
    api.act(inject={"fault": "jam", "for": "1min"})
    api.act(advance="1.5s")
    assert api.get("/v1/points?name=alarm_code&name=D110.5") == {"alarm_code": 3, "D110.5": 1}

    status = api.get("/v1/status")
    assert (status["time"], status["speed"], status["ports"]) == (3.5, 0, lift.ports)
    assert status["devices"][0]["lamps"]["RUN"] is True
    assert [(fault["fault"], fault["until"]) for fault in status["faults"]] == [("jam", 62)]

    journal = api.get("/v1/journal?since=0")
    assert journal["entries"][-1]["kind"] == "alarm"
    assert api.get(f"/v1/journal?since={journal['last'] - 1}")["entries"] == journal["entries"][-1:]

    api.act(reset=True)
    assert api.get("/v1/points?name=time&name=height") == {"time": 0, "height": 0}
    assert ask(lift.port, PAPER_REQUEST) == PAPER_REPLY
    api.act(stop=True)
    lift.wait()


def test_an_action_answers_when_it_is_done(lift):
    waiter, other = Api(lift), Api(lift)
    waiter.begin("POST", "/v1/actions", '{"wait": "heartbeat == 3", "within": "1h"}')
    other.act(advance="1s")
    other.act(speed=1000)
    status, body = waiter.finish()
    assert status == 200 and 3 <= body["time"] < 3.004
    assert other.act(send="<ENQ>00FFPC0<SUM><CR><LF>")["reply"] == "<STX>00FFA3<ETX>63<CR><LF>"
    status, body = other.call("POST", "/v1/actions", '{"wait": "done", "within": "1s"}')
    assert status == 409 and "done = 0" in body["error"]


def test_a_reset_answers_those_who_wait(lift):
    waiter, other = Api(lift), Api(lift)
    waiter.get("/v1/status")
    waiter.begin("POST", "/v1/actions", '{"sleep": "1s"}')
    other.get("/v1/status")
    other.act(reset=True)
    assert waiter.finish() == (409, {"error": "sleep: 1s was not finished when the simulator was "
                                              "reset"})


@pytest.mark.parametrize("method, target, body, status, words", [
    ("POST", "/v1/actions", '{"set": {"D0": 1, "hieght_wanted": 2}}', 400, "height_wanted"),
    ("POST", "/v1/actions", '{"set": {"D0": 1, "D1": 70000}}', 400, "does not fit"),
    ("POST", "/v1/actions", '{"set": {"D0": 1, "D1": "1/0"}}', 409, "no number"),
    ("POST", "/v1/actions", '{"set": {"D0": 1, "D0": 2}}', 400, "twice"),
    ("POST", "/v1/actions", '{"inject": "jam", "advance": "1s"}', 400, "stands alone"),
    ("POST", "/v1/actions", '{"advnce": "5s"}', 400, 'mean "advance"'),
    ("POST", "/v1/actions", json.dumps({"release": ["D0"] * 5000}), 400, "4096 points"),
    ("POST", "/v1/actions", '{"advance": 5}', 400, "unit"),
    ("POST", "/v1/actions", '{"speed": -1}', 400, "from 0"),
    ("POST", "/v1/actions", '{"stop": false}', 400, "takes true"),
    ("POST", "/v1/actions", '{"inject": "jam"', 400, "not JSON"),
    ("POST", "/v1/actions", b'{"inject": "\xff"}', 400, "not JSON"),
    ("POST", "/v1/actions", "[]", 400, "needs an action"),
    ("POST", "/v1/actions", "[" * 100_000, 400, "64 levels"),
    ("POST", "/v1/actions", " " * (16 << 20 | 1), 413, "16 MiB"),
    ("PUT", "/v1/snapshot", "{}", 400, "no snapshot"),
    ("GET", "/v1/points?name=%ff%", None, 400, "no point"),
    ("GET", "/v1/points", None, 400, "which points"),
    ("GET", "/v1/journal?since=x", None, 400, "number"),
    ("GET", "/v1/stats", None, 404, "/v1/status"),
    ("GET", "/v1/actions", None, 405, "GET"),
], ids=lambda value: str(value)[:20])
def test_a_bad_request_changes_nothing(lift, method, target, body, status, words):
    def state():
        whole = Api(lift).get("/v1/snapshot")["state"]
        return {key: value for key, value in whole.items() if key != "errands_begun"}

    before = state()
    answer = Api(lift).call(method, target, body)
    assert answer[0] == status and words in answer[1]["error"]
    assert state() == before


@pytest.mark.parametrize("query, name", [
    ("name=D0>5", "D0>5"), ("name=D0%3E5", "D0>5"), ("name=D0+<+5", "D0 < 5"),
    ("name=D0%2B1&", "D0+1"), ("name=D0==1", "D0==1")])
def test_a_query_need_not_be_escaped(lift, query, name):
    assert list(Api(lift).get(f"/v1/points?{query}")) == [name]


@pytest.mark.parametrize("name", ["x[1]", "x|y", "x#y", "x%", "x%4", "x%zz", "x{^}`"])
def test_signs_in_a_query_reach_the_route(lift, name):
    status, body = Api(lift).call("GET", f"/v1/device?device={name}")
    assert status == 400 and f'"{name}"' in body["error"]


@pytest.mark.parametrize("start, status", [
    (b"GET /v1/status HTTP/1.1\r\nLong: ", b"431"),
    (b"POST /v1/actions HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1;", b"400")])
def test_a_line_without_an_end_is_refused(lift, start, status):
    client = connect(lift)
    client.sendall(start + b"x" * 200_000)
    assert client.makefile("rb").read().split()[1] == status


def test_a_client_that_expects_it_is_told_to_continue(lift):
    client = connect(lift)
    client.sendall(b"POST /v1/actions HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 17\r\n"
                   b"Connection: close\r\n\r\n")
    assert client.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
    client.sendall(b'{"advance": "9s"}')
    assert b'"time": 9' in client.makefile("rb").read()


def test_a_snapshot_in_mid_frame_goes_on_in_another_process(run, lift):
    with open_port(lift.port) as port:
        port.write(PAPER_REQUEST + PAPER_REQUEST[:9])
        assert port.readline() == PAPER_REPLY
        lift.ctl("save", "s.json")
    other = run("lift", "--speed", "0", "--port", "pty:other")
    with open_port(other.port) as port:
        other.ctl("restore", "s.json")
        port.write(PAPER_REQUEST[9:])
        assert port.readline() == PAPER_REPLY
    Path("s.json").write_text(Path("s.json").read_text().replace('"0"', '"1"', 1))
    assert "damaged" in other.ctl("restore", "s.json", status=2)


def test_slow_and_dead_clients_hold_up_nothing(lift):
    deaf = connect(lift)
    deaf.sendall(b"GET /v1/snapshot HTTP/1.1\r\n\r\n" * 1000)
    rushing = Api(lift)
    rushing.begin("POST", "/v1/actions", '{"advance": "10000h"}')
    halfway = [connect(lift) for _ in range(200)]
    for client in halfway[-100:]:
        client.sendall(b"POST /v1/actions HTTP/1.1\r\nContent-Length: 99\r\n\r\n{")
    assert ask(lift.port, PAPER_REQUEST) == PAPER_REPLY
    until(lambda: lift.get("time") > 0)

    rushing.connection.close()
    until(lambda: lift.get("time") == lift.get("time"))


def test_requests_may_come_in_any_pieces_and_from_a_client_that_has_finished_writing(lift):
    client = connect(lift)
    for byte in (b"POST /v1/actions HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"
                 b'8\r\n{"advanc\r\n9\r\ne": "9s"}\r\n0\r\n\r\n'
                 b"GET /v1/points?name=time HTTP/1.1\r\n\r\nnonsense\r\n\r\n"):
        client.send(bytes([byte]))
    client.shutdown(socket.SHUT_WR)
    answers = client.makefile("rb").read()
    assert answers.count(b"200 OK") == answers.count(b'"time": 9') == 2
    assert b"not an HTTP request" in answers


def test_the_socket_is_its_owners_alone_and_goes_with_it(lift):
    path = lift.control.removeprefix("unix:")
    assert stat.S_IMODE(os.stat(path).st_mode) == 0o600
    lift.ctl("stop")
    assert not os.path.exists(path) and not os.path.lexists(lift.port)
    lift.wait()


def test_only_a_dead_socket_is_replaced(run):
    first = run("a3sh", "--control", "unix:sock")
    assert "left alone" in ttyplc("run", "lift", "--control", "unix:sock", status=2)
    first.stop(signal.SIGKILL)
    assert run("a3sh", "--control", "unix:sock").get("D0") == 0
    Path("file").write_text("mine")
    assert "left alone" in ttyplc("run", "lift", "--control", "unix:file", status=2)
    assert Path("file").read_text() == "mine"


@pytest.mark.parametrize("headers, status", [
    ({}, 200), ({"Host": "127.0.0.1:1"}, 200), ({"Host": "[::1]"}, 200),
    ({"Origin": "null"}, 403), ({"Sec-Fetch-Site": "cross-site"}, 403),
    ({"Host": "page.example"}, 403), ({"Host": "127.0.0.1.example"}, 403),
])
def test_on_tcp_a_web_page_is_refused(run, headers, status):
    simulator = run("a3sh", "--control", "tcp:127.0.0.1:0")
    assert Api(simulator).call("POST", "/v1/actions", '{"set": {"D0": 1}}', **headers)[0] == status
    assert simulator.get("D0") == (status == 200)


def test_a_token(run, monkeypatch):
    assert "needs a token" in ttyplc("run", "a3sh", "--control", "tcp:0.0.0.0:0", status=2)
    simulator = run("a3sh", "--control", "tcp:0", "--token", "secret")
    for wrong in ("", "Bearer ", "Bearer secre", "Bearer secretsecret", "Basic secret"):
        assert Api(simulator).call("GET", "/v1/status", Authorization=wrong)[0] == 401
    assert "TTYPLC_TOKEN" in simulator.ctl("status", status=2)
    monkeypatch.setenv("TTYPLC_TOKEN", "secret")
    assert simulator.get("D0") == 0


def test_ctl_finds_the_one_simulator(run):
    assert "no simulator is running" in ttyplc("ctl", "status", status=2)
    first = run("a3sh")
    assert "a3sh at" in ttyplc("ctl", "status")
    second = run("cpm2ah")
    assert second.control in ttyplc("ctl", "status", status=2)
    first.stop(signal.SIGKILL)
    assert "cpm2ah at" in ttyplc("ctl", "status")


def test_ctls_verbs(lift):
    lift.ctl("set", "height_wanted=-20", "D0=D1 + 2")
    lift.ctl("force", "D1=5")
    lift.ctl("press", "start")
    assert lift.ctl("advance", "5s") == "at 5.000 s\n"
    assert lift.ctl("get", "D0", "D1", "done") == "D0 = 2\nD1 = 5\ndone = 1\n"
    lift.ctl("release", "D1")
    assert lift.ctl("send", "<ENQ>00FFWW0D0001010000<SUM><CR><LF>") == "<ACK>00FF<CR><LF>\n"
    lift.ctl("expect", "D1 == 0")
    lift.ctl("inject", "overload", "extra=900")
    assert "fault: overload extra=900" in lift.ctl("status")
    lift.ctl("speed", "100")
    lift.ctl("wait", "alarm_code == 7", "--within", "1s")
    lift.ctl("clear", "overload")
    assert "alarm = 1" in lift.ctl("wait", "not alarm", "--within", "1s", status=1)
    assert "write 1 word at D1: 0" in lift.ctl("traffic")
    assert 'Did you mean "jam"' in lift.ctl("inject", "jamm", status=2)
    assert "ctl set POINT=VALUE" in lift.ctl("set", status=2)
    assert 'Did you mean "status"' in lift.ctl("stats", status=2)


def test_on_tcp_an_advance_ends_with_its_client(run):
    simulator = run("a3sh", "--speed", "0", "--control", "tcp:0")
    rushing = Api(simulator)
    rushing.begin("POST", "/v1/actions", '{"advance": "10000h"}')
    until(lambda: simulator.get("time") > 0)
    rushing.connection.close()
    until(lambda: simulator.get("time") == simulator.get("time"))


def test_one_who_waits_is_told_why_the_run_failed(run):
    Path("s.yaml").write_text("devices: {plc: {model: a3sh}}\nalways: [time < 1]")
    simulator = run("s.yaml", "--speed", "0")
    assert "always: time < 1 is not true" in simulator.ctl("advance", "2s", status=1)
    simulator.wait(1)
