"""What the tests of the hunt share."""

import json
import re
import subprocess
import sys
from pathlib import Path

from conftest import TTYPLC

HOST = [sys.executable, "-S", str(Path(__file__).with_name("planted_host.py")), "{port}"]
MELSEC_PLANT = Path(__file__).with_name("planted_plant.yaml").read_text()


def plant(protocol="melsec", more=""):
    text = MELSEC_PLANT + more
    if protocol == "hostlink":
        text = re.sub(r"\bD(\d)", r"DM\1", text.replace("a3sh", "cpm2ah"))
    Path(f"{protocol}.yaml").write_text(text)
    return f"{protocol}.yaml"


def hunt(*arguments, host):
    """Gives the exit status and the JSON. The budget is never reached, so speed does not matter."""
    done = subprocess.run([TTYPLC, "hunt", "--json", "--budget", "20min", "--no-pairs", *arguments,
                           "--", *host], capture_output=True, text=True)
    assert done.stdout, done.stderr
    return done.returncode, json.loads(done.stdout)


def names(result):
    return {each["finding"] for each in result["findings"]}
