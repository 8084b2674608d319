"""Slow work stays off the event loop. bench/run nodes measures how promptly a node answers."""

from auction_routing.msg import Heartbeat
from harness import target
from rcl_interfaces.srv import GetParameters


def test_searching_nodes_answer_and_keep_their_heartbeats(world):
    names = "a", "b"
    robots = [world.fixed(name, 0, 0, team_size=2, improve_time=3600.0) for name in names]
    world.send([target(str(i), i * i % 997, i * i * i % 991) for i in range(500)])
    world.wait(lambda: all(robot.status and robot.status.auction for robot in robots), "for a plan")

    beats = world.listen(Heartbeat, "/auction/heartbeats")
    world.wait(
        lambda: all(sum(beat.sender.robot == name for beat in beats) >= 3 for name in names),
        "for heartbeats",
    )
    for name, robot in zip(names, robots, strict=True):
        reply = world.call(name, "get_parameters", GetParameters, names=["improve_time"])
        assert reply.values[0].double_value == 3600
        assert not robot.status.settled, "the search was over"
        assert len(robot.status.routes) == 2
