/** Checks a tree against the schema, and words what is wrong for someone who writes no code. */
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

/** For a list where one text belongs. */
function adviceOnList(path: Path): string | undefined {
  const isCommand = path[0] === "customCommands";
  if (path.at(-1) === "alias" && (isCommand || path.length === 1)) {
    return 'Is a list. For more names of this command, write "aliases".';
  }
  if (isCommand && (path.length === 3 || /^(response|format)$/.test(String(path[3])))) {
    return 'Is a list. To pick one item by chance, write {"random": […]}. For several lines, write one text with \\n between them.';
  }
}

/** Wording a problem looks for near names, so past this many in one file, no more are gathered. */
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

/** Words up to `most` of the issues. */
function parse<T extends z.ZodType>(
  type: T,
  tree: Tree,
  most = Infinity,
): { data?: z.output<T>; issues: Issue[] } {
  // A union raises several issues for each issue that is reported.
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

/** On an error, still returns the sound parts, so that later checks can report theirs as well. */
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

/** For a smaller file: front matter, or a list of bans. `isStrict` makes any unknown key an error. */
export function validateAs<T extends z.ZodType>(
  type: T,
  tree: Tree,
  report: Report,
  { isStrict = false } = {},
): z.output<T> | undefined {
  const met = new Set<string>();
  conform(type, tree, [], (path, known) => {
    // An anchor may repeat a key thousands of times.
    const stray = `${String(path.at(-1))} beside ${known}`;
    if (!met.has(stray)) reportUnknownKey(tree, path, known, report, isStrict);
    met.add(stray);
  });
  const { data, issues } = parse(type, tree, MOST_IN_FILE);
  reportIssues(issues, tree, report);
  return data;
}

const LATER_KEYS = `description activity suggest commandFolders embed pings linkPreviews ignoreExtra
  enableDynamicBans dynamicBanPrefix dynamicUnbanPrefix defaultDynamicBanMs followEdits
  followDeletes`.split(/\s+/);

/** A config of format 1 loaded with any value under these keys, and must still load. */
function isLaterKey(path: Path): boolean {
  const key = String(path.at(-1));
  const ofCommand = path.length === 4 && path[0] === "customCommands" && key !== "description";
  return LATER_KEYS.includes(key) && (path.length === 1 || ofCommand);
}

/** For a setting that was pasted among the commands. */
function ifSetting([section, table, trigger]: Path): string {
  const key = String(trigger ?? table);
  return section === "customCommands" && Object.hasOwn(schema.in.shape, key)
    ? ` If you meant the setting "${key}", move it out of "customCommands".`
    : "";
}

/** For a command that was pasted beside its table, or into another command. */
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
  // To go on without a mistyped check would open a command to everyone.
  const nearest = closestName(key, known) ?? "";
  const isLikeCheck = (misplaced || /^(checks|categor)/.test(nearest)) &&
    !holdsAddress(key, nodeAt(tree, path));
  // The top level's broken restrictions have been reported already, by `flawsInSettings`.
  const isAtTop = known.includes("customCommands");
  const guards = !isAtTop && (isStrict || isLikeCheck || known.includes("ownerOnly"));
  const text = `Unknown key${guards ? "" : ", ignored"}.${hint}${ifSetting(path)}`;
  report(guards ? "error" : "warning", path, text);
}

/** An alias of a radio command is unused, so its shape is no error. */
function dropRadioAliases(tree: Tree): void {
  const aliases = entriesOf(tree).get("commandAliases")?.value;
  for (const entry of Array.isArray(aliases) ? aliases : []) {
    const target = nodeAt(entry, ["target"]);
    if (!RADIO_COMMANDS.includes(String(target.value))) continue;
    entry.value = new Map([["alias", target], ["target", target]]);
  }
}

/** Of a union's complaints, keeps those of the branch that the operator was evidently writing. */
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

/** Empties a faulty command or topic, so that aliases of it don't dangle. Drops anything else. */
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
