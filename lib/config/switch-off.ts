/**
 * Switches off each part of the config that has a broken restriction, so that the rest can run. A
 * broken restriction (a `Flaw`) is a setting that was meant to limit who may do something, but
 * doesn't work as it is written, such as `chekcs` for `checks`.
 */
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
  isAbout,
  repeatsIn,
  toProblem,
} from "./restrictions.ts";
import { schema, type SwitchedOff } from "./schema.ts";
import { entriesOf, toValue, type Tree, versionsOf } from "./tree.ts";

/**
 * Turns a flaw into a problem to report. Also deletes its key from the tree, so that
 * validation doesn't report the same mistake again.
 */
function takeOut(tree: Tree, flaw: Flaw, above: Path, effect: string): Problem {
  const write = flaw.checks ? `Write "checks": ${JSON.stringify(flaw.checks)}.` : "";
  entriesOf(tree).delete(String(flaw.path[0]));
  const remedy = `${effect} ${write}`.trim();
  return toProblem({ ...flaw, path: [...above, ...flaw.path] }, remedy);
}

/**
 * Finds the broken restrictions at the config's top level, or in a server's entry, and deletes
 * their keys from the tree. They were meant to apply to every command, so they are errors of the
 * whole config.
 */
export function checkTopLevel(config: Tree): Problem[] {
  const top = entriesOf(config);
  const written = top.has("prefixes") ? [toValue(top.get("prefixes")!)].flat() : [];
  // A key that starts with a prefix is taken for a misplaced command, and not for a mistyped check.
  // So leave out prefixes that end in a letter: with the prefix "c", "chekcs" would be overlooked.
  const prefixes = ["!", "?", ".", ...written.filter((each) => typeof each === "string")]
    .filter((prefix) => prefix && !endsInWord(prefix));
  const check = (tree: Tree, path: Path, known: string[]): Problem[] =>
    flawsInSettings(tree, known, prefixes).map((flaw) => takeOut(tree, flaw, path, ""));

  const problems = check(config, [], Object.keys(schema.in.shape));
  for (const [id, entries] of versionsIn(versionsOf(top.get("guilds")))) {
    for (const entry of entries) problems.push(...check(entry, ["guilds", id], ["prefixes"]));
  }
  // If a closing brace is misplaced, a top-level `checks` or `categories` can end up inside
  // `customCommands`, where it would restrict nothing.
  const tables = top.get("customCommands");
  const others = [...entriesOf(tables).keys()].filter((key) => !/^(checks|categories)$/.test(key));
  return tables ? problems.concat(check(tables, ["customCommands"], others)) : problems;
}

/**
 * Finds the broken restrictions of commands, of categories and of `editors`. Returns the problems
 * and the parts that are switched off, and marks each such command as `disabled` in the tree.
 */
export function switchOffBroken(config: Tree): { problems: Problem[]; switchedOff: SwitchedOff } {
  const problems: Problem[] = [];
  const switchedOff: SwitchedOff = { editing: false, categories: [], commands: new Set() };
  /** Reports the flaws, and returns whether there are any. */
  function isBroken(tree: Tree, flaws: Flaw[], path: Path, subject: string): boolean {
    const effect = `${subject} switched off until you fix this.`;
    for (const flaw of flaws) problems.push(takeOut(tree, flaw, path, effect));
    return flaws.length > 0;
  }

  const top = entriesOf(config);
  const listed = new Map(
    Array.from(entriesOf(top.get("categories")), ([name, tree]) => [fold(name.trim()), tree]),
  );
  // A category whose own restriction is broken was meant to have checks too.
  const guarded = [...listed].flatMap(([key, tree]) =>
    versionsOf(tree).some((each) => checksOf(each).length || flawsInCommand(each).length) ? key : []
  );
  /** A definition's own checks and its category's, as text that can be compared. */
  function checksOf(tree: Tree): string[] {
    const category = listed.get(fold(String(entriesOf(tree).get("category")?.value ?? "").trim()));
    return [tree, category].flatMap((each) => entriesOf(each).get("checks") ?? [])
      .filter(mayRestrict).map((checks) => JSON.stringify(toValue(checks)));
  }
  /**
   * Finds the flaws of a command or a category. `versions` is every definition that the file has
   * under this name. The last definition wins, so it is a flaw if it lacks checks that an earlier
   * definition has.
   */
  function flawsOf(name: string, tree: Tree, versions: Tree[] = []): Flaw[] {
    if (isMisplacedSetting(name, tree)) return [];
    const lost = versions.find((earlier) =>
      earlier !== tree && checksOf(earlier).some((checks) => !checksOf(tree).includes(checks))
    );
    const cause = `Is defined again on line ${tree.line}, without these checks. Remove one.`;
    const flaws = flawsInCommand(tree)
      .filter((flaw) => flaw.category === undefined || isAbout(flaw, guarded));
    return lost ? [{ place: lost, path: [], cause }, ...flaws] : flaws;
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

/**
 * Collects, for each key of these objects, every value that was written under it, including values
 * that were replaced because the key was written again.
 */
function versionsIn(objects: Tree[]): Map<string, Tree[]> {
  const versions = new Map<string, Tree[]>();
  for (const [key, tree] of objects.flatMap((each) => [...entriesOf(each)])) {
    const all = versions.getOrInsert(key, []);
    for (const version of versionsOf(tree)) all.push(version);
  }
  return versions;
}

/**
 * Whether this entry among the commands or categories is really a `checks` or `editors` setting
 * that was pasted there. That is an error of the whole config, so there is no one part to switch
 * off.
 */
const isMisplacedSetting = (key: string, tree: Tree): boolean =>
  (key === "checks" || key === "editors") && CHECK_KEYS.some((check) => entriesOf(tree).has(check));
