// A lane per robot: when it drove, visited, handed over, and crashed or fell silent.

const AXIS = 14; // pixels
const CRAWL = 0.005; // metres per second; any slower is standing
const MOMENT = 0.4; // seconds; a slow robot seems to stand for so long between two samples
let lane = 0; // its height in pixels

const runLength = () => Math.max(run.duration - run.start, 1);

function sizeTimeline() {
  lane = clamp(Math.floor(110 / robots.length), 3, 18);
  document.querySelector("footer").style.setProperty("--lanes", `${Math.min(lane * robots.length, 150) + AXIS}px`);
  lane = Math.min(lane, 150 / robots.length);
  const { pen } = prepare($("names"));
  Object.assign(pen, { font: font(Math.min(lane - 1, 12), "bold"), textBaseline: "middle" });
  for (const [r, { name }] of lane >= 10 ? robots.entries() : []) {
    drawTarget(pen, { state: "assigned", robot: r }, 6, (r + 0.5) * lane, Math.min(lane / 3, 4));
    pen.fillStyle = INK;
    pen.fillText(name, 15, (r + 0.5) * lane + 1);
  }
}

function drawAxis(pen, xOf, width, height) {
  const widest = (runLength() * Math.min(200, width / 2)) / width;
  const unit = [3600, 60].find((seconds) => seconds <= widest && (run.duration >= 600 || run.date)) ?? 1;
  const step = unit * clamp(roundNumber(widest / unit), run.date ? 1 : 0, unit < 3600 && run.duration >= 600 ? 30 : Infinity);
  pen.font = font(10);
  for (let time = Math.ceil((run.start + run.date) / step) * step - run.date; time < run.duration; time += step) {
    pen.fillStyle = LINE;
    pen.fillRect(Math.round(xOf(time)), 0, 1, height);
    pen.fillStyle = MUTED;
    if (xOf(time) < width - 50) pen.fillText(clockText(time + 1e-3), xOf(time) + 4, height - 3);
  }
}

function drawLane(pen, { track, colour, visits }, xOf, y, tick) {
  const half = Math.max(lane / 4, 1);
  pen.fillStyle = `${colour}59`;
  let [from, to, movedAt] = [0, 0, -Infinity]; // pixels of the bar that is growing, and the time at which it ends
  for (let i = 1; i < track.length; i++) {
    const [a, b] = [track[i - 1], track[i]];
    if (Math.abs(b[1] - a[1]) + Math.abs(b[2] - a[2]) < Math.max(CRAWL * (b[0] - a[0]), 0.01)) continue;
    if (xOf(a[0]) > to + 0.5 && a[0] > movedAt + MOMENT) {
      pen.fillRect(from, y - half, to - from, 2 * half);
      from = xOf(a[0]);
    }
    [to, movedAt] = [xOf(b[0]), b[0]];
  }
  pen.fillRect(from, y - half, to - from, 2 * half);
  pen.fillStyle = colour;
  let drawn = null;
  for (const time of visits) {
    const x = Math.round(xOf(time) - tick / 2);
    if (x !== drawn) pen.fillRect(x, y - lane / 2.6, tick, lane / 1.3);
    drawn = x;
  }
}

const isDown = (condition) => condition?.is.crashed || condition?.is.silent;

function drawOutages(pen, { conditions }, xOf, y, width) {
  for (const [i, condition] of conditions.entries()) {
    if (!isDown(condition)) continue;
    pen.beginPath();
    pen.moveTo(xOf(condition.time), y);
    pen.lineTo(xOf(conditions[i + 1]?.time ?? run.duration), y);
    pen.setLineDash([1, 5]);
    stroke(pen, MUTED, 1.5);
    pen.setLineDash([]);
    if (!isDown(conditions[i - 1])) drawCross(pen, clamp(xOf(condition.time), 5, width - 5), y, Math.max(lane / 4.5, 2.5), 2);
  }
}

// The head stops short of the lane's middle, or two that meet would look like a crash.
function drawHandover(pen, x, from, to) {
  const towards = Math.sign(to - from);
  const [tip, base] = [to - towards * 2, to - towards * (lane / 3 + 2)];
  pen.beginPath();
  pen.moveTo(x, from);
  pen.lineTo(x, base);
  stroke(pen, INK, 1);
  pen.beginPath();
  for (const corner of [[x, tip], [x - lane / 5, base], [x + lane / 5, base]]) pen.lineTo(...corner);
  fill(pen, INK);
}

function drawTimeline() {
  const MANY = 40; // hand-overs; beyond that only those from a robot that is down are drawn
  const { pen, width, height } = prepare($("history"));
  const [start, perSecond] = [run.start, width / runLength()];
  const xOf = (time) => clamp((time - start) * perSecond, 0, width - 2);
  const yOf = (robot) => (robot + 0.5) * lane;
  if (width > 0) drawAxis(pen, xOf, width, height);
  const tick = robots.some(({ visits }) => visits.length > 50) ? 1 : 3;
  for (const [r, robot] of robots.entries()) drawLane(pen, robot, xOf, yOf(r), tick);
  const few = plans.reduce((sum, plan) => sum + plan.handovers.size, 0) <= MANY;
  for (const { time, handovers } of plans) {
    for (const { from, to } of handovers.values()) {
      if (few || isDown(asOf(robots[from].conditions, time))) drawHandover(pen, clamp(xOf(time), 5, width - 5), yOf(from), yOf(to));
    }
  }
  for (const [r, robot] of robots.entries()) drawOutages(pen, robot, xOf, yOf(r), width);
}
