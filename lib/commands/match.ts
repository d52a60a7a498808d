/**
 * Matches the start of a message against an index of commands, and picks the best match.
 *
 * A "trigger" is the text that calls a command, such as "!ping". A "spelling" records the prefix or
 * mention that the user typed, so that replies can show commands in the same way.
 */
import type { Index, Layer, Prefixes } from "../model/catalog.ts";
import type { Command } from "../model/command.ts";
import type { Spelling } from "../model/message.ts";
import { tidy, trimUnseen } from "../text/fold.ts";
import { isMarkup } from "../text/prefix.ts";
import { CLOSING } from "../text/punctuation.ts";
import { type Trie, walk } from "../text/trie.ts";
import { mentionOf, spell } from "./prefixes.ts";

/**
 * What decides which prefixes apply: the message's server, and the bot's IDs. A mention of the bot
 * counts as a prefix only if `botId` is set.
 */
export interface Scope {
  guildId?: string;
  botId?: string;
  /**
   * The role that Discord created for the bot. It is offered under the bot's name when someone
   * types "@", so a mention of this role counts as a mention of the bot.
   */
  botRoleId?: string;
  /** Whether a command's name may be typed without a prefix, as in the slash command /run. */
  prefixOptional?: boolean;
}

export interface Match {
  command: Command;
  /** The text after the trigger, which holds the arguments. */
  rest: string;
  spelling: Spelling;
}

/** A candidate match: a command whose trigger the message starts with. */
interface Hit {
  command: Command;
  spelling: Spelling;
  end: number;
  /** Whether the trigger ends in the middle of a word of the message, as "!s" does in "!stats". */
  inside: boolean;
  /** How many characters the trigger matched, counting a space that it requires after itself. */
  length: number;
  /** Whether more text follows the trigger, which the command would ignore (see `ignoreExtra`). */
  ignoresRest: boolean;
}

const INSIDE_WORD = /(?<=[\p{L}\p{N}\p{M}_])[\p{L}\p{N}_]/uy;

const EXTRA = new RegExp(String.raw`[${CLOSING}]*(?:\s|$|<@)`, "y");

/**
 * Matches a mention at the start of a message, with any comma or colon after it, as in
 * "@Bot, help". Discord's app adds a space after a mention, so "@Bot , help" matches too.
 */
const CALLED = /^<@([!&]?)(\d+)>(?:[,:，：](?!\w+:)| [,:](?!\S))?\s*/;

const trueFirst = (a: boolean, b: boolean): number => Number(b) - Number(a);

export function prefixesIn(index: Index, guildId = ""): Prefixes {
  return index.guilds.get(guildId) ?? index.prefixes;
}

/**
 * Builds the spelling for a mention and a prefix. `prefix` defaults to the server's first prefix.
 * The result omits the prefix if it is the one that the config's triggers are written with.
 */
export function spellingIn(
  index: Index,
  guildId?: string,
  mention = "",
  prefix?: string,
): Spelling {
  prefix ??= prefixesIn(index, guildId).list[0];
  return { mention, prefix: prefix === index.prefixes.list[0] ? undefined : prefix };
}

/**
 * A position in a message where a command's name may start, with the mention and the prefix that
 * come before it.
 */
export interface Start {
  at: number;
  mention: string;
  prefix: string;
}

/**
 * Returns each position where a command's name may start: one after every prefix that matches. If
 * the text starts with a mention of the bot, or the prefix is optional, the last entry is the
 * position for a name with no prefix.
 */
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

/**
 * Finds the command that a message calls. The longest trigger wins, and one that ends inside a word
 * is the last resort. In a tie, the trigger that was typed exactly as it is written wins, then the
 * one with the earlier prefix in the list, then the one that was indexed first.
 */
export function match(index: Index, message: string, scope: Scope = {}): Match | undefined {
  const text = trimUnseen(message);
  return matchFrom(index, text, startsIn(index, text, scope), scope);
}

/** Like `match`, for a caller that has already trimmed the text and called `startsIn`. */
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

/**
 * Builds the candidate for a trigger that ends at the position `end`. Returns undefined if the
 * command doesn't accept the text that comes next, as "!ping" doesn't accept "!pingpong".
 */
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
    // Also compare without a comma or colon after the prefix, so that "Cadence, help" counts as an
    // exact way to type "Cadence help".
    return typed === written || typed.replace(/[,:]/, "") === written;
  }
  // Sort the best candidate first. Matching ignores letter case and skin tones, so triggers like
  // "hi" and "Hi", or "👍" and "👍🏽", tie. The last two tests prefer the one that was typed.
  hits.sort((a, b) =>
    trueFirst(!a.inside, !b.inside) || b.length - a.length ||
    trueFirst(!a.ignoresRest, !b.ignoresRest) ||
    trueFirst(typedAlike(a, tidy), typedAlike(b, tidy)) ||
    trueFirst(typedAlike(a, String), typedAlike(b, String))
  );
  return hits.find((hit) => !hit.command.caseSensitive || typedAlike(hit, tidy));
}

/**
 * Returns the command that would run if someone typed `command` the way help shows it. If the
 * result is a different command, that one shadows `command`.
 */
export function answeringCommand(
  index: Index,
  command: Command,
  spelling: Spelling = { mention: "" },
  scope?: Scope,
): Command | undefined {
  // U+FFFC is a dummy for each argument. No real trigger has that character, so the dummy can't
  // match a longer trigger by accident.
  const rest = command.layout.map((part) => typeof part === "string" ? part : "\ufffc").join("");
  return match(index, `${spell(command, spelling)} ${rest}`.trim(), scope)?.command;
}

/**
 * Whether a command that is meant to be followed by more text gets any such message. If "hi" is in
 * `equalTo` and in `targeted`, the first answers "hi", but the second still answers "hi there".
 */
export function answersLongerMessages(index: Index, command: Command): boolean {
  return command.follows !== "nothing" &&
    [" \ufffc", "\ufffc"].some((more) =>
      match(index, command.trigger.trim() + more)?.command === command
    );
}
