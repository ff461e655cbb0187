// The same query in every mode, side by side.
import { element, milliseconds, number, segment, table } from "./dom.js";
import { floatingValue } from "./terms.js";

const MODES = {
  exact: "The true top k, by the probing join",
  speculative: "Drops relaxations unlikely to matter",
  paper: "The planner as published",
  trinit: "Every relaxation, read in order",
};
const MOST_RUNS = 5;
const ENOUGH_MILLIS = 500;

/** The fastest of a few runs, since the first pays for cold code and caches. */
async function measure(run, mode) {
  let fastest = await run.ask("time", { mode });
  for (let runs = 1; runs < MOST_RUNS && runs * fastest.millis < ENOUGH_MILLIS; runs++) {
    const next = await run.ask("time", { mode });
    fastest = next.millis < fastest.millis ? next : fastest;
  }
  return { ...fastest, plan: await run.ask("plan", { mode }) };
}

/** How many of the wanted rows were found, by what `describe` keeps of a row. */
function overlap(wanted, found, describe) {
  const left = found.map(describe);
  return wanted.map(describe).filter((row) => left.includes(row) && left.splice(left.indexOf(row), 1)).length;
}

function agreement(exact, result) {
  // Modes add a score's parts in different orders, so the last digits may differ.
  const scores = (row) => row.map(floatingValue).filter((value) => value !== null)
    .map((value) => value.toPrecision(9)).join();
  const terms = (row) => JSON.stringify(row.filter((term) => floatingValue(term) === null));
  const total = exact.rows.length;
  const same = overlap(exact.rows, result.rows, terms);
  const tied = same < total && exact.rows.every(scores) && overlap(exact.rows, result.rows, scores) === total;
  return [
    element(`span.badge.${same === total || tied ? "same" : "differs"}`, `${same} of ${total}`),
    tied && element("div.note", "the rest are ties"),
  ];
}

export async function modesView(run) {
  const results = new Map();
  for (const mode of Object.keys(MODES)) {
    results.set(mode, await measure(run, mode).catch((failure) => ({ failure })));
  }
  const exact = results.get("exact");
  const slowest = Math.max(...[...results.values()].map((result) => result.millis ?? 0));
  const rows = [...results].map(([mode, result]) => {
    const name = [element("b", mode), element("div.note", MODES[mode])];
    if (result.failure) {
      return [name, element("span.note", result.failure.message), "", ""];
    }
    return [
      name,
      [element("span.number", milliseconds(result.millis)), element("div.track", segment(result.millis / slowest))],
      exact.failure ? "" : agreement(exact, result),
      element("span.number", `${number(result.plan.reads)} / ${number(result.plan.probes)}`),
    ];
  });
  return [
    table(["Mode", "Time", "Agrees with exact", "Reads / probes"], rows),
    element("p.note", `Times are the server's, for the fastest of up to ${MOST_RUNS} runs.`),
  ];
}
