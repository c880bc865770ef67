// Loads a WebAssembly module, and gives it the little of WASI that it needs: no files, clock or network.

/** @typedef {Record<string, (...values: any[]) => number>} Calls */

const UNSUPPORTED = 52;

/** @param {URL} url */
export async function compile(url) {
  if (url.protocol === "file:" && "process" in globalThis) {
    // An `import` here would make bundlers look for Node's modules in a browser.
    return WebAssembly.compile(process.getBuiltinModule("node:fs").readFileSync(url));
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {WebAssembly.Module} module
 * @param {(memory: () => DataView) => Calls} [callsOn] The calls to answer. Others fail.
 */
export function instantiate(module, callsOn = () => ({})) {
  // Growth replaces the buffer, so no view may be kept.
  const memory = () => new DataView(/** @type {WebAssembly.Memory} */ (exports.memory).buffer);
  const kernels = globalThis.process?.env?.GIZMO_KERNELS;
  /** @type {Calls} */
  const calls = {
    ...Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, () => UNSUPPORTED])),
    ...listCalls("environ", kernels ? [`GIZMO_KERNELS=${kernels}`] : [], memory),
    ...callsOn(memory),
  };
  /** @type {WebAssembly.Exports} */
  const exports = new WebAssembly.Instance(module, { wasi_snapshot_preview1: calls }).exports;
  return exports;
}

/**
 * The two calls by which a module reads its arguments or its environment.
 * @param {"args" | "environ"} name
 * @param {string[]} items
 * @param {() => DataView} memory
 * @returns {Calls}
 */
export function listCalls(name, items, memory) {
  const strings = items.map((item) => new TextEncoder().encode(`${item}\0`));
  return {
    [`${name}_sizes_get`](count, size) {
      memory().setUint32(count, strings.length, true);
      memory().setUint32(size, strings.reduce((sum, string) => sum + string.length, 0), true);
      return 0;
    },
    [`${name}_get`](pointers, text) {
      strings.forEach((string, index) => {
        memory().setUint32(pointers + 4 * index, text, true);
        new Uint8Array(memory().buffer).set(string, text);
        text += string.length;
      });
      return 0;
    },
  };
}
