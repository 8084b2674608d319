"""The parts of the benchmark that judge the solvers. They need no peer and no ROS."""

import json

import pytest

from bench.cases import Case, read_cases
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
