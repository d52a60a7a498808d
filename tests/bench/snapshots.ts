/** What the snapshots of a large bot cost, with no change and after a change to every trigger. */
import { assertEquals } from "../assert.ts";
import { commandOf, spawn } from "../loopback/process.ts";
import { ROUNDS, summarize, timed } from "./measure.ts";

const home = Deno.makeTempDirSync();
const files = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [
  `tags/Set ${i % 50}/tag-${i}.md`,
  `---\ntitle: About ${i}\naliases: [t${i}]\n---\nThe answer to question ${i}.\nThat is all.`,
]));

async function snapshots(prefix, expectedCode, args: string[] = [], more = {}) {
  const config = { prefixes: [prefix], slash: true, commandFolders: ["tags"] };
  const run = spawn([...commandOf("snapshots"), ...args], {
    home,
    files: { "config.json": config, ...more },
  });
  const { code, stderr } = await run.finish();
  assertEquals(code, expectedCode, stderr);
}

await snapshots("!", 0, ["-u"], files);
const runs: object[] = [];
for (let round = 0; round < ROUNDS; round++) {
  runs.push({
    "5,000 files: snapshots with no change, ms": await timed(() => snapshots("!", 0)),
    "with a new prefix, ms": await timed(() => snapshots("?", 1)),
  });
}
Deno.removeSync(home, { recursive: true });
console.table(summarize(runs));
