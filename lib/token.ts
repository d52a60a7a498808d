import { parseEnv } from "node:util";
import { parse } from "jsonc-parser";
import { readText } from "./config/files.ts";
import { Fatal } from "./log.ts";

export const TOKEN_HELP =
  "Copy the bot's token from the Bot page at https://discord.com/developers/applications, " +
  "and put DISCORD_TOKEN=<token> in a file named .env.";

function read(file: string): string | undefined {
  try {
    return readText(file)?.text;
  } catch (error) {
    throw new Fatal(`Can't read ${file}: ${(error as Error).message}. Mend or remove it.`);
  }
}

/** A variable from the environment, else from `.env`. */
export function setting(name: "DISCORD_TOKEN" | "DISCORD_API_URL"): string | undefined {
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
