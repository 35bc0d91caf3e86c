"""Runs the compiler's warnings and clang-tidy over every C++ source. `./dev lint` calls it.

Usage: lint_sources.py [--quick] BUILD_FOLDER SOURCE...

Most of clang-tidy's time goes to headers, so it reads the sources of one folder as one file. That
could hide a missing #include, so the compiler also reads each source alone. There it gets library
headers precompiled, but only those that the source includes anyway. --quick leaves that out.
"""

import argparse
import bisect
import collections
import concurrent.futures
import functools
import json
import os
import pathlib
import re
import shlex
import subprocess
import sys
from typing import Callable, NamedTuple

ROOT = pathlib.Path(__file__).resolve().parent.parent
# clang-tidy then skips the templates that a file never instantiates, which are nearly all in the
# libraries. That saves a third of its time.
ONLY_USED_TEMPLATES = ["-fdelayed-template-parsing", "-Wno-delayed-template-parsing-in-cxx20"]


# Many sources include these, so the library headers of each are precompiled. The largest is first.
COMMON_HEADERS = ["sim/engine/spec.hpp", "devices/api/machine.hpp", "base/archive.hpp",
                  "base/result.hpp"]
# A precompiled header is used only at the optimisation level at which it was made.
CHECK_ONLY = ["-O0", "-Werror"]


class Source(NamedTuple):
    path: pathlib.Path
    compiler: str
    flags: tuple[str, ...]
    group: str  # as in ttyplc_join_sources: its target, and its subfolder there


def read_sources(build: pathlib.Path) -> dict[pathlib.Path, Source]:
    sources = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        compiler, *flags, _, output, _, path = shlex.split(entry["command"])
        group = re.search(r"([^/]+)\.dir/([a-z_]+/)?", output)
        assert group, output
        name = f"{group[1]}_{group[2] or ''}".rstrip("_/")
        sources[pathlib.Path(path)] = Source(pathlib.Path(path), compiler, tuple(flags), name)
    return sources


def run(command: list[str]) -> str:
    """Returns what a command printed if it failed, and otherwise nothing."""
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return "" if done.returncode == 0 else done.stdout or f"{command[0]} failed\n"


@functools.cache
def library_headers(path: pathlib.Path) -> frozenset[str]:
    """Those that this file includes, itself or through the project's headers."""
    text = path.read_text()
    found = set(re.findall(r"^#include <(.*)>", text, re.MULTILINE))
    for name in re.findall(r'^#include "(.*)"', text, re.MULTILINE):
        for folder in path.parent, ROOT, ROOT / "tests":
            if (folder / name).exists():
                found |= library_headers((folder / name).resolve())
    return frozenset(found)


def precompile(headers: frozenset[str], like: Source, output: pathlib.Path) -> None:
    output.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
    subprocess.run([like.compiler, *like.flags, *CHECK_ONLY, str(output)], check=True)


def compile_alone(source: Source, precompiled: dict[frozenset[str], pathlib.Path]) -> str:
    usable = [f"-include{path}" for headers, path in precompiled.items()
              if headers <= library_headers(source.path)]
    return run([source.compiler, *source.flags, *CHECK_ONLY, *usable[:1], "-fsyntax-only",
                str(source.path)])


def tidy(sources: list[Source], joined: pathlib.Path) -> str:
    """Copies the sources' text, and does not #include them: some checks skip included files."""
    lines: list[str] = []
    starts = []
    for source in sources:
        # A directive between two files makes readability-duplicate-include start again.
        lines.append("#undef TTYPLC_NEXT_FILE")
        starts.append(len(lines))
        lines += source.path.read_text().splitlines()
    joined.write_text("\n".join(lines) + "\n")

    def in_source(place: re.Match[str]) -> str:
        index = bisect.bisect_left(starts, int(place[1])) - 1
        return f"{sources[index].path}:{int(place[1]) - starts[index]}"

    output = run(["clang-tidy-19", "--quiet", f"--config-file={ROOT}/.clang-tidy", str(joined),
                  "--", *sources[0].flags, *ONLY_USED_TEMPLATES,
                  f"-iquote{sources[0].path.parent}"])
    return re.sub(re.escape(str(joined)) + r":(\d+)", in_source, output)


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("build", type=pathlib.Path)
    parser.add_argument("sources", type=pathlib.Path, nargs="*")
    given = parser.parse_args()
    build = given.build.resolve()
    known = read_sources(build)
    paths = [path.resolve() for path in given.sources]
    if unbuilt := [str(path) for path in paths if path not in known]:
        print("lint: no target builds", *unbuilt)
        return 1

    groups = collections.defaultdict(list)
    for path in paths:
        groups[known[path].group, known[path].flags].append(known[path])
    # The longest jobs start first, so that all cores finish together.
    jobs: list[tuple[Callable[..., str], tuple[object, ...]]] = [
        (tidy, (sources, build / f"joined_{number}.cpp"))
        for number, sources in enumerate(sorted(groups.values(), key=len, reverse=True))]
    if not given.quick:
        precompiled = {library_headers(ROOT / name): build / f"libraries_{number}.hpp"
                       for number, name in enumerate(COMMON_HEADERS)}
        for headers, output in precompiled.items():
            precompile(headers, known[ROOT / "sim/engine/spec.cpp"], output)
        jobs += [(compile_alone, (known[path], precompiled)) for path in paths]

    has_failed = False
    with concurrent.futures.ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for future in [pool.submit(job, *arguments) for job, arguments in jobs]:
            findings = future.result()
            print(findings, end="", flush=True)
            has_failed |= bool(findings)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
