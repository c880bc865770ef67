// Serves dist/ as a plain file server would, and opens it in Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { after } from "node:test";

import { chromium } from "playwright-core";

import { WEB } from "./support.js";

// Many servers do not know .wasm, and a page is seldom at the root.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const FOLDER = "/some/folder/";

const strayRequests = [];
const server = createServer(async ({ method, url }, response) => {
  const name = url.startsWith(FOLDER) && (url.slice(FOLDER.length) || "index.html");
  const body = method === "GET" && name && (await readFile(`${WEB}dist/${name}`).catch(() => undefined));
  if (!body) strayRequests.push(`${method} ${url}`);
  response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(name || "")] ?? "application/octet-stream" });
  response.end(body || "");
}).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${server.address().port}`;

const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", 'command -v "${CHROMIUM:-chromium}"'], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  server.close();
});

export const DESKTOP = { viewport: { width: 1280, height: 860 } };
export const PHONE = { viewport: { width: 360, height: 740 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/** Lends `use` the page. An error in it fails the test, as does a request for anything but its own files. */
export async function visit(use, device = DESKTOP) {
  const context = await browser.newContext(device);
  context.setDefaultTimeout(60_000);
  const troubles = [];
  context.on("request", (request) => new URL(request.url()).origin === origin || troubles.push(request.url()));
  context.on("weberror", (error) => troubles.push(String(error.error())));
  context.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  try {
    const page = await context.newPage();
    await page.goto(origin + FOLDER);
    await settled(page);
    await use(page);
    assert.deepEqual([...troubles, ...strayRequests.splice(0)], []);
  } finally {
    await context.close();
  }
}

export const settled = (page) => page.waitForSelector('#result[data-state="idle"]');

export async function give(page, name, content, mimeType = "") {
  await page.setInputFiles("#file", { name, mimeType, buffer: Buffer.from(content) });
  await settled(page);
}

export async function download(page, key, press = (link) => link.click()) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page.locator(`a[data-key="${key}"]`))]);
  return { name: file.suggestedFilename(), content: new Uint8Array(await readFile(await file.path())) };
}

export async function sizeIn(page, key) {
  return Number((await page.textContent(`tr[data-key="${key}"] td`)).replaceAll(",", ""));
}

/** A byte for each cell of the picture: 1 if it is lit. */
export async function litCells(page) {
  const cells = await page.$eval("#picture", (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, at) => at % 4 === 0 && red > 0).map((red) => red > 128).join("");
  });
  return Uint8Array.from(cells);
}

/** Saves a screenshot, after checking that nothing sticks out. */
export async function shoot(page, name) {
  const width = page.viewportSize().width;
  assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, `${name} is too wide`);
  await page.screenshot({ path: `${WEB}screenshots/${name}.png`, fullPage: true });
}
