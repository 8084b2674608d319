"""One robot on the real Nav2, while people and faults get in its way."""

import math
import os
import re
import signal

import pytest
from action_msgs.msg import GoalStatus
from auction_routing.srv import DoWork
from builtin_interfaces.msg import Duration
from fake_nav2 import Person
from harness import target
from nav2_msgs.action import Spin
from rclpy.action import ActionClient
from sensor_msgs.msg import BatteryState
from std_srvs.srv import Trigger

ROBOT = "robots: [{name: tb1, x: -2.0, y: -0.55, speed: 0.2}]\n"
IN_A_ROW = ROBOT + "targets: [{id: a, x: -0.55, y: -0.55}, {id: b, x: 0.55, y: -0.55}]"


def test_a_persons_tour_through_the_targets(world, gazebo):
    run = gazebo(IN_A_ROW, retries=0, yield_time=3.0)
    person = Person(world, "tb1")
    run.says("tb1", "driving to")  # it may say so before Nav2 is active, which would reject a tour
    run.wait(lambda: run.truth.pose("tb1")[0] > -1.9, "for the robot to set off")

    # Nav2 aborts a tour while the node's goal runs. The node then yields, and another try works.
    while True:
        tour = person.tour((-0.55, -0.55), (0.55, -0.55), (1.7, -0.55))
        run.wait(tour.done, "for the tour to end")
        if tour.result().status == GoalStatus.STATUS_SUCCEEDED:
            break
        run.says("tb1", "a person")
    assert run.truth.pose("tb1")[0] > 1.2
    assert not run.endings
    run.finish("a", "b")


def test_a_person_spins_the_robot(world, gazebo):
    """It has a teammate. Alone it drives by Nav2's tree, whose own spins look just the same."""
    run = gazebo(
        "robots: [{name: tb1, x: -2.0, y: -0.55, speed: 0.2}, {name: tb2, x: 1.7, y: 0.55}]\n"
        "targets: [{id: a, x: -0.55, y: -0.55, robot: tb1}]",
        yield_time=3.0,
    )
    spinner, results = ActionClient(world.node, Spin, "/tb1/spin"), []
    run.says("tb1", "driving to")
    run.wait(lambda: run.truth.pose("tb1")[0] > -1.9, "for the robot to set off")
    goal = Spin.Goal(target_yaw=3.0, time_allowance=Duration(sec=30))
    spinner.send_goal_async(goal).add_done_callback(
        lambda answer: answer.result().get_result_async().add_done_callback(results.append)
    )
    run.says("tb1", "a person")
    run.wait(lambda: results, "for the spin to end")
    assert results[0].result().status == GoalStatus.STATUS_SUCCEEDED
    assert abs(run.truth.pose("tb1")[2]) > 2.5
    run.finish("a")


def test_tf_fails_for_a_while(world, gazebo):
    # The node is not to notice by itself, so that Nav2 gets goals that it cannot drive.
    run = gazebo(IN_A_ROW, retries=0, transform_timeout=3600.0)
    run.says("tb1", "driving to")
    world.set_parameter("/tb1/amcl", "tf_broadcast", False)
    run.says("tb1", "it cannot drive")
    world.set_parameter("/tb1/amcl", "tf_broadcast", True)
    run.finish("a", "b")


def test_a_recharge_and_two_trips(world, gazebo):
    mission = ROBOT + "targets: [{id: a, x: -0.55, y: -0.55}, {id: b, x: -1.7, y: 0.9}]"
    run = gazebo(mission, battery_low=0.2, max_distance=4.0, return_to_start=True)
    charge = BatteryState(percentage=1.0)
    battery = world.node.create_publisher(BatteryState, "/tb1/battery_state", 10)
    world.node.create_timer(0.5, lambda: battery.publish(charge))

    def reasons():
        return {t.reason for t in run.statuses["tb1"].targets}

    run.says("tb1", "driving to")
    run.wait(lambda: "next_trip" in reasons(), "for a plan of two trips")
    charge.percentage = 0.1
    run.wait(lambda: reasons() == {"no_robot"} and run.statuses["tb1"].activity == "idle")
    charge.percentage = 1.0
    run.finish("a", "b")


def test_a_pause_during_a_dwell_and_a_slow_nav2(world, gazebo):
    calls = []
    world.node.create_service(
        DoWork, "/work", lambda request, _: calls.append(request) or DoWork.Response(success=True)
    )
    robot = "robots: [{name: tb1, x: -1.7, y: -0.55, yaw: 1.57, speed: 0.2}]"
    run = gazebo(robot, to_the_end=False, work_service="/work")
    run.says("tb1", "waiting for targets")
    world.add("tb1", [target("here", -1.7, -0.55, dwell=8.0)])
    run.wait(lambda: calls, "for the work")
    arrived = run.now()
    run.wait(lambda: run.now() > arrived + 4, "for half the dwell")
    world.call("tb1", "pause", Trigger)
    run.says("tb1", "paused")
    world.call("tb1", "resume", Trigger)
    run.wait(lambda: "here" in run.endings, "for the visit")
    assert len(calls) == 1
    assert run.endings["here"][1] - arrived == pytest.approx(8, abs=1.5)
    assert run.truth.pose("tb1")[2] == pytest.approx(1.57, abs=0.1)

    # Nav2 hangs for longer than the node waits for an answer, with the target within tolerance.
    nav2 = int(
        re.search(r"\[component_container\S+ process started with pid \[(\d+)", run.launch.log)[1]
    )
    world.set_parameter("/tb1/auction_node", "transform_timeout", 3600.0)
    os.kill(nav2, signal.SIGSTOP)
    world.add("tb1", [target("close", -1.7, -0.08)])
    run.says("tb1", "waiting for Nav2")
    os.kill(nav2, signal.SIGCONT)
    run.wait(lambda: "close" in run.endings, "for the visit")
    assert math.dist(run.report()["visits"]["close"]["from"], (-1.7, -0.55)) > 0.1
