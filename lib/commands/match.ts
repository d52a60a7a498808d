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

const EXTRA = /[?!.,…？！。]*(?:\s|$|<@)/y;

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

/** A place where a command's name may start, and what was typed to get there. */
interface Start {
  at: number;
  mention: string;
  prefix: string;
}

/** After each prefix that the text starts with, and last after a mention of the bot. */
function startsIn(
  index: Index,
  text: string,
  { guildId, botId, botRoleId, prefixOptional }: Scope,
): Start[] {
  const called = botId && text[0] === "<" ? /^<@([!&]?)(\d+)>\s*/.exec(text) : null;
  const isBot = called && called[2] === (called[1] === "&" ? botRoleId : botId);
  const [from, mention] = isBot ? [called[0].length, mentionOf(botId)] : [0, ""];
  const { list, trie } = prefixesIn(index, guildId);
  const starts = walk(trie, text, from).sort(([a], [b]) => a - b).map(([i, at]) => ({
    at,
    mention,
    prefix: list[i],
  }));
  if (mention || prefixOptional) starts.push({ at: from, mention, prefix: "" });
  return starts;
}

/** Of triggers that tie, one typed as written wins, then by prefix, then the first in the index. */
export function match(index: Index, message: string, scope: Scope = {}): Match | undefined {
  const text = trimUnseen(message);
  const hits: Hit[] = [];
  function collect(trie: Trie<Command>, from: number, mention: string, prefix?: string): void {
    for (const [command, end] of walk(trie, text, from)) {
      const length = lengthOfHit(command, text, end);
      if (length === undefined) continue;
      INSIDE_WORD.lastIndex = end;
      const inside = INSIDE_WORD.test(text);
      hits.push({
        command,
        spelling: spellingIn(index, scope.guildId, mention, prefix),
        end,
        inside,
        length,
      });
    }
  }

  const starts = startsIn(index, text, scope);
  const last = starts.at(-1);
  collect(index.bare, 0, "");
  if (last?.mention) collect(index.bare, last.at, last.mention);
  for (const { at, mention, prefix } of starts) collect(index.named, at, mention, prefix);
  let best = bestOf(hits, text);
  if (!best && index.own) {
    for (const { at, mention, prefix } of starts) collect(index.own, at, mention, prefix);
    best = bestOf(hits, text);
  }
  return best &&
    { command: best.command, spelling: best.spelling, rest: text.slice(best.end).trim() };
}

/** How much of the text a trigger accounts for. Nothing, if what follows it rules it out. */
function lengthOfHit(
  { follows, ignoreExtra }: Command,
  text: string,
  end: number,
): number | undefined {
  if (end === text.length || follows === "anything") return end;
  if (follows === "space" && /\s/.test(text[end])) return end + 1;
  EXTRA.lastIndex = end;
  // It loses to a command of the same name that has a use for the words.
  return ignoreExtra && EXTRA.test(text) ? end - 0.5 : undefined;
}

function bestOf(hits: Hit[], text: string): Hit | undefined {
  if (!hits.length) return;
  function typedAlike({ command, spelling, end }: Hit, even: (text: string) => string): boolean {
    const letters = (text: string): string => even(text).replace(/^<@[!&]?\d+>|\s/g, "");
    return letters(text.slice(0, end)) === letters(spell(command, spelling));
  }
  // Of "hi" and "Hi", or "👍" and "👍🏽", the one that was typed wins.
  hits.sort((a, b) =>
    trueFirst(!a.inside, !b.inside) || b.length - a.length ||
    trueFirst(typedAlike(a, tidy), typedAlike(b, tidy)) ||
    trueFirst(typedAlike(a, String), typedAlike(b, String))
  );
  return hits.find((hit) => !hit.command.caseSensitive || typedAlike(hit, tidy));
}

/** What follows the prefix of a message, for when it is no command. */
export function afterPrefix(
  index: Index,
  message: string,
  scope: Scope,
): Omit<Match, "command"> | undefined {
  const text = trimUnseen(message);
  const starts = startsIn(index, text, scope).filter(({ at }) => at > 0);
  if (!starts.length) return;
  const { at, mention, prefix } = starts.reduce((a, b) => b.at > a.at ? b : a);
  return {
    spelling: spellingIn(index, scope.guildId, mention, prefix),
    rest: text.slice(at).trim(),
  };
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

/** A quick first look, which turns away nearly all chat, in any server. */
export function mayStartCommand({ bare, guilds }: Index, message: string, botId: string): boolean {
  const text = message.charCodeAt(0) > 126 ? trimUnseen(message) : message;
  if (text[0] === "<" && (text.startsWith("<@&") || text.includes(botId))) return true;
  return walk(guilds.get(ANYWHERE)!.trie, text).length > 0 ||
    bare.children !== undefined && walk(bare, text).length > 0;
}
