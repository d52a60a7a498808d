/**
 * The main part of the snapshot report: the changes to what the owner wrote. Each is said once,
 * under the command or the setting that was edited, and none is cut short.
 */
import { fold } from "../text/fold.ts";
import { withoutControls } from "../text/markup.ts";
import {
  type AudienceChange,
  audienceChanges,
  GONE,
  isPlainRemoval,
  type SharedChange,
  sharedChanges,
} from "./audiences.ts";
import {
  type Description,
  type Fields,
  inEffect,
  namesOf,
  type SavedCommand,
  settingAt,
} from "./description.ts";
import { isSame, revealed, textDifferences, under, valueDifferences } from "./differences.ts";
import { staleMentions } from "./mentions.ts";
import { pairCommands, withoutPrefix } from "./pairs.ts";

const listOf = (named: { name: string }[]): string => named.map(({ name }) => name).join(", ");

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
  const { removed = [], who = [] } = Object.groupBy(
    audienceChanges(before, after, pairs).filter(({ now, command }) =>
      now !== GONE || isShown(command)
    ),
    (change) => isPlainRemoval(change) ? "removed" : "who",
  );
  const commands = after.commands.filter(isShown)
    .map((command) => compare(pairs.get(command), command, [before, after]));
  const alike = Map.groupBy(commands, ({ verb, end, lines }) => JSON.stringify([verb, end, lines]));
  return [
    ...under("Who may run a command has changed", describeAudiences(who, shared).map(revealed)),
    ...under("Settings", valueDifferences(oldSettings, newSettings)),
    ...describeLeftBehind(before, after),
    ...[...alike.values()].flatMap((group) => {
      const [{ verb, end, lines }] = group;
      const heading = `${verb} ${listOf(group)}${end}`;
      return lines.length || verb === "Changed" ? under(heading, lines) : `${heading}.`;
    }),
    ...removed.length ? [`Removed ${listOf(removed)}.`] : [],
    ...describeTakenOver(before, after, pairs),
    ...staleMentions(before, after),
  ];
}

function describeAudiences(changes: AudienceChange[], shared: SharedChange[]): string[] {
  const byCause = Map.groupBy(changes, (change) => shared.find(({ explains }) => explains(change)));
  const own = Map.groupBy(byCause.get(undefined) ?? [], ({ now, was }) => `${now} (was: ${was})`);
  return [
    ...Array.from(own, ([change, commands]) => `${listOf(commands)}: ${change}`),
    ...shared.flatMap((setting) => {
      const { opened = [], other = [] } = Object.groupBy(
        byCause.get(setting) ?? [],
        ({ now }) => now === "everyone" ? "opened" : "other",
      );
      return [
        `The setting ${
          withoutControls(setting.path.join("."))
        }: ${setting.now} (was: ${setting.was})`,
        ...opened.length ? [`  Now everyone may run ${listOf(opened)}.`] : [],
        ...other.length ? [`  That affects ${listOf(other)}.`] : [],
      ];
    }),
  ];
}

/**
 * A new prefix is reported once, and not for each trigger that was rewritten with it. This names
 * the triggers that were not rewritten, which the owner has probably overlooked.
 */
function describeLeftBehind(
  { prefixes: [old] }: Description,
  { prefixes: [prefix], commands }: Description,
): string[] {
  const names = commands.flatMap(namesOf)
    .filter((name) => name.startsWith(old) && !name.startsWith(prefix));
  return old && names.length ? [`Still written with the old prefix: ${names.join(", ")}.`] : [];
}

/** Names the commands that have lost their own answer, but whose name now calls another one. */
function describeTakenOver(
  before: Description,
  after: Description,
  pairs: Map<SavedCommand, SavedCommand>,
): string[] {
  const answering = after.commands.filter(({ who }) => who !== "nobody");
  const owners = new Map(
    answering.flatMap((each) => namesOf(each).map((name) => [fold(name), each])),
  );
  const kept = new Set(pairs.values());
  return before.commands.filter((old) => old.content && !kept.has(old)).flatMap(({ name }) => {
    const owner = owners.get(fold(name));
    return owner ? `${name} now gives the answer of ${owner.name} (${owner.kind}).` : [];
  });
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
  const { name, fields, answer } = now;
  if (!old) {
    const lines = [...valueDifferences({}, fields), ...textDifferences([], answer)];
    return { verb: "Added", name, end: `, for ${now.who}`, lines };
  }
  const [was, is] = [old, now].map((each): Fields => ({
    "defined in": each.kind,
    ...inEffect(each),
  }));
  for (const key in { ...was, ...is }) if (followsSetting(key, old, now, bots)) was[key] = is[key];
  const lines = [
    ...valueDifferences(was, is),
    ...textDifferences(old.answer, answer),
  ];
  return areSameTriggers(old.trigger, now.trigger, bots)
    ? { verb: "Changed", name, end: "", lines }
    : { verb: "Renamed", name: revealed(`${old.name} to ${name}`), end: "", lines };
}

/**
 * Whether a command's value under `key` only follows something that the report shows elsewhere: the
 * prefix, or the place that the command takes its usual settings from.
 */
function followsSetting(
  key: string,
  old: SavedCommand,
  now: SavedCommand,
  bots: Versions,
): boolean {
  if (key === "alias" || key === "aliases") {
    return areSameTriggers(old.fields[key], now.fields[key], bots);
  }
  const hasSameSource = old.kind === now.kind && "alias" in old.fields === "alias" in now.fields;
  return hasSameSource && !(key in old.fields) && !(key in now.fields);
}

/** Whether two triggers, or two lists of them, are the same apart from a change of the prefix. */
function areSameTriggers(old: unknown, now: unknown, bots: Versions): boolean {
  const [was, is] = [old, now].map((triggers, i) => {
    const [prefix] = bots[i].prefixes;
    return [triggers].flat().map(String).map((
      each,
    ) => [each.startsWith(prefix), withoutPrefix(each, prefix)]);
  });
  return isSame(old, now) || bots[0].prefixes[0] !== bots[1].prefixes[0] && isSame(was, is);
}
