/**
 * The test for doubt: finds what was meant as a restriction, and would not hold. Settings are read
 * strictly, and text is text. Files, chat and the config share this one test.
 */
import type { Path } from "../model/command.ts";
import { isWebAddress } from "../model/embed.ts";
import { closestName, isTypoOf } from "../text/nearest.ts";
import { CHECK_KEYS } from "./checks.ts";
import { definitions, frontMatter } from "./definitions.ts";
import { doubtsInText } from "./doubt-in-text.ts";
import { BOOLEANS } from "./fields.ts";
import type { Place, Problem } from "./problems.ts";
import { hasNoValue, toValue, type Tree, versionsOf } from "./tree.ts";

/** `checks` is what to write in its place, if that can be guessed. */
export interface Doubt {
  place: Place;
  path: Path;
  cause: string;
  checks?: object;
}

const COMMAND_KEYS = new Set(
  [frontMatter, ...Object.values(definitions)].flatMap(({ shape }) => Object.keys(shape)),
);
const CHECK_WORDS = "check role channel perm permission whitelist nsfw any".split(" ");
/** These are one or two letters from "roles" and "channels", and are keys in their own right. */
const NO_TYPOS = ["rules", "changes", "channelid"];
const TWICE = "Stands twice. Write it once.";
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

/** A key whose value is a web address restricts nobody, whatever its name. */
export const holdsAddress = ({ value }: Tree): boolean =>
  typeof value === "string" && isWebAddress(value);

const childrenOf = ({ value }: Tree): [string | number, Tree][] =>
  typeof value === "object" && value ? [...value.entries()] : [];

/** A text's doubts. `placeOf` is given the number of lines above each. */
export function inText(text: string, path: Path, placeOf: (lines: number) => Place): Doubt[] {
  return doubtsInText(text).map(({ lines, quote, required }) => ({
    place: placeOf(lines),
    path,
    cause:
      `Has a restriction in its text, where it does nothing: "${quote}". If it is only text, ` +
      "put it in backticks.",
    checks: required ? guessChecks("", required) : undefined,
  }));
}

/** Inside `checks`, every key must be a check, with a value, and stand once. */
function inChecks(tree: Tree, above: Path): Doubt[] {
  return childrenOf(tree).flatMap(([key, place]): Doubt[] => {
    const path = [...above, key];
    if (typeof key === "number") return inChecks(place, path);
    const isBlank = hasNoValue(place);
    if (!CHECK_KEYS.includes(key)) {
      const meant = closestName(key, CHECK_KEYS);
      const value = isBlank && !meant ? key : toValue(place);
      return [{ place, path, cause: "Is no check.", checks: guessChecks(meant ?? key, value) }];
    }
    if (isBlank) return [{ place, path, cause: "Has no value.", checks: guessChecks(key, []) }];
    if (place.replaced) return [{ place, path, cause: TWICE }];
    return key === "any" ? inChecks(place, path) : [];
  });
}

/** Inside another tool's key, only `checks` counts. */
function inForeignKey(tree: Tree, above: Path): Doubt[] {
  return childrenOf(tree).flatMap(([key, place]) => {
    const path = [...above, key];
    if (key === "checks") return [{ place, path, cause: TOO_DEEP }];
    return inForeignKey(place, path);
  });
}

function aboutUnknownKey(key: string, place: Tree, path: Path): Doubt[] {
  if (holdsAddress(place)) return [];
  const meant = closestName(key, COMMAND_KEYS);
  if (path.length === 1 && (meant === "checks" || meant === "category")) {
    return [{ place, path, cause: `Unknown key. Did you mean "${meant}"?` }];
  }
  // "reply_only" is a slip for a key that restricts nothing.
  if (!namesRestriction(key) || meant && meant !== "checks" && slipFor(key, [meant])) return [];
  const cause = "Unknown key. If it restricts nobody, rename it.";
  return [{ place, path, cause, checks: guessChecks(key, toValue(place)) }];
}

/** The doubts about a command's or a category's settings, and the texts among them. */
export function doubtsInCommand(tree: Tree, above: Path = []): Doubt[] {
  if (typeof tree.value === "string") return inText(tree.value, above, () => tree);
  return childrenOf(tree).flatMap(([key, place]): Doubt[] => {
    const path = [...above, key];
    const isReplaced = place.replaced?.some(({ value }) => value !== place.value);
    if (isReplaced && (key === "checks" || key === "category")) {
      return [{ place, path, cause: TWICE }];
    }
    if (path.join() === "checks" || path.join() === "cooldown,exempt") return inChecks(place, path);
    if (key === "checks") return [{ place, path, cause: TOO_DEEP }];
    const isKnown = typeof key === "number" || COMMAND_KEYS.has(key);
    const own = isKnown ? [] : aboutUnknownKey(key, place, path);
    const inside = isKnown || above.length ? doubtsInCommand : inForeignKey;
    return own.length ? own : versionsOf(place).flatMap((each) => inside(each, path));
  });
}

/** A set of checks that stands twice, or a check that does inside it. */
export function repeatsIn(place: Tree, path: Path): Doubt[] {
  if (place.replaced) return [{ place, path, cause: TWICE }];
  return inChecks(place, path).filter(({ cause }) => cause === TWICE);
}

/** The doubts about the config's top level, or a server's entry, which has these `known` keys. */
export function doubtsInSettings(tree: Tree, known: string[]): Doubt[] {
  return childrenOf(tree).flatMap(([name, place]): Doubt[] => {
    const [key, path] = [`${name}`, [name]];
    if (known.includes(key)) {
      if (key === "checks") return repeatsIn(place, path);
      return key === "categories" && place.replaced ? [{ place, path, cause: TWICE }] : [];
    }
    if (holdsAddress(place)) return [];
    const meant = slipFor(key, ["checks", "categories", ...CHECK_KEYS]);
    if (meant && CHECK_KEYS.includes(meant)) {
      return [{ place, path, cause: "Unknown key.", checks: guessChecks(key, toValue(place)) }];
    }
    if (!meant && !inForeignKey(place, path).length) return [];
    const wanted = meant ?? (key.toLowerCase().startsWith("categor") ? "categories" : undefined);
    const remedy = wanted && known.includes(wanted)
      ? `Did you mean "${wanted}"?`
      : `Write "${wanted ?? "checks"}" at the top of the config.`;
    return [{ place, path, cause: `Unknown key. ${remedy}` }];
  });
}

export function toProblem({ place, path, cause }: Doubt, remedy: string): Problem {
  return { level: "error", place, path, text: `${cause} ${remedy}`.trim() };
}
