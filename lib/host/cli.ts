/** Parses and checks the command-line arguments, and holds the text that `--help` prints. */
import { parseArgs } from "node:util";
import { didYouMean } from "../text/nearest.ts";
import { Fatal } from "./log.ts";

const TASKS = {
  start: "Runs on Discord, or with no token in the terminal. The default.",
  chat: "Chats in the terminal, even with a token.",
  validate: "Prints every problem in the config. Exits 1 on an error.",
  snapshots: "Shows how the bot differs from bot.snap. Exits 1 if it does.",
  reference: "Prints the whole help as Markdown.",
  export: "With a server's ID: writes its commands to data/export/, as Markdown.",
  init: "With a folder: makes a bot of your own there. Else prints a starter config.",
  messages: "Prints the bot's own sentences, as a config to translate.",
  schema: "Prints the config's JSON Schema, for text editors.",
};

const OPTIONS = {
  config: { type: "string", short: "c", multiple: true },
  shards: { type: "string" },
  update: { type: "boolean", short: "u" },
  all: { type: "boolean" },
  against: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "V" },
} as const;

export const USAGE = `A Discord bot whose commands and help come from one config file.

Usage: cadence-bot [command] [options]

Commands:
${Object.entries(TASKS).map(([name, about]) => `  ${name.padEnd(19)}${about}`).join("\n")}

Options:
  -c, --config FILE  Default: default-config.json and config.json here, else the built-in one.
                     Given several times, a later file overrides an earlier one.
  --shards 0-3/16    The shards that this process runs. Default: all.
  -u, --update       With snapshots: accepts the changes, and saves them in bot.snap.
  --all              With snapshots: also shows how help and the slash commands changed.
  --against FILE     With snapshots: compares with this file in place of bot.snap.
  -h, --help         Prints this help.
  -V, --version      Prints the version.

Environment:
  DISCORD_TOKEN      The bot's token. Also read from .env, or from auth.json.
  DISCORD_API_URL    Default: https://discord.com/api
  NO_COLOR           Turns off bold and dim text.`;

export interface Shards {
  first: number;
  last: number;
  total: number;
}

export interface Flags {
  task: keyof typeof TASKS | "help" | "version";
  files: string[];
  shards?: Shards;
  /** For `export`: the ID of the server whose commands to export, or "terminal". */
  server?: string;
  /** For `init`: the folder in which to create the new bot. */
  folder?: string;
  /** The options `-u`, `--all` and `--against` of `snapshots`. */
  update?: boolean;
  all?: boolean;
  against?: string;
}

function wrong(text: string): never {
  throw new Fatal(`${text}\nSee --help for the usage.`, 2);
}

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;

function readArguments(args: string[]): Parsed {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true, strict: true });
  } catch (error) {
    // The rest of the message is advice on a "--" that we don't accept.
    const [cause] = (error as Error).message.split(/\.\s/);
    const [, flag] = /^Unknown option '(.*)'/.exec(cause) ?? [];
    const flags = Object.keys(OPTIONS).map((name) => `--${name}`);
    wrong(`${cause}.${flag ? didYouMean(flag, flags) : ""}`);
  }
}

export function parseFlags(args: string[]): Flags {
  // People used to npm write "--" before a task's flags, and Deno passes it on to us, so drop it.
  const { values, positionals } = readArguments(args.filter((arg) => arg !== "--"));
  const [task = "start", ...more] = positionals;
  const server = task === "export" ? more.shift() ?? "" : undefined;
  const folder = task === "init" ? more.shift() : undefined;
  const [extra] = more;
  if (values.help || task === "help") return { task: "help", files: [] };
  if (values.version) return { task: "version", files: [] };

  const file = positionals.find((word) => /\.jsonc?$/i.test(word));
  if (file) wrong(`To use that config, write: --config ${file}`);
  if (!Object.hasOwn(TASKS, task)) {
    wrong(`Unknown command "${task}".${didYouMean(task, [...Object.keys(TASKS), "--version"])}`);
  }
  if (extra !== undefined) wrong(`Unexpected "${extra}" after ${task}. Remove it.`);
  if (server !== undefined && !/^(\d{1,20}|terminal)$/.test(server)) {
    wrong('Write the server\'s ID after export, or "terminal" for what was made there.');
  }
  if (server && values.config) wrong("export reads no config. Remove --config.");
  if (values.shards !== undefined && task !== "start") wrong("--shards goes with start only.");
  const { update, all: showsAll, against } = values;
  if ((update || showsAll || against) && task !== "snapshots") {
    wrong("-u, --all and --against go with snapshots only.");
  }
  if (update && against) wrong("--against only compares, and writes nothing. Remove it, or -u.");
  if (values.config && ["init", "messages", "schema"].includes(task)) {
    wrong(`${task} reads no config. To save what it prints: ${task} > ${values.config[0]}`);
  }
  const shards = values.shards === undefined ? undefined : parseShards(values.shards);
  return {
    task: task as Flags["task"],
    files: values.config ?? [],
    shards,
    ...server && { server },
    ...folder && { folder },
    ...task === "snapshots" && { update, all: showsAll, against },
  };
}

function parseShards(text: string): Shards {
  const [, from, to = from, of] = /^(\d{1,5})(?:-(\d{1,5}))?\/(\d{1,5})$/.exec(text) ?? [];
  const [first, last, total] = [from, to, of].map(Number);
  if (first <= last && last < total) return { first, last, total };
  wrong(`Can't use --shards ${text}. Write 0-3/16 for the first four of sixteen.`);
}
