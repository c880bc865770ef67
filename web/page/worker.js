// Keeps all work off the page's own thread.

/** @param {import("./job.js").Report} report */
const tell = (report) => self.postMessage(report);

self.addEventListener("message", async ({ data }) => {
  try {
    // The package awaits its module, and a message that came before this listener would be lost.
    const { work } = await import("./job.js");
    await work(data, tell);
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const isTooOld = error instanceof WebAssembly.CompileError;
    tell({ failure: isTooOld ? `this needs a browser that has WebAssembly SIMD (${message})` : message });
  }
  tell({ isDone: true });
});
