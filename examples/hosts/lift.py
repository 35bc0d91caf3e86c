"""Runs the lift's jobs through its registers."""

import contextlib
import enum
import time
from collections.abc import Callable
from dataclasses import dataclass

from cable import Heartbeat, NoGoodReply, Trouble
from melsec import Melsec

COMMAND, STATUS, HEARTBEAT = 100, 110, 119
TOLERANCE = 10  # mm
GO_ORIGIN, PAUSE, START, RESET = 1, 2, 4, 8
SURFACES, HEIGHTS = range(0, 11), range(-499, 500)
ALARMS = dict(enumerate([
    "emergency stop", "motor trip", "no movement", "stopped out of tolerance", "overtravel",
    "transfer timed out", "overload", "sensors disagree", "host lost", "position lost"], 1))
REFUSALS = dict(enumerate([
    "busy", "not at the origin", "no such surface", "height out of range", "alarm standing",
    "in local control", "stock empty"], 1))


class Status(enum.IntFlag):
    AT_ORIGIN = 1
    PERMITTED = 2
    RUNNING = 4
    PAUSED = 8
    DONE = 16
    ALARM = 32


@dataclass(frozen=True)
class State:
    """D110 to D118."""

    status: int
    step: int
    surface: int
    height: int
    stocked: int
    alarm: int
    load: int
    jobs: int
    refusal: int

    def has(self, bits: Status) -> bool:
        return bool(self.status & bits)


class Lift:
    def __init__(self, plc: Melsec) -> None:
        self._plc = plc

    def state(self) -> State:
        """Two bit errors can cancel in a sum, so read until two reads agree. While the lift is
        moving, the two reads need only agree that it is running."""
        before = None
        while True:
            now = State(*self._plc.read(STATUS, 9))
            if before == now or (before and before.has(Status.RUNNING) and now.has(Status.RUNNING)):
                return now
            before = now

    def go(self, surface: int, height: int) -> State:
        """Surface 0 keeps the current surface."""
        state = self._ready()
        if surface not in (0, state.surface) and not state.has(Status.AT_ORIGIN):
            self._go_to_origin()
        self._order([START, surface, height],
                    lambda now: now.has(Status.RUNNING | Status.ALARM) or now.jobs != state.jobs)
        end = self._finish()
        if surface not in (0, end.surface) or abs(end.height - height) > TOLERANCE:
            raise Trouble(f"it ended with surface {end.surface} at {end.height} mm, which is not "
                          "what was asked. Is something else writing to the PLC?")
        return end

    def recover(self) -> State:
        """Call this after the cause of an alarm is gone. It also cancels a paused job."""
        self._order([RESET], lambda now: not now.has(Status.ALARM | Status.PAUSED))
        self._ready()
        return self._go_to_origin()

    def pause(self) -> None:
        self._plc.insist(lambda: self._plc.write_once(COMMAND, [PAUSE]))

    def _ready(self) -> State:
        state = self._check(self.state())
        if not state.has(Status.PERMITTED):
            raise Trouble("the lift is busy, paused or in local control")
        return state

    def _go_to_origin(self) -> State:
        self._order([GO_ORIGIN], lambda now: now.has(Status.RUNNING | Status.ALARM)
                    or (now.has(Status.DONE) and now.has(Status.AT_ORIGIN)))
        return self._finish()

    def _order(self, words: list[int], is_taken: Callable[[State], bool]) -> None:
        """A lost reply does not mean a lost command. So repeat the command only if the lift's
        state shows that it did not arrive."""
        def attempt() -> None:
            try:
                self._plc.write_once(COMMAND, words)
            except NoGoodReply:
                if not is_taken(self.state()):
                    raise

        self._plc.insist(attempt)
        state = self.state()
        if not is_taken(state):
            # Withdraw the command. Otherwise a stopped PLC would start the job when it runs again.
            with contextlib.suppress(NoGoodReply):
                self._plc.write_once(COMMAND, [0])
            raise Trouble("refused: " + REFUSALS.get(state.refusal, "is the PLC in RUN?"))

    def _finish(self) -> State:
        heartbeat = Heartbeat()
        while (state := self.state()).has(Status.RUNNING | Status.PAUSED):
            heartbeat.check(*self._plc.read(HEARTBEAT, 1))
            time.sleep(0.05)
        if not self._check(state).has(Status.DONE):
            raise Trouble("the job was given up")
        return state

    @staticmethod
    def _check(state: State) -> State:
        if state.has(Status.ALARM):
            raise Trouble(f"alarm {state.alarm}: {ALARMS.get(state.alarm, 'unknown')}. "
                          "Remove the cause, and then use `recover`")
        return state
