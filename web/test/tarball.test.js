import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { gizmo, ROOT, text, WEB } from "./support.js";

const { name, version } = JSON.parse(readFileSync(`${WEB}package.json`));
const project = mkdtempSync(join(tmpdir(), "gizmo-"));
after(() => rmSync(project, { recursive: true }));

const run = (command, args, cwd = project) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });

run("npm", ["pack", "--pack-destination", project], WEB);
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
run("npm", ["install", "--offline", "--no-audit", `./${name.slice(1).replace("/", "-")}-${version}.tgz`]);

test("the package has the library's version", () => {
  assert.equal(text(gizmo(["--version"])).trim(), `gizmo ${version}`);
});

test("the manual's example runs outside the checkout, and prints what it says", () => {
  const [, example] = readFileSync(`${ROOT}docs/web.md`, "utf8").match(/```js\n(.*?)```/s);
  writeFileSync(join(project, "example.js"), example);
  const promised = [...example.matchAll(/console\.log.* \/\/ (.*)/g)].map(([, line]) => line);
  assert.ok(promised.length > 2);
  assert.deepEqual(run(process.execPath, ["example.js"]).trim().split("\n"), promised);
});

test("its types follow the layout, and refuse misuse", () => {
  const source = `
    import { compress, decode, encode, GizmoError, type EncodeOptions } from "${name}";
    const options: EncodeOptions = { level: "best" };
    const stream: Uint8Array = encode([true, false], options);
    const bools: Uint8Array = decode(stream);
    const length: bigint = decode(stream, { layout: "bigPositions" }).length;
    encode(decode(stream, { layout: "runs" }));
    const isCut = (error: unknown) => error instanceof GizmoError && error.code === "truncated";
    // @ts-expect-error
    decode(stream, { layout: "bits" }).runs;
    // @ts-expect-error
    encode(bools, { level: 9 });
    // @ts-expect-error
    compress("text");`;
  writeFileSync(join(project, "user.ts"), source);
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022", "--lib", "es2022"];
  assert.equal(run(`${WEB}node_modules/.bin/tsc`, [...flags, "user.ts"]), "");
});

test("the package and the page carry the licences of what each links", () => {
  const installed = join(project, "node_modules", name, "build");
  const library = readFileSync(join(installed, "THIRD-PARTY-LICENSES"), "utf8");
  const page = readFileSync(`${WEB}dist/THIRD-PARTY-LICENSES.txt`, "utf8");
  for (const part of [/^crc32fast \d/m, /^libsais-sys \d/m, /^The Rust standard library/m, /^wasi-libc/m, /Rich Felker/]) {
    assert.match(library, part);
    assert.match(page, part);
  }
  assert.match(page, /^png \d/m);
  assert.doesNotMatch(library, /^png \d/m);
  for (const copy of [join(installed, "LICENSE"), `${WEB}dist/LICENSE.txt`]) {
    assert.deepEqual(readFileSync(copy), readFileSync(`${ROOT}LICENSE`));
  }
});
