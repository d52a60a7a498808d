/**
 * Lets the user chat with the bot in a terminal, without Discord. Each typed line is one message,
 * and so is a paste of several lines.
 */
import process from "node:process";
import { clearLine, createInterface, cursorTo } from "node:readline";
import { styleText } from "node:util";
import { handle } from "../../commands.ts";
import { withoutEmbed } from "../commands/replies.ts";
import type { World } from "../commands/world.ts";
import type { Directory } from "../model/message.ts";
import { fold } from "../text/fold.ts";
import { idsIn, MENTION, unescape, USER } from "../text/markup.ts";
import { closestName } from "../text/nearest.ts";
import { printable, printError, redirectLog } from "./log.ts";
import { BREAK, keyboard } from "./paste.ts";
import { describeSilence } from "./reasons.ts";
import type { LiveConfig } from "./reload.ts";
import { explainCtrlZ } from "./signals.ts";
import { BUILT_IN } from "./sources.ts";
import { TOKEN_HELP } from "./token.ts";

const TYPED_MENTION =
  /(?<![\p{L}\p{N}<])@(?!(?:everyone|here)\b)([\p{L}\p{N}_]+(?:\.[\p{L}\p{N}_]+)*)/gu;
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

function greet({ catalog, origin }: LiveConfig, tip: string): void {
  const name = style("bold", catalog.config.name);
  const edit = origin === BUILT_IN
    ? "This is the built-in config. For your own: cadence-bot init > config.json"
    : `The commands are in ${origin}. A saved change applies at once.`;
  const keys = "@name is a mention, Tab completes, and Ctrl+D quits.";
  const notes = [keys, edit, `To go online: ${TOKEN_HELP} Then start again.`].join("\n");
  console.log("%s", `${name} is chatting in this terminal. ${tip}\n${style("dim", notes)}`);
}

/**
 * Answers messages until the input ends. Returns false if there was nobody to chat with: stdin is
 * not a terminal, and no line was piped in.
 */
export async function chat(live: LiveConfig, offline: World): Promise<boolean> {
  const tty = Deno.stdin.isTerminal() && Deno.stdout.isTerminal();
  const names = ["you"];
  const idOf = (name: string): string =>
    `${FIRST_ID + BigInt(names.includes(name) ? names.indexOf(name) : names.push(name) - 1)}`;
  const nameOf = (_mark: string, id: string): string | undefined =>
    id === "terminal" ? id : names[Number(BigInt(id) - FIRST_ID)];
  const withName = (mention: string, mark: string, id: string): string => {
    const name = nameOf(mark, id);
    return name ? mark[0] + name : mention;
  };
  const directory: Directory = {
    server: "the terminal",
    nameOf,
    // In the terminal, any role or channel name counts as existing, and gets a made-up ID. A typed
    // "@Mods" has already been turned into a user mention by now, so take the ID from that mention.
    idOf: (_mark, name) => name ? idsIn(name, USER)[0] ?? idOf(name.replace(/^#/, "")) : undefined,
  };
  const asker = {
    id: idOf("you"),
    channelId: "terminal",
    guildId: "terminal",
    operator: true,
    isTrusted: true,
    directory,
  };
  const world = { ...offline, botId: idOf(live.catalog.config.name.replace(/\s/g, "")) };
  const triggers = (): string[] => live.catalog.commands.map(({ trigger }) => trigger);
  const tip = (line = ""): string =>
    (line.startsWith("/") ? "Slash commands work on Discord only. " : "") +
    `Try: ${(closestName(line, triggers()) ?? triggers()[0] ?? "").trim()}`;

  const completer = (line: string): [string[], string] => {
    const typed = fold(line);
    return [triggers().filter((trigger) => fold(trigger).startsWith(typed)), line];
  };
  const lines = createInterface({
    input: tty ? keyboard() : process.stdin,
    ...tty && { output: process.stdout, prompt: "you> ", completer },
  });
  let closed = false;
  lines.on("close", () => closed = true);
  lines.on("SIGTSTP", explainCtrlZ); // At the prompt, Ctrl+Z arrives as a key and not as a signal.
  if (tty) {
    greet(live, tip());
    lines.prompt();
    redirectLog((text) => {
      cursorTo(process.stdout, 0);
      clearLine(process.stdout, 0);
      printError(text);
      if (!closed) lines.prompt(true);
    });
  }

  let heard = Deno.stdin.isTerminal();
  for await (const line of lines) {
    heard = true;
    const text = (tty ? line.replaceAll(BREAK, "\n") : line).replace(
      TYPED_MENTION,
      (_, name: string) => `<@${idOf(name)}>`,
    );
    const outcome = await handle(live.catalog, { text, asker, authorName: "you" }, world);
    const { replies } = outcome;
    if (outcome.type === "silent") {
      const why = describeSilence(outcome, asker);
      printError(printable(`notice: No answer to ${outcome.command.trigger.trim()}: ${why}`));
    }
    for (const reply of replies.flatMap(withoutEmbed)) {
      const shown = reply.text.replace(MENTION, withName).replaceAll("<#terminal>", "#terminal");
      console.log("%s", tty ? rendered(printable(shown)) : printable(shown));
    }
    if (!tty || closed) continue;
    if (!replies.length && outcome.type !== "silent" && line.trim()) {
      console.log("%s", style("dim", `(No answer. ${tip(line)})`));
    }
    lines.prompt();
  }
  if (tty) console.log(); // The shell's prompt gets a line of its own.
  return heard;
}
