// The controls for a query's settings.
import { count, element } from "./dom.js";

const NAMES = ["scoreShare", "maxDropped", "rarity", "mode", "maxSteps", "normalize", "rankAll"];
/** For the settings that neither the link nor the dataset gives. */
const CLOSEST_FIRST = { scoreShare: 0.01, maxDropped: 2 };
const OTHER_VALUES = {
  scoreShare: (value) => `scores count ${value}`,
  rarity: (value) => `more, by ${value}`,
  maxDropped: (value) => (/^\d+$/.test(value) ? `up to ${count(Number(value), "pattern")}` : value),
};

const control = (name) => document.getElementById(name);

export function settings() {
  return Object.fromEntries(NAMES.map((name) =>
    [name, String(control(name).type === "checkbox" ? control(name).checked : control(name).value)]));
}

export function set(name, value) {
  const input = control(name);
  if (input.type === "checkbox") {
    input.checked = value === "true";
    return;
  }
  if (!(name in OTHER_VALUES)) {
    input.value = value;
    return;
  }
  input.querySelector(".other")?.remove();
  const listed = [...input.options].find((option) => value !== "" && Number(option.value) === Number(value));
  const option = listed ?? Object.assign(element("option.other", OTHER_VALUES[name](value)), { value });
  if (!listed) {
    input.append(option);
  }
  option.selected = true;
}

export function fillSettings(link, dataset) {
  NAMES.forEach((name) => set(name, link.get(name) ?? String(dataset[name] ?? CLOSEST_FIRST[name])));
}

export function onSettingChange(listener) {
  NAMES.forEach((name) => control(name).addEventListener("change", listener));
}
