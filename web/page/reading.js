// Turns a file into events or bytes, in the way that the user chose or else the first that fits.

import { describe } from "../src/index.js";
import { columnsOf } from "./columns.js";
import { run } from "./command.js";

/** @typedef {"events" | "table" | "positions" | "runs" | "bits" | "bytes" | "stream" | "recovery"} Way */

/**
 * @typedef {object} Choice
 * @property {Way} way
 * @property {string} [column]
 * @property {string} [condition] A relation and a value, such as `>15`. Without one, the column holds events.
 */

/**
 * @typedef {object} Reading It has `stream`, `bytes` or `failure`.
 * @property {Choice} choice
 * @property {string[]} args Those with which the command line does the same.
 * @property {string[]} notes
 * @property {Uint8Array<ArrayBuffer>} [stream]
 * @property {Uint8Array<ArrayBuffer>} [bytes]
 * @property {string} [failure]
 */

const MAGIC = [0xf9, 0x67];
const MAX_COLUMNS_TRIED = 64;

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {Choice} choice
 * @returns {Promise<Reading>}
 */
export async function readAs(bytes, choice) {
  const args = argsFor(choice);
  if (choice.way === "bytes") return { choice, args, notes: [], bytes };
  if (choice.way === "table" && !choice.column) return { choice, args, notes: [], failure: "pick a column" };
  // Decoding every block finds all damage, and writes nothing.
  const { isSuccess, output, messages } = await run(choice.way === "stream" ? ["test"] : args, bytes);
  const stream = choice.way === "stream" ? bytes : new Uint8Array(await output.arrayBuffer());
  const isSalvaged = choice.way === "recovery" && (await run(["test"], stream)).isSuccess;
  if (isSuccess || isSalvaged) return { choice, args, notes: messages, stream };
  return { choice, args, notes: messages.slice(0, -1), failure: messages.at(-1) ?? "it could not be read" };
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} name
 * @returns {Promise<Reading>}
 */
export async function readAnyhow(bytes, name) {
  if (/\.gzm$/i.test(name) || MAGIC.every((byte, index) => bytes[index] === byte)) {
    return readAs(bytes, { way: "stream" });
  }
  /** @type {(reading: Reading) => boolean} */
  const hasEvents = ({ stream }) => stream !== undefined && describe(stream).length > 0;
  const events = await readAs(bytes, { way: "events" });
  if (hasEvents(events)) return events;
  const columns = columnsOf(bytes);
  const isTable = columns.length > 1;
  /** @type {Choice[]} */
  const choices = isTable
    ? columns.slice(0, MAX_COLUMNS_TRIED).map(({ key }) => ({ way: "table", column: key }))
    : [];
  for (const choice of [/** @type {Choice} */ ({ way: "positions" }), ...choices]) {
    const reading = await readAs(bytes, choice);
    if (hasEvents(reading)) return reading;
  }
  const reason = isTable ? "no column is all true or false; pick one, and a condition" : events.failure;
  const isPlainlyBytes = !reason || reason.includes("`gizmo compress`");
  return { ...(await readAs(bytes, { way: "bytes" })), notes: isPlainlyBytes ? [] : [`read as bytes, not events: ${reason}`] };
}

/** @param {Choice} choice */
function argsFor({ way, column = "", condition }) {
  switch (way) {
    case "events":
      return ["encode"];
    case "table":
      return ["encode", condition ? `--where=${column}${condition}` : `--column=${column}`];
    case "bytes":
      return ["compress"];
    case "stream":
      return ["-d"];
    case "recovery":
      return ["recover"];
    default:
      return ["encode", `--from=${way}`];
  }
}
