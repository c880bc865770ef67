// Turns a file into events or bytes, in the way that the user chose or else the first that fits.

import { describe } from "../src/index.js";
import { columnsOf } from "./columns.js";
import { run } from "./command.js";

/**
 * @typedef {"events" | "table" | "positions" | "runs" | "bits" | "roaring" | "roaring64" | "bytes"
 *   | "stream" | "recovery"} Way
 */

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
 * @property {boolean} [isDamaged] Whether `recover` may save some of it.
 */

export const STREAM_SUFFIX = /\.gzm(\.asc|\.uu)?$/i;

const MAGIC = [0xf9, 0x67];
const ROARING_COOKIES = [0x3a30, 0x3b30];
/** The 64-bit form starts with a count and a key. */
const ROARING_OFFSETS = /** @type {const} */ ([["roaring", 0], ["roaring64", 12]]);
const MAX_COLUMNS_TRIED = 64;

/** @param {Uint8Array} bytes */
const isFramed = (bytes) => MAGIC.every((byte, index) => bytes[index] === byte);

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
  const written = await bytesIn(output);
  if (isSuccess || (choice.way === "recovery" && written.length > 0 && (await run(["test"], written)).isSuccess)) {
    return { choice, args, notes: messages, stream: choice.way === "stream" ? await unarmored(bytes) : written };
  }
  const failure = messages.at(-1) ?? "it could not be read";
  const isDamaged = choice.way === "stream" && failure.includes("`gizmo recover`");
  return { choice, args, notes: messages.slice(0, -1), failure, isDamaged };
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {string} name
 * @returns {Promise<Reading>}
 */
export async function readAnyhow(bytes, name) {
  if (STREAM_SUFFIX.test(name) || isFramed(bytes)) return readAs(bytes, { way: "stream" });
  /** @type {(reading: Reading) => boolean} */
  const hasEvents = ({ stream }) => stream !== undefined && describe(stream).length > 0;
  const events = await readAs(bytes, { way: "events" });
  if (hasEvents(events)) return events;
  const columns = columnsOf(bytes);
  /** @type {Reading[]} */
  const tables = [];
  for await (const choice of likelyChoices(bytes, columns)) {
    const reading = await readAs(bytes, choice);
    if (hasEvents(reading) || reading.isDamaged) return reading;
    if (choice.way === "table") tables.push(reading);
  }
  const reason = tables.length > 0 && events.failure?.includes("--column") ? whyNoColumn(tables) : events.failure;
  const isPlainlyBytes = !reason || reason.includes("`gizmo compress`");
  return { ...(await readAs(bytes, { way: "bytes" })), notes: isPlainlyBytes ? [] : [`read as bytes, not events: ${reason}`] };
}

/**
 * A column that held out longer than the others is most likely the one that was meant.
 * @param {Reading[]} tables A failure for each column.
 */
function whyNoColumn(tables) {
  const lines = tables.map(({ failure }) => Number(failure?.match(/^line (\d+)/)?.[1] ?? 0));
  const last = Math.max(...lines);
  if (lines.every((line) => line === last)) return "no column is all true or false; pick one, and a condition";
  const { choice, failure } = tables[lines.indexOf(last)];
  return `column \`${choice.column}\`, ${failure}`;
}

/**
 * What to try on a file that is not plainly events.
 * @param {Uint8Array} bytes
 * @param {import("./columns.js").Column[]} columns
 * @returns {AsyncGenerator<Choice>}
 */
async function* likelyChoices(bytes, columns) {
  for (const [way, at] of ROARING_OFFSETS) {
    if (ROARING_COOKIES.includes((bytes[at] << 8) | bytes[at + 1])) yield { way };
  }
  yield { way: "positions" };
  if (columns.length > 1) {
    for (const { key } of columns.slice(0, MAX_COLUMNS_TRIED)) yield { way: "table", column: key };
  }
  // Many a binary file would pass for a classic stream, so only armour is tried.
  if (columns.length > 0 && (await run(["unarmor"], bytes)).output.size > 0) yield { way: "stream" };
}

/**
 * The package reads no armour.
 * @param {Uint8Array<ArrayBuffer>} bytes A sound stream, or a text that holds one.
 */
async function unarmored(bytes) {
  if (isFramed(bytes)) return bytes;
  // The first passes over a mail's other attachments, but takes no classic stream.
  for (const command of ["recover", "unarmor"]) {
    const { isSuccess, output } = await run([command], bytes);
    if (isSuccess) return bytesIn(output);
  }
  return bytes;
}

/** @param {Blob} blob */
export async function bytesIn(blob) {
  return new Uint8Array(await blob.arrayBuffer());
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
