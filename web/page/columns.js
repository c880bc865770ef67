// Lists a table's columns, for a menu. It is the command line that then finds and reads the one picked.

/**
 * @typedef {object} Column
 * @property {string} label
 * @property {string} key What `--column` and `--where` call it.
 */

const HEAD_BYTES = 64 << 10;
const HEAD_ROWS = 64;
const DELIMITERS = ["\t", ";", ","];
const VALUE = /^([-+−(]?\p{Sc}?[.,]?\d[^\p{L}]*|\d[\d-]{7,}T.*|[-+]?[\d.]+e[-+]?\d+|true|false|yes|no)$/iu;

/**
 * @param {Uint8Array} bytes
 * @returns {Column[]} None unless it is text.
 */
export function columnsOf(bytes) {
  const text = textOf(bytes.subarray(0, HEAD_BYTES));
  if (text.includes("\0")) return [];
  const body = text.replace(/^(\s*(#|\/\/).*)+/, "");
  if (/^\s*(\[\s*)?\{\s*"/.test(body)) return keysOf(body).map((key) => ({ label: key, key }));
  const tables = DELIMITERS.map((delimiter) => rowsOf(text, delimiter));
  const names = headerOf(tables.find(isTable) ?? tables[0].map((row) => row.slice(0, 1)));
  return names.map((name, index) => {
    const isUnique = names.indexOf(name) === names.lastIndexOf(name);
    const isNameable = isUnique && !/^\+?\d*$|[=<>]|!$|^["']/.test(name);
    const number = String(index + 1);
    return { label: name ? name + (isUnique ? "" : ` (${number})`) : `Column ${number}`, key: isNameable ? name : number };
  });
}

/** @param {Uint8Array} head */
function textOf(head) {
  const start = head.subarray(0, 256);
  const zerosAt = [0, 1].map((parity) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length);
  const mark = (head[0] << 8) | head[1];
  if (mark === 0xfffe || (mark !== 0xfeff && zerosAt[1] > start.length / 4)) return new TextDecoder("utf-16le").decode(head);
  if (mark === 0xfeff || zerosAt[0] > start.length / 4) return new TextDecoder("utf-16be").decode(head);
  try {
    // The head may end inside a character.
    return new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
  } catch {
    return new TextDecoder("windows-1252").decode(head, { stream: true });
  }
}

/**
 * The keys of JSON objects, with `a.b` for one inside another.
 * @param {string} text
 */
function keysOf(text) {
  const keys = new Set();
  /** @type {(string | null)[]} The latest key of each open object, and null for each array inside one. */
  const path = [];
  for (const [token, string, colon] of text.matchAll(/("(?:[^"\\\n]|\\.)*")(\s*:)?|[{}[\]]/g)) {
    if (token === "{" || (token === "[" && path.length > 0)) {
      if (token === "{") keys.delete(path.join("."));
      path.push(null);
    } else if (!string) {
      path.pop();
    } else if (colon && path.length > 0) {
      path[path.length - 1] = unescaped(string);
      if (!path.includes(null)) keys.add(path.join("."));
    }
  }
  return [...keys];
}

/** @param {string} string */
function unescaped(string) {
  try {
    return String(JSON.parse(string));
  } catch {
    return string.slice(1, -1);
  }
}

/**
 * The first rows that hold anything.
 * @param {string} text
 * @param {string} delimiter
 */
function rowsOf(text, delimiter) {
  const cell = new RegExp(`(?:"((?:[^"]|"")*)")?([^${delimiter}\\r\\n]*)(${delimiter}|\\r\\n?|\\n|$)`, "gy");
  const rows = [];
  let row = [];
  for (const [, quoted = "", bare, end] of text.matchAll(cell)) {
    row.push((quoted.replaceAll('""', '"') + bare).trim().replace(/^"(.*)"$/, "$1"));
    if (end === delimiter) continue;
    if (row.some(Boolean)) rows.push(row);
    if (rows.length === HEAD_ROWS) break;
    row = [];
  }
  return rows;
}

/**
 * Whether most rows, titles aside, have the same several cells.
 * @param {string[][]} rows
 */
function isTable(rows) {
  const width = commonest(rows.map((row) => row.length));
  const fitting = rows.filter((row) => row.length === width).length;
  return width > 1 && 2 * fitting >= rows.length - rows.findIndex((row) => row.length > 1) && (fitting > 1 || rows.length <= 2);
}

/**
 * The names of the columns, which are empty if there is no header.
 * @param {string[][]} rows
 */
function headerOf(rows) {
  /** @type {(row: string[]) => number} */
  const filled = (row) => row.findLastIndex(Boolean) + 1;
  /** @type {(row: string[]) => number} */
  const values = (row) => row.filter((cell) => VALUE.test(cell)).length;
  const width = Math.max(commonest(rows.map(filled)), isTable(rows) ? 2 : 1);
  const wide = rows.filter((row) => filled(row) >= width);
  const firstValues = wide.findIndex((row) => values(row) > 0);
  // A title may hold the delimiter too. Of the rows of words, the header is the last of the widest.
  const words = firstValues > 0 && firstValues < 4 ? wide.slice(0, firstValues) : wide.slice(0, 1);
  const header = words.findLast((row) => words.every((other) => filled(other) <= filled(row))) ?? [];
  const isData = values(header) > 0 && header.every((cell, index) => VALUE.test(cell) || !VALUE.test(wide[1]?.[index] ?? ""));
  return header.slice(0, filled(header)).map((name) => (isData ? "" : name));
}

/**
 * The greatest of the commonest.
 * @param {number[]} numbers
 */
function commonest(numbers) {
  /** @type {(number: number) => number} */
  const count = (number) => numbers.filter((other) => other === number).length;
  return numbers.toSorted((a, b) => count(b) - count(a) || b - a)[0] ?? 0;
}
