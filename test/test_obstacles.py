"""Real nodes in a building that differs from its map, and beside other users of Nav2."""

import itertools
import json
import math
import uuid

import pytest
from action_msgs.msg import GoalStatus, GoalStatusArray
from auction_routing.srv import CancelTargets
from fake_nav2 import Body, Nav2, points, start
from geometry_msgs.msg import Point
from harness import LATCHED, grid, target
from nav2_msgs.action import FollowPath
from nav2_msgs.msg import CostmapFilterInfo
from rclpy.action import ActionServer
from rclpy.node import Node
from test_traffic import corridor, crew
from visualization_msgs.msg import MarkerArray


def test_a_job_behind_a_shut_door_is_named_and_done_once_it_opens(world):
    corridor(world, "--follow-path", "--obstacle=4,1,4.1,2@0-45s", tb1=(2, 1.45), tb2=(0.7, 0.6))
    tb1, tb2 = crew(world, "tb1", "tb2")
    markers = world.listen(MarkerArray, "/tb2/auction_node/markers", LATCHED)
    world.set_parameter("/fleet_sim", "speed", 0.0)
    world.send([target("east", 8, 1.45)])
    world.settle([tb1, tb2], 1)
    world.set_parameter("/fleet_sim", "speed", 3.0)

    problem = 'tb1 has no way to "east": the way is blocked at (4.0, 1.'
    world.wait(lambda: problem in "".join(tb1.status.problems), "for the problem")
    world.set_parameter("/fleet_sim", "speed", 0.0)
    world.wait(lambda: any(m.ns == "closures" for m in markers[-1].markers), "for the marker")
    status = json.loads(world.run("fleet", "status", "--json")[1])
    (closure,) = status["closures"]
    assert (closure["robot"], closure["x"]) == ("tb1", pytest.approx(4, abs=0.1))
    assert status["targets"][0]["reason"] == "blocked"
    assert "CLOSED AT" in world.run("fleet", "status")[1]

    world.set_parameter("/fleet_sim", "speed", 5.0)
    world.wait(lambda: tb2.states() == {"east": "done"} and not tb2.status.closures)


@pytest.mark.parametrize(
    ("info", "announced", "mask"),
    [
        ("/costmap_filter_info", "/keepout_filter_mask", "/keepout_filter_mask"),
        ("/tb1/zones_info", "zones", "/tb1/zones"),
    ],
)
def test_a_keepout_mask_is_found_where_nav2_announces_it(world, info, announced, mask):
    world.latch("/tb1/map", grid(["." * 60] * 40))
    zone = grid(["#" * 10] * 30)
    zone.info.origin.position = Point(x=2.5)
    world.latch(mask, zone)
    # Neither a teammate's zone nor a speed limit is this robot's to keep out of.
    world.latch("/wall", grid(["#" * 60] * 40))
    world.latch("/tb2/costmap_filter_info", CostmapFilterInfo(filter_mask_topic="/wall"))
    world.latch("/speed_info", CostmapFilterInfo(type=1, filter_mask_topic="/wall"))
    world.latch(info, CostmapFilterInfo(filter_mask_topic=announced))
    robot = world.fixed("tb1", 1, 1, use_map=True)
    world.send([target("a", 5, 1)])
    world.wait(lambda: any(y > 3 for _, y in points(robot)), "for a path round the zone")
    assert world.node.count_subscribers("/wall") == 0


def test_the_path_for_another_stack_leads_round_what_the_costmap_shows(world):
    world.latch("/tb1/map", grid(["." * 60] * 40))
    body, robot = Body(world, "tb1", 1, 2), start(world, "tb1", navigator="none", use_map=True)
    world.send([target("a", 5, 2)])
    world.wait(lambda: (5, 2) in points(robot), "for a straight path")
    box = grid(["." * 60] * 18 + ["." * 28 + "####" + "." * 28] * 4 + ["." * 60] * 18)
    costmaps = world.latch("/tb1/global_costmap/costmap", box)
    world.node.create_timer(0.5, lambda: costmaps.publish(box))
    world.wait(lambda: any(abs(y - 2) > 0.2 for _, y in points(robot)), "for it to swerve")

    def follow():
        path = points(robot)
        assert all(math.dist(point, (3, 2)) > 0.15 + 0.22 for point in path)  # cells, and radius
        if path and math.dist(path[0], body.at) < 0.1:
            body.at = path[min(4, len(path) - 1)]
        return robot.states() == {"a": "done"}

    world.wait(follow, "for the visit")


@pytest.mark.parametrize("action", ["follow_path", "spin", "assisted_teleop", "dock"])
def test_the_robot_is_left_to_a_person(world, action):
    nav2, _ = Nav2(world, "tb1"), Body(world, "tb1")
    robot = start(world, "tb1", yield_time=0.5)
    goal = GoalStatus(status=GoalStatus.STATUS_EXECUTING)
    goal.goal_info.goal_id.uuid = list(uuid.uuid4().bytes)
    goals = world.latch(f"/tb1/{action}/_action/status", GoalStatusArray(status_list=[goal]))
    world.wait(lambda: robot.status and "a person" in robot.status.waiting, "for it to yield")
    world.send([target("a", 3, 0)])
    world.wait(lambda: robot.states() == {"a": "unassigned"})
    assert "goal" not in nav2.events()
    goals.publish(GoalStatusArray())
    assert nav2.goal(1)[:2] == [3, 0]


def test_a_path_names_its_plugins_where_nav2_has_several(world):
    server = Node("controller_server", namespace="tb1", context=world.context)
    server.declare_parameter("controller_plugins", ["Reverse", "FollowPath"])
    server.declare_parameter("goal_checker_plugins", ["loose", "precise"])
    server.declare_parameter("progress_checker_plugins", ["only"])
    named = []

    def follow(goal):
        request = goal.request
        named.append((request.controller_id, request.goal_checker_id, request.progress_checker_id))
        goal.succeed()
        return FollowPath.Result()

    paths = ActionServer(server, FollowPath, "follow_path", follow)
    world.executor.add_node(server)
    nav2, _ = Nav2(world, "tb1"), Body(world, "tb1")
    start(world, "tb1")
    sent = itertools.count(1)

    def next_pivot():
        """Each target lies behind the robot, which first turns through follow_path."""
        n = next(sent)
        world.add("tb1", [target(f"t{n}", -3, 0)])
        nav2.wait("goal", n)
        world.call("tb1", "cancel_targets", CancelTargets, all=True)
        nav2.wait("canceled", n)
        return named[-1] if named else None

    world.wait(lambda: next_pivot() == ("FollowPath", "loose", ""), "for the stock controller")
    world.set_parameter("/tb1/auction_node", "goal_checker_id", "precise")
    assert next_pivot() == ("FollowPath", "precise", "")
    paths.destroy()
