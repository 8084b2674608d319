// The map: floor, trails, routes, targets and robots, with zooming and a tip under the pointer.

const map = $("map");
const floorImage = new Image();
const camera = { x: 0, y: 0, zoom: 1, scale: 1, width: 0, height: 0 }; // scale is pixels per metre
const MAX_ZOOM = 200;
const MAX_LABELS = 80;
let labels = null; // placed anew when the camera moves
let pointer = null; // over the map

const extent = (() => {
  const box = run.floor?.box.slice() ?? [Infinity, Infinity, -Infinity, -Infinity];
  const include = (x, y) => box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  // A target far off the map would shrink it to nothing.
  if (!run.floor) for (const { x, y } of targets) include(x, y);
  for (const robot of robots) for (const [, x, y] of robot.track) include(x, y);
  for (const { home } of robots) if (home) include(...home);
  const [left, bottom, right, top] = box;
  return { x: (left + right) / 2, y: (bottom + top) / 2, width: Math.max(right - left, 1), height: Math.max(top - bottom, 1) };
})();

const screenX = (x) => camera.width / 2 + (x - camera.x) * camera.scale;
const screenY = (y) => camera.height / 2 - (y - camera.y) * camera.scale;

function aim(changes) {
  Object.assign(camera, changes, { width: map.clientWidth, height: map.clientHeight });
  const margin = 2 * Math.min(run.floor ? 18 : 36, camera.width / 4, camera.height / 4);
  camera.scale = camera.zoom * Math.min((camera.width - margin) / extent.width, (camera.height - margin) / extent.height);
  labels = null;
}

const showAll = () => aim({ x: extent.x, y: extent.y, zoom: 1 });

// Keeps in place what lies dx and dy pixels from the centre.
function zoomBy(factor, dx = 0, dy = 0) {
  const zoom = clamp(camera.zoom * factor, 0.1, MAX_ZOOM);
  const shift = (1 - camera.zoom / zoom) / camera.scale;
  aim({ zoom, x: camera.x + dx * shift, y: camera.y - dy * shift });
}

function targetSize() {
  const { width, height } = extent;
  const spacing = Math.max(Math.sqrt((width * height) / targets.length), (width + height) / targets.length);
  return clamp((spacing * camera.scale) / 6.5, 1.5, 5.5);
}

function drawFloor(pen) {
  if (!floorImage.naturalWidth) return;
  const [left, bottom, right, top] = run.floor.box;
  const width = (right - left) * camera.scale;
  pen.fillStyle = "#e6eaef"; // unknown space
  pen.fillRect(0, 0, camera.width, camera.height);
  pen.imageSmoothingEnabled = width < floorImage.naturalWidth;
  pen.imageSmoothingQuality = "medium"; // or thin walls break up
  pen.drawImage(floorImage, screenX(left), screenY(top), width, (top - bottom) * camera.scale);
}

function drawTrail(pen, robot, { at }, time, width) {
  pen.beginPath();
  for (const [t, x, y] of robot.track) {
    if (t > time) break;
    pen.lineTo(screenX(x), screenY(y));
  }
  pen.lineTo(screenX(at[0]), screenY(at[1]));
  stroke(pen, `${robot.colour}45`, width);
}

// The offset in a leg of the corner that a robot is heading for.
function cornerAhead(leg, [x, y]) {
  let [ahead, least] = [2, Infinity];
  for (let i = 2; i < leg.length; i += 2) {
    const [ax, ay, bx, by] = leg.slice(i - 2, i + 2);
    const detour = Math.hypot(x - ax, y - ay) + Math.hypot(bx - x, by - y) - Math.hypot(bx - ax, by - ay);
    if (detour <= least) [ahead, least] = [i, detour];
  }
  return ahead;
}

function drawRoute(pen, robot, { at, legs, crashed }, width) {
  pen.beginPath();
  for (const [n, index] of legs.entries()) {
    const leg = run.legs[index];
    const [x, y] = n === 0 ? at : leg;
    pen.moveTo(screenX(x), screenY(y));
    for (let i = n === 0 ? cornerAhead(leg, at) : 2; i < leg.length; i += 2) pen.lineTo(screenX(leg[i]), screenY(leg[i + 1]));
  }
  pen.setLineDash(crashed ? [2, 5] : []);
  stroke(pen, robot.colour, width);
  pen.setLineDash([]);
}

function drawText(pen, text, x, y, colour) {
  pen.strokeStyle = "#fffd";
  pen.lineWidth = 3;
  pen.strokeText(text, x, y);
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

// Names the targets in view, if they are few, each where it covers no other.
function placeLabels(pen) {
  const inView = targets
    .map(({ id, x, y }) => ({ id, x: screenX(x), y: screenY(y) }))
    .filter(({ x, y }) => x > 0 && x < camera.width && y > 0 && y < camera.height);
  if (inView.length > MAX_LABELS) return [];
  const taken = inView.map(({ x, y }) => ({ x, y, half: 5 }));
  return inView.flatMap(({ id, x, y }) => {
    const half = pen.measureText(id).width / 2;
    const free = (spot) =>
      spot.x > half && spot.x < camera.width - half &&
      taken.every((other) => Math.abs(other.y - spot.y) > 12 || Math.abs(other.x - spot.x) > other.half + half);
    const spot = [[0, 15], [0, -15], [half + 10, 0], [-half - 10, 0]]
      .map(([dx, dy]) => ({ id, half, x: x + dx, y: y + dy }))
      .find(free);
    if (spot) taken.push(spot);
    return spot ?? [];
  });
}

function drawScale(pen) {
  const metres = roundNumber(110 / camera.scale);
  const [right, y] = [camera.width - 14, camera.height - 7];
  const left = right - metres * camera.scale;
  pen.fillStyle = MUTED;
  pen.fillRect(left, y - 1, right - left, 2);
  pen.textAlign = "right";
  drawText(pen, `${+metres.toPrecision(1)} m`, left - 5, y - 1, MUTED);
}

// A ring round a robot that waits, and a dotted line to the one that it waits for.
function drawWait(pen, at, awaited, size) {
  traceShape(pen, 0, screenX(at[0]), screenY(at[1]), size + 6);
  pen.moveTo(screenX(at[0]), screenY(at[1]));
  pen.lineTo(screenX(awaited[0]), screenY(awaited[1]));
  pen.setLineDash([1, 4]);
  stroke(pen, INK, 2);
  pen.setLineDash([]);
}

function drawTeam(pen, team, size) {
  for (const { at, awaited } of team) if (awaited !== NOBODY) drawWait(pen, at, team[awaited].at, size);
  pen.font = font(12, "bold");
  for (const [r, { at, crashed, loads }] of team.entries()) {
    const [x, y] = [screenX(at[0]), screenY(at[1])];
    drawRobot(pen, r, x, y, size, crashed);
    if (robots.length <= 20) drawText(pen, robots[r].name + (loads.length ? ` · ${counted(loads.length, "load")}` : ""), x, y - size - 11, INK);
  }
}

function drawMap({ time, plan, round }, { states, team }) {
  const { pen } = prepare(map);
  const size = targetSize();
  const width = clamp(size / 2.2, 1, 2.5);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  pen.font = font(11);
  drawFloor(pen);
  for (const [r, robot] of robots.entries()) {
    drawTrail(pen, robot, team[r], time, width);
    if (round === null) drawRoute(pen, robot, team[r], width);
    if (robot.home) {
      traceShape(pen, r, screenX(robot.home[0]), screenY(robot.home[1]), 11);
      stroke(pen, robot.colour, 1);
    }
  }
  for (const [t, { x, y, kind }] of targets.entries()) {
    drawTarget(pen, states[t], screenX(x), screenY(y), size);
    if (kind) drawKind(pen, kind, screenX(x), screenY(y), size);
  }
  for (const { id, x, y } of (labels ??= placeLabels(pen))) drawText(pen, id, x, y, MUTED);
  const sale = round && roundsOf(plan)[round - 1];
  if (sale) {
    const [, t, buyer] = sale;
    traceShape(pen, 0, screenX(targets[t].x), screenY(targets[t].y), size + 7);
    stroke(pen, robots[buyer].colour, 2.5);
  }
  drawTeam(pen, team, robots.length <= 20 ? 10 : 7);
  pen.font = font(11);
  drawScale(pen);
  showTip(states);
}

function showTip(states) {
  const tip = $("tip");
  let [nearest, least] = [null, 12];
  for (const [t, { x, y }] of pointer ? targets.entries() : []) {
    const distance = Math.hypot(screenX(x) - pointer.x, screenY(y) - pointer.y);
    if (distance < least) [nearest, least] = [t, distance];
  }
  tip.hidden = nearest === null;
  if (tip.hidden) return;
  const { state, robot, reason, late } = states[nearest];
  const whose = robot === NOBODY ? "" : ` ${state === "assigned" ? "to" : "by"} ${robots[robot].name}`;
  setText(tip, `${targets[nearest].id}: ${state}${whose}${reason ? ` (${reason})` : ""}${late ? ", late" : ""}`);
  const [x, y] = [clamp(pointer.x + 12, 0, camera.width - tip.offsetWidth), Math.max(pointer.y - tip.offsetHeight - 8, 0)];
  tip.style.transform = `translate(${x}px, ${y}px)`;
}

function connectMap(redraw) {
  showAll();
  floorImage.onload = redraw;
  if (run.floor) floorImage.src = `data:image/png;base64,${run.floor.png}`;
  map.onpointerdown = (event) => map.setPointerCapture(event.pointerId);
  map.onpointermove = (event) => {
    const now = { x: event.offsetX, y: event.offsetY };
    if (pointer && map.hasPointerCapture(event.pointerId)) {
      aim({ x: camera.x - (now.x - pointer.x) / camera.scale, y: camera.y + (now.y - pointer.y) / camera.scale });
    }
    pointer = now;
    redraw();
  };
  map.onpointerleave = () => {
    pointer = null;
    redraw();
  };
  map.ondblclick = () => {
    showAll();
    redraw();
  };
  map.onwheel = (event) => {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / 400), event.offsetX - camera.width / 2, event.offsetY - camera.height / 2);
    redraw();
  };
}
