"""A robot that starts from the default speed learns how long its legs take, among the pillars."""

import random
import statistics

import pytest
import rooms
import yaml
from auction_routing.msg import Pace, Target, TargetArray
from geometry_msgs.msg import Point
from harness import LATCHED
from truth import seconds

# Now and then Nav2 alone loses ten seconds at a pillar, which no pace foretells.
# So each mission has many legs, and the median of several missions counts.
TARGETS, MISSIONS = 15, 3


def places(rng, prefix):
    return {f"{prefix}{n}": rooms.sandbox_place(rng) for n in range(TARGETS)}


def drive(run, publisher, mission):
    """Sends a mission, and returns the seconds that were predicted, and those that it took."""
    targets = [Target(id=id, position=Point(x=x, y=y)) for id, (x, y) in mission.items()]
    publisher.publish(TargetArray(targets=targets))

    def planned():
        """The auction's own plan lasts only a moment, since a trade follows."""
        status = run.statuses["tb1"]
        routed = {id for route in status.routes for id in route.targets}
        return status if status.settled and routed and routed <= set(mission) else None

    plan = run.wait(planned, "for the plan")
    run.wait(lambda: set(mission) <= set(run.endings), "for the mission")
    return plan.max, max(run.endings[id][1] for id in mission) - seconds(plan.adopted)


@pytest.mark.parametrize("controller", ["dwb", "mppi"])
def test_later_missions_end_as_predicted(world, gazebo, controller):
    rng = random.Random(0)
    first = {
        "robots": [{"name": "tb1", "x": -2.0, "y": -0.5}],
        "targets": [{"id": id, "x": x, "y": y} for id, (x, y) in places(rng, "a").items()],
    }
    run = gazebo(yaml.safe_dump(first), controller, to_the_end=False)
    paces = world.listen(Pace, "/tb1/auction_node/pace", LATCHED)
    run.wait(lambda: len(run.endings) == TARGETS, "for the first mission")
    assert paces[0].speed == 1

    publisher = world.node.create_publisher(TargetArray, "/auction/targets", LATCHED)
    times = [drive(run, publisher, places(rng, f"m{n}-")) for n in range(MISSIONS)]
    run.remark = ", ".join(f"{took:.0f} s for a plan of {plan:.0f} s" for plan, took in times)
    assert all(target.state == "done" for target, _ in run.endings.values())
    error = statistics.median(abs(plan / took - 1) for plan, took in times)
    assert error < 0.1, (run.remark, paces[-1])
