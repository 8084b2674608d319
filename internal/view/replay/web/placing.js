// Adds a target or a delivery, by clicks on the map or by coordinates. Each job takes a press of its button
// first, so that no stray click sends a robot off.

let tool = null; // "target" or "delivery"

function chooseTool(chosen) {
  const closed = tool;
  [tool, draft] = [chosen === tool ? null : chosen, null];
  for (const kind of ["target", "delivery"]) $(`add-${kind}`).setAttribute("aria-pressed", tool === kind);
  $("placing").hidden = !tool;
  $("placing").reset();
  if (tool) KEYS.End();
  else if (closed) $(`add-${closed}`).focus({ preventScroll: true });
  askForPlace();
}

function askForPlace() {
  const what = tool === "target" ? "the target" : draft ? "the dropoff" : "the pickup";
  setText($("prompt"), `Click on the map for ${what}, or type where it is.`);
  setText($("place"), tool === "delivery" && !draft ? "Next" : "Add");
  redraw();
}

// A job with no name is named after its places, so that it replaces no other.
function place(at) {
  const named = ({ x, y }) => `(${x.toFixed(2)},${y.toFixed(2)})`;
  if (tool === "delivery" && !draft) {
    draft = at;
    $("new-x").value = $("new-y").value = "";
    return askForPlace();
  }
  const id = $("new-id").value.trim() || (draft ? `${named(draft)}→${named(at)}` : named(at));
  const file = draft ? { deliveries: [{ id, pickup: draft, dropoff: at }] } : { targets: [{ id, ...at }] };
  order(`Add ${tool} ${id}`, "jobs?again=true", file);
  chooseTool(null);
}

onMapClick = ([x, y]) => {
  const DOUBLE_CLICK = 8; // pixels from the pickup within which a click is no dropoff
  if (tool && !(draft && Math.hypot(x - draft.x, y - draft.y) * camera.scale < DOUBLE_CLICK)) place({ x: +x.toFixed(2), y: +y.toFixed(2) });
};
$("placing").onsubmit = (event) => {
  event.preventDefault();
  place({ x: $("new-x").valueAsNumber, y: $("new-y").valueAsNumber });
  if (tool) $("new-x").focus();
};
for (const kind of ["target", "delivery"]) {
  const choose = (byKeyboard) => {
    chooseTool(kind);
    if (tool && byKeyboard) $("new-id").focus(); // a phone's keyboard would hide the map
  };
  $(`add-${kind}`).onclick = ({ detail }) => choose(detail === 0);
  KEYS[kind[0]] = () => choose(true);
}
$("close-placing").onclick = KEYS.Escape = () => chooseTool(null);
