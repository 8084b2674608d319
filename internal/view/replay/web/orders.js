// Gives the team orders, and keeps their verdicts.

const MAX_ORDERS = 100; // in the list
const MAX_FILE = 8 << 20; // bytes; the server's limit

async function verdictOf(path, body) {
  if (body.size > MAX_FILE) return { ok: false, message: "The file is larger than the limit of 8 MiB." };
  // An order that waits for the link could move a robot long after it was given. Only a pause is worth that.
  if (trouble && path !== "pause") return { ok: false, message: "There is no connection, so the order was not given." };
  try {
    const [data, patience] = body instanceof File ? [body, 120_000] : [JSON.stringify(body), 20_000];
    const response = await request(`api/${path}`, { method: "POST", body: data, signal: AbortSignal.timeout(patience) });
    return await response.json();
  } catch {
    return { ok: false, message: "No answer came from fleet web. The order may or may not have reached the team." };
  }
}

// Sends an order that the words describe. It is listed at once, and gets its verdict when that comes.
async function order(words, path, body = {}) {
  const verdict = element("div", "note", "Waiting for the team's answer…");
  $("orders").prepend(element("li", "", element("time", "", timeOfDay(new Date())), element("strong", "", words), verdict));
  $("orders").children[MAX_ORDERS]?.remove();
  toast(`${words}…`);
  const { ok, message } = await verdictOf(path, body);
  const lines = message.split("\n");
  Object.assign(verdict, { textContent: message, className: ok ? "verdict" : "verdict bad" });
  toast(`${words}\n${lines.slice(0, 3).join("\n")}${lines.length > 3 ? "\nThe rest is under Orders." : ""}`, !ok);
}

// It asks first, since a new job may have moved the rows.
offers.job = (id) => ["Cancel", () => confirm(`Cancel ${id}?`) && order(`Cancel ${id}`, "cancel", { ids: [id] })];

offers.robot = (robot, { silent, withdrawn }) => {
  const give = (label) => order(`${label} ${robot}`, label.toLowerCase(), { robot });
  if (withdrawn) return ["Rejoin", () => give("Rejoin")];
  if (!silent) return ["Withdraw", () => give("Withdraw")];
  return ["Clear", () => confirm(`Has ${robot} been taken away? The others will drive through where it was.`) && give("Clear")];
};

async function sendFiles(files) {
  const reading = { again: $("again").checked, angles: $("angles").value, encoding: $("encoding").value };
  for (const file of [...files]) await order(`Send ${file.name}`, `jobs?${new URLSearchParams({ name: file.name, ...reading })}`, file);
}

// These are two buttons, so that a second click on one cannot undo a pause.
$("halt").onclick = () => order("Pause the team", "pause");
$("resume").onclick = () => order("Resume the team", "resume");
$("cancel-all").onclick = () => confirm("Cancel every open job?") && order("Cancel all jobs", "cancel", { all: true });
$("send-file").onclick = () => $("file").click();
$("file").onchange = () => {
  sendFiles($("file").files);
  $("file").value = ""; // so that the same file can be chosen again
};
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.toggleAttribute("data-dragging", type === "dragover");
    if (type === "drop") sendFiles(event.dataTransfer.files);
  });
}
