// What part of the floor the map shows, and the pointer that moves it.

const map = $("map");
const MAX_ZOOM = 200;
// scale is pixels per metre. A map that is turned has x pointing up. view counts the changes.
const camera = { x: 0, y: 0, scale: 1, fit: 1, turned: false, width: 0, height: 0, view: 0 };
let wish = { fitted: true, turned: null }; // what the user has chosen; null leaves it to showAll
let pointer = null; // over the map
let onMapClick = () => {};

const screenX = (x, y) => camera.width / 2 + (camera.turned ? camera.y - y : x - camera.x) * camera.scale;
const screenY = (x, y) => camera.height / 2 - (camera.turned ? x - camera.x : y - camera.y) * camera.scale;
const onScreen = (x, y) => [screenX(x, y), screenY(x, y)];

function onFloor(left, top) {
  const [right, up] = [(left - camera.width / 2) / camera.scale, (camera.height / 2 - top) / camera.scale];
  return camera.turned ? [camera.x + up, camera.y - right] : [camera.x + right, camera.y + up];
}

// On a map that is all there is to show, since a target far off it would shrink it to nothing.
function extent() {
  if (run.floor) return run.floor.box;
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  const include = (x, y) => box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  for (const { x, y } of targets) include(x, y);
  for (const { track, conditions } of robots) {
    for (const [, x, y] of track) include(x, y);
    if (conditions.at(-1)?.is.home) include(...conditions.at(-1).is.home);
  }
  const room = run.live ? 3 : 0; // metres, to add targets in
  return box[0] > box[2] ? [-5, -5, 5, 5] : box.map((side, i) => side + (i < 2 ? -room : room));
}

function aim(changes) {
  Object.assign(camera, changes);
  camera.view++;
}

// Follows the size of the window and of the floor. A floor that would show much larger when turned is turned.
function fitCamera() {
  const [width, height] = [map.clientWidth, map.clientHeight];
  const [left, bottom, right, top] = extent();
  const [across, up] = [Math.max(right - left, 1), Math.max(top - bottom, 1)];
  const margin = 2 * Math.min(run.floor ? 14 : 36, width / 4, height / 4);
  const fits = (a, b) => Math.max(Math.min((width - margin) / a, (height - margin) / b), 1e-9);
  const turned = wish.turned ?? (Boolean(run.floor) && fits(up, across) > 1.25 * fits(across, up));
  const fit = turned ? fits(up, across) : fits(across, up);
  const changes = { width, height, turned, fit, area: across * up, girth: across + up };
  if (wish.fitted) Object.assign(changes, { x: (left + right) / 2, y: (bottom + top) / 2, scale: fit });
  if (Object.keys(changes).some((key) => changes[key] !== camera[key])) aim(changes);
}

function showAll() {
  wish.fitted = true;
  fitCamera();
}

function turnMap() {
  wish.turned = !camera.turned;
  fitCamera();
}

// Moves the floor under one point of the screen to another, and scales it about that.
function drag(from, to, factor = 1) {
  const [x, y] = onFloor(from.x, from.y);
  wish.fitted = false;
  aim({ scale: clamp(camera.scale * factor, camera.fit / 10, camera.fit * MAX_ZOOM) });
  const [nowX, nowY] = onFloor(to.x, to.y);
  aim({ x: camera.x + x - nowX, y: camera.y + y - nowY });
}

const middle = () => ({ x: camera.width / 2, y: camera.height / 2 });
const zoomBy = (factor, about = middle()) => drag(about, about, factor);
const panBy = (dx, dy) => drag({ x: dx, y: dy }, { x: 0, y: 0 });

function connectPointer(redraw) {
  const SLIP = 6; // pixels by which a click may move
  const pressed = new Map(); // where each finger is
  let click = null; // where a press began that may yet be a click
  const placeOf = ({ offsetX, offsetY }) => ({ x: offsetX, y: offsetY });
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const redrawing = (handle) => (event) => {
    handle(event);
    redraw();
  };
  map.onpointerdown = redrawing((event) => {
    map.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, (pointer = placeOf(event)));
    click = pressed.size === 1 && event.button === 0 ? pointer : null;
  });
  map.onpointermove = redrawing((event) => {
    pointer = placeOf(event);
    if (click && apart(click, pointer) > SLIP) click = null;
    const from = pressed.get(event.pointerId);
    if (!from || click) return;
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (other) zoomBy(apart(pointer, other) / Math.max(apart(from, other), 1), other);
    else drag(from, pointer);
    pressed.set(event.pointerId, pointer);
  });
  map.onpointerup = map.onpointercancel = redrawing((event) => {
    pressed.delete(event.pointerId);
    if (click && event.type === "pointerup") onMapClick(onFloor(click.x, click.y));
    click = null;
  });
  map.onpointerleave = redrawing((event) => {
    if (event.pointerType === "mouse") pointer = null; // a finger leaves its tip showing
  });
  map.ondblclick = $("show-all").onclick = redrawing(showAll);
  map.onwheel = redrawing((event) => {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / 400), placeOf(event));
  });
  $("zoom-in").onclick = redrawing(() => zoomBy(1.5));
  $("zoom-out").onclick = redrawing(() => zoomBy(1 / 1.5));
  $("turn").onclick = redrawing(turnMap);
}
