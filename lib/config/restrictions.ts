/**
 * Finds broken restrictions: settings that were meant to restrict a command, but as they are written
 * would let everyone run it. Files, chat and the config all use these same rules.
 */
import type { Path } from "../model/command.ts";
import { isWebAddress } from "../model/embed.ts";
import { closestName, isTypoOf } from "../text/nearest.ts";
import { CHANNEL_LINK, CHECK_KEYS } from "./checks.ts";
import { definitions, frontMatter } from "./definitions.ts";
import { BOOLEANS } from "./fields.ts";
import type { Place, Problem } from "./problems.ts";
import { isRealValue } from "./real-value.ts";
import { type Found, settingsInText } from "./restrictions-in-text.ts";
import { entriesOf, hasNoValue, toValue, type Tree, versionsOf } from "./tree.ts";

/** A restriction that doesn't work as it is written. */
export interface Flaw {
  place: Place;
  path: Path;
  cause: string;
  /** What to write in its place, if that can be guessed. */
  checks?: object;
  /** Set if it may be only text. It is then reported, but its command goes on answering. */
  isWarning?: boolean;
}

const COMMAND_KEYS = new Set(
  [frontMatter, ...Object.values(definitions)].flatMap(({ shape }) => Object.keys(shape)),
);
const CHECK_WORDS = "check role channel perm permission whitelist nsfw any".split(" ");
/** These are one or two letters from "roles" and "channels", and are keys in their own right. */
const NO_TYPOS = ["rules", "changes", "channelid"];
const TWICE = "Stands twice. Write it once.";
export const STAYS_PUBLIC = "Unless it has other checks, everyone may run the command.";
const TOO_DEEP = "Does nothing at this depth.";

/** The name that a key is, in any letter case, or is a typo of. */
function slipFor(key: string, names: string[]): string | undefined {
  const typed = key.toLowerCase();
  if (NO_TYPOS.includes(typed)) return;
  return names.find((name) =>
    name === "any" ? typed === name : isTypoOf(typed, name.toLowerCase())
  );
}

/** "required_roles", "chanels", "staffOnly", "restricted_to" */
export function namesRestriction(key: string): boolean {
  const plain = key.trim().toLowerCase();
  const words = key.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
  return CHECK_WORDS.some((word) => words.includes(word) || words.includes(`${word}s`)) ||
    plain.endsWith("only") || plain.startsWith("restrict") ||
    slipFor(key, ["checks", ...CHECK_KEYS]) !== undefined;
}

/** The names in a value are taken over only where they plainly say who may. */
function guessChecks(written: string, value: unknown): object {
  const key = (slipFor(written, CHECK_KEYS) ?? written).toLowerCase();
  const has = (...parts: string[]): boolean => parts.some((part) => key.includes(part));
  const names = [value].flat().flatMap((item) => typeof item === "string" ? item.split(/, */) : []);
  const forbids = has("block", "black", "deny", "deni", "ignor", "exclu", "ban") ||
    key.startsWith("no");
  const arePlain = names.length && !forbids &&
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

/** Such a key is a link and no restriction, unless it is `channels` with a Discord channel's link. */
export const holdsAddress = (key: string, { value }: Tree): boolean =>
  typeof value === "string" && isWebAddress(value) &&
  !(key === "channels" && CHANNEL_LINK.test(value));

const childrenOf = ({ value }: Tree): [string | number, Tree][] =>
  typeof value === "object" && value ? [...value.entries()] : [];

/** The worst of the restrictions that were found in a text. `placeOf` gets the lines above it. */
export function flawsInText(found: Found[], path: Path, placeOf: (lines: number) => Place): Flaw[] {
  const worst = found.find(({ category }) => category === undefined);
  if (!worst) return [];
  const { level, lines, quote, required } = worst;
  const effect = level === "warning" ? ` ${STAYS_PUBLIC}` : "";
  return [{
    place: placeOf(lines),
    path,
    cause: `Has a restriction in its text, where it does nothing: "${quote}".${effect} ` +
      "If it is only text, put it in backticks.",
    checks: required ? guessChecks("", required) : undefined,
    isWarning: level === "warning",
  }];
}

/** Inside `checks`, every key must be a check, with a value, and stand once. */
function inChecks(tree: Tree, above: Path): Flaw[] {
  return childrenOf(tree).flatMap(([key, place]): Flaw[] => {
    const path = [...above, key];
    if (typeof key === "number") return inChecks(place, path);
    const isBlank = hasNoValue(place);
    if (!CHECK_KEYS.includes(key)) {
      const meant = closestName(key, CHECK_KEYS);
      const value = isBlank && !meant ? key : toValue(place);
      return [{ place, path, cause: "Is no check.", checks: guessChecks(meant ?? key, value) }];
    }
    if (place.replaced) return [{ place, path, cause: TWICE }];
    if (isBlank) return [{ place, path, cause: "Has no value.", checks: guessChecks(key, []) }];
    return key === "any" ? inChecks(place, path) : [];
  });
}

/** Inside another tool's key, only `checks` counts. */
function inForeignKey(tree: Tree, above: Path): Flaw[] {
  return childrenOf(tree).flatMap(([key, place]) => {
    const path = [...above, key];
    if (key === "checks") return [{ place, path, cause: TOO_DEEP }];
    return inForeignKey(place, path);
  });
}

function aboutUnknownKey(key: string, place: Tree, path: Path): Flaw[] {
  if (holdsAddress(key, place)) return [];
  const meant = closestName(key, COMMAND_KEYS);
  if (path.length === 1 && (meant === "checks" || meant === "category")) {
    return [{ place, path, cause: `Unknown key. Did you mean "${meant}"?` }];
  }
  // "reply_only" is a slip for a key that restricts nothing.
  if (!namesRestriction(key) || meant && meant !== "checks" && slipFor(key, [meant])) return [];
  const cause = "Unknown key. If it restricts nobody, rename it.";
  return [{ place, path, cause, checks: guessChecks(key, toValue(place)) }];
}

/** The flaws in a command's or a category's settings, and in the texts among those. */
export function flawsInCommand(tree: Tree, above: Path = []): Flaw[] {
  if (typeof tree.value === "string") {
    return flawsInText(settingsInText(tree.value), above, () => tree);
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

/** An object under "random" is no answer, but a category of that name. */
function hasAnswer(tree: Tree): boolean {
  const keys = entriesOf(tree);
  const isText = (key: string): boolean => keys.has(key) && !(keys.get(key)!.value instanceof Map);
  return keys.has("embed") || ["response", "format", "random", "alias"].some(isText);
}

/**
 * The flaws at the config's top level, or in a server's entry, whose valid keys are `known`.
 * `prefixes` tell a command that was pasted there, such as "!roles", from a mistyped check.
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

export function toProblem({ place, path, cause, isWarning }: Flaw, remedy: string): Problem {
  return { level: isWarning ? "warning" : "error", place, path, text: `${cause} ${remedy}`.trim() };
}
