import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { crc32, deflateSync } from "node:zlib";

export const WEB = fileURLToPath(new URL("..", import.meta.url));
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Runs the native command line. */
export function gizmo(args, input) {
  const command = process.env.GIZMO ?? `${ROOT}target/release/gizmo`;
  const { error, status, stdout, stderr } = spawnSync(command, args, { input, maxBuffer: 1 << 30 });
  assert.ifError(error);
  assert.equal(status, 0, String(stderr));
  return new Uint8Array(stdout);
}

export const bytes = (text, encoding) => new Uint8Array(Buffer.from(text, encoding));
export const text = (data) => Buffer.from(data).toString();

/** Unlike `deepEqual`, it does not print megabytes. */
export function assertSame(actual, expected, message = "the bytes differ") {
  const raw = (view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);
  assert.ok(raw(actual).equals(raw(expected)), message);
}

/** Seeded numbers from 0 up to 1. */
export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b9) | 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}

export function independent(length, chance, seed = 1) {
  const roll = dice(seed);
  return Uint8Array.from({ length }, () => roll() < chance);
}

/** Discs and a wave, a byte a pixel. */
export function scene(width, height) {
  return Uint8Array.from({ length: width * height }, (_, at) => {
    const [x, y] = [(at % width) / height, Math.floor(at / width) / height];
    const isDisc = Math.hypot(x - 0.4, y - 0.35) < 0.22 !== Math.hypot(x - 0.6, y - 0.4) < 0.15;
    return isDisc || y > 0.78 + 0.08 * Math.sin(9 * x);
  });
}

/** A grey PNG of these shades, a byte a pixel. */
export function png(shades, width) {
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const whole = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
    whole.writeUInt32BE(data.length);
    whole.writeUInt32BE(crc32(body), whole.length - 4);
    return whole;
  };
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(shades.length / width, 4);
  const rows = [];
  for (let start = 0; start < shades.length; start += width) rows.push(Buffer.alloc(1), shades.subarray(start, start + width));
  const chunks = [chunk("IHDR", header), chunk("IDAT", deflateSync(Buffer.concat(rows))), chunk("IEND", Buffer.alloc(0))];
  return new Uint8Array(Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunks]));
}
