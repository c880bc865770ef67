// Times the package with the SIMD kernels and the portable ones, beside Node's gzip at its fastest.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";

import { play } from "./page/roulette.js";
import { compress, decode, decompress, encode } from "./src/index.js";

const SPINS = 1 << 23;
const SIDE = 2048;

/**
 * The least processor time, in milliseconds. The first calls warm the engine up.
 * @param {() => unknown} work
 */
function time(work) {
  let best = Infinity;
  for (let repeat = 0; repeat < 60; repeat++) {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / 1000);
  }
  return best;
}

function measure() {
  const roulette = encode(play(SPINS, 36 / 37));
  const rings = Uint8Array.from({ length: SIDE * SIDE }, (_, at) => (Math.hypot(at % SIDE, at / SIDE) / 50) & 1);
  /** @type {[string, Uint8Array, "bits" | "bools" | "bigRuns" | "bigPositions", number?][]} */
  const cases = [
    ["Roulette, as bits", roulette, "bits"],
    ["Roulette, as bools", roulette, "bools"],
    ["Roulette, as runs", roulette, "bigRuns"],
    ["One in 4, as bits", encode(play(SPINS, 0.25)), "bits"],
    ["One in 1,000, as bits", encode(play(SPINS, 0.001)), "bits"],
    ["One in 100, as positions", encode(play(SPINS, 0.01)), "bigPositions"],
    ["A mask of rings, as bits", encode(rings), "bits", SIDE],
  ];
  const rows = cases.map(([name, stream, layout, width]) => {
    const events = decode(stream, { layout });
    const packed = encode(events, { width });
    const gzip = layout === "bits" ? gzipTimes(decode(stream, { layout }).bits) : [];
    return { name, gzip, gizmo: [time(() => encode(events, { width })), time(() => decode(packed, { layout }))] };
  });
  const table = readFileSync(new URL("../examples/flights.csv", import.meta.url));
  const packed = compress(table);
  const gizmo = [time(() => compress(table)), time(() => decompress(packed))];
  return [...rows, { name: "flights.csv, as bytes", gzip: gzipTimes(table), gizmo }];
}

/** @param {Uint8Array} bytes */
function gzipTimes(bytes) {
  const packed = gzipSync(bytes, { level: 1 });
  return [time(() => gzipSync(bytes, { level: 1 })), time(() => gunzipSync(packed))];
}

/**
 * The kernels are chosen once, so each level needs a process.
 * @param {string} kernels
 * @returns {ReturnType<typeof measure>}
 */
function measureWith(kernels) {
  const env = { ...process.env, GIZMO_KERNELS: kernels };
  return JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--measure"], { env }).toString());
}

if (process.argv.includes("--measure")) {
  console.log(JSON.stringify(measure()));
} else {
  const [simd, portable] = ["simd128", "portable"].map(measureWith);
  console.log(`Node ${process.version} on ${cpus()[0].model}. Milliseconds to encode / decode.\n`);
  console.log("| Data | SIMD kernels | Portable kernels | gzip -1 |\n| --- | --- | --- | --- |");
  simd.forEach(({ name, gizmo, gzip }, index) => {
    const cells = [gizmo, portable[index].gizmo, gzip].map((times) => times.map((ms) => ms.toFixed(2)).join(" / "));
    console.log(`| ${[name, ...cells].join(" | ")} |`);
  });
}
