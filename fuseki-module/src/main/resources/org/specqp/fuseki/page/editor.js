// A plain textarea, over a coloured copy of its text with line numbers.
import { element } from "./dom.js";

const TOKEN = new RegExp([
  /(?<iri><[^<>\s"]*>)/,
  /(?<string>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/,
  /(?<comment>#.*)/,
  /(?<variable>[?$]\w+)/,
  /(?<ranking>\bsq:\w+)/,
  /(?<name>[\w-]*:[\w-]*)/,
  /(?<keyword>\b[A-Za-z_]+\b)/,
].map((part) => part.source).join("|"), "g");

function colourLine(line) {
  const pieces = [];
  let done = 0;
  for (const match of line.matchAll(TOKEN)) {
    const [kind] = Object.entries(match.groups).find(([, text]) => text !== undefined);
    pieces.push(line.slice(done, match.index), element(`span.${kind}`, match[0]));
    done = match.index + match[0].length;
  }
  return element("div", pieces, line.slice(done));
}

export class Editor {
  constructor(input, colours, lines) {
    Object.assign(this, { input, colours, lines });
    input.addEventListener("input", () => this.paint());
    input.addEventListener("scroll", () => (colours.scrollLeft = input.scrollLeft));
  }

  get text() {
    return this.input.value;
  }

  set text(text) {
    this.input.value = text;
    this.paint();
  }

  /** Redraws, marking the line with this number, if any. */
  paint(wrongLine) {
    const lines = this.text.split("\n");
    this.colours.replaceChildren(...lines.map(colourLine));
    this.lines.replaceChildren(...lines.map((_, index) => element("div", index + 1)));
    this.colours.scrollLeft = this.input.scrollLeft;
    for (const column of [this.colours, this.lines]) {
      column.children[wrongLine - 1]?.classList.add("wrong");
    }
    this.input.setAttribute("aria-invalid", Boolean(wrongLine));
  }

  moveTo(line, column) {
    const before = this.text.split("\n").slice(0, line - 1);
    const place = before.reduce((sum, text) => sum + text.length + 1, Math.max(column - 1, 0));
    this.input.focus();
    this.input.setSelectionRange(place, place);
    this.lines.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }
}
