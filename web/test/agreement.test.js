// WebAssembly, with its own kernels and 32-bit sizes, reads and writes what the native build does.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { run } from "../page/command.js";
import { compress, decode, decompress, describe, encode, GizmoError } from "../src/index.js";
import { compile, instantiate } from "../src/wasi.js";
import { assertSame, dice, gizmo, independent, ROOT, scene, text } from "./support.js";

const GOLDEN = `${ROOT}tests/golden/`;

test("the module runs the SIMD kernels", async () => {
  const { memory, gizmo_kernels_string: name } = instantiate(await compile(new URL("../build/gizmo.wasm", import.meta.url)));
  const address = name();
  assert.equal(text(new Uint8Array(memory.buffer, address, 8)), "simd128\0");
});

test("every good golden stream is read as the command line reads it, and every bad one is refused", async () => {
  const names = readdirSync(GOLDEN).filter((name) => /\.(gzm|classic)$/.test(name));
  assert.ok(names.length > 50);
  for (const name of names) {
    const stream = readFileSync(GOLDEN + name);
    const trust = name.endsWith(".classic") ? ["--classic"] : [];
    if (/^(bad|unsupported)-/.test(name)) {
      const isFault = (error) => error instanceof GizmoError && /corrupt|truncated|format|unsupported|limit/.test(error.code);
      assert.throws(() => (describe(stream).content === "bytes" ? decompress : decode)(stream), isFault, name);
      continue;
    }
    const { content, length, trues } = describe(stream);
    if (content === "pairs") {
      const restored = await run(["restore"], stream);
      assert.equal(await restored.output.text(), text(gizmo(["restore"], stream)), name);
    } else if (content === "bytes") {
      assertSame(decompress(stream), gizmo(["decompress"], stream), name);
    } else if (length < 2 ** 30) {
      const expected = gizmo(["decode", "--to=bits", "--bit-order=lsb", ...trust], stream);
      assertSame(decode(stream, { layout: "bits" }).bits, expected, name);
    } else if (trues < 2 ** 24 || length - trues < 2 ** 24) {
      const invert = trues >= 2 ** 24;
      const expected = text(gizmo(["decode", "--to=positions", ...(invert ? ["--invert"] : []), ...trust], stream));
      assert.equal(decode(stream, { layout: "bigPositions", invert }).positions.join("\n"), expected.trim(), name);
    } else {
      const facts = JSON.parse(text(gizmo(["info", "--json", ...trust], stream)));
      assert.deepEqual([Number(length), Number(trues)], [facts.length, facts.trues], name);
    }
  }
});

function* samples() {
  for (const chance of [0.00002, 0.001, 0.01, 1 / 37, 0.1, 0.3, 0.5, 0.9, 36 / 37, 0.9995]) {
    for (const length of [63, 4099, 700_001]) yield [`${length} at ${chance}`, independent(length, chance, length)];
  }
  const roll = dice(3);
  for (const mean of [3, 40, 3000]) {
    let value = 0;
    yield [`streaks of ${mean}`, Uint8Array.from({ length: 500_000 }, () => (value ^= roll() < 1 / mean))];
  }
  yield ["a mask", scene(701, 500), 701];
  yield ["a mask of no stated width", scene(640, 480)];
  const week = independent(1008, 0.4);
  yield ["a period", independent(400_000, 0.002).map((noise, at) => noise ^ week[at % week.length])];
  yield ["a grid", independent(900_000, 0.2).map((event, at) => (at % 50 ? 0 : event))];
}

test("events encode to the native bytes from every layout, and decode to every layout", () => {
  for (const [name, open, width] of samples()) {
    const bools = Uint8Array.from([...open, 0]);
    const layouts = { bools, ...plainLayouts(bools) };
    const variants = [[{}, []], [{ format: "classic" }, ["--classic"]]];
    if (bools.length < 500_000) variants.push([{ level: "best" }, ["--best"]], [{ compatibility: "0.1" }, ["--compatible=0.1"]]);
    for (const [options, flags] of variants) {
      const shape = width && !options.format && !options.compatibility ? [`--width=${width}`] : [];
      const native = gizmo(["encode", "--from=bits", `--length=${bools.length}`, ...shape, ...flags], layouts.bits.bits);
      for (const [layout, events] of Object.entries(layouts)) {
        const where = `${name}, ${layout} ${flags}`;
        assertSame(encode(events, { ...options, width, hint: "bitsLsb" }), native, where);
        const decoded = decode(native, { layout });
        assertSame(decoded[layout] ?? decoded, events[layout] ?? events, where);
      }
    }
  }
});

function plainLayouts(bools) {
  const [bits, positions, runs] = [new Uint8Array(Math.ceil(bools.length / 8)), [], []];
  let run = 0;
  bools.forEach((event, at) => {
    bits[at >> 3] |= event << (at & 7);
    if (event) positions.push(at);
    else runs.push(run);
    run = event ? run + 1 : 0;
  });
  return {
    bits: { bits, length: bools.length },
    positions: { positions: Float64Array.from(positions), length: bools.length },
    runs: { runs: Float64Array.from(runs) },
  };
}

test("gaps on either side of 32 bits add up to the native positions", () => {
  for (const bits of [12, 20, 28, 29, 30, 32, 36]) {
    const roll = dice(bits);
    let last = 0;
    const positions = Float64Array.from({ length: 3001 }, () => (last += 1 + Math.floor(roll() * 2 ** bits)));
    const native = gizmo(["encode", "--from=positions"], positions.join("\n"));
    assertSame(encode({ positions }, { hint: "positions" }), native, `${bits} bits`);
    assertSame(decode(native, { layout: "positions" }).positions, positions, `${bits} bits`);
  }
});

test("bytes compress to the native bytes with every codec", () => {
  const records = new Uint8Array(Uint32Array.from({ length: 60_000 }, (_, at) => (at % 3 ? 7 * at : 12345)).buffer);
  const variants = [
    [{}, []],
    [{ level: "best" }, ["--best"]],
    [{ codec: "rle", blockSize: 32768 }, ["--codec=rle", "--block-size=32K"]],
    [{ width: 12 }, ["--width=12"]],
  ];
  for (const input of [readFileSync(`${ROOT}examples/flights.csv`), records, Uint8Array.of(7)]) {
    for (const [options, flags] of variants) {
      const native = gizmo(["compress", ...flags], input);
      assertSame(compress(input, options), native, `${input.length} bytes, ${flags}`);
      assertSame(decompress(native), input);
    }
  }
});
