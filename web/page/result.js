// Shows what a job reports.

import { byId, make } from "./dom.js";
import { comparison, counted, duration, grouped, sentence, significant } from "./words.js";

/** @typedef {import("./job.js").Report} Report */

const ROW_ORDER = ["default", "best", "file", "gzip", "plain"];
const [UNLIT, LIT] = [[20, 64, 51], [255, 209, 102]];

/** A lone mark in a cell of many must still show. */
const FAINTEST = 0.15;

/** Up to the first, each cell is a dot. Past the second, cells are blended. */
const [DOTTED_SIDE, FINE_SIDE] = [80, 400];

/** @type {Map<string, import("./job.js").Row>} */
const rows = new Map();
/** @type {Report["facts"]} */
let subject;

/** @param {string} title */
export function clear(title) {
  byId("title").textContent = title;
  rows.clear();
  for (const link of byId("downloads").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  for (const id of ["facts", "notes", "failure", "verdict", "rows", "downloads"]) byId(id).replaceChildren();
  for (const id of ["figure", "contest", "same"]) byId(id).hidden = true;
}

/** @param {Report} report */
export function show({ status, command, notes, facts, picture, row, download, failure }) {
  if (status !== undefined) byId("status").textContent = status;
  if (notes) byId("notes").append(...notes.map((note) => make("li", ...phrases(note))));
  if (failure) byId("failure").replaceChildren(...phrases(failure));
  if (facts) showFacts(facts);
  if (picture) showPicture(picture);
  if (row) showRow(row);
  if (download) showDownload(download);
  if (command) {
    byId("command").textContent = command;
    byId("same").hidden = false;
  }
}

/**
 * A message, with what it quotes set as code.
 * @param {string} message
 */
function phrases(message) {
  return sentence(message).split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", part) : part));
}

/** @param {NonNullable<Report["facts"]>} facts */
function showFacts(facts) {
  subject = facts;
  const { content, length, trues } = facts;
  let text = counted(length, content.slice(0, -1));
  if (trues !== undefined && length > 0) text += `: ${grouped(trues)} true and ${grouped(length - trues)} false`;
  byId("facts").textContent = text;
}

/** @param {import("./picture.js").Picture} picture */
function showPicture({ columns, shades, caption }) {
  const canvas = byId("picture", HTMLCanvasElement);
  const image = new ImageData(columns, Math.ceil(shades.length / columns));
  shades.forEach((shade, cell) => {
    const light = shade && FAINTEST + (1 - FAINTEST) * shade;
    for (let part = 0; part < 3; part++) image.data[4 * cell + part] = UNLIT[part] + light * (LIT[part] - UNLIT[part]);
    image.data[4 * cell + 3] = 255;
  });
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  canvas.style.setProperty("--aspect", String(Math.min(Math.max(image.width / image.height, 1 / 4), 8)));
  canvas.style.setProperty("--cell", `${100 / image.width}% ${100 / image.height}%`);
  const side = Math.max(image.width, image.height);
  canvas.className = side > FINE_SIDE ? "fine" : side <= DOTTED_SIDE ? "dotted" : "";
  byId("caption").textContent = caption;
  byId("figure").hidden = false;
}

/** @param {import("./job.js").Row} row */
function showRow(row) {
  rows.set(row.key, row);
  const compressed = [...rows.values()].filter(({ key }) => key !== "plain");
  const most = Math.max(1, ...compressed.map(({ size }) => size));
  const lines = ROW_ORDER.flatMap((key) => rows.get(key) ?? []).map(({ key, label, size, packMs, unpackMs }) => {
    const name = make("th", label);
    name.scope = "row";
    if (key !== "plain") {
      const bar = name.appendChild(make("span"));
      bar.className = "bar";
      bar.style.width = `${(100 * size) / most}%`;
    }
    const times = [packMs, unpackMs].map((time) => make("td", time === undefined ? "" : duration(time)));
    const line = make("tr", name, make("td", grouped(size)), ...times);
    line.dataset.key = key;
    return line;
  });
  byId("rows").replaceChildren(...lines);
  byId("contest").hidden = false;
  const [gizmo, gzip] = [rows.get("default"), rows.get("gzip")];
  // Later rows change no size, and a screen reader would say it all again.
  if (gizmo && gzip && !byId("verdict").hasChildNodes()) showVerdict(gizmo.size, gzip.size);
}

/**
 * @param {number} gizmo
 * @param {number} gzip
 */
function showVerdict(gizmo, gzip) {
  const figures = [[grouped(gizmo), "bytes with gizmo"], comparison(gizmo, gzip)];
  if (subject?.length) {
    figures.push([significant((8 * gizmo) / Number(subject.length), 2), `bits per ${subject.content.slice(0, -1)}`]);
  }
  byId("verdict").append(...figures.map(([figure, meaning]) => make("li", make("strong", figure), ` ${meaning}`)));
}

/** @param {NonNullable<Report["download"]>} download */
function showDownload({ key, label, name, blob }) {
  const link = make("a", label);
  // With this type, a browser saves the file and never shows it as a page.
  link.href = URL.createObjectURL(new Blob([blob], { type: "application/octet-stream" }));
  link.download = name;
  link.className = byId("downloads").hasChildNodes() ? "button" : "button primary";
  link.dataset.key = key;
  byId("downloads").append(link);
}
