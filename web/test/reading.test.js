// The page's readers and pictures, without a browser.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";

import { columnsOf } from "../page/columns.js";
import { run } from "../page/command.js";
import { readAnyhow, readAs } from "../page/reading.js";
import { subjectOfStream } from "../page/subject.js";
import { commandLine, comparison } from "../page/words.js";
import { decode, encode } from "../src/index.js";
import { bytes, gizmo, independent, png, ROOT, text } from "./support.js";

const TABLE = "day,größe,up\nMon,5,yes\nTue,20,no\nWed,7,yes\n";
const labels = (data) => columnsOf(data).map(({ label }) => label);
const events = ({ stream }) => decode(stream).join("");

test("a table is read alike however it was saved", async () => {
  const saved = [
    bytes(TABLE),
    bytes(`\ufeff${TABLE.replaceAll("\n", "\r\n")}`),
    bytes(TABLE.replaceAll("\n", "\r")),
    bytes(TABLE, "latin1"),
    bytes(`\ufeff${TABLE.replaceAll(",", "\t")}`, "utf16le"),
    bytes(TABLE, "utf16le"),
    new Uint8Array(Buffer.from(`\ufeff${TABLE}`, "utf16le").swap16()),
    bytes(TABLE.replaceAll(",", ";").replace("20", "20,5")),
    bytes(TABLE.replace(/[^,\n]+/g, '"$&"')),
    bytes(`sep=;\n${TABLE.replaceAll(",", ";")}`),
    bytes(`Checks,,\n,,\n${TABLE}`),
    bytes(`Checks, by day\n\n${TABLE}`),
    bytes(`# made 2024-03-09, by hand, twice\n${TABLE}`),
    bytes(TABLE.replaceAll("\n", ",,\n")),
    bytes('{"day":"Mon","größe":5,"up":true}\n{"day":"Tue","größe":20,"up":false}\n{"day":"Wed","größe":7,"up":true}'),
  ];
  for (const [index, data] of saved.entries()) {
    assert.deepEqual(labels(data), ["day", "größe", "up"], `form ${index}`);
    assert.equal(events(await readAnyhow(data, "t.csv")), "101", `form ${index}`);
    assert.equal(events(await readAs(data, { way: "table", column: "größe", condition: ">15" })), "010", `form ${index}`);
  }
});

test("a column that its name cannot pick goes by its number", async () => {
  const data = bytes('id,ok,ok,,2,"a<b",-x\nr1,1,0,0,0,1,1\nr2,0,1,0,0,1,0\nr3,0,0,1,0,0,1\n');
  assert.deepEqual(labels(data), ["id", "ok (2)", "ok (3)", "Column 4", "2", "a<b", "-x"]);
  assert.deepEqual(columnsOf(data).map(({ key }) => key), ["id", "2", "3", "4", "5", "6", "-x"]);
  assert.equal(events(await readAs(data, { way: "table", column: "3" })), "010");
  assert.equal(events(await readAs(data, { way: "table", column: "-x" })), "101");
  assert.deepEqual(labels(bytes("Mon,1\nTue,0\n")), ["Column 1", "Column 2"]);
  assert.deepEqual(labels(bytes('[{"a":{"b":1,"c":[{"d":2}]},"e":"}"}]')), ["a.b", "a.c", "e"]);
});

test("a file is read in the first way that fits, with the reason if that is bytes", async () => {
  const cases = [
    ["1110 01", "events"],
    ["[true, false]", "events"],
    ["P1 2 2 0110", "events"],
    ["5\n70\n900\n", "positions"],
    ["", "bytes"],
    ["\0\x01\x02", "bytes"],
    ["1\n0\n1\nmaybe\n0\n", "bytes", /line 4.*`maybe`/],
    ["a,b\n5,6\n7,8\n", "bytes", /pick one/],
    ["day,up\nMon,yes\nTue,no\nWed,maybe\n", "bytes", /column `up`, line 4.*`maybe`/],
    ['{"size":[2,2],"counts":[1,1]}', "bytes", /add up to 2/],
    [png(Uint8Array.of(0, 9, 200, 0), 2), "bytes", /values/],
  ];
  for (const [content, way, note] of cases) {
    const { choice, notes } = await readAnyhow(bytes(content), "file");
    assert.equal(choice.way, way, content);
    assert.match(notes.join(), note ?? /^$/);
  }
  assert.equal((await readAnyhow(encode([true]), "renamed.bin")).choice.way, "stream");
  assert.match((await readAnyhow(bytes("12, or any other text\n"), "renamed.gzm")).failure, /looks like text/);
  assert.match((await readAs(bytes(TABLE), { way: "table", column: "up", condition: ">1,5x" })).failure, /take a number/);
});

test("armour, Roaring bitmaps and pairs are known by their content", async () => {
  const sent = independent(5000, 0.1).join("");
  const picture = `Content-Transfer-Encoding: base64\n\n${Buffer.from(png(independent(900, 0.5), 30)).toString("base64")}\n\n`;
  for (const flags of [["--armor"], ["--armor=uu"], ["--armor", "--classic"]]) {
    const armour = text(gizmo(["encode", ...flags], sent));
    const mail = `Here it is, as promised.\n\n${flags.length === 1 ? picture : ""}${armour}`;
    assert.equal(events(await readAnyhow(bytes(mail), "mail.eml")), sent, String(flags));
    assert.equal(events(await readAnyhow(bytes(armour), "sent.gzm.asc")), sent, String(flags));
  }
  const lines = text(gizmo(["encode", "--armor"], sent)).split("\n");
  assert.ok((await readAnyhow(bytes(lines.toSpliced(3, 1).join("\n")), "mail.eml")).isDamaged);
  assert.equal((await readAnyhow(bytes(picture), "mail.eml")).choice.way, "bytes");

  for (const way of ["roaring", "roaring64"]) {
    const reading = await readAnyhow(gizmo(["decode", `--to=${way}`], encode([0, 1, 1, 0, 1])), "set.bin");
    assert.deepEqual([reading.choice.way, events(reading)], [way, "01101"]);
  }
  const { stream } = await readAnyhow(gizmo(["quantize", "--max-error=0.1"], "1,2\n3,4\n5,6\n"), "points.gzm");
  assert.deepEqual(await subjectOfStream(stream), { facts: { content: "pairs", length: 3n } });
});

test("every golden stream is drawn, or refused with a cause", async () => {
  const names = readdirSync(`${ROOT}tests/golden`).filter((name) => name.endsWith(".gzm"));
  assert.ok(names.length > 50);
  for (const name of names) {
    const { stream, failure } = await readAnyhow(new Uint8Array(readFileSync(`${ROOT}tests/golden/${name}`)), name);
    if (/^(bad|unsupported)-/.test(name)) {
      assert.match(failure, /corrupt|truncated|damaged|newer gizmo|not a gizmo stream/, name);
      continue;
    }
    const { facts, picture } = await subjectOfStream(stream);
    assert.equal(Number(facts.length), JSON.parse(text(gizmo(["info", "--json"], stream))).length, name);
    assert.equal(picture !== undefined, facts.length > 0 && facts.content !== "pairs", name);
    assert.ok(!picture?.shades.some((shade) => !(shade >= 0 && shade < 1.001)), name);
  }
});

test("much damage makes few notes, and the last is kept", async () => {
  const stream = gizmo(["compress", "--block-size=32K"], new Uint8Array(200 << 15).map((_, at) => at >> 15));
  const { notes } = await readAs(stream.map((byte, at) => (at % 101 === 100 ? ~byte : byte)), { way: "recovery" });
  assert.equal(notes.length, 20);
  assert.match(notes.slice(-2).join(), /^\d+ more notes are left out,the stream is damaged/);
});

test("a small stream cannot fill the memory", async () => {
  const { isSuccess, messages } = await run(["decode", "--to=bits"], encode({ runs: [2n ** 60n] }));
  assert.deepEqual([isSuccess, messages], [false, ["the result would pass 256 MiB; use the command line"]]);
});

test("a picture lights the rarer events, in any length", async () => {
  const lit = async (stream) => {
    const { shades } = (await subjectOfStream(stream)).picture;
    return [shades.length, ...[...shades.keys()].filter((cell) => shades[cell] > 0)];
  };
  assert.deepEqual(await lit(encode([1, 1, 0, 1, 1, 1, 1, 1, 1, 0, 1])), [11, 2, 9]);
  assert.deepEqual(await lit(encode([1, 1, 0, 1, 1], { width: 2 })), [6, 0, 1, 3, 4]);
  assert.deepEqual(await lit(encode([1, 0, 0], { width: 2n ** 60n })), [3, 0]);
  for (const step of [7, 1e9]) {
    const marks = { positions: [step - 1, step, 12_800 * step - 1] };
    assert.deepEqual(await lit(encode(marks)), [12_800, 0, 1, 12_799]);
    assert.deepEqual(await lit(encode(marks, { invert: true })), [12_800, 0, 1, 12_799]);
  }
  const halves = Uint8Array.from([...encode({ runs: [2 ** 40 - 1] }), ...encode({ positions: [], length: 2 ** 40 })]);
  const [cells, ...marked] = await lit(halves);
  assert.deepEqual(marked, [...Array(cells / 2).keys()]);

  const mask = independent(2500 * 1100, 0.3);
  const { shades, columns } = (await subjectOfStream(encode(mask, { width: 2500 }))).picture;
  assert.equal(columns, 834);
  assert.equal(shades.reduce((sum, shade) => sum + Math.round(9 * shade), 0), mask.reduce((sum, pixel) => sum + pixel));
});

test("a loss to gzip is called one", () => {
  assert.deepEqual(comparison(75, 100), ["25%", "smaller than gzip"]);
  assert.deepEqual(comparison(20, 130), ["6.5×", "smaller than gzip"]);
  assert.deepEqual(comparison(130, 100), ["30%", "larger than gzip"]);
});

test("the command that the page shows gives a shell the same words", async () => {
  const [args, name] = [["encode", "--where=it's>$(echo 1)"], "-a b;`echo c`*.csv"];
  const words = execFileSync("sh", ["-c", `gizmo() { printf '%s\\n' "$@"; }; ${commandLine(args, name)}`]);
  assert.deepEqual(String(words).split("\n"), [...args, `./${name}`, ""]);
  const reading = await readAs(bytes(TABLE), { way: "table", column: "day", condition: "!=Tue" });
  assert.deepEqual(reading.stream, gizmo(reading.args, TABLE));
});
