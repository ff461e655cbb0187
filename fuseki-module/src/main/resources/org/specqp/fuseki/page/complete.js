// Offers the dataset's names as one types, and writes the chosen one into the query.
import { count, element } from "./dom.js";
import { placeAtEnd, prefixesOf, restOfName } from "./place.js";
import { ask } from "./server.js";

const KEYWORDS = ["BIND", "FILTER", "GRAPH", "MINUS", "OPTIONAL", "UNION", "VALUES"];
const PATIENCE_MILLIS = 2000;
const HELP = "Type a name in plain words and pick it, or press Ctrl+Space.";
const COVERAGE = {
  reading: "Still reading the names in this dataset, so some are missing.",
  part: "This dataset is too large to search as you type: the list covers only part of it.",
};

export class Completer {
  #requests = new AbortController();
  #reading = new Set();
  /** The comments that only repeat a label, and so may be replaced with their term. */
  #labels = new Set();

  /** `dataset` is a function for the chosen one, and `help` the element for remarks. */
  constructor(mirror, dataset, help) {
    Object.assign(this, { mirror, dataset, help });
    mirror.addKeyMap({ "Ctrl-Space": () => this.#open() });
    mirror.on("change", (_, { origin }) => {
      const typed = ["+input", "*compose", "+delete"].includes(origin);
      const place = typed && !mirror.state.completionActive && this.#place();
      if (place && (place.typed !== "" || (place.slot === "object" && place.spaced))) {
        this.#open();
      }
    });
    mirror.on("endCompletion", () => this.#requests.abort());
    this.#say(null);
  }

  learn(labels) {
    labels.forEach((label) => this.#labels.add(label.trim()));
  }

  /** Has the server read the names, if they are not fresh; an open list then shows them. */
  async prepare() {
    const dataset = this.dataset();
    if (!dataset || this.#reading.has(dataset)) {
      return;
    }
    this.#reading.add(dataset);
    const state = await ask(dataset, "names").catch(() => null);
    this.#reading.delete(dataset);
    if (state && dataset === this.dataset()) {
      this.#say(COVERAGE[state.coverage]);
      const list = this.mirror.state.completionActive;
      // Not under the hands of somebody who is choosing.
      if (!state.due && !list?.widget?.selectedHint) {
        list?.update();
      }
    }
  }

  #say(remark) {
    this.help.textContent = remark ?? HELP;
    this.help.classList.toggle("remark", Boolean(remark));
  }

  #open() {
    const opened = this.mirror.changeGeneration(true);
    this.mirror.showHint({
      hint: () => this.#hints(!this.mirror.isClean(opened)),
      completeSingle: false,
      closeCharacters: /[()[\]{};,>]/,
      paddingForScrollbar: false,
      extraKeys: { Home: leave("goLineStartSmart"), End: leave("goLineEnd") },
    });
  }

  #place() {
    const before = this.mirror.getRange({ line: 0, ch: 0 }, this.mirror.getCursor());
    const prefixes = prefixesOf(this.mirror.getValue());
    const place = placeAtEnd(before, prefixes);
    return place && { ...place, prefixes, typed: before.slice(place.start), spaced: /\S +$/.test(before) };
  }

  async #hints(typedSince) {
    const place = this.#place();
    const dataset = this.dataset();
    // Once a name is finished, Enter must begin a line again.
    if (!place || !dataset || (typedSince && place.typed === "" && place.slot !== "object")) {
      this.mirror.closeHint();
      this.#say(null);
      return null;
    }
    this.#requests.abort();
    const { signal } = (this.#requests = new AbortController());
    const wanted = {
      place: place.slot === "predicate" ? "predicate" : place.iri ? "object" : "entity",
      iri: place.iri,
      text: place.text,
      prefixes: place.prefixes,
    };
    let reply;
    try {
      const either = AbortSignal.any([signal, AbortSignal.timeout(PATIENCE_MILLIS)]);
      reply = await ask(dataset, `complete ${JSON.stringify(wanted)}`, {}, either);
    } catch (failure) {
      if (!signal.aborted) {
        this.#say(`No names to offer. ${failure.name === "TimeoutError" ? "The search took too long." : failure.message}`);
      }
      return null;
    }
    if (reply.due) {
      this.prepare();
    }
    return this.#list(place, reply);
  }

  #list(place, { items, coverage, elsewhere }) {
    const keywords = KEYWORDS.filter((word) =>
      place.slot === "subject" && place.typed !== "" && word.startsWith(place.typed.toUpperCase()));
    const list = [...keywords.map((word) => ({ text: word })), ...items.map((item) => ({
      text: [item.predicate, item.term].filter(Boolean).join(" "),
      render: (line) => line.append(...rendered(item)),
      hint: () => this.#write(item),
    }))];
    const nothing = list.length === 0 && place.text.trim() !== "" && `Nothing here is called “${place.text.trim()}”.`;
    const others = elsewhere && "This predicate has no such value. These names occur elsewhere.";
    this.#say(COVERAGE[coverage] ?? (nothing || others || null));
    return {
      list,
      from: this.mirror.posFromIndex(place.start),
      to: this.mirror.getCursor(),
      // Enter after a name that is already whole must not swap it for another.
      selectedHint: Math.max(list.findIndex(({ text }) => text === place.typed), 0),
    };
  }

  /** The place is worked out anew, since more may have been typed while the list was on its way. */
  #write({ predicate, term, label, declarations }) {
    const { mirror } = this;
    const place = this.#place();
    if (!place) {
      return;
    }
    const cursor = mirror.getCursor();
    const line = mirror.getLine(cursor.line);
    const end = cursor.ch + restOfName(line.slice(cursor.ch), place.typed);
    const rest = /^\s*([.;,]?)\s*(?:#(.*))?$/.exec(line.slice(end));
    const ends = term && (place.slot === "object" || place.slot === "predicate");
    const goesOn = !ends && place.slot !== "term" && line.slice(end).trim() === "";
    let text = [predicate, term].filter(Boolean).join(" ") + (goesOn ? " " : "");
    let to = { line: cursor.line, ch: end };
    if (ends && rest && (rest[2] === undefined || this.#labels.has(rest[2].trim()))) {
      text += ` ${rest[1] || "."}${label ? `  # ${label}` : ""}`;
      to = { line: cursor.line, ch: line.length };
    }
    this.learn(label ? [label] : []);
    mirror.replaceRange(text, mirror.posFromIndex(place.start), to, "complete");
    mirror.setCursor(mirror.posFromIndex(place.start + text.length));
    mirror.replaceRange(declarations, { line: 0, ch: 0 }, null, "complete");
    if (goesOn) {
      setTimeout(() => this.#open());
    }
  }
}

function leave(command) {
  return (mirror, list) => {
    list.close();
    mirror.execCommand(command);
  };
}

function rendered({ predicate, term, label, description, uses }) {
  const code = [predicate, term].filter(Boolean).join(" ");
  const name = label ?? term ?? predicate;
  const about = [name !== code && element("code", code), description && element("span", description)].filter(Boolean);
  return [
    element("span.name", name),
    element("span.uses.number", count(uses, "use")),
    ...(about.length > 0 ? [element("span.about", about)] : []),
  ];
}
