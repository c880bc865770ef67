import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { DESKTOP, download, give, litCells, PHONE, settled, shoot, sizeIn, visit } from "./browser.js";
import { assertSame, bytes, gizmo, independent, png, ROOT, scene, text } from "./support.js";

const FLIGHTS = readFileSync(`${ROOT}examples/flights.csv`);
const DELAYS = text(FLIGHTS).trim().split("\n").slice(1).map((line) => line.split(",")[5]);
const MASK = scene(300, 200);
const MASK_PNG = png(MASK.map((pixel) => 255 * pixel), 300);

/** What the command line reads in a download. */
const eventsIn = ({ content }) => Uint8Array.from(text(gizmo(["decode", "--to=text"], content)).match(/\d/g) ?? []);

function damaged() {
  const stream = gizmo(["compress", "--block-size=32K"], FLIGHTS);
  return stream.with(40, stream[40] ^ 1);
}

async function openExample(page, id) {
  await page.click(`#${id}`);
  await page.waitForSelector(`#title:has-text("${id}")`);
  await settled(page);
}

test("roulette's picture, counts, sizes and downloads all agree", () =>
  visit(async (page) => {
    const file = await download(page, "default");
    const events = eventsIn(file);
    const falses = events.filter((event) => !event).length;
    assert.deepEqual([file.name, events.length], ["roulette.gzm", 10_000]);
    assert.ok(falses > 150 && falses < 400);
    assert.match(await page.textContent("#facts"), new RegExp(`^10,000 events: .* ${falses} false$`));
    assertSame(await litCells(page), events.map((event) => 1 - event));
    assertSame(eventsIn(await download(page, "best")), events);
    assert.equal(await sizeIn(page, "default"), file.content.length);
    const gzip = gzipSync(gizmo(["decode", "--to=bits"], file.content)).length;
    assert.ok(Math.abs((await sizeIn(page, "gzip")) - gzip) < gzip / 5);
    const [size, saving, rate] = (await page.locator("#verdict li").allTextContents()).map(parseFloat);
    assert.equal(size, file.content.length);
    assert.ok(Math.abs(saving - 100 * (1 - size / (await sizeIn(page, "gzip")))) <= 0.51);
    assert.ok(Math.abs(rate - (8 * size) / 10_000) <= 0.0051);
    for (const key of ["default", "best", "gzip"]) {
      assert.match(await page.innerText(`tr[data-key="${key}"]`), /(\s[\d.,]+ [µm]?s){2}$/);
    }
  }));

test("text is read as events or positions, and a wrong value is named", () =>
  visit(async (page) => {
    await give(page, "checks.txt", Buffer.from("\ufeffup\r\nyes\r\nNO\r\nyes\r\n", "utf16le"));
    const file = await download(page, "default");
    assert.deepEqual([file.name, eventsIn(file).join("")], ["checks.txt.gzm", "101"]);
    assert.match(await page.textContent("#notes"), /skipped the header up/);

    await give(page, "hits.txt", "5\n1000000000000\n");
    assert.equal(text(gizmo(["decode"], (await download(page, "default")).content)), "5\n1000000000000\n");
    await page.selectOption("#way", "runs");
    await settled(page);
    assert.match(await page.textContent("#facts"), / 2 false$/);

    await give(page, "typo.txt", "1\n0\nl\n1\n");
    assert.match(await page.textContent("#notes"), /Read as bytes, not events: line 3/);
    await page.selectOption("#way", "events");
    await settled(page);
    assert.match(await page.textContent("#failure"), /^Line 3: l is/);
    assert.equal(await page.locator("#downloads a").count(), 0);
  }));

test("a table's column and condition are chosen, and the download is the command line's own", () =>
  visit(async (page) => {
    await give(page, "flights.csv", FLIGHTS);
    assertSame(gizmo(["decompress"], (await download(page, "best")).content), FLIGHTS);
    assert.deepEqual((await page.locator("#column option").allTextContents()).slice(1), text(FLIGHTS).split("\n")[0].split(","));
    await page.selectOption("#column", "dep_delay");
    await page.selectOption("#relation", ">");
    await page.fill("#value", "15");
    await page.press("#value", "Enter");
    await settled(page);
    const file = await download(page, "default");
    assertSame(eventsIn(file), Uint8Array.from(DELAYS, (delay) => delay > 15));
    assert.equal(await page.textContent("#command"), "gizmo encode '--where=dep_delay>15' flights.csv");
    assertSame(file.content, gizmo(["encode", "--where=dep_delay>15"], FLIGHTS));
  }));

test("a mask is drawn as it is, and comes back as an image", () =>
  visit(async (page) => {
    await give(page, "mask.png", MASK_PNG, "image/png");
    assertSame(await litCells(page), MASK);
    const { content } = await download(page, "default");
    assertSame(content, gizmo(["encode"], MASK_PNG));

    await give(page, "mask.png.gzm", content);
    const restored = await download(page, "restored");
    assert.equal(restored.name, "mask.png");
    assertSame(gizmo(["encode"], restored.content), content);

    const webp = await page.evaluate(async (data) => {
      const canvas = new OffscreenCanvas(300, 200);
      canvas.getContext("2d").drawImage(await createImageBitmap(new Blob([Uint8Array.from(data)])), 0, 0);
      return [...new Uint8Array(await (await canvas.convertToBlob({ type: "image/webp", quality: 1 })).arrayBuffer())];
    }, [...MASK_PNG]);
    await give(page, "mask.webp", webp, "image/webp");
    assertSame((await download(page, "default")).content, content);

    await give(page, "cut.png", MASK_PNG.subarray(0, 200), "image/png");
    assert.match(await page.textContent("#notes"), /the PNG is cut short/);
  }));

test("any bytes can be dropped, and streams of every kind open", () =>
  visit(async (page) => {
    const content = Uint8Array.from({ length: 5000 }, (_, at) => at * at);
    const dataTransfer = await page.evaluateHandle((data) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(data)], "squares.bin"));
      return transfer;
    }, [...content]);
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await settled(page);
    const stream = (await download(page, "default")).content;
    assertSame(gizmo(["decompress"], stream), content);
    await give(page, "squares.bin.gzm", stream);
    assert.deepEqual(await download(page, "restored"), { name: "squares.bin", content });

    await give(page, "empty", "");
    assert.equal(gizmo(["decompress"], (await download(page, "default")).content).length, 0);
    await give(page, "classic.gzm", gizmo(["encode", "--classic"], "1110 1111 10"));
    assert.equal(eventsIn(await download(page, "default")).join(""), "1110111110");
    await give(page, "sent.txt.gzm.asc", gizmo(["encode", "--armor"], "0110"));
    assert.deepEqual(await download(page, "restored"), { name: "sent.txt", content: bytes("0\n1\n1\n0\n") });
    const pairs = gizmo(["quantize", "--max-error=0.1"], "1,2\n3,4\n");
    await give(page, "points.csv.gzm", pairs);
    assert.equal(await page.textContent("#facts"), "2 pairs");
    assertSame((await download(page, "restored")).content, gizmo(["restore"], pairs));
    await give(page, "huge.gzm", gizmo(["encode", "--from=runs"], String(2n ** 60n)));
    assert.match(await page.textContent("#facts"), /^1,152,921,504,606,846,977 events/);
    assert.equal(text((await download(page, "restored")).content), `${2n ** 60n}\n`);
  }));

test("a damaged stream gets its cause and no download, and what is intact can be saved", () =>
  visit(async (page) => {
    const stream = gizmo(["compress"], FLIGHTS);
    const cases = [
      [stream.subarray(0, -9), /Truncated stream/],
      [stream.with(0, 5), /its start is damaged/],
      [gzipSync(FLIGHTS), /looks like a gzip file/],
      [readFileSync(`${ROOT}tests/golden/unsupported-version-15.gzm`), /needs a newer gizmo/],
      ["", /empty/],
      [damaged(), /Corrupt stream.*checksum/],
    ];
    for (const [content, cause] of cases) {
      await give(page, "flights.csv.gzm", content);
      assert.match(await page.innerText("#failure"), cause);
      assert.equal(await page.locator("#downloads a").count(), 0);
      assert.ok(await page.isHidden("#figure"));
    }
    await page.click("#recover");
    await settled(page);
    assert.match(await page.textContent("#notes"), /Lost bytes 0\.\.32768/);
    const file = await download(page, "default");
    assert.equal(file.name, "flights.csv.recovered.gzm");
    assertSame(gizmo(["decompress"], file.content), Uint8Array.from(FLIGHTS).fill(0, 0, 32768));
  }));

test("names and contents stay text", () =>
  visit(async (page) => {
    const markup = "<img src=x onerror=alert(1)><b id=planted>";
    await give(page, `${markup}.csv`, `${markup},up\n${markup},1\nplain,0\n`);
    assert.equal(await page.textContent("#title"), `${markup}.csv`);
    await page.selectOption("#column", { label: markup });
    await settled(page);
    assert.ok((await page.textContent("#failure")).includes(markup));
    assert.equal(await page.locator("#planted, #result img").count(), 0);
    await give(page, "page.html.gzm", gizmo(["compress"], markup));
    assert.deepEqual(await download(page, "restored"), { name: "page.html", content: bytes(markup) });

    await give(page, "art.svg", '<svg xmlns="http://www.w3.org/2000/svg" id="planted"><image href="planted.png"/></svg>', "image/svg+xml");
    assert.equal(await page.inputValue("#way"), "bytes");
    const name = "-rf it's $(a) `b` \u202egnp.jsonl";
    await give(page, name, `{"__proto__":true,"${markup}":"\`${markup}\`"}\n{"__proto__":false}\n`);
    assert.equal(await page.textContent("#title"), name);
    assert.deepEqual((await page.locator("#column option").allTextContents()).slice(1), ["__proto__", markup]);
    assert.equal(eventsIn(await download(page, "default")).join(""), "10");
    assert.equal(await page.locator("#planted, #result img, #result svg").count(), 0);
  }));

test("once it has loaded, it needs no network", () =>
  visit(async (page) => {
    await give(page, "first.txt", "01");
    const requests = [];
    await page.context().setOffline(true);
    page.context().on("request", (request) => requests.push(request.url()));
    await give(page, "mask.png", MASK_PNG, "image/png");
    assertSame(eventsIn(await download(page, "best")), MASK);
    assert.deepEqual(requests, []);
  }));

test("the page answers during long work, which can be stopped or replaced", () =>
  visit(async (page) => {
    await page.selectOption("#spins", "100000000");
    // A frozen page would run no timer between the click and the end.
    const ticks = await page.evaluate(async () => {
      document.getElementById("spin").click();
      let count = 0;
      while (count < 20 && document.getElementById("result").dataset.state === "busy") {
        await new Promise((resume) => setTimeout(resume));
        count++;
      }
      document.getElementById("stop").click();
      return count;
    });
    assert.equal(ticks, 20);
    assert.equal(await page.textContent("#status"), "Stopped.");
    await page.click("#spin");
    await give(page, "short.txt", "0110");
    assert.equal(await page.textContent("#facts"), "4 events: 2 true and 2 false");
    assert.equal(eventsIn(await download(page, "best")).join(""), "0110");
  }));

test("it all works by keyboard", () =>
  visit(async (page) => {
    const tabTo = async (selector) => {
      for (let presses = 0; !(await page.$(`${selector}:focus-visible`)); presses++) {
        assert.ok(presses < 12, `Tab does not reach ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("#spins");
    await page.keyboard.press("ArrowUp");
    await tabTo("#spin");
    await page.keyboard.press("Enter");
    await settled(page);
    assert.match(await page.textContent("#facts"), /^1,000 events/);

    const chooser = page.waitForEvent("filechooser");
    await tabTo("#file");
    await page.keyboard.press("Space");
    await (await chooser).setFiles({ name: "t.csv", mimeType: "text/csv", buffer: Buffer.from("a,b\n1,0\n1,1\n0,0\n") });
    await settled(page);
    await tabTo("#column");
    await page.keyboard.press("ArrowDown");
    await settled(page);
    await tabTo('a[data-key="default"]');
    assert.equal(eventsIn(await download(page, "default", () => page.keyboard.press("Enter"))).join(""), "010");
  }));

const DEVICES = { desktop: DESKTOP, phone: PHONE, dark: { ...DESKTOP, colorScheme: "dark" } };
for (const [name, device] of Object.entries(DEVICES)) {
  test(`each state fits the screen: ${name}`, () =>
    visit(async (page) => {
      await shoot(page, `${name}-roulette`);
      await openExample(page, "flights");
      assertSame(await litCells(page), Uint8Array.from(DELAYS, (delay) => delay === ""));
      await shoot(page, `${name}-table`);
      await give(page, "flights.csv.gzm", damaged());
      await shoot(page, `${name}-damaged`);
      if (name === "dark") return;
      await openExample(page, "fractal");
      assert.match(await page.textContent("#caption"), /^480 rows of 960 events/);
      await shoot(page, `${name}-mask`);
      await give(page, `${"a_long_name_".repeat(6)}.txt`, independent(1000, 0.2).join("\n"));
      await shoot(page, `${name}-text`);
      await give(page, "flights.csv", FLIGHTS);
      await shoot(page, `${name}-bytes`);
      await give(page, "rare.gzm", gizmo(["encode", "--from=positions"], `5 ${2n ** 50n} ${2n ** 60n}`));
      await shoot(page, `${name}-stream`);
    }, device));
}
