"""A pytest fixture to copy beside your own tests: `plc("lift", "--speed", "50")`."""

import json
import os
import subprocess
from collections.abc import Callable, Iterator

import pytest

TTYPLC = os.environ.get("TTYPLC", "ttyplc")


class Plc:
    """A running simulator, with ports of its own."""

    def __init__(self, scenario: str, *options: str) -> None:
        # This command prints the addresses, and then runs until its input is closed.
        waiter = 'printf "%s\\n" "$TTYPLC_PORT" "$TTYPLC_CONTROL"; exec cat'
        self._process = subprocess.Popen(
            [TTYPLC, "run", scenario, "--quiet", *options, "--", "sh", "-c", waiter],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        assert self._process.stdout
        self.port = self._process.stdout.readline().strip()
        self._control = self._process.stdout.readline().strip()
        assert self.port, self.stop()

    def ctl(self, *words: str) -> str:
        """For example, `ctl("inject", "jam")` or `ctl("wait", "done", "--within", "1min")`."""
        done = subprocess.run([TTYPLC, "ctl", "--control", self._control, *words],
                              capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def __getitem__(self, point: str) -> float | str:
        value: float | str = json.loads(self.ctl("get", point, "--json"))[point]
        return value

    def stop(self) -> str:
        """Returns the failures, or a warning that a fault never fired. Empty if the run passed."""
        if self._process.returncode is not None:
            return ""
        said = self._process.communicate()[1]
        return said if self._process.returncode or "never fired" in said else ""


@pytest.fixture
def plc() -> Iterator[Callable[..., Plc]]:
    """Starts simulators. The test fails if one of a scenario's rules is broken."""
    started: list[Plc] = []

    def start(scenario: str, *options: str) -> Plc:
        started.append(Plc(scenario, *options))
        return started[-1]

    yield start
    failures = "".join([each.stop() for each in started])
    assert not failures, failures
