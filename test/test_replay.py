"""The page of `auction simulate --replay`, in headless Chromium."""

import itertools
import json
import re
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from browser import CLOSED, END, HOME, LEFT, RIGHT, chromium, middle_of, missing

pytestmark = pytest.mark.skipif(bool(missing()), reason=missing() or "")

OFFICE = Path(__file__).resolve().parent.parent / "examples/office.yaml"
ORANGE = [0xD5, 0x5E, 0x00]  # the second robot's colour


@pytest.fixture(scope="module")
def window():
    with chromium() as browser:
        yield browser


@pytest.fixture
def browser(window):
    yield window
    assert window.complaints() == []


def simulate(mission, page, *flags):
    command = ["auction", "simulate", mission, "--json", "--improve=0", "--replay", page, *flags]
    return json.loads(subprocess.check_output(command))


def open_mission(browser, folder, mission, *flags, name="mission.json"):
    (folder / name).write_text(json.dumps(mission))
    simulate(folder / name, folder / "page.html", *flags)
    browser.open(folder / "page.html")


@pytest.fixture(scope="module")
def office_run(tmp_path_factory):
    page = tmp_path_factory.mktemp("office") / "page.html"
    return page, simulate(OFFICE, page, "--crash", "tb2@8s", "--no-traffic")


@pytest.fixture
def office(browser, office_run):
    """Opens a run in which tb2 crashes, and returns its JSON."""
    page, result = office_run
    browser.open(page)
    return result


def clock(browser):
    return float(browser.text("#clock").removesuffix(" s"))


def counts(browser):
    pairs = (text.split() for text in browser.texts("#legend li"))
    return {state: int(count) for count, state in pairs if count != "0"}


def test_opens_on_the_first_plan_and_its_bound(browser, office):
    assert counts(browser) == {"assigned": 15}
    assert re.findall(r"([\d.]+) s", browser.text("#verdict")) == [
        f"{office[key]:.2f}" for key in ("max", "lower_bound")
    ]


def test_plays_pauses_and_scrubs(browser, office):
    browser.press(HOME)
    assert (clock(browser), counts(browser)) == (0, {"pending": 15})
    browser.press(" ")
    browser.wait(lambda: clock(browser) > 0)
    assert browser.text("#play") == "Pause"
    browser.press(" ")
    paused = clock(browser)
    browser.drawn()
    assert (browser.text("#play"), clock(browser)) == ("Play", paused)

    finish = office["finish_time"]
    browser.press(END)
    assert counts(browser) == {"done": 15}
    assert clock(browser) == pytest.approx(finish, abs=0.2)
    browser.press(LEFT * 3 + RIGHT)
    assert clock(browser) == pytest.approx(0.98 * finish, abs=0.2)
    for control in "#time", "#lanes":
        browser.press(HOME)
        browser.point(control, click=True)
        assert clock(browser) == pytest.approx(finish / 2, abs=0.5)

    browser.press(END + LEFT)
    browser.point("#play", click=True)
    browser.wait(lambda: browser.text("#play") == "Play")
    assert counts(browser) == {"done": 15}


def test_shows_a_crash_and_who_takes_over(browser, office):
    assert browser.text("#robots li:nth-child(2) .doing") == "→ reception"
    browser.press("n")
    assert browser.text("#robots li:nth-child(2) .doing") == "crashed at 8 s"
    lines = [line.partition(" from tb2: ")[2] for line in browser.texts("#handovers li")]
    taken = {id for line in lines if line for id in line.split(", ")}
    assert taken == set(office["routes"][1]["targets"]) - {"reception"}


def test_ends_on_a_summary(browser, tmp_path):
    mission = {
        "map": str(OFFICE.parent / "maps/office.yaml"),
        "robots": [{"name": "a", "x": 1, "y": 5}, {"name": "b", "x": 15, "y": 5}],
        "targets": [{"id": "near", "x": 3, "y": 5}, {"id": "street", "x": 900, "y": 5}],
        "sequences": [{"id": "own", "robot": "b", "stops": [{"x": 9, "y": 5}, {"x": 8, "y": 5}]}],
    }
    open_mission(browser, tmp_path, mission, "--crash=b@1s", "--loss=0.1")
    assert browser.text("#verdict").startswith("The last robot will finish after")
    browser.press(END)
    assert browser.text("#outcome").startswith("1 of 3 jobs done")
    assert browser.texts("#shares td")[:3] == ["a", "1", "2.0 m"]
    assert browser.texts("#undone li") == [
        "street: it lies outside the map",
        "own: the robot that it names is not in the team",
    ]
    assert "10% of messages are lost, and each takes 0s" in browser.texts("#settings dd")
    browser.press(HOME)
    assert browser.texts("#outcome") == []


def test_a_tall_map_is_turned_to_fill_a_laptops_screen(browser, tmp_path):
    (tmp_path / "map.pgm").write_bytes(b"P5 60 100 255\n" + b"\xfe" * 6000)
    header = {"image": "map.pgm", "resolution": 0.5, "origin": [0, 0, 0], "negate": 0}
    header |= {"occupied_thresh": 0.65, "free_thresh": 0.196}
    (tmp_path / "map.yaml").write_text(json.dumps(header))
    robots = [{"name": f"robot-{i}", "x": 5 + i, "y": 5} for i in range(10)]
    mission = {"map": "map.yaml", "robots": robots, "targets": [{"id": "a", "x": 5, "y": 45}]}
    browser.resize(1366, 768)
    open_mission(browser, tmp_path, mission)
    free = """const row = ground.getContext("2d").getImageData(0, 100, ground.width, 1).data;
        return row.filter((part, i) => i % 4 == 0 && part == 255).length"""
    assert browser.run(free) > 700
    # Each name that is drawn is noted with its box.
    boxes = browser.run("""const pen = map.getContext("2d"), draw = pen.fillText, boxes = [];
        pen.fillText = function (text, x, y) {
            const half = this.measureText(text).width / 2;
            boxes.push([x - half, y - 6, x + half, y + 6]);
            draw.call(this, text, x, y);
        };
        document.getElementById("show-all").click();
        return new Promise((done) => requestAnimationFrame(() => done(boxes)))""")
    assert len(boxes) == 11
    for a, b in itertools.combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
    browser.devtools("Emulation.clearDeviceMetricsOverride")


def test_shows_who_waits_for_whom(browser, tmp_path):
    place = {"x": 3, "y": 0, "dwell": 60}
    mission = {
        "robots": [
            {"name": "a", "x": 2, "y": 0, "capabilities": ["a"]},
            {"name": "b", "x": 9, "y": 0, "capabilities": ["b"]},
        ],
        "targets": [place | {"id": name, "requires": [name]} for name in "ab"],
    }
    open_mission(browser, tmp_path, mission)
    browser.press(HOME + RIGHT * 20)
    assert browser.text("#robots li:nth-child(2) .doing") == "waits for a"


def test_steps_through_the_rounds(browser, office):
    owners = {id: route["robot"] for route in office["routes"] for id in route["targets"]}
    for round in 1, 2:
        browser.press("]")
        number, target, winner, _ = browser.texts("tr[aria-current] td")
        assert (int(number), winner) == (round, owners[target])
        assert counts(browser) == {"pending": 15 - round, "assigned": round}
    browser.point("#round", click=True)
    browser.press(END + "[")
    browser.point("#play-rounds", click=True)
    browser.wait(lambda: counts(browser) == {"assigned": 15})
    # Under max-path a bid is the cost of the winner's route.
    assert browser.texts("tr[aria-current] td")[3] == f"{office['max']:.2f} s"


def test_a_robot_moves_across_the_map(browser, tmp_path):
    mission = {
        "robots": [{"name": "a", "x": 0, "y": 1, "max_distance": 1}, {"name": "b", "x": 0, "y": 0}],
        "targets": [{"id": "far", "x": 100, "y": 0}],
    }
    open_mission(browser, tmp_path, mission)
    browser.press(HOME)
    assert middle_of(browser, ORANGE) < 0.1
    browser.press(END)
    assert middle_of(browser, ORANGE) > 0.9


def test_names_stay_text(browser, tmp_path):
    target, robot = "</script><b>", "<!--<script><u>&amp;"
    mission = {
        "robots": [{"name": robot, "x": -1, "y": 0, "home": {"x": 1, "y": 0}}],
        "targets": [{"id": target, "x": 0, "y": 0}],
    }
    open_mission(browser, tmp_path, mission, name="<u>.json")
    assert browser.text("h1") == "<u>.json"
    assert browser.texts("#rounds td")[1:3] == [target, robot]
    assert browser.texts("#robots .name, #robots .doing") == [robot, f"→ {target}"]
    browser.point("#map")
    assert browser.text("#tip") == f"{target}: assigned to {robot}"
    browser.point("#jobs-tab", click=True)
    assert browser.texts("#jobs .name, #jobs .doing") == [target, f"assigned to {robot}"]
    browser.press(END)
    assert browser.texts("#shares td")[0] == robot
    assert browser.run("return document.querySelectorAll('u, :not(.note) > b').length") == 0


@pytest.mark.parametrize("targets", [[], [{"id": "a", "x": 1, "y": 1}]])
def test_a_run_with_no_plan_takes_every_key(browser, tmp_path, targets):
    mission = {"robots": [{"name": "tb1", "x": 0, "y": 0}], "targets": targets}
    open_mission(browser, tmp_path, mission, "--crash", "tb1@0")
    browser.press("np][+-0r ")
    assert browser.text("#plan-title") == "No plan yet"
    browser.press(END)
    assert counts(browser) == ({"pending": 1} if targets else {})


@pytest.mark.usefixtures("office")
def test_asks_nothing_of_the_network_and_may_not(browser):
    assert browser.run("return performance.getEntriesByType('resource')") == []
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        script = "return fetch(arguments[0], {mode: 'no-cors'}).then(() => true, () => false)"
        fetched = browser.run(script, f"http://127.0.0.1:{server.server_port}/")
        server.shutdown()
    assert (fetched, asked) == (False, [])
    assert "Content Security Policy" in browser.complaints()[0]


def test_a_closure_shows_while_it_lasts(browser, tmp_path):
    simulate(OFFICE, tmp_path / "page.html", "--obstacle=5.5,6,6.9,6.1@0s-1m")
    browser.open(tmp_path / "page.html")
    assert middle_of(browser, CLOSED) is None
    browser.point("#time", click=True)  # half way
    browser.wait(lambda: middle_of(browser, CLOSED) is not None)
    browser.press(END)
    browser.wait(lambda: middle_of(browser, CLOSED) is None)
