/** Finds the command that a message asks for. */
import type { Index, Layer, Prefixes } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";
import { tidy, trimUnseen } from "../text/fold.ts";
import { isMarkup } from "../text/prefix.ts";
import { CLOSING } from "../text/punctuation.ts";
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

export interface Match {
  command: Command;
  /** What follows the trigger. */
  rest: string;
  spelling: Spelling;
}

/** A trigger that the text starts with. */
interface Hit {
  command: Command;
  spelling: Spelling;
  end: number;
  /** Whether it ends inside a word. */
  inside: boolean;
  /** How much of the text it accounts for. */
  length: number;
  /** Whether words follow that it has no use for. */
  ignoresRest: boolean;
}

const INSIDE_WORD = /(?<=[\p{L}\p{N}\p{M}_])[\p{L}\p{N}_]/uy;

const EXTRA = new RegExp(String.raw`[${CLOSING}]*(?:\s|$|<@)`, "y");

/** A mention, with any comma or colon. Discord's client puts a space before those. */
const CALLED = /^<@([!&]?)(\d+)>(?:[,:，：](?!\w+:)| [,:](?!\S))?\s*/;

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
export interface Start {
  at: number;
  mention: string;
  prefix: string;
}

/** After each prefix that the text starts with, and last after a mention of the bot. */
export function startsIn(
  index: Index,
  text: string,
  { guildId, botId, botRoleId, prefixOptional }: Scope,
): Start[] {
  const called = botId && text[0] === "<" ? CALLED.exec(text) : null;
  const isBot = called && called[2] === (called[1] === "&" ? botRoleId : botId);
  const [from, mention] = isBot ? [called[0].length, mentionOf(botId)] : [0, ""];
  const { list, inChat } = prefixesIn(index, guildId);
  const starts = walk(inChat, text, from).sort(([a], [b]) => a - b)
    .map(([i, at]) => ({ at, mention, prefix: list[i] }));
  if (mention || prefixOptional) starts.push({ at: from, mention, prefix: "" });
  return starts;
}

/** Of triggers that tie, one typed as written wins, then by prefix, then the first in the index. */
export function match(index: Index, message: string, scope: Scope = {}): Match | undefined {
  const text = trimUnseen(message);
  return matchFrom(index, text, startsIn(index, text, scope), scope);
}

/** The same, for a trimmed text whose starts are known. */
export function matchFrom(
  index: Index,
  text: string,
  starts: Start[],
  scope: Scope,
): Match | undefined {
  const last = starts.at(-1);

  function hitsIn({ bare, named }: Layer): Hit[] {
    const hits: Hit[] = [];
    function collect(trie: Trie<Command>, from: number, mention: string, prefix?: string): void {
      for (const [command, end] of walk(trie, text, from)) {
        if (prefix && isMarkup(text, prefix) && !isMarkup(command.trigger, prefix)) continue;
        const hit = hitOf(command, spellingIn(index, scope.guildId, mention, prefix), text, end);
        if (hit) hits.push(hit);
      }
    }
    collect(bare, 0, "");
    if (last?.mention) collect(bare, last.at, last.mention);
    for (const { at, mention, prefix } of starts) collect(named, at, mention, prefix);
    return hits;
  }

  for (const layer of index.layers) {
    const best = bestOf(hitsIn(layer), text);
    if (!best) continue;
    return { command: best.command, spelling: best.spelling, rest: text.slice(best.end).trim() };
  }
}

/** Nothing, if what follows the trigger rules the command out. */
function hitOf(command: Command, spelling: Spelling, text: string, end: number): Hit | undefined {
  const { follows, ignoreExtra } = command;
  INSIDE_WORD.lastIndex = EXTRA.lastIndex = end;
  const inside = INSIDE_WORD.test(text);
  const hit = { command, spelling, end, inside, length: end, ignoresRest: false };
  if (end === text.length || follows === "anything") return hit;
  if (follows === "space" && /\s/.test(text[end])) return { ...hit, length: end + 1 };
  if (ignoreExtra && EXTRA.test(text)) return { ...hit, ignoresRest: true };
}

function bestOf(hits: Hit[], text: string): Hit | undefined {
  function typedAlike({ command, spelling, end }: Hit, even: (text: string) => string): boolean {
    const letters = (text: string): string => even(text).replace(/^<@[!&]?\d+>|\s/g, "");
    const [typed, written] = [letters(text.slice(0, end)), letters(spell(command, spelling))];
    // The comma or colon after a prefix is no part of the trigger.
    return typed === written || typed.replace(/[,:]/, "") === written;
  }
  // Of "hi" and "Hi", or "👍" and "👍🏽", the trigger that was typed wins.
  hits.sort((a, b) =>
    trueFirst(!a.inside, !b.inside) || b.length - a.length ||
    trueFirst(!a.ignoresRest, !b.ignoresRest) ||
    trueFirst(typedAlike(a, tidy), typedAlike(b, tidy)) ||
    trueFirst(typedAlike(a, String), typedAlike(b, String))
  );
  return hits.find((hit) => !hit.command.caseSensitive || typedAlike(hit, tidy));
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
