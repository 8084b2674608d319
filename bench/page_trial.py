"""Runs `fleet web` and Chromium on the team of page_team.py. `bench/run page` starts this."""

import argparse
import re
import statistics
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from bench.errors import BenchError
from bench.measure import ROOT, table
from bench.team import team_in

sys.path.append(str(ROOT / "test"))
import browser as chrome
from web import Web

DAY, HASTE = 86_400, 300  # simulated seconds, and how many of them pass in a real one
PARTS = 6  # of the day

# Counts the page's frames, and notes when each job is first painted in the list.
PROBES = """
    window.frames_drawn = 0;
    const request = requestAnimationFrame;
    window.each_frame = request.bind(window);
    window.requestAnimationFrame = (draw) => request((now) => { frames_drawn++; draw(now) });
    window.shown_at = {};
    new MutationObserver((records) => {
        const ids = records.flatMap((record) => [...record.addedNodes].map((row) => row.key));
        setTimeout(() => ids.forEach((id) => (shown_at[id] ??= Date.now() / 1000)));
    }).observe(document.getElementById("jobs"), { childList: true })"""
PAN = """window.panning = true;
    let n = 0;
    (function pan() {
        const key = n++ % 2 ? "ArrowLeft" : "ArrowRight";
        const press = new KeyboardEvent("keydown", { key, shiftKey: true, bubbles: true });
        document.body.dispatchEvent(press);
        if (panning) each_frame(pan);
    })()"""


@contextmanager
def watching(domain: int, haste: int) -> Iterator[tuple[Any, Any, Any]]:
    """Yields the browser on the live page, the server, and the team's process."""
    with team_in(domain) as nodes, chrome.chromium() as browser:
        nodes.world.env["GODEBUG"] = "gctrace=1"  # it logs the heap that each collection leaves
        web = Web(nodes.world)
        team = nodes.world.start("team", [sys.executable, "-m", "bench.page_team", haste])
        browser.resize(1366, 768)
        browser.open(web.url)
        browser.wait(lambda: browser.text("#summary") == "30 robots, 2,000 open jobs")
        browser.devtools("Performance.enable", timeDomain="threadTicks")  # CPU time
        yield browser, web.process, team
        if complaints := browser.complaints():
            raise BenchError(f"the page complains: {complaints}")


def metrics(browser: Any) -> dict[str, float]:  # noqa: ANN401
    return {m["name"]: m["value"] for m in browser.devtools("Performance.getMetrics")["metrics"]}


def speed(domain: int, quick: bool) -> list[str]:
    seconds = 3 if quick else 30
    with watching(domain, 1) as (browser, _, team):

        def frames(what: str, seconds: float) -> str:
            busy, drawn = metrics(browser)["TaskDuration"], browser.run("return frames_drawn")
            time.sleep(seconds)
            busy = metrics(browser)["TaskDuration"] - busy
            drawn = browser.run("return frames_drawn") - drawn
            return f"{what} | {1000 * busy / drawn:.1f} ms | {drawn / seconds:.0f}"

        time.sleep(seconds / 3)  # for the server to find the ways
        browser.run(PROBES)
        began = time.time()
        rows = [frames("Live", seconds)]
        shown = browser.run("return shown_at")
        sent = {id: float(at) for id, at in reversed(re.findall(r"(job-\d+) (\S+)\n", team.log))}
        due = [id for id, at in sent.items() if began < at < began + seconds - 1]
        if missed := set(due) - set(shown):
            raise BenchError(f"the page never showed {sorted(missed)}")
        delays = [shown[id] - sent[id] for id in due]
        browser.run(PAN)
        rows.append(frames("Live, while the map is moved", seconds / 3))
        browser.run("panning = false")
        browser.press(chrome.HOME + chrome.RIGHT * 10 + " ")
        rows.append(frames("Wound back, playing", seconds / 3))
    return [
        table("The page is | CPU time of its main thread, per frame | Frames a second", rows),
        f"From a status being published to its new job being painted: {len(delays)} changes took "
        f"{statistics.median(delays):.2f} s in the median, and {max(delays):.2f} s at most.",
    ]


def day(domain: int, quick: bool) -> list[str]:
    length, rows = DAY / (30 if quick else 1), []
    with watching(domain, HASTE) as (browser, server, _):
        began = time.monotonic()
        for part in range(1, PARTS + 1):
            peaks, logged = [0.0, 0.0, 0.0], len(server.log)
            while time.monotonic() - began < part * length / PARTS / HASTE:
                time.sleep(1)
                browser.devtools("HeapProfiler.collectGarbage")
                page, status = (
                    metrics(browser),
                    Path(f"/proc/{server.popen.pid}/status").read_text(),
                )
                resident = int(re.findall(r"RssAnon:\s*(\d+)", status)[0]) * 1024 / 1e6
                now = resident, page["JSHeapUsedSize"] / 1e6, page["Nodes"]
                peaks = list(map(max, peaks, now))
            clock = browser.text("#clock")
            heap = max(map(int, re.findall(r"->(\d+) MB,", server.log[logged:])), default=0)
            rows.append(
                f"{clock} | {heap} MB | {peaks[0]:.0f} MB | {peaks[1]:.1f} MB | {peaks[2]:.0f}"
            )
    return [
        f"At {HASTE} times real time, the most in each part of the run:",
        table("Until | Server's heap | Its resident memory | Page's heap | Page's nodes", rows),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("domain", type=int)
    parser.add_argument("--quick", action="store_true")
    options = parser.parse_args()
    try:
        if why := chrome.missing():
            raise BenchError(why)
        for trial in speed, day:
            print(*trial(options.domain, options.quick), sep="\n\n", end="\n\n", flush=True)
    except BenchError as error:
        sys.exit(f"bench: {error}")
