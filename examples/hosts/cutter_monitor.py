#!/usr/bin/env python3
"""Monitors the metallographic cutter. It can also start a cut first."""

import argparse
import sys
import time
from dataclasses import dataclass

from cable import Heartbeat, NoGoodReply, Trouble
from hostlink import HostLink

HEARTBEAT = 111
START, STOP = 1, 2
RUNNING, PAUSED, DONE, ALARM = 4, 8, 16, 32
PHASES = dict(enumerate(["idle", "homing", "moving", "spinning up", "approaching", "cutting",
                         "backing off", "returning", "spinning down"]))
ALARMS = dict(enumerate(["emergency stop", "hood open", "inverter trip", "overload", "no coolant",
                         "wheel broken", "limit reached", "work loose", "homing failed"], 1))
REFUSALS = dict(enumerate(["busy", "not homed", "a setting is out of range", "hood open",
                           "alarm standing", "not clamped"], 1))


@dataclass(frozen=True)
class State:
    """DM0100 to DM0110."""

    status: int
    phase: int
    x: int
    y: int
    z: int
    wheel: int
    load: int
    progress: int
    slices: int
    alarm: int
    refusal: int

    def __str__(self) -> str:
        alarm = f"  ALARM: {ALARMS.get(self.alarm, self.alarm)}" if self.status & ALARM else ""
        return (f"{PHASES.get(self.phase, '?'):13}  X {self.x / 10:5}  Y {self.y / 10:5}  "
                f"Z {self.z / 10:5} mm  {self.wheel:4} r/min  load {self.load:3}%  "
                f"{self.progress:3}% cut{alarm}")


def read_state(plc: HostLink) -> State:
    """Two bit errors can cancel in an FCS, so two reads must agree on the important words."""
    before = None
    while True:
        status, *words = plc.read(100, 11)
        digits = [f"{word:X}" for word in words]
        if before == (status, digits[-2:]):
            return State(status, *(int(each) if each.isdigit() else -1 for each in digits))
        before = status, digits[-2:]


def watch(plc: HostLink, to_the_end_of_a_job: bool) -> State:
    shown = None
    heartbeat = Heartbeat()
    while True:
        state = read_state(plc)
        if state != shown:
            print(shown := state, flush=True)
        if to_the_end_of_a_job and not state.status & (RUNNING | PAUSED):
            return state
        heartbeat.check(*plc.read(HEARTBEAT, 1))
        time.sleep(0.2)


def start(plc: HostLink, settings: list[int]) -> None:
    """If the reply is lost, a second start would cut twice. The cutter clears its command word
    after reading it, so a marker in an unused word shows whether the write arrived."""
    if read_state(plc).status & (RUNNING | PAUSED):
        raise Trouble("the cutter is busy")
    *others, old_mark = plc.read(5, 5)
    mark = (old_mark + 1) % 0x10000

    def attempt() -> None:
        try:
            plc.write_once(0, [START, *(int(str(each), 16) for each in settings), *others, mark])
        except NoGoodReply:
            if plc.read(9, 1) != [mark]:
                raise

    plc.insist(attempt)
    if refusal := read_state(plc).refusal:
        raise Trouble(f"refused: {REFUSALS.get(refusal, refusal)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", help="a serial port, HOST:PORT, or one of pyserial's URLs")
    parser.add_argument("--cut", type=float, metavar="MM", help="cut this deep, at constant speed")
    parser.add_argument("--wheel", type=int, default=2800, help="r/min")
    parser.add_argument("--feed", type=float, default=2, help="mm/s")
    parser.add_argument("--timeout", type=float, default=1, help="seconds to wait for a reply")
    given = parser.parse_args()
    words = (given.wheel, given.feed * 100, (given.cut or 0) * 10)
    if not all(0 <= word <= 9999 for word in words):
        parser.error("a setting is out of range")
    plc = HostLink(given.port, given.timeout)
    try:
        if given.cut is not None:
            start(plc, [1, given.wheel, round(given.feed * 100), round(given.cut * 10)])
        if not watch(plc, to_the_end_of_a_job=given.cut is not None).status & DONE:
            raise Trouble("the cut was not finished")
    except KeyboardInterrupt:
        if given.cut is not None:
            plc.insist(lambda: plc.write_once(0, [STOP]))
            raise Trouble("interrupted, and the cut is stopped") from None


if __name__ == "__main__":
    try:
        main()
    except Trouble as trouble:
        sys.exit(f"cutter: {trouble}")
