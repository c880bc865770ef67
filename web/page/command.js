// Runs gizmo's own command line on bytes in memory, so that a file means here what it means there.

import { compile, instantiate, listCalls } from "../src/wasi.js";

const MAX_OUTPUT_BYTES = 256 << 20;
const MAX_MESSAGES = 20;

// WASI's numbers.
const [BAD_DESCRIPTOR, INVALID, NOT_SEEKABLE] = [8, 28, 70];
const REGULAR_FILE = 4;
const [STAT_BYTES, STAT_TYPE, STAT_SIZE] = [64, 16, 32];

/**
 * @typedef {object} Outcome
 * @property {boolean} isSuccess
 * @property {Blob} output
 * @property {string[]} messages Its notes and, after a failure, the cause.
 */

/** Unwinds the module's stack, as the end of a process would. */
class Exit extends Error {
  /** @param {number} status */
  constructor(status, message = "") {
    super(message);
    this.status = status;
  }
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let module;

/**
 * @param {string[]} args
 * @param {Uint8Array} input
 * @returns {Promise<Outcome>}
 */
export async function run(args, input) {
  module ??= compile(new URL("../build/command.wasm", import.meta.url)).catch((error) => {
    module = undefined;
    throw error;
  });
  /** @type {Uint8Array<ArrayBuffer>[][]} */
  const written = [[], [], []];
  const exports = instantiate(await module, (memory) => ({
    ...listCalls("args", ["gizmo", ...args], memory),
    ...streamCalls(input, written, memory),
    fd_prestat_get: () => BAD_DESCRIPTOR,
    random_get(address, size) {
      crypto.getRandomValues(new Uint8Array(memory().buffer, address, size));
      return 0;
    },
    proc_exit(status) {
      throw new Exit(status);
    },
  }));
  let exit = new Exit(0);
  try {
    /** @type {() => void} */ (exports._start)();
  } catch (error) {
    if (!(error instanceof Exit || error instanceof WebAssembly.RuntimeError)) throw error;
    exit = error instanceof Exit ? error : new Exit(1);
  }
  const report = await new Blob(written[2]).text();
  return { isSuccess: exit.status === 0, output: new Blob(written[1]), messages: messagesOf(report, exit) };
}

/**
 * @param {string} report
 * @param {Exit} exit
 */
function messagesOf(report, exit) {
  const MISUSE = 2;
  const lines = report.split("\n").filter((line) => line.trim());
  // After misuse comes advice on `--help`.
  const wanted = exit.status === MISUSE ? lines.slice(0, 1) : lines;
  const messages = wanted.map((line) => line.replace(/^(gizmo: (standard input: )?|error: )/, ""));
  const excess = messages.length - MAX_MESSAGES;
  if (excess > 0) messages.splice(MAX_MESSAGES - 2, excess + 1, `${excess + 1} more notes are left out`);
  return exit.message ? [...messages, exit.message] : messages;
}

/**
 * Standard input is a regular file, and the other two streams are pipes.
 * @param {Uint8Array} input
 * @param {Uint8Array<ArrayBuffer>[][]} written
 * @param {() => DataView} memory
 * @returns {import("../src/wasi.js").Calls}
 */
function streamCalls(input, written, memory) {
  let [offset, total] = [0, 0];
  /** @type {(list: number, count: number, result: number, move: (buffer: Uint8Array) => number) => number} */
  const transfer = (list, count, result, move) => {
    const view = memory();
    let moved = 0;
    for (let entry = list; entry < list + 8 * count; entry += 8) {
      moved += move(new Uint8Array(view.buffer, view.getUint32(entry, true), view.getUint32(entry + 4, true)));
    }
    view.setUint32(result, moved, true);
    return 0;
  };
  /** @type {(descriptor: number, step: bigint, whence: number, result: number) => number} */
  const seek = (descriptor, step, whence, result) => {
    const target = [0, offset, input.length][whence] + Number(step);
    if (descriptor !== 0) return NOT_SEEKABLE;
    if (target < 0) return INVALID;
    offset = target;
    memory().setBigUint64(result, BigInt(offset), true);
    return 0;
  };
  return {
    fd_read: (_, list, count, result) =>
      transfer(list, count, result, (buffer) => {
        const piece = input.subarray(offset, offset + buffer.length);
        buffer.set(piece);
        offset += piece.length;
        return piece.length;
      }),
    fd_write: (descriptor, list, count, result) =>
      transfer(list, count, result, (buffer) => {
        total += buffer.length;
        if (total > MAX_OUTPUT_BYTES) {
          throw new Exit(1, `the result would pass ${MAX_OUTPUT_BYTES >> 20} MiB; use the command line`);
        }
        written[descriptor].push(buffer.slice());
        return buffer.length;
      }),
    fd_seek: seek,
    fd_tell: (descriptor, result) => seek(descriptor, 0n, 1, result),
    fd_filestat_get(descriptor, stat) {
      new Uint8Array(memory().buffer, stat, STAT_BYTES).fill(0);
      if (descriptor === 0) {
        memory().setUint8(stat + STAT_TYPE, REGULAR_FILE);
        memory().setBigUint64(stat + STAT_SIZE, BigInt(input.length), true);
      }
      return 0;
    },
    fd_close: () => 0,
  };
}
