"""What the shim answers in place of a UART's driver: termios2, tcdrain and TIOCOUTQ."""

import re
import subprocess
import sys

import pytest
from conftest import PATIENCE, TTYPLC, ttyplc

# 129 characters of 11 bits take 148 ms at 9600 baud.
PRELUDE = """
import fcntl, os, serial, signal, struct, subprocess, sys, termios
TCGETS2, TCSETS2, TCSETSW2, TCSETSF2, BOTHER = 0x802C542A, 0x402C542B, 0x402C542C, 0x402C542D, 4096
FRAME = b"@00TS" + b"A" * 120 + b"47*\\r"
WIRE_TIME = 129 * 11 / 9600
port = serial.Serial(sys.argv[1], 9600, 7, "E", 2, timeout=20)
def ctl(*words):
    return subprocess.check_output([os.environ["TTYPLC"], "ctl", *words], text=True)
def settings():
    return bytearray(fcntl.ioctl(port, TCGETS2, bytes(44)))
def set_line(request, flags, baud):
    wanted = settings()
    struct.pack_into("I", wanted, 8, flags | termios.CREAD | termios.CSTOPB)
    struct.pack_into("II", wanted, 36, baud, baud)
    fcntl.ioctl(port, request, bytes(wanted))
"""


def host(script, *options):
    """Gives the warnings."""
    done = subprocess.run([TTYPLC, "run", "cpm2ah", "--quiet", *options, "--", sys.executable,
                           "-c", PRELUDE + script, "{port}"],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_each_form_of_ioctl_sets_the_format_and_reads_it_back():
    assert host("""
SEVEN_EVEN = termios.CS7 | termios.PARENB
for request, speed in [(TCSETS2, BOTHER), (TCSETSW2, BOTHER), (TCSETSF2, BOTHER),
                       (termios.TCSETS, termios.B9600), (termios.TCSETSW, termios.B9600),
                       (termios.TCSETSF, termios.B9600)]:
    for flags in (termios.CS8, SEVEN_EVEN):
        set_line(request, speed | flags, 9600)
        for read in (settings(), fcntl.ioctl(port, termios.TCGETS, bytes(44))):
            assert struct.unpack_from("I", read, 8)[0] & (termios.CSIZE | termios.PARENB) == flags
    port.write(b"@00TS47*\\r")
    assert port.read(9) == b"@00TS47*\\r"
""", "--strict") == ""


@pytest.mark.parametrize("flags, baud, words", [
    ("termios.CS7 | termios.PARENB", 14400, "set to 14400 baud, and"),
    ("termios.CS8", 9600, "set to 8 data bits and no parity, and")])
def test_wrong_settings_by_termios2_are_named(flags, baud, words):
    assert words in host(f"""
set_line(TCSETS2, BOTHER | {flags}, {baud})
port.write(b"@00TS47*\\r")
port.read(9)
""")


def test_the_ioctl_of_32_bit_hosts_is_served():
    host("""
import ctypes
lines = ctypes.c_int()
assert ctypes.CDLL(None)["__ioctl_time64"](port.fd, termios.TIOCMGET, ctypes.byref(lines)) == 0
assert lines.value & termios.TIOCM_CTS
""")


@pytest.mark.parametrize("speed", [0.5, 2])
def test_each_way_to_drain_waits_for_the_wire(speed):
    host("""
now = lambda: float(ctl("get", "time").split()[-1])
for drain in (port.flush, lambda: fcntl.ioctl(port, termios.TCSBRK, 1),
              lambda: termios.tcsetattr(port, termios.TCSADRAIN, termios.tcgetattr(port)),
              lambda: fcntl.ioctl(port, TCSETSW2, bytes(settings()))):
    start = now()
    port.write(FRAME.replace(b"@00", b"@01"))
    drain()
    assert port.out_waiting == 0 and now() - start >= 0.99 * WIRE_TIME
""", "--speed", str(speed))


def test_the_count_of_unsent_bytes_follows_the_virtual_clock():
    host("""
is_empty = lambda: fcntl.ioctl(port, termios.TIOCSERGETLSR, bytes(4))[0] == termios.TIOCSER_TEMT
assert is_empty()
port.write(FRAME)
assert port.out_waiting == 129 and not is_empty()
ctl("advance", "115ms")
assert port.out_waiting == 29
ctl("speed", "0")
port.flush()
assert port.out_waiting == 0 and is_empty()
""", "--speed", "0.000001")


@pytest.mark.parametrize("option", [["--speed", "0"], ["--timing", "instant", "--speed", "0.0001"]])
def test_with_no_wire_time_there_is_nothing_to_wait_for(option):
    host("""
port.write(FRAME)
port.flush()
assert port.out_waiting == 0 and port.read(129) == FRAME
""", *option)


@pytest.mark.parametrize("event, outcome", [
    ("os.kill(simulator, signal.SIGKILL)", "Input/output error|drained"),
    ("os.kill(simulator, signal.SIGSTOP)", "drained"),
    ("ctl('speed', '0')", "drained"),
    ("ctl('inject', 'hang-up')", "Input/output error|drained"),
    ("signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)", "Interrupted system call")])
def test_a_drain_never_hangs(run, event, outcome):
    simulator = run("cpm2ah", "--speed", "0.000001")
    said = ttyplc("exec", "--", sys.executable, "-c", PRELUDE + f"""
import threading
simulator = {simulator.process.pid}
signal.signal(signal.SIGALRM, lambda *_: None)
port.write(FRAME)
assert port.out_waiting == 129
threading.Thread(target=lambda: {event}).start()
try:
    port.flush()
    print("drained")
except (OSError, termios.error) as error:
    print(error)
signal.setitimer(signal.ITIMER_REAL, 0)
""", simulator.port)
    simulator.process.kill()
    simulator.process.communicate()
    assert re.search(outcome, said)
