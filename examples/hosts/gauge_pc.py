#!/usr/bin/env python3
"""The gauge line's PC: answers each MEAS with OK or NG. A list of sizes replaces the camera."""

import argparse
import sys
import time
from collections.abc import Iterator

import serial
from cable import open_port

ASKING = b"MEAS\r\n"


def parts_arriving(name: str) -> Iterator[serial.Serial]:
    """Yields the port each time the PLC sends MEAS. Reopens the port if it disappears."""
    while True:
        try:
            with open_port(name, 9600, 1, timeout=1) as port:
                print("ready", flush=True)
                heard = b""
                while True:
                    # Check only the last bytes: noise may come first, and a line may be split.
                    heard = (heard + port.read(1))[-len(ASKING):]
                    if heard == ASKING:
                        heard = b""
                        yield port
        except OSError as error:
            print(f"gauge: {error}", file=sys.stderr)
            time.sleep(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", help="a serial port, HOST:PORT, or one of pyserial's URLs")
    parser.add_argument("sizes", type=float, nargs="+", help="of the parts in turn, in mm")
    parser.add_argument("--between", type=float, nargs=2, default=[24.9, 25.1], metavar="MM",
                        help="the sizes of a good part")
    given = parser.parse_args()
    for size, port in zip(given.sizes, parts_arriving(given.port)):
        verdict = "OK" if min(given.between) <= size <= max(given.between) else "NG"
        try:
            port.write(verdict.encode() + b"\r\n")
        except OSError:
            verdict += ", which could not be sent"
        print(f"{size} mm: {verdict}", flush=True)


if __name__ == "__main__":
    main()
