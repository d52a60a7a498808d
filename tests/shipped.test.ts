/** The snapshots of the project's config.json, whatever it holds. */
import { join, sep } from "node:path";
import bytes from "../config.json" with { type: "bytes" };
import { readSources } from "../lib/compile/load.ts";
import { decode, PROJECT } from "../lib/host/files.ts";
import { matchSnapshots } from "./match-snapshots.ts";

Deno.test("the bot gives the help and the answers of its snapshots", async (t) => {
  const reading = readSources([{ file: join(PROJECT, "config.json"), ...decode(bytes) }]);
  // An import needs no permission to read. The file is missing if someone has deleted it.
  const saved = await import("./__snapshots__/shipped.test.ts.snap", { with: { type: "text" } })
    .then((file) => file.default, () => "");
  await matchSnapshots(t, reading, { folder: PROJECT + sep, saved });
});
