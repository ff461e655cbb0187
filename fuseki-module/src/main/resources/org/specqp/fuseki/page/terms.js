// Shows RDF terms, which the server sends in N-Triples syntax.
import { element, number } from "./dom.js";

const TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
const LITERAL = /^"(.*)"(?:@[\w-]+|\^\^<(.*)>)?$/s;
const FLOATING = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(double|float)$/;
const BARE = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(integer|decimal|boolean)$/;
const XSD = /^<http:\/\/www\.w3\.org\/2001\/XMLSchema#(\w+)>$/;
const ESCAPES = { t: "\t", n: "\n", r: "\r", b: "\b", f: "\f" };

function unescaped(text) {
  return text.replace(/\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.)/g, (_, code) =>
    code.length > 1 ? String.fromCodePoint(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code));
}

export function iriOf(term) {
  return /^<[^<]/.test(term) ? unescaped(term.slice(1, -1)) : null;
}

/** The value of an xsd:double or xsd:float, or null. */
export function floatingValue(term) {
  const literal = LITERAL.exec(term ?? "");
  const value = literal && FLOATING.test(literal[2]) ? Number(literal[1]) : NaN;
  return Number.isFinite(value) ? value : null;
}

/** Names terms by the prefixes of one query and the labels of what it shows. */
export class Names {
  constructor(prefixes, labels) {
    this.prefixes = Object.entries(prefixes).sort(([, a], [, b]) => b.length - a.length);
    this.labels = new Map();
    this.learn(labels);
  }

  learn(labels) {
    Object.entries(labels).forEach(([iri, label]) => this.labels.set(iri, label));
  }

  /** As a query would write it. */
  short(term) {
    const typed = LITERAL.exec(term);
    if (typed?.[2]) {
      return BARE.test(typed[2]) ? typed[1] : `"${typed[1]}"^^${this.short(`<${typed[2]}>`).replace(XSD, "xsd:$1")}`;
    }
    const iri = iriOf(term);
    const prefix = iri && this.prefixes.find(([, start]) => iri.startsWith(start));
    return prefix ? `${prefix[0]}:${iri.slice(prefix[1].length)}` : term;
  }

  /** As a sentence would: an IRI's label or last part, or a literal's text. */
  word(term) {
    const iri = iriOf(term);
    if (iri) {
      return this.labels.get(iri) ?? /[^/#:]+(?=[/#]?$)/.exec(iri)?.[0] ?? iri;
    }
    const literal = LITERAL.exec(term);
    return literal ? unescaped(literal[1]) : term;
  }

  /** The one word that says most of a pattern. */
  gist([subject, predicate, object]) {
    return this.word([object, subject].find((term) => !term.startsWith("?")) ?? predicate);
  }

  pattern([subject, predicate, object]) {
    const verb = predicate === TYPE ? "a" : this.short(predicate);
    return `${this.short(subject)} ${verb} ${this.short(object)}`;
  }

  /** A pattern or triple as code, with labels in place of the IRIs that have one. */
  labelled(pattern) {
    const [subject, predicate, object] = pattern.map((term) => this.#term(term));
    return element("code", subject, " ", pattern[1] === TYPE ? "a" : predicate, " ", object);
  }

  /** One side of a rule, in the same style. */
  ruleSide(text) {
    const pieces = text.split(/(<[^<>\s]*>|"(?:[^"\\]|\\.)*")/);
    return element("code", pieces.map((piece) => this.#term(piece)));
  }

  #term(term) {
    const label = this.labels.get(iriOf(term));
    return label ? Object.assign(element("span.label", label), { title: this.short(term) }) : this.short(term);
  }

  /** Such as "singer → vocalist × 0.8"; whole patterns where more than one term changes. */
  relaxation(pattern, { alternative, weight, rules, binds }) {
    const times = `×\u00a0${number(weight)}`;
    const rule = rules.at(-1);
    if (!rule) {
      return `the rules of further terms that fit ${times}`;
    }
    if (rule.near) {
      const value = alternative[0]?.[2];
      const other = LITERAL.test(value ?? "") && value !== pattern[2];
      return other ? `${this.word(value)}, near ${this.word(pattern[2])} ${times}` : `values near ${this.word(pattern[2])}`;
    }
    if (alternative.length === 0) {
      const [value] = Object.values(binds ?? {});
      return `guessed: ${value ? this.word(value) : this.gist(pattern)} ${times}`;
    }
    if (binds) {
      const grounds = alternative.map((part) => part.filter((term) => !term.startsWith("?")).map((term) => this.word(term)));
      const values = Object.values(binds).map((value) => this.word(value));
      return `${values.join(", ")} suggested by ${grounds.map((words) => words.join(" ")).join(", ")} ${times}`;
    }
    const changed = [0, 1, 2].filter((place) => pattern[place] !== alternative[0][place]);
    const words = (terms) => terms.map((term) => this.word(term)).join(" ");
    let [from, to] = [words(pattern), alternative.map(words).join(", ")];
    if (alternative.length === 1 && changed.length === 1) {
      const [before, after] = [pattern[changed[0]], alternative[0][changed[0]]];
      const style = this.word(before) === this.word(after) ? "short" : "word";
      [from, to] = [this[style](before), this[style](after)];
    } else if (alternative.length === 1 && pattern[0] === alternative[0][2] && pattern[2] === alternative[0][0]) {
      [from, to] = [this.word(pattern[1]), `inverse of ${this.word(alternative[0][1])}`];
    }
    return `${from} → ${to} ${times}`;
  }

  /** An answer's value: its label if it has one, and a link only for an http(s) IRI. */
  value(term) {
    const iri = iriOf(term);
    if (!iri) {
      const floating = floatingValue(term);
      return element("span", floating === null ? this.word(term) : number(floating));
    }
    const web = /^https?:\/\//i.test(iri);
    const shown = element(web ? "a" : "span", this.labels.get(iri) ?? this.short(term));
    shown.title = iri;
    if (web) {
      Object.assign(shown, { href: iri, target: "_blank", rel: "noopener noreferrer" });
    }
    return shown;
  }
}
