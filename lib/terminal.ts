/** The bot in a terminal: one message a line. */
import process from "node:process";
import { createInterface } from "node:readline";
import { styleText } from "node:util";
import { respond, type World } from "../commands.ts";
import type { Live } from "./config/watch.ts";
import { fold } from "./fold.ts";
import { unescape, USER } from "./markup.ts";
import { TOKEN_HELP } from "./token.ts";

const MENTION = /(?<![\p{L}\p{N}<])@(?!(?:everyone|here)\b)([\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*)/gu;
const FIRST_ID = 10n ** 17n;

function style(format: "bold" | "dim", text: string): string {
  return Deno.noColor ? text : styleText(format, text, { validateStream: false });
}

/** Shows bold and backslash escapes as Discord does. */
function rendered(text: string): string {
  return unescape(
    text.replace(/\*\*((?:\\.|[^\\\n])+?)\*\*/g, (_, bold: string) => style("bold", bold)),
  );
}

/** Chats until the input ends. Returns whether there was anyone to chat with. */
export async function chat(live: Live, offline: World): Promise<boolean> {
  const tty = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const names = ["you"];
  const idOf = (name: string): string =>
    `${FIRST_ID + BigInt(names.includes(name) ? names.indexOf(name) : names.push(name) - 1)}`;
  const nameOf = (mention: string, id: string): string => {
    const name = names[Number(BigInt(id) - FIRST_ID)];
    return name ? `@${name}` : mention;
  };
  const asker = { id: idOf("you"), channelId: "terminal", guildId: "terminal", operator: true };
  const world = { ...offline, botId: idOf(live.catalog.config.name.replace(/\s/g, "")) };
  const tip = (): string => `Try: ${live.catalog.config.commands.help.trim()}`;

  const completer = (line: string): [string[], string] => {
    const typed = fold(line);
    const triggers = live.catalog.commands.map(({ trigger }) => trigger);
    return [triggers.filter((trigger) => fold(trigger).startsWith(typed)), line];
  };
  const lines = createInterface({
    input: process.stdin,
    ...tty && { output: process.stdout, prompt: "you> ", completer },
  });
  let closed = false;
  lines.on("close", () => closed = true);
  if (tty) {
    console.log(
      "%s",
      `${style("bold", live.catalog.config.name)} is chatting in this terminal. ${tip()}`,
    );
    console.log("%s", style("dim", "@name is a mention, Tab completes, and Ctrl+D quits."));
    console.log("%s", style("dim", `To go online: ${TOKEN_HELP} Then start again.`));
    lines.prompt();
  }

  let heard = Deno.stdin.isTerminal();
  for await (const line of lines) {
    heard = true;
    const text = line.replace(MENTION, (_, name: string) => `<@${idOf(name)}>`);
    const replies = await respond(live.catalog, { text, asker }, world);
    for (const reply of replies) {
      const shown = reply.text.replace(USER, nameOf);
      console.log("%s", tty ? rendered(shown) : shown);
    }
    if (!tty || closed) continue;
    if (!replies.length && line.trim()) console.log("%s", style("dim", `(No answer. ${tip()})`));
    lines.prompt();
  }
  return heard;
}
