// The controls that say how a file is to be read.

import { byId } from "./dom.js";

/** @typedef {import("./reading.js").Choice} Choice */

const form = byId("choice", HTMLFormElement);
const way = byId("way", HTMLSelectElement);
const column = byId("column", HTMLSelectElement);
const relation = byId("relation", HTMLSelectElement);
const value = byId("value", HTMLInputElement);

/** The relations that take no value. */
const WHOLE_CONDITIONS = new Map([
  ["true", ""],
  ["empty", "="],
  ["filled", "!="],
]);

/** A table that was read as bytes still offers its columns. */
let isTable = false;

/** @param {(choice: Choice) => void} choose */
export function onChoice(choose) {
  /** @param {Event} event */
  const update = (event) => {
    event.preventDefault();
    if ([column, relation, value].some((control) => control === event.target) && column.value) way.value = "table";
    arrange();
    const condition = WHOLE_CONDITIONS.get(relation.value) ?? relation.value + value.value;
    const isUnfinished = !column.value || (!WHOLE_CONDITIONS.has(relation.value) && !value.value.trim());
    if (way.value === "table" && isUnfinished) return;
    choose({ way: /** @type {Choice["way"]} */ (way.value), column: column.value, condition });
  };
  form.addEventListener("change", update);
  form.addEventListener("submit", (event) => event.preventDefault());
}

export function hideChoice() {
  form.hidden = true;
}

/**
 * Shows how a new file was read.
 * @param {NonNullable<import("./job.js").Report["reading"]>} reading
 */
export function offerChoice({ choice, columns }) {
  form.reset();
  column.replaceChildren(new Option("Pick one…", ""), ...columns.map(({ label, key }) => new Option(label, key)));
  isTable = columns.length > 1;
  column.value = choice.column ?? "";
  relation.value = [...WHOLE_CONDITIONS].find(([, condition]) => condition === choice.condition)?.[0] ?? "true";
  way.value = choice.way;
  arrange();
  form.hidden = false;
}

function arrange() {
  const hasColumns = way.value === "table" || (isTable && way.value === "bytes");
  byId("column-field").hidden = byId("relation-field").hidden = !hasColumns;
  byId("value-field").hidden = !hasColumns || WHOLE_CONDITIONS.has(relation.value);
}
