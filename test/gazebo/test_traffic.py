"""Robots that must get past each other. Every run also checks that none touch."""

import math
import random

import pytest
import rooms
import yaml

CONTROLLERS = pytest.mark.parametrize("controller", ["dwb", "mppi"])
SPEED = 0.2  # metres per second


def mission(robots, targets, **more):
    """Robots are x, y and yaw. A target is x, y, and perhaps the number of the robot it needs."""
    text = {"robots": [], "targets": [], **more}
    for n, (x, y, yaw) in enumerate(robots, 1):
        robot = {"name": f"tb{n}", "x": x, "y": y, "yaw": yaw, "speed": SPEED}
        text["robots"].append(robot | {"capabilities": [f"tool{n}"]})
    for n, (x, y, *needs) in enumerate(targets):
        target = {"id": f"t{n}", "x": x, "y": y}
        text["targets"].append(target | {"requires": [f"tool{robot}" for robot in needs]})
    return text


def finish(gazebo, text, **settings):
    run = gazebo(yaml.safe_dump(text), **settings)
    return run.finish(*(target["id"] for target in text["targets"]))


def with_dwell(text, seconds):
    return text | {"targets": [target | {"dwell": seconds} for target in text["targets"]]}


# Among the pillars of tb3_sandbox, whose lanes take one robot each.
MEETINGS = {
    "crossing": mission(
        [(-1.7, -0.55, 0), (-0.55, -1.7, 1.57)], [(1.7, -0.55, 1), (-0.55, 1.75, 2)]
    ),
    "head_on": mission([(-1.9, -0.55, 0), (1.7, -0.55, 3.14)], [(1.7, -0.55, 1), (-1.9, -0.55, 2)]),
    "parked": mission([(-1.9, -0.55, 0), (0.55, -0.55, 0)], [(0.55, -0.55, 1), (1.7, -0.55, 1)]),
    "twins": with_dwell(mission([(-2, -0.5, 0), (-2, 0.5, 0)], [(0.55, -0.55), (0.6, -0.55)]), 10),
    "close_start": mission(
        [(-2, -0.6, 0), (-2, 0, 0), (-2, 0.6, 0)],
        [
            *[(-0.95, -1.61), (0.62, -1.97), (-2.22, 0.03), (-2.32, -0.31), (-0.46, 1.5)],
            *[(0.51, 2.06), (0.27, -0.48), (1.62, -0.97), (-1.63, 0.38), (0.57, -0.59)],
            *[(0.13, -2.01), (0.02, 1.73), (-0.49, 1.18), (-1.77, -0.05), (1.7, -0.86)],
        ],
    ),
}


@CONTROLLERS
@pytest.mark.parametrize("name", MEETINGS)
def test_a_meeting(gazebo, name, controller):
    finish(gazebo, MEETINGS[name], controller=controller)


@CONTROLLERS
def test_head_on_in_a_corridor(world, gazebo, controller):
    sdf, floor = rooms.build(world.folder, length=3.0)
    text = mission([(-2.6, 0, 0), (2.6, 0, 3.14)], [(3.4, 0, 1), (-3.4, 0, 2)], map=str(floor))
    finish(gazebo, text, controller=controller, sdf=sdf)


def three_at_a_door(floor):
    robots = [(-1.8, 0.7, 0), (-1.8, -0.7, 0), (1.8, 0, 3.14)]
    return mission(robots, [(2.2, -0.7, 1), (2.2, 0.7, 2), (-2.2, 0, 3)], map=str(floor))


@CONTROLLERS
def test_three_through_one_door(world, gazebo, controller):
    sdf, floor = rooms.build(world.folder, length=0.2)
    finish(gazebo, three_at_a_door(floor), controller=controller, sdf=sdf)


def test_a_door_with_only_navigate_to_pose(world, gazebo):
    sdf, floor = rooms.build(world.folder, length=0.2)
    finish(gazebo, three_at_a_door(floor), sdf=sdf, follow_paths=False)


@pytest.mark.parametrize("seed", range(10))
def test_a_random_mission(gazebo, seed):
    rng, robots = random.Random(seed), []
    while len(robots) < 3:
        at = rooms.sandbox_place(rng)
        if all(math.dist(at, other[:2]) > 0.8 for other in robots):
            robots.append((*at, round(rng.uniform(-3, 3), 2)))
    # Each robot has one target that only it can take, wherever that is.
    targets = [(*rooms.sandbox_place(rng), n) for n in (1, 2, 3)] + [
        rooms.sandbox_place(rng) for _ in range(4)
    ]
    finish(gazebo, mission(robots, targets))


@pytest.mark.parametrize("traffic", [True, False])
def test_a_lone_robot(gazebo, traffic):
    """Its two times stand side by side in the summary."""
    text = mission([(-2, -0.55, 0)], [(0.55, -0.55), (0.55, 1.7), (-1.7, 0.55)])
    finish(gazebo, text, traffic=traffic)
