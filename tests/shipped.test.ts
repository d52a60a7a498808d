/** The snapshots of config.json, whatever it holds: the one in the folder that you are in, else the project's. */
import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import bytes from "../config.json" with { type: "bytes" };
import { readSources } from "../lib/compile/load.ts";
import { isBotFolder, PROJECT, returnToUser } from "../lib/host/files.ts";
import { readFiles } from "../lib/host/sources.ts";
import { decode } from "../lib/text/decode.ts";
import { matchSnapshots } from "./snapshots.ts";

/** A bot that came from CadenceBot has both. */
const FILES = ["default-config.json", "config.json"];

/** Only `deno task snapshots` may read this variable and no other. No other test then shares the process. */
const mayGet = (variable?) =>
  Deno.permissions.querySync({ name: "env", variable }).state === "granted";
const isTask = mayGet("INIT_CWD") && !mayGet();

Deno.test("the bot gives the help and the answers of its snapshots", (t) => {
  if (isTask) returnToUser();
  const own = isTask && Deno.cwd() !== PROJECT ? FILES.filter(existsSync) : [];
  if (own.length || isTask && isBotFolder()) {
    const reading = readFiles(own.length ? own : ["config.json"]);
    return matchSnapshots(t, reading, { path: join(Deno.cwd(), "bot.snap") });
  }
  const file = join(PROJECT, "config.json");
  return matchSnapshots(t, readSources([{ file, ...decode(bytes) }]), { folder: PROJECT + sep });
});
