"""The team, its jobs and its bids, with buttons to pause, resume and cancel."""

from typing import Any

from python_qt_binding.QtCore import Qt
from python_qt_binding.QtWidgets import (
    QGroupBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from .fleet import Fleet
from .table import Table

DEFAULT_PREFIX = "/auction"


class TeamWidget(QWidget):
    def __init__(self, program: str) -> None:
        """The program is the path of `fleet`."""
        super().__init__()
        self.setObjectName("AuctionRoutingWidget")
        self.setWindowTitle("Auction Routing")
        self.prefix = QLineEdit(DEFAULT_PREFIX, maximumWidth=160)
        self.pause, self.resume = QPushButton("&Pause"), QPushButton("&Resume")
        self.cancel = QPushButton("&Cancel selected jobs", enabled=False)
        self.state, self.verdict = plain_label(), plain_label()
        self.robots = Table("Robot", "Activity", "Battery", "Bids", "Problems")
        self.jobs = Table("Job", "State", "Robot", "Reason")
        self.bids = Table("Round", "Job", "Winner", "Bid")
        self._tables = QSplitter(Qt.Orientation.Vertical)
        self._lay_out()

        self.fleet = Fleet(program, DEFAULT_PREFIX, self)
        self.fleet.status.connect(self._show)
        self.fleet.lost.connect(self._show_loss)
        self.fleet.answered.connect(self._show_verdict)
        self.prefix.editingFinished.connect(self.choose_team)
        self.pause.clicked.connect(lambda: self._order("pause"))
        self.resume.clicked.connect(lambda: self._order("resume"))
        self.cancel.clicked.connect(lambda: self._order("cancel", *self.jobs.selected()))
        self.jobs.itemSelectionChanged.connect(self._offer_cancel)
        self._watch()

    def choose_team(self) -> None:
        if self.prefix.text() != self.fleet.prefix:
            self.fleet.prefix = self.prefix.text()
            self._watch()

    def _watch(self) -> None:
        self._show_loss("Looking for robots…")
        self.fleet.watch()

    def _lay_out(self) -> None:
        top, name = QHBoxLayout(), QLabel("&Team")
        name.setBuddy(self.prefix)
        for widget in name, self.prefix, self.pause, self.resume, self.cancel:
            top.addWidget(widget)
        top.addStretch()
        lower = QSplitter()
        lower.addWidget(titled("Jobs", self.jobs))
        lower.addWidget(titled("Winning bids of the last auction", self.bids))
        self._tables.addWidget(titled("Robots", self.robots))
        self._tables.addWidget(lower)
        self._tables.setSizes([1000, 2500])
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.state)
        layout.addWidget(self._tables, 1)
        layout.addWidget(self.verdict)

    def _show(self, status: dict[str, Any]) -> None:
        self._tables.setEnabled(True)
        self.pause.setEnabled(not status["paused"])
        self.resume.setEnabled(status["paused"])
        done = f"{len(status['done'])} of {len(status['targets'])} jobs are done."
        self.state.setText(("The team is paused. " if status["paused"] else "") + done)
        self.robots.fill([robot_row(robot) for robot in status["team"]])
        jobs = sorted(status["targets"], key=lambda job: job["id"])  # so that no row moves
        self.jobs.fill([job_row(job) for job in jobs])
        sold = sorted((job for job in jobs if "round" in job), key=lambda job: job["round"])
        self.bids.fill(
            [(str(j["round"]), j["id"], j["buyer"], f"{j.get('bid', 0):.2f} s") for j in sold]
        )
        self._offer_cancel()

    def _show_loss(self, why: str) -> None:
        """Greys out what is shown, since it is no longer so."""
        self.state.setText(why)
        for widget in self._tables, self.pause, self.resume, self.cancel:
            widget.setEnabled(False)

    def _offer_cancel(self) -> None:
        self.cancel.setEnabled(self.jobs.isEnabled() and bool(self.jobs.selected()))

    def _order(self, verb: str, *words: str) -> None:
        self.verdict.setText("Waiting for the team's answer…")
        self.fleet.order(verb, *words)

    def _show_verdict(self, succeeded: bool, printed: str) -> None:
        lines = printed.splitlines()
        self.verdict.setText("\n".join(lines if len(lines) < 5 else [*lines[:2], "…", lines[-1]]))
        self.verdict.setStyleSheet("" if succeeded else "color: #c2181b")


def robot_row(robot: dict[str, Any]) -> tuple[str, ...]:
    activity = ", ".join(filter(None, [robot["activity"], robot["waiting"]]))
    charge = f"{robot['charge']}%" if "charge" in robot else ""
    bids = f"no: {robot['unfit']}" if robot["unfit"] else "yes"
    return robot["name"], activity, charge, bids, "; ".join(robot["problems"])


def job_row(job: dict[str, Any]) -> tuple[str, ...]:
    reason = job.get("why", job["reason"])
    marks = [mark for mark in ("late", "overdue") if job.get(mark)]
    return job["id"], ", ".join([job["state"], *marks]), job["robot"], reason


def plain_label() -> QLabel:
    """Returns a label that never takes a user's text for markup."""
    return QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)


def titled(title: str, table: Table) -> QGroupBox:
    box = QGroupBox(title)
    table.setAccessibleName(title)
    QVBoxLayout(box).addWidget(table)
    return box
