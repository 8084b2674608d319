"""tools/demo.py, as `make demo` runs it."""

import json
import math
import os
import re
import signal
import sys
import urllib.request
from pathlib import Path

import pytest
from browser import END, chromium, missing
from harness import ROOT, solve

OFFICE = ROOT / "examples/office.yaml"


def start(world, mission, *flags):
    command = [sys.executable, "-u", ROOT / "tools/demo.py", mission, "--out", world.folder / "out"]
    return world.start("demo", [*command, *flags])


def finish(world, demo):
    world.wait(lambda: demo.popen.poll() is not None, "for the demo to end")
    return demo.popen.returncode


def parent_of(pid):
    """Returns a process's parent, or None if the process has ended."""
    try:
        state, parent = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[:2]
    except OSError:
        return None
    return None if state == "Z" else int(parent)


def start_driving(world):
    """Returns a demo under way, and the ids of fleet_sim, the three nodes and fleet web."""
    demo = start(world, OFFICE)
    world.wait_for_log(demo, "Driving")
    pids = [int(path.name) for path in Path("/proc").glob("[0-9]*")]
    children = [pid for pid in pids if parent_of(pid) == demo.popen.pid]
    assert len(children) == 5
    return demo, children


def check_replay(page, result, done):
    """Holds the page's record, which comes from statuses and transforms, to the result."""
    run = json.loads(page.read_text().partition('application/json">')[2].partition("</script>")[0])
    ids = [target["id"] for target in run["targets"]]
    visits = [(time, t, robot) for time, t, state, robot, *_ in run["changes"] if state == "done"]
    assert sorted(ids[t] for _, t, _ in visits) == sorted(done)
    # A target under a robot may end before any status has told of its sale.
    driven_to = {t for time, t, _ in visits if time > 0.1}
    assert {target for _, target, _, _ in run["auctions"][0]} >= driven_to > set()
    agreed = pytest.approx((result["max"], result["lower_bound"]), abs=1e-3)
    assert agreed in [(plan["cost"], plan["bound"]) for plan in run["plans"]]
    for _, t, robot in visits:
        target, track = run["targets"][t], run["robots"][robot]["track"]
        at = target["x"], target["y"]
        ways = [(a[1:], b[1:]) for a, b in zip(track, [*track[1:], track[-1]], strict=True)]
        assert min(math.dist(a, at) + math.dist(at, b) - math.dist(a, b) for a, b in ways) < 2


def check_whole_run(world, mission):
    assert finish(world, start(world, mission)) == 0
    out = world.folder / "out"
    result, plan = json.loads((out / "result.json").read_text()), solve(mission, "--improve", "0")
    done = result.pop("done")
    assert result.keys() == plan.keys()
    assert result["unassigned"] == plan["unassigned"]
    assert result["lower_bound"] <= result["max"] <= plan["max"]  # the robots have traded
    assert sorted(done) == sorted(id for route in plan["routes"] for id in route["targets"])
    assert (out / "plan.png").read_bytes().startswith(b"\x89PNG")
    check_replay(out / "replay.html", result, done)
    return result, (out / "logs/fleet_sim.log").read_text()


@pytest.mark.smoke
def test_drives_an_awkward_mission_to_its_end(world):
    mission = {
        "map": str(ROOT / "examples/maps/office.yaml"),
        "robots": [
            {"name": "tb-1", "x": 1, "y": 1, "yaw": 2, "speed": 0.1, "home": {"x": 1, "y": 5}},
            {"name": "1e3", "x": 15, "y": 5, "speed": 0.2, "capabilities": ["arm", "true"]},
            {"name": 'Zoë "2"', "x": 8, "y": 5, "max_distance": 0.5},
        ],
        "targets": [
            {"id": "reception", "x": 1.6, "y": 3.2, "dwell": 5, "yaw": 1},
            {"id": "under 1e3", "x": 15, "y": 5},
            {"id": "bookcase", "x": 5.8, "y": 9.1, "requires": ["arm"]},
            {"id": "roof", "x": 8, "y": 5, "requires": ["wings"]},
            {"id": "street", "x": 100, "y": 5},
        ],
    }
    file = world.folder / "mission.json"
    file.write_text(json.dumps(mission))
    result, log = check_whole_run(world, file)
    assert [entry["target"] for entry in result["unassigned"]] == ["roof", "street"]
    assert "1.00,5.00" in log, "tb-1 did not get home"
    if not missing():  # test_replay.py says why
        with chromium() as browser:
            browser.open(world.folder / "out/replay.html")
            browser.press(END)
            assert browser.texts("#robots .name") == ["1e3", 'Zoë "2"', "tb-1"]
            assert browser.texts("#legend li")[2:] == ["3 done", "2 unassigned"]
            assert browser.complaints() == []


def test_tells_the_stops_of_a_job_apart_but_counts_it_once(world):
    a, b, c, d = ({"x": x, "y": 0} for x in range(1, 5))
    mission = {
        "robots": [{"name": "tb1", "x": 0, "y": 0}],
        "deliveries": [{"id": "box", "pickup": a, "dropoff": b}],
        "sequences": [{"id": "round", "stops": [c, d]}],
    }
    file = world.folder / "mission.json"
    file.write_text(json.dumps(mission))
    demo = start(world, file)
    assert finish(world, demo) == 0
    assert "box (pickup) > box (dropoff) > round (stop 1) > round (stop 2)" in demo.log
    if not missing():
        with chromium() as browser:
            browser.open(world.folder / "out/replay.html")
            browser.press(END)
            assert browser.texts("#legend li")[2] == "2 done"


def test_visits_the_depot_once(world, data):
    _, log = check_whole_run(world, data / "missions/on-maps/depot-4x40.json")
    assert log.count("reached a goal") == 40


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_process(world, how):
    demo, children = start_driving(world)
    status = demo.stop(how)
    if how == signal.SIGKILL:
        world.wait(lambda: not any(map(parent_of, children)), "for the orphans to end")
    else:
        assert status == 128 + how
        assert not any(map(parent_of, children))
        assert "Traceback" not in demo.log


def test_fails_clearly_if_a_node_dies(world):
    demo, children = start_driving(world)
    (tb2,) = (pid for pid in children if b"=/tb2" in Path(f"/proc/{pid}/cmdline").read_bytes())
    os.kill(tb2, signal.SIGKILL)
    assert finish(world, demo) == 1
    assert "the node of tb2 died" in demo.log
    assert not any(map(parent_of, children))
    assert not (world.folder / "out/result.json").exists()


def test_stays_up_with_its_page_until_interrupted(world):
    mission = world.folder / "mission.json"
    robots, targets = [{"name": "tb1", "x": 0, "y": 0}], [{"id": "a", "x": 1, "y": 0}]
    mission.write_text(json.dumps({"robots": robots, "targets": targets}))
    demo = start(world, mission, "--stay")
    page = world.wait(lambda: re.search(r"stays up at (\S+) until", demo.log), "for its end")[1]
    assert (world.folder / "out/replay.html").exists()
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    direct.open(page + "api/jobs", b"id,x,y\nb,2,0\n").close()
    world.wait(lambda: json.load(direct.open(page + "api/status"))["done"] == ["a", "b"], "for b")
    assert demo.stop() == 0


def test_a_mission_where_the_result_would_go_is_left_alone(world):
    mission = world.folder / "out/result.json"
    mission.parent.mkdir()
    mission.write_text(
        (ROOT / "examples/office.json").read_text().replace("maps/", f"{OFFICE.parent}/maps/")
    )
    demo = start(world, mission)
    assert finish(world, demo) == 2
    assert "would overwrite the input" in demo.log
    assert mission.exists()


def test_a_bad_mission_is_named(world):
    demo = start(world, world.folder / "missing.yaml")
    assert finish(world, demo) == 2
    assert "missing.yaml" in demo.log
    assert "Traceback" not in demo.log
