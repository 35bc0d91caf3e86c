"""A serial port that handles missing replies, late replies, and a port that disappears."""

import abc
import re
import sys
import time
from collections.abc import Callable
from typing import TypeVar

import serial

T = TypeVar("T")


class Trouble(Exception):
    """A problem that the operator must fix."""


class NoGoodReply(Exception):
    """The host cannot tell whether the PLC carried out the request. A retry may help."""


def open_port(name: str, baud: int, stop_bits: int, timeout: float) -> serial.Serial:
    """`name` is a port, one of pyserial's URLs, or a device server's HOST:PORT."""
    url = f"socket://{name}" if re.fullmatch(r"[^/]+:\d+", name) else name
    can_limit_writes = not url.startswith("rfc2217:")
    return serial.serial_for_url(url, baud, bytesize=7, parity="E", stopbits=stop_bits,
                                 timeout=timeout,
                                 write_timeout=timeout if can_limit_writes else None)


class Heartbeat:
    """Detects a stopped PLC. Such a PLC still answers, and its registers still say "running"."""

    def __init__(self) -> None:
        self._count = -1
        self._since = 0.0

    def check(self, count: int) -> None:
        if count != self._count:
            self._count, self._since = count, time.monotonic()
        elif time.monotonic() - self._since > 3:
            raise Trouble("the PLC's program has stopped: its heartbeat stands still")


class Cable(abc.ABC):
    """The code that both protocols share. A reply does not say which request it is for. So after
    an error, the host sends an echo request, and discards everything before the echo."""

    baud: int
    stop_bits: int
    end: bytes

    def __init__(self, name: str, timeout: float = 1, patience: float = 30) -> None:
        self._name = name
        self._timeout = timeout
        self._patience = patience
        self._port: serial.Serial | None = None
        self._is_in_step = True
        self._echoes = 0
        self._last_echo = b""
        self._has_complained = False

    @abc.abstractmethod
    def echo(self, text: str) -> tuple[bytes, bytes]:
        """Returns an echo request for this text, and the reply to expect."""

    def ask_once(self, request: bytes, parse: Callable[[bytes], T]) -> T:
        """`parse` raises NoGoodReply if the reply is invalid."""
        try:
            if self._port is None:
                self._port = open_port(self._name, self.baud, self.stop_bits, self._timeout)
            if not self._is_in_step or self._port.in_waiting:
                self._get_in_step(self._port)
            self._is_in_step = False
            self._port.write(request)
            while (reply := self._read_frame(self._port)) == self._last_echo:
                pass  # a duplicate
            answer = parse(reply)
        except OSError as error:
            if not self._has_complained:
                print(f"{self._name}: {error}. Trying again", file=sys.stderr)
            self._has_complained = True
            self.close()
            time.sleep(self._timeout)
            raise NoGoodReply(error) from error
        self._is_in_step = True
        self._has_complained = False
        return answer

    def insist(self, attempt: Callable[[], T]) -> T:
        """Retries `attempt`. Use it only for requests that are safe to repeat."""
        deadline = time.monotonic() + self._patience
        while True:
            try:
                return attempt()
            except NoGoodReply as why:
                if time.monotonic() > deadline:
                    raise Trouble(f"no good reply on {self._name}: {why}") from why

    def close(self) -> None:
        if self._port is not None:
            self._port.close()
        self._port = None
        self._is_in_step = False

    def _read_frame(self, port: serial.Serial) -> bytes:
        """The timeout applies to each character, because a reply may arrive in pieces."""
        frame = b""
        while not frame.endswith(self.end):
            byte = port.read(1)
            if not byte or len(frame) > 1024:
                raise NoGoodReply("half a reply" if frame else "silence")
            frame += byte
        return frame

    def _get_in_step(self, port: serial.Serial) -> None:
        self._is_in_step = False
        self._echoes += 1
        request, self._last_echo = self.echo(f"{self._echoes % 0x10000:04X}")
        port.write(request)
        while not self._read_frame(port).endswith(self._last_echo):
            pass
