// Wires the form, the address and the views together.
import { answersView } from "./answers.js";
import { Completer } from "./complete.js";
import { button, count, element, milliseconds } from "./dom.js";
import { Editor } from "./editor.js";
import { copy, curlCommand, downloadCsv } from "./export.js";
import { modesView } from "./modes.js";
import { planView, rulesView } from "./plan.js";
import { ask, listDatasets } from "./server.js";
import { fillSettings, onSettingChange, set, settings } from "./settings.js";
import { Names } from "./terms.js";

const VIEWS = { answers: answersView, plan: planView, rules: rulesView, modes: modesView };

const byId = (id) => document.getElementById(id);
const editor = new Editor(byId("editor"));
const panel = byId("panel");

let datasets = [];
let view = "answers";
/** The answered query that the views show, or null. */
let current = null;
let requests = new AbortController();

const chosenDataset = () => datasets[byId("dataset").selectedIndex];
const formParameters = () => ({ ...settings(), query: editor.text });
const completer = new Completer(editor.mirror, chosenDataset, byId("help"));

function address() {
  return `#${new URLSearchParams({ dataset: chosenDataset().name, view, ...formParameters() })}`;
}

/** Abandons what is under way, so that a slow reply cannot overwrite a newer one. */
function begin() {
  requests.abort();
  requests = new AbortController();
  current = null;
  byId("error").replaceChildren();
  byId("shared").textContent = "";
  byId("status").textContent = "Running…";
  panel.setAttribute("aria-busy", true);
  byId("csv").disabled = true;
  editor.mirror.closeHint();
  editor.mark(null);
  return requests.signal;
}

function fail(failure) {
  if (failure.name === "AbortError") {
    return;
  }
  const [, line, column] = /line:? (\d+), col(?:umn)?:? (\d+)/i.exec(failure.message)?.map(Number) ?? [];
  byId("error").replaceChildren(element("p", failure.message));
  if (line) {
    byId("error").append(button(`Go to line ${line}`, () => editor.moveTo(line, column)));
    editor.mark(line);
  }
  byId("status").textContent = "";
  panel.replaceChildren(element("p.empty.note", "Nothing to show."));
  panel.setAttribute("aria-busy", false);
}

async function run() {
  const dataset = chosenDataset();
  const parameters = formParameters();
  const signal = begin();
  history.replaceState(null, "", address());
  const askAgain = (part, changes) => ask(dataset, part, { ...parameters, ...changes }, signal);
  const answers = await askAgain("answers");
  const names = new Names(answers.prefixes, answers.labels);
  const askForPlan = async () => {
    const found = await askAgain("plan");
    names.learn(found.labels);
    return found;
  };
  let plan;
  completer.learn(Object.values(answers.labels));
  current = {
    dataset,
    parameters,
    answers,
    names,
    ask: askAgain,
    plan: () => (plan ??= askForPlan()),
    views: new Map(),
    change: (name, value) => {
      set(name, value);
      byId("run").click();
    },
    rewrite: (query) => {
      editor.text = query;
      byId("run").click();
    },
    findLike: (iri, complain) => findLike(iri, signal, complain).catch(fail),
  };
  byId("csv").disabled = answers.rows.length === 0;
  const found = count(answers.rows.length, "answer");
  byId("status").textContent = `${answers.more ? "Over " : ""}${found} in ${milliseconds(answers.millis)}`;
  await show(view);
}

/** Runs the query for more like an entity. */
async function findLike(iri, signal, complain) {
  const written = await ask(chosenDataset(), `like ${JSON.stringify({ iri })}`, {}, signal).catch(complain);
  if (written) {
    stepTo(written.query);
    set("maxDropped", String(Math.max(written.patterns - 1, Number(settings().maxDropped) || 0)));
    window.scrollTo(0, 0);
    panel.focus({ preventScroll: true });
    await run();
  }
}

/** Runs a query for the words in the search box. */
async function search() {
  const part = `search ${JSON.stringify({ text: byId("words").value })}`;
  stepTo((await ask(chosenDataset(), part, {}, begin())).query);
  await run();
}

/** Replaces the query, as a new step in the browser's history. */
function stepTo(query) {
  history.replaceState(null, "", address());
  history.pushState(null, "", location.href);
  editor.text = query;
}

async function show(name) {
  view = name;
  for (const other of Object.keys(VIEWS)) {
    byId(`tab-${other}`).setAttribute("aria-selected", other === name);
    byId(`tab-${other}`).tabIndex = other === name ? 0 : -1;
  }
  panel.setAttribute("aria-labelledby", `tab-${name}`);
  const shown = current;
  if (!shown) {
    return;
  }
  const state = new URLSearchParams(location.hash.slice(1));
  state.set("view", name);
  history.replaceState(null, "", `#${state}`);
  panel.setAttribute("aria-busy", true);
  if (!shown.views.has(name)) {
    shown.views.set(name, VIEWS[name](shown));
  }
  const content = await shown.views.get(name);
  if (shown === current && name === view) {
    panel.replaceChildren(...content.filter(Boolean));
    panel.setAttribute("aria-busy", false);
  }
}

/** Fills the form from `state`, and what that lacks from the chosen dataset; then runs it. */
async function start(state) {
  const dataset = chosenDataset();
  fillSettings(state, dataset);
  try {
    editor.text = state.get("query") ?? (await ask(dataset, "start", {}, begin())).query;
    await run();
  } finally {
    completer.prepare();
  }
}

async function load(signIn) {
  const state = new URLSearchParams(location.hash.slice(1));
  begin();
  await show(Object.hasOwn(VIEWS, state.get("view")) ? state.get("view") : "answers");
  const list = await listDatasets(signIn);
  datasets = list.datasets;
  byId("sign-in").hidden = !list.signIn;
  byId("dataset").replaceChildren(...datasets.map((dataset) => element("option", dataset.name)));
  byId("words").disabled = datasets.length === 0;
  byId("run").disabled = byId("share").disabled = byId("curl").disabled = datasets.length === 0;
  const wanted = state.get("dataset");
  const index = datasets.findIndex((dataset) => wanted === null || dataset.name === wanted);
  if (index < 0) {
    editor.text = state.get("query") ?? "";
    const missing = wanted === null ? "no ranked dataset" : `no ranked dataset ${wanted}`;
    throw new Error(`This server shows you ${missing}.${list.signIn ? " Signing in may help." : ""}`);
  }
  byId("dataset").selectedIndex = index;
  await start(state);
}

async function share() {
  history.replaceState(null, "", address());
  byId("shared").textContent = (await copy(location.href)) ? "Link copied." : "The link is in the address bar.";
}

async function shareCommand() {
  const command = curlCommand(chosenDataset(), formParameters());
  const copied = await copy(command);
  byId("shared").replaceChildren(copied ? "Copied:" : "Copy this:", element("pre", command));
}

async function download() {
  const { text, rows, more } = await current.ask("csv");
  downloadCsv(text);
  if (more) {
    byId("status").textContent = `The file has only the first ${count(rows, "row")}; curl gets them all`;
  }
}

function moveBetweenTabs(event) {
  const names = Object.keys(VIEWS);
  const now = names.indexOf(view);
  const next = { ArrowRight: now + 1, ArrowLeft: now - 1, Home: 0, End: -1 }[event.key];
  if (next !== undefined) {
    event.preventDefault();
    const tab = byId(`tab-${names.at(next % names.length)}`);
    tab.focus();
    tab.click();
  }
}

byId("ask").addEventListener("submit", (event) => {
  event.preventDefault();
  run().catch(fail);
});
byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  search().catch(fail);
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    byId("run").click();
  }
});
onSettingChange(() => byId("run").click());
for (const name of Object.keys(VIEWS)) {
  byId(`tab-${name}`).addEventListener("click", () => show(name).catch(fail));
  byId(`tab-${name}`).addEventListener("keydown", moveBetweenTabs);
}
byId("dataset").addEventListener("change", () => start(new URLSearchParams()).catch(fail));
byId("share").addEventListener("click", share);
byId("curl").addEventListener("click", shareCommand);
byId("csv").addEventListener("click", () => download().catch(fail));
byId("sign-in").addEventListener("click", () => load(true).catch(fail));
window.addEventListener("hashchange", () => load(false).catch(fail));
load(false).catch(fail);
