"""A jam, a queue, and gaps in the Wi-Fi. Every run also checks that no robots touch."""

import functools
import itertools
import math

import rooms
import yaml
from auction_routing.msg import Bid, Heartbeat, Page
from rclpy.qos import qos_profile_sensor_data
from test_traffic import SPEED, mission

MOUTH = 2.0  # x of the dead end's


def hall_with_a_dead_end(folder):
    """Its walls are thin, as on a scanned map. AMCL takes any ray into a solid block for a hit."""
    walls, wall, half = rooms.hall(8, 5), rooms.WALL, rooms.WIDTH / 2
    walls += [(MOUTH, half, 4, half + wall), (MOUTH, half, MOUTH + wall, 2.5)]
    walls += [(MOUTH, -half - wall, 4, -half), (MOUTH, -2.5, MOUTH + wall, -half)]
    return rooms.draw(folder, walls)


def test_two_change_places_in_a_dead_end(world, gazebo):
    """Only a manoeuvre gets the outer one to the far end."""
    sdf, floor = hall_with_a_dead_end(world.folder)
    text = mission([(2.4, 0, 0), (3.4, 0, 3.14)], [(3.4, 0, 1), (-1.0, 1.0, 2)], map=str(floor))
    run = gazebo(yaml.safe_dump(text), sdf=sdf)
    run.wait(lambda: any("making room" in s.activity for s in run.statuses.values()), "for a jam")
    run.finish("t0", "t1")


def test_four_robots_share_a_pickup_in_a_dead_end(world, gazebo):
    sdf, floor = hall_with_a_dead_end(world.folder)
    places = [(-1.5, -1.5), (-1.0, -0.5), (-1.0, 0.5), (-1.5, 1.5)]
    text = {"map": str(floor), "robots": [], "deliveries": []}
    for n, (x, y) in enumerate(places, 1):
        text["robots"].append({"name": f"tb{n}", "x": x, "y": y, "speed": SPEED})
        stops = {"pickup": {"x": 3.3, "y": 0, "dwell": 5}, "dropoff": {"x": -2.5, "y": y}}
        text["deliveries"].append({"id": f"d{n}", "robot": f"tb{n}", **stops})
    run = gazebo(yaml.safe_dump(text), sdf=sdf)
    run.wait(lambda: any("its turn" in s.activity for s in run.statuses.values()), "for a queue")
    run.finish("d1", "d2", "d3", "d4")
    for time in run.truth.times[::10]:
        inside = [r for r in run.statuses if run.truth.pose(r, time)[0] > MOUTH + 0.3]
        assert len(inside) <= 1, f"{inside} are in the dead end together at {time:.0f} s"


TOPICS = {"heartbeats": Heartbeat, "bids": Bid, "ledger": Page}
OWN_TOPICS = {f"/auction/{topic}": f"air/{topic}" for topic in TOPICS}


class Air:
    """Carries the team's messages between two robots, each of which has topics of its own."""

    def __init__(self, node):
        self.open = True
        for topic, kind in TOPICS.items():
            for source, sink in itertools.permutations(["tb1", "tb2"]):
                publisher = node.create_publisher(kind, f"/{sink}/air/{topic}", 100)
                carry = functools.partial(self._carry, source, publisher)
                node.create_subscription(
                    kind, f"/{source}/air/{topic}", carry, qos_profile_sensor_data
                )

    def _carry(self, source, publisher, message):
        if self.open and message.sender.robot == source:
            publisher.publish(message)


def test_two_meet_at_a_door_while_one_is_cut_off(world, gazebo):
    sdf, floor = rooms.build(world.folder, length=0.2, side=4.0)
    robots = [(-3.2, 1.0, 0), (3.2, -1.0, 3.14)]
    text = mission(robots, [(3.0, 1.0, 1), (-3.0, -1.0, 2)], map=str(floor))
    air = Air(world.node)
    run = gazebo(yaml.safe_dump(text), sdf=sdf, remaps=OWN_TOPICS)

    def driven(robot, start):
        run.truth.catch_up()
        return math.dist(run.truth.pose(robot)[:2], start[:2])

    run.says("tb2", "driving")
    run.wait(lambda: driven("tb2", robots[1]) > 0.5, "for tb2 to set off")
    air.open, cut_at = False, run.now()
    run.says("tb2", "waiting for word from tb1")
    run.wait(lambda: run.now() > cut_at + 30, "for the gap to end")
    assert run.truth.pose("tb2")[0] > 0, "tb2 has gone through the door unheard"
    air.open = True
    run.finish("t0", "t1")


def test_a_robot_crosses_a_dead_spot(world, gazebo):
    sdf, floor = rooms.build(world.folder, length=0.2, side=4.0)
    text = mission([(-3.2, 1.4, 0), (-3.2, -0.5, 0)], [(3.0, 0.0, 2)], map=str(floor))
    air = Air(world.node)
    run = gazebo(yaml.safe_dump(text), sdf=sdf, remaps=OWN_TOPICS)
    run.says("tb2", "driving")
    activities = set()

    def beyond():
        x = run.truth.pose("tb2")[0]
        air.open = not -1.5 < x < 1.5
        activities.add(run.statuses["tb2"].activity)
        return x >= 1.5

    run.wait(beyond, "for tb2 to get across")
    assert "driving back to where it last heard its team" in activities
    run.finish("t0")
