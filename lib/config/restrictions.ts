/**
 * Finds broken restrictions: settings that were meant to restrict a command, but as they are
 * written would let everyone run it, such as `chekcs` for `checks`. The same rules apply to
 * Markdown files, to commands made in chat and to the config.
 *
 * A "check" is one condition inside a `checks` setting, such as `roles: [Mods]`.
 */
import type { Path } from "../model/command.ts";
import { isWebAddress } from "../model/embed.ts";
import { fold } from "../text/fold.ts";
import { closestName, isTypoOf } from "../text/nearest.ts";
import { CHANNEL_LINK, CHECK_KEYS } from "./checks.ts";
import { definitions, frontMatter } from "./definitions.ts";
import { BOOLEANS } from "./fields.ts";
import type { Place, Problem } from "./problems.ts";
import { isRealValue } from "./real-value.ts";
import { type Found, restrictionsInText } from "./restrictions-in-text.ts";
import { entriesOf, hasNoValue, toValue, type Tree, versionsOf } from "./tree.ts";

/** A restriction that doesn't work as it is written. */
export interface Flaw {
  place: Place;
  path: Path;
  cause: string;
  /** The `checks` that the author probably meant, if they can be guessed. */
  checks?: object;
  /** If set, this is a flaw only if the category of this name has checks. See `isAbout`. */
  category?: string;
}

/**
 * Whether a flaw names one of the categories with these normalized names. Its name may have run
 * into the next setting for lack of a line break, as in "Modshidden: true".
 */
export function isAbout({ category = "" }: Flaw, keys: string[]): boolean {
  const name = fold(category.trim());
  return keys.some((key) => name.startsWith(key) && /^$|^\w+:/.test(name.slice(key.length)));
}

const COMMAND_KEYS = new Set(
  [frontMatter, ...Object.values(definitions)].flatMap(({ shape }) => Object.keys(shape)),
);
const CHECK_WORDS = "check role channel perm permission whitelist nsfw any".split(" ");
/**
 * Keys that are never taken for typos. They are close to "roles" or "channels" in spelling, but
 * people write them on purpose.
 */
const NO_TYPOS = ["rules", "changes", "channelid"];
const TWICE = "Is written twice. Write it once.";
const TOO_DEEP = "Does nothing inside another setting.";

/** Returns the first of `names` that `key` equals or is a typo of, ignoring letter case. */
function slipFor(key: string, names: string[]): string | undefined {
  const typed = key.toLowerCase();
  if (NO_TYPOS.includes(typed)) return;
  return names.find((name) =>
    name === "any" ? typed === name : isTypoOf(typed, name.toLowerCase())
  );
}

/**
 * Whether a key sounds like a restriction, as "required_roles", "chanels", "staffOnly" and
 * "restricted_to" do.
 */
export function namesRestriction(key: string): boolean {
  const plain = key.trim().toLowerCase();
  const words = key.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  return CHECK_WORDS.some((word) => words.includes(word) || words.includes(`${word}s`)) ||
    plain.endsWith("only") || plain.startsWith("restrict") ||
    slipFor(key, ["checks", ...CHECK_KEYS]) !== undefined;
}

/** Whether a key such as "allowed_users" lists people. Their IDs would pass no check of roles. */
const namesUsers = (key: string): boolean => /(?:user|^member)s?_?(?:ids?|\w*list)?$/i.test(key);

/**
 * Guesses the `checks` that a faulty key and its value were meant to be, to suggest them in the
 * error message. Names are copied from the value only if they plainly say who is allowed. For a key
 * like "blocked_roles", copying would suggest the opposite, so an example name is used.
 */
function guessChecks(written: string, value: unknown): object {
  const key = (slipFor(written, CHECK_KEYS) ?? written).toLowerCase();
  const has = (...parts: string[]): boolean => parts.some((part) => key.includes(part));
  const names = [value].flat().flatMap((item) => typeof item === "string" ? item.split(/, */) : []);
  const forbids = has("block", "black", "deny", "deni", "ignor", "exclu", "ban") ||
    key.startsWith("no");
  const arePlain = names.length && !forbids && !namesUsers(key) &&
    names.every((name) => /^[^{}[\]]+$/.test(name) && !BOOLEANS.has(name.toLowerCase()));
  const or = (example: string): string[] => arePlain ? names : [example];
  if (has("owner")) return { ownerOnly: true };
  if (has("nsfw")) return { nsfw: true };
  if (has("guild", "server") && has("only")) return { guildOnly: true };
  if (key.startsWith("dm") && has("only")) return { dmOnly: true };
  if (has("channel") || /^<?#/.test(names[0])) return { channels: or("staff") };
  if (has("perm")) return { permissions: or("MANAGE_MESSAGES") };
  return { roles: or("Mods") };
}

/**
 * Whether a key's value is a web address, which shows that the key is no restriction even if it
 * sounds like one. The exception is `channels` with a link to a Discord channel.
 */
export const holdsAddress = (key: string, { value }: Tree): boolean =>
  typeof value === "string" && isWebAddress(value) &&
  !(key === "channels" && CHANNEL_LINK.test(value));

const childrenOf = ({ value }: Tree): [string | number, Tree][] =>
  typeof value === "object" && value ? [...value.entries()] : [];

/** Returns the flaw for a restriction that was found in a text. */
export function flawInText({ quote, required, category }: Found, place: Place, path: Path): Flaw {
  const what = category === undefined
    ? "Has a restriction in its text"
    : "Names a category that has checks";
  return {
    place,
    path,
    cause: `${what}, where it does nothing: "${quote}". If it is only text, put it in backticks.`,
    checks: required ? guessChecks("", required) : undefined,
    category,
  };
}

/**
 * Finds the flaws inside `checks`, where every key must be a known check, have a value, and appear
 * only once.
 */
function inChecks(tree: Tree, above: Path): Flaw[] {
  return childrenOf(tree).flatMap(([key, place]): Flaw[] => {
    const path = [...above, key];
    if (typeof key === "number") return inChecks(place, path);
    const isBlank = hasNoValue(place);
    if (!CHECK_KEYS.includes(key)) {
      const meant = closestName(key, CHECK_KEYS);
      const value = isBlank && !meant ? key : toValue(place);
      const advice = namesUsers(key) ? " No check names single users, so give them a role." : "";
      return [{
        place,
        path,
        cause: `Is not a check.${advice}`,
        checks: guessChecks(meant ?? key, value),
      }];
    }
    if (place.replaced) return [{ place, path, cause: TWICE }];
    if (isBlank) return [{ place, path, cause: "Has no value.", checks: guessChecks(key, []) }];
    return key === "any" ? inChecks(place, path) : [];
  });
}

/**
 * Searches the value of a key that the bot doesn't know. That may be another program's data, with
 * keys of any name, so only a nested key named exactly `checks` is a flaw.
 */
function inForeignKey(tree: Tree, above: Path): Flaw[] {
  return childrenOf(tree).flatMap(([key, place]) => {
    const path = [...above, key];
    if (key === "checks") return [{ place, path, cause: TOO_DEEP }];
    return inForeignKey(place, path);
  });
}

function aboutUnknownKey(key: string, place: Tree, path: Path): Flaw[] {
  if (holdsAddress(key, place)) return [];
  if (key === "categories") {
    const cause = 'Unknown key, which names a category that has checks. The key is "category".';
    const names = [toValue(place)].flat().filter((name) => typeof name === "string");
    const each = new Set(names.flatMap((name) => [name, ...name.split(",")]));
    if (each.size) return Array.from(each, (category) => ({ place, path, cause, category }));
  }
  if (key === "private" && BOOLEANS.get(String(place.value).toLowerCase())) {
    return [{
      place,
      path,
      cause: "Unknown key, which keeps nobody out.",
      checks: { roles: ["Mods"] },
    }];
  }
  const meant = closestName(key, COMMAND_KEYS);
  if (path.length === 1 && (meant === "checks" || meant === "category")) {
    return [{ place, path, cause: `Unknown key. Did you mean "${meant}"?` }];
  }
  // A key like "reply_only" sounds like a restriction, but is only a misspelling of `replyOnly`,
  // which restricts nobody.
  if (!namesRestriction(key) || meant && meant !== "checks" && slipFor(key, [meant])) return [];
  const cause =
    "Unknown key, which looks like a restriction. If it is not meant as one, rename it.";
  return [{ place, path, cause, checks: guessChecks(key, toValue(place)) }];
}

/**
 * Finds the flaws in a command's or a category's settings, including restrictions that were written
 * inside a text value such as the response.
 */
export function flawsInCommand(tree: Tree, above: Path = []): Flaw[] {
  if (typeof tree.value === "string") {
    return restrictionsInText(tree.value).map((found) => flawInText(found, tree, above));
  }
  return childrenOf(tree).flatMap(([key, place]): Flaw[] => {
    const path = [...above, key];
    const isReplaced = place.replaced?.some(({ value }) => value !== place.value);
    if (isReplaced && (key === "checks" || key === "category")) {
      return [{ place, path, cause: TWICE }];
    }
    if (path.join() === "checks" || path.join() === "cooldown,exempt") return inChecks(place, path);
    if (key === "checks") return [{ place, path, cause: TOO_DEEP }];
    const isKnown = typeof key === "number" || COMMAND_KEYS.has(key);
    const own = isKnown ? [] : aboutUnknownKey(key, place, path);
    const inside = isKnown || above.length ? flawsInCommand : inForeignKey;
    return own.length ? own : versionsOf(place).flatMap((each) => inside(each, path));
  });
}

/** Finds a set of checks that is written twice, or a check that is written twice inside it. */
export function repeatsIn(place: Tree, path: Path): Flaw[] {
  if (place.replaced) return [{ place, path, cause: TWICE }];
  return inChecks(place, path).filter(({ cause }) => cause === TWICE);
}

/**
 * Whether an object has a key that gives an answer, and so looks like a command. A key like
 * "random" doesn't count if it holds an object, because it is then the name of a category.
 */
function hasAnswer(tree: Tree): boolean {
  const keys = entriesOf(tree);
  const isText = (key: string): boolean => keys.has(key) && !(keys.get(key)!.value instanceof Map);
  return keys.has("embed") || ["response", "format", "random", "alias"].some(isText);
}

/**
 * Finds the flaws at the config's top level, or in one server's entry of `guilds`. `known` lists
 * the keys that are valid there. `prefixes` are used to recognize a command that was pasted there,
 * such as "!roles", so that it isn't taken for a mistyped check.
 */
export function flawsInSettings(tree: Tree, known: string[], prefixes: string[]): Flaw[] {
  const isCommand = (key: string, value: Tree): boolean =>
    prefixes.some((prefix) => key.startsWith(prefix)) ||
    hasAnswer(value);
  const holdsChecks = (value: Tree): boolean =>
    childrenOf(value).some(([key, child]) =>
      key === "checks" || !isCommand(`${key}`, child) && holdsChecks(child)
    );

  return childrenOf(tree).flatMap(([name, place]): Flaw[] => {
    const [key, path] = [`${name}`, [name]];
    if (known.includes(key)) {
      if (key === "checks") return repeatsIn(place, path);
      return key === "categories" && place.replaced ? [{ place, path, cause: TWICE }] : [];
    }
    if (isCommand(key, place) || holdsAddress(key, place)) return [];
    const meant = slipFor(key, ["checks", "categories", ...CHECK_KEYS]);
    if (meant && CHECK_KEYS.includes(meant) && isRealValue(meant, toValue(place))) {
      return [{ place, path, cause: "Unknown key.", checks: guessChecks(key, toValue(place)) }];
    }
    const section = meant === "checks" || meant === "categories" ? meant : undefined;
    if (!section && !holdsChecks(place)) return [];
    const wanted = section ?? (key.toLowerCase().startsWith("categor") ? "categories" : undefined);
    const remedy = wanted && known.includes(wanted)
      ? `Did you mean "${wanted}"?`
      : `Write "${wanted ?? "checks"}" at the top of the config.`;
    return [{ place, path, cause: `Unknown key. ${remedy}` }];
  });
}

export function toProblem({ place, path, cause }: Flaw, remedy: string): Problem {
  return { level: "error", place, path, text: `${cause} ${remedy}`.trim() };
}
