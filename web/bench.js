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
const ROUNDS = 4;

/**
 * The least processor time, in milliseconds. The first calls warm the engine up.
 * @param {() => unknown} work
 */
function time(work) {
  let best = Infinity;
  for (let repeat = 0; repeat < 25; repeat++) {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / 1000);
  }
  return best;
}

function measure() {
  // Runs end with a false.
  const roulette = encode(decode(encode(play(SPINS, 36 / 37))).with(-1, 0));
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
  const args = ["--random-seed=1", fileURLToPath(import.meta.url), "--measure"];
  return JSON.parse(execFileSync(process.execPath, args, { env }).toString());
}

if (process.argv.includes("--measure")) {
  console.log(JSON.stringify(measure()));
} else {
  // Taking turns spreads any other load on the machine over both.
  const rounds = Array.from({ length: ROUNDS }, () => ["simd128", "portable"].map(measureWith));
  console.log(`Node ${process.version} on ${cpus()[0].model}. Milliseconds to encode / decode.\n`);
  console.log("| Data | SIMD kernels | Portable kernels | gzip -1 |\n| --- | --- | --- | --- |");
  rounds[0][0].forEach(({ name }, row) => {
    /** @type {(level: number, codec: "gizmo" | "gzip") => string} */
    const cell = (level, codec) => {
      const times = rounds.map((round) => round[level][row][codec]);
      return times[0].map((_, way) => Math.min(...times.map((both) => both[way])).toFixed(2)).join(" / ");
    };
    console.log(`| ${name} | ${cell(0, "gizmo")} | ${cell(1, "gizmo")} | ${cell(0, "gzip")} |`);
  });
}
