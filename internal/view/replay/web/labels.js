// Names on the map, each where it covers no other name and no mark.

const MAX_LABELS = 80; // of targets
const LABEL_HEIGHT = 13; // pixels
const MAX_LETTERS = 24;

const markBox = (x, y, size) => ({ x, y, half: size, rise: size });
const overlap = (a, b) => Math.abs(a.x - b.x) < a.half + b.half && Math.abs(a.y - b.y) < a.rise + b.rise;
const inView = ({ x, y }) => x > 0 && x < camera.width && y > 0 && y < camera.height;

// Returns the first free place beside a mark, which it takes, or undefined. above is tried first if true.
function placeLabel(pen, name, mark, above, taken) {
  const letters = [...name];
  const text = letters.length > MAX_LETTERS ? `${letters.slice(0, MAX_LETTERS - 1).join("")}…` : name;
  const [half, rise] = [pen.measureText(text).width / 2 + 1, LABEL_HEIGHT / 2];
  const [dx, dy] = [mark.half + half + 2, (mark.rise + rise + 1) * (above ? -1 : 1)];
  const free = (box) =>
    box.x > half && box.x < camera.width - half && box.y > rise && box.y < camera.height - rise && !taken.some((other) => overlap(box, other));
  const box = [[0, dy], [0, -dy], [dx, 0], [-dx, 0], [dx, dy], [-dx, dy], [dx, -dy], [-dx, -dy]]
    .map(([right, down]) => ({ text, half, rise, x: mark.x + right, y: mark.y + down }))
    .find(free);
  if (box) taken.push(box);
  return box;
}

// Names the site's places and the targets in view, if they are few. A stop at a place goes by the name of that.
function targetLabels(pen, states, size) {
  const marks = (run.site?.places ?? [])
    .map(({ name, x, y }) => ({ id: name, mark: markBox(screenX(x, y), screenY(x, y), PLACE_SIZE + 3) }))
    .filter(({ mark }) => inView(mark));
  if (marks.length > MAX_LABELS) return [];
  const ofSite = marks.length;
  for (const [t, { id, x, y, kind, place }] of targets.entries()) {
    const mark = markBox(screenX(x, y), screenY(x, y), kind ? 2.2 * size : size + 1);
    if (!place && states[t].state !== "gone" && inView(mark) && marks.push({ id, mark }) > MAX_LABELS) {
      marks.length = ofSite;
      break;
    }
  }
  const taken = marks.map(({ mark }) => mark);
  return marks.flatMap(({ id, mark }) => placeLabel(pen, id, mark, false, taken) ?? []);
}

// Robots' names come first: a target's name gives way while one of them, or a robot, is on it.
function drawLabels(pen, team, size, ofTargets) {
  const marks = team.map(({ at }) => at && markBox(...onScreen(...at), 1.4 * size));
  const taken = marks.filter(Boolean);
  pen.font = font(12, "bold");
  for (const [r, { loads }] of team.entries()) {
    const name = robots[r].name + (loads ? ` · ${counted(loads, "load")}` : "");
    const box = marks[r] && inView(marks[r]) && placeLabel(pen, name, marks[r], true, taken);
    if (box) drawText(pen, box.text, box.x, box.y, INK);
  }
  pen.font = font(11);
  for (const box of ofTargets) {
    if (!taken.some((other) => overlap(box, other))) drawText(pen, box.text, box.x, box.y, MUTED);
  }
}
