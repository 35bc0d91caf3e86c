#!/usr/bin/env python3
"""Raises the lift's surface to 50 mm. It works on a good line, and has bugs for a hunt to find.
Do not copy it: lift_controller.py shows how to do this well."""

import sys
import time

import serial

port = serial.Serial(sys.argv[1], 19200, bytesize=7, parity="E", timeout=0.5)


def ask(text: str) -> bytes:
    body = b"00FF" + text.encode()
    for _ in range(3):
        port.write(b"\x05%s%02X\r\n" % (body, sum(body) % 256))
        if reply := port.read_until(b"\n"):
            return bytes(reply)
    sys.exit("the lift does not answer")


def read(register: int) -> int:
    return int(ask(f"WR0D{register:04}01")[5:9], 16)


ask("WW0D010003" "0004" "0000" "0032")  # start: this surface, to 50 mm
for _ in range(100):
    if not read(110) & 4:  # running
        break
    time.sleep(0.05)
print("height:", read(113), "mm")
