"""Whatever befalls one port or one file, nothing stored is lost and the other ports are served."""

import contextlib
import json
import os
import random
import resource
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PATIENCE, TTYPLC, Api, ask, data, open_port, request, ttyplc, until

TWO = "devices: {abused: {model: a3sh, port: '%s'}, other: {model: a3sh, memory: {D0: 7}}}"


def is_served(simulator):
    return ask(simulator.ports["other"], request("WR0D000001")) == data("0007")


def descriptor_for(port):
    if port.startswith("/"):
        return os.open(port, os.O_RDWR | os.O_NOCTTY)
    return socket.create_connection(("127.0.0.1", int(port.rpartition(":")[2]))).detach()


@pytest.mark.parametrize("timing", ["real", "instant"])
@pytest.mark.parametrize("kind", ["pty", "tcp:0", "rfc2217:0"])
def test_a_host_that_floods_never_reads_and_is_killed(run, kind, timing):
    Path("two.yaml").write_text(TWO % kind)
    Path("flood").write_bytes(request("WR0D000040") * 99 + random.Random(1).randbytes(999))
    simulator = run("two.yaml", "--timing", timing, "--quiet")
    port = descriptor_for(simulator.port)
    flood = "import os\nwhile True: os.write(1, open('flood', 'rb').read())"
    with subprocess.Popen([sys.executable, "-c", flood], stdout=port) as host:
        os.close(port)
        try:
            simulator.ctl("wait", f"abused.requests > {20 if timing == 'real' else 2000}")
            assert all(is_served(simulator) for _ in range(5))
        finally:
            host.kill()
    assert is_served(simulator)


def test_it_serves_with_no_standard_streams_at_all():
    assert subprocess.run(["sh", "-c", 'exec "$@" <&- >&- 2>&-', "-", TTYPLC, "run", "a3sh", "--",
                           "sh", "-c", '"$0" host {port} read D0 --timeout 20s >said', TTYPLC],
                          timeout=PATIENCE).returncode == 0
    assert Path("said").read_text() == "D0 = 0\n"


def test_a_full_disk_under_the_journal_and_the_retained_memory(run):
    Path("two.yaml").write_text(TWO.replace("port: '%s'", "retain: kept"))
    first = run("two.yaml")
    first.ctl("set", "abused.R0=5")
    first.stop()
    kept = Path("kept").read_bytes()

    simulator = run("two.yaml", "--journal", "journal")
    until(lambda: Path("journal").exists() and Path("journal").stat().st_size)
    resource.prlimit(simulator.process.pid, resource.RLIMIT_FSIZE, (200, 200))
    simulator.ctl("set", "abused.R0=6")
    assert all(is_served(simulator) for _ in range(3))
    simulator.expect("cannot write")
    assert is_served(simulator)
    simulator.process.terminate()
    assert "so it stops short" in simulator.wait(2)
    assert Path("kept").read_bytes() == kept
    assert [json.loads(line) for line in Path("journal").read_text().splitlines()]


def test_a_kill_in_the_middle_of_a_save_leaves_the_old_file_whole(run):
    """A file that outgrows its limit kills its writer, at just the worst moment."""
    simulator = run("lift", "--speed", "0")
    simulator.ctl("save", "snapshot")
    old = Path("snapshot").read_bytes()
    simulator.ctl("advance", "1s")
    for size in (0, 1, len(old) // 2):
        killed = subprocess.run(
            [TTYPLC, "ctl", "--control", simulator.control, "save", "snapshot"],
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
        assert killed.returncode == -signal.SIGXFSZ
        assert Path("snapshot").read_bytes() == old
    simulator.ctl("restore", "snapshot")


def test_kill_9_as_it_stops_leaves_the_old_retained_memory_or_the_new(run):
    Path("plc.yaml").write_text("devices: {plc: {model: a3sh, retain: kept}}")
    value = 0
    for spins in range(0, 3000, 150):
        simulator = run("plc.yaml", "--speed", "0")
        api = Api(simulator)
        found = api.get("/v1/points?name=R0&name=R8000")
        assert found["R0"] == found["R8000"] and found["R0"] in (value - 1, value)
        value = found["R0"] + 1
        api.act(set={"R0": value, "R8000": value})
        simulator.process.terminate()
        for _ in range(spins):
            if any(Path().glob(f"kept.{simulator.process.pid}.tmp")):
                break
        simulator.process.kill()
        simulator.process.communicate()


def crowd(count):
    Path("crowd.yaml").write_text("devices:\n" + "".join(
        f"  p{n}: {{model: a3sh, memory: {{D0: {n}}}}}\n" for n in range(count)))
    return "crowd.yaml"


def test_each_of_a_crowd_answers_for_itself(run):
    ports = run(crowd(40), "--quiet").ports
    with contextlib.ExitStack() as stack:
        hosts = [stack.enter_context(open_port(port)) for port in ports.values()]
        for host in hosts:
            host.write(request("WR0D00000A"))
        for name, host in zip(ports, hosts):
            assert host.readline() == data(f"{int(name[1:]):04X}" + "0000" * 9)


@pytest.mark.parametrize("limit, status", [("-Sn 40", 0), ("-n 40", 2)])
def test_too_few_descriptors_are_raised_or_the_cure_is_named(limit, status):
    done = subprocess.run(["sh", "-c", f'ulimit {limit}; exec "$@"', "-", TTYPLC, "run", crowd(30),
                           "--duration", "1ms"], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == status
    assert ("Raise it with `ulimit -n 234`" in done.stderr) == (status == 2)


def test_a_host_that_finds_no_free_descriptor_is_served_later(run):
    simulator = run("a3sh", "--port", "tcp:0")
    pid = simulator.process.pid
    if "libubsan" in Path(f"/proc/{pid}/maps").read_text():
        pytest.skip("UBSan itself needs a free descriptor to check an object's type")
    limits = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    with open(descriptor_for(simulator.port), "r+b", buffering=0) as host:
        host.write(request("PC0"))
        simulator.expect("a host cannot connect")
        resource.prlimit(pid, resource.RLIMIT_NOFILE, limits)
        assert host.readline() == data("A3")


@pytest.mark.parametrize("kind", ["pty", "tcp:0", "udp:0"])
def test_a_command_inherits_no_port_and_no_socket(kind):
    held = ttyplc("run", "a3sh", "--port", kind, "--", "ls", "-l", "/proc/self/fd")
    own = [line for line in held.splitlines() if "->" in line and int(line.split()[-3]) > 2]
    assert len(own) == 1 and own[0].endswith("/fd")


def test_a_file_past_the_limit_is_refused():
    Path("large.yaml").write_text("#" * (4 << 20) + "\n")
    Path("plc.yaml").write_text("devices: {plc: {model: a3sh, program: large.yaml}}")
    for name in ("large.yaml", "plc.yaml"):
        assert "over 4 MiB" in ttyplc("check", name, status=2)
