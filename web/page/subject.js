// What is being compressed, held in memory in a form that both gizmo and gzip can take.

import { compress, decode, decompress, describe, encode } from "../src/index.js";
import { run } from "./command.js";
import { pictureOfBits, pictureOfBytes, pictureOfCounts, pictureOfPositions } from "./picture.js";

/**
 * @typedef {object} Plain
 * @property {string} label What `bytes` are.
 * @property {Uint8Array<ArrayBuffer>} bytes
 * @property {(level: "default" | "best") => Uint8Array<ArrayBuffer>} pack
 * @property {(stream: Uint8Array) => Uint8Array} unpack
 */

/**
 * @typedef {object} Subject
 * @property {{ content: "events" | "bytes" | "pairs", length: bigint, trues?: bigint, width?: bigint | null }} facts
 * @property {import("./picture.js").Picture} [picture]
 * @property {Plain} [plain] Absent for pairs, and for what is too large to hold.
 */

const MAX_PLAIN_BYTES = 128 << 20;
export const MAX_FILE_BYTES = 512 << 20;

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @returns {Subject}
 */
export function subjectOfBytes(bytes) {
  return {
    facts: { content: "bytes", length: BigInt(bytes.length) },
    picture: pictureOfBytes(bytes),
    plain: { label: "Uncompressed", bytes, pack: (level) => compress(bytes, { level }), unpack: decompress },
  };
}

/**
 * @param {Uint8Array} stream
 * @returns {Promise<Subject>}
 */
export async function subjectOfStream(stream) {
  const { content, length, trues, width, hint } = describe(stream);
  if (content === "pairs") return { facts: { content, length } };
  if (content === "bytes") {
    return length <= MAX_FILE_BYTES ? subjectOfBytes(decompress(stream)) : { facts: { content, length } };
  }
  /** @type {Subject["facts"]} */
  const facts = { content: "events", length, trues, width };
  const options = { width: width ?? undefined, hint: hint ?? undefined };
  const rarer = 2n * trues <= length;
  if (length / 8n <= MAX_PLAIN_BYTES) {
    const events = decode(stream, { layout: "bits" });
    const plain = {
      label: "As packed bits",
      bytes: events.bits,
      /** @type {Plain["pack"]} */
      pack: (level) => encode(events, { ...options, level }),
      /** @type {Plain["unpack"]} */
      unpack: (packed) => decode(packed, { layout: "bits" }).bits,
    };
    return { facts, plain, picture: pictureOfBits(events, Number(width), rarer) };
  }
  if (8n * (rarer ? trues : length - trues) <= MAX_PLAIN_BYTES) {
    /** @type {(packed: Uint8Array) => import("../src/index.js").Layouts["bigPositions"]} */
    const positionsOf = (packed) => decode(packed, { layout: "bigPositions", invert: !rarer });
    const events = positionsOf(stream);
    const plain = {
      label: "As 64-bit positions",
      bytes: new Uint8Array(/** @type {ArrayBuffer} */ (events.positions.buffer)),
      /** @type {Plain["pack"]} */
      pack: (level) => encode(events, { ...options, level, invert: !rarer }),
      /** @type {Plain["unpack"]} */
      unpack: (packed) => new Uint8Array(positionsOf(packed).positions.buffer),
    };
    return { facts, plain, picture: pictureOfPositions(events, rarer) };
  }
  const { density } = JSON.parse(await (await run(["info", "--json"], stream)).output.text());
  return { facts, picture: pictureOfCounts(density.trues, density.slice_events, true) };
}
