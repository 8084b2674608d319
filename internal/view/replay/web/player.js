// The moment on show, and the controls that move it.

const PLAY_TIME = 30; // seconds that a replay takes at the first speed, roughly
const ROUNDS_TIME = 8; // and that an auction takes at most
const ROUNDS_PER_SECOND = 2; // at least
const LIST_PERIOD = 200; // milliseconds between two drawings of a list while time runs

let moment = { time: 0, round: null };
let following = false; // the moment is the newest of a live run
let playing = null; // "time" or "rounds"
let lastFrame = null; // in milliseconds, while playing
let roundsDue = 0;
let tab = null;
let shown = {}; // what the panels were last drawn from
let queued = false;
let onFrame = () => {}; // gets each scene

function redraw() {
  if (!queued) requestAnimationFrame(frame);
  queued = true;
}

function frame(now) {
  if (playing) advance(Math.min((now - (lastFrame ?? now)) / 1000, 0.25));
  if (following) moment = { time: run.duration, round: null };
  [lastFrame, queued] = [playing && now, false];
  if (playing) redraw();

  const { time, round } = moment;
  const scene = sceneAt(moment);
  drawMap(moment, scene);
  showLegend(scene);
  showPanels(now, scene);
  $("showing").hidden = round === null;
  setText($("showing"), `Auction: ${round} of ${roundsOf(planAt(time)).length} sold`);
  $("future").style.transform = `translateX(${(100 * (time - run.start)) / runLength()}%)`;
  Object.assign($("time"), { min: run.start, max: run.duration, value: time });
  $("time").setAttribute("aria-valuetext", clockText(time));
  setText($("clock"), clockText(time));
  setText($("play"), playing === "time" ? "Pause" : following ? "Hold" : "Play");
  setText($("play-rounds"), playing === "rounds" ? "Pause" : "Play rounds");
  onFrame(scene);
}

// Runs a drawing if what it is drawn from has changed.
function refresh(panel, from, draw) {
  if (same(shown[panel], from)) return;
  shown[panel] = from;
  draw();
}

function showPanels(now, scene) {
  const { time, round } = moment;
  const plan = planAt(time);
  const pace = playing || following ? Math.floor(now / LIST_PERIOD) : time;
  const seconds = run.live ? Math.floor(now / 1000) : 0;
  refresh("robots", [pace, round, revision], () => showRobots(scene));
  refresh("timeline", [seconds, robots], drawTimeline);
  if (tab === "jobs") refresh(tab, [pace, round, revision], () => showJobs(moment, scene));
  if (tab === "summary") refresh(tab, [seconds, robots], showSummary);
  if (tab === "auction") {
    refresh("plan", [plan, plans, plans.length, plans[plan]?.bound], () => showPlan(plan));
    refresh(tab, [plans[plan], round], () => showAuction(plan, round, pausing(goToRound)));
  }
}

function showTab(name) {
  [tab, shown] = [name, {}];
  for (const button of $("tabs").children) {
    const chosen = button.id === `${name}-tab`;
    button.setAttribute("aria-selected", chosen);
    button.tabIndex = chosen ? 0 : -1;
    $(button.getAttribute("aria-controls")).hidden = !chosen;
  }
  redraw();
}

function advance(seconds) {
  if (playing === "time") {
    goToTime(moment.time + seconds * $("speed").value);
    if (moment.time === run.duration) playing = null;
    return;
  }
  const count = roundsOf(planAt(moment.time)).length;
  roundsDue += seconds * Math.max(count / ROUNDS_TIME, ROUNDS_PER_SECOND);
  goToRound(Math.floor(roundsDue));
  if ((moment.round ?? count) === count) playing = null;
}

let tabBeforeEnding = null;

// A replay ends on its summary, and a live run's end is now.
function goToTime(time) {
  moment = { time: clamp(time, run.start, run.duration), round: null };
  const atEnd = moment.time === run.duration;
  following = atEnd && Boolean(run.live);
  if (atEnd && !run.live && tab !== "summary") {
    tabBeforeEnding = tab;
    showTab("summary");
  } else if (!atEnd && tabBeforeEnding) {
    showTab(tabBeforeEnding);
    tabBeforeEnding = null;
  }
}

function goToPlan(index) {
  const plan = plans[clamp(index, 0, plans.length - 1)];
  if (!plan) return;
  [moment, following, tabBeforeEnding] = [{ time: Math.max(plan.time, run.start), round: null }, false, null];
  if (tab !== "auction") showTab("auction");
}

function goToRound(round) {
  const plan = planAt(moment.time);
  if (roundsOf(plan).length === 0) return;
  goToPlan(plans[plan].soldAt);
  moment.round = clamp(round, 0, roundsOf(plan).length);
}

// Turns a move into a control's action.
function pausing(move) {
  return (...values) => {
    playing = null;
    move(...values);
    redraw();
  };
}

function toggle(what) {
  const held = following && what === "time";
  [playing, following] = [playing === what || held ? null : what, false];
  if (playing === "time" && moment.time === run.duration && !run.live) goToTime(run.start);
  if (playing === "rounds") roundsDue = (moment.round ?? 0) % roundsOf(planAt(moment.time)).length;
  lastFrame = null;
  redraw();
}

const stepTime = (share) => pausing(() => goToTime(moment.time + share * runLength()));
const stepPlan = (by) => pausing(() => goToPlan(planAt(moment.time) + by));
const stepRound = (by) => pausing(() => goToRound((moment.round ?? (by > 0 ? 0 : roundsOf(planAt(moment.time)).length + 1)) + by));
const PAN = 60; // pixels

const KEYS = {
  " ": () => toggle("time"),
  ArrowLeft: stepTime(-0.01),
  ArrowRight: stepTime(0.01),
  PageDown: stepTime(-0.1),
  PageUp: stepTime(0.1),
  Home: stepTime(-2),
  End: stepTime(2),
  ShiftArrowLeft: () => panBy(-PAN, 0),
  ShiftArrowRight: () => panBy(PAN, 0),
  ShiftArrowUp: () => panBy(0, -PAN),
  ShiftArrowDown: () => panBy(0, PAN),
  p: stepPlan(-1),
  n: stepPlan(1),
  "[": stepRound(-1),
  "]": stepRound(1),
  "+": () => zoomBy(1.5),
  "=": () => zoomBy(1.5),
  "-": () => zoomBy(1 / 1.5),
  0: showAll,
  r: turnMap,
};

function onKey(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : (event.shiftKey ? "Shift" : "") + event.key;
  // Many layouts need AltGr for a bracket, which some systems report as Ctrl and Alt.
  const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(key);
  const typing = "select, input:not([type=range])";
  const ownKey = key !== "Escape" && event.target.matches(key === " " ? `${typing}, button` : key.length > 1 ? `${typing}, #round, ul` : typing);
  if (!Object.hasOwn(KEYS, key) || shortcut || ownKey || event.defaultPrevented) return;
  event.preventDefault();
  KEYS[key]();
  redraw();
}

function connectTabs() {
  const tabs = [...$("tabs").children];
  for (const [i, button] of tabs.entries()) {
    button.onclick = () => {
      tabBeforeEnding = null;
      showTab(button.id.replace("-tab", ""));
    };
    button.onkeydown = (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step || event.shiftKey) return;
      event.preventDefault();
      const next = tabs.at((i + step) % tabs.length);
      next.click();
      next.focus();
    };
  }
  $("search").oninput = $("filter").oninput = () => showTab("jobs");
}

function connectControls(speed) {
  const speeds = new Set([0.1, 0.2, 0.5, 1, 2, 5, 10].map((factor) => +(factor * speed).toPrecision(1)).concat(1));
  for (const value of [...speeds].sort((a, b) => a - b)) $("speed").add(new Option(`${value}×`, value, false, value === speed));
  $("play").onclick = () => toggle("time");
  $("play-rounds").onclick = () => toggle("rounds");
  $("previous-plan").onclick = KEYS.p;
  $("next-plan").onclick = KEYS.n;
  $("time").oninput = pausing(({ target }) => goToTime(target.valueAsNumber > target.max - 1e-6 ? Infinity : target.valueAsNumber));
  $("round").oninput = pausing(() => goToRound($("round").valueAsNumber));
  $("costs").onclick = pausing(({ offsetX }) => goToPlan(Math.floor((offsetX / $("costs").clientWidth) * plans.length)));
  const lanes = $("lanes");
  const scrub = pausing(({ clientX }) => goToTime(run.start + ((clientX - lanes.getBoundingClientRect().left) / lanes.clientWidth) * runLength()));
  const SWIPE = 12; // pixels that a finger must move sideways, since it may only be scrolling the page
  let pressedAt = 0;
  lanes.onpointerdown = (event) => {
    lanes.setPointerCapture(event.pointerId);
    pressedAt = event.clientX;
  };
  lanes.onpointermove = (event) => {
    if (!lanes.hasPointerCapture(event.pointerId) || Math.abs(event.clientX - pressedAt) < SWIPE) return;
    pressedAt = Infinity;
    scrub(event);
  };
  lanes.onclick = scrub;
  addEventListener("keydown", onKey);
}

function layOut() {
  fitCamera();
  sizeTimeline();
  shown = {};
  redraw();
}

function startPlayer(firstTab, speed) {
  showTab(firstTab);
  connectTabs();
  connectControls(speed);
  connectPointer(redraw);
  floorImage.onload = redraw;
  sizeTimeline();
  const resizes = new ResizeObserver(layOut);
  for (const id of ["floor", "details"]) resizes.observe($(id));
  layOut();
}
