/** Finds and checks the two settings for connecting to Discord: the token and the API's URL. */
import { Buffer } from "node:buffer";
import util from "node:util";
import { parse } from "jsonc-parser";
import { LIMITS } from "../config/limits.ts";
import { locate, readOrStop } from "./files.ts";
import { Fatal, printError } from "./log.ts";

export const TOKEN_HELP =
  "Copy the bot's token from the Bot page at https://discord.com/developers/applications, " +
  "and put it after DISCORD_TOKEN= in a file named .env.";

export const WRONG_TOKEN = "Discord does not accept the token: press Reset Token on the Bot page " +
  "at https://discord.com/developers/applications, and put the new one in DISCORD_TOKEN.";

const read = (file: string): string | undefined => readOrStop(locate(file), LIMITS.tokenMegabytes);

/** A variable from the environment, else from `.env`. */
function setting(name: "DISCORD_TOKEN" | "DISCORD_API_URL"): string | undefined {
  return Deno.env.get(name)?.trim() || util.parseEnv(read(".env") ?? "")[name]?.trim() || undefined;
}

/** Notepad adds ".txt" to a file's name without asking, so look for .env.txt too. */
const ENV_FILES = [".env", ".env.txt"];
const TOKEN_LIKE = /[\w-]{20,100}\.[\w-]{5,100}\.[\w-]{10,}/;
/**
 * Matches a token that is alone on a line, or is assigned to a name that can only mean the bot's
 * token, in any shell's syntax. For example: `export BOT_TOKEN=…` or `$env:TOKEN = "…"`.
 */
const TOKEN_LINE = new RegExp(
  String
    .raw`^ *(?:(?:export +|setx? +"?|\$env:)?(?:DISCORD_?)?(?:BOT_?)?TOKEN *[=: ][^\w\n]*(?:Bot )?)?(${TOKEN_LIKE.source})`,
  "im",
);

/**
 * Looks for the token in `DISCORD_TOKEN` (from the environment or `.env`), then in the original
 * CadenceBot's `auth.json`, and then on any line of `ENV_FILES` that matches `TOKEN_LINE`.
 */
export function findToken(): string | undefined {
  const written = setting("DISCORD_TOKEN") ?? fromAuthFile() ?? fromLooseFile();
  if (!written?.trim()) return;
  const token = written.replace(/^[\s<"'“”‘’`]*(?:Bot )?|[\s>"'“”‘’`;]+$/g, "");
  // Check the token here, to give a helpful error. Its first part must be the bot's ID in base64,
  // or discordeno throws. A stray character in it would make `fetch` throw.
  const id = Buffer.from(token.split(".")[0], "base64").toString();
  if (/^\d+$/.test(id) && /^[\w.=-]+$/.test(token)) return token;
  let source = setting("DISCORD_TOKEN") ? ".env" : "auth.json";
  if (Deno.env.get("DISCORD_TOKEN")?.trim()) source = "DISCORD_TOKEN";
  throw new Fatal(
    `What ${source} holds is not the token, which has three parts with dots between. ${TOKEN_HELP}`,
  );
}

function fromLooseFile(): string | undefined {
  for (const file of ENV_FILES) {
    const text = read(file)?.replace(/^[ \t]*#.*/gm, "") ?? "";
    const token = TOKEN_LINE.exec(text)?.[1];
    if (token) return token;
    if (/token/i.test(text) || TOKEN_LIKE.test(text)) {
      printError(`notice: ${file} has no line with DISCORD_TOKEN= and then the bot's token.`);
    }
  }
}

function fromAuthFile(): string | undefined {
  const text = read("auth.json");
  if (text === undefined) return;
  const token: unknown = parse(text)?.token;
  if (typeof token === "string") return token;
  throw new Fatal('auth.json has no token. Write it as {"token": "…"}, or remove the file.');
}

/**
 * Returns `DISCORD_API_URL`, if it is set. It is checked at startup, because a request to a bad
 * address would be retried for ever.
 */
export function findApiUrl(): string | undefined {
  const written = setting("DISCORD_API_URL");
  if (!written) return;
  const url = URL.parse(written);
  if (!url?.protocol.startsWith("http")) {
    throw new Fatal(
      "DISCORD_API_URL is not a web address. Write it like http://localhost:8080/api.",
    );
  }
  const host = `${url.hostname}:${url.port || (url.protocol === "http:" ? 80 : 443)}`;
  if (Deno.permissions.querySync({ name: "net", host }).state === "granted") {
    return url.href.replace(/\/$/, "");
  }
  throw new Fatal(`The bot may not connect to ${host}. Add that host to its --allow-net.`);
}
