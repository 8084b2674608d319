// How the run has turned out: each robot's share, what was not done and why, and the settings.

const MAX_UNDONE = 200; // in the list

function shareOf({ track, visits, conditions }, time) {
  let [metres, waited] = [0, 0];
  for (let i = 1; i < track.length && track[i][0] <= time; i++) metres += Math.hypot(track[i][1] - track[i - 1][1], track[i][2] - track[i - 1][2]);
  for (const [i, { time: from, is }] of conditions.entries()) {
    if (is.waits_for) waited += Math.max(Math.min(conditions[i + 1]?.time ?? time, time) - Math.max(from, run.start), 0);
  }
  const stops = lastBy(visits, time, (visit) => visit) + 1;
  return [number(stops), `${metres.toFixed(metres < 100 ? 1 : 0)} m`, spanText(waited), stops ? clockText(visits[stops - 1]) : "–"];
}

function whyUndone({ state, robot, reason }, team) {
  if (state === "cancelled") return "it was cancelled";
  if (state === "failed") return `it failed: ${reason || "no reason was given"}`;
  if (state === "unassigned") return reason || "no robot could take it";
  if (state !== "assigned") return "no auction had sold it yet";
  const { name } = robots[robot] ?? { name: "its robot" };
  return team[robot]?.down ? `${name} had it, and ${team[robot].condition.crashed ? "crashed" : "fell silent"}` : `${name} had not got there yet`;
}

// The team lists only the last jobs to end, but the earlier ones count too.
function finalScene() {
  const scene = sceneAt({ time: run.duration, round: null });
  const ending = (state, t) => (state.state === "gone" && ENDINGS.includes(targets[t].changes.at(-2)?.state) ? targets[t].changes.at(-2) : state);
  return { ...scene, states: scene.states.map(ending) };
}

// A patrol counts as done once it has had a round.
function tallyJobs({ states }) {
  const present = jobs.filter(({ stops }) => states[stops[0]].state !== "gone");
  const isDone = (job) => states[currentStop(job, states)].state === "done" || (job.every && targets[job.stops.at(-1)].visitedAt.length > 0);
  const noun = present.some(({ stops }) => stops.length > 1) ? "job" : "target";
  return { noun, count: present.length, undone: present.filter((job) => !isDone(job)) };
}

// The summary is of the whole run, whatever moment is on show.
function showSummary() {
  const time = run.duration;
  const scene = finalScene();
  const { noun, count, undone } = tallyJobs(scene);
  const late = jobs.filter(({ stops }) => stops.some((t) => scene.states[t].state === "done" && scene.states[t].late)).length;
  setText($("outcome"), `${number(count - undone.length)} of ${counted(count, noun)} done by ${clockText(time)}${late ? `, ${number(late)} late` : ""}`);
  $("shares").replaceChildren(
    ...robots.map((robot, r) => {
      const cells = [[ownerIcon(r), robot.name + (scene.team[r].down ? " ✕" : "")], ...shareOf(robot, time).map((text) => [text])];
      return Object.assign(element("tr", "", ...cells.map((children) => element("td", "", ...children))), { title: robot.name });
    }),
  );

  // Those that are merely under way come last.
  const stateOf = (job) => scene.states[currentStop(job, scene.states)];
  const underWay = (job) => ["assigned", "pending"].includes(stateOf(job).state);
  const lines = undone
    .toSorted((a, b) => underWay(a) - underWay(b))
    .slice(0, MAX_UNDONE)
    .map((job) => element("li", "", element("strong", "", job.id), `: ${whyUndone(stateOf(job), scene.team)}`));
  if (undone.length > lines.length) lines.push(element("li", "", `and ${number(undone.length - lines.length)} more`));
  setText($("undone-title"), undone.length ? `Not done: ${number(undone.length)}` : "Nothing is left undone");
  $("undone").replaceChildren(...lines);
  $("settings").replaceChildren(...run.settings.flatMap(({ name, value }) => [element("dt", "", name), element("dd", "", value)]));
}
