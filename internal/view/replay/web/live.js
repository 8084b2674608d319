// Keeps the page up to date with `fleet web`, and says so whenever what it shows is not live.

const SILENCE = 1500; // milliseconds without an update, which come ten times a second, after which the link counts as lost
const RETRY = 1000;

let trouble = "Connecting to fleet web…"; // why no updates come; empty while they do
let heardAt = null;
let link = null; // aborts the request for updates, while there is one
let newest = {}; // the team's notice

// The token comes in the address's fragment, which a browser never sends, and is kept for this tab only.
function takeToken() {
  const token = location.hash.match(/^#token=(.+)/)?.[1];
  if (!token) return;
  sessionStorage.setItem("token", token);
  history.replaceState(null, "", location.pathname);
}

function request(path, options = {}) {
  const token = sessionStorage.getItem("token");
  return fetch(path, { ...options, cache: "no-store", headers: token ? { Authorization: `Bearer ${token}` } : {} });
}

function setTrouble(why) {
  trouble = why;
  showLink(); // at once, since a tab in the background draws no frames
  redraw();
}

function lose() {
  const since = heardAt ? ` What you see is from ${timeOfDay(heardAt)}.` : "";
  setTrouble(`No connection to fleet web.${since} Trying again…`);
}

function take(update, late) {
  const [floor, count] = [run.floor, targets.length];
  absorb(update);
  [heardAt, trouble, newest] = [new Date(), late ? "The connection to fleet web is too slow, so what you see is behind." : "", notices.at(-1)?.is ?? {}];
  if (update.whole) {
    setText(document.querySelector("h1"), run.title);
    document.title = `${run.title} · auction_routing`;
    if (!following && (moment.time < run.start || moment.time > run.duration)) goToTime(moment.time);
    layOut();
  } else if (floor !== run.floor || (!floor && (count !== targets.length || robots.some(({ track }) => track.length === 1)))) {
    fitCamera();
  }
  redraw();
}

// Returns a function that tells whether an update has come late, by the server's stamp. Their clocks need only keep pace.
function lateness() {
  const DRIFT = 0.1; // milliseconds per update
  let quickest = Infinity;
  return ({ sent }) => {
    const delay = performance.now() - sent;
    quickest = Math.min(quickest + DRIFT, delay);
    return delay - quickest > SILENCE;
  };
}

// Reads updates, one to a line, until the link fails.
async function listen() {
  const PATIENCE = 10_000; // milliseconds without a byte before it connects anew
  if (link || document.hidden) return;
  link = new AbortController();
  const isLate = lateness();
  let [silence, patience] = [null, setTimeout(() => link.abort(), PATIENCE)];
  try {
    const response = await request("api/updates", { signal: link.signal });
    if (response.status === 401) return setTrouble("The token is missing or wrong. Open the address that fleet web has printed.");
    if (!response.ok) return setTrouble((await response.json()).message);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      clearTimeout(patience);
      patience = setTimeout(() => link.abort(), PATIENCE);
      const lines = chunk.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop();
      for (const update of lines.map((line) => JSON.parse(line))) {
        take(update, isLate(update));
        clearTimeout(silence);
        silence = setTimeout(lose, SILENCE);
      }
    }
    lose();
  } catch {
    lose();
  } finally {
    [silence, patience].forEach(clearTimeout);
    link.abort();
    link = null;
    setTimeout(listen, RETRY);
  }
}

function describeLink() {
  if (trouble) return ["stale", "Not connected", trouble];
  if (!following) return ["past", "Wound back", `This is the team at ${clockText(moment.time)}, not now.`];
  if (newest.silent) return ["stale", "No robot", "No robot is heard. Check that the nodes run, and are on the ROS domain of fleet web."];
  if (newest.paused) return ["live", "Live", "The team is paused."];
  return ["live", "Live", newest.holdup ? `The team is not at work: ${newest.holdup}.` : ""];
}

function showLink() {
  const [mode, word, banner] = describeLink();
  if (document.body.dataset.mode !== mode) document.body.dataset.mode = mode;
  setText($("link"), word);
  setText($("banner"), banner);
  $("banner").hidden = !banner;
  $("go-live").disabled = following;
  if ($("resume")) $("resume").disabled = !newest.paused;
}

function showCounts({ states, team }) {
  const open = jobs.filter((job) => !["gone", ...ENDINGS].includes(states[currentStop(job, states)].state)).length;
  const [present, silent] = [team.filter(({ since }) => since !== undefined).length, team.filter(({ down }) => down).length];
  const problems = new Set(team.flatMap(({ condition }) => condition.problems ?? [])).size;
  const parts = [counted(present, "robot") + (silent ? ` (${silent} silent)` : ""), counted(open, "open job")];
  setText($("summary"), [...parts, ...(problems ? [counted(problems, "problem")] : [])].join(", "));
}

let toastTimer = null;

function toast(text, bad) {
  const TIME = 6000; // milliseconds
  Object.assign($("toast"), { textContent: text, className: bad ? "bad" : "", hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => ($("toast").hidden = true), TIME);
}

async function saveReplay() {
  const response = await request("api/replay").catch(() => null);
  if (!response?.ok) return toast("The replay could not be fetched.", true);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(element("a"), { href, download: "replay.html" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

[run.live, following] = [true, true];
onFrame = (scene) => {
  showLink();
  showCounts(scene);
};
$("go-live").onclick = KEYS.End;
$("save").onclick = saveReplay;
addEventListener("hashchange", takeToken);
// A browser has only six connections to a server, so a tab that is hidden gives its own up.
document.addEventListener("visibilitychange", () => (document.hidden ? link?.abort() : listen()));
takeToken();
startPlayer("jobs", 2);
listen();
