"""A site on real nodes: its places, its chargers and its closed areas."""

import json

import pytest
import yaml
from auction_routing.msg import Job, JobStop
from auction_routing.srv import AddJobs
from nav2_msgs import action
from test_traffic import crew

PLACES = [{"name": "Pharmacy", "x": 3.0, "y": 0.0}, {"name": "Ward 3", "x": 3.0, "y": 2.0}]
CHARGER = {"name": "c1", "x": 0.7, "y": 0.0, "yaw": 3.14159}  # its dock is at the origin


def send(world, name, text, *flags):
    (world.folder / name).write_text(text)
    return world.run("fleet", "send", world.folder / name, *flags)


def send_site(world, **site):
    status, output = send(world, "site.yaml", yaml.safe_dump({"site": site}))
    assert status == 0, output


def simulate(world, robots, *flags, **site):
    robots = [{"speed": 0.5, "yaw": 3.14159} | robot for robot in robots]
    (world.folder / "mission.json").write_text(json.dumps({"site": site, "robots": robots}))
    return world.start("sim", ["fleet_sim", world.folder / "mission.json", "--speed=3", *flags])


def knows(world, name, place):
    job = Job(id=f"to {name}", stops=[JobStop(place=place)])
    return world.call(name, "add_jobs", AddJobs, jobs=[job]).verdicts[0].outcome != "refused"


def test_a_site_is_known_to_a_robot_that_joins_and_outlasts_a_restart(world):
    first = world.fixed("tb1", 0, 0)
    send_site(world, places=PLACES)
    second = world.fixed("tb2", 1, 0)
    world.wait(lambda: knows(world, "tb2", "ward 3"), "for the site to reach tb2")
    for robot in first, second:
        assert robot.stop() == 0

    world.fixed("tb2", 1, 0)
    assert send(world, "order.csv", "id,pickup,dropoff\nrx, PHARMACY,Ward 3\n")[0] == 0
    status = json.loads(world.run("fleet", "status", "--json")[1])
    assert [place["name"] for place in status["site"]["places"]] == ["Pharmacy", "Ward 3"]
    (order,) = (job for job in status["targets"] if job["id"] == "rx")
    assert order["places"] == ["Pharmacy", "Ward 3"]

    status, output = send(world, "slip.csv", "place\nFarmacy\n")
    assert status != 0
    assert 'did you mean "Pharmacy"?' in output


@pytest.mark.parametrize("shared", [False, True])
def test_a_turtlebot_4_boots_on_its_dock_works_and_returns(world, shared):
    world.use_stand_in("turtlebot4")
    site = {"places": PLACES} | ({"chargers": [CHARGER]} if shared else {})
    simulate(world, [{"name": "tb1", "x": 0, "y": 0}], "--turtlebot4", **site)
    settings = {"use_map": False, "transform_timeout": 1.0}
    (robot,) = crew(world, "tb1", **settings, docking="auto" if shared else "turtlebot4")
    world.wait(lambda: robot.status and "pose" in robot.status.waiting)
    send_site(world, **site)
    for id in "first", "second":
        status, output = send(world, "order.csv", f"id,place\n{id},Ward 3\n", "--wait")
        assert status == 0, output
        world.wait(lambda: robot.status.activity.startswith("docked"), "for it to dock")
    assert not robot.status.problems


@pytest.mark.skipif(not hasattr(action, "DockRobot"), reason="this nav2_msgs has no docking")
def test_a_full_robot_leaves_the_only_charger_to_an_empty_one(world):
    battery = {"battery_runtime": "1 h", "charge_time": "10 min"}
    robots = [
        {"name": "tb1", "x": 0, "y": 0} | battery,
        {"name": "tb2", "x": 3, "y": 2, "battery_start": 0.15} | battery,
    ]
    sim = simulate(world, robots, "--follow-path", chargers=[CHARGER])
    _, empty = crew(world, "tb1", "tb2", use_map=False)
    send_site(world, chargers=[CHARGER], parking=[{"name": "p1", "x": 3, "y": -2}])
    docked = 'docked at the charger "c1"'
    world.wait(lambda: empty.status and docked in empty.status.activity, "for its turn")
    assert "contact" not in sim.log


def test_a_job_in_a_closed_area_waits_until_it_is_reopened(world):
    simulate(world, [{"name": "tb1", "x": 0, "y": 0}], "--follow-path", places=PLACES)
    (robot,) = crew(world, "tb1", use_map=False)
    send_site(world, places=PLACES)
    assert world.run("fleet", "close", "cleaning", "--area", "2,1,4,3")[0] == 0
    assert send(world, "order.csv", "id,place\nrx,Ward 3\n")[0] == 0
    world.wait(lambda: [job.reason for job in robot.status.targets] == ["closed"])
    assert "cleaning" in world.run("fleet", "status")[1]

    assert world.run("fleet", "reopen", "mopping")[0] != 0
    assert world.run("fleet", "reopen", "cleaning")[0] == 0
    world.wait(lambda: robot.states() == {"rx": "done"} and not robot.status.closures)
