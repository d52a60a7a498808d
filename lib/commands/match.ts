/** Finds the command that a message asks for. */
import type { Index, Prefixes } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";
import { tidy, trimUnseen } from "../text/fold.ts";
import { type Trie, walk } from "../text/trie.ts";
import { mentionOf, spell } from "./prefixes.ts";

/** Where a message was said. With `botId`, a mention of the bot is a prefix. */
export interface Scope {
  guildId?: string;
  botId?: string;
  /** The role that Discord made for the bot, and offers under the same name. */
  botRoleId?: string;
  /** Whether the prefix may be left out, as in /run. */
  prefixOptional?: boolean;
}

/** As a `guildId`: with the prefixes of every server. */
export const ANYWHERE = "*";

export interface Match {
  command: Command;
  /** What follows the trigger. */
  rest: string;
  spelling: Spelling;
}

interface Hit {
  command: Command;
  spelling: Spelling;
  end: number;
  inside: boolean;
  length: number;
}

const INSIDE_WORD = /(?<=[\p{L}\p{N}\p{M}_])[\p{L}\p{N}_]/uy;

const trueFirst = (a: boolean, b: boolean): number => Number(b) - Number(a);

export function prefixesIn(index: Index, guildId = ""): Prefixes {
  return index.guilds.get(guildId) ?? index.prefixes;
}

/** `prefix` defaults to the first that the server accepts. */
export function spellingIn(
  index: Index,
  guildId?: string,
  mention = "",
  prefix?: string,
): Spelling {
  prefix ??= prefixesIn(index, guildId).list[0];
  return { mention, prefix: prefix === index.prefixes.list[0] ? undefined : prefix };
}

/** Of triggers that tie, one typed as written wins, then by prefix, then the first in the index. */
export function match(index: Index, message: string, scope: Scope = {}): Match | undefined {
  const text = trimUnseen(message);
  const { guildId, botId, botRoleId, prefixOptional } = scope;
  const hits: Hit[] = [];
  function collect(trie: Trie<Command>, from: number, mention: string, prefix?: string): void {
    for (const [command, end] of walk(trie, text, from)) {
      const more = end < text.length;
      const spaced = command.follows === "space";
      if (more && (command.follows === "nothing" || spaced && /\S/.test(text[end]))) continue;
      INSIDE_WORD.lastIndex = end;
      const inside = INSIDE_WORD.test(text);
      const spelling = spellingIn(index, guildId, mention, prefix);
      hits.push({ command, spelling, end, inside, length: end + Number(spaced && more) });
    }
  }

  const called = botId && text[0] === "<" ? /^<@([!&]?)(\d+)>\s*/.exec(text) : null;
  const [from, mention] = called && called[2] === (called[1] === "&" ? botRoleId : botId)
    ? [called[0].length, mentionOf(botId)]
    : [0, ""];
  const { list, trie } = prefixesIn(index, guildId);
  collect(index.bare, 0, "");
  if (mention) collect(index.bare, from, mention);
  for (const [i, end] of walk(trie, text, from).sort(([a], [b]) => a - b)) {
    collect(index.named, end, mention, list[i]);
  }
  if (mention || prefixOptional) collect(index.named, from, mention, "");
  if (!hits.length) return;

  const typedAs =
    (even: (text: string) => string) => ({ command, spelling, end }: Hit): boolean => {
      const letters = (text: string): string => even(text).replace(/^<@[!&]?\d+>|\s/g, "");
      return letters(text.slice(0, end)) === letters(spell(command, spelling));
    };
  // Of "👍" and "👍🏽", or "hi" and "Hi", the one that was typed wins.
  const [inCase, toTheLetter] = [typedAs(tidy), typedAs(String)];
  hits.sort((a, b) =>
    trueFirst(!a.inside, !b.inside) || b.length - a.length || trueFirst(inCase(a), inCase(b)) ||
    trueFirst(toTheLetter(a), toTheLetter(b))
  );
  const best = hits.find((hit) => !hit.command.caseSensitive || inCase(hit));
  return best &&
    { command: best.command, spelling: best.spelling, rest: text.slice(best.end).trim() };
}

/** The command that answers when this one is typed as help shows it. */
export function answeringCommand(
  index: Index,
  command: Command,
  spelling: Spelling = { mention: "" },
  scope?: Scope,
): Command | undefined {
  // U+FFFC stands for any argument: no trigger has it.
  const rest = command.layout.map((part) => typeof part === "string" ? part : "\ufffc").join("");
  return match(index, `${spell(command, spelling)} ${rest}`.trim(), scope)?.command;
}
