/**
 * @typedef {"argument" | "state" | "format" | "unsupported" | "corrupt" | "truncated" | "openRun"
 *   | "limit" | "memory" | "internal"} ErrorCode
 */

/** A failure that the library reports. `code` is the C API's status, by name. */
export class GizmoError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message
   * @param {ErrorOptions} [options]
   */
  constructor(code, message, options) {
    super(message, options);
    this.name = "GizmoError";
    this.code = code;
  }
}
