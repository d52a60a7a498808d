/**
 * The test for doubt: finds what was meant as a restriction, and would not hold. A command in doubt
 * is closed. Files, chat and the config share this one test.
 */
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { unescape, withoutCode } from "../text/markup.ts";
import { closestName, isTypoOf } from "../text/nearest.ts";
import { CHECKS, definitions, frontMatter } from "./definitions.ts";
import type { Problem } from "./problems.ts";
import { hasNoValue, nodeAt, toValue, type Tree } from "./tree.ts";

/** `checks` is what to write in its place, if that can be guessed. */
interface Doubt {
  place: Tree;
  path: Path;
  cause: string;
  checks?: object;
}

const CHECK_KEYS = [...Object.keys(CHECKS), "any"];
const COMMAND_KEYS = new Set(
  [frontMatter, ...Object.values(definitions)].flatMap(({ shape }) => Object.keys(shape)),
);

const CHECK = `(?:roles?|channels?|permissions?|nsfw|(?:guild|dm|owner)[ _-]?only)`;
const SIGNS = String.raw`[^\p{L}\p{N}]{0,40}`;
/** Prose has "Daily checks: roles and bans", so a check's name counts only in the shape of YAML. */
const IN_TEXT = [
  // checks: {Mods}, "checks": {"roles": …
  /checks?["”*]{0,3} ?:\s{0,40}\{\s*[^\s}]/i,
  // checks: roles: …
  new RegExp(String.raw`checks?${SIGNS}:${SIGNS}(?:${CHECK}|any)["”*]{0,3} ?[:=[]`, "iu"),
  // checks: ownerOnly, at the start of a line
  new RegExp(String.raw`^ {0,40}checks:${SIGNS}${CHECK}\b`, "mu"),
  // roles: [Mods], as a whole line
  new RegExp(String.raw`^[ -]{0,40}${CHECK}: *(?:\[[^[\]\n]+\]|true) *$`, "mi"),
  // Another bot's {require:Mods}
  /\{require\w*(?:\([^(){}]*\))?:[^{}]*\}/i,
];
/** A line that has come apart from its `checks:`. Only in the body does it keep its indent. */
const STRAY_IN_VALUE = new RegExp(`^(?:- )?${CHECK}:`, "m");
const STRAY_IN_BODY = new RegExp(`^[ \\t]{1,40}(?:- )?${CHECK}:`, "m");
/** A comment that has swallowed the line below it. */
const IN_COMMENT = /#[^#\n]*[^\s#]checks:/;

/** "required_roles", "staffOnly", "restricted_to" */
export function namesRestriction(key: string): boolean {
  const words = key.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase().replace(/[^a-z]+/g, " ");
  return /\b(?:checks?|roles?|channels?|permissions?|nsfw|any)\b|only *$|^ *restrict/.test(words);
}

function guessChecks(key: string, value: unknown): object {
  const written = [value].flat().filter((item) => typeof item === "string");
  const or = (example: string): string[] => written.length ? written : [example];
  if (/owner/i.test(key)) return { ownerOnly: true };
  if (/nsfw/i.test(key)) return { nsfw: true };
  if (/(guild|server).?only/i.test(key)) return { guildOnly: true };
  if (/dm.?only/i.test(key)) return { dmOnly: true };
  if (/channel/i.test(key)) return { channels: or("general") };
  if (/perm/i.test(key)) return { permissions: or("MANAGE_MESSAGES") };
  return { roles: or("Mods") };
}

function* inText(text: string, place: Tree, path: Path, stray?: RegExp): Generator<Doubt> {
  if (!text.includes(":")) return;
  const prose = unescape(withoutCode(text));
  const readings = [prose, prose.replaceAll("\n", "")];
  const isFound = (shape?: RegExp): boolean => readings.some((each) => shape?.test(each));
  if (![...IN_TEXT, stray].some(isFound)) return;
  const [, roles] = /\{require[^:{}]*:([^{}]+)\}/i.exec(prose) ?? [];
  const cause = "Has a restriction in its text, where it does nothing. If it is only text, " +
    "put it in backticks.";
  yield { place, path, cause, checks: roles ? { roles: roles.split(/, */) } : undefined };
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
    else if (place.replaced) yield { place, path, cause: "Stands twice. Join the two." };
  }
}

/** Takes what is in doubt out of the tree, so that it is reported once. */
function* inCommand(tree: Tree, above: Path, stray?: RegExp): Generator<Doubt> {
  const { value } = tree;
  if (typeof value === "string") yield* inText(value, tree, above, stray);
  if (Array.isArray(value)) {
    for (const [i, item] of value.entries()) yield* inCommand(item, [...above, i], stray);
  }
  if (!(value instanceof Map)) return;
  for (const [key, place] of value) {
    const path = [...above, key];
    const doubts = doubtsAboutKey(key, place, path);
    if (doubts?.length) value.delete(key);
    yield* doubts ?? versionsOf(place).flatMap((each) => [...inCommand(each, path, stray)]);
  }
}

/** Nothing, if the key is not about restrictions. */
function doubtsAboutKey(key: string, place: Tree, path: Path): Doubt[] | undefined {
  if (path.join() === "checks" && place.replaced) {
    return [{ place, path, cause: "Stands twice. Join the two." }];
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

function toProblem({ place, path, cause }: Doubt, remedy: string): Problem {
  return { level: "error", place, path, text: `${cause} ${remedy}`.trim() };
}

const hasChecks = (tree: Tree): boolean => nodeAt(tree, ["checks"]) !== tree;

/** The doubts about a file, or a text from chat. */
export function doubtsInSource(
  tree: Tree,
  { matter, answer }: { matter: string; answer: string },
): Problem[] {
  const mentionsChecks = (matter + withoutCode(answer)).replace(/\s/g, "").includes("checks:");
  const doubts = [
    ...inCommand(tree, [], mentionsChecks ? STRAY_IN_VALUE : undefined),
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
  const uncommented = withoutCode(source).replace(/^[ \t]*#+ *category:/gm, "");
  return Array.from(uncommented.matchAll(/category:+ *["“]?([^\n"”#,}]+)/g), ([, name]) => name);
}

/** Whether one of those is this category, also if it has swallowed the key below it. */
export function namesCategory(named: string[], key: string): boolean {
  return named.map((name) => fold(name.trim()))
    .some((name) => name.startsWith(key) && /^$|^\w+:/.test(name.slice(key.length)));
}

/**
 * Disables the config's commands that are in doubt. Returns why, and the names of the categories
 * that are in doubt.
 */
export function closeDoubtful(config: Tree): { doubts: Problem[]; categories: string[] } {
  const doubts: Problem[] = [];
  const categories: string[] = [];
  function report(found: Doubt[], above: Path, what: string): boolean {
    for (const doubt of found) {
      const write = doubt.checks ? ` Write "checks": ${JSON.stringify(doubt.checks)}.` : "";
      const path = [...above, ...doubt.path];
      doubts.push(toProblem({ ...doubt, path }, `${what} off until this is mended.${write}`));
    }
    return found.length > 0;
  }
  const doubtsIn = (tree: Tree): Doubt[] => [...inCommand(tree, [])];

  for (const [kind, table] of entriesOf(entriesOf(config).get("customCommands"))) {
    for (const [trigger, command] of kind in definitions ? entriesOf(table) : []) {
      if (isMisplacedSetting(trigger, command)) continue;
      if (!report(doubtsIn(command), ["customCommands", kind, trigger], "The command is")) continue;
      if (!(command.value instanceof Map)) command.value = new Map();
      command.value.set("disabled", { ...command, value: true });
    }
  }

  const all = entriesOf(config).get("categories");
  for (const [name, category] of entriesOf(all)) {
    if (isMisplacedSetting(name, category)) continue;
    if (report(doubtsIn(category), ["categories", name], "Its commands are")) categories.push(name);
  }
  for (const [name, latest] of versionsOf(all).flatMap((version) => [...entriesOf(version)])) {
    const lost = versionsOf(latest).find((each) =>
      each !== entriesOf(all).get(name) && hasChecks(each)
    );
    const doubt = lost && { place: lost, path: [], cause: "Is replaced below, checks and all." };
    if (report(doubt ? [doubt] : [], ["categories", name], "Its commands are")) {
      categories.push(name);
    }
  }
  return { doubts, categories };
}

/** Checks that were pasted among commands or categories. They are an error of the whole config. */
const isMisplacedSetting = (key: string, tree: Tree): boolean =>
  /^(checks|editors)$/.test(key) && CHECK_KEYS.some((check) => entriesOf(tree).has(check));

const entriesOf = (tree?: Tree): Map<string, Tree> =>
  tree?.value instanceof Map ? tree.value : new Map();

/** A value, and those that it replaced under the same key. */
const versionsOf = (tree?: Tree): Tree[] => tree ? [tree, ...tree.replaced ?? []] : [];
