// gizmo for Node and browsers. Each function is one call of the C API.

import * as C from "../build/constants.js";
import { GizmoError } from "./error.js";
import { Handle } from "./native.js";
import { CONTENTS, entryOf, FORMATS, HINTS, settingsOf } from "./options.js";
import { boolsOf, bytesOf, exact, integerOf, numbersOf, wordsOf } from "./values.js";

export { GizmoError };

/** @typedef {import("./values.js").Bytes} Bytes */
/** @typedef {import("./values.js").Integers} Integers */
/** @typedef {keyof typeof HINTS} Hint */

/**
 * Events in any layout: a value each, packed bits, the trues before each false, or the indices of the trues.
 * @typedef {import("./values.js").Bools
 *   | { bits: Bytes, length?: number | bigint }
 *   | { runs: Integers }
 *   | { positions: Integers, length?: number | bigint }} Events
 */

/**
 * What `decode` gives in each layout. `encode` takes any of them back.
 * @typedef {object} Layouts
 * @property {Uint8Array<ArrayBuffer>} bools
 * @property {{ bits: Uint8Array<ArrayBuffer>, length: number }} bits
 * @property {{ runs: Float64Array }} runs
 * @property {{ positions: Float64Array, length: number }} positions
 * @property {{ runs: BigUint64Array }} bigRuns
 * @property {{ positions: BigUint64Array, length: bigint }} bigPositions
 */

/**
 * @typedef {object} WriteOptions
 * @property {"default" | "best"} [level] The best is the smallest, and much slower both ways.
 * @property {number | bigint} [width] The events or bytes in a row. Unset, gizmo looks for rows itself.
 * @property {"latest" | "0.1"} [compatibility] The oldest gizmo that must read the stream.
 */

/**
 * @typedef {object} ReadOptions
 * @property {number | bigint} [maxOutput] The most events or bytes to restore. Unset, a result may take 1 GiB.
 * @property {number | bigint} [maxMemory] The most bytes that one block may need.
 */

/**
 * @typedef {object} EventOptions
 * @property {"framed" | "classic"} [format] The one to write, or to insist on.
 * @property {"lsb" | "msb"} [bitOrder] Which bit of a packed byte comes first.
 * @property {boolean} [invert] Swaps true and false. The stream does not record it.
 */

/** @typedef {WriteOptions & EventOptions & { exponent?: number, hint?: Hint }} EncodeOptions */
/** @typedef {ReadOptions & EventOptions & { keepTerminator?: boolean }} DecodeOptions */
/** @typedef {WriteOptions & { codec?: "lz77" | "bwt" | "rle", blockSize?: number }} CompressOptions */

/**
 * @typedef {object} Description
 * @property {"framed" | "classic"} format
 * @property {"events" | "bytes" | "pairs" | null} content An empty stream may not tell.
 * @property {bigint} length The events, bytes or pairs.
 * @property {bigint} trues
 * @property {bigint | null} width
 * @property {Hint | null} hint What the events were made from.
 */

const MAX_SIZE = 2n ** 32n - 1n;
const MAX_WORD = 2n ** 64n - 1n;

/**
 * Compresses true/false events.
 * @param {Events} events
 * @param {EncodeOptions} [options]
 */
export function encode(events, options = {}) {
  return write(settingsOf("encode", options), ...callFor(events));
}

/**
 * Restores events, by default as a byte each.
 * @template {keyof Layouts} [Layout="bools"]
 * @param {Bytes} stream
 * @param {DecodeOptions & { layout?: Layout }} [options]
 * @returns {Layouts[Layout]}
 */
export function decode(stream, options = {}) {
  const settings = settingsOf("decode", options, "layout");
  /** @type {(name: string, itemBits: number) => ReturnType<typeof read>} */
  const decoded = (name, itemBits) => read(settings, `decode_${name}`, stream, itemBits);
  /** @type {{ [Name in keyof Layouts]: () => Layouts[Name] }} */
  const layouts = {
    bools: () => decoded("bools", 8).bytes,
    bits() {
      const { bytes, count } = decoded("bits", 1);
      return { bits: bytes, length: count };
    },
    runs: () => ({ runs: numbersOf(decoded("runs", 64).bytes.buffer, "bigRuns") }),
    bigRuns: () => ({ runs: new BigUint64Array(decoded("runs", 64).bytes.buffer) }),
    positions() {
      const { bytes, length } = decoded("positions", 64);
      return { positions: numbersOf(bytes.buffer, "bigPositions"), length: exact(Number(length), "bigPositions") };
    },
    bigPositions() {
      const { bytes, length } = decoded("positions", 64);
      return { positions: new BigUint64Array(bytes.buffer), length };
    },
  };
  return /** @type {Layouts[Layout]} */ (entryOf(layouts, options.layout ?? "bools", "layout")());
}

/**
 * Compresses ordinary bytes.
 * @param {Bytes} bytes
 * @param {CompressOptions} [options]
 */
export function compress(bytes, options = {}) {
  const input = bytesOf(bytes, "bytes");
  return write(settingsOf("compress", options), "compress", input, input.length);
}

/**
 * Restores ordinary bytes.
 * @param {Bytes} stream
 * @param {ReadOptions} [options]
 */
export function decompress(stream, options = {}) {
  return read(settingsOf("decompress", options), "decompress", stream, 8).bytes;
}

/**
 * Tells what a stream holds. It passes over framed blocks, so damage inside them may go unseen.
 * @param {Bytes} stream
 * @returns {Description}
 */
export function describe(stream) {
  const input = bytesOf(stream, "stream");
  return Handle.lend("decoder", [], (handle) => {
    const [skipped, trues] = [handle.slot(), handle.slot()];
    handle.call("decoder_open", handle.put(input), input.length);
    while (handle.call("decoder_skip", MAX_WORD, skipped, trues) !== C.END);
    return {
      format: nameOf(FORMATS, handle.get(C.INFO_FORMAT)) ?? "framed",
      content: nameOf(CONTENTS, handle.get(C.INFO_CONTENT)),
      length: handle.get(C.INFO_LENGTH) ?? 0n,
      trues: handle.get(C.INFO_TRUES) ?? 0n,
      width: handle.get(C.INFO_WIDTH) || null,
      hint: nameOf(HINTS, handle.get(C.INFO_HINT)),
    };
  });
}

/**
 * The function that encodes these events, its array, and the counts that follow that.
 * @param {Events} events
 * @returns {[string, Uint8Array, ...(number | bigint)[]]}
 */
function callFor(events) {
  const fields = Object(events);
  const keys = ["bits", "runs", "positions"].filter((key) => key in fields);
  if (keys.length > 1) throw new TypeError(`events have one layout, not ${keys.join(" and ")}`);
  if (keys[0] === "bits") {
    const bits = bytesOf(fields.bits, "bits");
    const length = integerOf(fields.length ?? 8 * bits.length, "length");
    if (length > 8 * bits.length) throw new RangeError(`length is ${length}, but there are ${8 * bits.length} bits`);
    if (length > MAX_SIZE) throw new GizmoError("limit", `limit reached: packed events would pass ${MAX_SIZE}`);
    return ["encode_bits", bits, Number(length)];
  }
  if (keys[0] === "runs") {
    if (fields.length !== undefined) throw new TypeError("runs settle their own length; leave it out");
    const runs = wordsOf(fields.runs, "runs");
    return ["encode_runs", bytesOf(runs, "runs"), runs.length];
  }
  if (keys[0] === "positions") {
    const positions = wordsOf(fields.positions, "positions");
    const length = integerOf(fields.length ?? (positions.at(-1) ?? -1n) + 1n, "length");
    return ["encode_positions", bytesOf(positions, "positions"), positions.length, length];
  }
  const bools = boolsOf(/** @type {import("./values.js").Bools} */ (events));
  return ["encode_bools", bools, bools.length];
}

/**
 * @param {import("./options.js").Setting[]} settings
 * @param {string} name
 * @param {Uint8Array} input
 * @param {(number | bigint)[]} counts
 */
function write(settings, name, input, ...counts) {
  return Handle.lend("encoder", settings, (handle) => {
    const [stream, size] = [handle.slot(), handle.slot()];
    handle.call(name, handle.put(input), ...counts, stream, size);
    return handle.take(stream, Number(handle.valueAt(size)));
  });
}

/**
 * @param {import("./options.js").Setting[]} settings
 * @param {string} name
 * @param {Bytes} stream
 * @param {number} itemBits
 */
function read(settings, name, stream, itemBits) {
  const input = bytesOf(stream, "stream");
  return Handle.lend("decoder", settings, (handle) => {
    // Only the call for positions has a use for the last.
    const slots = [handle.slot(), handle.slot(), handle.slot()];
    handle.call(name, handle.put(input), input.length, ...slots);
    const count = Number(handle.valueAt(slots[1]));
    return { bytes: handle.take(slots[0], Math.ceil((count * itemBits) / 8)), count, length: handle.valueAt(slots[2]) };
  });
}

/**
 * @template {string} Name
 * @param {Record<Name, number>} table
 * @param {bigint | null} value
 */
function nameOf(table, value) {
  const names = /** @type {Name[]} */ (Object.keys(table));
  return names.find((name) => BigInt(table[name]) === value) ?? null;
}
