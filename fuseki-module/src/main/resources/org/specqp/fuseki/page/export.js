// Takes results and queries away from the page.
import { element } from "./dom.js";
import { endpointOf } from "./server.js";

/** Between single quotes, a POSIX shell gives no character a meaning. */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** A terminal acts on control characters even between quotes, so a value with one is sent encoded. */
function field([name, value]) {
  if (/^[\w.]+$/.test(value)) {
    return `-d ${name}=${value}`;
  }
  return /[^\P{Cc}\n]|\p{Cf}/u.test(value)
    ? `--data-raw ${quoted(String(new URLSearchParams({ [name]: value })))}`
    : `--data-urlencode ${quoted(`${name}=${value}`)}`;
}

export function curlCommand(dataset, { query, ...settings }) {
  return [
    `curl --globoff ${quoted(endpointOf(dataset))} -H 'Accept: application/sparql-results+json'`,
    Object.entries(settings).map(field).join(" "),
    field(["query", query]),
  ].join(" \\\n  ");
}

/** Tells whether it worked: browsers offer the clipboard only to secure pages. */
export async function copy(text) {
  return (await navigator.clipboard?.writeText(text).then(() => true, () => false)) ?? false;
}

export function downloadCsv(text) {
  // Without the byte order mark, Excel does not read UTF-8.
  const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv;charset=utf-8" }));
  Object.assign(element("a"), { href, download: "answers.csv" }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
