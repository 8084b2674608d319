// Small helpers for numbers, words and elements.

const $ = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const number = new Intl.NumberFormat("en").format;
const counted = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;
const two = (n) => String(Math.floor(n)).padStart(2, "0");
const timeOfDay = (date) => [date.getHours(), date.getMinutes(), date.getSeconds()].map(two).join(":");

// A moment of the run: the time of day if it goes by the wall clock, and else the time since it began.
function clockText(seconds) {
  if (run.date) return timeOfDay(new Date((run.date + seconds) * 1000));
  if (run.duration < 600) return `${+seconds.toFixed(1)} s`;
  const hours = run.duration < 3600 ? "" : `${Math.floor(seconds / 3600)}:`;
  return `${hours}${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

function spanText(seconds) {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

// The largest of 1, 2, 5, 10, 20 and so on that is no more than limit.
function roundNumber(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((n) => n * power <= limit) ?? 1);
}

// Strings among the children become text nodes, so a name is never read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}
