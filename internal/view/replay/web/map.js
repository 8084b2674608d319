// The map, in three layers that are each drawn only when they change: the floor; routes and targets; robots and names.

const CLOSED = "#7f1239";
const floorImage = new Image();
const layers = { ground: null, work: null }; // what each was last drawn from
let labels = [];
let targetSize = 1;
let draft = null; // a pickup that has been placed, and waits for its dropoff

function drawGround() {
  if (run.floor && floorImage.floor !== run.floor) {
    Object.assign(floorImage, { floor: run.floor, src: `data:image/png;base64,${run.floor.png}` });
  }
  const from = [camera.view, run.floor, floorImage.complete, devicePixelRatio];
  if (!floorImage.complete || same(layers.ground, from)) return;
  layers.ground = from;
  const { pen } = prepare($("ground"), camera.width, camera.height);
  if (run.floor && floorImage.naturalWidth) {
    const [left, bottom, right, top] = run.floor.box;
    const width = (right - left) * camera.scale;
    pen.fillStyle = "#e6eaef"; // unknown space
    pen.fillRect(0, 0, camera.width, camera.height);
    pen.save();
    pen.imageSmoothingEnabled = width < floorImage.naturalWidth;
    pen.imageSmoothingQuality = "medium"; // or thin walls break up
    pen.translate(...onScreen(left, top));
    if (camera.turned) pen.rotate(-Math.PI / 2);
    pen.drawImage(floorImage, 0, 0, width, (top - bottom) * camera.scale);
    pen.restore();
  }
  const metres = roundNumber(110 / camera.scale);
  const [right, y] = [camera.width - 14, camera.height - 9];
  const left = right - metres * camera.scale;
  pen.fillStyle = MUTED;
  pen.fillRect(left, y - 1, right - left, 2);
  Object.assign(pen, { textAlign: "right", textBaseline: "middle", font: font(11) });
  drawText(pen, `${camera.turned ? "x ↑  y ←" : "x →  y ↑"}     ${+metres.toPrecision(1)} m`, left - 5, y - 1, MUTED);
}

const same = (a, b) => a?.length === b.length && a.every((item, i) => item === b[i]);

function traceLine(pen, line, from) {
  for (let i = from; i < line.length; i += 2) pen.lineTo(screenX(line[i], line[i + 1]), screenY(line[i], line[i + 1]));
}

function strokeRoute(pen, r, { down }, width) {
  pen.setLineDash(down ? [2, 5] : []);
  stroke(pen, robots[r].colour, width);
  pen.setLineDash([]);
}

// Lines of one pixel are drawn many times as fast as wider ones.
const lineWidth = () => (targetSize < 3 ? 1 : targetSize / 2.2);

// A robot's next way changes as it drives, and so is not in this layer.
function drawWork({ round }, { states, team }) {
  const from = [camera.view, revision, round, devicePixelRatio, ...team.flatMap(({ route, first, down }) => [route.time, first, down]), ...states];
  if (same(layers.work, from)) return;
  layers.work = from;
  const { pen } = prepare($("work"), camera.width, camera.height);
  const count = Math.max(states.filter(({ state }) => state !== "gone").length, 1);
  targetSize = clamp((Math.max(Math.sqrt(camera.area / count), camera.girth / count) * camera.scale) / 6.5, 1.5, 5.5);
  for (const [r, member] of round === null ? team.entries() : []) {
    pen.beginPath();
    for (const index of member.route.ways.slice(member.first + 1)) {
      const way = ways[index] ?? [];
      pen.moveTo(screenX(way[0], way[1]), screenY(way[0], way[1]));
      traceLine(pen, way, 2);
    }
    strokeRoute(pen, r, member, lineWidth());
  }
  for (const place of run.site?.places ?? []) drawPlace(pen, place.kind, ...onScreen(place.x, place.y));
  for (const [t, { x, y, kind }] of targets.entries()) {
    const state = states[t];
    const [left, top] = onScreen(x, y);
    if (state.state === "gone" || left < -20 || top < -20 || left > camera.width + 20 || top > camera.height + 20) continue;
    if (targetSize < 3 && !state.late && state.state !== "unassigned") {
      drawSpeck(pen, state, left, top, targetSize);
      continue;
    }
    drawTarget(pen, state, left, top, Math.max(targetSize, 3));
    if (kind) drawKind(pen, kind, left, top, Math.max(targetSize, 3));
  }
  pen.font = font(11);
  labels = targetLabels(pen, states, targetSize);
}

// A target that is too small for its shape to show.
function drawSpeck(pen, { state, robot }, x, y, size) {
  pen.fillStyle = state === "assigned" ? (robots[robot]?.colour ?? MUTED) : ENDINGS.includes(state) ? COST : MUTED;
  pen.fillRect(Math.round(x - size), Math.round(y - size), Math.round(2 * size), Math.round(2 * size));
}

function drawTrail(pen, { track, colour }, at, time) {
  const [MOST, LIVE_TIME] = [3000, 60]; // samples of all robots, and seconds
  const last = sampleAt(track, time);
  const first = Math.max(last - Math.ceil(MOST / robots.length), run.live ? sampleAt(track, time - LIVE_TIME) : 0, 0);
  pen.beginPath();
  for (let i = first; i <= last; i++) pen.lineTo(screenX(track[i][1], track[i][2]), screenY(track[i][1], track[i][2]));
  pen.lineTo(...onScreen(...at));
  stroke(pen, `${colour}45`, lineWidth());
}

// The offset in a way of the corner that a robot is heading for.
function cornerAhead(way, [x, y]) {
  let [ahead, least] = [2, Infinity];
  for (let i = 2; i < way.length; i += 2) {
    const [ax, ay, bx, by] = way.slice(i - 2, i + 2);
    const detour = Math.hypot(x - ax, y - ay) + Math.hypot(bx - x, by - y) - Math.hypot(bx - ax, by - ay);
    if (detour <= least) [ahead, least] = [i, detour];
  }
  return ahead;
}

function drawNextWay(pen, r, member) {
  const way = ways[member.route.ways[member.first]] ?? [];
  pen.beginPath();
  pen.moveTo(...onScreen(...member.at));
  traceLine(pen, way, cornerAhead(way, member.at));
  strokeRoute(pen, r, member, lineWidth());
}

// A ring round a robot that waits, and a dotted line to the one that it waits for.
function drawWait(pen, at, awaited, size) {
  traceShape(pen, 0, ...onScreen(...at), size + 6);
  pen.moveTo(...onScreen(...at));
  pen.lineTo(...onScreen(...awaited));
  pen.setLineDash([1, 4]);
  stroke(pen, INK, 2);
  pen.setLineDash([]);
}

// A closure is often as thin as a door, so it has a wide rim.
function drawClosure(pen, corners) {
  pen.beginPath();
  for (const corner of [...corners, corners[0]]) pen.lineTo(...onScreen(...corner));
  pen.fillStyle = `${CLOSED}40`;
  pen.fill();
  stroke(pen, CLOSED, 7);
  const points = corners.map((corner) => onScreen(...corner));
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", font: font(11) });
  drawText(pen, "closed", (Math.min(...xs) + Math.max(...xs)) / 2, Math.min(...ys) - 12, CLOSED);
}

function drawRing(pen, x, y, colour) {
  traceShape(pen, 0, ...onScreen(x, y), targetSize + 7);
  stroke(pen, colour, 2.5);
}

function drawMap(moment, scene) {
  drawGround();
  drawWork(moment, scene);
  const { pen } = prepare(map, camera.width, camera.height);
  const { time, round } = moment;
  const { team, states } = scene;
  const size = robots.length <= 8 && camera.width > 500 ? 10 : 7;
  const placed = [...team.entries()].filter(([, { at }]) => at);
  for (const corners of scene.notice.closures ?? []) drawClosure(pen, corners);
  for (const [r, member] of placed) {
    drawTrail(pen, robots[r], member.at, time);
    if (round === null) drawNextWay(pen, r, member);
    if (member.condition.home) {
      traceShape(pen, r, ...onScreen(...member.condition.home), size + 1);
      stroke(pen, robots[r].colour, 1);
    }
  }
  const sale = round && roundsOf(planAt(time))[round - 1];
  if (sale) drawRing(pen, targets[sale[1]].x, targets[sale[1]].y, robots[sale[2]].colour);
  if (draft) {
    drawRing(pen, draft.x, draft.y, INK);
    drawKind(pen, "pickup", ...onScreen(draft.x, draft.y), 3);
  }
  for (const [, { at, awaited }] of placed) if (team[awaited]?.at) drawWait(pen, at, team[awaited].at, size);
  for (const [r, { at, down }] of placed) drawRobot(pen, r, ...onScreen(...at), size, down);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle" });
  drawLabels(pen, team, size, labels);
  showTip(states);
}

function showTip(states) {
  const tip = $("tip");
  let [nearest, least] = [null, 12];
  for (const [t, { x, y }] of pointer ? targets.entries() : []) {
    const distance = Math.hypot(screenX(x, y) - pointer.x, screenY(x, y) - pointer.y);
    if (distance < least && states[t].state !== "gone") [nearest, least] = [t, distance];
  }
  tip.hidden = nearest === null;
  if (tip.hidden) return;
  const { reason } = states[nearest];
  const { id, place } = targets[nearest];
  setText(tip, `${id}${place ? ` at ${place}` : ""}: ${stateText(states[nearest])}${reason ? ` (${reason})` : ""}`);
  const [x, y] = [clamp(pointer.x + 12, 0, camera.width - tip.offsetWidth), Math.max(pointer.y - tip.offsetHeight - 8, 0)];
  tip.style.transform = `translate(${x}px, ${y}px)`;
}
