// Reads and writes a pattern's {| sq:required true ; sq:boost 2 |} in the text of a query.
import { objectsOf, prefixesOf } from "./place.js";
import { iriOf } from "./terms.js";

const SQ = "urn:specqp:";

/** Tells whether a token of the query spells a term of the server's. */
function spells({ kind, text, iri }, term) {
  const content = (literal) => /^(["']+)(.*)\1/s.exec(literal)?.[2].replace(/\\(?=["'])/g, "") ?? literal;
  if (iri !== null) {
    return iri === iriOf(term);
  }
  return kind === "variable" ? text.replace("$", "?") === term : content(text) === content(term);
}

/**
 * Returns the annotation of the pattern at a position, or null if it is not written in a plain way. It has the
 * `notes` between {| and |}, and a function that gives the edit by which one of ours is set or, if null, removed.
 */
export function annotationOf(query, patterns, position) {
  const [, predicate, object] = patterns[position];
  const alike = (other) => other[1] === predicate && other[2] === object;
  const token = objectsOf(query)
    .filter((each) => each.predicate === iriOf(predicate) && spells(each, object))
    .at(patterns.slice(0, position).filter(alike).length);
  if (!token) {
    return null;
  }
  const written = /^\s*\{\|([^"'#{}]*)\|\}/.exec(query.slice(token.end));
  if (!written && /^\s*(\{\||~)/.test(query.slice(token.end))) {
    return null;
  }
  const notes = (written?.[1] ?? "").split(";").map((note) => note.trim()).filter(Boolean);
  const spelled = (name) => (prefixesOf(query).sq === SQ ? `sq:${name}` : `<${SQ}${name}>`);
  const isAbout = (name) => (note) => note.startsWith(spelled(name));
  return {
    value: (name) => notes.find(isAbout(name))?.slice(spelled(name).length).trim(),
    edit: (name, value) => {
      const kept = [...notes.filter((note) => !isAbout(name)(note)), ...(value ? [`${spelled(name)} ${value}`] : [])];
      const text = kept.length > 0 ? ` {| ${kept.join(" ; ")} |}` : "";
      return query.slice(0, token.end) + text + query.slice(token.end + (written?.[0].length ?? 0));
    },
  };
}
