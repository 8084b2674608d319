"""The operator's command, against real nodes."""

import json
import os
import pty
import select
import signal
import subprocess

from auction_routing.msg import Status
from auction_routing.srv import GiveOrder
from geometry_msgs.msg import PoseStamped
from harness import ROOT, solve
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future


def mission(world, **places):
    file = world.folder / "mission.json"
    targets = [{"id": id} | place for id, place in places.items()]
    file.write_text(json.dumps({"targets": targets}))
    return file


def movable(world, name, x, **parameters):
    """Starts a robot, and returns it with a function that puts it at another x."""
    robot = world.robot(
        name, pose_source="topic", pose_topic="where", navigator="none", use_map=False, **parameters
    )
    pose = PoseStamped()
    pose.header.frame_id = "map"
    pose.pose.position.x = float(x)
    publisher = world.latch(f"/{name}/where", pose)

    def move(x):
        pose.pose.position.x = float(x)
        publisher.publish(pose)

    return robot, move


def finish(world, process):
    world.wait(lambda: process.popen.poll() is not None, "for fleet to end")
    return process.popen.returncode, process.log


def test_bad_input_and_no_robot(world):
    status, out = world.run("fleet", "send", mission(world, a={"x": 1}))
    assert status == 2
    assert "mission.json:1:" in out
    for words in ["cancel"], ["cancel", "a", "--all"], ["withdraw", ""], ["pause", "--fleet", "x"]:
        assert world.run("fleet", *words)[0] == 2, words

    file = mission(world, a={"x": 1, "y": 0})
    commands = [["send", file], ["status", "--watch"], ["cancel", "--all"], ["withdraw", "tb1"]]
    for process in [world.start("fleet", ["fleet", *c, "--timeout", "200ms"]) for c in commands]:
        status, out = finish(world, process)
        assert status == 1
        assert "no robot" in out
        assert "ROS_DOMAIN_ID" in out


def test_status_shows_one_fleet_and_orders_take_effect(world):
    file = ROOT / "examples/open.yaml"
    expected = solve(file, "--improve", "0")
    team = json.loads(world.run("auction", "check", file, "--json")[1])["robots"]
    common = {"team_size": 2, "fleet": "/garden"}
    robots = [world.fixed(r["name"], r["x"], r["y"], **common) for r in team]
    stranger = world.fixed("stranger", 0, 0)

    def fleet(*words):
        return world.run("fleet", *words, "--fleet", "/garden", "--ros-args", "-r", "__ns:=/desk")

    assert fleet("send", file) == (0, "Targets: 8 added\n")
    world.settle(robots, 8)
    watch = world.start("watch", ["fleet", "status", "--json", "--watch", "--fleet", "/garden"])
    world.wait_for_log(watch, "\n")

    def shown():
        return json.loads(watch.log.split("\n")[-2])

    world.wait(lambda: shown()["settled"] and len(shown()["targets"]) == 8)
    assert shown().keys() == expected.keys() | {
        "team",
        "roster",
        "targets",
        "done",
        "loads",
        "closures",
        "site",
        "paused",
        "settled",
    }
    assert [r["name"] for r in shown()["team"]] == ["tb1", "tb2"]
    assert all(r["cost"] > 0 for r in shown()["routes"])
    visited = [id for r in shown()["routes"] for id in r["targets"]]
    assert sorted(visited) == sorted(id for r in expected["routes"] for id in r["targets"])
    assert not stranger.states()

    assert fleet("withdraw", "tb2")[0] == fleet("pause")[0] == 0
    world.wait(lambda: shown()["paused"] and len(shown()["routes"][0]["targets"]) == 8)
    status, out = fleet("status")
    assert status == 0
    assert "no: withdrawn" in out
    assert "paused" in out

    status, out = fleet("cancel", "oak", "elm")
    assert status == 1
    assert "1 cancelled, 1 refused" in out
    world.wait(lambda: all(r.states()["oak"] == "cancelled" for r in robots))
    status, out = fleet("send", file)
    assert status == 0
    assert "oak  already ended: cancelled" in out
    assert "--again" in out
    assert "paused" in out

    status, out = fleet("send", file, "--frame", "moon")
    assert status == 1
    assert "moon" in out
    status, out = fleet("rejoin", "tb9")
    assert status == 1
    assert 'no robot is named "tb9"' in out
    assert fleet("rejoin", "tb2")[0] == fleet("resume")[0] == 0
    world.wait(lambda: not shown()["paused"] and not shown()["team"][1]["unfit"])
    assert watch.stop() == 130


def test_wait_follows_each_visit(world):
    robot, move = movable(world, "tb1", 0)
    file = mission(world, a={"x": 5, "y": 0})
    first = world.start("fleet", ["fleet", "send", file, "--wait"])
    world.wait_for_log(first, "0 of 1 done")
    move(5)
    status, out = finish(world, first)
    assert status == 0
    assert out.endswith("1 of 1 done\n")
    assert "\x1b" not in out

    move(0)
    file = mission(world, a={"x": 5, "y": 0}, b={"x": 1, "y": 0, "requires": ["arm"]})
    second = world.start("fleet", ["fleet", "send", file, "--wait", "--again"])
    world.wait(lambda: robot.states() == {"a": "assigned", "b": "unassigned"})
    assert world.run("fleet", "cancel", "a")[0] == 0
    status, out = finish(world, second)
    assert status == 1
    assert "0 of 2 done" in out
    assert "a  cancelled" in out
    assert "b  unassigned: no robot has all the capabilities" in out


def test_wait_draws_a_bar_and_outlives_a_robot(world):
    first, _ = movable(world, "tb1", 0, team_size=2, peer_timeout=2.0)
    second, move = movable(world, "tb2", 20, team_size=2, peer_timeout=2.0)
    command = ["fleet", "send", mission(world, a={"x": 5, "y": 0}), "--wait"]
    screen, terminal = pty.openpty()
    output = bytearray()

    def drawn():
        if select.select([screen], [], [], 0)[0]:
            output.extend(os.read(screen, 4096))
        return output

    env = world.env | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=terminal, stderr=terminal, env=env) as process:
        try:
            world.settle([first, second], 1)
            world.wait(lambda: b"0 of 1 done [" in drawn(), "for the bar")
            first.stop(signal.SIGKILL)
            world.wait(lambda: second.targets()["a"].robot == "tb2")
            move(5)
            world.wait(lambda: drawn() and process.poll() is not None)
        finally:
            process.kill()
            os.close(screen)
            os.close(terminal)
    assert process.returncode == 0


def test_a_robot_that_does_not_answer_is_passed_over(world):
    robots, asked = [], []

    async def hang(*_):
        # Only now is there another robot, so this one was surely asked first.
        if not asked:
            robots.append(world.fixed("tb2", 0, 0))
        asked.append(Future())
        await asked[-1]

    world.latch("/tb1/auction_node/status", Status(fleet="/auction", robot="tb1", auction=9))
    world.node.create_service(
        GiveOrder, "/tb1/auction_node/order", hang, callback_group=ReentrantCallbackGroup()
    )
    assert world.run("fleet", "pause") == (0, "The team is paused.\n")
    world.wait(lambda: robots[0].status and robots[0].status.paused)


def test_the_largest_mission(world):
    # With no pose it takes targets, and holds no auction.
    world.start("tb1", ["auction_node"])
    file = mission(world, **{f"t{i}": {"x": i % 200, "y": i // 200} for i in range(20_000)})
    sender = world.start("fleet", ["fleet", "send", file, "--wait"])
    world.wait_for_log(sender, "0 of 20000 done")
    assert "Targets: 20000 " in sender.log
    assert world.run("fleet", "cancel", "--all")[0] == 0
    status, out = finish(world, sender)
    assert status == 1
    assert "not done: 20000 of 20000" in out
