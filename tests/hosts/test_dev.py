"""./dev refuses a system that is too old before it installs anything. The systems are faked."""

import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import PATIENCE

DEV = Path(__file__).parents[2] / "dev"
DEBIAN_12 = {"boost": "1.74 1.81", "cmake": "3.25.1-1", "gcc": "4:12.2.0-3"}
UBUNTU_22_04 = {"boost": "1.74", "cmake": "3.22.1-1ubuntu1", "gcc": "4:11.2.0-1ubuntu1"}
INSTALL_WAS_REACHED = 42


def build_on(offered: dict[str, str],
             installed: dict[str, str]) -> subprocess.CompletedProcess[str]:
    """`installed` gives what each installed tool prints as its version."""
    scripts = {
        "sudo": 'exec "$@"',
        "dpkg-query": "exit 1",
        "apt-get": f'[ "$1" = update ] || exit {INSTALL_WAS_REACHED}',
        "apt-cache": f"""case "$*" in
            search*) printf 'libboost%s-dev - Boost\\n' {offered["boost"]} ;;
            show*cmake) echo 'Version: {offered["cmake"]}' ;;
            show*g++) echo 'Version: {offered["gcc"]}' ;;
            show*libboost-dev) echo 'Version: 1.74.0.3' ;;
            esac""",
        **{tool: f"echo '{version}'" for tool, version in installed.items()}}
    folder = Path("bin").absolute()
    folder.mkdir()
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    for name in ["bash", "dirname", "dpkg", "env", "sed", "sort", "tail"]:
        (folder / name).symlink_to(shutil.which(name) or name)
    return subprocess.run([DEV, "build"], env={"PATH": str(folder)}, capture_output=True,
                          text=True, timeout=PATIENCE)


@pytest.mark.parametrize("offered, installed, words", [
    (UBUNTU_22_04, {}, "Boost 1.74, and 1.81"),
    (DEBIAN_12 | {"cmake": UBUNTU_22_04["cmake"]}, {}, "CMake 3.22.1, and 3.25"),
    (DEBIAN_12 | {"gcc": UBUNTU_22_04["gcc"]}, {}, "g++ 11.2.0, and 12"),
    (DEBIAN_12, {"cmake": "cmake version 3.9.6"}, "CMake 3.9.6, and 3.25"),
    (DEBIAN_12, {"g++": "11"}, "g++ 11, and 12")])
def test_an_old_system_is_refused(offered: dict[str, str], installed: dict[str, str],
                                  words: str) -> None:
    done = build_on(offered, installed)
    assert done.returncode == 1 and "installing" not in done.stdout
    assert words in done.stderr and "tarball" in done.stderr and "docs/install.md" in done.stderr


@pytest.mark.parametrize("offered, installed", [
    (DEBIAN_12, {}),
    (UBUNTU_22_04 | {"boost": "1.100 1.74"}, {"cmake": "cmake version 4.0.1", "g++": "12"})])
def test_a_new_enough_system_gets_its_packages(offered: dict[str, str],
                                               installed: dict[str, str]) -> None:
    assert build_on(offered, installed).returncode == INSTALL_WAS_REACHED
