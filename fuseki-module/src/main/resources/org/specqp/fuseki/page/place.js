// Works out from unfinished SPARQL what is being typed at its end.

const TOKEN = new RegExp([
  /(?<comment>#.*)/,
  /(?<iri><[^<>\s"{}]*>)/,
  /(?<string>"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')(?:@[\w-]*|\^\^(?:<[^<>\s]*>|[\w:-]*))?/,
  /(?<open>"[^"\n]*$|<[^<>\s"{}=]+$)/,
  /(?<variable>[?$][\p{L}\p{N}_]+|_:[\p{L}\p{N}_-]*)/,
  /(?<name>(?:\p{L}[\p{L}\p{N}_.-]*)?:(?:[\p{L}\p{M}\p{N}_:%\-]|\\.|\.+(?=[\p{L}\p{N}_%]))*)/,
  /(?<word>[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}_'\-]|\.(?=[\p{L}\p{N}]))*)/,
  /(?<sign>\S)/,
].map((part) => part.source).join("|"), "gu");

const KEYWORD = /^(BIND|FILTER|GRAPH|LATERAL|MINUS|OPTIONAL|SELECT|SERVICE|UNION|VALUES)$/i;
const TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const AFTER = { subject: "predicate", predicate: "object", object: "end" };

function tokens(text) {
  return [...text.matchAll(TOKEN)].map((match) => ({
    kind: Object.keys(match.groups).find((kind) => match.groups[kind] !== undefined),
    text: match[0],
    start: match.index,
    end: match.index + match[0].length,
  }));
}

export function prefixesOf(text) {
  const all = tokens(text).filter((token) => token.kind !== "comment");
  return Object.fromEntries(all.flatMap(({ text: word }, at) =>
    /^PREFIX$/i.test(word) && all[at + 1]?.text.endsWith(":") && all[at + 2]?.kind === "iri"
      ? [[all[at + 1].text.slice(0, -1), all[at + 2].text.slice(1, -1)]] : []));
}

function iriOf({ kind, text }, prefixes) {
  const colon = text.indexOf(":");
  if (kind === "name" && Object.hasOwn(prefixes, text.slice(0, colon))) {
    return prefixes[text.slice(0, colon)] + text.slice(colon + 1).replace(/\\(.)/g, "$1");
  }
  return kind === "iri" ? text.slice(1, -1) : text === "a" ? TYPE : null;
}

/** Follows the triple patterns through the tokens, and returns the state of the innermost bracket. */
function follow(before, prefixes) {
  const open = [{ slot: "outside" }];
  for (const token of before) {
    const { kind, text } = token;
    const state = open.at(-1);
    const inPatterns = state.slot in AFTER || state.slot === "end";
    if (text === "{") {
      const values = state.slot === "VALUES";
      state.slot = inPatterns || values || state.slot === "clause" ? "subject" : state.slot;
      open.push({ slot: values ? "term" : "subject" });
    } else if (text === "[") {
      state.slot = AFTER[state.slot] ?? state.slot;
      open.push({ slot: "predicate" });
    } else if (text === "(") {
      const inner = state.slot === "outside" || state.slot === "VALUES" ? "outside" : "expression";
      state.slot = state.slot === "clause" ? "subject" : state.slot;
      open.push({ slot: state.slot === "term" ? "term" : inner });
    } else if ("}])".includes(text)) {
      open.splice(Math.max(open.length - 1, 1));
      if (text === ")" && open.at(-1).slot === "predicate") {
        Object.assign(open.at(-1), { slot: "object", predicate: null });
      }
    } else if (kind === "word" && KEYWORD.test(text) && inPatterns) {
      state.slot = { SELECT: "outside", VALUES: "VALUES" }[text.toUpperCase()] ?? "clause";
    } else if (inPatterns && kind === "sign") {
      const path = state.slot === "object" && "/|".includes(text) ? "predicate" : state.slot;
      state.slot = { ".": "subject", ";": "predicate", ",": "object" }[text] ?? path;
      state.inverse = text === "^";
    } else if (inPatterns) {
      if (state.slot === "predicate") {
        state.predicate = state.inverse ? null : iriOf(token, prefixes);
      }
      state.slot = AFTER[state.slot] ?? "end";
    }
  }
  return open.at(-1);
}

/** Returns the tokens that are the object of a pattern, each with its own `iri` and that of its `predicate`. */
export function objectsOf(text) {
  const prefixes = prefixesOf(text);
  const all = tokens(text).filter((token) => token.kind !== "comment");
  return all.flatMap((token, at) => {
    const { slot, predicate } = follow(all.slice(0, at), prefixes);
    return slot === "object" && token.kind !== "sign" ? [{ ...token, predicate, iri: iriOf(token, prefixes) }] : [];
  });
}

/** Plain words in a row on one line are one name, as in "new york". */
function startOfName(all, text) {
  const last = all.at(-1);
  const plain = (token) => token?.kind === "word";
  const blanks = (from, to) => /^ *$/.test(text.slice(from, to));
  let first = all.length;
  for (let end = text.length; plain(all[first - 1]) && blanks(all[first - 1].end, end); end = all[first].start) {
    first--;
  }
  if (first === all.length) {
    return last?.end === text.length && last.kind !== "sign" ? first - 1 : first;
  }
  return first;
}

/**
 * Returns { slot, iri, start, text } for the end of `text`, or null where no name belongs. The slot is subject,
 * predicate, object or term; `iri` is an object's predicate; the name so far begins at `start` and reads `text`.
 */
export function placeAtEnd(text, prefixes) {
  const found = tokens(text);
  if (found.at(-1)?.kind === "comment" && found.at(-1).end === text.length) {
    return null;
  }
  const all = found.filter((token) => token.kind !== "comment");
  let first = startOfName(all, text);
  let state = follow(all.slice(0, first), prefixes);
  // These are whole terms already, once a space follows them.
  const whole = { predicate: /^a$/, object: /^([\d.]+|true|false)$/ }[state.slot];
  if (all[first] && all[first].end < text.length && whole?.test(all[first].text)
      && (state.slot === "predicate" || first === all.length - 1)) {
    state = follow(all.slice(0, ++first), prefixes);
  }
  const kind = all[first]?.kind;
  const start = all[first]?.start ?? text.length;
  const typed = text.slice(start);
  const slot = state.slot === "expression" && kind === "name" ? "term" : state.slot;
  const reserved = (slot === "subject" && KEYWORD.test(all[first]?.text)) || /^(sq|xsd):/.test(typed);
  if (!(slot in AFTER || slot === "term") || ["variable", "iri", "string"].includes(kind) || reserved) {
    return null;
  }
  const name = kind === "name" ? typed.slice(typed.indexOf(":") + 1) : typed.replace(/^<(.*[/#])?/, "");
  return { slot, iri: slot === "object" ? state.predicate : null, start, text: name };
}

/** Returns how many characters at the start of `text` finish a name that the cursor is inside. */
export function restOfName(text, typed) {
  const quoted = typed.startsWith('"') && /^[^"]*"(@[\w-]+|\^\^\S+)?/.exec(text);
  const bracketed = typed.startsWith("<") && /^[^<>\s]*>/.exec(text);
  return (quoted || bracketed || /^([\p{L}\p{M}\p{N}_:%-]|\.(?=[\p{L}\p{N}]))*/u.exec(text))[0].length;
}
