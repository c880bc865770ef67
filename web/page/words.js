// Figures and commands, as the page writes them.

const LOCALE = "en";

/** @param {number | bigint} number */
export function grouped(number) {
  return number.toLocaleString(LOCALE);
}

/**
 * @param {number | bigint} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${grouped(count)} ${noun}${Number(count) === 1 ? "" : "s"}`;
}

/** @param {number} number */
export function significant(number, digits = 3) {
  const notation = number > 0 && number < 1e-4 ? "scientific" : "standard";
  return number.toLocaleString(LOCALE, { maximumSignificantDigits: digits, notation }).toLowerCase();
}

/** @param {number} milliseconds */
export function duration(milliseconds) {
  if (milliseconds < 1) return `${significant(1000 * milliseconds, 2)} µs`;
  return milliseconds < 1000 ? `${significant(milliseconds, 2)} ms` : `${significant(milliseconds / 1000, 2)} s`;
}

/**
 * gizmo's size against gzip's, as a figure and what it means.
 * @param {number} gizmo
 * @param {number} gzip
 */
export function comparison(gizmo, gzip) {
  if (gizmo === gzip) return ["Equal", "to gzip"];
  if (gzip >= 2 * gizmo) return [`${significant(gzip / gizmo, 2)}×`, "smaller than gzip"];
  return [`${significant((100 * Math.abs(gzip - gizmo)) / gzip, 2)}%`, `${gizmo < gzip ? "smaller" : "larger"} than gzip`];
}

/**
 * A line for a POSIX shell, in which no name is an option or a command.
 * @param {string[]} args
 * @param {string} name
 */
export function commandLine(args, name) {
  const words = ["gizmo", ...args, name.startsWith("-") ? `./${name}` : name];
  return words.map((word) => (/^[\w./=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

/**
 * Makes a sentence of one of the command line's messages.
 * @param {string} message
 */
export function sentence(message) {
  return message.charAt(0).toUpperCase() + message.slice(1).replace(/\.?$/, ".");
}
