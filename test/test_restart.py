"""Real nodes with a state_dir, through kills, restarts and bad disks."""

import json
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from action_msgs.msg import GoalStatusArray
from auction_routing.msg import TargetArray
from auction_routing.srv import CancelTargets
from harness import LATCHED, target
from rclpy.qos import QoSProfile
from test_features import driving, simulate

STARTS = {"tb1": 0, "tb2": 10}


def durable(world, name="tb1", **parameters):
    defaults = {"state_dir": str(world.folder / "state")}
    return world.fixed(name, 0, 0, **defaults | parameters)


def failure(world, robot):
    world.wait(lambda: robot.popen.poll() is not None, "for the node to give up")
    assert robot.popen.returncode > 0
    return robot.log


def test_a_killed_team_loses_nothing_and_waits_for_resume(world):
    def team(speed):
        mission = world.folder / "bodies.json"
        bodies = [{"name": name, "x": x, "y": 0, "speed": speed} for name, x in STARTS.items()]
        mission.write_text(json.dumps({"robots": bodies}))
        common = {"use_map": False, "use_sim_time": True, "team_size": 2}
        robots = [world.robot(n, state_dir=str(world.folder / "state"), **common) for n in STARTS]
        return world.start("fleet_sim", ["fleet_sim", mission]), robots

    # The bodies creep, so the power fails in the middle of the first legs.
    bodies, robots = team(speed=0.01)
    ids = {"tb1", "tb2", "last"}
    assert world.add("tb1", [target(name, x, 4) for name, x in STARTS.items()]).success
    world.wait(lambda: all(r.status and "driving" in r.status.activity for r in robots), "for legs")
    assert world.add("tb2", [target("last", 10, 6)]).success
    for process in *reversed(robots), bodies:
        process.stop(signal.SIGKILL)

    _, robots = team(speed=4)
    topics = [f"/{name}/navigate_to_pose/_action/status" for name in STARTS]
    reports = [world.listen(GoalStatusArray, topic, LATCHED) for topic in topics]
    world.settle(robots, len(ids))
    # Another whole auction gives a robot that would set off the time to do so.
    assert world.add("tb1", [target("late", 5, 2)]).success
    ids.add("late")
    world.settle(robots, len(ids))
    for robot in robots:
        assert robot.states() == dict.fromkeys(ids, "assigned")
        assert robot.status.paused
    assert not any(report.status_list for heard in reports for report in heard)

    status, out = world.run("fleet", "resume", "--timeout", "60s")
    assert status == 0, out
    done = dict.fromkeys(ids, "done")
    world.wait(lambda: all(robot.states() == done for robot in robots), "for the mission's end")
    world.wait(lambda: all(heard and heard[-1].status_list for heard in reports), "for goals")


def test_a_latched_message_revives_nothing_after_a_restart(world):
    # The publisher outlives the node, and `again` would reopen the target.
    both = QoSProfile(depth=2, durability=LATCHED.durability)
    publisher = world.node.create_publisher(TargetArray, "/auction/targets", both)
    publisher.publish(TargetArray(targets=[target("a", 1, 0)], again=True))
    robot = durable(world)
    world.settle([robot], 1)
    assert world.call("tb1", "cancel_targets", CancelTargets, ids=["a"]).success
    robot.stop(signal.SIGKILL)

    # A second latched message, which arrives behind the first, shows that both were heard.
    publisher.publish(TargetArray(targets=[target("b", 2, 0)]))
    robot = durable(world)
    world.wait(lambda: "b" in robot.states() and robot.status.settled, "for both messages")
    assert robot.states() == {"a": "cancelled", "b": "assigned"}


def test_a_damaged_journal_is_named_and_kept(world):
    robot = durable(world)
    assert world.add("tb1", [target("shelf", 1, 0)]).success
    robot.stop()
    (journal,) = (world.folder / "state").glob("**/tb1.journal")
    damaged = journal.read_bytes().replace(b"shelf", b"shelv")
    journal.write_bytes(damaged)

    log = failure(world, durable(world))
    assert str(journal) in log
    assert "is damaged" in log
    assert journal.read_bytes() == damaged


def test_a_state_dir_that_cannot_be_made_stops_the_node(world):
    (world.folder / "state").write_text("a file")
    log = failure(world, durable(world))
    assert "state_dir" in log
    assert "not a directory" in log


def test_a_journal_that_cannot_be_written_refuses_targets(world):
    robot = durable(world)
    assert world.add("tb1", [target("a", 1, 0)]).success
    (journal,) = (world.folder / "state").glob("**/tb1.journal")
    shutil.rmtree(journal.parent)  # file modes would not stop root

    reply = world.add("tb1", [target("b", 2, 0)])
    assert not reply.success
    assert "nothing was added" in reply.message
    assert str(journal) in reply.message
    world.wait(lambda: robot.status and robot.status.problems, "for the problem")
    assert set(robot.states()) == {"a"}


def test_a_full_disk_refuses_targets_until_there_is_room(world):
    state = world.folder / "state"
    state.mkdir()
    script = 'mount -t tmpfs -o size=64k disk "$0" && exec "$@"'
    on_small_disk = ["unshare", "--mount", "sh", "-c", script, state]
    if subprocess.run([*on_small_disk, "true"], capture_output=True).returncode:
        pytest.skip("cannot mount a small disk, which takes root")
    robot = durable(world, prefix=on_small_disk)
    assert world.add("tb1", [target("a", 1, 0)]).success
    filler = Path(f"/proc/{robot.popen.pid}/root{state}/filler")
    with pytest.raises(OSError, match="No space"):
        filler.write_bytes(bytes(1 << 17))

    many = [target(f"t{i}", i, 1) for i in range(100)]
    reply = world.add("tb1", many)
    assert not reply.success
    assert "nothing was added" in reply.message
    assert "no space left on device" in reply.message
    world.wait(lambda: robot.status and robot.status.problems, "for the problem")
    assert set(robot.states()) == {"a"}

    filler.unlink()
    assert {verdict.outcome for verdict in world.add("tb1", many).verdicts} == {"added"}
    world.settle([robot], 101)


def test_two_nodes_with_one_name_are_reported(world):
    robots = [  # as on two computers
        world.fixed(space, 0, 0, robot_name="twin", state_dir=str(world.folder / space))
        for space in ("left", "right")
    ]
    robots.append(world.fixed("witness", 5, 0))

    def reported(robot):
        problems = robot.status.problems if robot.status else []
        return any('"twin"' in p and "two nodes have this name" in p for p in problems)

    world.wait(lambda: all(map(reported, robots)), "for all three to report it")


def test_two_nodes_cannot_share_a_journal(world):
    first = durable(world)
    world.wait(lambda: first.status, "for the first node")
    log = failure(world, durable(world, "other", robot_name="tb1"))
    assert "tb1.journal is in use by another node of the same name" in log


def test_a_robot_learns_its_pace_shows_it_and_keeps_it(world):
    def pace():
        status, output = world.run("fleet", "status", "--json", "--timeout", "90s")
        assert status == 0, output
        return json.loads(output[output.index("{") :])["team"][0].get("pace")

    def start(**more):
        own = {"learn_pace": True, "speed": 2.0, "state_dir": str(world.folder / "state")}
        return driving(world, "tb1", **own | more)

    simulate(world, tb1=(0, 0))  # it drives at 1 m/s
    robot = start()
    # On a busy machine a leg can seem held up, and then teaches nothing.
    for leg in range(1, 30):
        assert world.add("tb1", [target(f"t{leg}", 30 * leg, 0)]).success
        world.wait(lambda id=f"t{leg}": robot.status and robot.states().get(id) == "done", "a leg")
        if learnt := pace():
            break
    assert learnt["speed"] < 1.5
    assert "LEGS TIMED" in world.run("fleet", "status", "--timeout", "90s")[1]
    robot.stop()

    robot = start()
    world.wait(lambda: robot.status, "for the restart")
    assert pace() == learnt
    robot.stop()

    (file,) = (world.folder / "state").rglob("tb1.pace")
    file.write_text("{")
    robot = start()
    world.wait_for_log(robot, f"{file}: unexpected end of JSON input. The file is untouched")
    assert pace() is None
