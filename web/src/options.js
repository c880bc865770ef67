// Options by name, to the C API's numbered parameters.

import * as C from "../build/constants.js";
import { integerOf, shown } from "./values.js";

export const FORMATS = { framed: C.FORMAT_FRAMED, classic: C.FORMAT_CLASSIC };
export const CONTENTS = { events: C.CONTENT_EVENTS, bytes: C.CONTENT_BYTES, pairs: C.CONTENT_PAIRS };
export const HINTS = {
  bools: C.HINT_BOOLS,
  bitsLsb: C.HINT_BITS_LSB,
  bitsMsb: C.HINT_BITS_MSB,
  runs: C.HINT_RUNS,
  positions: C.HINT_POSITIONS,
  pbmRaw: C.HINT_PBM_RAW,
  pbmPlain: C.HINT_PBM_PLAIN,
  png: C.HINT_PNG,
  cocoPlain: C.HINT_COCO_PLAIN,
  cocoCompressed: C.HINT_COCO_COMPRESSED,
  roaring32: C.HINT_ROARING32,
  roaring64: C.HINT_ROARING64,
};

/** @typedef {{ name: string, param: number, value: bigint }} Setting */
/** @typedef {{ param: number, convert: (value: unknown, name: string) => bigint }} Option */

/**
 * @template T
 * @param {Record<string, T>} table
 * @param {unknown} key
 * @param {string} name
 */
export function entryOf(table, key, name) {
  if (typeof key === "string" && Object.hasOwn(table, key)) return table[key];
  throw new TypeError(`${name} must be one of ${Object.keys(table).map(shown).join(", ")}, not ${shown(key)}`);
}

/** @type {(param: number) => Option} */
const integer = (param) => ({ param, convert: integerOf });

/** @type {(param: number, choices: Record<string, number>) => Option} */
const choice = (param, choices) => ({ param, convert: (value, name) => BigInt(entryOf(choices, value, name)) });

/** @type {(param: number) => Option} */
const flag = (param) => ({
  param,
  convert(value, name) {
    if (typeof value !== "boolean") throw new TypeError(`${name} must be true or false, not ${shown(value)}`);
    return BigInt(value);
  },
});

const WRITING = {
  level: choice(C.PARAM_LEVEL, { default: C.LEVEL_DEFAULT, best: C.LEVEL_BEST }),
  width: integer(C.PARAM_WIDTH),
  compatibility: choice(C.PARAM_COMPATIBILITY, { latest: C.COMPATIBILITY_LATEST, "0.1": C.COMPATIBILITY_0_1 }),
};
const READING = { maxOutput: integer(C.PARAM_MAX_OUTPUT), maxMemory: integer(C.PARAM_MAX_MEMORY) };
const EVENTS = {
  format: choice(C.PARAM_FORMAT, FORMATS),
  bitOrder: choice(C.PARAM_BIT_ORDER, { lsb: C.LSB_FIRST, msb: C.MSB_FIRST }),
  invert: flag(C.PARAM_INVERT),
};

/** @type {Record<"encode" | "decode" | "compress" | "decompress", Record<string, Option>>} */
const OPTIONS = {
  encode: { ...WRITING, ...EVENTS, exponent: integer(C.PARAM_EXPONENT), hint: choice(C.PARAM_HINT, HINTS) },
  decode: { ...READING, ...EVENTS, keepTerminator: flag(C.PARAM_KEEP_TERMINATOR) },
  compress: {
    ...WRITING,
    codec: choice(C.PARAM_CODEC, { lz77: C.CODEC_LZ77, bwt: C.CODEC_BWT, rle: C.CODEC_RLE }),
    blockSize: integer(C.PARAM_BLOCK_SIZE),
  },
  decompress: READING,
};

/**
 * @param {keyof typeof OPTIONS} call
 * @param {object} options
 * @param {string} [own] An option that the caller reads itself.
 * @returns {Setting[]}
 */
export function settingsOf(call, options, own) {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`the options must be an object, not ${shown(options)}`);
  }
  return Object.entries(options)
    .filter(([name, value]) => name !== own && value !== undefined)
    .map(([name, value]) => {
      const { param, convert } = entryOf(OPTIONS[call], name, `an option of ${call}`);
      return { name, param, value: convert(value, name) };
    });
}
