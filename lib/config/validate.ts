/**
 * Validates a parsed config, or a smaller file, against its schema, and describes each problem in
 * words that someone who doesn't program can act on.
 */
import * as z from "zod";
import type { Path } from "../model/command.ts";
import { closestName, didYouMean } from "../text/nearest.ts";
import { CHECK_KEYS } from "./checks.ts";
import { conform } from "./conform.ts";
import { holdsAddress } from "./restrictions.ts";
import type { Report } from "./problems.ts";
import { isRadioSetting, RADIO_COMMANDS } from "./radio.ts";
import { isRealValue } from "./real-value.ts";
import { type Config, schema } from "./schema.ts";
import { entriesOf, nodeAt, toValue, type Tree } from "./tree.ts";

const EXPECTED: Record<string, string> = {
  string: 'text in quotes: "text"',
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
  array: "a list: […]",
  object: "an object: {…}",
  record: "an object: {…}",
};

/** Returns advice for the common cases of writing a list where a single text is expected. */
function adviceOnList(path: Path): string | undefined {
  const isCommand = path[0] === "customCommands";
  if (path.at(-1) === "alias" && (isCommand || path.length === 1)) {
    return 'Is a list. For more names of this command, write "aliases".';
  }
  if (isCommand && (path.length === 3 || /^(response|format)$/.test(String(path[3])))) {
    return 'Is a list. To pick one item by chance, write {"random": […]}. For several lines, write one text with \\n between them.';
  }
}

/**
 * The most schema errors that `validateAs` reports for one file. Writing an error's message can
 * involve a search for similar names ("Did you mean …?"), which is slow for thousands of errors.
 */
const MOST_IN_FILE = 20;

const wording: z.core.$ZodErrorMap = (issue) => {
  switch (issue.code) {
    case "invalid_type":
      return `${issue.input === undefined ? "Is missing. Add" : "Expected"} ${
        EXPECTED[issue.expected]
      }.`;
    case "invalid_value": {
      const near = typeof issue.input === "string" &&
        didYouMean(issue.input, issue.values.map(String));
      const all = issue.values.map((value) => JSON.stringify(value)).join(", ");
      return near ? `Is not known.${near}` : `Expected one of: ${all}.`;
    }
    case "invalid_key":
      return issue.issues[0].message;
    case "too_small":
      return `Is too small. Use ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}.`;
    case "too_big":
      return `Is too ${
        issue.origin === "number" ? "large" : "long"
      }. The limit is ${issue.maximum}.`;
  }
};

interface Issue {
  path: Path;
  message: string;
}

/** Validates the tree, and returns the data or else the first `most` issues with their messages. */
function parse<T extends z.ZodType>(
  type: T,
  tree: Tree,
  most = Infinity,
): { data?: z.output<T>; issues: Issue[] } {
  // Allow for more than `most` messages: a union asks for one for each branch that fails, although
  // it counts as a single issue.
  let left = 4 * most;
  const { data, error } = type.safeParse(toValue(tree), {
    error: (issue) => left-- > 0 ? wording(issue) : "Is not valid.",
  });
  return { data, issues: error?.issues.slice(0, most).flatMap((issue) => narrow(issue, [])) ?? [] };
}

function reportIssues(issues: Issue[], tree: Tree, report: Report): void {
  for (const { path, message } of issues) {
    const isList = Array.isArray(nodeAt(tree, path).value);
    report("error", path, (isList && adviceOnList(path) || message) + ifSetting(path));
  }
}

/**
 * Validates the whole config. If it has errors, still returns the valid parts where possible, so
 * that the later stages of loading can report their problems in the same run.
 */
export function validateConfig(tree: Tree, report: Report): Config | undefined {
  dropRadioAliases(tree);
  const unused: string[] = [];
  conform(schema, tree, [], (path, known) => {
    if (isRadioSetting(path)) unused.push(path.join("."));
    else reportUnknownKey(tree, path, known, report);
  });
  if (unused.length) {
    const text = "This bot is not a radio. These CadenceBot settings are unused";
    report("notice", [], `${text}: ${unused.join(", ")}.`);
  }
  const first = parse(schema, tree);
  const ignored = first.issues.filter(({ path }) => isLaterKey(path));
  for (const { path, message } of ignored) {
    report("warning", path, `Is ignored. ${message}`);
    entriesOf(nodeAt(tree, path.slice(0, -1))).delete(String(path.at(-1)));
  }
  const { data, issues } = ignored.length ? parse(schema, tree) : first;
  reportIssues(issues, tree, report);
  for (const { path } of issues) setAside(tree, path);
  return data ?? parse(schema, tree, 0).data;
}

/**
 * Validates something smaller than the config, such as front matter or a list of bans. With
 * `isStrict`, every unknown key is an error, where most would otherwise be warnings.
 */
export function validateAs<T extends z.ZodType>(
  type: T,
  tree: Tree,
  report: Report,
  { isStrict = false } = {},
): z.output<T> | undefined {
  const met = new Set<string>();
  conform(type, tree, [], (path, known) => {
    // Report each unknown key only once, because YAML anchors can repeat it thousands of times.
    const stray = `${String(path.at(-1))} beside ${known}`;
    if (!met.has(stray)) reportUnknownKey(tree, path, known, report, isStrict);
    met.add(stray);
  });
  const { data, issues } = parse(type, tree, MOST_IN_FILE);
  reportIssues(issues, tree, report);
  return data;
}

// A new setting belongs here, unless it says who may do what, as `trustedGuilds` does.
const LATER_KEYS = `description activity suggest commandFolders embed pings linkPreviews ignoreExtra
  enableDynamicBans dynamicBanPrefix dynamicUnbanPrefix defaultDynamicBanMs followEdits
  followDeletes`.split(/\s+/);

/**
 * Whether the path leads to one of `LATER_KEYS`, the settings that early versions of the bot don't
 * know. A config written for those versions may hold any value under these keys and must still
 * load, so an invalid value is ignored with a warning.
 */
function isLaterKey(path: Path): boolean {
  const key = String(path.at(-1));
  const ofCommand = path.length === 4 && path[0] === "customCommands" && key !== "description";
  return LATER_KEYS.includes(key) && (path.length === 1 || ofCommand);
}

/**
 * Returns a hint if the path looks like a top-level setting pasted into `customCommands`, and
 * otherwise "".
 */
function ifSetting([section, table, trigger]: Path): string {
  const key = String(trigger ?? table);
  return section === "customCommands" && Object.hasOwn(schema.in.shape, key)
    ? ` If you meant the setting "${key}", move it out of "customCommands".`
    : "";
}

/**
 * Returns a hint if an unknown key looks like a command's trigger, and otherwise "". The command
 * was probably pasted outside its table (such as `equalTo`), or inside another command.
 */
function ifCommand(path: Path, known: string[]): string {
  const isNearTable = path[0] === "customCommands" || known.includes("customCommands");
  return isNearTable && /^[!?.]| /.test(String(path.at(-1)))
    ? ' If it is a command, move it into a table of "customCommands", such as "equalTo".'
    : "";
}

function hintForUnknown(key: string, path: Path, known: string[]): string {
  const asCommand = ifCommand(path, known);
  // "!checks" is one letter away from "checks", but its prefix shows that it is a command.
  if (asCommand && /^[!?.]/.test(key)) return asCommand;
  return didYouMean(key, known) || asCommand ||
    " Remove it, or look for the right one in the manual.";
}

function reportUnknownKey(
  tree: Tree,
  path: Path,
  known: string[],
  report: Report,
  isStrict = false,
): void {
  const key = String(path.at(-1));
  const misplaced = known.includes("checks") && CHECK_KEYS.includes(key);
  const hint = misplaced && isRealValue(key, toValue(nodeAt(tree, path)))
    ? ' Put it inside "checks".'
    : hintForUnknown(key, path, known);
  // An unknown key that looks like a mistyped check is an error: ignoring it would let everyone run
  // the command.
  const nearest = closestName(key, known) ?? "";
  const isLikeCheck = (misplaced || /^(checks|categor)/.test(nearest)) &&
    !holdsAddress(key, nodeAt(tree, path));
  // At the top level of the config, mistyped checks have been reported and removed before we get
  // here (see switch-off.ts). So an unknown key that is still there only gets a warning.
  const isAtTop = known.includes("customCommands");
  const guards = !isAtTop && (isStrict || isLikeCheck || known.includes("ownerOnly"));
  const text = `Unknown key${guards ? "" : ", ignored"}.${hint}${ifSetting(path)}`;
  report(guards ? "error" : "warning", path, text);
}

/**
 * Replaces each entry of `commandAliases` that points at one of the original CadenceBot's radio
 * commands with a minimal valid entry. This bot has no radio, so a mistake in such an alias should
 * not be an error.
 */
function dropRadioAliases(tree: Tree): void {
  const aliases = entriesOf(tree).get("commandAliases")?.value;
  for (const entry of Array.isArray(aliases) ? aliases : []) {
    const target = nodeAt(entry, ["target"]);
    if (!RADIO_COMMANDS.includes(String(target.value))) continue;
    entry.value = new Map([["alias", target], ["target", target]]);
  }
}

/**
 * When a value fits no branch of a union, Zod lists the issues of every branch. Returns only those
 * of the branch that the author evidently meant: the first whose type fits the value. If there is
 * no such branch, returns the union's own issue.
 */
function narrow(issue: z.core.$ZodIssue, above: Path): Issue[] {
  const path = [...above, ...issue.path];
  const branch = issue.code === "invalid_union" &&
    issue.errors.find((issues) =>
      issues.every((inner) =>
        inner.path.length || inner.code === "too_big" || inner.code === "custom"
      )
    );
  return branch ? branch.flatMap((inner) => narrow(inner, path)) : [{ ...issue, path }];
}

/**
 * Takes an invalid part out of the tree, so that the rest can be validated. A command or a help
 * topic is replaced with a disabled stub, so that its aliases aren't reported as pointing at
 * nothing. Anything else is deleted.
 */
function setAside(tree: Tree, path: Path): void {
  const depth = path[0] === "customCommands" ? 3 : path[0] === "helpTopics" ? 2 : Infinity;
  if (path.length >= depth) {
    const node = nodeAt(tree, path.slice(0, depth));
    node.value = new Map([["disabled", { ...node, value: true }]]);
    return;
  }
  const keys = path.slice(0, depth === 3 ? 2 : 1);
  entriesOf(nodeAt(tree, keys.slice(0, -1))).delete(String(keys.at(-1)));
}
