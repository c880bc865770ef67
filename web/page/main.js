// Ties the page's controls to the worker.

import { hideChoice, offerChoice, onChoice } from "./choice.js";
import { byId } from "./dom.js";
import { flights, fractal } from "./examples.js";
import { clear, show } from "./result.js";

/** @typedef {import("./job.js").Request} Request */
/** @typedef {import("./job.js").Report} Report */

const picker = byId("file", HTMLInputElement);

/** @type {Worker | undefined} */
let worker;
let isBusy = false;
let starts = 0;
/** @type {File | undefined} */
let file;

/**
 * @param {Request} request
 * @param {boolean} isNewInput Otherwise the controls stay as the user has set them.
 */
function start(request, isNewInput) {
  starts++;
  stop();
  setBusy(true, "file" in request ? "Reading…" : "Spinning…");
  if (isNewInput) hideChoice();
  clear("file" in request ? request.file.name : "Roulette");
  byId("recover").hidden = true;
  worker ??= new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.onmessage = (/** @type {MessageEvent<Report>} */ { data: report }) => {
    if (report.reading && isNewInput) offerChoice(report.reading);
    if (report.isDamaged) byId("recover").hidden = false;
    show(report);
    if (report.isDone) setBusy(false, byId("failure").textContent ? "" : "Done.");
  };
  worker.onerror = () => {
    stop();
    show({ failure: "the page's worker failed; reload the page, and check that all its files are served" });
  };
  worker.postMessage(request);
}

/** Only ending a worker can interrupt it. */
function stop() {
  if (!isBusy || !worker) return;
  worker.onmessage = null;
  worker.terminate();
  worker = undefined;
  setBusy(false, "Stopped.");
}

/**
 * @param {boolean} busy
 * @param {string} status
 */
function setBusy(busy, status) {
  isBusy = busy;
  if (!busy && document.activeElement === byId("stop")) byId("title").focus();
  // The card keeps its height while it is refilled, or the page would jump.
  byId("result").style.minHeight = busy ? `${byId("result").offsetHeight}px` : "";
  byId("stop").hidden = !busy;
  byId("result").dataset.state = busy ? "busy" : "idle";
  show({ status });
}

function spin() {
  const [spins, chance] = ["spins", "chance"].map((id) => byId(id, HTMLSelectElement).value);
  const [wins, pockets] = chance.split("/").map(Number);
  start({ spins: Number(spins), chance: wins / pockets }, true);
}

/**
 * @param {ArrayLike<File> | null | undefined} files
 * @param {import("./job.js").Choice} [choice]
 */
function open(files, choice) {
  if (!files?.length) return;
  file = files[0];
  start({ file, choice }, true);
  if (files.length > 1) show({ notes: [`only the first of the ${files.length} files is read`] });
  byId("title").focus();
}

/** @param {() => Promise<import("./examples.js").Example>} load */
async function openExample(load) {
  const earlier = starts;
  const example = await load().catch(() => undefined);
  // The user may have moved on meanwhile.
  if (starts !== earlier) return;
  if (example) open([example.file], example.choice);
  else show({ failure: "the example could not be loaded" });
}

byId("roulette").addEventListener("submit", (event) => {
  event.preventDefault();
  spin();
  byId("wheel").style.rotate = `${starts * 1.618}turn`;
  byId("title").scrollIntoView({ block: "nearest" });
});
picker.addEventListener("change", () => {
  open(picker.files);
  // Otherwise the same file could not be picked again after an edit.
  picker.value = "";
});
byId("flights").addEventListener("click", () => openExample(flights));
byId("fractal").addEventListener("click", () => openExample(fractal));
byId("stop").addEventListener("click", stop);
byId("recover").addEventListener("click", () => {
  if (file) open([file], { way: "recovery" });
});
onChoice((choice) => file && start({ file, choice }, false));

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") open(event.dataTransfer.files);
  });
}

spin();
