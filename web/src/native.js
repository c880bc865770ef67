// Calls into the C API: handles, the module's memory, and statuses.

import * as C from "../build/constants.js";
import { GizmoError } from "./error.js";
import { compile, instantiate } from "./wasi.js";

/** @typedef {Record<string, (...values: (number | bigint)[]) => number> & { memory: WebAssembly.Memory }} Exports */
/** @typedef {import("./options.js").Setting} Setting */

/** A module's memory never shrinks, so one that has grown past this is dropped. */
const MAX_IDLE_BYTES = 128 << 20;

/** @type {Record<number, import("./error.js").ErrorCode>} */
const ERROR_CODES = {
  [C.ERROR_ARGUMENT]: "argument",
  [C.ERROR_STATE]: "state",
  [C.ERROR_FORMAT]: "format",
  [C.ERROR_UNSUPPORTED]: "unsupported",
  [C.ERROR_CORRUPT]: "corrupt",
  [C.ERROR_TRUNCATED]: "truncated",
  [C.ERROR_OPEN_RUN]: "openRun",
  [C.ERROR_LIMIT]: "limit",
  [C.ERROR_MEMORY]: "memory",
};

const module = await compile(new URL("../build/gizmo.wasm", import.meta.url));

/** @type {Exports | undefined} */
let idle;

/** An encoder or a decoder, and the memory that is freed with it. */
export class Handle {
  #exports;
  #kind;
  #pointer;
  /** @type {number[]} */
  #owned = [];

  /**
   * Lends `work` a handle that has these settings.
   * @template T
   * @param {"encoder" | "decoder"} kind
   * @param {Setting[]} settings
   * @param {(handle: Handle) => T} work
   * @returns {T}
   */
  static lend(kind, settings, work) {
    const exports = idle ?? /** @type {Exports} */ (instantiate(module));
    idle = undefined;
    const handle = new Handle(exports, kind);
    let isSound = true;
    try {
      for (const { name, param, value } of settings) {
        handle.#check(exports[`gizmo_${kind}_set`](handle.#pointer, param, value), `${name}: `);
      }
      return work(handle);
    } catch (error) {
      // Any other error may have left the library in the middle of a call.
      isSound = error instanceof GizmoError;
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      throw new GizmoError("internal", `a bug in gizmo: ${error.message}`, { cause: error });
    } finally {
      if (isSound && exports.memory.buffer.byteLength <= MAX_IDLE_BYTES) {
        handle.#free();
        idle = exports;
      }
    }
  }

  /**
   * @param {Exports} exports
   * @param {"encoder" | "decoder"} kind
   */
  constructor(exports, kind) {
    this.#exports = exports;
    this.#kind = kind;
    this.#pointer = allocated(exports[`gizmo_${kind}_new`]());
  }

  /**
   * Calls `gizmo_NAME` on the handle, and gives its status unless that is an error.
   * @param {string} name
   * @param {(number | bigint)[]} values
   */
  call(name, ...values) {
    return this.#check(this.#exports[`gizmo_${name}`](this.#pointer, ...values));
  }

  /**
   * Answers a `GIZMO_INFO_` question, or gives null if a decoder cannot tell.
   * @param {number} info
   */
  get(info) {
    const slot = this.slot();
    return this.#exports.gizmo_decoder_get(this.#pointer, info, slot) === C.OK ? this.valueAt(slot) : null;
  }

  /**
   * Copies bytes into the module, and gives their address.
   * @param {Uint8Array} bytes
   */
  put(bytes) {
    // A size is 32 bits there, and a greater one would wrap.
    const address = allocated(bytes.length < 2 ** 31 ? this.#exports.malloc(Math.max(bytes.length, 1)) : 0);
    this.#owned.push(address);
    new Uint8Array(this.#exports.memory.buffer).set(bytes, address);
    return address;
  }

  /** The address of a zeroed word, for a call to store a pointer or a number in. */
  slot() {
    return this.put(new Uint8Array(8));
  }

  /** @param {number} slot */
  valueAt(slot) {
    return new DataView(this.#exports.memory.buffer).getBigUint64(slot, true);
  }

  /**
   * Copies out the result to which `slot` points.
   * @param {number} slot
   * @param {number} size
   */
  take(slot, size) {
    const address = Number(this.valueAt(slot));
    const bytes = new Uint8Array(this.#exports.memory.buffer, address, size).slice();
    this.#exports.gizmo_free(address);
    return bytes;
  }

  /** @param {number} status */
  #check(status, prefix = "") {
    if (status >= 0) return status;
    const address = this.#exports[`gizmo_${this.#kind}_error`](this.#pointer) >>> 0;
    const rest = new Uint8Array(this.#exports.memory.buffer, address);
    const message = new TextDecoder().decode(rest.subarray(0, rest.indexOf(0)));
    throw new GizmoError(ERROR_CODES[status] ?? "internal", prefix + message);
  }

  #free() {
    this.#exports[`gizmo_${this.#kind}_free`](this.#pointer);
    for (const address of this.#owned) this.#exports.free(address);
  }
}

/** @param {number} pointer As WebAssembly gives it, with a sign. */
function allocated(pointer) {
  if (pointer === 0) throw new GizmoError("memory", "out of memory");
  return pointer >>> 0;
}
