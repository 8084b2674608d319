"""Deliveries, deadlines, patrols and docks on real nodes."""

import json
import signal
import sys

import pytest
from auction_routing.msg import Job, JobArray, JobStatusArray, JobStop
from auction_routing.srv import AddJobs
from geometry_msgs.msg import Point
from harness import LATCHED, ROOT, solve, target
from nav2_msgs import action
from test_features import driving, save, simulate


def stop(x, y, **more):
    return JobStop(position=Point(x=float(x), y=float(y)), **more)


def fleet(world, *arguments):
    status, output = world.run("fleet", *arguments, "--timeout", "90s")
    assert status == 0, output
    return output


def overview(world):
    output = fleet(world, "status", "--json")
    return json.loads(output[output.index("{") :])


def test_the_live_plan_of_jobs_is_the_offline_one(world):
    bodies = [
        {"name": "tb1", "x": 0, "y": 0, "capacity": 2.0},
        {"name": "tb2", "x": 9, "y": 0, "home_by": 5000.0},
    ]
    robots = [world.fixed(**body, team_size=2) for body in bodies]
    file = save(
        world,
        robots=bodies,
        targets=[{"id": "lamp", "x": 8, "y": 1, "robot": "tb1"}],
        deliveries=[
            {"id": "a", "pickup": {"x": 1, "y": 1}, "dropoff": {"x": 4, "y": 9, "latest": 9000}},
            {"id": "b", "load": 2, "pickup": {"x": 9, "y": 2}, "dropoff": {"x": 5, "y": 5}},
        ],
        sequences=[{"id": "s", "stops": [{"x": 9, "y": 9}, {"x": 8, "y": 2, "dwell": 3}]}],
    )
    fleet(world, "send", file)
    world.settle(robots, 4)
    assert [r["stops"] for r in overview(world)["routes"]] == [
        r["stops"] for r in solve(file, "--improve", "0")["routes"]
    ]


def test_a_bad_job_is_refused_alone_and_a_tree_rule_says_why(world):
    world.fixed("tb1", 0, 0, rule="sum-tree")
    jobs = [
        Job(id="plain", stops=[stop(1, 1)], robot="tb1"),
        Job(id="nowhere"),
        Job(id="half", stops=[stop(1, 1)], delivery=True),
        Job(id="nan", stops=[stop(1, 1, latest=float("nan"))]),
        Job(id="parcel", stops=[stop(1, 1), stop(2, 2)], delivery=True),
    ]
    verdicts = world.call("tb1", "add_jobs", AddJobs, jobs=jobs).verdicts
    assert [v.outcome for v in verdicts] == ["added"] + ["refused"] * 4
    assert "use sum-path" in verdicts[-1].message


def test_work_tells_the_stops_apart_and_lateness_is_marked(world):
    simulate(world, tb1=(0, 0))
    work = world.start("work", [sys.executable, ROOT / "examples/work_service.py"])
    robot = driving(world, "tb1", work_service="/do_work")
    details = world.listen(JobStatusArray, "/tb1/auction_node/jobs", LATCHED)
    jobs = [
        Job(id="parcel", stops=[stop(2, 0), stop(9, 0, latest=1.0)], delivery=True),
        Job(id="gate", stops=[stop(1, 1)], every=60.0),
    ]
    world.latch("/auction/jobs", JobArray(jobs=jobs))

    def detail(id):
        return next((j for j in details[-1].jobs if j.id == id), None) if details else None

    world.wait(lambda: robot.states().get("parcel") == "done", "for the delivery")
    world.wait(lambda: detail("gate").rounds >= 2, "for two rounds")
    assert detail("parcel").late
    stops = [line.split()[-1] for line in work.log.splitlines() if "parcel" in line]
    assert stops == ["parcel/pickup", "parcel/dropoff"]
    assert "parcel  done late" in fleet(world, "status")


def test_a_load_outlives_its_node_and_an_operator_settles_it(world):
    simulate(world, tb1=(0, 0))
    parameters = {"team_size": 2, "state_dir": str(world.folder), "peer_timeout": 3.0}
    carrier = driving(world, "tb1", **parameters)
    other = world.fixed("tb2", 50, 0, **parameters)
    details = world.listen(JobStatusArray, "/tb2/auction_node/jobs", LATCHED)
    parcel = Job(id="parcel", stops=[stop(1, 0), stop(3, 0, dwell=86_400.0)], delivery=True)
    parcel.robot = "tb1"
    assert world.call("tb2", "add_jobs", AddJobs, jobs=[parcel]).success
    world.wait(lambda: carrier.status and "at the dropoff" in carrier.status.activity)
    world.wait(lambda: details and [load.loading for load in details[-1].loads] == [False])

    carrier.stop(signal.SIGKILL)
    world.wait(lambda: other.targets()["parcel"].reason == "load_stranded")
    (load,) = overview(world)["loads"]
    assert (load["robot"], load["stranded"]) == ("tb1", "the robot is out of contact")

    other.stop(signal.SIGKILL)
    carrier = driving(world, "tb1", **parameters | {"team_size": 1})
    world.wait(lambda: carrier.states() == {"parcel": "assigned"})
    assert carrier.route() == ["parcel"]  # only the dropoff is left
    assert "stays aboard tb1" in fleet(world, "cancel", "parcel")
    fleet(world, "settle", "parcel", "delivered")
    world.wait(lambda: carrier.states() == {"parcel": "done"} and not carrier.status.problems)
    status, output = world.run("fleet", "settle", "parcel", "removed", "--timeout", "90s")
    assert status == 1
    assert 'no robot has a load of "parcel" aboard' in output


@pytest.mark.parametrize("kind", ["nav2", "turtlebot4"])
def test_a_robot_undocks_works_and_docks_again(world, kind):
    if kind == "turtlebot4":
        world.use_stand_in("turtlebot4")
    elif not hasattr(action, "DockRobot"):
        pytest.skip("this nav2_msgs has no docking actions")
    simulate(world, tb1=(0, 0))
    robot = driving(world, "tb1", docking=kind, dock_id="garage", home=[0.0, 0.0, 3.0])
    world.send([target("a", 3, 0)])
    world.wait(lambda: robot.status and robot.status.activity == "waiting to undock")

    server = world.start("dock", [sys.executable, ROOT / "test/fake_dock.py", "tb1", kind])
    world.wait(lambda: robot.states() == {"a": "done"})
    world.wait(lambda: "could not dock, and will try again" in robot.log)
    server.popen.send_signal(signal.SIGUSR1)
    world.wait(lambda: robot.status.activity == "docked")
    moves = [line for line in server.log.splitlines() if line.startswith(("dock", "undock"))]
    assert [moves[0], *moves[-2:]] == ["undock done", "dock failed", "dock done"]
    world.wait(lambda: not robot.status.problems)
