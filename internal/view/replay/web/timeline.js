// A lane per robot: when it drove, visited, handed over and crashed, and what it is doing now.

const LANE = robots.length <= 5 ? 28 : 18; // pixels
const STANDING = 0.02; // metres between two samples

function buildTimeline() {
  $("robots").style.setProperty("--lane", `${LANE}px`);
  for (const [r, { name }] of robots.entries()) {
    const label = Object.assign(element("span", "name", name), { title: name });
    $("robots").append(element("li", "", ownerIcon(r), label, element("span", "doing")));
  }
}

function drawAxis(pen, xOf, width, height) {
  const widest = (run.duration * 200) / width;
  const unit = [3600, 60].find((seconds) => seconds <= widest && run.duration >= 600) ?? 1;
  const step = unit * Math.min(roundNumber(widest / unit), unit < 3600 && run.duration >= 600 ? 30 : Infinity);
  pen.font = font(10);
  for (let time = 0; time < run.duration; time += step) {
    pen.fillStyle = LINE;
    pen.fillRect(Math.round(xOf(time)), 0, 1, height);
    pen.fillStyle = MUTED;
    if (xOf(time) < width - 45) pen.fillText(clockText(time), xOf(time) + 4, height - 3);
  }
}

function drawLane(pen, { track, colour, visits, crash }, xOf, y) {
  const half = LANE / 5;
  pen.beginPath();
  for (let i = 1; i < track.length; i++) {
    const [[t0, x0, y0], [t1, x1, y1]] = [track[i - 1], track[i]];
    if (Math.hypot(x1 - x0, y1 - y0) > STANDING) pen.rect(xOf(t0), y - half, xOf(t1) - xOf(t0), 2 * half);
  }
  fill(pen, `${colour}59`);
  pen.fillStyle = colour;
  const tick = run.endings.length > 50 * robots.length ? 1 : 3;
  for (const time of visits.values()) pen.fillRect(Math.round(xOf(time) - tick / 2), y - half - 2, tick, 2 * half + 4);
  if (crash === undefined) return;
  pen.beginPath();
  pen.moveTo(xOf(crash), y);
  pen.lineTo(xOf(run.duration), y);
  pen.setLineDash([1, 5]);
  stroke(pen, MUTED, 1.5);
  pen.setLineDash([]);
}

// The head stops short of the lane's middle, or two that meet would look like a crash.
function drawHandover(pen, x, from, to, colour, width) {
  const towards = Math.sign(to - from);
  const [tip, base] = [to - towards * 2, to - towards * (LANE / 3 + 2)];
  pen.beginPath();
  pen.moveTo(x, from);
  pen.lineTo(x, base);
  stroke(pen, colour, width);
  pen.beginPath();
  for (const corner of [[x, tip], [x - 4, base], [x + 4, base]]) pen.lineTo(...corner);
  fill(pen, colour);
}

function drawTimeline() {
  const { pen, width, height } = prepare($("history"));
  const xOf = (time) => Math.min((time / run.duration) * width, width - 2);
  const inside = (x) => clamp(x, 5, width - 5);
  const yOf = (robot) => (robot + 0.5) * LANE;
  if (width > 0) drawAxis(pen, xOf, width, height);
  for (const [r, robot] of robots.entries()) drawLane(pen, robot, xOf, yOf(r));
  // Where there are many, only those after a crash stand out.
  const few = plans.reduce((sum, plan) => sum + plan.handovers.length, 0) <= 40;
  for (const { time, handovers } of plans) {
    for (const { from, to } of handovers) {
      const bold = few || crashedBy(robots[from], time);
      drawHandover(pen, inside(xOf(time)), yOf(from), yOf(to), bold ? INK : `${INK}38`, bold ? 1.5 : 1);
    }
  }
  for (const [r, { crash }] of robots.entries()) {
    if (crash !== undefined) drawCross(pen, inside(xOf(crash)), yOf(r), LANE / 4.5, 2.5);
  }
}

function showTimeline({ time }, { team }) {
  $("future").style.transform = `translateX(${(100 * time) / run.duration}%)`;
  for (const [r, { crashed, awaited, next, legs }] of team.entries()) {
    let doing = legs.length > 0 ? "→ home" : "idle";
    if (next !== undefined) doing = `→ ${targets[next].id}`;
    if (awaited !== NOBODY) doing = `waits for ${robots[awaited].name}`;
    if (crashed) doing = `crashed at ${clockText(robots[r].crash)}`;
    setText($("robots").children[r].lastChild, doing);
  }
}
