"""A robot that starts from the default speed learns how long its legs take."""

import json
import random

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


def test_the_second_mission_ends_as_predicted(world, gazebo):
    rng = random.Random(0)
    first, second = places(rng, "a"), places(rng, "b")
    mission = {
        "robots": [{"name": "tb1", "x": -2.0, "y": -0.5}],
        "targets": [{"id": id, "x": x, "y": y} for id, (x, y) in first.items()],
    }
    run = gazebo(yaml.safe_dump(mission), to_the_end=False, learn_pace=True)
    paces = world.listen(Pace, "/tb1/auction_node/pace", LATCHED)
    run.wait(lambda: len(run.endings) == TARGETS, "for the first mission")
    assert paces[0].speed == 1

    targets = [Target(id=id, position=Point(x=x, y=y)) for id, (x, y) in second.items()]
    publisher = world.node.create_publisher(TargetArray, "/auction/targets", LATCHED)
    publisher.publish(TargetArray(targets=targets))

    def planned():
        status = run.statuses["tb1"]
        return status if any(set(r.targets) == set(second) for r in status.routes) else None

    plan = run.wait(planned, "for the second plan")
    run.wait(lambda: set(second) <= set(run.endings), "for the second mission")
    assert all(target.state == "done" for target, _ in run.endings.values())
    began, ended = seconds(plan.adopted), max(run.endings[id][1] for id in second)
    # DWB can stall behind a pillar until Nav2's recoveries free it, which no pace foretells.
    took, stalled = ended - began, run.truth.stalled("tb1", began, ended)
    print(json.dumps({"predicted": plan.max, "took": took, "stalled": stalled}))
    assert abs(plan.max / (took - stalled) - 1) < 0.1, (plan.max, took, stalled, paces[-1])
