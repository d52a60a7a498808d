/** Compares two versions of a bot, and says for which commands "who may run it" has changed. */
import { checksSchema, toChecks } from "../config/checks.ts";
import { describeWho } from "./commands.ts";
import { aliasesOf, type Description, type SavedCommand, settingAt } from "./description.ts";
import { isSame } from "./differences.ts";
import { type Named, pairByName } from "./pairs.ts";

/** One way to call a command: its trigger, or one of its aliases. */
interface Name extends Named {
  command: SavedCommand;
  /** For a name in the command's `aliases`, the command's own name. */
  aliasOf?: Name;
}

export interface AudienceChange {
  name: string;
  command: SavedCommand;
  now: string;
  was: string;
}

export const GONE = "removed or renamed";

/**
 * Whether a change is only the removal of a public name. The removal of a restricted one counts as
 * a change in who may run it, because its answer may now be public under another name.
 */
export const isPlainRemoval = ({ now, was }: AudienceChange): boolean =>
  now === GONE && was === "everyone";

const NO_CHECKS = "no checks";

/**
 * Returns the names whose audience has changed, and those that are gone. `pairs` maps each command
 * of `after` to the same command in `before`.
 */
export function audienceChanges(
  before: Description,
  after: Description,
  pairs: Map<SavedCommand, SavedCommand>,
): AudienceChange[] {
  const [oldNames, newNames] = [before, after].map(namesIn);
  const earlier = pairByName(oldNames, newNames, [before, after]);
  const byName = new Map(newNames.map((each) => [each.name, each]));
  /**
   * Who could get this command's answer before, and who could use this name. Those differ if the
   * command was renamed to a name that was in use. A new command that takes another's trigger
   * pushes that one to the name "… (again)", so the name's past is found there.
   */
  const formerWho = (name: Name): string[] =>
    [
      pairs.get(name.command),
      (earlier.get(name) ?? earlier.get(byName.get(`${name.name} (again)`)!))?.command,
    ]
      .flatMap((old) => old?.who ?? []);
  const changed = newNames.flatMap((each) => {
    const { name, command, aliasOf } = each;
    // An alias that changes along with its command isn't listed too, unless it stops answering.
    const isImplied = aliasOf && command.who !== "nobody";
    const saidAlready = [command.who, ...isImplied ? formerWho(aliasOf) : []];
    return [...new Set(formerWho(each))].filter((was) => !saidAlready.includes(was))
      .map((was) => ({ name, command, now: command.who, was }));
  });
  // The names of commands that are gone. One of them still answers if another command has it too.
  const [keptNames, keptCommands] = [new Set(earlier.values()), new Set(pairs.values())];
  const gone = oldNames
    .filter((name) => !keptNames.has(name) && !keptCommands.has(name.command))
    .map(({ name, command }) => ({
      name,
      command,
      now: byName.get(name)?.command.who ?? GONE,
      was: command.who,
    }));
  return [...changed, ...gone.filter(({ now, was }) => now !== was)];
}

function namesIn({ commands }: Description): Name[] {
  return commands.flatMap((command) => {
    const { name, trigger, kind } = command;
    const own = { name, trigger, kind, command };
    return [
      own,
      ...aliasesOf(command).map((name) => ({ ...own, name, trigger: name, aliasOf: own })),
    ];
  });
}

/** A setting whose checks apply to several commands, and how they have changed. */
export interface SharedChange {
  /** Where the checks are among the settings, such as ["categories", "Staff", "checks"]. */
  path: string[];
  now: string;
  was: string;
  /** Whether this alone accounts for a change in who may run a command. */
  explains(change: AudienceChange): boolean;
}

/** Finds the changes to `editors`, to the top-level `checks`, and to the checks of categories. */
export function sharedChanges(before: Description, after: Description): SharedChange[] {
  function compare(path: string[], appliesTo: (command: SavedCommand) => boolean): SharedChange[] {
    const written = [before, after].map(({ settings }) => settingAt(settings, path));
    const [was, now] = [before, after].map(({ settings }, i) => {
      if (!written[i] && path[0] === "editors") return "nobody";
      const administrator = settings.administrator as string | undefined;
      const checks = toChecks(checksSchema.safeParse(written[i]).data, administrator);
      return checks.length ? describeWho({ checks }) : NO_CHECKS;
    });
    function explains(change: AudienceChange): boolean {
      if (!appliesTo(change.command)) return false;
      const [had, has] = [change.was, change.now].map(conditionsIn);
      const expected = had.difference(conditionsIn(was)).union(conditionsIn(now));
      return had.isSupersetOf(conditionsIn(was)) && expected.symmetricDifference(has).size === 0;
    }
    return was === now || isSame(written[0], written[1]) ? [] : [{ path, now, was, explains }];
  }
  // A command with an `alias` key is in the category of the command that it stands for.
  const byName = new Map(after.commands.map((command) => [command.name, command]));
  const categoryOf = ({ fields }: SavedCommand): unknown =>
    fields.category ?? byName.get(`${fields.alias}`.trim())?.fields.category;
  const [oldCategories, newCategories] = [before, after]
    .map(({ settings }) => new Set(Object.keys(Object(settings.categories))));
  return [
    ...compare(["checks"], () => true),
    ...compare(["editors"], ({ kind }) => kind === "built in"),
    ...[...newCategories.intersection(oldCategories)].flatMap((name) =>
      compare(["categories", name, "checks"], (command) => categoryOf(command) === name)
    ),
  ];
}

const conditionsIn = (who: string): Set<string> =>
  new Set(who === "everyone" || who === NO_CHECKS ? [] : who.split("; "));
