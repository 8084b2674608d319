"""The README's command: three robots and nine targets."""

import pytest
from simulation import SAMPLE, missions


@pytest.mark.parametrize("controller", ["dwb", "mppi"])
def test_the_sample(gazebo, controller):
    run = gazebo(controller=controller)
    run.finish(*(target["id"] for target in missions.load(SAMPLE)["targets"]))
    assert "jump back in time" not in run.launch.log
