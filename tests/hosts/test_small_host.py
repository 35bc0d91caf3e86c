"""`ttyplc host` behind an adapter that echoes, before a PLC that answers wrongly, and by Telnet."""

import contextlib
import select
import socket
import subprocess
from pathlib import Path

import pytest
from conftest import ACK, PATIENCE, TTYPLC, data, sealed, summed, ttyplc


@contextlib.contextmanager
def host_at_own_server(job, kind="tcp"):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        with subprocess.Popen([TTYPLC, "host", f"{kind}:{server.getsockname()[1]}", *job],
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as host:
            with server.accept()[0] as connection:
                yield host, connection


def result_of(host):
    said = host.communicate(timeout=PATIENCE)[0]
    return host.returncode, said


def with_echo(simulator, *job):
    number = int(simulator.port.rpartition(":")[2])
    with (host_at_own_server([*job, "--timeout", "20s"]) as (host, near),
          socket.create_connection(("127.0.0.1", number)) as far):
        with contextlib.suppress(ConnectionError):
            while more := (source := select.select([near, far], [], [], PATIENCE)[0][0]).recv(999):
                near.sendall(more)
                if source is near:
                    far.sendall(more)
        return result_of(host)


def answered_with(reply, *job, echoes=False):
    with host_at_own_server([*job, "--timeout", "20s"]) as (host, connection):
        request = connection.recv(999)
        connection.sendall((request if echoes else b"") + reply)
        connection.shutdown(socket.SHUT_WR)
        return result_of(host)


@pytest.mark.parametrize("plc, area, options", [
    ("cpm2ah, mode: monitor", "DM", []),
    ("a3sh", "D", []), ("a3sh, format: 3", "D", ["--format", "3"])])
def test_the_echo_is_skipped_in_exchanges_of_many_frames(run, plc, area, options):
    Path("plc.yaml").write_text("devices: {plc: {model: %s, port: 'tcp:0'}}" % plc)
    simulator = run("plc.yaml", "--timing", "instant")
    assert with_echo(simulator, "write", f"{area}0", *map(str, range(70)), *options)[0] == 0
    assert with_echo(simulator, "write", f"{area}69.8", "1", *options)[0] == 0
    status, said = with_echo(simulator, "read", f"{area}0", "70", *options)
    assert (status, [int(line.split()[2]) for line in said.splitlines()]) == (0, [*range(69), 325])


TEST = sealed("@00TSAB")
WRITE = "<ENQ>00FFWW0D0000010007<SUM><CR><LF>"


@pytest.mark.parametrize("job, reply, status, words", [
    (["write", "DM0", "7"], sealed("@00WD01"), 1, "end code 01"),
    (["write", "DM0", "7"], b"", 1, "only echoed the request"),
    (["write", "D0", "7"], b"", 1, "only echoed the request"),
    (["send", "@00SC00<FCS>*<CR>"], sealed("@00SC19"), 1, "end code 19"),
    (["send", "@00TSAB<FCS>*<CR>"], TEST, 0, "@00TSAB"),
    (["send", "@00TSAB<FCS>*<CR>", "--echo"], b"", 1, "only echoed the request")])
def test_an_echo_is_no_success(job, reply, status, words):
    result = answered_with(reply, *job, echoes=True)
    assert result[0] == status and words in result[1]


@pytest.mark.parametrize("job, reply, status, words", [
    (["write", "DM0", "7"], sealed("@00WD00"), 0, "= 7"),
    (["write", "DM0", "7"], sealed("@00WD000001"), 1, "answered with data"),
    (["write", "DM0", "7"], sealed("@01WD00"), 1, "another node"),
    (["read", "DM0"], sealed("@00RD0000010002"), 1, "does not hold 1 value"),
    (["send", "@00MS<FCS>*<CR>"], sealed("@00RD000001"), 1, "another command"),
    (["send", "@00TSAB<FCS>*<CR>"], TEST, 0, "@00TSAB"),
    (["send", "@00TSAC<FCS>*<CR>"], TEST, 1, "not a copy"),
    (["read", "M0"], data("2"), 1, "is not 1 bit"),
    (["send", WRITE], ACK, 0, "<ACK>"),
    (["send", WRITE], b"\x0601FF\r\n", 1, "another station"),
    (["send", WRITE], b"x\x1500FF06\r\n", 1, "<NAK>"),
    (["send", "<ENQ>00FFPC0<SUM><CR><LF>"], summed(b"\x02", b"00FFA3\x03").replace(b"A3", b"A2"),
     1, "wrong sum"),
    (["read", "E0"], b"OK 0102\r\n", 1, "not that many bytes")])
def test_the_shape_of_a_reply_is_checked(job, reply, status, words):
    result = answered_with(reply, *job)
    assert result[0] == status and words in result[1]


def test_rfc2217_sets_the_servers_port(run):
    simulator = run("a3sh", "--port", "rfc2217:0", "--strict")
    simulator.expect(f"host rfc2217:{simulator.port} read")
    job = ["host", f"rfc2217:{simulator.port}", "read", "D0", "--timeout", "20s"]
    assert ttyplc(*job) == "D0 = 0\n"
    assert "NAK" in ttyplc(*job, "--serial", "19200 7O1", status=1)
    simulator.expect("the host is set to odd parity")


def test_rfc2217_carries_ff_and_cr_nul(run):
    Path("plc.yaml").write_text("""devices: {plc: {model: a3sh, format: no-protocol,
        serial: 19200 8N1, port: 'rfc2217:0',
        program: {listing: "LD XE1\\nFROM HE H80 D0 K9"}}}""")
    simulator = run("plc.yaml")
    with subprocess.Popen([TTYPLC, "host", f"rfc2217:{simulator.port}", "send",
                           "<FF><FF><CR><00><CR><LF>", "--format", "no-protocol", "--serial",
                           "19200 8N1", "--timeout", "20s"]) as host:
        simulator.ctl("wait", "D1 == 65535 and D2 == 13")
        host.terminate()


@pytest.mark.parametrize("answer, words", [
    (b"", "does not speak RFC 2217"), (b"\xFF\xFE\x2C", "does not speak RFC 2217"),
    (b"\xFF\xFD\x2C\xFF\xFA\x2C\x66\x08\xFF\xF0", "does not confirm the setting 19200 7E1")])
def test_a_server_that_does_not_take_the_settings(answer, words):
    with host_at_own_server(["read", "D0", "--timeout", "20s"], "rfc2217") as (host, connection):
        connection.sendall(answer)
        connection.shutdown(socket.SHUT_WR)
        status, said = result_of(host)
    assert status == 2 and words in said


def test_a_device_is_found_by_name_again_after_a_host_has_set_its_port(run):
    simulator = run("a3sh")
    for _ in range(3):
        assert ttyplc("host", "a3sh", "read", "D0", "--timeout", "20s") == "D0 = 0\n"
        simulator.ctl("sleep", "10ms")
