"""The rqt plugin's widget, off screen, against real nodes."""

import os
import shutil
import signal
import sys
import types
from xml.etree import ElementTree

import pytest
from ament_index_python.packages import get_package_share_path
from harness import target

os.environ["QT_QPA_PLATFORM"] = "offscreen"
try:
    from python_qt_binding import QtWidgets
except ImportError:  # the wheels of ROS 2 lack it, and it only gives PyQt other names
    QtCore, QtWidgets = (pytest.importorskip(f"PyQt5.{name}") for name in ("QtCore", "QtWidgets"))
    QtCore.Signal = QtCore.pyqtSignal
    sys.modules["python_qt_binding"] = types.ModuleType("python_qt_binding")
    sys.modules["python_qt_binding.QtCore"] = QtCore
    sys.modules["python_qt_binding.QtWidgets"] = QtWidgets


@pytest.fixture(scope="module")
def application():
    return QtWidgets.QApplication.instance() or QtWidgets.QApplication([])


@pytest.fixture
def widget(world, application, monkeypatch):
    from auction_rqt.widget import TeamWidget

    monkeypatch.setenv("ROS_DOMAIN_ID", world.env["ROS_DOMAIN_ID"])
    world.node.create_timer(0.02, application.processEvents)
    widget = TeamWidget(shutil.which("fleet"))
    yield widget
    widget.fleet.stop()


def cells(table, *columns):
    return [[table.item(r, c).text() for c in columns] for r in range(table.rowCount())]


def test_shows_and_steers_a_team(world, widget):
    assert not widget.pause.isEnabled()
    robots = [world.fixed(name, x, 0, team_size=2) for name, x in (("tb1", 0), ("tb2", 10))]
    world.send([target("--all", 2, 0), target("<b>far</b>", 9, 0)])
    rounds = [["1", "<b>far</b>", "tb2", "1.00 s"], ["2", "--all", "tb1", "2.00 s"]]
    world.wait(lambda: cells(widget.bids, 0, 1, 2, 3) == rounds, "for the rounds")
    assert cells(widget.robots, 0, 3) == [["tb1", "yes"], ["tb2", "yes"]]

    widget.jobs.selectRow(0)
    widget.pause.click()
    world.wait(widget.resume.isEnabled, "for the pause")
    widget.cancel.click()  # the selection has outlived that status
    states = [["--all", "cancelled"], ["<b>far</b>", "assigned"]]
    world.wait(lambda: cells(widget.jobs, 0, 1) == states, "for the cancel")
    world.wait(lambda: "1 cancelled" in widget.verdict.text(), "for its verdict")
    widget.resume.click()
    world.wait(widget.pause.isEnabled, "for the resume")

    for robot in robots:
        robot.stop(signal.SIGKILL)
    world.wait(lambda: "no robot" in widget.state.text(), "for it to miss the team")
    assert not widget.jobs.isEnabled()


def test_a_bad_prefix_is_named(world, widget):
    widget.prefix.setText("night")
    widget.choose_team()
    world.wait(lambda: "absolute name" in widget.state.text(), "for the error")


def test_the_installed_package_leads_rqt_to_the_plugin():
    share = get_package_share_path("auction_routing")
    export = ElementTree.parse(share / "package.xml").find("export/rqt_gui").get("plugin")
    manifest = share / export.removeprefix("${prefix}/")
    library = ElementTree.parse(manifest).getroot()
    *module, name = library.find("class").get("type").split(".")
    source = manifest.parent.joinpath(library.get("path"), *module).with_suffix(".py")
    assert f"class {name}(" in source.read_text()
