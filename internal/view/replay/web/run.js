// The recorded run, put together from updates (see feed.go).

const NOBODY = -1;
const ENDINGS = ["done", "failed", "cancelled"];

const run = { title: "", start: 0, duration: 0, date: 0, dropped: 0, settings: [], floor: null, site: null };
let robots = [];
let targets = []; // the stops of all jobs
let jobs = [];
let plans = [];
let auctions = [];
let ways = [];
let notices = [];
let revision = 0; // rises with each update that brings more than the robots' places and conditions

// The index of the last item at or before time, or -1.
function lastBy(items, time, timeOf = (item) => item.time) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timeOf(items[middle]) <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

const asOf = (items, time) => items[lastBy(items, time)];
const planAt = (time) => lastBy(plans, time);
const roundsOf = (plan) => auctions[plans[plan]?.auction] ?? [];

// Not push(...items), which fails on a long list.
function extend(list, items = []) {
  for (const item of items) list.push(item);
}

function absorb(update) {
  if (update.whole) {
    Object.assign(run, { date: 0, floor: null, site: null }, update.whole);
    robots = update.robots.map(({ name, colour }) => ({ name, colour, track: [], conditions: [], routes: [], visits: [] }));
    [targets, jobs, plans, auctions, ways, notices] = [[], [], [], [], [], []];
  }
  run.duration = update.duration;
  run.settings = update.settings ?? run.settings;
  run.floor = update.floor ?? run.floor;
  run.site = update.site ?? run.site;
  for (const [r, { track, conditions }] of update.robots.entries()) {
    extend(robots[r].track, track);
    extend(robots[r].conditions, conditions);
  }
  extend(notices, update.notices);
  extend(auctions, update.auctions);
  for (const index in update.ways) ways[index] = update.ways[index];
  if (update.bound) plans.at(-1).bound = update.bound;
  update.targets?.forEach(addTarget);
  update.plans?.forEach(addPlan);
  update.changes?.forEach(addChange);
  if (update.whole || update.site || update.changes || update.plans || update.ways || update.bound) revision++;
}

function addTarget(target) {
  if (!target.index) jobs.push({ id: target.job ?? target.id, every: target.every, stops: [] });
  jobs.at(-1).stops.push(targets.length);
  targets.push(Object.assign(target, { changes: [], visitedAt: [], owner: NOBODY }));
}

// A plan speaks only for its own robots: one that has crashed or is out of contact keeps its last route.
function addPlan(plan) {
  const before = plans.at(-1);
  const traded = plan.auction !== undefined && plan.auction === before?.auction;
  plans.push(Object.assign(plan, { handovers: new Map(), soldAt: traded ? before.soldAt : plans.length }));
  for (const route of plan.routes ?? []) robots[route.robot].routes.push(Object.assign(route, { time: plan.time }));
}

function addChange([time, t, state, robot, reason = "", late = false, earlier = false]) {
  const target = targets[t];
  target.changes.push({ time, state, robot, reason, late, earlier });
  if (state === "done" && !earlier) {
    target.visitedAt.push(time);
    if (time >= run.start) robots[robot]?.visits.push(time);
  }
  if (state === "assigned" && target.owner !== NOBODY && target.owner !== robot) handOver(t, target.owner, robot, time);
  if (state !== "pending") target.owner = state === "assigned" ? robot : NOBODY;
}

function handOver(t, from, to, time) {
  const handovers = asOf(plans, time)?.handovers;
  const pair = `${from} ${to}`;
  if (!handovers || to === NOBODY) return;
  if (!handovers.has(pair)) handovers.set(pair, { from, to, targets: [] });
  handovers.get(pair).targets.push(t);
}
