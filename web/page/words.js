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
  return number.toLocaleString(LOCALE, { maximumSignificantDigits: digits });
}

/** @param {number} milliseconds */
export function duration(milliseconds) {
  if (milliseconds < 1) return `${significant(1000 * milliseconds, 2)} µs`;
  return milliseconds < 1000 ? `${significant(milliseconds, 2)} ms` : `${significant(milliseconds / 1000, 2)} s`;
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
