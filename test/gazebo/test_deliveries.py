"""Deliveries by three robots, and Nav2's own docking server."""

import math

import yaml
from ament_index_python.packages import get_package_share_path
from auction_routing.srv import DoWork
from sensor_msgs.msg import BatteryState
from simulation import ARRIVAL_TOLERANCE, TOUCHING

DELIVERIES = """
robots:
  - {name: tb1, x: -2.0, y: -0.5, speed: 0.2, capacity: 2}
  - {name: tb2, x: -2.0, y: 0.5, speed: 0.2}
  - {name: tb3, x: 1.7, y: -0.55, yaw: 3.14, speed: 0.2}
deliveries:
  - {id: a, pickup: {x: -0.55, y: -0.55, dwell: 2}, dropoff: {x: 0.55, y: 1.75}}
  - {id: b, pickup: {x: -0.55, y: 1.75}, dropoff: {x: 1.7, y: 0.55, dwell: 2}}
  - {id: c, pickup: {x: 0.55, y: -1.75}, dropoff: {x: -0.55, y: 0.55, latest: 10 min}}
  - {id: d, load: 2, pickup: {x: -0.55, y: -1.75}, dropoff: {x: 0.55, y: -0.55, earliest: 30}}
"""


def test_three_robots_deliver(world, gazebo):
    run = gazebo(DELIVERIES, work_service="/do_work")
    stops = []

    def work(request, response):
        place = request.target.position
        off = math.dist(run.truth.pose(request.robot)[:2], (place.x, place.y))
        stops.append((*request.target.id.split("/"), request.robot, off))
        response.success = True
        return response

    world.node.create_service(DoWork, "/do_work", work)
    run.finish(*"abcd")
    for id in "abcd":
        (_, first, one, _), (_, second, other, _) = (stop for stop in stops if stop[0] == id)
        assert (first, second, one) == ("pickup", "dropoff", other)
    assert max(off for *_, off in stops) <= ARRIVAL_TOLERANCE
    assert len({robot for _, _, robot, _ in stops}) == 3


DOCK = -2.0, -0.5
CONTACT = 0.3  # metres from the dock at which current flows; no real dock guides the robot in
DOCKING = f"""
robots:
  - {{name: tb1, x: {DOCK[0]}, y: {DOCK[1]}, yaw: 3.14, speed: 0.2}}
  - {{name: tb2, x: -0.55, y: 1.75, speed: 0.2}}
targets:
  - {{id: a, x: 0.55, y: -0.55, robot: tb1, every: 1 h}}
"""


def test_a_robot_undocks_works_and_docks(world, gazebo):
    template = get_package_share_path("nav2_bringup") / "params/nav2_params.yaml"
    tree = yaml.safe_load(template.read_text())
    server = tree["docking_server"]["ros__parameters"]
    # The sandbox has no dock to see, so the server goes by the map, and by the battery.
    plugin = {"use_external_detection_pose": False, "use_battery_status": True}
    server["simple_charging_dock"] |= plugin
    server["docks"] = ["garage"]
    server["garage"] = {"type": "simple_charging_dock", "frame": "map", "pose": [*DOCK, 3.14]}
    own = {"/tb1/auction_node": {"docking": "nav2", "dock_id": "garage"}}
    run = gazebo(DOCKING, controller=tree, to_the_end=False, by_node=own)
    battery = world.node.create_publisher(BatteryState, "/tb1/battery_state", 10)

    def from_dock():
        run.truth.catch_up()
        return math.dist(run.truth.pose("tb1")[:2], DOCK) if run.truth.times else 0

    def publish():
        current = 1.0 if from_dock() < CONTACT else -1.0
        battery.publish(BatteryState(percentage=0.9, current=current))

    world.node.create_timer(0.1, publish)
    for activity in "undocking", 'driving to "a"', "its home", "docking", "docked":
        run.says("tb1", activity)
    assert from_dock() < CONTACT
    assert "Robot has undocked" in run.launch.log
    assert "Robot is charging" in run.launch.log
    assert not run.statuses["tb1"].problems
    assert run.truth.closest_approach() > TOUCHING
