// The legend, and the lists of robots and of jobs. A row lasts as long as what it shows, so it keeps the focus.

const STATES = ["pending", "assigned", "done", "unassigned", "not due", "failed", "cancelled"];
const ALWAYS_LISTED = 4; // of those
const MAX_JOBS = 60; // in the list
const LOW_CHARGE = 20; // percent

// Each returns the label and the action of a row's button, or nothing. orders.js replaces them.
const offers = { robot: () => {}, job: () => {} };

function showLegend({ states }) {
  const counts = new Map(STATES.map((state) => [state, 0]));
  for (const job of jobs) {
    const { state } = states[currentStop(job, states)];
    counts.set(state, counts.get(state) + 1);
  }
  for (const [i, state] of STATES.entries()) {
    const item = $("legend").children[i] ?? $("legend").appendChild(element("li", "", icon({ state, robot: NOBODY }), element("span")));
    item.hidden = i >= ALWAYS_LISTED && counts.get(state) === 0;
    setText(item.lastChild, `${number(counts.get(state))} ${state}`);
  }
}

function stateText({ state, robot, late }) {
  const whose = robots[robot] && ["assigned", "done"].includes(state) ? ` ${state === "assigned" ? "to" : "by"} ${robots[robot].name}` : "";
  return `${state}${whose}${late ? ", late" : ""}`;
}

// Makes a list show rows, each with a key, a mark, some texts by class, and perhaps an offer.
function showRows(list, rows) {
  const old = new Map([...list.children].map((item) => [item.key, item]));
  const keys = new Set(rows.map(({ key }) => key));
  for (const [key, item] of old) if (!keys.has(key)) item.remove();
  for (const [i, row] of rows.entries()) {
    const item = old.get(row.key) ?? newRow(row);
    if (list.children[i] !== item) list.insertBefore(item, list.children[i] ?? null);
    const picture = pictureOf(row.mark);
    if (item.picture !== picture) item.firstChild.src = item.picture = picture;
    for (const part in row.texts) setText(item.parts[part], row.texts[part]);
    item.parts.charge?.classList.toggle("bad", row.low);
    const [label, action] = row.offer ?? [""];
    if (item.button.textContent !== label) {
      item.button.textContent = label;
      item.button.setAttribute("aria-label", `${label} ${row.texts.name}`);
    }
    Object.assign(item.button, { hidden: !action, onclick: action });
  }
}

function newRow({ key, mark, texts }) {
  const parts = Object.fromEntries(Object.keys(texts).map((part) => [part, element("span", part)]));
  const button = element("button", "order");
  const item = element("li", "", icon(mark), ...Object.values(parts));
  item.insertBefore(button, parts.why);
  item.onpointerenter = () => (item.title = `${parts.name.textContent}: ${parts.doing.textContent}`); // it may be cut short
  return Object.assign(item, { key, parts, button });
}

function activityText({ condition, since, awaited, next, route, first }) {
  if (condition.crashed) return `crashed at ${clockText(since)}`;
  if (condition.silent) return `silent since ${clockText(since)}`;
  if (condition.activity) return condition.activity;
  if (awaited !== NOBODY) return `waits for ${robots[awaited].name}`;
  if (next !== undefined) return `→ ${targets[next].id}`;
  return first < route.ways.length ? "→ home" : "idle";
}

function showRobots({ team }) {
  const told = new Set(); // several robots may tell of one problem
  const rows = team.flatMap((member, r) => {
    const { charge, unfit, problems = [] } = member.condition;
    const { name } = robots[r];
    const news = problems.filter((problem) => !told.has(problem) && told.add(problem));
    const why = [...(unfit ? [`Takes no jobs: ${unfit}`] : []), ...news].join("\n");
    const texts = { name, doing: activityText(member), charge: charge === undefined ? "" : `${charge}%`, why };
    const row = { key: name, mark: { state: "assigned", robot: r }, texts, low: charge < LOW_CHARGE, offer: offers.robot(name, member.condition) };
    return member.since === undefined ? [] : row;
  });
  showRows($("robots"), rows);
}

const FILTERS = {
  all: () => true,
  open: ({ state }) => !ENDINGS.includes(state),
  ended: ({ state }) => ENDINGS.includes(state),
  trouble: ({ state, late }) => late || state === "unassigned" || state === "failed",
};

function whenText(t, state, team, time) {
  if (ENDINGS.includes(state.state)) return state.earlier ? "earlier" : clockText(state.time);
  const route = state.state === "assigned" && team[state.robot]?.route;
  const arrival = route ? route.arrivals[route.targets.indexOf(t)] : undefined;
  if (arrival === undefined) return "";
  return arrival > time + 0.5 ? `in ${spanText(arrival - time)}` : "due";
}

// The order is that of their coming, so that no row moves as a job ends.
function showJobs({ time }, { states, team }) {
  const [wanted, passes] = [$("search").value.trim().toLowerCase(), FILTERS[$("filter").value]];
  const found = (text) => text?.toLowerCase().includes(wanted);
  const listed = (run.live ? jobs.toReversed() : jobs).filter((job) => {
    const state = states[currentStop(job, states)];
    return state.state !== "gone" && passes(state) && (!wanted || found(job.id) || job.stops.some((t) => found(targets[t].place)) || found(robots[state.robot]?.name));
  });
  const rows = listed.slice(0, MAX_JOBS).map((job) => {
    const t = currentStop(job, states);
    const state = states[t];
    const open = job.every ? state.state !== "cancelled" : !ENDINGS.includes(state.state);
    const part = job.stops.length > 1 && state.state !== "done" ? ` · ${targets[t].kind ?? `stop ${(targets[t].index ?? 0) + 1}`}` : "";
    const place = targets[t].place ? ` · ${targets[t].place}` : "";
    const period = job.every ? ` · every ${spanText(job.every)}` : "";
    const texts = { name: job.id, doing: stateText(state) + part + place + period, when: whenText(t, state, team, time), why: state.reason ?? "" };
    return { key: job.id, mark: state, texts, offer: open ? offers.job(job.id) : undefined };
  });
  showRows($("jobs"), rows);
  const more = listed.length - rows.length;
  setText($("more-jobs"), more ? `${number(more)} more; narrow the list to see them.` : listed.length ? "" : "No jobs to show.");
}
