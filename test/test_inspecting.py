"""What ROS's tools see of a node: parameters, diagnostics and markers."""

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from fake_nav2 import Body, start
from harness import LATCHED, grid, target
from rcl_interfaces import srv
from rcl_interfaces.msg import ParameterEvent, ParameterType
from rclpy.parameter import Parameter
from visualization_msgs.msg import Marker, MarkerArray


def changes(**values):
    return [Parameter(name, value=value).to_parameter_msg() for name, value in values.items()]


def test_all_six_parameter_services(world):
    events = world.listen(ParameterEvent, "/parameter_events")
    robot = world.fixed("tb1", 0, 0, sped=2.0)
    world.wait(lambda: any("WARN" in line and "sped" in line for line in robot.log.splitlines()))
    world.send([target("a", 8, 0)])
    world.settle([robot], 1)

    names = world.call("tb1", "list_parameters", srv.ListParameters).result.names
    described = world.call("tb1", "describe_parameters", srv.DescribeParameters, names=names)
    specs = {d.name: d for d in described.descriptors}
    types = world.call("tb1", "get_parameter_types", srv.GetParameterTypes, names=names).types
    assert list(types) == [specs[name].type for name in names]
    assert "sped" not in specs
    assert all(spec.description for spec in specs.values())
    assert specs["speed"].type == ParameterType.PARAMETER_DOUBLE
    assert (specs["navigator"].read_only, specs["speed"].read_only) == (True, False)
    assert "nav2" in specs["navigator"].additional_constraints
    assert specs["retries"].integer_range[0].to_value == 100
    assert specs["arrival_tolerance"].floating_point_range[0].from_value == 0.01

    bad = changes(speed=-1.0, retries="many", navigator="none", start_pose=[1.0], sped=1.0)
    results = world.call("tb1", "set_parameters", srv.SetParameters, parameters=bad).results
    for change, result in zip(bad, results, strict=True):
        assert not result.successful
        assert change.name in result.reason

    def set_atomically(**values):
        service = "set_parameters_atomically", srv.SetParametersAtomically
        return world.call("tb1", *service, parameters=changes(**values)).result.successful

    assert not set_atomically(speed=4.0, battery_low=0.9)
    values = world.call("tb1", "get_parameters", srv.GetParameters, names=["speed"]).values
    assert values[0].double_value == 1
    assert set_atomically(speed=4.0, start_pose=[4.0, 0.0])
    world.wait(lambda: robot.status.max == 1, "for a plan at the new speed")
    event = world.wait(lambda: next((e for e in events if e.changed_parameters), None))
    assert event.node == "/tb1/auction_node"
    assert {p.name for p in event.changed_parameters} == {"speed", "start_pose"}


def test_a_bad_parameter_file_stops_the_node_with_a_reason(world):
    robot = world.robot("tb1", arrival_tolerance=-1.0)
    world.wait(lambda: robot.popen.poll() is not None)
    assert robot.popen.returncode != 0
    assert "arrival_tolerance" in robot.log


def test_diagnostics_lead_from_one_fault_to_the_next(world):
    heard = world.listen(DiagnosticArray, "/diagnostics")
    start(world, "tb1", use_map=True)

    def says(level, text):
        def said():
            return heard and heard[-1].status[0].level == level and heard[-1].status[0].message

        world.wait(lambda: text in (said() or ""), f"for {text!r}")

    bad_map = grid(["." * 40] * 20)
    bad_map.header.frame_id = "odom"
    maps = world.latch("/tb1/map", bad_map)
    says(DiagnosticStatus.ERROR, 'it is in frame "odom", but map_frame is "map"')
    maps.publish(grid(["." * 40] * 20))
    says(DiagnosticStatus.WARN, "check localisation")
    Body(world, "tb1", 1, 1)
    says(DiagnosticStatus.OK, "idle")
    world.send([target("a", 3, 1), target("out", 9, 9)])
    says(DiagnosticStatus.WARN, "check that Nav2 is running")
    says(DiagnosticStatus.WARN, 'nobody can take "out"')
    status = heard[-1].status[0]
    assert (status.name, status.hardware_id) == ("/tb1/auction_node", "tb1")
    assert {v.key: v.value for v in status.values}["assigned"] == "1"


def test_markers_show_targets_by_state_and_routes_by_robot(world):
    robots = [world.fixed(name, x, 0, team_size=2) for name, x in (("tb1", 0), ("tb2", 9))]
    heard = world.listen(MarkerArray, "/tb1/auction_node/markers", LATCHED)
    targets = [target(f"t{x}", x, 0) for x in (1, 2, 7, 8)]
    world.send([*targets, target("shelf", 5, 0, required_capabilities=["arm"])])
    world.settle(robots, 5)

    def shown():
        return {m.ns: m for m in heard[-1].markers} if heard else {}

    world.wait(lambda: {"unassigned", "route tb2"} <= shown().keys())
    markers = shown()
    assert {ns: [p.x for p in m.points] for ns, m in markers.items() if m.points} == {
        "assigned": [1, 2, 7, 8],
        "unassigned": [5],
        "route tb1": [1, 2],
        "route tb2": [8, 7],
    }
    colors = [markers[f"route {name}"].color for name in ("tb1", "tb1", "tb2", "tb2")]
    assert list(markers["assigned"].colors) == colors
    assert colors[0] != colors[2]
    first, *rest = heard[-1].markers
    assert first.action == Marker.DELETEALL
    assert {m.text for m in rest if m.ns == "labels"} == {"t1", "t2", "t7", "t8", "shelf"}
    assert {m.header.frame_id for m in rest} == {"map"}
