"""The plans that a peer finds in one run, and when."""

import time
from collections.abc import Callable

from bench.missions import Mission, Routes

# A peer runs this much past its time, which makes up for the time spent on recording.
OVERTIME = 1.02


class Trace:
    """Its clock starts when it is made, and stands still while it records."""

    def __init__(self, mission: Mission, objective: str, remark: str = "") -> None:
        self.remark = remark
        self._mission, self._objective = mission, objective
        self._plans: list[tuple[float, Routes]] = []
        self._start = time.perf_counter()

    def record(self, read_routes: Callable[[], Routes]) -> None:
        now = time.perf_counter()
        self._plans.append((now - self._start, read_routes()))
        self._start += time.perf_counter() - now

    def absorb(self, other: "Trace") -> None:
        """Counts the plans of another run as if it had run alongside."""
        self._plans += other._plans

    def best(self, seconds: float) -> float | None:
        """The lowest value within that time, or None if there was no plan yet."""
        plans = (routes for when, routes in self._plans if when <= seconds)
        return min((self._mission.value(plan, self._objective) for plan in plans), default=None)
