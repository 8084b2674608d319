"""A robot that starts from the default speed learns how long its legs take."""

import json

from auction_routing.msg import Pace, Target, TargetArray
from geometry_msgs.msg import Point
from harness import LATCHED
from truth import seconds

FIRST = """
robots:
  - {name: tb1, x: -2.0, y: -0.5}
targets:
  - {id: a, x: -0.55, y: -0.55}
  - {id: b, x: 0.55, y: -1.75}
  - {id: c, x: 1.7, y: 0.55}
  - {id: d, x: 0.55, y: 0.55}
  - {id: e, x: -0.55, y: 1.75}
  - {id: f, x: -2.0, y: 0.5}
"""
NEXT = {"g": (-0.55, 0.55), "h": (0.55, 1.75), "i": (1.7, -0.55), "j": (-0.55, -1.75)}


def test_the_second_mission_ends_as_predicted(world, gazebo):
    run = gazebo(FIRST, to_the_end=False, learn_pace=True)
    paces = world.listen(Pace, "/tb1/auction_node/pace", LATCHED)
    run.wait(lambda: len(run.endings) == 6, "for the first mission")
    assert paces[0].speed == 1

    targets = [Target(id=id, position=Point(x=x, y=y)) for id, (x, y) in NEXT.items()]
    publisher = world.node.create_publisher(TargetArray, "/auction/targets", LATCHED)
    publisher.publish(TargetArray(targets=targets))

    def planned():
        status = run.statuses["tb1"]
        return status if any(set(r.targets) == set(NEXT) for r in status.routes) else None

    plan = run.wait(planned, "for the second plan")
    run.wait(lambda: set(NEXT) <= set(run.endings), "for the second mission")
    assert all(target.state == "done" for target, _ in run.endings.values())
    took = max(run.endings[id][1] for id in NEXT) - seconds(plan.adopted)
    print(json.dumps({"predicted": plan.max, "took": took, "pace": str(paces[-1])}))
    assert abs(plan.max / took - 1) < 0.1, (plan.max, took, paces[-1])
