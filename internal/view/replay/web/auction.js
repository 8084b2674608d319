// The panel of the plan's cost and the auction's rounds.

const ROW = 20; // pixels, as in page.css
const MAX_HANDOVERS = 50; // in the list

const PROMISES = {
  max: (cost) => `The last robot will finish after ${cost}`,
  sum: (cost) => `The robots will work for ${cost} in all`,
  ave: (cost) => `On average a stop will be reached after ${cost}`,
};

function verdictText({ objective, cost, bound }) {
  const promise = `${(PROMISES[objective] ?? PROMISES.max)(`${cost.toFixed(2)} s`)}.`;
  if (cost === 0) return "This plan has nothing that a robot can do.";
  if (cost <= bound) return `${promise} No plan for the same jobs could do better.`;
  if (bound === 0) return promise;
  // Rounded up, so that "at most" stays true.
  const percent = Math.ceil((1000 * (cost - bound)) / bound) / 10;
  const caveat = percent > 10 && objective !== "sum" ? " That bound may be loose." : "";
  return `${promise} No plan can beat ${bound.toFixed(2)} s, so it is at most ${percent.toFixed(1)}% off the best.${caveat}`;
}

// Returns a function that draws the i-th of count bars, the tallest of which is top.
// A bar with no value is an underline in the footroom.
function barChart(canvas, count, top, footroom = 0) {
  const { pen, width, height } = prepare(canvas);
  const step = width / count;
  const bar = step < 4 ? step : Math.min(step * 0.8, 40);
  const floor = height - footroom;
  pen.fillStyle = LINE;
  pen.fillRect(0, floor - 1, width, 1);
  return (i, value, colour) => {
    pen.fillStyle = colour;
    const [base, rise] = value === null ? [height, footroom - 2] : [floor, (value / (top || 1)) * floor];
    pen.fillRect((i + 0.5) * step - bar / 2, base, Math.max(bar, 1), -rise);
  };
}

function showPlan(index) {
  const plan = plans[index];
  $("plan-title").textContent = plan
    ? `Plan ${index + 1} of ${plans.length}, ${plan.soldAt === index ? "made" : "revised"} at ${clockText(plan.time)}`
    : "No plan yet";
  $("verdict").textContent = plan ? verdictText(plan) : "";
  $("dropped").textContent = run.dropped ? `· ${counted(run.dropped, "plan")} left out` : "";
  $("previous-plan").disabled = index <= 0;
  $("next-plan").disabled = index >= plans.length - 1;

  const draw = barChart($("costs"), plans.length, plans.reduce((top, { cost }) => Math.max(top, cost), 0), 5);
  for (const [i, { cost, bound }] of plans.entries()) {
    draw(i, cost, i === index ? COST : `${COST}70`);
    draw(i, bound, i === index ? MUTED : `${MUTED}60`);
  }
  if (plan) draw(index, null, INK);

  const handovers = [...(plan?.handovers.values() ?? [])];
  const lines = handovers.slice(0, MAX_HANDOVERS).map(({ from, to, targets: moved }) => {
    const names = moved.slice(0, 10).map((t) => targets[t].id).join(", ") + (moved.length > 10 ? ", …" : "");
    return `${robots[to].name} takes ${moved.length} from ${robots[from].name}: ${names}`;
  });
  if (handovers.length > lines.length) lines.push(`and ${handovers.length - lines.length} more`);
  if (plan && handovers.length === 0) lines.push("No hand-overs");
  $("handovers").replaceChildren(...lines.map((line) => Object.assign(element("li", "", line), { title: line })));
}

function showAuction(index, round, goToRound) {
  const rounds = roundsOf(index);
  const reached = round ?? rounds.length;
  $("auction-title").textContent = rounds.length ? `Auction ${plans[index].auction + 1}: ${counted(rounds.length, "round")}` : "No rounds";
  $("round").disabled = $("play-rounds").disabled = rounds.length === 0;
  Object.assign($("round"), { max: rounds.length, value: reached });

  const draw = barChart($("bids"), rounds.length, rounds.reduce((top, [, , , bid]) => Math.max(top, bid), 0));
  for (const [i, [, , buyer, bid]] of rounds.entries()) draw(i, bid, i < reached ? robots[buyer].colour : LINE);

  // Only the rows that fit are made, since there may be thousands.
  const room = Math.max(Math.floor($("sales").clientHeight / ROW) - 1, 1);
  const first = clamp((round ?? 0) - Math.ceil(room / 2), 0, rounds.length - room);
  const rows = rounds.slice(first, first + room).map(([ordinal, t, buyer, bid], i) => {
    const cells = [[String(ordinal)], [targets[t].job ?? targets[t].id], [ownerIcon(buyer), robots[buyer].name], [`${bid.toFixed(2)} s`]];
    const row = element("tr", "", ...cells.map((children) => element("td", "", ...children)));
    if (first + i + 1 === round) row.setAttribute("aria-current", "true");
    return Object.assign(row, { title: targets[t].id, onclick: () => goToRound(first + i + 1) });
  });
  $("rounds").replaceChildren(...rows);
}
