"""A pytest fixture to copy beside your own tests: `plc("lift", "--speed", "50")`."""

import json
import os
import subprocess
import warnings
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest

TTYPLC = os.environ.get("TTYPLC", "ttyplc")


class Plc:
    """A running simulator, with ports of its own. Wrong serial settings fail as on a cable."""

    def __init__(self, scenario: str, *options: str) -> None:
        # This command prints the addresses, and then runs until its input is closed.
        waiter = 'printf "%s\\n" "$TTYPLC_PORT" "$TTYPLC_CONTROL"; exec cat'
        strict = [] if "--strict" in options else ["--strict"]
        self._process = subprocess.Popen(
            [TTYPLC, "run", scenario, "--quiet", *strict, *options, "--", "sh", "-c", waiter],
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

    def is_running(self) -> bool:
        """False once a broken rule has ended the run."""
        status = [TTYPLC, "ctl", "--control", self._control, "status"]
        return subprocess.run(status, capture_output=True).returncode == 0

    def stop(self) -> str:
        """Returns the failures, or a warning that a fault never fired. Empty if the run passed."""
        if self._process.returncode is not None:
            return ""
        said = self._process.communicate()[1]
        if self._process.returncode or "never fired" in said:
            return said
        if said:
            warnings.warn(said)
        return ""


STARTED = pytest.StashKey[list[Plc]]()
STARTED_BY_FIXTURES = pytest.StashKey[list[Plc]]()


@pytest.fixture
def plc(request: pytest.FixtureRequest) -> Iterator[Callable[..., Plc]]:
    """Starts simulators. The test fails if one of a scenario's rules is broken."""
    started = request.node.stash[STARTED] = list[Plc]()

    def start(scenario: str, *options: str) -> Plc:
        started.append(Plc(scenario, *options))
        return started[-1]

    yield start
    failures = "".join([each.stop() for each in started])
    assert not failures, failures


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    """A broken rule ends the run, so the host fails too. This shows the rule as the cause."""
    report = (yield).get_result()
    started: list[Plc] = item.stash.get(STARTED, [])
    if report.when == "setup":
        item.stash[STARTED_BY_FIXTURES] = list(started)
    if report.when != "call":
        return
    # Another fixture may still need its simulator when it cleans up.
    failures = "".join([each.stop() for each in started
                        if each not in item.stash[STARTED_BY_FIXTURES] or not each.is_running()])
    if failures and not report.skipped:
        also = f"\nThe test itself failed too:\n{report.longreprtext}" if report.failed else ""
        report.outcome, report.longrepr = "failed", failures.lstrip() + also
