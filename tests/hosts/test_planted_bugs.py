"""Each planted bug is found and named, and the host without it is not accused.

To save time, each bug meets only the fault that shows it, in one protocol and one kind of host.
With TTYPLC_HUNT_SEEDS=N (`./dev hunts N`), each meets all faults, in every form, at N seeds.
"""

import itertools
import os
from concurrent.futures import ThreadPoolExecutor

from hunting import HOST, hunt, names, plant

SEEDS = int(os.environ.get("TTYPLC_HUNT_SEEDS", 0))
BUGS = [  # the bug, the fault that shows it, its finding, and its form in a short run
    ("no-sum-check", "corrupt", "bad-data", "melsec", "once"),
    ("no-station-check", "wrong-station", "bad-data", "hostlink", "once"),
    ("stale-reply", "delay", "bad-data", "melsec", "once"),
    ("command-retried", "drop-reply", "repeated-write", "hostlink", "forever"),
    ("error-code", "error-reply", "lost-write", "hostlink", "once"),
    ("lost-write", "drop-request", "lost-write", "melsec", "forever"),
    ("no-time-out", "drop-request", "hang", "hostlink", "once"),
    ("no-reopening", "hang-up", "hang", "melsec", "forever"),
    ("one-read", "split", "fragile", "melsec", "once"),
    ("torn-read", "battery-low", "torn-read", "hostlink", "once"),
    ("read-modify-write", "battery-low", "lost-update", "melsec", "once"),
    ("set-up-once", "power-loss", "hang", "melsec", "forever"),
]
FORMS = list(itertools.product(["melsec", "hostlink"], ["once", "forever"]))


def hunt_for(bug, protocol, shape, *options):
    length = ["--duration", "3s"] if shape == "forever" else []
    return hunt(f"{protocol}.yaml", "--patience", "3s", *length, *options,
                host=[*HOST, protocol, shape, bug])


def test_each_bug_is_found():
    plant("melsec")
    plant("hostlink")
    cases = [(bug, finding, *form, "--faults", fault) for bug, fault, finding, *form in BUGS]
    if SEEDS:
        cases = [(bug, finding, *form, "--seed", str(seed))
                 for bug, _, finding, *_ in BUGS for form in FORMS for seed in range(SEEDS)]

    def check(case):
        bug, finding, protocol, shape, *options = case
        if shape == "once" and bug in ("no-reopening", "set-up-once"):
            finding = "gave-up"  # it stops with an error after five tries
        status, result = hunt_for(bug, protocol, shape, *options)
        is_found = finding in names(result) and status == (finding != "gave-up")
        return None if is_found else (case, result)

    with ThreadPoolExecutor(2 if SEEDS else 4) as pool:
        assert not [miss for miss in pool.map(check, cases) if miss]


def test_the_careful_host_is_not_accused():
    """It prints the time of day, its retries, and the frames that it rejects."""
    few = ["--faults", "corrupt,wrong-station,delay,drop-reply,split,power-loss,hang-up"]
    cases = [("melsec", "once", *few)]
    if SEEDS:
        cases = [(*form, "--seed", str(seed)) for form in FORMS for seed in range(SEEDS)]
    for protocol, shape, *options in cases:
        plant(protocol)
        status, result = hunt_for("", protocol, shape, *options)
        assert (status, names(result) - {"gave-up"}) == (0, set()), result
        assert result["trials"] == result["single_faults"]["planned"] > 50
