// Sizes and times, for gizmo and for the browser's own gzip.

/**
 * @typedef {object} Entry
 * @property {Uint8Array<ArrayBuffer>} packed
 * @property {number} packMs
 * @property {number} unpackMs
 */

/** A browser's clock is coarse, so quick work is repeated for a round. The first rounds warm it up. */
const [ROUND_MS, TOTAL_MS] = [15, 90];

/**
 * @param {import("./subject.js").Plain} plain
 * @param {"default" | "best"} level
 */
export function raceGizmo(plain, level) {
  return race(plain.bytes, () => plain.pack(level), plain.unpack);
}

/** @param {import("./subject.js").Plain} plain */
export function raceGzip({ bytes }) {
  return race(
    bytes,
    () => through(new CompressionStream("gzip"), bytes),
    (packed) => through(new DecompressionStream("gzip"), packed),
  );
}

/**
 * @param {Uint8Array} bytes
 * @param {() => Uint8Array<ArrayBuffer> | Promise<Uint8Array<ArrayBuffer>>} pack
 * @param {(packed: Uint8Array<ArrayBuffer>) => Uint8Array | Promise<Uint8Array>} unpack
 * @returns {Promise<Entry>}
 */
async function race(bytes, pack, unpack) {
  const [packed, packMs] = await timed(pack);
  const [restored, unpackMs] = await timed(() => unpack(packed));
  let same = 0;
  while (same < bytes.length && restored[same] === bytes[same]) same++;
  if (same !== bytes.length || same !== restored.length) throw new Error("what was restored differs from the input");
  return { packed, packMs, unpackMs };
}

/**
 * @template T
 * @param {() => T | Promise<T>} work
 * @returns {Promise<[T, number]>} Its result, and its time in the quickest round.
 */
async function timed(work) {
  const deadline = performance.now() + TOTAL_MS;
  let [result, best] = [/** @type {T | undefined} */ (undefined), Infinity];
  do {
    const start = performance.now();
    let repeats = 0;
    do {
      result = await work();
      repeats++;
    } while (performance.now() - start < ROUND_MS);
    best = Math.min(best, (performance.now() - start) / repeats);
  } while (performance.now() < deadline);
  return [result, best];
}

/**
 * @param {CompressionStream | DecompressionStream} codec
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
async function through(codec, bytes) {
  // A Blob would add a trip to another process to gzip's time.
  const source = new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  const pieces = [];
  const reader = source.pipeThrough(codec).getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) pieces.push(next.value);
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}
