"""A careful host, into which one bug can be planted.

Usage: planted_host.py PORT melsec|hostlink once|forever|dozen [BUG]

With `dozen` it ends, as with `once`, and has twelve kinds of request.

It uses only the standard library, so that it starts quickly.
"""

import os
import select
import sys
import termios
import time
import tty

PORT, PROTOCOL, SHAPE, BUG = [*sys.argv[1:], ""][:4]
TIMEOUT = 0.4
TRIES = 5
COMMAND, SETPOINT, REQUEST, FLAGS, LEVEL, PRESSURE, TOTAL, JOBS = 0, 1, 2, 3, 10, 20, 30, 40


class Failed(Exception):
    pass


class Refused(Failed):
    pass


class Melsec:
    end, baud, flags = b"\r\n", termios.B19200, 0

    def frame(self, text):
        body = b"00FF" + text.encode()
        return b"\x05%s%02X\r\n" % (body, sum(body) % 256)

    def parse(self, reply):
        """Gives the station, the error code, the data, and whether the sum is right."""
        start = max(reply.rfind(opener) for opener in b"\x02\x06\x15")
        opener, body = reply[start:start + 1], reply[start + 1:-2]
        if opener == b"\x02" and body[-3:-2] == b"\x03":
            return body[:2], "", body[4:-3], b"%02X" % (sum(body[:-2]) % 256) == body[-2:]
        if (opener, len(body)) not in ((b"\x06", 4), (b"\x15", 6)):
            raise Failed(f"a damaged reply {reply}")
        return body[:2], body[4:].decode(errors="replace"), b"", True

    def echo(self, text):
        return f"TT004{text}", b"\x0200FF04" + text.encode()

    def read(self, word, count):
        return f"WR0D{word:04}{count:02X}"

    def write(self, word, value):
        return f"WW0D{word:04}01{value:04X}"

    def set_up(self):
        return f"WM001D{PRESSURE:04}"

    poll = "MN0"


class HostLink:
    end, baud, flags = b"\r", termios.B9600, termios.CSTOPB

    def frame(self, text):
        self.header = text[:4 if text.startswith("QQ") else 2].encode()
        body = b"@00" + text.encode()
        return b"%s%s*\r" % (body, self.fcs(body))

    @staticmethod
    def fcs(body):
        total = 0
        for byte in body:
            total ^= byte
        return b"%02X" % total

    def parse(self, reply):
        body = reply[reply.rfind(b"@"):-4]
        if not body[3:].startswith(self.header):
            raise Failed(f"a damaged reply {reply}")
        text = body[3 + len(self.header):]
        code = "" if text[:2] == b"00" else text[:2].decode(errors="replace")
        return body[1:3], code, text[2:], self.fcs(body) == reply[-4:-2]

    def echo(self, text):
        return f"TS{text}", b"@00TS" + text.encode()

    def read(self, word, count):
        return f"RD{word:04}{count:04}"

    def write(self, word, value):
        return f"WD{word:04}{value:04X}"

    def set_up(self):
        return "SC02"

    poll = f"RD{PRESSURE:04}0001"


class Host:
    def __init__(self, protocol):
        self.protocol = protocol
        self.port = None
        self.has_opened = self.is_set_up = self.was_set_up = False
        self.is_in_step = True
        self.echoes = self.retries = 0

    def open(self):
        if self.has_opened and BUG == "no-reopening":
            raise Failed("the port is closed")
        self.port = os.open(PORT, os.O_RDWR | os.O_NOCTTY)
        self.has_opened = True
        tty.setraw(self.port)
        settings = termios.tcgetattr(self.port)
        settings[2] &= ~termios.CSIZE
        settings[2] |= termios.CS7 | termios.PARENB | termios.CLOCAL | self.protocol.flags
        settings[4] = settings[5] = self.protocol.baud
        termios.tcsetattr(self.port, termios.TCSANOW, settings)

    def receive(self):
        if BUG == "one-read":
            time.sleep(0.1)
            is_there = select.select([self.port], [], [], TIMEOUT)[0]
            return os.read(self.port, 4096) if is_there else b""
        reply = b""
        while not reply.endswith(self.protocol.end):
            if not select.select([self.port], [], [], None if BUG == "no-time-out" else TIMEOUT)[0]:
                raise Failed("no reply")
            byte = os.read(self.port, 1)
            if not byte:
                raise OSError("the port has gone")
            reply += byte
        return reply

    def has_unasked_bytes(self):
        return bool(select.select([self.port], [], [], 0.01)[0])

    def get_in_step(self):
        self.echoes += 1
        request, start = self.protocol.echo(f"{self.echoes:04X}")
        os.write(self.port, self.protocol.frame(request))
        for _ in range(8):
            if start in self.receive():
                return
        raise Failed("no echo")

    def ask_once(self, text, digits):
        try:
            if self.port is None:
                self.open()
            if BUG != "stale-reply" and (not self.is_in_step or self.has_unasked_bytes()):
                self.is_in_step = False
                self.get_in_step()
            self.is_in_step = False
            os.write(self.port, self.protocol.frame(text))
            station, code, data, is_sound = self.protocol.parse(self.receive())
        except (OSError, termios.error) as error:
            if self.port is not None:
                os.close(self.port)
            self.port = None
            time.sleep(0.2)
            raise Failed(error) from error
        if not is_sound and BUG != "no-sum-check":
            raise Failed("a wrong sum")
        if station != b"00" and BUG != "no-station-check":
            raise Failed(f"a reply from station {station}")
        if code and not (BUG == "error-code" and digits == 0):
            raise Refused(f"error code {code}")
        if len(data) != digits or data.strip(b"0123456789ABCDEF"):
            raise Failed("the wrong length")
        self.is_in_step = True
        return [int(data[at:at + 4], 16) for at in range(0, digits, 4)]

    def insist(self, attempt):
        for tries_left in reversed(range(TRIES)):
            try:
                if not self.is_set_up and not (self.was_set_up and BUG == "set-up-once"):
                    self.ask_once(self.protocol.set_up(), 0)
                    self.is_set_up = self.was_set_up = True
                return attempt()
            except Failed as why:
                self.is_set_up &= not isinstance(why, Refused)
                self.retries += 1
                print(f"{time.strftime('%H:%M:%S')} trying again: {why}", file=sys.stderr)
                if tries_left == 0:
                    raise

    def read(self, word, count=1):
        return self.insist(lambda: self.ask_once(self.protocol.read(word, count), 4 * count))

    def write(self, word, value):
        def attempt():
            try:
                self.ask_once(self.protocol.write(word, value), 0)
            except Failed as why:
                if BUG != "lost-write" or isinstance(why, Refused):
                    raise

        self.insist(attempt)

    def start_job(self):
        before = self.read(JOBS)

        def attempt():
            try:
                self.ask_once(self.protocol.write(COMMAND, 1), 0)
            except Failed:
                if BUG == "command-retried" or self.read(JOBS) == before:
                    raise

        self.insist(attempt)

    def cycle(self, number):
        [level] = self.read(LEVEL)
        [pressure] = self.insist(lambda: self.ask_once(self.protocol.poll, 4))
        if BUG == "torn-read":
            low, high = self.read(TOTAL) + self.read(TOTAL + 1)
        else:
            low, high = self.read(TOTAL, 2)
        self.write(REQUEST, number % 2 + 1)
        print(f"{time.strftime('%H:%M:%S')} level {level / 10} % pressure {pressure} kPa "
              f"total {high << 16 | low} retries {self.retries}")

    def run(self):
        self.write(SETPOINT, 250)
        if BUG == "read-modify-write":
            self.write(FLAGS, self.read(FLAGS)[0] | 8)
        self.start_job()
        if SHAPE == "dozen":
            print("recipe", self.read(100, 10), self.read(200, 4), self.read(300, 20))
        number = 0
        while SHAPE == "forever" or number < 2:
            try:
                self.cycle(number)
            except Failed:
                if SHAPE != "forever":
                    raise
            number += 1
            time.sleep(0.05)


try:
    Host(Melsec() if PROTOCOL == "melsec" else HostLink()).run()
except Failed as failure:
    sys.exit(f"giving up: {failure}")
