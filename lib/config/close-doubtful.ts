/** Switches off what is in doubt in the config, so that the rest can run. */
import type { Path } from "../model/command.ts";
import { definitions } from "./definitions.ts";
import { CHECK_KEYS, type Doubt, doubtsInCommand, toProblem } from "./doubt.ts";
import type { Problem } from "./problems.ts";
import { type Tree, versionsOf } from "./tree.ts";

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
  const doubtsIn = (tree: Tree): Doubt[] => [...doubtsInCommand(tree, [])];

  for (const [kind, table] of entriesOf(entriesOf(config).get("customCommands"))) {
    for (const [trigger, command] of Object.hasOwn(definitions, kind) ? entriesOf(table) : []) {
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
      each !== entriesOf(all).get(name) && entriesOf(each).has("checks")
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
