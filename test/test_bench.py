"""The parts of the benchmark that judge the solvers. They need no peer and no ROS."""

import json
from argparse import Namespace
from dataclasses import asdict, replace

import pytest

from bench import deliveries
from bench.cases import Case, read_cases
from bench.delivery_check import InvalidPlanError, check
from bench.delivery_missions import Delivery, DeliveryMission, Place, Robot, Stop, read_missions
from bench.delivery_table import Outcome, sections
from bench.errors import BenchError
from bench.generate import LAYOUTS, SIDE, generate
from bench.missions import OBJECTIVES, Mission, load
from bench.quality_table import markdown
from bench.results import Gaps, Result, read_csv, write_csv

ROBOTS = [(0, 0), (10, 0), (50, 50)]
TARGETS = [(3, 0), (3, 4), (10, 2)]
MISSION = Mission("m", ROBOTS, TARGETS)


@pytest.mark.parametrize(("closed", "want"), [(False, [9, 7, 4]), (True, [16, 12, 4])])
def test_values_come_from_the_routes(closed, want):
    mission = Mission("m", ROBOTS, TARGETS, closed)
    assert [mission.value([[0, 1], [2], []], objective) for objective in OBJECTIVES] == want


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([[0], [2], []], r"misses the targets \[1\]"),
        ([[0, 1], [2], [1]], r"too many visits to \[1\]"),
        ([[0, 1], [-1], []], r"too many visits to \[-1\]"),
        ([[0, 1, 2]], "1 routes for 3 robots"),
    ],
)
def test_an_invalid_plan_is_refused(routes, message):
    with pytest.raises(BenchError, match=message):
        MISSION.value(routes, "sum")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_generated_missions_follow_their_seed_and_survive_a_file(layout, tmp_path):
    mission = generate(layout, 4, 60, closed=True)
    assert mission == generate(layout, 4, 60, closed=True)
    assert mission.targets != generate(layout, 4, 60, seed=2).targets
    assert (len(mission.robots), len(set(mission.targets))) == (4, 60)
    assert all(0 <= c <= SIDE for point in mission.robots + mission.targets for c in point)
    mission.save(file := tmp_path / f"{mission.name}.json")
    assert load(file) == mission


def test_layouts_have_their_shapes():
    def cells(layout):
        return len({(x // 10, y // 10) for x, y in generate(layout, 4, 300).targets})

    assert len(set(generate("dock", 4, 60).robots)) == 1
    assert len({x for x, _ in generate("aisles", 4, 300).targets}) == 10
    assert cells("clusters") < cells("uniform") / 2


def test_data_folder_gives_a_case_for_each_known_value(tmp_path):
    (folder := tmp_path / "open").mkdir()
    MISSION.save(file := folder / "m.json")
    (folder / "best-known.csv").write_text("mission,sum,max\nm,9,7\n")
    assert read_cases(tmp_path) == [Case(MISSION, "sum", 9), Case(MISSION, "max", 7)]

    file.write_text(json.dumps(json.loads(file.read_text()) | {"map": "depot.yaml"}))
    with pytest.raises(BenchError, match=r"m\.json: the benchmark does not model \['map'\]"):
        read_cases(tmp_path)


def test_table_shows_means_and_losses(tmp_path):
    results = [
        Result("open sum", "m", "search", 1, 1, 101, 100, 1.1),
        Result("open sum", "m", "search", 1, 2, 103, 100, 1.1),
        Result("open sum", "m", "ortools", 1, 0, None),
        Result("open sum", "m", "ortools", 10, 0, 100, remark="SAVINGS"),
    ]
    write_csv(file := tmp_path / "quality.csv", results)
    assert read_csv(file) == results

    lines = markdown(Gaps([Case(MISSION, "sum")], results), "the best", 1).splitlines()
    assert "| Auction and search, 1 s | 2 | 2.00 (1.00 to 3.00) |" in lines
    assert "| OR-Tools, 1 s | 0 | - |" in lines
    assert "| m | open sum | 2.00 | OR-Tools, 10 s | 0.00 |" in lines


# The route "+a -a +b -b" just meets each limit. It waits at the first stop, and drives 14 m.
CARRIER = Robot("r", 0, 0, capacity=3, home_by=20)
A = Delivery("a", 3, Place(3, 0, 5, 50, 1), Place(3, 4, 0, 50, 2))
B = Delivery("b", 1, Place(0, 4, 0, 15, 0), Place(0, 2, 0, 50, 1))
CARRYING = DeliveryMission("m", [CARRIER, replace(CARRIER, name="s")], [A, B], best_known=10)


def stops(text):
    return [Stop(word[1:], {"+": "pickup", "-": "dropoff"}[word[0]]) for word in text.split()]


def report(text, arrivals, unassigned=""):
    timed = [s._replace(arrival=t)._asdict() for s, t in zip(stops(text), arrivals, strict=True)]
    return {
        "routes": [{"robot": "r", "stops": timed}],
        "unassigned": [{"target": name} for name in unassigned.split()],
    }


def test_deliveries_are_counted_and_measured_with_the_way_home():
    assert check(CARRYING, [("r", stops("+a -a +b -b")), ("s", [])]) == ({"a", "b"}, 14)
    assert check(CARRYING, [("r", stops("+a -a")), ("s", stops("+b -b"))]) == ({"a", "b"}, 20)
    assert check(CARRYING, [("s", stops("+b -b"))]) == ({"b"}, 8)


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([("t", "+a -a")], "no robot t"),
        ([("r", "+a -a"), ("r", "+b -b")], "r has 2 routes"),
        ([("r", "+c -c")], "no pickup of c"),
        ([("r", "+b -b +b -b")], "pickup of b is made 2 times"),
        ([("r", "+b -b"), ("s", "+b -b")], "pickup of b is made 2 times"),
        ([("r", "-a +a")], "dropoff of a follows no pickup"),
        ([("r", "+a"), ("s", "-a")], r"r never drops off \['a'\]"),
        ([("r", "+a +b -a -b")], "pickup of b exceeds the capacity"),
    ],
)
def test_a_fault_in_the_stops_is_found(routes, message):
    with pytest.raises(InvalidPlanError, match=message):
        check(CARRYING, [(robot, stops(text)) for robot, text in routes])


@pytest.mark.parametrize(
    ("robot", "a", "message"),
    [
        ({"capacity": 2}, {}, "pickup of a exceeds the capacity"),
        ({"home_by": 19.999}, {}, "r is home at 20.0, after 19.999"),
        ({}, {"dropoff": replace(A.dropoff, latest=9.999)}, "dropoff of a begins at 10.0, after"),
        ({}, {"pickup": replace(A.pickup, earliest=5.5)}, "pickup of b begins at 15.5, after"),
        ({}, {"dropoff": replace(A.dropoff, dwell=2.5)}, "pickup of b begins at 15.5, after"),
    ],
)
def test_a_limit_that_is_just_missed_is_found(robot, a, message):
    mission = replace(CARRYING, robots=[replace(CARRIER, **robot)], deliveries=[replace(A, **a), B])
    with pytest.raises(InvalidPlanError, match=message):
        check(mission, [("r", stops("+a -a +b -b"))])


def test_only_a_plan_that_serves_all_has_a_gap():
    full = deliveries.ours(CARRYING, 1, report("+a -a +b -b", [5, 10.000001, 15, 17]), 1)
    assert (full.served, full.gap) == (2, pytest.approx(40))
    assert deliveries.ours(CARRYING, 1, report("+a -a", [5, 10], "b"), 1) == Outcome(1, None, 1)


@pytest.mark.parametrize(
    ("printed", "message"),
    [
        (report("+a -a", [3, 10], "b"), "pickup of a begins at 5, not at 3"),
        (report("+a -a", [5, 10.001], "b"), "dropoff of a begins at 10.0, not at 10.001"),
        (report("+a -a", [5, 10]), r"leaves \['b'\], but lists \[\]"),
        (report("+a -a", [5, 10], "a b"), r"leaves \['b'\], but lists \['a', 'b'\]"),
    ],
)
def test_a_wrong_report_of_ours_ends_the_benchmark(printed, message):
    with pytest.raises(BenchError, match=f"m, seed 7: .*{message}"):
        deliveries.ours(CARRYING, 7, printed, 1)


def test_delivery_tables_show_means_and_a_peers_invalid_plan():
    invalid = deliveries.theirs(CARRYING, lambda *_: [("r", stops("+a -a +b"))], 1)
    outcomes = {"Ours": {"m": [Outcome(2, 3, 1), Outcome(1, None, 2)]}, "Peer": {"m": [invalid]}}
    text = "\n".join(sections([CARRYING], outcomes))
    assert "| Ours | 1.5 of 2 | 1 of 2 | 3.00% | 1.5 s |" in text
    assert "| Peer | 0 of 2 | 0 of 1 | - |" in text
    assert "| m | 2 | 2 | 1.5, 3.00% (1 of 2 seeds) | 0, invalid plan |" in text
    assert "r never drops off ['b']" in text


def test_peers_get_times_rounded_to_the_safe_side():
    assert Place(0, 0, 0.0011, 0.0059, 0.0011).scaled() == (2, 5, 2)
    assert CARRYING.matrix()[3][5] == 3606  # the root of 13
    assert replace(CARRYING, robots=[replace(CARRIER, x=2, y=1)]).matrix()[0][1] == 1415


def test_delivery_missions_are_read_unless_they_have_another_feature(tmp_path):
    content = {key: asdict(CARRYING)[key] for key in ("robots", "deliveries")}
    content["return_to_start"] = True
    (file := tmp_path / "m.json").write_text(json.dumps(content))
    (best := tmp_path / "best-known.csv").write_text("mission,robots,metres\nm,2,10\n")
    assert read_missions(best) == [CARRYING]

    for change in {"return_to_start": False}, {"map": "depot.yaml"}, {"robots": [asdict(CARRIER)]}:
        file.write_text(json.dumps(content | change))
        with pytest.raises(BenchError, match=r"m\.json: the benchmark cannot model it"):
            read_missions(best)


def test_deliveries_are_skipped_without_the_data(tmp_path, monkeypatch):
    monkeypatch.delenv("AUCTION_DATA", raising=False)
    deliveries.run(Namespace(out=tmp_path))
    assert "Skipped" in (tmp_path / "deliveries.md").read_text()
