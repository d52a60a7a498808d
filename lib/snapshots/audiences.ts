/** Compares two versions of a bot, and says for which commands "who may run it" has changed. */
import { checksSchema, toChecks } from "../config/checks.ts";
import { describeWho } from "./commands.ts";
import type { Description, SavedCommand } from "./description.ts";
import { type Named, pairByName } from "./pairs.ts";

/** One way to call a command: its trigger, or one of its aliases. */
interface Name extends Named {
  command: SavedCommand;
  /** For an alias, the trigger of its command. */
  aliasOf?: Name;
}

export interface AudienceChange {
  name: string;
  command: SavedCommand;
  now: string;
  was: string;
}

export const GONE = "removed or renamed";

/** `pairs` maps each command of `after` to the same command in `before`. */
export function audienceChanges(
  before: Description,
  after: Description,
  pairs: Map<SavedCommand, SavedCommand>,
): AudienceChange[] {
  const [oldNames, newNames] = [before, after].map(namesIn);
  const earlier = pairByName(oldNames, newNames, [before.prefix, after.prefix]);
  const formerWho = (name: Name): string | undefined =>
    (earlier.get(name)?.command ?? pairs.get(name.command))?.who;
  const changed = newNames.flatMap((each) => {
    const { name, command, aliasOf } = each;
    const was = formerWho(each) ?? command.who;
    const isSaidAlready = aliasOf && formerWho(aliasOf) === was;
    return was === command.who || isSaidAlready ? [] : { name, command, now: command.who, was };
  });
  // Also list the restricted commands that have disappeared. Such a command may have been renamed,
  // rewritten and made public in the same edit, which would otherwise go unreported.
  const [keptNames, keptCommands] = [new Set(earlier.values()), new Set(pairs.values())];
  const gone = oldNames
    .filter((name) => !name.aliasOf && !keptNames.has(name) && !keptCommands.has(name.command))
    .filter(({ command }) => command.who !== "everyone")
    .map(({ name, command }) => ({ name, command, now: GONE, was: command.who }));
  return [...changed, ...gone];
}

function namesIn({ commands }: Description): Name[] {
  return commands.flatMap((command) => {
    const own = { name: command.name, kind: command.kind, command };
    const aliases = [command.fields.aliases ?? []].flat();
    return [own, ...aliases.map((alias) => ({ ...own, name: `${alias}`.trim(), aliasOf: own }))];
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
    const [was, now] = [before, after].map(({ settings }) => {
      const written = path.reduce((value: unknown, key) => Object(value)[key], settings);
      if (!written && path[0] === "editors") return "nobody";
      const administrator = settings.administrator as string | undefined;
      return describeWho({ checks: toChecks(checksSchema.safeParse(written).data, administrator) });
    });
    const explains = (change: AudienceChange): boolean => {
      const expected = conditionsIn(change.was).difference(conditionsIn(was))
        .union(conditionsIn(now));
      return appliesTo(change.command) &&
        expected.symmetricDifference(conditionsIn(change.now)).size === 0;
    };
    return was === now ? [] : [{ path, now, was, explains }];
  }
  const [oldCategories, newCategories] = [before, after]
    .map(({ settings }) => new Set(Object.keys(Object(settings.categories))));
  return [
    ...compare(["checks"], () => true),
    ...compare(["editors"], ({ kind }) => kind === "built in"),
    ...[...newCategories.intersection(oldCategories)].flatMap((name) =>
      // An alias is in the category of its command, and doesn't repeat that among its fields.
      compare(["categories", name, "checks"], ({ fields }) =>
        fields.category === name || "alias" in fields)
    ),
  ];
}

const conditionsIn = (who: string): Set<string> =>
  new Set(who === "everyone" ? [] : who.split("; "));
