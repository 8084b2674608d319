"""A node drives through a NavigateToPose server that does everything wrong."""

import math
import os
import signal
import sys

import pytest
from action_msgs.srv import CancelGoal
from fake_nav2 import Body, Nav2, move, points, start
from harness import target
from nav2_msgs.action import NavigateToPose
from rclpy.action import ActionClient
from std_srvs.srv import Trigger

FOLLOWER = """
import rclpy, rclpy.qos, nav_msgs.msg
rclpy.init()
node = rclpy.create_node("follower")
qos = rclpy.qos.QoSProfile(depth=1, durability=rclpy.qos.DurabilityPolicy.TRANSIENT_LOCAL)
topic = "/tb1/auction_node/path"
node.create_subscription(nav_msgs.msg.Path, topic, lambda _: print("has a path", flush=True), qos)
rclpy.spin(node)
"""


def setting_off(world, *faults, targets=None, turtlebot=4, **parameters):
    """Starts tb1 at the origin with a target, which no second attempt is made at."""
    nav2, body = Nav2(world, "tb1", *faults), Body(world, "tb1", turtlebot=turtlebot)
    robot = start(world, "tb1", **{"retries": 0} | parameters)
    world.send(targets or [target("a", 3, 0)])
    return robot, nav2, body


def ends(world, robot, **states):
    world.wait(lambda: robot.states() == states, f"for {states}")


def driving(world, robot):
    world.wait(lambda: robot.status and robot.status.activity.startswith("driving"), "to drive")


def finish(world, robot, nav2, body):
    move(world, robot, body, 3, 0)
    nav2.command("succeed")
    ends(world, robot, a="done")


@pytest.mark.parametrize(("result", "turtlebot"), [("installed", 4), ("humble", 3)])
def test_a_route_with_a_lie_and_a_failure(world, result, turtlebot):
    if result == "humble":
        world.use_stand_in("humble")
    targets = [target("a", 0, 2), target("b", 3, 2, has_yaw=True, yaw=-1.0), target("c", 9, 2)]
    robot, nav2, body = setting_off(
        world, "inactive", targets=targets, turtlebot=turtlebot, retries=1
    )
    nav2.wait("rejected", 2)
    world.wait(lambda: robot.status.activity == 'waiting for Nav2 to drive to "a"')
    nav2.faults()

    assert nav2.goal(1) == pytest.approx([0, 2, math.pi / 2])
    nav2.command("succeed")  # two metres short
    assert nav2.goal(2) == nav2.goal(1)
    assert robot.states()["a"] == "assigned"
    move(world, robot, body, 0, 1.75)
    nav2.command("succeed")

    assert nav2.goal(3) == pytest.approx([3, 2, -1])
    move(world, robot, body, 3, 2)
    nav2.command("succeed")

    for attempt in 4, 5:
        assert nav2.goal(attempt) == pytest.approx([9, 2, 0])
        driving(world, robot)
        move(world, robot, body, 3, attempt - 1)  # as in a recovery, which gets it no nearer
        nav2.command("abort")
    ends(world, robot, a="done", b="done", c="failed")
    coded = result != "humble" and hasattr(NavigateToPose.Result, "error_code")
    reason = "Nav2 aborted the goal" + " with error 206: a cart is on it" * coded
    assert robot.targets()["c"].reason == reason
    assert nav2.events().count("goal") == 5


def test_a_failed_target_goes_to_each_other_robot_once(world):
    parameters = {"team_size": 2, "retries": 0, "traffic": False}  # the bodies leap about
    team = [
        (start(world, name, **parameters), Nav2(world, name), Body(world, name, x, 0, 3))
        for name, x in (("tb1", 2), ("tb2", 20))
    ]
    (near, near_nav2, _), (far, far_nav2, far_body) = team
    world.send([target("a", 3, 0)])
    near_nav2.goal(1)
    near_nav2.command("abort")
    assert far_nav2.goal(1)[:2] == [3, 0]
    finish(world, far, far_nav2, far_body)
    assert far.targets()["a"].robot == "tb2"

    world.add("tb1", [target("b", 0, 0)])
    near_nav2.goal(2)
    near_nav2.command("abort")
    far_nav2.goal(2)
    far_nav2.command("succeed")
    for robot, nav2, _ in team:
        ends(world, robot, a="done", b="failed")
        assert nav2.events().count("goal") == 2
    assert near.targets()["b"].reason == "Nav2 reported success 3.00 m from the target"


def test_a_change_of_goal_and_a_shutdown_cancel_first(world):
    robot, nav2, _ = setting_off(world)
    nav2.goal(1)
    world.add("tb1", [target("a", -3, 0)])
    assert nav2.goal(2)[:2] == [-3, 0]
    assert robot.stop() == 0
    nav2.wait("canceled", 2)
    assert nav2.events() == ["goal", "canceled", "goal", "canceled"]


def test_a_server_that_hangs_fails_the_leg(world):
    robot, nav2, body = setting_off(world, "deaf", stall_timeout=1.0)
    nav2.goal(1)
    world.node.create_timer(0.05, lambda: setattr(body, "yaw", body.yaw + 0.1))  # it only spins
    ends(world, robot, a="failed")
    assert robot.targets()["a"].reason == "the robot stood still for 1s"


def test_a_late_answer_does_not_touch_the_next_goal(world):
    robot, nav2, body = setting_off(world, "late")
    nav2.wait("held")
    world.add("tb1", [target("a", -3, 0)])
    nav2.wait("held", 2)  # so the node has given the first up
    nav2.faults()
    assert [nav2.goal(n)[0] for n in (1, 2)] == [3, -3]
    move(world, robot, body, -3, 0)
    nav2.command("succeed")
    ends(world, robot, a="done")


def test_a_lost_result_is_asked_for_again(world):
    robot, nav2, _ = setting_off(world, "lossy")
    nav2.goal(1)
    nav2.wait("lost")
    nav2.command("succeed")
    nav2.faults()
    ends(world, robot, a="failed")
    assert robot.targets()["a"].reason.startswith("Nav2 reported success")


def test_a_restart_is_not_the_targets_failure(world):
    robot, nav2, body = setting_off(world)
    nav2.goal(1)
    nav2.process.stop(signal.SIGKILL)
    nav2 = Nav2(world, "tb1")
    nav2.goal(1)
    finish(world, robot, nav2, body)


def test_a_goal_left_by_a_crashed_node_is_cancelled_first(world):
    robot, nav2, body = setting_off(world)
    nav2.goal(1)
    robot.stop(signal.SIGKILL)
    body.localised = False  # a busy machine may deliver the list of goals later than a node waits
    robot = start(world, "tb1")
    nav2.wait("canceled")
    body.localised = True
    assert world.call("tb1", "resume", Trigger).success  # it has restarted with an open job
    nav2.goal(2)
    assert nav2.events() == ["goal", "canceled", "goal"]
    assert robot.stop() == 0


def test_a_person_may_take_the_robot(world):
    robot, nav2, body = setting_off(world, yield_time=1.0)
    person = ActionClient(world.node, NavigateToPose, "/tb1/navigate_to_pose")
    stopper = world.node.create_client(CancelGoal, "/tb1/navigate_to_pose/_action/cancel_goal")
    nav2.goal(1)
    world.wait(lambda: person.server_is_ready() and stopper.service_is_ready())
    goal = NavigateToPose.Goal()
    goal.pose.header.frame_id = "map"
    person.send_goal_async(goal)
    world.wait(lambda: robot.targets()["a"].state == "unassigned", "for it to be handed back")
    assert "a person" in robot.status.waiting
    nav2.command("succeed")

    assert nav2.goal(3)[:2] == [3, 0]
    stopper.call_async(CancelGoal.Request())  # of all goals
    nav2.goal(4)
    finish(world, robot, nav2, body)
    assert " ".join(nav2.events()) == "goal preempted goal succeed goal canceled goal succeed"
    person.destroy()


def test_another_stack_follows_the_path(world):
    body = Body(world, "tb1", 1, 1)
    robot = start(world, "tb1", navigator="none")
    world.send([target("a", 3, 1), target("b", 3, 5)])
    move(world, robot, body, 1, 1)
    move(world, robot, body, 2.4, 1)
    assert (3, 1) in points(robot)
    body.at = 2.6, 1
    ends(world, robot, a="done", b="assigned")
    move(world, robot, body, 2.6, 2)
    assert (3, 1) not in points(robot)
    assert points(robot)[-1] == (3, 5)

    robot.popen.send_signal(signal.SIGINT)
    world.wait(lambda: not points(robot), "for the path to be withdrawn")


def test_shutting_down_waits_for_the_other_stack_to_hear_of_it(world):
    Body(world, "tb1", 1, 1)
    robot = start(world, "tb1", navigator="none")
    follower = world.start("follower", [sys.executable, "-c", FOLLOWER])
    world.send([target("a", 3, 1)])
    world.wait_for_log(follower, "has a path")

    follower.popen.send_signal(signal.SIGSTOP)
    os.waitpid(follower.popen.pid, os.WUNTRACED)
    status = robot.stop()
    follower.popen.send_signal(signal.SIGCONT)
    assert status == 0
    assert "the robot may still be following its path" in robot.log
