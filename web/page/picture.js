// Boils events down to a grid of shades.

import { counted } from "./words.js";

/**
 * @typedef {object} Picture
 * @property {number} columns
 * @property {Float32Array} shades From 0 to 1, row by row. The last row may be short.
 * @property {string} caption
 */

/** The cells in which a plain sequence is drawn, and the most on a side of a mask. */
const [CELLS, MAX_SIDE] = [12_800, 1024];

/** A mask that is longer or wider than this is squeezed. */
const MAX_ASPECT = 4;

const ONES = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll("0", "").length);

/**
 * @param {{ bits: Uint8Array, length: number }} events
 * @param {number} width Zero if there are no rows.
 * @param {boolean} marked The value to light, if there are no rows.
 */
export function pictureOfBits({ bits, length }, width, marked) {
  if (width > 0 && width <= length) return pictureOfRows(bits, length, width);
  const step = Math.ceil(length / CELLS);
  const counts = slices(length, step, (start, end) => {
    const trues = truesIn(bits, start, end);
    return marked ? trues : end - start - trues;
  });
  return pictureOfCounts(counts, step, marked);
}

/**
 * @param {{ positions: BigUint64Array, length: bigint }} marks
 * @param {boolean} marked
 */
export function pictureOfPositions({ positions, length }, marked) {
  const step = (length + BigInt(CELLS - 1)) / BigInt(CELLS);
  const counts = new Array(Number((length + step - 1n) / step)).fill(0);
  for (const position of positions) counts[Number(position / step)]++;
  return pictureOfCounts(counts, step, marked);
}

/**
 * @param {number[]} counts The marks in each slice.
 * @param {number | bigint} step The events in a slice.
 * @param {boolean} marked
 */
export function pictureOfCounts(counts, step, marked) {
  const most = Math.max(1, ...counts);
  const caption =
    Number(step) === 1
      ? `Each cell is an event, in reading order. The lit ones are ${marked}.`
      : `Each cell is ${counted(step, "event")}, in reading order. The brightest has ${counted(most, String(marked))}.`;
  return wrapped(counts.map((count) => count / most), caption);
}

/** @param {Uint8Array} bytes */
export function pictureOfBytes(bytes) {
  const step = Math.ceil(bytes.length / CELLS);
  const caption = `Each cell is ${step === 1 ? "a byte" : `the first of ${counted(step, "byte")}`}, brighter for a greater value.`;
  const samples = slices(bytes.length, step, (start) => bytes[start]);
  // Text uses few of the values, which would all look alike on an even scale.
  const values = [...new Set(samples)].sort((a, b) => a - b);
  return wrapped(samples.map((byte) => values.indexOf(byte) / Math.max(1, values.length - 1)), caption);
}

/**
 * @param {Uint8Array} bits
 * @param {number} length
 * @param {number} width
 * @returns {Picture}
 */
function pictureOfRows(bits, length, width) {
  const height = Math.ceil(length / width);
  const scale = Math.max(1, Math.min(Math.max(width, height), MAX_ASPECT * Math.min(width, height)) / MAX_SIDE);
  const [across, down] = [width, height].map((side) => Math.ceil(Math.max(scale, side / MAX_SIDE)));
  const columns = Math.ceil(width / across);
  const shades = new Float32Array(columns * Math.ceil(height / down));
  for (let y = 0; y < height; y++) {
    const [first, rowEnd] = [Math.floor(y / down) * columns, Math.min((y + 1) * width, length)];
    for (let cell = first, start = y * width; start < rowEnd; cell++, start += across) {
      shades[cell] += truesIn(bits, start, Math.min(start + across, rowEnd)) / (across * down);
    }
  }
  const cells = across * down > 1 ? `, in cells of ${across} by ${down}` : "";
  return { columns, shades, caption: `${counted(height, "row")} of ${counted(width, "event")}${cells}. The lit ones are true.` };
}

/**
 * @param {number[]} shades
 * @param {string} caption
 * @returns {Picture | undefined}
 */
function wrapped(shades, caption) {
  if (shades.length === 0) return undefined;
  const least = Math.ceil(Math.sqrt(2.5 * shades.length));
  // A somewhat wider grid may have a full last row.
  const widths = Array.from({ length: Math.ceil(least / 8) }, (_, more) => least + more);
  return { columns: widths.find((width) => shades.length % width === 0) ?? least, shades: Float32Array.from(shades), caption };
}

/**
 * @param {number} length
 * @param {number} step
 * @param {(start: number, end: number) => number} measure
 */
function slices(length, step, measure) {
  const count = length && Math.ceil(length / step);
  return Array.from({ length: count }, (_, index) => measure(index * step, Math.min((index + 1) * step, length)));
}

/**
 * @param {Uint8Array} bits
 * @param {number} start
 * @param {number} end
 */
function truesIn(bits, start, end) {
  let trues = ONES[bits[end >>> 3] & ~(0xff << (end & 7))] - ONES[bits[start >>> 3] & ~(0xff << (start & 7))];
  for (let index = start >>> 3; index < end >>> 3; index++) trues += ONES[bits[index]];
  return trues;
}
