/** The source stands in floors, and has no circle of imports. */
import { dirname, join } from "node:path";
import { assert, assertEquals } from "../assert.ts";
import { ROOT } from "../loopback/process.ts";

/** From the top down. */
const FLOORS = `main.ts
  lib/discord lib/discord/slash lib/discord/chat lib/discord/servers lib/discord/connection
  lib/host lib/editing lib/store lib/snapshots lib/compile lib/compile/slash lib/compile/commands
  commands.ts help.ts lib/help lib/commands lib/config/markdown lib/config lib/model lib/text`
  .split(/\s+/);
const floorOf = (file) => FLOORS.indexOf(file.includes("/") ? dirname(file) : file);

function sourcesIn(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) => {
    const path = join(folder, name);
    if (isDirectory) return path.startsWith("lib") ? sourcesIn(path) : [];
    return name.endsWith(".ts") ? [path] : [];
  });
}

/** Static, dynamic and type imports, and re-exports, but not those in the example of a doc comment. */
const importsOf = (file, text) =>
  Array.from(
    text.replace(/^ \* .*/gm, "").matchAll(/(?:from|import)\s*\(?\s*"(\.[^"]*\.ts)"/g),
    ([, to]) => join(dirname(file), to),
  );

function breaches(sources: Record<string, string>) {
  const found: string[] = [];
  const seen = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) {
      found.push(`circle: ${[...trail.slice(trail.indexOf(file)), file].join(" > ")}`);
    }
    if (seen.has(file)) return;
    seen.add(file);
    if (floorOf(file) < 0) found.push(`on no floor: ${file}`);
    for (const to of importsOf(file, sources[file] ?? "")) {
      if (floorOf(to) < floorOf(file)) found.push(`upward: ${file} > ${to}`);
      visit(to, [...trail, file]);
    }
  }
  for (const file of Object.keys(sources)) visit(file, []);
  return found;
}

const sources = Object.fromEntries(
  sourcesIn("").map((file) => [file, Deno.readTextFileSync(ROOT + file)]),
);

Deno.test("no file imports from a higher floor, or in a circle", () => {
  assert(Object.keys(sources).length > 50);
  assertEquals(breaches(sources), []);
});

Deno.test("an upward import, a circle and a loose file are each found", () => {
  assertEquals(
    breaches({
      "help.ts": 'import type { A } from "./commands.ts";',
      "lib/text/a.ts": 'export * from "./b.ts";',
      "lib/text/b.ts": 'await import("./a.ts");',
      "lib/loose.ts": "",
    }),
    [
      "upward: help.ts > commands.ts",
      "circle: lib/text/a.ts > lib/text/b.ts > lib/text/a.ts",
      "on no floor: lib/loose.ts",
    ],
  );
});

Deno.test("below the store, nothing does I/O", () => {
  const pure = Object.keys(sources).filter((file) => floorOf(file) > FLOORS.indexOf("lib/store"));
  const io = /\bDeno\.|\bconsole\.|\bfetch\(|"node:(?!process")|^import (?!type).*"discordeno"/m;
  const comparing = 'import { isDeepStrictEqual } from "node:util";';
  assertEquals(pure.filter((file) => io.test(sources[file].replace(comparing, ""))), []);
});
