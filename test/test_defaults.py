"""Real nodes with no parameters set but their names and poses."""

import signal
import time
from datetime import datetime

import pytest
from auction_routing.srv import GiveOrder
from harness import target
from sensor_msgs.msg import BatteryState
from test_jobs import fleet, overview


def plain(world, name, x, y):
    """Starts a node. The last two settings only put back what the harness changes."""
    pose = {"pose_source": "fixed", "start_pose": [float(x), float(y)]}
    return world.robot(name, **pose, team_size=0, improve_time=1.0)


def test_a_job_outlives_the_only_node(world):
    robot = plain(world, "tb1", 0, 0)
    assert world.add("tb1", [target("shelf", 1, 0)]).success
    robot.stop(signal.SIGKILL)

    robot = plain(world, "tb1", 0, 0)
    world.wait(lambda: robot.status and robot.status.paused and "shelf" in robot.states())
    domain = f"domain-{world.env['ROS_DOMAIN_ID']}"
    assert (world.folder / "ros/auction_routing" / domain / "auction/tb1.journal").exists()


def test_an_empty_state_dir_keeps_nothing(world):
    world.fixed("tb1", 0, 0, state_dir="")
    assert world.add("tb1", [target("shelf", 1, 0)]).success
    assert not list(world.folder.rglob("*.journal"))


def test_a_killed_teammate_stays_on_the_roster_until_it_is_cleared(world):
    survivor, victim = plain(world, "tb1", 0, 0), plain(world, "tb2", 3, 4)

    def heard():
        return {r.name: r.heard for r in survivor.status.roster} if survivor.status else {}

    world.wait(lambda: heard() == {"tb1": True, "tb2": True}, "for the team")
    victim.stop(signal.SIGKILL)
    killed = time.time()
    world.wait(lambda: heard() == {"tb1": True, "tb2": False}, "for it to be missed")

    _, missing = overview(world)["roster"]
    assert (missing["heard"], missing["x"], missing["y"]) == (False, 3, 4)
    last_heard = datetime.fromisoformat(missing["last_heard"].replace("Z", "+00:00"))
    assert last_heard.timestamp() == pytest.approx(killed, abs=8)
    assert "MISSING" in fleet(world, "status")

    fleet(world, "clear", "tb2")
    world.wait(lambda: heard() == {"tb1": True}, "for it to be cleared")


def test_a_repeated_order_undoes_no_later_one(world):
    robot = plain(world, "tb1", 0, 0)
    world.wait(lambda: robot.status)
    moment = robot.status.moment

    def give(verb, number):
        return world.call("tb1", "order", GiveOrder, verb=verb, id=number, moment=moment + number)

    assert give("resume", 1).success
    assert give("pause", 2).success
    repeat = give("resume", 1)
    assert not repeat.success
    assert "a later order has overtaken it" in repeat.message
    world.wait(lambda: robot.status.paused)
    assert give("dance", 3).message == 'the verb "dance" is unknown'
    assert give("settle", 4).message == "settle takes the id of one delivery"


def test_a_turtlebot3_that_is_all_but_empty_takes_no_work(world):
    robot = plain(world, "tb1", 0, 0)
    world.latch("/tb1/battery_state", BatteryState(percentage=1.0, voltage=10.52, present=True))
    world.wait(lambda: robot.status and "battery is low" in robot.status.waiting)
