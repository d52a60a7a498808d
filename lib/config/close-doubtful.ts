/** Switches off what is in doubt in the config, so that the rest can run. */
import { isPublic } from "../model/audience.ts";
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { CHECK_KEYS, checksSchema, toChecks } from "./checks.ts";
import { definitions } from "./definitions.ts";
import { type Doubt, doubtsInCommand, doubtsInSettings, repeatsIn, toProblem } from "./doubt.ts";
import type { Problem } from "./problems.ts";
import { type Closed, schema } from "./schema.ts";
import { entriesOf, toValue, type Tree, versionsOf } from "./tree.ts";

/**
 * Changes the tree: disables each command that is in doubt, and takes out each key that is, so that
 * it is reported once. Returns why, and what else is closed.
 */
export function closeDoubtful(config: Tree): { doubts: Problem[]; closed: Closed } {
  const doubts: Problem[] = [];
  const closed: Closed = { all: false, editing: false, categories: [], commands: new Set() };
  function takeOut(tree: Tree, found: Doubt[], above: Path, what: string): boolean {
    for (const doubt of found) {
      const write = doubt.checks ? ` Write "checks": ${JSON.stringify(doubt.checks)}.` : "";
      const path = [...above, ...doubt.path];
      doubts.push(toProblem({ ...doubt, path }, `${what} off until this is mended.${write}`));
      entriesOf(tree).delete(String(doubt.path[0]));
    }
    return found.length > 0;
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
  function doubtsAbout(name: string, tree: Tree, versions: Tree[] = []): Doubt[] {
    if (isMisplacedSetting(name, tree)) return [];
    const lost = versions.find((earlier) =>
      earlier !== tree && checksOf(earlier).some((checks) => !checksOf(tree).includes(checks))
    );
    const cause = `Is defined again on line ${tree.line}, without these checks. Remove one.`;
    return [...lost ? [{ place: lost, path: [], cause }] : [], ...doubtsInCommand(tree)];
  }

  const tables = versionsIn(versionsOf(top.get("customCommands")));
  for (const [kind, table] of entriesOf(top.get("customCommands"))) {
    const versions = versionsIn(tables.get(kind)!);
    for (const [trigger, command] of Object.hasOwn(definitions, kind) ? entriesOf(table) : []) {
      const found = doubtsAbout(trigger, command, versions.get(trigger));
      if (!takeOut(command, found, ["customCommands", kind, trigger], "The command is")) continue;
      closed.commands.add(`${kind} ${trigger}`);
      command.value = entriesOf(command).set("disabled", { ...command, value: true });
    }
  }
  for (const [name, category] of entriesOf(top.get("categories"))) {
    const found = doubtsAbout(name, category, versionsOf(category));
    if (takeOut(category, found, ["categories", name], "Its commands are")) {
      closed.categories.push(name);
    }
  }

  function closeAll(tree: Tree, path: Path, found: Doubt[]): void {
    if (takeOut(tree, found, path, "All commands are")) closed.all = true;
  }
  closeAll(config, [], doubtsInSettings(config, Object.keys(schema.in.shape)));
  for (const [id, entries] of versionsIn(versionsOf(top.get("guilds")))) {
    for (const each of entries) {
      closeAll(each, ["guilds", id], doubtsInSettings(each, ["prefixes"]));
    }
  }
  // One brace too few, and a key of the top level stands beside the tables.
  const beside = top.get("customCommands");
  if (beside) {
    const others = [...tables.keys()].filter((key) => key !== "checks" && key !== "categories");
    closeAll(beside, ["customCommands"], doubtsInSettings(beside, others));
  }

  const editors = top.get("editors");
  for (const doubt of editors ? repeatsIn(editors, ["editors"]) : []) {
    doubts.push(toProblem(doubt, "Editing from chat is off until this is mended."));
    closed.editing = true;
  }
  return { doubts, closed };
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
