// The ranked answers, each with its score split by pattern.
import { nextSteps, withoutRules } from "./advice.js";
import { button, coloured, element, number, segment, swatch, table } from "./dom.js";
import { annotationOf } from "./importance.js";
import { floatingValue, iriOf } from "./terms.js";

export async function answersView(run) {
  return [...run.answers.warnings.map((warning) => element("p.unknown", warning)), ...await ranking(run)];
}

async function ranking(run) {
  const { rows, why, columns, more } = run.answers;
  if (rows.length === 0) {
    return nothingFound(run);
  }
  const explained = why.find(Boolean);
  if (!explained) {
    const cells = rows.map((row) => row.map((term) => term && run.names.value(term)));
    return [
      table(columns.map((column) => `?${column}`), cells),
      element("p.note", "Score bars need BIND(sq:score() AS ?score), without DISTINCT or grouping."),
      more && cutShort(rows),
    ];
  }
  const best = Math.max(...why.map((reason) => reason?.score ?? 0));
  const shown = columns.map((_, column) => column).filter((column) =>
    !rows.every((row, rank) => floatingValue(row[column]) === why[rank]?.score));
  const items = rows.map((row, rank) => {
    const values = shown.filter((column) => row[column] !== null)
      .map((column, place) => cell(columns[column], row[column], place === 0, run.names));
    const entity = shown.map((column) => row[column]).filter((term, place) => columns[shown[place]] !== "graph")
      .find((term) => term && iriOf(term));
    return element("li", answer(rank, values, why[rank], best, run.names), entity ? moreLike(entity, run) : null);
  });
  const legend = patternList(explained.patterns.map((part) => part.pattern), run);
  legend.append(element("li.note", element("span.swatch.relaxed"), "relaxed"));
  return [legend, element("ol.answers", items), more && cutShort(rows), withoutRules(run)];
}

function moreLike(entity, run) {
  const offer = button("More like this", async () => {
    offer.disabled = true;
    await run.findLike(iriOf(entity), (failure) => offer.replaceWith(element("p.note", failure.message)));
  });
  offer.classList.add("like", "quiet");
  offer.setAttribute("aria-label", `More like this: ${run.names.word(entity)}`);
  return offer;
}

function cutShort(rows) {
  return element("p.note", `Only the first ${rows.length} rows are shown.`);
}

function patternList(patterns, run) {
  return element("ul.legend", patterns.map((pattern, position) =>
    element("li", swatch(position), run.names.labelled(pattern), importance(patterns, position, run))));
}

/** Buttons that write into the query how much a pattern counts. Alone, it has nothing to outweigh. */
function importance(patterns, position, run) {
  const notes = annotationOf(run.parameters.query, patterns, position);
  if (!notes || (patterns.length === 1 && !notes.value("required") && !notes.value("boost"))) {
    return null;
  }
  const toggle = (text, title, name, isOn, value) => {
    const made = button(text, () => run.rewrite(notes.edit(name, isOn ? null : value)));
    made.setAttribute("aria-pressed", isOn);
    made.setAttribute("aria-label", `${title}: ${run.names.gist(patterns[position])}`);
    return Object.assign(made, { title });
  };
  const boost = notes.value("boost");
  return [
    toggle("must", "No answer may miss this", "required", notes.value("required") === "true", "true"),
    toggle(`×${boost ?? 2}`, "Make this count more", "boost", Boolean(boost), "2"),
  ];
}

/** A rule may give more than the pattern as written, which still matches. Words then may have fitted less. */
function isRelaxed(part) {
  return part.rules.length > 0 && (part.asWritten === undefined || Boolean(part.words));
}

async function nothingFound(run) {
  const { groups } = await run.plan();
  const patterns = groups.flatMap((group) => group.emptyPatterns ?? []);
  if (patterns.length === 0) {
    return [element("p.empty", "No answers."), nextSteps(run, groups)];
  }
  const blame = patterns.length === 1 ? "this pattern" : "these patterns together";
  return [
    element("p.empty", `No answers. Even relaxed, nothing matches ${blame}:`),
    patternList(patterns, run),
    nextSteps(run, groups),
  ];
}

function cell(column, term, first, names) {
  return first
    ? element("span.main", names.value(term))
    : element("span", element("span.note", `?${column} `), names.value(term));
}

function answer(rank, values, why, best, names) {
  const place = element("span.rank.number", rank + 1);
  if (!why) {
    return element("div.answer", place, element("span.terms", values));
  }
  const marks = why.patterns.map((part, position) => mark(part, position, names)).filter(Boolean);
  const chips = marks.length > 0 ? marks : element("span.badge.exact", "exact");
  const summary = element("summary.answer", place, element("span.terms", values, chips),
    element("span.score.number", score(why.score, best)), scoreBar(why, best, names));
  return element("details", summary, breakdown(why, names));
}

function mark(part, position, names) {
  if (part.dropped) {
    const chip = element("span.chip.dropped", `misses ${names.gist(part.pattern)}`);
    return Object.assign(coloured(chip, position), { title: names.pattern(part.pattern) });
  }
  const near = part.rules.some((rule) => rule.near);
  if (part.words) {
    const found = part.words.map(({ text, fit }) => (fit < 1 ? `“${text}” × ${number(fit)}` : `“${text}”`)).join(", ");
    const rule = isRelaxed(part) ? `, then ${names.relaxation(withTerms(part), withoutFit(part))}` : "";
    return (rule || part.words.some(({ fit }) => fit < 1)) && coloured(element("span.chip", found + rule), position);
  }
  return isRelaxed(part)
    && coloured(element(near ? "span.chip.near" : "span.chip", names.relaxation(part.pattern, part)), position);
}

/** Returns a pattern with the terms that were found in place of its words. */
function withTerms({ pattern, words }) {
  const terms = words.map(({ term }) => term);
  return pattern.map((term) => (term.endsWith("^^<urn:specqp:words>") ? terms.shift() : term));
}

function withoutFit(part) {
  return { ...part, weight: part.words.reduce((weight, { fit }) => weight / fit, part.weight) };
}

/** With as many decimals as the best one needs, so that a column of scores lines up. */
function score(value, best) {
  const decimals = best > 0 ? Math.min(Math.max(3 - Math.floor(Math.log10(best)), 0), 12) : 0;
  return value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

function scoreBar(why, best, names) {
  const segments = why.patterns.map((part, position) => {
    const piece = coloured(segment(part.contribution / best), position);
    piece.classList.toggle("relaxed", isRelaxed(part));
    piece.title = `${names.pattern(part.pattern)}: ${number(part.contribution)}`;
    return piece;
  });
  const bar = element("span.track", segments);
  bar.setAttribute("role", "img");
  bar.setAttribute("aria-label", segments.map((piece) => piece.title).join("; "));
  return bar;
}

function breakdown(why, names) {
  const rows = why.patterns.map((part, position) => [
    part.triples.length > 0
      ? [...part.triples.map((match) => element("div", swatch(position), names.labelled(match.triple))),
        part.rules.length > 0 && !isRelaxed(part) && element("div.note", "Also matches as written; this gives more.")]
      : element("div", swatch(position), names.labelled(part.pattern),
        element("span.note", part.dropped ? " is missed" : " is guessed")),
    part.triples.map((match) =>
      element("div.number", `${number(match.rawScore)} of ${number(match.bestScore)}`)),
    number(part.weight) + (part.boost === undefined ? "" : ` × ${number(part.boost)}`),
    element("b.number", number(part.contribution)),
  ]);
  return table(["Matched", "Raw score", "Weight", "Adds"], rows);
}
