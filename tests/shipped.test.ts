/** The snapshots of config.json, whatever it holds: the one in the folder that you are in, else the project's. */
import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import bytes from "../config.json" with { type: "bytes" };
import { readSources } from "../lib/compile/load.ts";
import { parseFlags } from "../lib/host/cli.ts";
import { PROJECT } from "../lib/host/files.ts";
import { readFiles } from "../lib/host/sources.ts";
import { decode } from "../lib/text/decode.ts";
import { matchSnapshots, mayRead } from "./snapshots.ts";

Deno.test("the bot gives the help and the answers of its snapshots", (t) => {
  if (mayRead && Deno.cwd() !== PROJECT && ["config.json", "deno.json"].some(existsSync)) {
    const { files } = parseFlags(Deno.args);
    const reading = readFiles(files.length ? files : ["config.json"]);
    return matchSnapshots(t, reading, { path: join(Deno.cwd(), "bot.snap") });
  }
  const file = join(PROJECT, "config.json");
  return matchSnapshots(t, readSources([{ file, ...decode(bytes) }]), { folder: PROJECT + sep });
});
