/** How to reach Discord: the token and the API's address. */
import { parseEnv } from "node:util";
import { parse } from "jsonc-parser";
import { locate, readText } from "./files.ts";
import { Fatal } from "./log.ts";

export const TOKEN_HELP =
  "Copy the bot's token from the Bot page at https://discord.com/developers/applications, " +
  "and put DISCORD_TOKEN=<token> in a file named .env.";

export const WRONG_TOKEN = "Discord does not accept the token: press Reset Token on the Bot page " +
  "at https://discord.com/developers/applications, and put the new one in DISCORD_TOKEN.";

function read(file: string): string | undefined {
  try {
    return readText(locate(file))?.text;
  } catch (error) {
    throw new Fatal(`Can't read ${file}: ${(error as Error).message}. Mend or remove it.`);
  }
}

/** A variable from the environment, else from `.env`. */
function setting(name: "DISCORD_TOKEN" | "DISCORD_API_URL"): string | undefined {
  return Deno.env.get(name)?.trim() || parseEnv(read(".env") ?? "")[name]?.trim() || undefined;
}

/** `DISCORD_TOKEN`, else the token in CadenceBot's `auth.json`. */
export function findToken(): string | undefined {
  const token: unknown = setting("DISCORD_TOKEN") ?? fromAuthFile();
  return typeof token === "string" && token.trim().replace(/^Bot /, "") || undefined;
}

function fromAuthFile(): unknown {
  const text = read("auth.json");
  if (text === undefined) return;
  const token: unknown = parse(text)?.token;
  if (typeof token === "string") return token;
  throw new Fatal('auth.json has no token. Write it as {"token": "…"}, or remove the file.');
}

/** `DISCORD_API_URL`, checked now: a request to a bad address would be retried for ever. */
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
