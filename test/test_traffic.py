"""Real nodes that must get past each other on fleet_sim, whose robots have bodies."""

import json
import math
import signal

import fake_nav2
import pytest
import yaml
from action_msgs.msg import GoalStatusArray
from diagnostic_msgs.msg import DiagnosticArray
from harness import LATCHED, target
from sensor_msgs.msg import LaserScan
from visualization_msgs.msg import MarkerArray

CELL = 0.1  # metres


def corridor(world, *flags, **places):
    """Starts fleet_sim on two rooms, joined from x = 3 to 6 by a corridor that takes one robot."""

    def free(x, y):
        return 0.2 < x < 8.8 and 0.2 < y < 2.8 and (not 3 < x < 6 or 1.0 < y < 1.9)

    cells = [254 * free((i % 90 + 0.5) * CELL, (29.5 - i // 90) * CELL) for i in range(90 * 30)]
    (world.folder / "map.pgm").write_bytes(b"P5 90 30 255\n" + bytes(cells))
    header = {"image": "map.pgm", "resolution": CELL, "origin": [0, 0, 0], "negate": 0}
    header |= {"occupied_thresh": 0.65, "free_thresh": 0.196}
    (world.folder / "map.yaml").write_text(yaml.safe_dump(header))
    robots = [{"name": name, "x": x, "y": y, "speed": 0.5} for name, (x, y) in places.items()]
    (world.folder / "mission.json").write_text(json.dumps({"map": "map.yaml", "robots": robots}))
    return world.start("sim", ["fleet_sim", world.folder / "mission.json", "--speed=3", *flags])


def crew(world, *names, **parameters):
    usual = {"use_sim_time": True, "team_size": len(names), "speed": 0.5, "transform_timeout": 60.0}
    return [world.robot(name, capabilities=[name], **usual | parameters) for name in names]


SWAP = [
    target("east", 8.3, 1.45, required_capabilities=["tb1"]),
    target("west", 0.7, 1.45, required_capabilities=["tb2"]),
]


@pytest.mark.parametrize("flags", [["--follow-path"], []])
def test_two_robots_take_turns_in_a_corridor(world, flags):
    sim = corridor(world, *flags, tb1=(2, 1.45), tb2=(7, 1.45))
    world.set_parameter("/fleet_sim", "goal_tolerance", 0.25)
    robots = crew(world, "tb1", "tb2")
    action = "follow_path" if flags else "navigate_to_pose"
    goals = world.listen(GoalStatusArray, f"/tb1/{action}/_action/status", LATCHED)
    world.send(SWAP)
    for robot in robots:
        world.wait(lambda robot=robot: robot.states() == {"east": "done", "west": "done"})
    assert "contact" not in sim.log
    assert len(goals[-1].status_list) > 3


def test_without_traffic_they_run_into_each_other(world):
    sim = corridor(world, tb1=(2, 1.45), tb2=(7, 1.45))
    crew(world, "tb1", "tb2", traffic=False)
    world.send(SWAP)
    world.wait_for_log(sim, "contact")


def test_a_wait_is_shown_and_a_dead_robot_blocks_until_it_is_cleared(world):
    corridor(world, tb1=(1, 1.45), tb2=(4.5, 1.45))
    tb1, tb2 = crew(world, "tb1", "tb2", peer_timeout=5.0)
    markers = world.listen(MarkerArray, "/tb1/auction_node/markers", LATCHED)
    diagnostics = world.listen(DiagnosticArray, "/diagnostics")
    scans = world.listen(LaserScan, "/tb1/auction_node/teammates")
    world.wait(lambda: scans and min(scans[-1].ranges) < math.inf, "for tb2 in the scan")
    assert scans[-1].header.frame_id == "base_link"
    assert scans[-1].ranges[0] == pytest.approx(3.5 - 0.22, abs=0.02)

    def shown(text):
        return any(marker.text == text for array in markers for marker in array.markers)

    waiting = "waiting for tb2 to make way"
    world.send([SWAP[0], target("long", 4.5, 1.45, dwell=3600.0, required_capabilities=["tb2"])])
    world.wait(lambda: shown("tb1 waits for tb2"), "for the marker")
    world.wait(lambda: any(d.status[0].message == waiting for d in diagnostics), "for diagnostics")
    world.wait(lambda: waiting in world.run("fleet", "status")[1], "for fleet status")
    status, output = world.run("fleet", "clear", "tb2")
    assert status == 1
    assert "still heard" in output

    tb2.stop(signal.SIGKILL)
    world.wait(lambda: tb1.targets()["east"].reason == "blocked", "for tb1 to give up")
    assert "tb1 is blocked by tb2 (silent" in tb1.status.problems[0]
    world.wait(lambda: shown("tb2 is silent"), "for the marker")
    world.set_parameter("/fleet_sim", "bodies", False)  # it is carried away
    assert world.run("fleet", "clear", "tb2") == (0, "tb2 is no longer in the way.\n")
    world.wait(lambda: tb1.states()["east"] == "done", "for the visit")


def test_a_followed_path_ends_where_the_robot_must_wait(world):
    bodies = fake_nav2.Body(world, "tb1", 0, 0), fake_nav2.Body(world, "tb2", 6, 0)
    tb1, _ = (
        fake_nav2.start(world, name, navigator="none", team_size=2, capabilities=[name])
        for name in ("tb1", "tb2")
    )
    mine = target("mine", 6, 0, required_capabilities=["tb1"])
    world.send([mine, target("long", 6, 0, dwell=3600.0, required_capabilities=["tb2"])])

    def follow():
        path = fake_nav2.points(tb1)
        assert not path or math.dist(path[-1], bodies[1].at) > 0.74
        if path and math.dist(path[0], bodies[0].at) < 0.1:
            bodies[0].at = path[min(4, len(path) - 1)]
        return tb1.status and tb1.status.activity == "waiting for tb2 to make way"

    world.wait(follow, "for tb1 to come up to tb2")
    assert math.dist(bodies[0].at, bodies[1].at) < 1.2


def test_a_robot_that_follows_the_path_of_a_dead_node_is_not_driven_into(world):
    """Nobody is near its way when its node dies. Only then is the first of the two sent across."""
    bodies = fake_nav2.Body(world, "tb2", 0, 0), fake_nav2.Body(world, "tb1", 10, 6)
    settings = {"navigator": "none", "team_size": 2, "peer_timeout": 3.0}
    tb2, tb1 = (
        fake_nav2.start(world, name, capabilities=[name], **settings) for name in ("tb2", "tb1")
    )
    world.send([target("east", 20, 0, required_capabilities=["tb2"])])
    last_path = world.wait(lambda: fake_nav2.points(tb2), "for a path")
    tb2.popen.kill()
    bodies[0].at = last_path[-1]

    beside = bodies[0].at[0], 0.3
    world.send([target("there", *beside, required_capabilities=["tb1"])])

    def follow():
        path = fake_nav2.points(tb1)
        assert all(math.dist(point, bodies[0].at) > 0.44 for point in path)
        if path and math.dist(path[0], bodies[1].at) < 0.1:
            bodies[1].at = path[min(12, len(path) - 1)]
        return "blocked by tb2" in "".join(tb1.status.problems)

    world.wait(follow, "for tb1 to give up")
