"""Real serial libraries at the PLCs' 7-bit settings. Each host opens its port twice.

The large ones are built into TTYPLC_LARGE_HOSTS, and tried only if `./dev hosts` has set that.
"""

import functools
import os
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import PAPER_REPLY, PAPER_REQUEST, PATIENCE, TTYPLC, sealed

SOURCES = Path(__file__).parents[2] / "examples/connect"
BIN = Path(TTYPLC).parent
LARGE = os.environ.get("TTYPLC_LARGE_HOSTS")
PLCS = {"lift": (["19200", "1", PAPER_REQUEST], PAPER_REPLY),
        "cutter": (["9600", "2", sealed("@00RD01000001")], sealed("@00RD000303"))}


def make(*command):
    Path(LARGE).mkdir(exist_ok=True)
    subprocess.run(command, cwd=LARGE, check=True)


def node():
    make("npm", "install", "--prefix", LARGE, "--no-save", "--silent", "serialport@13")
    return ["env", f"NODE_PATH={LARGE}/node_modules", "node", SOURCES / "host.js", "{port}"]


def mono():
    make("mcs", "-out:Host.exe", SOURCES / "Host.cs")
    return ["mono", f"{LARGE}/Host.exe", "{port}"]


def java():
    return ["java", "-cp", "/usr/share/java/jssc.jar", SOURCES / "Host.java", "{port}"]


def wine():
    make("x86_64-w64-mingw32-gcc", "-o", "host.exe", SOURCES / "win32_host.c")
    script = """wine reg add 'HKLM\\Software\\Wine\\Ports' /v COM9 /d "$TTYPLC_PORT" /f >&2
                wineserver -w; wine "$@" """
    return ["env", f"WINEPREFIX={LARGE}/wine", "WINEDEBUG=-all", "sh", "-c", script, "-",
            f"{LARGE}/host.exe", "COM9"]


HOSTS = {"pyserial": lambda: [sys.executable, SOURCES / "host.py", "{port}"],
         "shell": lambda: [SOURCES / "host.sh", "{port}"],
         "asio": lambda: [BIN / "asio_host", "{port}"],
         "termios2": lambda: [BIN / "termios2_host", "{port}"],
         "libserialport": lambda: [BIN / "libserialport_host", "{port}"],
         "qt": lambda: [BIN / "qt_host", "{port}"]}
if LARGE:
    HOSTS |= {each.__name__: functools.cache(each) for each in (node, mono, java, wine)}


def talk(plc, host, *options):
    return subprocess.run([TTYPLC, "run", plc, "--quiet", *options, "--", *host, *PLCS[plc][0]],
                          capture_output=True, timeout=10 * PATIENCE)


@pytest.mark.parametrize("plc", PLCS)
@pytest.mark.parametrize("host", HOSTS)
def test_on_a_pty(host, plc):
    done = talk(plc, HOSTS[host](), "--strict")
    assert (done.returncode, done.stdout) == (0, 2 * PLCS[plc][1]), done.stderr
    assert b"ttyplc:" not in done.stderr


@pytest.mark.parametrize("plc", PLCS)
@pytest.mark.parametrize("port, url", [("tcp:0", "socket://{port}"),
                                       ("rfc2217:0", "rfc2217://{port}")])
def test_over_the_network(plc, port, url):
    done = talk(plc, [sys.executable, SOURCES / "host.py", url], "--strict", "--port", port)
    assert (done.returncode, done.stdout, done.stderr) == (0, 2 * PLCS[plc][1], b"")


def test_without_the_shim_qt_has_no_modem_lines():
    assert talk("lift", HOSTS["qt"](), "--no-shim").returncode == 1


def test_exec_serves_a_host_of_a_simulator_that_is_running(run):
    host = [TTYPLC, "exec", "--", BIN / "asio_host", run("lift").port, *PLCS["lift"][0]]
    assert subprocess.check_output(host, timeout=PATIENCE) == 2 * PAPER_REPLY


def under_the_shim(script, *options):
    return subprocess.run([TTYPLC, "run", "a3sh", "--quiet", *options, "--", sys.executable, "-c",
                           "import os, serial, termios\n" + script],
                          capture_output=True, text=True, timeout=PATIENCE)


def test_the_shim_leaves_other_terminals_alone():
    done = under_the_shim("""
serial.Serial(os.environ["TTYPLC_PORT"]).cts
other = serial.Serial(os.ttyname(os.openpty()[1]), bytesize=7)
assert termios.tcgetattr(other.fd)[2] & termios.CSIZE == termios.CS8
other.cts
""")
    assert "line 6" in done.stderr and "Inappropriate ioctl" in done.stderr


def test_a_format_outlasts_a_close_and_the_modem_lines_do_not():
    # The second host sets its port in steps, as Asio does, while ttyplc handles the first one's
    # close: the request to the control API returns only after that.
    done = under_the_shim(f"""
import fcntl, subprocess
first = serial.Serial(os.environ["TTYPLC_PORT"], 19200, 7, "E")
first.dtr = False
first.close()
subprocess.check_output([{TTYPLC!r}, "ctl", "status"])
port = os.open(os.environ["TTYPLC_PORT"], os.O_RDWR)
settings = termios.tcgetattr(port)
assert settings[2] & (termios.CSIZE | termios.PARENB) == termios.CS7 | termios.PARENB
assert fcntl.ioctl(port, termios.TIOCMGET, bytes(4))[0] & termios.TIOCM_DTR
settings[6][termios.VMIN] = 1
termios.tcsetattr(port, termios.TCSANOW, settings)
os.write(port, {PAPER_REQUEST!r})
assert os.read(port, 1) == {PAPER_REPLY[:1]!r}
""", "--strict")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_host_without_the_shim_is_not_blamed_for_the_last_hosts_format(run):
    lift = run("lift", "--strict")
    leaves_8n1 = f"import serial; serial.Serial({lift.port!r}, 19200)"
    subprocess.run([TTYPLC, "exec", "--", sys.executable, "-c", leaves_8n1], check=True)
    host = [sys.executable, SOURCES / "host.py", lift.port, *PLCS["lift"][0]]
    assert subprocess.check_output(host, timeout=PATIENCE) == 2 * PAPER_REPLY


def test_under_the_shim_8n1_is_noticed():
    done = under_the_shim(f"""
port = serial.Serial(os.environ["TTYPLC_PORT"], 19200)
port.write({PAPER_REQUEST!r})
port.readline()
""")
    assert "8 data bits and no parity" in done.stderr
