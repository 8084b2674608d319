"""The page of `fleet web`, in headless Chromium, against real nodes."""

import json
import signal
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from browser import CLOSED, END, ENTER, HOME, TAB, chromium, middle_of, missing
from harness import ROOT, target
from sensor_msgs.msg import BatteryState
from web import Web

pytestmark = pytest.mark.skipif(bool(missing()), reason=missing() or "")

OFFICE = ROOT / "examples/office.yaml"
TOKEN = "correct+horse/battery="


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


class Page:
    """Waits on the page while the test's own node runs."""

    def __init__(self, world, browser, url):
        self.world, self.browser = world, browser
        browser.complaints()
        browser.open(url)

    def shows(self, selector, text):
        def there():
            return any(text in shown for shown in self.browser.texts(selector))

        self.world.wait(there, f"for {text!r} in {selector}")

    def click(self, selector, **offset):
        script = "return document.querySelector(arguments[0])?.checkVisibility(arguments[1])"
        visible = {"visibilityProperty": True}
        self.world.wait(lambda: self.browser.run(script, selector, visible), f"for {selector}")
        self.browser.point(selector, click=True, **offset)


def office_team(world, *flags):
    world.start("sim", ["fleet_sim", OFFICE, "--speed=3", *flags])
    usual = {"use_sim_time": True, "team_size": 3, "transform_timeout": 60.0, "peer_timeout": 5.0}
    return [world.robot(f"tb{n}", **usual) for n in (1, 2, 3)]


def test_an_operators_day(world, browser):
    robots, web = office_team(world), Web(world)
    page = Page(world, browser, web.url)
    page.shows("#link", "Live")
    page.shows("#summary", "3 robots, 0 open jobs")
    battery = world.node.create_publisher(BatteryState, "/tb1/battery_state", 10)
    world.node.create_timer(0.2, lambda: battery.publish(BatteryState(percentage=0.87)))
    page.shows("#robots .charge", "87%")

    # The middle of the map is in the corridor. The map is there once its picture is.
    painted = """const { width, height } = ground, pen = ground.getContext("2d");
        return pen.getImageData(width / 2, height / 2, 1, 1).data.join() == "255,255,255,255" """
    world.wait(lambda: browser.run(painted), "for the map")
    page.click("#map")  # with no button pressed first, this adds nothing
    page.click("#add-target")
    page.click("#map")
    page.shows("#jobs li", "done by tb")
    (clicked,) = world.wait(lambda: list(robots[0].targets().values()), "for the target")
    assert (clicked.position.x, clicked.position.y) == pytest.approx((8, 5), abs=0.1)

    page.click("#halt")
    page.shows("#toast", "The team is paused.")
    world.wait(lambda: all(robot.status.paused for robot in robots), "for the pause")
    sheet = world.folder / "round.csv"
    sheet.write_text("id;x;y\nprinter;11,2;0,8\n<b>desk</b>;7,4;8\nstreet;100;5\n", "utf-8-sig")
    browser.choose_file("#file", sheet)
    page.shows("#toast", "3 added")
    page.shows("#jobs li", "it lies outside the map")
    page.shows("#banner", "The team is paused.")
    assert browser.texts("#jobs b") == []

    world.wait(lambda: robots[0].states().get("printer") == "assigned", "for a plan")
    owner = robots[0].targets()["printer"].robot
    robots.pop(int(owner[2]) - 1).stop(signal.SIGKILL)
    page.shows("#robots li", f"{owner}silent since")
    assert browser.complaints() == []

    web.process.stop(signal.SIGKILL)
    page.shows("#link", "Not connected")
    assert browser.run("return getComputedStyle(map).opacity") != "1"
    web = Web(world, port=web.port)
    page.shows("#banner", "The team is paused.")
    page.click("#resume")
    for id in "printer", "<b>desk</b>":
        page.shows("#jobs li", f"{id}done by tb")
    browser.run("window.confirm = (question) => question == 'Cancel street?'")
    page.click("[aria-label='Cancel street']")
    page.shows("#jobs li", "streetcancelled")

    browser.press(HOME)
    page.shows("#link", "Wound back")
    assert not any("printerdone" in row for row in browser.texts("#jobs li"))
    browser.press(END)
    page.shows("#link", "Live")

    browser.devtools(
        "Browser.setDownloadBehavior", behavior="allow", downloadPath=str(world.folder)
    )
    page.click("#save")
    world.wait((world.folder / "replay.html").exists, "for the replay")
    browser.complaints()  # of the connections that were refused
    browser.open(world.folder / "replay.html")
    browser.press(END)
    assert browser.text("#outcome").startswith("3 of 4 targets done")
    assert browser.texts("#undone li") == ["street: it was cancelled"]
    assert browser.complaints() == []


def test_by_keyboard_and_by_dropping_a_file(world, browser):
    robot = world.fixed("tb1", 0, 0)
    page = Page(world, browser, Web(world).url)
    page.shows("#link", "Live")
    browser.press(f"dparcel{TAB}1{TAB}2{ENTER}3{TAB}4{ENTER}")
    page.shows("#jobs li", "parcelassigned to tb1 · pickup")
    world.wait(lambda: "parcel" in robot.targets(), "for the job")
    assert robot.targets()["parcel"].position.y == 2

    drop = """const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], "bad.csv"));
        map.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }))"""
    browser.run(drop, "id,x,y\na,1,2\nb,one,2\n")
    page.shows("#toast.bad", "bad.csv:3:")

    # The robot's row gains and loses a line, which moves what is to be clicked next.
    page.click("[aria-label='Withdraw tb1']")
    page.shows("#toast", "tb1 is withdrawn.")
    page.shows("#robots", "Takes no jobs")
    page.click("[aria-label='Rejoin tb1']")
    page.shows("#toast", "tb1 may bid again.")
    world.wait(lambda: "Takes no jobs" not in browser.texts("#robots")[0], "for tb1 to be fit")
    page.click("#orders-tab")
    assert len(browser.texts("#orders .verdict")) == 4

    browser.resize(390, 800, phone=True)
    assert browser.run("return document.documentElement.scrollWidth") == 390
    browser.devtools("Emulation.clearDeviceMetricsOverride")


def test_an_order_that_one_robot_has_missed_goes_to_another(world):
    robots, web = [world.fixed(f"tb{n}", n, 0, team_size=2) for n in (1, 2)], Web(world)
    world.wait(lambda: len(web.ask("status")[1].get("team", [])) == 2, "for the team")
    assert web.ask("pause", "")[0] == 200
    robots[0].stop(signal.SIGKILL)
    for verb in "pause", "resume", "pause":
        assert web.ask(verb, "")[0] == 200


def test_stale_data_never_looks_live(world, browser):
    robot, web = world.fixed("tb1", 0, 0), Web(world)
    page = Page(world, browser, web.url)
    for process, word in (web.process, "Not connected"), (robot, "No robot"):
        page.shows("#link", "Live")
        process.popen.send_signal(signal.SIGSTOP)  # like a lost network, it closes nothing
        try:
            page.shows("#link", word)
            assert browser.texts("#banner")
        finally:
            process.popen.send_signal(signal.SIGCONT)
    page.shows("#link", "Live")


class OtherSite(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()


def test_another_site_can_give_no_order_and_read_nothing(world, browser):
    robot, web = world.fixed("tb1", 0, 0), Web(world)
    world.wait(lambda: web.ask("status")[0] == 200, "for the team")
    with HTTPServer(("127.0.0.1", 0), OtherSite) as site:
        threading.Thread(target=site.serve_forever, args=[0.01], daemon=True).start()
        browser.open(f"http://127.0.0.1:{site.server_port}/")
        site.shutdown()
    script = """const [url] = arguments, outcome = (p) => p.then((r) => r.text(), () => "failed");
        return Promise.all([
            fetch(url + "api/pause", { method: "POST", mode: "no-cors" }),
            fetch(url + "api/status"), fetch(url + "api/replay")].map(outcome))"""
    assert browser.run(script, web.url) == ["failed"] * 3
    assert web.ask("pause", "", Host="other.example")[0] == 403
    assert web.ask("jobs", {"targets": [{"id": "a", "x": 1, "y": 0}]})[1]["verdicts"] == [
        {"id": "a", "outcome": "added"}
    ]
    world.wait(lambda: "a" in robot.targets(), "for the target")
    assert not robot.status.paused


def test_a_token_and_read_only(world, browser):
    (world.folder / "token").write_text(TOKEN + "\n")
    world.fixed("tb1", 0, 0)
    world.send([target("a", 1, 0)])
    web = Web(world, "--read-only", f"--token-file={world.folder / 'token'}")
    page = Page(world, browser, web.url)
    page.shows("#banner", "The token is missing")
    browser.open(f"{web.url}#token={TOKEN}")
    page.shows("#jobs li", "aassigned to tb1")
    assert TOKEN not in browser.run("return location.href") + web.process.log
    assert browser.texts("#tools button, li button") == ["Save replay"]

    bearer = {"Authorization": f"Bearer {TOKEN}"}
    assert [web.ask("pause", "")[0], web.ask("pause", "", **bearer)[0]] == [401, 403]
    printed = json.loads(world.run("fleet", "status", "--json")[1])
    assert web.ask("status", **bearer)[1]["targets"] == printed["targets"]
    assert web.process.stop() == 0


def test_a_shut_door_is_drawn_and_named(world, browser):
    office_team(world, "--follow-path", "--obstacle=5.5,6,6.9,6.1")
    page = Page(world, browser, Web(world).url)
    page.shows("#summary", "3 robots")
    assert middle_of(browser, CLOSED) is None
    world.send([target("shelf", 6.2, 8)])
    page.shows("body", 'has no way to "shelf": the way is blocked at (6.')
    world.wait(lambda: middle_of(browser, CLOSED), "for the closure")
