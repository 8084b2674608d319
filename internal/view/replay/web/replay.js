// Starts a page that holds its whole run.

absorb(JSON.parse($("run").textContent));
moment.time = Math.max(plans[0]?.time ?? 0, run.start);
const ending = tallyJobs(finalScene());
const took = run.date ? spanText(runLength()) : clockText(runLength());
$("summary").textContent =
  `${counted(robots.length, "robot")}, ${counted(ending.count, ending.noun)}, ${number(ending.count - ending.undone.length)} done in ${took}`;
startPlayer("auction", roundNumber(Math.max(runLength() / PLAY_TIME, 1)));
