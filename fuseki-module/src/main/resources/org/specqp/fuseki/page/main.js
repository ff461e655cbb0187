// Wires the form, the address and the views together.
import { answersView } from "./answers.js";
import { count, element, milliseconds } from "./dom.js";
import { Editor } from "./editor.js";
import { modesView } from "./modes.js";
import { planView, rulesView } from "./plan.js";
import { ask, listDatasets } from "./server.js";
import { Names } from "./terms.js";

const VIEWS = { answers: answersView, plan: planView, rules: rulesView, modes: modesView };
const SETTINGS = ["mode", "maxSteps", "normalize", "rankAll"];

const byId = (id) => document.getElementById(id);
const editor = new Editor(byId("query"), byId("colours"), byId("lines"));
const panel = byId("panel");

let datasets = [];
let view = "answers";
/** The answered query that the views show, or null. */
let current = null;
let requests = new AbortController();

const chosenDataset = () => datasets[byId("dataset").selectedIndex];
const valueProperty = (input) => (input.type === "checkbox" ? "checked" : "value");

function formParameters() {
  const settings = SETTINGS.map((name) => [name, byId(name)[valueProperty(byId(name))]]);
  return { ...Object.fromEntries(settings), query: editor.text };
}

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
  editor.paint();
  return requests.signal;
}

function fail(failure) {
  if (failure.name === "AbortError") {
    return;
  }
  const [, line, column] = /line:? (\d+), col(?:umn)?:? (\d+)/i.exec(failure.message)?.map(Number) ?? [];
  byId("error").replaceChildren(element("p", failure.message));
  if (line) {
    const jump = Object.assign(element("button", `Go to line ${line}`), { type: "button" });
    jump.addEventListener("click", () => editor.moveTo(line, column));
    byId("error").append(jump);
    editor.paint(line);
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
  current = {
    parameters,
    answers,
    names,
    ask: askAgain,
    plan: () => (plan ??= askForPlan()),
    views: new Map(),
  };
  const found = count(answers.rows.length, "answer");
  byId("status").textContent = `${answers.more ? "Over " : ""}${found} in ${milliseconds(answers.millis)}`;
  await show(view);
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
  for (const name of SETTINGS) {
    const input = byId(name);
    const value = state.get(name) ?? String(dataset[name]);
    input[valueProperty(input)] = input.type === "checkbox" ? value === "true" : value;
  }
  editor.text = state.get("query") ?? (await ask(dataset, "start", { query: "ASK {}" }, begin())).query;
  await run();
}

async function load(signIn) {
  const state = new URLSearchParams(location.hash.slice(1));
  begin();
  await show(Object.hasOwn(VIEWS, state.get("view")) ? state.get("view") : "answers");
  const list = await listDatasets(signIn);
  datasets = list.datasets;
  byId("sign-in").hidden = !list.signIn;
  byId("dataset").replaceChildren(...datasets.map((dataset) => element("option", dataset.name)));
  byId("run").disabled = byId("share").disabled = datasets.length === 0;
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
  // Browsers offer the clipboard only to secure pages.
  const copied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  byId("shared").textContent = copied ? "Link copied" : "The link is in the address bar";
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
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    byId("run").click();
  }
});
for (const name of SETTINGS) {
  byId(name).addEventListener("change", () => byId("run").click());
}
for (const name of Object.keys(VIEWS)) {
  byId(`tab-${name}`).addEventListener("click", () => show(name).catch(fail));
  byId(`tab-${name}`).addEventListener("keydown", moveBetweenTabs);
}
byId("dataset").addEventListener("change", () => start(new URLSearchParams()).catch(fail));
byId("share").addEventListener("click", share);
byId("sign-in").addEventListener("click", () => load(true).catch(fail));
window.addEventListener("hashchange", () => load(false).catch(fail));
load(false).catch(fail);
