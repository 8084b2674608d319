// The recorded run (see data.go), and how it stands at any moment.

const $ = (id) => document.getElementById(id);
const run = { endings: [], plans: [], auctions: [], ...JSON.parse($("run").textContent) };
const { robots, targets, plans } = run;
const NOBODY = -1;
const pickups = [...targets.keys()].filter((t) => targets[t].kind === "pickup");

const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;

function clockText(seconds) {
  if (run.duration < 600) return `${+seconds.toFixed(1)} s`;
  const two = (n) => String(Math.floor(n)).padStart(2, "0");
  const hours = run.duration < 3600 ? "" : `${Math.floor(seconds / 3600)}:`;
  return `${hours}${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

// The largest of 1, 2, 5, 10, 20 and so on that is no more than limit.
function roundNumber(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((n) => n * power <= limit) ?? 1);
}

// The index of the last item at or before time, or -1.
function lastBy(items, time, timeOf) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

const planAt = (time) => lastBy(plans, time, (plan) => plan.time);
const crashedBy = (robot, time) => robot.crash <= time;
const awaitedBy = ({ waits = [] }, time) => waits[lastBy(waits, time, ([t]) => t)]?.[1] ?? NOBODY;
const roundsOf = (plan) => run.auctions[plans[plan]?.auction] ?? [];

function placeAt({ track }, time) {
  const i = Math.max(lastBy(track, time, ([t]) => t), 0);
  const [[t0, x0, y0], [t1, x1, y1]] = [track[i], track[i + 1] ?? track[i]];
  const share = t1 > t0 ? (time - t0) / (t1 - t0) : 0;
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

function indexEndings() {
  for (const target of targets) target.visits = [];
  for (const robot of robots) robot.visits = []; // times
  for (const ending of run.endings) {
    const target = targets[ending.target];
    if (ending.state === "done") target.visits.push(ending);
    if (ending.state === "done") robots[ending.robot]?.visits.push(ending.time);
    if (!target.every || ending.state !== "done") target.ending ??= ending; // a patrol goes on
  }
}

const lastVisit = ({ visits }, time) => visits[lastBy(visits, time, (visit) => visit.time)];

// Whether a robot has made a stop of a route by some time. A patrol's earlier rounds do not count.
function hasMade(robot, t, route, time) {
  const visit = lastVisit(targets[t], time);
  if (targets[t].every) return visit?.time >= route.time;
  return targets[t].visits.some((one) => one.robot === robot && one.time <= time);
}

// The deliveries that a robot has picked up and not yet dropped off.
const loadsOf = (robot, time) =>
  pickups.filter((t) => {
    const [up, down] = [lastVisit(targets[t], time), lastVisit(targets[t + 1], time)];
    return up?.robot === robot && !(down?.time >= up.time);
  });

// Gives each plan the owners and routes that then hold, and what it has handed over. A plan
// speaks only for its own robots: one that has crashed or is out of contact keeps its last route.
function indexPlans() {
  let owners = new Int16Array(targets.length).fill(NOBODY);
  let routes = [];
  for (const [index, plan] of plans.entries()) {
    [owners, routes] = [owners.slice(), routes.slice()];
    const handovers = new Map();
    for (const route of plan.routes ?? []) {
      const to = route.robot;
      routes[to] = Object.assign(route, { time: plan.time });
      for (const target of route.targets) {
        const from = owners[target];
        owners[target] = to;
        if (from === NOBODY || from === to || targets[target].ending?.time < plan.time) continue;
        const pair = `${from} ${to}`;
        if (!handovers.has(pair)) handovers.set(pair, { from, to, targets: [] });
        handovers.get(pair).targets.push(target);
      }
    }
    for (const target in plan.unassigned) owners[target] = NOBODY;
    Object.assign(plan, { owners, inForce: routes, handovers: [...handovers.values()] });
    plan.soldAt = plan.auction === undefined ? index : plans.findIndex((p) => p.auction === plan.auction);
  }
}

// A moment is a time, the plan in force, and a round if that plan's auction is being shown.
// Its scene is each target's state and robot, and each robot's place and the stops ahead of it.
function sceneAt({ time, plan: index, round }) {
  const plan = plans[index];
  const states = targets.map(({ ending, every }, t) => {
    if (ending?.time <= time) return ending;
    const visit = every && lastVisit(targets[t], time);
    if (visit && time < visit.time + every / 2) return visit;
    const robot = plan?.owners[t] ?? NOBODY;
    if (robot !== NOBODY) return { state: "assigned", robot, late: time > (visit?.time ?? 0) + (every ?? targets[t].latest) + 1 };
    const reason = plan?.unassigned[t];
    return { state: reason ? "unassigned" : "pending", robot, reason };
  });
  if (round !== null) {
    for (const [i, [, t, buyer]] of roundsOf(index).entries()) {
      states[t] = i < round ? { state: "assigned", robot: buyer } : { state: "pending", robot: NOBODY };
    }
  }
  const team = robots.map((robot, r) => {
    const crashed = crashedBy(robot, time);
    const route = plan?.inForce[r] ?? {};
    const { targets: stops = [], legs = [] } = route;
    const behind = stops.findLastIndex((t) => hasMade(r, t, route, time)) + 1;
    const relieved = crashed && !stops.slice(behind).some((t) => states[t].state === "assigned" && states[t].robot === r);
    const resting = !crashed && behind === stops.length && time >= robot.track.at(-1)[0];
    const awaited = crashed ? NOBODY : awaitedBy(robot, time);
    return { at: placeAt(robot, time), crashed, awaited, loads: loadsOf(r, time), next: stops[behind], legs: relieved || resting ? [] : legs.slice(behind) };
  });
  return { states, team };
}

indexEndings();
indexPlans();
