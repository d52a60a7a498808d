/** The command line. */
import { parseArgs } from "node:util";
import type { Shards } from "./discord/gateway.ts";
import { Fatal } from "./log.ts";

export interface Flags {
  task: string;
  files: string[];
  shards?: Shards;
}

export function parseFlags(args: string[]): Flags {
  const { values, positionals: [task = "start"] } = parseArgs({
    args,
    options: { config: { type: "string", multiple: true }, shards: { type: "string" } },
    allowPositionals: true,
  });
  const shards = values.shards === undefined ? undefined : parseShards(values.shards);
  return { task, files: values.config ?? [], shards };
}

function parseShards(text: string): Shards {
  const [, from, to = from, of] = /^(\d{1,5})(?:-(\d{1,5}))?\/(\d{1,5})$/.exec(text) ?? [];
  const [first, last, total] = [from, to, of].map(Number);
  if (first <= last && last < total) return { first, last, total };
  throw new Fatal(`Can't use --shards ${text}. Write 0-3/16 for the first four of sixteen.`, 2);
}
