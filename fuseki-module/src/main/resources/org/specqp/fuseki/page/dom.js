// Builds elements. Strings always become text nodes, so data is never read as markup.

const COLOURS = 6;

/** `kind` is a tag with optional classes, such as "span.chip". Null and false are left out. */
export function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  made.append(...children.flat().filter((child) => child !== null && child !== false));
  return made;
}

export function button(text, onClick) {
  const made = Object.assign(element("button", text), { type: "button" });
  made.addEventListener("click", onClick);
  return made;
}

/** Gives an element the colour of the pattern at this position. */
export function coloured(made, position) {
  made.style.setProperty("--part", `var(--part${position % COLOURS})`);
  return made;
}

export function swatch(position) {
  return coloured(element("span.swatch"), position);
}

/** A piece of a bar, `share` of its length. */
export function segment(share) {
  const made = element("span");
  made.style.width = `${100 * (share || 0)}%`;
  return made;
}

export function table(headings, rows) {
  const head = element("tr", headings.map((heading) => element("th", heading)));
  const body = rows.map((cells) => element("tr", cells.map((cell) => element("td", cell))));
  return element("div.scroller", element("table", element("thead", head), element("tbody", body)));
}

export function number(value) {
  const digits = Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 3 };
  return value.toLocaleString("en", digits);
}

export function milliseconds(value) {
  return `${value.toLocaleString("en", { maximumFractionDigits: value < 10 ? 2 : 0 })} ms`;
}

export function count(amount, one, many = `${one}s`) {
  return `${number(amount)} ${amount === 1 ? one : many}`;
}
