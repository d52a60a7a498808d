/**
 * The main part of the snapshot report: the changes to what the owner wrote. Each is said once,
 * under the command or the setting that was edited, and none is cut short.
 */
import { answering } from "../config/definitions.ts";
import { withoutControls } from "../text/markup.ts";
import {
  type AudienceChange,
  audienceChanges,
  GONE,
  type SharedChange,
  sharedChanges,
} from "./audiences.ts";
import { type Description, type Fields, type SavedCommand, settingAt } from "./description.ts";
import { isSame, textDifferences, under, valueDifferences } from "./differences.ts";
import { pairCommands, triggerIn, withoutPrefix } from "./pairs.ts";

const namesOf = (named: { name: string }[]): string => named.map(({ name }) => name).join(", ");

/** Returns the report's lines. Changes to who may run a command come first. */
export function describeEdits(before: Description, after: Description): string[] {
  const pairs = pairCommands(before, after);
  const shared = sharedChanges(before, after);
  const [oldSettings, newSettings] = [before, after].map(({ settings }) =>
    without(settings, shared)
  );
  // A built-in command comes and goes with a setting, such as `editors`, which is shown instead.
  const hasNewSettings = !isSame(before.settings, after.settings);
  const isShown = ({ kind }: SavedCommand): boolean => kind !== "built in" || !hasNewSettings;
  const who = audienceChanges(before, after, pairs)
    .filter(({ now, command }) => now !== GONE || isShown(command));

  const accountedFor = new Set([...pairs.values(), ...who.map(({ command }) => command)]);
  const removed = before.commands.filter((old) => !accountedFor.has(old) && isShown(old));
  const commands = after.commands.filter(isShown)
    .map((command) => compare(pairs.get(command), command, [before, after]));
  const alike = Map.groupBy(commands, ({ verb, end, lines }) => JSON.stringify([verb, end, lines]));
  return [
    ...under("Who may run a command has changed", describeAudiences(who, shared)),
    ...under("Settings", valueDifferences(oldSettings, newSettings)),
    ...describeLeftBehind(before, after),
    ...[...alike.values()].flatMap((group) => {
      const [{ verb, end, lines }] = group;
      const heading = `${verb} ${namesOf(group)}${end}`;
      return lines.length || verb === "Changed" ? under(heading, lines) : `${heading}.`;
    }),
    ...removed.length ? [`Removed ${namesOf(removed)}.`] : [],
  ];
}

function describeAudiences(changes: AudienceChange[], shared: SharedChange[]): string[] {
  const byCause = Map.groupBy(changes, (change) => shared.find(({ explains }) => explains(change)));
  const own = Map.groupBy(byCause.get(undefined) ?? [], ({ now, was }) => `${now} (was: ${was})`);
  return [
    ...Array.from(own, ([change, commands]) => `${namesOf(commands)}: ${change}`),
    ...shared.flatMap((setting) => {
      const { opened = [], other = [] } = Object.groupBy(
        byCause.get(setting) ?? [],
        ({ now }) => now === "everyone" ? "opened" : "other",
      );
      return [
        `The setting ${
          withoutControls(setting.path.join("."))
        }: ${setting.now} (was: ${setting.was})`,
        ...opened.length ? [`  Now everyone may run ${namesOf(opened)}.`] : [],
        ...other.length ? [`  That affects ${namesOf(other)}.`] : [],
      ];
    }),
  ];
}

/**
 * A new prefix is reported once, and not for each trigger that was rewritten with it. This names
 * the triggers that were not rewritten, which the owner has probably overlooked.
 */
function describeLeftBehind(
  { prefix: old }: Description,
  { prefix, commands }: Description,
): string[] {
  const names = commands.flatMap(({ name, fields }) =>
    [name, fields.aliases ?? []].flat().map(String)
  )
    .filter((name) => name.startsWith(old) && !name.startsWith(prefix));
  return old && names.length
    ? [`Still written with the old prefix: ${withoutControls(names.join(", "))}.`]
    : [];
}

/** Returns the settings without the checks that are reported among who may run a command. */
function without(settings: Fields, shared: SharedChange[]): Fields {
  const copy = structuredClone(settings);
  for (const { path } of shared) {
    const parent = settingAt(copy, path.slice(0, -1));
    delete Object(parent)[path.at(-1)!];
  }
  return copy;
}

/** What happened to a command. Its heading in the report is `verb`, `name` and `end` in a row. */
interface Comparison {
  verb: "Added" | "Changed" | "Renamed";
  name: string;
  end: string;
  lines: string[];
}

type Versions = [before: Description, after: Description];

function compare(old: SavedCommand | undefined, now: SavedCommand, bots: Versions): Comparison {
  const { name, kind, fields, answer } = now;
  if (!old) {
    const lines = [...valueDifferences({}, fields), ...textDifferences([], answer)];
    return { verb: "Added", name, end: `, for ${now.who}`, lines };
  }
  const oldFields = { "defined in": old.kind, ...old.fields, ...followingSettings(old, now, bots) };
  const lines = [
    ...valueDifferences(oldFields, { "defined in": kind, ...fields }),
    ...isSame(old.answer, answer) ? [] : textDifferences(old.answer, answer),
  ];
  // A name has an addition, as in "!say <text>", only while another command has the same trigger.
  const [oldTrigger, trigger] = [old, now].map(({ name }, i) => {
    const bare = triggerIn(name);
    return bare !== name && bots[i].commands.some((other) => other.name === bare) ? bare : name;
  });
  return areSameTriggers(oldTrigger, trigger, bots)
    ? { verb: "Changed", name, end: "", lines }
    : { verb: "Renamed", name: `${old.name} to ${name}`, end: "", lines };
}

/**
 * Some fields of a command change only because a setting at the top of the config has changed,
 * which the report shows already. This returns their new values. The caller puts those over the old
 * values, so that they don't show as differences.
 */
function followingSettings(old: SavedCommand, now: SavedCommand, bots: Versions): Fields {
  const triggers = ["alias", "aliases"]
    .filter((key) => areSameTriggers(old.fields[key], now.fields[key], bots));
  // A command has a field such as `pings` only while that differs from the top of the config. So
  // the field disappears when the top gets the same value.
  const [before, after] = bots.map(({ settings }) => settings);
  const absorbed = "alias" in now.fields
    ? []
    : Object.keys(answering).concat("caseSensitive").filter((key) =>
      !(key in now.fields) && before[key] !== after[key] && old.fields[key] === after[key]
    );
  return Object.fromEntries([...triggers, ...absorbed].map((key) => [key, now.fields[key]]));
}

/** Whether two triggers, or two lists of them, are the same apart from a change of the prefix. */
function areSameTriggers(old: unknown, now: unknown, bots: Versions): boolean {
  const [was, is] = [old, now].map((triggers, i) => {
    const { prefix } = bots[i];
    return [triggers].flat().map(String).map((
      each,
    ) => [each.startsWith(prefix), withoutPrefix(each, prefix)]);
  });
  return isSame(old, now) || bots[0].prefix !== bots[1].prefix && isSame(was, is);
}
