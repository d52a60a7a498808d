/** Switches off each part of the config whose restriction is broken, so that the rest can run. */
import { isPublic } from "../model/audience.ts";
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { endsInWord } from "../text/prefix.ts";
import { CHECK_KEYS, checksSchema, toChecks } from "./checks.ts";
import { definitions } from "./definitions.ts";
import type { Problem } from "./problems.ts";
import {
  type Flaw,
  flawsInCommand,
  flawsInSettings,
  repeatsIn,
  toProblem,
} from "./restrictions.ts";
import { schema, type SwitchedOff } from "./schema.ts";
import { entriesOf, toValue, type Tree, versionsOf } from "./tree.ts";

/** Reports a flaw, and takes its key out of the tree so that validating doesn't report it again. */
function takeOut(tree: Tree, flaw: Flaw, above: Path, effect: string): Problem {
  const write = flaw.checks ? `Write "checks": ${JSON.stringify(flaw.checks)}.` : "";
  if (!flaw.isWarning) entriesOf(tree).delete(String(flaw.path[0]));
  const remedy = flaw.isWarning ? "" : `${effect} ${write}`.trim();
  return toProblem({ ...flaw, path: [...above, ...flaw.path] }, remedy);
}

/**
 * The broken restrictions at the top level, or in a server's entry. They would apply to every
 * command, so they are errors of the whole config. Changes the tree.
 */
export function checkTopLevel(config: Tree): Problem[] {
  const top = entriesOf(config);
  const written = [toValue(top.get("prefixes") ?? config)].flat();
  // A prefix that ends in a letter, such as "c", could be the start of any key.
  const prefixes = ["!", "?", ".", ...written.filter((each) => typeof each === "string")]
    .filter((prefix) => prefix && !endsInWord(prefix));
  const check = (tree: Tree, path: Path, known: string[]): Problem[] =>
    flawsInSettings(tree, known, prefixes).map((flaw) => takeOut(tree, flaw, path, ""));

  const problems = check(config, [], Object.keys(schema.in.shape));
  for (const [id, entries] of versionsIn(versionsOf(top.get("guilds")))) {
    for (const entry of entries) problems.push(...check(entry, ["guilds", id], ["prefixes"]));
  }
  // With one closing brace too few, a key of the top level ends up beside the tables of commands.
  const tables = top.get("customCommands");
  const others = [...entriesOf(tables).keys()].filter((key) => !/^(checks|categories)$/.test(key));
  return tables ? problems.concat(check(tables, ["customCommands"], others)) : problems;
}

/** Disables, in the tree, each command whose restriction is broken. Returns what is off, and why. */
export function switchOffBroken(config: Tree): { problems: Problem[]; switchedOff: SwitchedOff } {
  const problems: Problem[] = [];
  const switchedOff: SwitchedOff = { editing: false, categories: [], commands: new Set() };
  /** Reports the flaws, and returns whether any of them is more than a warning. */
  function isBroken(tree: Tree, flaws: Flaw[], path: Path, subject: string): boolean {
    const effect = `${subject} switched off until you fix this.`;
    for (const flaw of flaws) problems.push(takeOut(tree, flaw, path, effect));
    return flaws.some(({ isWarning }) => !isWarning);
  }

  const top = entriesOf(config);
  const guarded = new Map(
    Array.from(entriesOf(top.get("categories")), ([name, tree]) => [fold(name.trim()), tree]),
  );
  /** A definition's own checks and its category's, as text that can be compared. */
  function checksOf(tree: Tree): string[] {
    const category = guarded.get(fold(String(entriesOf(tree).get("category")?.value ?? "").trim()));
    return [tree, category].flatMap((each) => entriesOf(each).get("checks") ?? [])
      .filter(mayRestrict).map((checks) => JSON.stringify(toValue(checks)));
  }
  /** `versions` are all that the file wrote under this name. */
  function flawsOf(name: string, tree: Tree, versions: Tree[] = []): Flaw[] {
    if (isMisplacedSetting(name, tree)) return [];
    const lost = versions.find((earlier) =>
      earlier !== tree && checksOf(earlier).some((checks) => !checksOf(tree).includes(checks))
    );
    const cause = `Is defined again on line ${tree.line}, without these checks. Remove one.`;
    return [...lost ? [{ place: lost, path: [], cause }] : [], ...flawsInCommand(tree)];
  }

  const tables = versionsIn(versionsOf(top.get("customCommands")));
  for (const [kind, table] of entriesOf(top.get("customCommands"))) {
    const versions = versionsIn(tables.get(kind)!);
    for (const [trigger, command] of Object.hasOwn(definitions, kind) ? entriesOf(table) : []) {
      const found = flawsOf(trigger, command, versions.get(trigger));
      if (!isBroken(command, found, ["customCommands", kind, trigger], "The command is")) continue;
      switchedOff.commands.add(`${kind} ${trigger}`);
      command.value = entriesOf(command).set("disabled", { ...command, value: true });
    }
  }
  for (const [name, category] of entriesOf(top.get("categories"))) {
    const found = flawsOf(name, category, versionsOf(category));
    if (isBroken(category, found, ["categories", name], "Its commands are")) {
      switchedOff.categories.push(name);
    }
  }

  const editors = top.get("editors");
  for (const flaw of editors ? repeatsIn(editors, ["editors"]) : []) {
    problems.push(toProblem(flaw, "Editing from chat is switched off until you fix this."));
    switchedOff.editing = true;
  }
  return { problems, switchedOff };
}

/** False only for checks that are valid and let everyone in, such as `{}` or `{"nsfw": false}`. */
function mayRestrict(checks: Tree): boolean {
  const { data } = checksSchema.safeParse(toValue(checks));
  const hasUnknownKey = entriesOf(checks).keys().some((key) => !CHECK_KEYS.includes(key));
  return !data || hasUnknownKey || !isPublic({ checks: toChecks(data) });
}

/** By key, all that a file has written in these objects, also where it wrote the key again. */
function versionsIn(objects: Tree[]): Map<string, Tree[]> {
  const versions = new Map<string, Tree[]>();
  for (const [key, tree] of objects.flatMap((each) => [...entriesOf(each)])) {
    const all = versions.getOrInsert(key, []);
    for (const version of versionsOf(tree)) all.push(version);
  }
  return versions;
}

/** Checks that were pasted among commands or categories. They are an error of the whole config. */
const isMisplacedSetting = (key: string, tree: Tree): boolean =>
  (key === "checks" || key === "editors") && CHECK_KEYS.some((check) => entriesOf(tree).has(check));
