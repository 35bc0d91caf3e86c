"""The host's side of Omron Host Link, for node 00."""

import functools
import operator
import re

from cable import Cable, NoGoodReply


def framed(text: bytes) -> bytes:
    text = b"@00" + text
    return b"%s%02X*\r" % (text, functools.reduce(operator.xor, text))


class HostLink(Cable):
    baud, stop_bits, end = 9600, 2, b"\r"

    def echo(self, text: str) -> tuple[bytes, bytes]:
        frame = framed(b"TS" + text.encode())
        return frame, frame

    def read(self, word: int, count: int) -> list[int]:
        """Up to 30 DM words."""
        digits = self.insist(lambda: self._command("RD", f"{word:04}{count:04}", 4 * count))
        return [int(digits[at:at + 4], 16) for at in range(0, len(digits), 4)]

    def write_once(self, word: int, values: list[int]) -> None:
        # After a power cut the PLC is in RUN, and refuses writes. So always select MONITOR first.
        self._command("SC", "02")
        self._command("WD", f"{word:04}" + "".join(f"{value:04X}" for value in values))

    def _command(self, header: str, text: str, digits: int = 0) -> str:
        def parse(reply: bytes) -> str:
            sound = re.search(b"@00(%s([0-9A-F]{2})([0-9A-F]*))..\\*\r" % header.encode(), reply)
            if not sound or sound[0] != framed(sound[1]):
                raise NoGoodReply("a damaged reply, or another node's")
            if sound[2] != b"00" or len(sound[3]) != digits:
                raise NoGoodReply(f"end code {sound[2].decode()} for {header}")
            return sound[3].decode()

        return self.ask_once(framed((header + text).encode()), parse)
