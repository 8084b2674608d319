"""A building that differs from its map, beside plain Nav2. A teammate is always present."""

import copy
import math
import os
import statistics

import pytest
import rooms
import yaml
from action_msgs.msg import GoalStatus
from ament_index_python.packages import get_package_share_path
from auction_routing.msg import Target, TargetArray
from geometry_msgs.msg import Point
from harness import LATCHED, grid
from nav2_msgs.action import NavigateToPose
from nav2_msgs.msg import CostmapFilterInfo
from nav2_msgs.srv import ClearEntireCostmap
from rclpy.action import ActionClient

pytestmark = pytest.mark.parametrize("controller", ["dwb", "mppi"])

RUNS = int(os.environ.get("AUCTION_RUNS", "3"))  # of each drive that is timed
THERE = 0.5  # metres from a goal; a drive is timed up to here, without the last turn
BODY = 0.14  # metres from a robot's centre to its side

NEAR_DOOR, FAR_DOOR = (-0.05, -2.2, 0.05, -1.2), (-0.05, 1.2, 0.05, 2.2)
PARTITION = [(-0.1, -3, 0.1, -2.2), (-0.1, -1.2, 0.1, 1.2), (-0.1, 2.2, 0.1, 3)]
TWO_DOORS = rooms.hall(8, 6) + PARTITION
START, BEYOND = (-3.0, -1.7), (2.0, -1.7)


class Scene:
    """Two robots in a hall. Either the team drives one, or its Nav2 alone does."""

    def __init__(self, gazebo, world, controller, walls, starts, **unmapped):
        sdf, floor = rooms.draw(world.folder, walls, **unmapped)
        robots = [
            {"name": f"tb{n}", "x": x, "y": y, "speed": 0.25, "capabilities": [f"tb{n}"]}
            for n, (x, y) in enumerate(starts, 1)
        ]
        mission = yaml.safe_dump({"map": str(floor), "robots": robots})
        self.world, self.sent, self.results = world, 0, []
        self.run = gazebo(mission, controller, to_the_end=False, sdf=sdf)
        self.targets = world.node.create_publisher(TargetArray, "/auction/targets", LATCHED)
        self.nav2 = ActionClient(world.node, NavigateToPose, "/tb1/navigate_to_pose")
        self.wiper = world.node.create_client(
            ClearEntireCostmap, "/tb1/global_costmap/clear_entirely_global_costmap"
        )
        self.run.wait(self._ready, "for the team")

    def stop(self):
        self.world.node.destroy_publisher(self.targets)  # or the next team would get its target
        self.run.stop()

    def _ready(self):
        active = self.run.launch.log.count("Managed nodes are active")  # twice for each robot
        return active == 4 and self._fit() and self.wiper.service_is_ready()

    def _fit(self):
        teams = [status.team for status in self.run.statuses.values()]
        return [[mate.unfit for mate in team] for team in teams] == [["", ""]] * 2

    def closures(self):
        return [c for status in self.run.statuses.values() for c in status.closures]

    def send(self, place, robot="tb1", yaw=0.0):
        """Gives the team a target, and returns its id."""
        self.run.wait(self._fit, "for the robots to bid")
        self.sent += 1
        target = Target(id=f"t{self.sent}", position=Point(x=place[0], y=place[1]))
        target.required_capabilities, target.has_yaw, target.yaw = [robot], True, yaw
        self.targets.publish(TargetArray(targets=[target]))
        return target.id

    def _time(self, robot, place):
        """Returns the seconds from when the robot first stirs until it is at a place."""
        run, start = self.run, self.run.truth.pose(robot)
        run.wait(lambda: math.dist(run.truth.pose(robot), start) > 0.03, "for it to set off")
        began = run.now()

        def there():
            # On a busy computer Nav2's tree gives up when a server takes 20 ms to answer.
            statuses = [result.result().status for result in self.results]
            assert GoalStatus.STATUS_ABORTED not in statuses, "plain Nav2 has given up"
            return math.dist(run.truth.pose(robot)[:2], place) < THERE

        run.wait(there, "for it to arrive")
        return run.now() - began

    def _forget(self):
        wiped = self.wiper.call_async(ClearEntireCostmap.Request())
        self.run.wait(wiped.done, "for the costmap to be wiped")

    def ours(self, place, robot="tb1", yaw=0.0):
        self._forget()
        id = self.send(place, robot, yaw)
        took = self._time(robot, place)
        self.run.wait(lambda: id in self.run.endings, f"for {id} to end")
        assert self.run.endings[id][0].state == "done"
        return took

    def plain(self, place, yaw=0.0):
        self._forget()
        goal = NavigateToPose.Goal()
        goal.pose.header.frame_id, pose = "map", goal.pose.pose
        pose.position = Point(x=place[0], y=place[1])
        pose.orientation.z, pose.orientation.w = math.sin(yaw / 2), math.cos(yaw / 2)
        self.results.clear()
        self.nav2.send_goal_async(goal).add_done_callback(
            lambda answer: answer.result().get_result_async().add_done_callback(self.results.append)
        )
        took = self._time("tb1", place)
        self.run.wait(lambda: self.results, "for Nav2's result")
        return took

    def untouched(self, *boxes):
        truth = self.run.truth
        assert truth.closest_approach() > 0.44
        assert all(truth.nearest(robot, box) > BODY for robot in truth.robots for box in boxes)


def seconds(times):
    return f"{statistics.median(times):.1f} s ({', '.join(f'{t:.1f}' for t in times)})"


def stock_parameters(controller):
    name = {"dwb": "nav2_multirobot_params_all", "mppi": "nav2_params"}[controller]
    stock = get_package_share_path("nav2_bringup") / f"params/{name}.yaml"
    return yaml.safe_load(stock.read_text())


IN_THE_WAY = {
    "box": (rooms.hall(8, 5), [(-2.5, 0.0), (-3.3, 1.8)], (-0.25, -0.25, 0.25, 0.25)),
    "cart": (rooms.hall(9, 1.6), [(-2.5, -0.3), (-4.0, 0.3)], (-0.4, -0.8, 0.4, -0.15)),
}


@pytest.mark.parametrize("name", IN_THE_WAY)
def test_something_in_the_way_costs_what_it_costs_nav2(gazebo, world, controller, name):
    walls, starts, thing = IN_THE_WAY[name]
    scene = Scene(gazebo, world, controller, walls, starts, thing=thing)
    x, y = starts[0]
    times = []
    for drive in [scene.ours] * RUNS + [scene.plain] * RUNS:  # to and fro
        x = -x
        times.append(drive((x, y), yaw=math.pi if x > 0 else 0.0))
    ours, plain = times[:RUNS], times[RUNS:]
    scene.run.remark = f"ours took {seconds(ours)}, and plain Nav2 {seconds(plain)}"
    scene.untouched(thing)
    assert not scene.closures()
    assert statistics.median(ours) <= 1.25 * statistics.median(plain), scene.run.remark


def test_a_nav2_with_several_plugins_and_a_costmap_in_patches(gazebo, world, controller):
    """Its controller refuses a path with no ids, and its costmap comes whole only once."""
    nav2 = stock_parameters(controller)
    server = nav2["controller_server"]["ros__parameters"]
    for kind in "controller", "goal_checker", "progress_checker":
        [stock] = server[f"{kind}_plugins"]
        server[f"{kind}_plugins"] = [f"other_{kind}", stock]
        server[f"other_{kind}"] = copy.deepcopy(server[stock])  # rcl takes no YAML aliases
    nav2["global_costmap"]["global_costmap"]["ros__parameters"]["always_send_full_costmap"] = False
    walls, starts, box = IN_THE_WAY["box"]
    scene = Scene(gazebo, world, nav2, walls, starts, thing=box)
    scene.run.remark = f"it passed the box in {scene.ours((2.5, 0.0)):.1f} s"
    scene.untouched(box)
    assert not scene.run.statuses["tb1"].problems
    assert "something that it cannot see" not in scene.run.launch.log


def test_one_shut_door_is_found_once(gazebo, world, controller):
    """The yardstick is the team on a map that shows the door: DWB alone does not get round."""
    ours, told, starts = [], [], [START, (-3.3, -0.4)]
    for _ in range(RUNS):
        scene = Scene(gazebo, world, controller, TWO_DOORS, starts, door=NEAR_DOOR)
        ours.append(scene.ours(BEYOND))
        scene.ours((1.0, -0.5), robot="tb2")
        scene.untouched(NEAR_DOOR)
        assert scene.run.truth.nearest("tb2", (-1.2, -2.2, -0.1, -1.2)) > 0.5
        scene.stop()

        known = Scene(gazebo, world, controller, [*TWO_DOORS, NEAR_DOOR], starts)
        told.append(known.ours((-0.6, -1.7)) + known.ours(BEYOND))
        known.stop()
    scene.run.remark = f"ours took {seconds(ours)}; to the door and round it, {seconds(told)}"
    assert statistics.median(ours) <= 1.5 * statistics.median(told), scene.run.remark


def test_two_shut_doors_are_named_and_the_job_waits(gazebo, world, controller):
    starts = [START, (-3.3, -0.4)]
    scene = Scene(gazebo, world, controller, TWO_DOORS, starts, near=NEAR_DOOR, far=FAR_DOOR)
    run, id = scene.run, scene.send(BEYOND)
    run.wait(lambda: run.truth.nearest("tb1", FAR_DOOR) < 2.5, "for it to see the second door")
    found = run.now()
    run.wait(lambda: f'tb1 has no way to "{id}"' in "".join(run.statuses["tb1"].problems))
    named = run.now()

    run.call("remove", "Entity", "name: 'near' type: MODEL")
    run.wait(lambda: id in run.endings, "for the job to end")
    run.remark = f"named after {named - found:.0f} s, and done {run.now() - named:.0f} s later"
    assert named - found <= 30, run.remark
    assert run.report()["visits"][id]["off"] <= 0.5
    scene.untouched(FAR_DOOR)


def test_a_keepout_zone_is_kept_out_of(gazebo, world, controller):
    """The filter is set up as in Nav2's tutorial, on topics outside the robots' namespaces."""
    zone = (-0.5, -1.0, 0.5, 1.0)
    mask = grid(["#" * 10] * 20)
    mask.info.origin.position = Point(x=zone[0], y=zone[1])
    world.latch("/keepout_filter_mask", mask)
    info = CostmapFilterInfo(filter_mask_topic="/keepout_filter_mask", multiplier=1.0)
    world.latch("/costmap_filter_info", info)
    nav2 = stock_parameters(controller)
    nav2["global_costmap"]["global_costmap"]["ros__parameters"] |= {
        "filters": ["keepout_filter"],
        "keepout_filter": {
            "plugin": "nav2_costmap_2d::KeepoutFilter",
            "filter_info_topic": "/costmap_filter_info",
        },
    }
    scene = Scene(gazebo, world, nav2, rooms.hall(8, 5), [(-2.5, 0.0), (-3.3, 1.8)])
    scene.ours((2.5, 0.0))
    scene.run.remark = f"it kept {scene.run.truth.nearest('tb1', zone):.2f} m from the zone"
    scene.untouched(zone)


def test_somebody_who_crosses_the_way_leaves_no_closure(gazebo, world, controller):
    scene = Scene(gazebo, world, controller, TWO_DOORS, [START, (-3.3, -0.4)])
    run = scene.run
    # Somebody pushes a trolley along the wall, right across the door.
    walker = (
        f"<model name='walker'>{rooms.link('body', (-0.55, -3.6, -0.15, -2.6), solid=False)}"
        "<plugin filename='gz-sim-velocity-control-system'"
        " name='gz::sim::systems::VelocityControl'>"
        "<initial_linear>0 0.25 0</initial_linear></plugin></model>"
    )
    run.call("create", "EntityFactory", f"sdf: \"<sdf version='1.6'>{walker}</sdf>\"")
    id, seen = scene.send(BEYOND), set()

    def done():
        seen.add(run.statuses["tb1"].activity.split(" at ")[0])
        assert not scene.closures()
        return id in run.endings

    run.wait(done, "for the job to end")
    assert "watching an obstacle" in seen, "the walker was never in the way"
    assert run.truth.nearest("tb1", FAR_DOOR) > 2
