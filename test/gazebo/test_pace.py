"""A robot that starts from the default speed learns how long its legs take."""

import random

import pytest
import rooms
import yaml
from auction_routing.msg import Pace, Target, TargetArray
from geometry_msgs.msg import Point
from harness import LATCHED
from truth import seconds

# The missions run in one room of 6 m a side. Among obstacles Nav2 picks wider ways than a plan
# counts, and DWB can stall, which no pace foretells; docs/figures.md has the error there.
TARGETS, SIDE = 12, 6.0


def places(rng, prefix):
    def place():
        return -rng.uniform(0.7, SIDE - 0.5), rng.uniform(0.5, SIDE - 0.5) - SIDE / 2

    return {f"{prefix}{n}": place() for n in range(TARGETS)}


@pytest.mark.parametrize("controller", ["dwb", "mppi"])
def test_the_second_mission_ends_as_predicted(world, gazebo, controller):
    rng = random.Random(0)
    first, second = places(rng, "a"), places(rng, "b")
    sdf, floor = rooms.build(world.folder, length=0.2, side=SIDE)
    mission = {
        "map": str(floor),
        "robots": [{"name": "tb1", "x": -2.0, "y": -0.5}],
        "targets": [{"id": id, "x": x, "y": y} for id, (x, y) in first.items()],
    }
    run = gazebo(yaml.safe_dump(mission), controller, to_the_end=False, sdf=sdf, learn_pace=True)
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
