// The moment on show, and the controls that move it.

const PLAY_TIME = 30; // seconds that the run takes at the first speed, roughly
const ROUNDS_TIME = 8; // and that an auction takes at most
const ROUNDS_PER_SECOND = 2; // at least

let moment = null;
let playing = null; // "time" or "rounds"
let lastFrame = null; // in milliseconds, while playing
let roundsDue = 0;
let shown = {}; // the moment that the panels show
let queued = false;

function redraw() {
  if (!queued) requestAnimationFrame(frame);
  queued = true;
}

function frame(now) {
  if (playing) advance(Math.min((now - (lastFrame ?? now)) / 1000, 0.25));
  [lastFrame, queued] = [playing && now, false];
  if (playing) redraw();

  const { time, plan, round } = moment;
  const scene = sceneAt(moment);
  drawMap(moment, scene);
  if (plan !== shown.plan) showPlan(plan);
  if (plan !== shown.plan || round !== shown.round) showAuction(plan, round, pausing(goToRound));
  shown = moment;
  showTimeline(moment, scene);
  showLegend(scene);
  $("time").value = time;
  $("time").setAttribute("aria-valuetext", clockText(time));
  setText($("clock"), clockText(time));
  setText($("play"), playing === "time" ? "Pause" : "Play");
  setText($("play-rounds"), playing === "rounds" ? "Pause" : "Play rounds");
}

function advance(seconds) {
  if (playing === "time") {
    goToTime(moment.time + seconds * $("speed").value);
    if (moment.time === run.duration) playing = null;
    return;
  }
  const count = roundsOf(moment.plan).length;
  roundsDue += seconds * Math.max(count / ROUNDS_TIME, ROUNDS_PER_SECOND);
  goToRound(Math.floor(roundsDue));
  if (moment.round === count) playing = null;
}

function goToTime(time) {
  time = clamp(time, 0, run.duration);
  moment = { time, plan: planAt(time), round: null };
}

// Several plans may share a time, as when the robots trade.
function goToPlan(index) {
  const plan = clamp(index, 0, plans.length - 1);
  if (plans[plan]) moment = { time: plans[plan].time, plan, round: null };
}

function goToRound(round) {
  const count = roundsOf(moment.plan).length;
  if (count === 0) return;
  goToPlan(plans[moment.plan].soldAt);
  moment.round = clamp(round, 0, count);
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
  playing = playing === what ? null : what;
  if (playing === "time" && moment.time === run.duration) goToTime(0);
  if (playing === "rounds") roundsDue = (moment.round ?? 0) % roundsOf(moment.plan).length;
  lastFrame = null;
  redraw();
}

const stepTime = (share) => pausing(() => goToTime(moment.time + share * run.duration));
const stepPlan = (by) => pausing(() => goToPlan(moment.plan + by));
const stepRound = (by) => pausing(() => goToRound((moment.round ?? (by > 0 ? 0 : roundsOf(moment.plan).length + 1)) + by));

const KEYS = {
  " ": () => toggle("time"),
  ArrowLeft: stepTime(-0.01),
  ArrowRight: stepTime(0.01),
  PageDown: stepTime(-0.1),
  PageUp: stepTime(0.1),
  Home: stepTime(-1),
  End: stepTime(1),
  p: stepPlan(-1),
  n: stepPlan(1),
  "[": stepRound(-1),
  "]": stepRound(1),
  "+": () => zoomBy(1.5),
  "=": () => zoomBy(1.5),
  "-": () => zoomBy(1 / 1.5),
  0: showAll,
};

function onKey(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  // Many layouts need AltGr for a bracket, which some systems report as Ctrl and Alt.
  const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(key);
  const ownKey = event.target.matches(key === " " ? "button, select" : key.length > 1 ? "select, #round" : "select");
  if (!KEYS[key] || shortcut || ownKey) return;
  event.preventDefault();
  KEYS[key]();
  redraw();
}

function connectControls() {
  const speed = roundNumber(Math.max(run.duration / PLAY_TIME, 1));
  const speeds = new Set([0.1, 0.2, 0.5, 1, 2, 5, 10].map((factor) => +(factor * speed).toPrecision(1)).concat(1));
  for (const value of [...speeds].sort((a, b) => a - b)) $("speed").add(new Option(`${value}×`, value, false, value === speed));
  $("time").max = run.duration;

  $("play").onclick = () => toggle("time");
  $("play-rounds").onclick = () => toggle("rounds");
  $("previous-plan").onclick = KEYS.p;
  $("next-plan").onclick = KEYS.n;
  $("time").oninput = pausing(() => goToTime($("time").valueAsNumber));
  $("round").oninput = pausing(() => goToRound($("round").valueAsNumber));
  $("costs").onclick = pausing(({ offsetX }) => goToPlan(Math.floor((offsetX / $("costs").clientWidth) * plans.length)));
  const lanes = $("lanes");
  const scrub = pausing(({ clientX }) => goToTime(((clientX - lanes.getBoundingClientRect().left) / lanes.clientWidth) * run.duration));
  lanes.onpointerdown = (event) => {
    lanes.setPointerCapture(event.pointerId);
    scrub(event);
  };
  lanes.onpointermove = (event) => lanes.hasPointerCapture(event.pointerId) && scrub(event);
  addEventListener("keydown", onKey);
}

function layOut() {
  aim();
  drawTimeline();
  shown = {};
  redraw();
}

goToTime(plans[0]?.time ?? 0);
buildTimeline();
buildPanels();
connectMap(redraw);
connectControls();
const resizes = new ResizeObserver(layOut);
for (const id of ["floor", "lanes", "sales"]) resizes.observe($(id));
