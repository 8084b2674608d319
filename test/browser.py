"""Headless Chromium, driven by the W3C's WebDriver protocol."""

import http.client
import json
import os
import re
import shutil
import subprocess
import time
from contextlib import closing, contextmanager

PATIENCE = 60  # seconds; only a failing test waits this long
HOME, END, LEFT, RIGHT = "\ue011", "\ue010", "\ue012", "\ue014"
TAB, ENTER = "\ue004", "\ue007"
FLAGS = [
    "--headless",
    "--window-size=1280,900",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def missing():
    """Returns why there can be no browser, or None."""
    for program in "chromium", "chromedriver":
        if not shutil.which(program):
            return f"{program} is not on PATH (Debian: apt install chromium chromium-driver)"
    return None


@contextmanager
def chromium():
    """Yields a Browser."""
    with subprocess.Popen(
        ["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True
    ) as driver:
        try:
            ports = (re.search(r"successfully on port (\d+)", line) for line in driver.stdout)
            with closing(Browser(int(next(filter(None, ports))[1]))) as browser:
                yield browser
        finally:
            driver.terminate()


class Browser:
    """One window. Each action returns once the page has drawn its effect."""

    def __init__(self, port):
        self._port, self._session = port, "/session"
        flags = FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else [])
        wishes = {
            "goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags},
            "goog:loggingPrefs": {"browser": "SEVERE"},
        }
        self._session += "/" + self.call("", capabilities={"alwaysMatch": wishes})["sessionId"]

    def close(self):
        self.call("", "DELETE")

    def call(self, path, method="POST", **body):
        with closing(http.client.HTTPConnection("127.0.0.1", self._port, PATIENCE)) as link:
            link.request(
                method, self._session + path, json.dumps(body) if method == "POST" else None
            )
            response = link.getresponse()
            value = json.load(response)["value"]
        assert response.status == 200, value["message"]
        return value

    def run(self, script, *arguments):
        """Returns what the body of a JavaScript function does, once any promise is kept."""
        return self.call("/execute/sync", script=script, args=arguments)

    def drawn(self):
        self.run("return new Promise(r => requestAnimationFrame(() => requestAnimationFrame(r)))")

    def open(self, page):
        """The page is a file's path, or an address."""
        self.call("/url", url=page if isinstance(page, str) else page.as_uri())
        self.drawn()

    def devtools(self, command, **parameters):
        return self.call("/goog/cdp/execute", cmd=command, params=parameters)

    def resize(self, width, height, phone=False):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1 + phone}
        self.devtools("Emulation.setDeviceMetricsOverride", mobile=phone, **metrics)
        self.drawn()

    def choose_file(self, selector, path):
        (field,) = self.call("/element", using="css selector", value=selector).values()
        self.call(f"/element/{field}/value", text=str(path))

    def _act(self, **source):
        self.call("/actions", actions=[{"id": source["type"], **source}])
        self.drawn()

    def press(self, keys):
        strokes = [{"type": how, "value": key} for key in keys for how in ("keyDown", "keyUp")]
        self._act(type="key", actions=strokes)

    def point(self, selector, click=False, x=0, y=0):
        """Moves the pointer to the middle of an element, or so many pixels from there."""
        origin = self.call("/element", using="css selector", value=selector)
        clicks = [{"type": how, "button": 0} for how in ("pointerDown", "pointerUp") if click]
        move = {"type": "pointerMove", "origin": origin, "x": x, "y": y}
        self._act(type="pointer", actions=[move, *clicks])

    def texts(self, selector):
        """Returns the text of each visible element that matches."""
        script = """return [...document.querySelectorAll(arguments[0])]
            .filter(e => e.checkVisibility()).map(e => e.textContent)"""
        return self.run(script, selector)

    def text(self, selector):
        (text,) = self.texts(selector)
        return text

    def wait(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "gave up waiting for the page"
            self.drawn()

    def complaints(self):
        """Returns the console's errors since the last call."""
        return [entry["message"] for entry in self.call("/se/log", type="browser")]


CLOSED = [0x7F, 0x12, 0x39]  # the colour of a closure


def middle_of(browser, colour):
    """Returns the mean column of the map's pixels that have a colour, as a share of its width."""
    script = """
        const map = document.getElementById("map");
        const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
        const colour = [...arguments[0], 255];
        let [sum, count] = [0, 0];
        for (let i = 0; i < data.length; i += 4) {
            if (colour.some((part, k) => data[i + k] !== part)) continue;
            [sum, count] = [sum + (i / 4) % map.width, count + 1];
        }
        return sum / count / map.width"""
    return browser.run(script, colour)
