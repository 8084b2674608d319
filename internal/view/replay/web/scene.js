// How the run stands at a moment: a time, and a round if the auction of that time's plan is being shown.

const ABSENT = { state: "gone", robot: NOBODY };
const PENDING = { state: "pending", robot: NOBODY };
const AT_HOME = 0.5; // metres

const sampleAt = (track, time) => lastBy(track, time, (sample) => sample[0]);

// It is null for a robot that has not been seen yet.
function placeAt({ track }, time) {
  if (track.length === 0) return null;
  const i = Math.max(sampleAt(track, time), 0);
  const [[t0, x0, y0], [t1, x1, y1]] = [track[i], track[i + 1] ?? track[i]];
  const share = t1 > t0 ? Math.max(time - t0, 0) / (t1 - t0) : 0;
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

function statesAt({ time, round }) {
  const states = targets.map(({ changes }) => asOf(changes, time) ?? ABSENT);
  if (round === null) return states;
  for (const [i, [, first, buyer]] of roundsOf(planAt(time)).entries()) {
    const state = i < round ? { state: "assigned", robot: buyer } : PENDING;
    for (let t = first; t === first || targets[t]?.index; t++) states[t] = state;
  }
  return states;
}

function memberAt(r, time, states) {
  const robot = robots[r];
  const { time: since, is: condition = {} } = asOf(robot.conditions, time) ?? {};
  const route = asOf(robot.routes, time) ?? { targets: [], ways: [], arrivals: [] };
  const at = since === undefined ? null : placeAt(robot, time);
  const down = Boolean(condition.crashed || condition.silent);
  // A patrol's stop stays with its robot after a visit, but is then behind it on this route.
  const made = ({ visitedAt }) => visitedAt[lastBy(visitedAt, time, (visit) => visit)] > route.time;
  const next = route.targets.findIndex((t) => states[t].state === "assigned" && states[t].robot === r && !made(targets[t]));
  const { home } = condition;
  const homing = !down && at && home && Math.hypot(home[0] - at[0], home[1] - at[1]) > AT_HOME && time < robot.track.at(-1)[0] + 1;
  const first = next < 0 ? (homing ? route.targets.length : route.ways.length) : next;
  const awaited = down || !condition.waits_for ? NOBODY : robots.findIndex(({ name }) => name === condition.waits_for);
  return { at, condition, since, down, awaited, route, first, next: route.targets[next], loads: 0 };
}

// Its scene is each target's state, and each robot's place, condition, route and first way ahead on that.
function sceneAt(moment) {
  const states = statesAt(moment);
  const team = robots.map((_, r) => memberAt(r, moment.time, states));
  for (let t = 0; t < targets.length; t++) {
    const aboard = targets[t].kind === "pickup" && states[t].state === "done" && !["done", "gone"].includes(states[t + 1].state);
    if (aboard && team[states[t].robot]) team[states[t].robot].loads++;
  }
  return { states, team, notice: asOf(notices, moment.time)?.is ?? {} };
}

// A job stands as its first stop that has not been made does, or else as its last.
const currentStop = ({ stops }, states) => stops.find((t) => states[t].state !== "done") ?? stops.at(-1);
