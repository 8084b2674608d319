"""A robot's own trouble uses up no target, and counts none as done."""

import signal

import pytest
from auction_routing.srv import DoWork
from fake_nav2 import Body, Nav2, Person, move, start
from harness import target
from std_srvs.srv import Trigger

ONE_ROBOT = "robots: [{name: tb1, x: 0, y: 0}]\ntargets: [{id: a, x: 2, y: 0}, {id: b, x: 4, y: 0}]"


def handed_back(world, robot, why):
    world.wait(
        lambda: (
            robot.status
            and why in robot.status.waiting
            and {t.reason for t in robot.status.targets} == {"no_robot"}
        ),
        f"for {why!r}",
    )


@pytest.mark.parametrize("ending", ["success", "crash"])
def test_a_persons_tour_past_the_targets_ends_none(world, ending):
    nav2, body = Nav2(world, "tb1"), Body(world, "tb1")
    person = Person(world, "tb1")
    person.tour((9, 0))
    nav2.wait("tour")
    robot = start(world, "tb1", retries=0, yield_time=1.0)
    world.wait_for_log(robot, "a person")
    world.send([target("a", 0.1, 0), target("b", 3, 0)])
    handed_back(world, robot, "a person")

    if ending == "success":
        nav2.command("end_tour")
    else:
        nav2.process.stop(signal.SIGTERM)
        nav2 = Nav2(world, "tb1")
    assert nav2.goal(1)[:2] == [0.1, 0]
    assert "balked" not in nav2.events()
    nav2.command("succeed")
    nav2.goal(2)
    move(world, robot, body, 3, 0)
    nav2.command("succeed")
    world.wait(lambda: robot.states() == {"a": "done", "b": "done"})


def test_targets_go_to_a_teammate_while_nav2_aborts_every_goal(world):
    Body(world, "tb1", 3, 0), Body(world, "tb2", 20, 0)
    broken, sound = Nav2(world, "tb1", "no_tf"), Nav2(world, "tb2")
    robot, _ = (start(world, n, team_size=2, retries=0, traffic=False) for n in ("tb1", "tb2"))
    world.send([target("a", 3.4, 0)])  # within the tolerance, but not driven to

    assert sound.goal(1)[:2] == [3.4, 0]
    assert broken.events().count("balked") >= 2
    world.wait(lambda: robot.targets()["a"].robot == "tb2")
    assert robot.states() == {"a": "assigned"}
    assert "it cannot drive" in robot.log
    assert "could not visit" not in robot.log


def test_a_goal_that_is_accepted_too_late_is_no_visit(world):
    nav2, _ = Nav2(world, "tb1", "late"), Body(world, "tb1")
    robot = start(world, "tb1")
    world.send([target("a", 0.45, 0)])
    nav2.wait("held")
    world.wait(lambda: robot.status.activity.startswith("waiting for Nav2"), "for the cancel")
    nav2.faults()
    nav2.wait("canceled")
    nav2.goal(2)
    assert robot.states() == {"a": "assigned"}


def test_a_pause_repeats_no_work_and_turns_no_robot(world):
    calls = []
    world.node.create_service(
        DoWork, "/work", lambda request, _: calls.append(request) or DoWork.Response(success=True)
    )
    nav2, body = Nav2(world, "tb1"), Body(world, "tb1", 1, 1)
    body.yaw = 2.0
    robot = start(world, "tb1", work_service="/work")
    world.send([target("here", 1, 1, dwell=4.0)])
    assert nav2.goal(1) == pytest.approx([1, 1, 2])
    nav2.command("succeed")
    world.wait(lambda: calls, "for the work")
    world.call("tb1", "pause", Trigger)
    world.wait(lambda: robot.status.paused)
    world.call("tb1", "resume", Trigger)

    world.wait(lambda: robot.states() == {"here": "done"})
    assert (len(calls), nav2.events().count("goal")) == (1, 1)


def simulated(world, tmp_path, mission, *quirks, **parameters):
    """Starts tb1 on fleet_sim, and `fleet send --wait`."""
    file = tmp_path / "mission.yaml"
    file.write_text(mission)
    world.start("sim", ["fleet_sim", file, "--speed", "10", "--ros-args", *quirks])
    robot = start(world, "tb1", use_sim_time=True, **parameters)
    return robot, world.start("send", ["fleet", "send", file, "--wait", "--timeout", "60s"])


def finishes(world, sender, summary):
    world.wait(lambda: sender.popen.poll() is not None, "for fleet")
    assert (sender.popen.returncode, summary in sender.log) == (0, True)


def test_waiting_lasts_through_a_robots_trouble(world, tmp_path):
    quirks = "-p", "lost:=[tb1]", "-p", "goal_tolerance:=0.25"
    robot, sender = simulated(world, tmp_path, ONE_ROBOT, *quirks, retries=0)
    handed_back(world, robot, "it cannot drive")

    world.set_parameter("/fleet_sim", "lost", ["nobody"])
    finishes(world, sender, "2 of 2 done")


def test_waiting_lasts_through_a_persons_tour(world, tmp_path):
    mission = ONE_ROBOT.replace("x: 4", "x: 60")
    robot, sender = simulated(world, tmp_path, mission, yield_time=2.0)
    world.wait(lambda: robot.states().get("a") == "done")
    person = Person(world, "tb1")
    person.tour((0, 5), (5, 5))
    world.wait(lambda: robot.targets()["b"].reason == "no_robot", "for the robot to yield")
    finishes(world, sender, "2 of 2 done")


def test_waiting_lasts_through_several_trips(world, tmp_path):
    mission = ONE_ROBOT.replace("x: 4", "x: -2")
    limit = {"max_distance": 5.0, "return_to_start": True}
    _, sender = simulated(world, tmp_path, mission, **limit)
    finishes(world, sender, "2 of 2 done")
