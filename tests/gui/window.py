"""Operates the real inspector on an X server of the test's own, with real clicks and keys."""

import json
import os
import subprocess
import time
from pathlib import Path

from conftest import PATIENCE, TTYPLC


class Display:
    def __init__(self):
        number, number_to_write = os.pipe()
        self.process = subprocess.Popen(
            ["Xvfb", "-displayfd", str(number_to_write), "-screen", "0", "2560x1440x24",
             "-nolisten", "tcp", "-noreset"], pass_fds=[number_to_write], stderr=subprocess.DEVNULL)
        os.close(number_to_write)
        with open(number) as announced:
            self.name = ":" + announced.readline().strip()
        # Mesa keeps what it allocates, and is unloaded before a leak check could tell whose it is.
        self.environment = {"DISPLAY": self.name, "LSAN_OPTIONS": "detect_leaks=0"}

    def close(self):
        self.process.terminate()
        self.process.wait()


class Window:
    """With no window manager the window is at the screen's corner, so their coordinates agree."""

    count = 0

    def __init__(self, display, arguments):
        Window.count += 1
        self.file = Path(f"controls-{Window.count}.json").absolute()
        self.environment = {**os.environ, **display.environment}
        self.process = subprocess.Popen(
            [TTYPLC, "gui", *arguments, "--controls", self.file], env=self.environment)

    def controls(self):
        return json.loads(self.file.read_text()) if self.file.exists() else {}

    def until(self, condition, what=""):
        """Gives the controls of the first frame that meets the condition."""
        deadline = time.monotonic() + 3 * PATIENCE
        while not condition(controls := self.controls()):
            assert self.process.poll() is None, "the inspector has ended"
            assert time.monotonic() < deadline, (what, {k: v["text"] for k, v in controls.items()})
            time.sleep(0.01)  # leaves the processor to the window
        return controls

    def see(self, name, words="", **state):
        def shows(controls):
            found = controls.get(name)
            return found and words in found["text"] and state.items() <= found.items()

        return self.until(shows, (name, words, state))[name]

    def find(self, prefix, words):
        """The name of a control that says this."""
        def matches(controls):
            return [name for name, it in controls.items()
                    if name.startswith(prefix) and words in it["text"]]

        return matches(self.until(matches, (prefix, words)))[-1]

    def lose(self, name):
        self.until(lambda controls: name not in controls, name)

    def xdotool(self, *arguments):
        subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, check=True)

    def point_at(self, name):
        """Moves the pointer until it is on the control, which may still be moving."""
        def is_under_pointer(controls):
            found = controls.get(name)
            if found and not found["hovered"]:
                self.xdotool("mousemove", found["x"], found["y"])
            return found and found["hovered"]

        self.see(name, enabled=True)
        self.until(is_under_pointer, name)

    def click(self, name):
        self.point_at(name)
        clicks = self.controls()["window"]["clicks"]
        self.xdotool("click", 1)
        self.until(lambda controls: controls["window"]["clicks"] > clicks, name)

    def choose(self, name, option):
        self.click(name)
        self.click(f"{name}/{option}")

    def type(self, name, text, enter=True):
        self.click(name)
        self.see(name, active=True)
        self.xdotool("key", "ctrl+a", "BackSpace")
        self.xdotool("type", "--", text)
        self.until(lambda controls: controls[name]["text"] == text, (name, text))
        if enter:
            self.xdotool("key", "Return")
            self.until(lambda controls: not controls.get(name, {}).get("active"), name)

    def colours(self):
        """How many colours the X server is really showing."""
        image = subprocess.check_output(["xwd", "-root", "-silent"], env=self.environment)
        return len(set(memoryview(image[len(image) % 4:]).cast("I")[4096:]))

    def clipped(self):
        return [name for name, it in self.controls().items() if it.get("clipped")]

    def close(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0
