/**
 * The test for doubt: finds what was meant as a restriction, and would not hold. A command in doubt
 * is closed. Files, chat and the config share this one test.
 */
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { CODE, unescape } from "../text/markup.ts";
import { closestName, isTypoOf } from "../text/nearest.ts";
import { CHECKS, definitions, frontMatter } from "./definitions.ts";
import { BOOLEANS } from "./fields.ts";
import type { Problem } from "./problems.ts";
import { hasNoValue, toValue, type Tree, versionsOf } from "./tree.ts";

/** `checks` is what to write in its place, if that can be guessed. */
export interface Doubt {
  place: Tree;
  path: Path;
  cause: string;
  checks?: object;
}

export const CHECK_KEYS = [...Object.keys(CHECKS), "any"];
const COMMAND_KEYS = new Set(
  [frontMatter, ...Object.values(definitions)].flatMap(({ shape }) => Object.keys(shape)),
);

const CHECK = "(?:roles?|channels?|permissions?|nsfw|(?:guild|dm|owner)[ _-]?[oO]nly)";
const SIGNS = String.raw`[^\p{L}\p{N}]{0,40}`;
/** Prose has "Daily checks: roles and bans", so a check's name counts only in the shape of YAML. */
const IN_TEXT = [
  // checks: Mods, at the start of a line
  /^[ —–-]{0,40}checks: *\S/m,
  // checks: {Roles…
  new RegExp(String.raw`checks["”*]{0,3} ?:\s{0,40}\{${SIGNS}${CHECK}`, "iu"),
  // checks: roles: …
  new RegExp(String.raw`[cC]hecks${SIGNS}:${SIGNS}(?:${CHECK}|any)["”*]{0,3} ?[:=]`, "u"),
  // roles: [Mods], as a whole line
  /^[ -]{0,40}(?:(?:roles|channels|permissions): *\[[^[\]\n]+\]|(?:nsfw|[a-z]{1,9}Only): true) *$/im,
  // Another bot's {require:Mods}
  /\{require\w*(?:\([^(){}]*\))?:[^{}]*\}/i,
];
/** A text that opens with settings and then dashes, though it is no front matter. */
const SETTINGS_AHEAD = /^[\s—–-]{0,40}([a-z]\w* ?:[^]{0,1000}?)\s[—–-]{2}/;
/** A line that has come apart from its `checks:`. Only in the body does it keep its indent. */
const STRAY_IN_VALUE = new RegExp(`^(?:- )?${CHECK}:`, "m");
const STRAY_IN_BODY = new RegExp(`^[ \\t]{1,40}(?:- )?${CHECK}:`, "m");
/** A comment that has swallowed the line below it. */
const IN_COMMENT = /#[^#\n]*[^\s#]checks:/;

/** "required_roles", "staffOnly", "restricted_to" */
export function namesRestriction(key: string): boolean {
  const words = key.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, " ").toLowerCase();
  return /\b(?:check|role|channel|perm|permission|whitelist|nsfw|any)s?\b|only *$|^ *restrict/
    .test(words.replace(/[^a-z]+/g, " "));
}

/** The names in a value are taken over only where they plainly say who may. */
function guessChecks(key: string, value: unknown): object {
  const names = [value].flat().flatMap((item) => typeof item === "string" ? item.split(/, */) : []);
  const arePlain = names.length && !/block|black|den[iy]|ignor|exclu|ban|\bnot?/i.test(key) &&
    names.every((name) => /^[^{}[\]]+$/.test(name) && !BOOLEANS.has(name.toLowerCase()));
  const or = (example: string): string[] => arePlain ? names : [example];
  if (/owner/i.test(key)) return { ownerOnly: true };
  if (/nsfw/i.test(key)) return { nsfw: true };
  if (/(guild|server).?only/i.test(key)) return { guildOnly: true };
  if (/dm.?only/i.test(key)) return { dmOnly: true };
  if (/channel/i.test(key) || /^<?#/.test(names[0])) return { channels: or("staff") };
  if (/perm/i.test(key)) return { permissions: or("MANAGE_MESSAGES") };
  return { roles: or("Mods") };
}

/** Two apostrophes that were typed as backticks, lines apart, make no code. */
const proseOf = (text: string): string =>
  unescape(text.replace(CODE, (code) => /^`[^`]*\n/.test(code) ? code : " "));

function* inText(text: string, place: Tree, path: Path, stray?: RegExp): Generator<Doubt> {
  if (!text.includes(":")) return;
  const prose = proseOf(text);
  const readings = [prose, prose.replaceAll("\n", "")];
  const isFound = (shape?: RegExp): boolean => readings.some((each) => shape?.test(each));
  const keys = SETTINGS_AHEAD.exec(prose)?.[1].match(/\b[a-z]\w*(?= ?:)/g) ?? [];
  if (![...IN_TEXT, stray].some(isFound) && !keys.some(namesRestriction)) return;
  const [, required] = /\{require[^:{}]*:([^{}]+)\}/i.exec(prose) ?? [];
  const cause = "Has a restriction in its text, where it does nothing. If it is only text, " +
    "put it in backticks.";
  yield { place, path, cause, checks: required ? guessChecks("", required) : undefined };
}

/** Inside `checks`, every key must be a check, with a value, and stand once. */
function* inChecks(tree: Tree, above: Path): Generator<Doubt> {
  if (typeof tree.value !== "object" || !tree.value) return;
  for (const [key, place] of tree.value.entries()) {
    const path = [...above, key];
    const name = String(key);
    const isBlank = hasNoValue(place);
    if (typeof key === "number" || key === "any" && !isBlank && !place.replaced) {
      yield* inChecks(place, path);
    } else if (!CHECK_KEYS.includes(key)) {
      const meant = closestName(name, CHECK_KEYS);
      const value = isBlank && !meant ? name : toValue(place);
      yield { place, path, cause: "Is no check.", checks: guessChecks(meant ?? name, value) };
    } else if (isBlank) yield { place, path, cause: "Has no value.", checks: guessChecks(key, []) };
    else if (place.replaced) yield { place, path, cause: "Stands twice. Write it once." };
  }
}

/** Takes what is in doubt out of the tree, so that it is reported once. */
export function* doubtsInCommand(tree: Tree, above: Path, stray?: RegExp): Generator<Doubt> {
  const { value } = tree;
  if (typeof value === "string") yield* inText(value, tree, above, stray);
  if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) yield* doubtsInCommand(item, [...above, i], stray);
  }
  if (!(value instanceof Map)) return;
  for (const [key, place] of value) {
    const path = [...above, key];
    const doubts = doubtsAboutKey(key, place, path);
    if (doubts?.length) value.delete(key);
    yield* doubts ?? versionsOf(place).flatMap((each) => [...doubtsInCommand(each, path, stray)]);
  }
}

/** Nothing, if the key is not about restrictions. */
function doubtsAboutKey(key: string, place: Tree, path: Path): Doubt[] | undefined {
  const isReplaced = place.replaced?.some(({ value }) => value !== place.value);
  if (isReplaced && (key === "checks" || key === "category")) {
    return [{ place, path, cause: "Stands twice. Write it once." }];
  }
  if (path.join() === "checks" || path.join() === "cooldown,exempt") {
    return [...inChecks(place, path)];
  }
  if (key === "checks") return [{ place, path, cause: "Does nothing at this depth." }];
  if (COMMAND_KEYS.has(key) || path.length > 1 && !namesRestriction(key)) return;
  const meant = closestName(key, COMMAND_KEYS);
  if (meant === "checks" || meant === "category") {
    return [{ place, path, cause: `Unknown key. Did you mean "${meant}"?` }];
  }
  // "reply_only" is a slip for a key that restricts nothing.
  if (!namesRestriction(key) || meant && isTypoOf(key.toLowerCase(), meant.toLowerCase())) return;
  return [{ place, path, cause: "Unknown key.", checks: guessChecks(key, toValue(place)) }];
}

export function toProblem({ place, path, cause }: Doubt, remedy: string): Problem {
  return { level: "error", place, path, text: `${cause} ${remedy}`.trim() };
}

/** The doubts about a file, or a text from chat. */
export function doubtsInSource(
  tree: Tree,
  { matter, answer }: { matter: string; answer: string },
): Problem[] {
  const mentionsChecks = (matter + proseOf(answer)).replace(/\s/g, "").includes("checks:");
  const doubts = [
    ...doubtsInCommand(tree, [], mentionsChecks ? STRAY_IN_VALUE : undefined),
    ...inText(answer, tree, [], mentionsChecks ? STRAY_IN_BODY : undefined),
  ];
  if (IN_COMMENT.test(matter)) {
    doubts.push({ place: tree, path: [], cause: "Has checks inside a comment." });
  }
  return doubts.slice(0, 20).map((doubt) => {
    const yaml = JSON.stringify(doubt.checks ?? { roles: ["Mods"] })
      .replace(/"([\w-]+)"/g, "$1").replace(":", ": ");
    const where = "at the top, between two lines of ---";
    return toProblem(doubt, `To restrict the command, write a line like checks: ${yaml} ${where}.`);
  });
}

/** The categories that a source names anywhere. If one has checks, the command must be in it. */
export function categoriesNamedIn(source: string): string[] {
  if (!source.includes("category:")) return [];
  const uncommented = proseOf(source).replace(/^[ \t]*#+ *category:/gm, "");
  const named = uncommented.matchAll(/(?<!\w )category:+ *["“']?((?:(?! --)[^\n"”'#,}])+)/g);
  return Array.from(named, ([, name]) => name);
}

/** Whether one of those is this category, also if it has swallowed the key below it. */
export function namesCategory(named: string[], key: string): boolean {
  return named.map((name) => fold(name.trim()))
    .some((name) => name.startsWith(key) && /^$|^\w+:/.test(name.slice(key.length)));
}
