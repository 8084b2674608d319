"""A site in Gazebo: one charger for two robots, and a corridor that an operator closes."""

import math

import rooms
import yaml
from sensor_msgs.msg import BatteryState
from simulation import TOUCHING
from test_traffic import SPEED

STAGING, DOCK = (1.6, 0.0), (2.3, 0.0)
CONTACT = 0.2  # metres from the dock at which current flows; no real dock guides the robot in


class Batteries:
    """Each charges while its robot is truly on the dock."""

    def __init__(self, node, run, **levels):
        self.run, self.levels, self.turns, self.time = run, levels, [], 0.0
        self.publishers = {
            name: node.create_publisher(BatteryState, f"/{name}/battery_state", 10)
            for name in levels
        }
        node.create_timer(0.2, self._publish)

    def _publish(self):
        self.run.truth.catch_up()
        if not self.run.truth.times:
            return
        passed, self.time = self.run.now() - self.time, self.run.now()
        for name, publisher in self.publishers.items():
            if math.dist(self.run.truth.pose(name)[:2], DOCK) < CONTACT:
                self.levels[name] = min(self.levels[name] + passed / 40, 1.0)
                if self.turns[-1:] != [name]:
                    self.turns.append(name)
            publisher.publish(BatteryState(percentage=self.levels[name], present=True))


def test_two_robots_take_turns_at_one_charger(world, gazebo):
    sdf, floor = rooms.draw(world.folder, rooms.hall(6, 4))
    site = {
        "places": [{"name": "Ward 3", "x": -2.0, "y": 1.0}],
        "chargers": [{"name": "c1", "x": STAGING[0], "y": STAGING[1], "yaw": 0}],
        "parking": [{"name": "p1", "x": -0.5, "y": -1.3}],
    }
    robots = [
        {"name": "tb1", "x": DOCK[0], "y": DOCK[1], "speed": SPEED},
        {"name": "tb2", "x": -2.0, "y": -1.0, "speed": SPEED},
    ]
    text = yaml.safe_dump({"map": str(floor), "site": site, "robots": robots})
    run = gazebo(text, sdf=sdf, to_the_end=False)
    batteries = Batteries(world.node, run, tb1=1.0, tb2=0.9)
    run.says("tb2", "waiting for targets")

    # tb1 has started on the dock, so its docking server knows of none, and refuses to undock it.
    batteries.levels["tb2"] = 0.15
    run.says("tb2", "docking")
    batteries.levels["tb1"] = 0.15
    run.says("tb1", 'waiting for its turn at the charger "c1", after tb2')
    run.says("tb1", 'docked at the charger "c1"')
    assert batteries.turns == ["tb1", "tb2", "tb1"]
    assert "no need to undock" in run.launch.log
    assert "Robot has undocked" in run.launch.log

    (world.folder / "order.csv").write_text("id,place\nvisit,ward 3\n")
    status, output = world.run("fleet", "send", world.folder / "order.csv", "--wait")
    assert status == 0, output
    assert not any(status.problems for status in run.statuses.values())
    assert run.truth.closest_approach() > TOUCHING


def test_a_corridor_that_is_closed_on_the_way_is_driven_round(world, gazebo):
    half, wall = rooms.WIDTH / 2, rooms.WALL
    walls = rooms.hall(9, 4.9)
    for side in 1, -1:  # two corridors, 2 m long, with a closed room between them
        inner = sorted((side * (2 - half - wall), side * (2 - half)))
        walls.append((-1, inner[0], 1, inner[1]))
        end = sorted((side * 1, side * (1 - wall)))
        walls.append((end[0], half - 2, end[1], 2 - half))
    sdf, floor = rooms.draw(world.folder, walls)
    places = [{"name": "East", "x": 3.0, "y": 1.5}, {"name": "Corridor", "x": 0.0, "y": 2.0}]
    text = {
        "map": str(floor),
        "site": {"places": places},
        "robots": [{"name": "tb1", "x": -4.0, "y": 1.5, "speed": SPEED}],
        "sequences": [{"id": "across", "stops": ["East"]}],
    }
    run = gazebo(yaml.safe_dump(text), sdf=sdf, to_the_end=False)
    run.says("tb1", "driving to East")
    run.wait(lambda: run.now() and run.truth.pose("tb1")[0] > -3.7, "for it to set off")
    assert world.run("fleet", "close", "cleaning", "--area", "-1,1.5,1,2.5")[0] == 0

    (world.folder / "order.csv").write_text("id,place\ninside,Corridor\n")
    assert world.run("fleet", "send", world.folder / "order.csv")[0] == 0
    run.wait(lambda: "across" in run.endings, "for it to get round")
    assert run.endings["across"][0].state == "done"
    assert [t.reason for t in run.statuses["tb1"].targets if t.id == "inside"] == ["closed"]
    crossing = [run.truth.pose("tb1", time) for time in run.truth.times]
    assert all(y < -1.5 for x, y, _ in crossing if abs(x) < 1)

    assert world.run("fleet", "reopen", "cleaning")[0] == 0
    run.wait(lambda: "inside" in run.endings, "for the job that has waited")
    assert run.endings["inside"][0].state == "done"
    assert not run.statuses["tb1"].problems
