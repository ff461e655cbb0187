// The plan of a query, and the rules that apply to it.
import { miningAdvice } from "./advice.js";
import { coloured, count, element, milliseconds, number, swatch } from "./dom.js";

const UNRANKED = "This query ranks nothing. Add BIND(sq:score() AS ?score) after its patterns.";

export async function planView(run) {
  const { groups } = await run.plan();
  if (groups.length === 0) {
    return [element("p.empty", UNRANKED)];
  }
  return groups.flatMap((group, index) => [
    groups.length > 1 && element("h2", `Ranked group ${index + 1}`),
    facts(group),
    ...group.patterns.flatMap((pattern, position) => branches(pattern, position, run.names)),
  ]);
}

function facts(group) {
  const score = (value) => (value === null ? "none" : number(value));
  const entries = [
    [`In ${group.mode} mode`, group.exact ? "Proved exact" : "Approximate"],
    ["Served by", group.source === "index" ? "The index" : "A scan"],
    ["Estimated k-th score", score(group.estimatedKthScore ?? null)],
    ["Actual k-th score", score(group.actualKthScore ?? null)],
    ["Reads / probes", `${number(group.reads)} / ${number(group.probes)}`],
    ["Answer objects", number(group.answerObjects)],
    ["Planning", milliseconds(group.planningMillis)],
    ["Running", milliseconds(group.runningMillis)],
  ];
  return element("dl.facts", entries.map(([name, value]) =>
    element("div", element("dt", name), element("dd", value))));
}

function branches({ pattern, matches, relaxations, boost, required, words }, position, names) {
  const heading = element("h2.pattern",
    element("span", swatch(position), names.labelled(pattern)),
    element("span.note", count(matches, "match", "matches"), Boolean(words) && `, words by ${words}`,
      boost !== undefined && `, counts × ${number(boost)}`, Boolean(required) && ", required",
      relaxations.length === 0 && ", no rule applies"));
  const items = relaxations.map((relaxation) => element("li",
    element(`span.badge.${relaxation.status}`, relaxation.status),
    element("span", names.relaxation(pattern, relaxation)),
    element("span.note", relaxation.reason)));
  return [heading, items.length > 0 && coloured(element("ul.branches", items), position)];
}

export async function rulesView(run) {
  const { groups } = await run.plan();
  const key = (rule) => JSON.stringify(rule.near ? [rule.near, rule.scale] : [rule.from, rule.to, rule.weight]);
  const applying = new Map();
  for (const group of groups) {
    group.patterns.forEach(({ relaxations }, position) => {
      for (const rule of relaxations.flatMap((relaxation) => relaxation.rules)) {
        applying.set(key(rule), applying.get(key(rule)) ?? { rule, position });
      }
    });
  }
  if (applying.size === 0) {
    const none = run.dataset.hasRules ? "No rule applies to this query." : "This dataset has no rules.";
    const advice = Number(run.parameters.maxSteps) === 0 && run.dataset.hasRules
      ? "Steps is 0, which turns the rules off." : ["Rules find answers that are close. ", miningAdvice()].flat();
    return groups.length === 0 ? [element("p.empty", UNRANKED)] : [element("p.empty", none), element("p.advice", advice)];
  }
  const used = run.answers.why.filter(Boolean).map((why) =>
    new Set(why.patterns.flatMap((part) => part.rules).map(key)));
  const sources = new Map();
  for (const [name, { rule, position }] of applying) {
    const from = rule.near ?? rule.from;
    if (!sources.has(from)) {
      sources.set(from, { position, items: [] });
    }
    const to = rule.near ? `a near value, counting half at a distance of ${run.names.word(rule.scale)}`
      : rule.to === "()" ? "a guess, which always holds" : run.names.ruleSide(rule.to);
    const uses = used.filter((rules) => rules.has(name)).length;
    sources.get(from).items.push(element("li",
      element("span.weight.number", `× ${number(rule.weight)}`),
      element("span", "→ ", to, rule.label ? element("div.note", rule.label) : null),
      uses > 0 && element("span.badge.kept", `in ${count(uses, "answer")}`)));
  }
  return [...sources].flatMap(([from, { position, items }]) => [
    element("h2.pattern", element("span", swatch(position), run.names.ruleSide(from)),
      element("span.note", count(items.length, "rule"))),
    coloured(element("ul.branches", items), position),
  ]);
}
