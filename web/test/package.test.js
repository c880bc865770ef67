import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";

import { compress, decode, decompress, describe, encode, GizmoError } from "../src/index.js";
import { assertSame, bytes, dice, independent } from "./support.js";

const EVENTS = Uint8Array.of(1, 1, 1, 0, 0, 1, 0, 1, 1, 0);
const failure = (code, message = /./) => ({ name: "GizmoError", code, message });

test("every form of the same events gives the same stream", () => {
  const forms = [
    [...EVENTS],
    [...EVENTS].map(Boolean),
    [...EVENTS].values(),
    Float32Array.from(EVENTS),
    Buffer.from([9, ...EVENTS.map((event) => 255 * event)]).subarray(1),
    runInNewContext(`Uint8Array.of(${EVENTS.map((event) => 2 * event)})`),
    { bits: Uint8Array.of(0b10100111, 0b11111101), length: 10 },
    { bits: Uint8Array.of(0b10100111, 1).buffer, length: 10n },
    { runs: [3, 0, 1n, 2] },
    { runs: BigUint64Array.of(7n, 3n, 0n, 1n, 2n).subarray(1) },
    { positions: Uint32Array.of(0, 1, 2, 5, 7, 8), length: 10 },
    { positions: new Set([0, 1, 2, 5, 7, 8]), length: 10 },
  ];
  for (const form of forms) assert.deepEqual(encode(form), encode(EVENTS));
  assert.deepEqual(decode(encode({ positions: [2] })), Uint8Array.of(0, 0, 1));
  assert.deepEqual(decode(encode({ bits: Uint8Array.of(3) }, { bitOrder: "msb" })), Uint8Array.of(0, 0, 0, 0, 0, 0, 1, 1));
});

test("each layout decodes to what encode takes back", () => {
  const stream = encode(EVENTS);
  const layouts = {
    bools: EVENTS,
    bits: { bits: Uint8Array.of(0b10100111, 1), length: 10 },
    runs: { runs: Float64Array.of(3, 0, 1, 2) },
    bigRuns: { runs: BigUint64Array.of(3n, 0n, 1n, 2n) },
    positions: { positions: Float64Array.of(0, 1, 2, 5, 7, 8), length: 10 },
    bigPositions: { positions: BigUint64Array.of(0n, 1n, 2n, 5n, 7n, 8n), length: 10n },
  };
  for (const [layout, events] of Object.entries(layouts)) {
    assert.deepEqual(decode(stream, { layout }), events);
    assert.deepEqual(encode(events), stream);
    assert.deepEqual(encode(decode(encode([]), { layout })), encode([]));
  }
  assert.deepEqual(decompress(compress(new ArrayBuffer(0))), new Uint8Array());
  assert.deepEqual(decode(stream, { invert: true }), EVENTS.map((event) => 1 - event));
  assert.deepEqual(decode(stream, { layout: "bits", bitOrder: "msb" }).bits, Uint8Array.of(0b11100101, 128));
  const classic = encode(EVENTS, { format: "classic" });
  assert.deepEqual(decode(classic), EVENTS);
  assert.deepEqual(decode(classic, { keepTerminator: true }), Uint8Array.of(...EVENTS, 0));
  assert.throws(() => decode(classic, { format: "framed" }), failure("format"));
});

test("numbers past 32 and 53 bits are exact, or refused", () => {
  const positions = Float64Array.of(2 ** 32 - 1, 2 ** 32, 2 ** 53 - 2);
  assert.deepEqual(decode(encode({ positions }), { layout: "positions" }), { positions, length: 2 ** 53 - 1 });
  const huge = { positions: BigUint64Array.of(2n ** 53n + 1n), length: 2n ** 64n - 1n };
  const stream = encode(huge);
  assert.deepEqual(decode(stream, { layout: "bigPositions" }), huge);
  assert.throws(() => decode(stream, { layout: "positions" }), failure("limit", /bigPositions/));
  assert.throws(() => decode(encode({ runs: [2n ** 53n] }), { layout: "runs" }), failure("limit", /bigRuns/));
  for (const layout of ["bools", "bits", "runs"]) {
    assert.throws(() => decode(stream, { layout }), failure("limit"));
    assert.throws(() => decode(stream, { layout, maxOutput: 2n ** 64n - 1n }), ({ code }) => /limit|memory/.test(code));
  }
});

test("2^32 packed events are refused, and never wrap to none", () => {
  assert.throws(() => encode({ bits: new Uint8Array(2 ** 29) }), failure("limit"));
  assert.throws(() => decode(encode({ positions: [], length: 2 ** 32 }), { layout: "bits" }), failure("limit"));
});

test("describe tells what a stream holds", () => {
  const facts = { format: "framed", content: "events", length: 10n, trues: 6n, width: null, hint: null };
  assert.deepEqual(describe(encode(EVENTS)), facts);
  assert.deepEqual(describe(encode(EVENTS, { width: 5, hint: "png" })), { ...facts, width: 5n, hint: "png" });
  assert.deepEqual(describe(encode(EVENTS, { format: "classic" })), { ...facts, format: "classic" });
  assert.deepEqual(describe(compress(EVENTS)), { ...facts, content: "bytes", trues: 0n });
  assert.throws(() => describe(bytes("some text")), failure("format"));
});

test("what is not events, bytes or an option is refused by name", () => {
  const refusals = [
    [() => encode("0101"), TypeError, /events must be an array/],
    [() => encode(null), TypeError, /events must be an array/],
    [() => encode(new ArrayBuffer(4)), TypeError, /ArrayBuffer/],
    [() => encode([true, null]), TypeError, /events\[1\].*null/],
    [() => encode([0, "0"]), TypeError, /events\[1\].*"0"/],
    [() => encode([2]), TypeError, /events\[0\]/],
    [() => encode({ position: [1], length: 2 }), TypeError, /events\[0\]/],
    [() => encode({ runs: [1], positions: [1] }), TypeError, /one layout/],
    [() => encode({ runs: [1], length: 9 }), TypeError, /length/],
    [() => encode({ runs: ["1"] }), TypeError, /runs\[0\]/],
    ...[-1, 1.5, NaN, 2 ** 53, -1n, 2n ** 64n].map((run) => [() => encode({ runs: [0, run] }), RangeError, /runs\[1\]/]),
    [() => encode({ bits: [1] }), TypeError, /bits must be/],
    [() => encode({ bits: new Uint8Array(1), length: 9 }), RangeError, /8 bits/],
    [() => encode({ positions: [2, 1], length: 5 }), GizmoError, /position/],
    [() => encode({ positions: [5], length: 5 }), GizmoError, /length/],
    [() => encode([], { levle: "best" }), TypeError, /"level".*not "levle"/],
    [() => encode([], { level: "toString" }), TypeError, /"default", "best"/],
    [() => encode([], { invert: "no" }), TypeError, /invert/],
    [() => encode([], { exponent: 64 }), GizmoError, /^exponent: /],
    [() => encode([], "best"), TypeError, /options/],
    [() => compress("text"), TypeError, /Uint8Array/],
    [() => compress(EVENTS, { blockSize: 2 ** 32 + 1 }), GizmoError, /^blockSize: /],
    [() => decode(encode([]), { layout: "text" }), TypeError, /layout must be/],
  ];
  for (const [call, kind, message] of refusals) assert.throws(call, { name: kind.name, message });
});

test("the library's failures keep their codes", () => {
  assert.throws(() => decode(compress(EVENTS)), failure("state", /bytes/));
  assert.throws(() => decompress(encode(EVENTS)), failure("state", /events/));
  assert.throws(() => decode(encode([true]), { layout: "runs" }), failure("openRun"));
  assert.throws(() => decode(encode(EVENTS), { maxOutput: 9 }), failure("limit"));
  assert.throws(() => decompress(compress(independent(99999, 0.1)), { maxMemory: 100 }), failure("limit"));
  assert.throws(() => decode(new Uint8Array()), failure("truncated"));
});

test("every cut and every flipped bit is reported, and the next call works", () => {
  const events = independent(3000, 0.05);
  const stream = encode(events);
  const isDamage = ({ code }) => ["corrupt", "truncated", "format", "unsupported"].includes(code);
  for (let at = 0; at < stream.length; at++) {
    assert.throws(() => decode(stream.subarray(0, at)), isDamage);
    for (let bit = 0; bit < 8; bit++) {
      assert.throws(() => decode(stream.with(at, stream[at] ^ (1 << bit)), { format: "framed" }), isDamage);
    }
  }
  assert.deepEqual(decode(stream), events);
});

test("results outlive later calls, and memory does not pile up", () => {
  const roll = dice(7);
  const noise = Uint8Array.from({ length: 1 << 20 }, () => 256 * roll());
  const first = compress(noise);
  const large = new Uint8Array(160 << 20).fill(7);
  assertSame(decompress(compress(large)), large);
  assertSame(decompress(first), noise);

  // A module that leaked would outgrow its limit, and be replaced.
  const { Instance } = WebAssembly;
  let instances = 0;
  WebAssembly.Instance = class extends Instance {
    constructor(...values) {
      super(...values);
      instances++;
    }
  };
  for (let repeat = 0; repeat < 200; repeat++) {
    decompress(first);
    assert.throws(() => decompress(first.subarray(0, -1)), GizmoError);
  }
  const afterSmallCalls = instances;
  compress(large);
  compress(EVENTS);
  WebAssembly.Instance = Instance;
  assert.deepEqual([afterSmallCalls, instances], [0, 1]);
});
