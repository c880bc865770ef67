// All the work on one input, reported piece by piece.

import { encode } from "../src/index.js";
import { columnsOf } from "./columns.js";
import { run } from "./command.js";
import { raceGizmo, raceGzip } from "./contest.js";
import { bytesIn, readAnyhow, readAs, STREAM_SUFFIX } from "./reading.js";
import { play } from "./roulette.js";
import { MAX_FILE_BYTES, subjectOfBytes, subjectOfStream } from "./subject.js";
import { commandLine } from "./words.js";

/** @typedef {import("./reading.js").Choice} Choice */
/** @typedef {{ spins: number, chance: number } | { file: File, choice?: Choice }} Request */
/** @typedef {{ key: string, label: string, size: number, packMs?: number, unpackMs?: number }} Row */

/**
 * Each field is news for one part of the page.
 * @typedef {object} Report
 * @property {string} [status]
 * @property {{ choice: Choice, columns: import("./columns.js").Column[] }} [reading]
 * @property {string} [command]
 * @property {string[]} [notes]
 * @property {import("./subject.js").Subject["facts"]} [facts]
 * @property {import("./picture.js").Picture} [picture]
 * @property {Row} [row]
 * @property {{ key: string, label: string, name: string, blob: Blob }} [download]
 * @property {string} [failure]
 * @property {boolean} [isDamaged]
 * @property {boolean} [isDone]
 */

/** @typedef {(report: Report) => void} Tell */

/** Lossless images that the browser reads, and the command line does not. */
const FOREIGN_IMAGES = ["image/bmp", "image/gif", "image/webp"];

const MAX_RERUN_MS = 200;

/**
 * @param {Request} request
 * @param {Tell} tell
 */
export async function work(request, tell) {
  if ("file" in request) return workOnFile(request.file, request.choice, tell);
  const stream = encode(play(request.spins, request.chance), { hint: "bools" });
  return compare(await subjectOfStream(stream), "roulette.gzm", tell);
}

/**
 * @param {File} file
 * @param {Choice | undefined} choice
 * @param {Tell} tell
 */
async function workOnFile(file, choice, tell) {
  if (file.size > MAX_FILE_BYTES) {
    throw new Error(`this page takes files of up to ${MAX_FILE_BYTES >> 20} MiB; the command line takes any size`);
  }
  const bytes = await bytesIn(file).catch((cause) => {
    throw new Error("the browser cannot read it; it may be a folder, or have changed since it was chosen", { cause });
  });
  const mask = !choice || choice.way === "events" ? await readForeignMask(file) : undefined;
  const reading = mask ?? (await (choice ? readAs(bytes, choice) : readAnyhow(bytes, file.name)));
  const { stream, notes, failure, isDamaged } = reading;
  tell({ reading: { choice: reading.choice, columns: columnsOf(bytes) }, notes });
  if (failure) return tell({ failure, isDamaged });
  if (!mask) tell({ command: commandLine(reading.args, file.name) });
  const subject = stream ? await subjectOfStream(stream) : subjectOfBytes(bytes);
  const stem = file.name.replace(STREAM_SUFFIX, "");
  let name = `${file.name}.gzm`;
  if (stream && ["stream", "recovery"].includes(reading.choice.way)) {
    name = reading.choice.way === "recovery" ? `${stem}.recovered.gzm` : `${stem}.gzm`;
    tell({ row: { key: "file", label: "This file", size: file.size }, status: "Restoring…" });
    await restore(stream, stem !== file.name && stem ? stem : `${file.name}.restored`, tell);
  }
  await compare(subject, name, tell);
  if (stream && !subject.plain) {
    const reason = subject.facts.content === "pairs" ? "it holds rounded measurements" : "it is too long to hold in memory";
    tell({ notes: [`${reason}, so it is not timed or given to gzip`] });
    if (reading.choice.way === "stream") return;
    tell({ row: { key: "default", label: "gizmo", size: stream.length } });
    tell({ download: { key: "default", label: "Download .gzm", name, blob: new Blob([stream]) } });
  }
}

/**
 * Has the browser turn an image into a PNG. Gives nothing unless that is a mask.
 * @param {File} file
 */
async function readForeignMask(file) {
  if (!FOREIGN_IMAGES.includes(file.type)) return undefined;
  const png = await pngOf(file).catch(() => undefined);
  if (!png) return undefined;
  const reading = await readAs(png, { way: "events" });
  const note = "the browser read this image, or its first frame; it will be restored as a PNG";
  return reading.stream && { ...reading, notes: [note] };
}

/** @param {File} file */
async function pngOf(file) {
  const image = await createImageBitmap(file, { colorSpaceConversion: "none" });
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  return bytesIn(await canvas.convertToBlob({ type: "image/png" }));
}

/**
 * @param {Uint8Array} stream
 * @param {string} name
 * @param {Tell} tell
 */
async function restore(stream, name, tell) {
  const { isSuccess, output, messages } = await run(["-d"], stream);
  tell({ notes: isSuccess ? messages : [`it is not restored here: ${messages.at(-1)}`] });
  if (isSuccess) tell({ download: { key: "restored", label: "Download restored", name, blob: output } });
}

/**
 * @param {import("./subject.js").Subject} subject
 * @param {string} name
 * @param {Tell} tell
 */
async function compare({ facts, picture, plain }, name, tell) {
  tell({ facts, picture, status: "Compressing…" });
  if (!plain) return;
  /** @type {(key: string, label: string, entry: import("./contest.js").Entry) => Blob} */
  const enter = (key, label, { packed, packMs, unpackMs }) => {
    tell({ row: { key, label, size: packed.length, packMs, unpackMs } });
    return new Blob([packed]);
  };
  tell({ row: { key: "plain", label: plain.label, size: plain.bytes.length } });
  const first = await raceGizmo(plain, "default");
  const usual = enter("default", "gizmo", first);
  tell({ download: { key: "default", label: "Download .gzm", name, blob: usual }, status: "Running gzip…" });
  enter("gzip", "gzip", await raceGzip(plain));
  tell({ status: "Trying the best level…" });
  const best = enter("best", "gizmo, best level", await raceGizmo(plain, "best"));
  tell({ download: { key: "best", label: "Download best level", name, blob: best } });
  // The engine optimises code only once it has run a while, which wrongs whoever goes first.
  if (first.packMs < MAX_RERUN_MS) enter("default", "gizmo", await raceGizmo(plain, "default"));
}
