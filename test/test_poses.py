"""A node follows TF, the simulated clock and the map."""

import math

import pytest
from auction_routing.msg import TargetArray
from diagnostic_msgs.msg import DiagnosticArray
from fake_nav2 import Body, Nav2, points, start, transform
from harness import grid, target
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Header
from tf2_msgs.msg import TFMessage


class Simulator:
    """Publishes a clock that moves only when told to, and stamps a robot's TF with it."""

    def __init__(self, world, body):
        self.seconds = 100
        body.now = self.now
        clock = world.node.create_publisher(Clock, "/clock", 10)
        world.node.create_timer(0.02, lambda: clock.publish(Clock(clock=self.now().to_msg())))

    def now(self):
        return Time(seconds=self.seconds)


def waiting(world, robot, text):
    world.wait(lambda: robot.status and text in robot.status.waiting, f"for {text!r}")


def test_a_stale_transform_stops_the_robot_and_its_bids(world):
    nav2, body = Nav2(world, "tb1"), Body(world, "tb1")
    robot = start(world, "tb1", use_sim_time=True, transform_timeout=3.0, retries=0)
    waiting(world, robot, "/clock has not started")
    simulator = Simulator(world, body)
    world.send([target("a", 3, 0)])
    nav2.goal(1)

    body.localised = False  # odometry goes on
    simulator.seconds += 4
    waiting(world, robot, 'TF from frame "base_link" to frame "map" is stale')
    world.wait(lambda: robot.states() == {"a": "unassigned"})
    nav2.wait("canceled")
    body.localised = True
    assert nav2.goal(2)[:2] == [3, 0]
    assert robot.stop() == 0


def test_a_dwell_is_timed_by_the_simulated_clock(world):
    body = Body(world, "tb1")
    simulator = Simulator(world, body)
    robot = start(world, "tb1", use_sim_time=True, navigator="none")
    beats = world.listen(DiagnosticArray, "/diagnostics")
    world.send([target("a", 0, 0, dwell=1.0), target("b", 5, 0)])
    world.wait(lambda: robot.status and robot.status.activity == 'staying at "a"')

    # Diagnostics come once a second, so the dwell passes several times on the wall clock.
    for seconds in 100.75, 100.25, 100.75:
        simulator.seconds = seconds
        beats.clear()
        world.wait(lambda: beats and beats[-1].header.stamp == Time(seconds=100.75).to_msg())
    assert robot.states()["a"] == "assigned"
    world.wait(lambda: robot.path and not points(robot), "for the follower to be held")
    simulator.seconds = 101
    world.wait(lambda: robot.states()["a"] == "done" and points(robot)[-1:] == [(5, 0)])


def test_frames_have_other_names_and_targets_other_frames(world):
    robot = start(world, "tb1", navigator="none", map_frame="floor", base_frame="chassis")
    waiting(world, robot, 'no transform from frame "chassis" to frame "floor"')
    reply = world.add("tb1", [target("b", 1, 0)], header=Header(frame_id="shelf"))
    assert not reply.success
    assert 'from frame "shelf" to frame "floor"' in reply.message

    # As at any start, a latched message comes before the transform that it needs.
    targets = [target("a", 1, 0, has_yaw=True, yaw=0.5)]
    world.publish("/auction/targets", TargetArray(header=Header(frame_id="site"), targets=targets))
    links = [transform("site", "floor", 0, 4, math.pi / 2), transform("floor", "chassis", 2, 2)]
    world.latch("/tf_static", TFMessage(transforms=links))
    stop = world.wait(lambda: robot.stops and robot.stops.poses)[0]
    yaw = 2 * math.atan2(stop.orientation.z, stop.orientation.w)
    assert [stop.position.x, stop.position.y, yaw] == pytest.approx([-4, -1, 0.5 - math.pi / 2])
    assert world.wait(lambda: points(robot))[0] == (2, 2)
    assert robot.path.header.frame_id == "floor"


def test_the_map_grows_and_a_keepout_zone_closes_it(world):
    nav2, _ = Nav2(world, "tb1"), Body(world, "tb1", 1, 1)
    robot = start(world, "tb1", use_map=True)
    maps = world.latch("/tb1/map", grid(["." * 30] * 40))
    world.send([target("a", 5, 1)])

    def unassigned(id, reason):
        world.wait(lambda: id in robot.targets() and robot.targets()[id].reason == reason, reason)

    unassigned("a", "off_map")
    maps.publish(grid(["." * 60] * 40))
    assert nav2.goal(1) == pytest.approx([5, 1, 0])

    broken = grid(["#" * 60] * 40)
    broken.info.height = 41
    maps.publish(broken)
    problem = "ignored the grid on topic map: the map is 60 x 41 cells but holds 2400 values"
    world.wait(lambda: list(robot.status.problems) == [problem])
    assert robot.states() == {"a": "assigned"}
    maps.publish(grid(["." * 60] * 40))
    world.wait(lambda: not robot.status.problems)

    masks = world.latch("/tb1/keepout_filter_mask", grid(["...#"] * 3, resolution=1.0))
    world.wait(lambda: any(y > 3.1 for _, y in points(robot)), "for a detour")
    masks.publish(grid(["...#"] * 4, resolution=1.0))
    world.wait(lambda: not points(robot), "for the path not to cross the zone")
    world.add("tb1", [target("b", 5, 3)])
    unassigned("b", "unreachable")
    assert robot.stop() == 0
