"""Robots that must get round a pillar or a wall close by."""

import pytest
import rooms


@pytest.mark.parametrize("teammate", ["", ", {name: tb2, x: 1.7, y: 0.55}"], ids=["alone", "team"])
def test_a_robot_that_faces_a_pillar_does_not_swing_into_it(gazebo, teammate):
    """Its way leads off at nearly a right angle. DWB would drive forward as it turns."""
    run = gazebo(
        f"robots: [{{name: tb1, x: -0.57, y: -1.23, yaw: 0}}{teammate}]\n"
        "targets: [{id: a, x: -0.28, y: -0.43, robot: tb1}]"
    )
    run.finish("a")


def test_a_lone_robot_gets_round_the_end_of_a_wall(world, gazebo):
    """Nav2's own path turns back at the door, and DWB may stand there for minutes."""
    sdf, floor = rooms.build(world.folder, length=0.2, side=5.0)
    run = gazebo(
        f"map: {floor}\nrobots: [{{name: tb1, x: -1.05, y: 1.35}}]\n"
        "targets: [{id: a, x: 0.93, y: 1.68}, {id: b, x: -0.7, y: 1.9}, {id: c, x: -4, y: 2}]",
        sdf=sdf,
    )
    run.finish("a", "b", "c")


def test_a_wedged_robot_says_so_and_hands_its_work_on(gazebo):
    """With a pillar inside its footprint, Nav2's collision monitor lets it do nothing."""
    run = gazebo(
        "robots: [{name: tb1, x: -0.355, y: -1.06, yaw: 1.54}, {name: tb2, x: 1.7, y: 0.55}]\n"
        "targets: [{id: a, x: -0.55, y: 0.55}, {id: own, x: -1.7, y: 0.55, robot: tb1}]",
        to_the_end=False,
        stall_timeout=30.0,
    )
    run.says("tb1", "it cannot drive")
    run.wait(lambda: "does not move" in "".join(run.statuses["tb1"].problems), "for the problem")
    run.wait(lambda: run.endings, "for a visit")
    assert {id: (t.state, t.robot) for id, (t, _) in run.endings.items()} == {"a": ("done", "tb2")}
