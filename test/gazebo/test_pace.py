"""A robot that starts from the default speed learns how long its legs take, among the pillars."""

import random

import pytest
import rooms
import yaml
from auction_routing.msg import Pace, Target, TargetArray
from geometry_msgs.msg import Point
from harness import LATCHED
from truth import seconds

# One leg may take Nav2 several seconds more than another like it, so each mission has many.
TARGETS = 15


def places(rng, prefix):
    return {f"{prefix}{n}": rooms.sandbox_place(rng) for n in range(TARGETS)}


@pytest.mark.parametrize("controller", ["dwb", "mppi"])
def test_the_second_mission_ends_as_predicted(world, gazebo, controller):
    rng = random.Random(0)
    first, second = places(rng, "a"), places(rng, "b")
    mission = {
        "robots": [{"name": "tb1", "x": -2.0, "y": -0.5}],
        "targets": [{"id": id, "x": x, "y": y} for id, (x, y) in first.items()],
    }
    run = gazebo(yaml.safe_dump(mission), controller, to_the_end=False)
    paces = world.listen(Pace, "/tb1/auction_node/pace", LATCHED)
    run.wait(lambda: len(run.endings) == TARGETS, "for the first mission")
    assert paces[0].speed == 1

    targets = [Target(id=id, position=Point(x=x, y=y)) for id, (x, y) in second.items()]
    publisher = world.node.create_publisher(TargetArray, "/auction/targets", LATCHED)
    publisher.publish(TargetArray(targets=targets))

    def planned():
        """The auction's own plan lasts only a moment, since a trade follows."""
        status = run.statuses["tb1"]
        routed = {id for route in status.routes for id in route.targets}
        return status if status.settled and routed and routed <= set(second) else None

    plan = run.wait(planned, "for the second plan")
    run.wait(lambda: set(second) <= set(run.endings), "for the second mission")
    assert all(target.state == "done" for target, _ in run.endings.values())
    took = max(run.endings[id][1] for id in second) - seconds(plan.adopted)
    run.remark = f"the second mission took {took:.0f} s, and {plan.max:.0f} s were predicted"
    assert abs(plan.max / took - 1) < 0.1, (run.remark, paces[-1])
