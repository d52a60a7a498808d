/** Switches off what is in doubt in the config, so that the rest can run. */
import type { Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { definitions } from "./definitions.ts";
import { CHECK_KEYS, type Doubt, doubtsInCommand, doubtsInSettings } from "./doubt.ts";
import { toProblem, TWICE } from "./doubt.ts";
import type { Problem } from "./problems.ts";
import { type Closed, schema } from "./schema.ts";
import { entriesOf, toValue, type Tree, versionsOf } from "./tree.ts";

/**
 * Changes the tree: disables each command that is in doubt, and takes out each key that is, so that
 * it is reported once. Returns why, and what else is closed.
 */
export function closeDoubtful(config: Tree): { doubts: Problem[]; closed: Closed } {
  const doubts: Problem[] = [];
  const closed: Closed = { all: false, editing: false, categories: [] };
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
      .map((checks) => JSON.stringify(toValue(checks)));
  }
  function doubtsAt(path: string[], tree: Tree): Doubt[] {
    if (isMisplacedSetting(path.at(-1)!, tree)) return [];
    const lost = versionsAt(config, path).find((earlier) =>
      earlier !== tree && checksOf(earlier).some((checks) => !checksOf(tree).includes(checks))
    );
    const cause = `Is defined again on line ${tree.line}, without these checks. Remove one.`;
    return [...lost ? [{ place: lost, path: [], cause }] : [], ...doubtsInCommand(tree)];
  }

  for (const [kind, table] of entriesOf(top.get("customCommands"))) {
    for (const [trigger, command] of Object.hasOwn(definitions, kind) ? entriesOf(table) : []) {
      const path = ["customCommands", kind, trigger];
      if (!takeOut(command, doubtsAt(path, command), path, "The command is")) continue;
      command.value = entriesOf(command).set("disabled", { ...command, value: true });
    }
  }
  for (const [name, category] of entriesOf(top.get("categories"))) {
    const path = ["categories", name];
    const isClosed = takeOut(category, doubtsAt(path, category), path, "Its commands are");
    if (isClosed) closed.categories.push(name);
  }

  function closeLevel(tree: Tree, path: Path, known: string[]): void {
    if (takeOut(tree, doubtsInSettings(tree, known), path, "All commands are")) closed.all = true;
  }
  closeLevel(config, [], Object.keys(schema.in.shape));
  for (const [id, entry] of entriesOf(top.get("guilds"))) {
    for (const each of versionsOf(entry)) closeLevel(each, ["guilds", id], ["prefixes"]);
  }

  const editors = top.get("editors");
  if (editors?.replaced) {
    const doubt = { place: editors, path: ["editors"], cause: TWICE };
    doubts.push(toProblem(doubt, "Editing from chat is off until this is mended."));
    closed.editing = true;
  }
  return { doubts, closed };
}

/** All that a file has written at a path, also under keys that it wrote again. */
function versionsAt(tree: Tree, [key, ...rest]: string[]): Tree[] {
  if (key === undefined) return [tree];
  return versionsOf(entriesOf(tree).get(key)).flatMap((each) => versionsAt(each, rest));
}

/** Checks that were pasted among commands or categories. They are an error of the whole config. */
const isMisplacedSetting = (key: string, tree: Tree): boolean =>
  (key === "checks" || key === "editors") && CHECK_KEYS.some((check) => entriesOf(tree).has(check));
