// What to try next, where there is no answer or no rule.
import { button, element } from "./dom.js";

export function miningAdvice() {
  return [
    "Stop the server, mine some with ", element("code", "./specqp mine --loc DIR > rules.ttl"),
    ", and serve with ", element("code", "--rules rules.ttl"), ".",
  ];
}

export function withoutRules(run) {
  return !run.dataset.hasRules && element("p.advice",
    element("b", "This dataset has no rules, "), "so nothing can stand in for a pattern. ", miningAdvice());
}

export function nextSteps(run, groups) {
  const { maxDropped, maxSteps } = run.parameters;
  const patterns = groups.flatMap((group) => group.patterns);
  const widest = Math.max(0, ...groups.map((group) => group.patterns.length));
  const blamed = groups.some((group) => group.emptyPatterns);
  const relaxable = patterns.some((pattern) => pattern.relaxations.length > 0);
  const offer = (text, name, value) => button(text, () => run.change(name, String(value)));
  const steps = [
    groups.length === 0 && ["Add ", element("code", "BIND(sq:score() AS ?score)"),
      " after the patterns, so that they are ranked and relaxed."],
    groups.length > 0 && !blamed && "The ranked patterns have answers, but the rest of the query removes them all. "
      + "Look at its filters, and at the patterns after the score.",
    blamed && Number(maxDropped) < widest - 1
      && offer("Let answers miss one more pattern", "maxDropped", Number(maxDropped) + 1),
    blamed && run.dataset.hasRules && Number(maxSteps) === 0 && offer("Turn the rules on", "maxSteps", 1),
    blamed && relaxable && Number(maxSteps) === 1 && offer("Apply two rules in a row", "maxSteps", 2),
    (blamed || groups.length === 0) && "Check the names: type one again in plain words, and pick it from the list.",
    blamed && !run.dataset.hasRules && ["This dataset has no rules. ", miningAdvice()].flat(),
  ];
  return element("div.advice", element("b", "What to try next"),
    element("ul", steps.filter(Boolean).map((step) => element("li", step))));
}
