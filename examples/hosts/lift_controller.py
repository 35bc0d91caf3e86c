#!/usr/bin/env python3
"""Controls the road-surface lift: one job, or the rows of an experiment sheet."""

import argparse
import re
import sys
from datetime import datetime
from pathlib import Path

from cable import Trouble
from lift import HEIGHTS, SURFACES, Lift
from melsec import Melsec
from sheet import Sheet


def row_numbers(text: str) -> list[int]:
    rows: list[int] = []
    for part in text.split(","):
        span = re.fullmatch(r"\s*(\d{1,7})(?:-(\d{1,7}))?\s*", part)
        if not span or int(span[2] or span[1]) < int(span[1]):
            raise argparse.ArgumentTypeError("write rows as in 2,5-7")
        rows += range(int(span[1]), int(span[2] or span[1]) + 1)
    return rows


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", help="a serial port, HOST:PORT, or one of pyserial's URLs")
    parser.add_argument("--timeout", type=float, default=1, help="seconds to wait for a reply")
    modes = parser.add_subparsers(dest="mode", required=True)
    selected = modes.add_parser("select", help="bring one surface to one height")
    selected.add_argument("surface", type=int, help="1 to 10, or 0 to keep the present one")
    selected.add_argument("height", type=int, help="mm, -499 to 499")
    automatic = modes.add_parser("auto", help="run a sheet's rows, and write their results in it")
    automatic.add_argument("sheet", type=Path, help="an .xlsx or a CSV file")
    automatic.add_argument("--rows", type=row_numbers,
                           help="as the spreadsheet numbers them: 2,5-7. By default, those that "
                                "are not finished")
    modes.add_parser("recover", help="reset an alarm or a pause, and go to the origin")
    arguments = parser.parse_args()
    if arguments.mode == "select" and (arguments.surface not in SURFACES
                                       or arguments.height not in HEIGHTS):
        selected.error("a surface is 0 to 10, and a height -499 to 499")
    return arguments


def run_sheet(lift: Lift, sheet: Sheet, rows: list[int] | None) -> None:
    experiments = sheet.experiments(rows)
    finished_before = [] if rows else sheet.finished_rows()
    for experiment in experiments:
        state = lift.go(experiment.surface, experiment.height)
        finished = f"{datetime.now():%Y-%m-%d %H:%M:%S}"
        # Print first, so that the result is not lost if saving the sheet fails.
        print(f"row {experiment.row}: surface {state.surface} at {state.height} mm, {finished}",
              flush=True)
        sheet.record(experiment, finished, state.height)
    for row in finished_before:
        print(f"row {row}: left out, as it was finished before")
    if not experiments:
        print("Every row is finished or left out. Choose some with --rows to run them.")


def main() -> None:
    arguments = parse_arguments()
    lift = Lift(Melsec(arguments.port, arguments.timeout))
    try:
        if arguments.mode == "auto":
            run_sheet(lift, Sheet(arguments.sheet), arguments.rows)
            return
        state = (lift.recover() if arguments.mode == "recover"
                 else lift.go(arguments.surface, arguments.height))
        print(f"surface {state.surface} at {state.height} mm")
    except KeyboardInterrupt:
        lift.pause()
        raise Trouble("interrupted. A job under way is paused: `recover` gives it up") from None


if __name__ == "__main__":
    try:
        main()
    except Trouble as trouble:
        sys.exit(f"lift: {trouble}")
