// The marks for robots and targets, and helpers for canvases.

const pageStyle = getComputedStyle(document.body);
const [INK, MUTED, LINE, COST, BAD] = ["ink", "muted", "line", "cost", "bad"].map((name) => pageStyle.getPropertyValue(`--${name}`));
const FAMILY = pageStyle.fontFamily;
const font = (size, weight = "") => `${weight} ${size}px ${FAMILY}`;

const polygon = (corners, radius, turn = 0) =>
  Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * (i + turn)) / corners;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });

// With the palette's seven colours, five shapes tell 35 robots apart. The first is a circle.
const SHAPES = [null, polygon(4, 1.25, 0.5), polygon(3, 1.4), polygon(4, 1.3), polygon(3, 1.4, 0.5)];

function traceShape(pen, robot, x, y, size) {
  const corners = SHAPES[Math.max(robot, 0) % SHAPES.length];
  pen.beginPath();
  if (corners) for (const [dx, dy] of corners) pen.lineTo(x + size * dx, y + size * dy);
  else pen.arc(x, y, size, 0, 2 * Math.PI);
  pen.closePath();
}

function stroke(pen, colour, width) {
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

function fill(pen, colour) {
  pen.fillStyle = colour;
  pen.fill();
}

function drawCross(pen, x, y, size, width) {
  pen.beginPath();
  for (const side of [-size, size]) {
    pen.moveTo(x - size, y - side);
    pen.lineTo(x + size, y + side);
  }
  stroke(pen, "#fff", width + 2);
  stroke(pen, INK, width);
}

function drawRobot(pen, robot, x, y, size, down) {
  traceShape(pen, robot, x, y, size);
  stroke(pen, down ? robots[robot].colour : INK, size / 2);
  fill(pen, down ? "#fff" : robots[robot].colour);
  if (down) drawCross(pen, x, y, size * 0.55, size / 4);
  else stroke(pen, "#fff", size / 5);
}

const PLACE_SIZE = 9; // pixels from the middle to a side

// A place of the site is a square that a stop fits in. A charger's has a C in it, and a parking spot's a P.
function drawPlace(pen, kind, x, y) {
  pen.beginPath();
  pen.roundRect(x - PLACE_SIZE, y - PLACE_SIZE, 2 * PLACE_SIZE, 2 * PLACE_SIZE, 3);
  stroke(pen, MUTED, 1);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", font: font(11, "bold"), fillStyle: MUTED });
  pen.fillText({ chargers: "C", parking: "P" }[kind] ?? "", x, y + 1);
}

// An arrow above a pickup points up, and one above a dropoff down.
function drawKind(pen, kind, x, y, size) {
  const [base, tip] = kind === "pickup" ? [1.4, 2.7] : [2.7, 1.4];
  pen.beginPath();
  for (const [dx, dy] of [[-0.9, base], [0.9, base], [0, tip]]) pen.lineTo(x + dx * size, y - dy * size);
  fill(pen, INK);
}

function drawTarget(pen, { state, robot, late }, x, y, size) {
  if (late) {
    traceShape(pen, 0, x, y, size * 1.9);
    stroke(pen, BAD, size / 3);
  }
  const colour = robots[robot]?.colour ?? MUTED;
  if (state === "assigned") {
    traceShape(pen, robot, x, y, size);
    fill(pen, colour);
  } else if (state === "done") {
    pen.beginPath();
    pen.moveTo(x - size, y);
    pen.lineTo(x - size / 3, y + size * 0.7);
    pen.lineTo(x + size, y - size * 0.8);
    stroke(pen, colour, size / 2.2);
  } else if (state === "unassigned") {
    drawCross(pen, x, y, size * 0.8, size / 2.5);
  } else {
    traceShape(pen, 0, x, y, size);
    fill(pen, "#fff");
    if (ENDINGS.includes(state)) {
      const slope = state === "failed" ? 0.7 : 0;
      pen.moveTo(x - size * Math.cos(slope), y + size * Math.sin(slope));
      pen.lineTo(x + size * Math.cos(slope), y - size * Math.sin(slope));
    }
    stroke(pen, state === "failed" ? INK : MUTED, size / 3);
  }
}

// Clears a canvas, and returns a pen that works in CSS pixels and the canvas's size in them.
function prepare(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  const [across, down] = [width, height].map((side) => Math.round(side * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.lineCap = pen.lineJoin = "round";
  return { pen, width, height };
}

function drawText(pen, text, x, y, colour) {
  pen.strokeStyle = "#fffd";
  pen.lineWidth = 3;
  pen.strokeText(text, x, y);
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

const pictures = new Map(); // of marks, by their looks

// Lists show marks as images, since each canvas would be a layer that every frame pays for.
function pictureOf({ state, robot, late }) {
  const look = [state, robots[robot]?.colour, robot % SHAPES.length, Boolean(late), devicePixelRatio].join();
  if (!pictures.has(look)) {
    const canvas = element("canvas");
    drawTarget(prepare(canvas, 16, 16).pen, { state, robot, late }, 8, 8, late ? 3.7 : 5);
    pictures.set(look, canvas.toDataURL());
  }
  return pictures.get(look);
}

const icon = (state) => Object.assign(element("img", "mark"), { src: pictureOf(state), alt: "" });
const ownerIcon = (robot) => icon({ state: "assigned", robot });
