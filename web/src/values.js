// JavaScript's values to and from the C API's arrays. What would not survive the trip is refused.

import { GizmoError } from "./error.js";

/** @typedef {ArrayBufferLike | ArrayBufferView} Bytes */
/** @typedef {ArrayLike<number | bigint> | Iterable<number | bigint>} Integers */
/** @typedef {ArrayLike<boolean | number> | Iterable<boolean | number>} Bools */

const HALF = 2 ** 32;

/**
 * Unlike `instanceof`, this knows values from other frames and contexts.
 * @param {unknown} value
 */
function typeOf(value) {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** @param {unknown} value */
export function shown(value) {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  return Object(value) === value ? `a value of type ${typeOf(value)}` : String(value);
}

/**
 * @param {Bytes} bytes
 * @param {string} name
 */
export function bytesOf(bytes, name) {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (typeOf(bytes).endsWith("ArrayBuffer")) return new Uint8Array(bytes);
  throw new TypeError(`${name} must be a Uint8Array, another view or an ArrayBuffer, not ${shown(bytes)}`);
}

/**
 * @template T
 * @param {ArrayLike<T> | Iterable<T>} items
 * @param {string} name
 * @returns {ArrayLike<T>}
 */
function listOf(items, name) {
  if (typeof items === "object" && items !== null) {
    if ("length" in items) return items;
    if (Symbol.iterator in items) return Array.from(items);
  }
  throw new TypeError(`${name} must be an array or an iterable, not ${shown(items)}`);
}

/**
 * A byte an event.
 * @param {Bools} events
 */
export function boolsOf(events) {
  if (["Uint8Array", "Uint8ClampedArray", "Int8Array"].includes(typeOf(events))) {
    return bytesOf(/** @type {Uint8Array} */ (events), "events");
  }
  const list = listOf(events, "events");
  const bools = new Uint8Array(list.length);
  for (let index = 0; index < bools.length; index++) {
    const event = list[index];
    if (event === true || event === 1) bools[index] = 1;
    else if (event !== false && event !== 0) {
      throw new TypeError(`events[${index}] must be true, false, 1 or 0, not ${shown(event)}`);
    }
  }
  return bools;
}

/**
 * @param {unknown} value
 * @param {string} name
 */
export function integerOf(value, name) {
  if (typeof value !== "number" && typeof value !== "bigint") {
    throw new TypeError(`${name} must be a number or a bigint, not ${shown(value)}`);
  }
  if (value < 0 || (typeof value === "number" ? !Number.isSafeInteger(value) : value >= 2n ** 64n)) {
    throw new RangeError(`${name} must be a whole number from 0 to 2^53 - 1, or a bigint below 2^64, not ${value}`);
  }
  return BigInt(value);
}

/**
 * @param {Integers} integers
 * @param {string} name
 */
export function wordsOf(integers, name) {
  if (typeOf(integers) === "BigUint64Array") return /** @type {BigUint64Array} */ (integers);
  const list = listOf(integers, name);
  const words = new BigUint64Array(list.length);
  const view = new DataView(words.buffer);
  for (let index = 0; index < words.length; index++) {
    const value = list[index];
    // Making a bigint of each number would take longer than encoding it.
    if (typeof value === "number" && value >>> 0 === value) view.setUint32(8 * index, value, true);
    else words[index] = integerOf(value, `${name}[${index}]`);
  }
  return words;
}

/**
 * Turns words into numbers, in place.
 * @param {ArrayBuffer} words
 * @param {string} cure The layout that has room for any word.
 */
export function numbersOf(words, cure) {
  const [view, numbers] = [new DataView(words), new Float64Array(words)];
  for (let index = 0; index < numbers.length; index++) {
    numbers[index] = exact(view.getUint32(8 * index + 4, true) * HALF + view.getUint32(8 * index, true), cure);
  }
  return numbers;
}

/**
 * @param {number} number
 * @param {string} cure
 */
export function exact(number, cure) {
  if (number <= Number.MAX_SAFE_INTEGER) return number;
  throw new GizmoError("limit", `limit reached: a number would pass 2^53 - 1; use the layout "${cure}"`);
}
