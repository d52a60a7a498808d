/**
 * Compares two versions of a bot, and lists the commands for which "who may run it" has changed. It
 * works on the one-line descriptions from commands.ts, which is what a saved snapshot holds.
 */
import { fold } from "../text/fold.ts";
import { SEPARATOR } from "./commands.ts";

/** One version of a bot. */
export interface Listing {
  /** A line for each command, such as `!vault | the role Mods | file`. */
  lines: string[];
  /** The prefix that its triggers are written with, if the config names one. */
  prefix?: string;
}

/** One way to call a command: its trigger, or one of its aliases. */
interface Name {
  shown: string;
  /**
   * The name without its prefix and with its letter case folded, so that it is still recognized
   * after either of those changes.
   */
  key: string;
  /** Where the command is defined, such as "file" or "startsWith". */
  kind: string;
  who: string;
  /** For an alias, the trigger of its command. */
  aliasOf?: Name;
}

/** Returns a line for each change, such as "!vault: everyone (was: the role Mods)". */
export function audienceChanges(before: Listing, after: Listing): string[] {
  const [oldNames, newNames] = [before, after].map(namesIn);
  const earlier = pairUp(oldNames, newNames);
  const changed = newNames.flatMap((name) => {
    const was = earlier.get(name)?.who ?? name.who;
    const isSaidAlready = name.aliasOf && earlier.get(name.aliasOf)?.who === was;
    return was === name.who || isSaidAlready ? [] : `${name.shown}: ${name.who} (was: ${was})`;
  });
  // Also list the restricted commands that have disappeared. Such a command may have been renamed
  // and made public in the same edit, which would otherwise go unreported.
  const kept = new Set(earlier.values());
  const gone = oldNames
    .filter((name) => !kept.has(name) && !name.aliasOf && name.who !== "everyone")
    .map(({ shown, who }) => `${shown}: removed or renamed (was: ${who})`);
  return [...changed, ...gone];
}

function namesIn({ lines, prefix = "" }: Listing): Name[] {
  function keyOf(shown: string): string {
    // If two commands share a trigger, the second is shown with its usage, as in "!say <text>". Cut
    // the usage off.
    const trigger = shown.replace(/ [<[].*$/, "");
    return fold(trigger.startsWith(prefix) ? trigger.slice(prefix.length) : trigger);
  }
  return lines.flatMap((line) => {
    const [shown, who = "", kind, ...settings] = line.split(SEPARATOR);
    const own = { shown, key: keyOf(shown), kind, who };
    const list = settings.find((setting) => setting.startsWith("aliases: ")) ?? "";
    const aliases = Array.from(list.matchAll(/"((?:[^"\\]|\\.)*)"/g), ([, alias]) => alias.trim());
    return [own, ...aliases.map((shown) => ({ ...own, shown, key: keyOf(shown), aliasOf: own }))];
  });
}

/**
 * Maps each new name to the same command's name in the old version, if there is one. Exact matches
 * are paired first and looser matches afterwards, and each old name is used only once.
 */
function pairUp(oldNames: Name[], newNames: Name[]): Map<Name, Name> {
  const likenesses: ((name: Name) => string)[] = [
    ({ shown, kind }) => `${kind} ${shown}`,
    ({ key, kind }) => `${kind} ${key}`,
    ({ shown }) => shown,
    ({ key }) => key,
  ];
  const earlier = new Map<Name, Name>();
  for (const likeness of likenesses) {
    const taken = new Set(earlier.values());
    const free = Map.groupBy(oldNames.filter((name) => !taken.has(name)), likeness);
    for (const name of newNames.filter((name) => !earlier.has(name))) {
      const old = free.get(likeness(name))?.shift();
      if (old) earlier.set(name, old);
    }
  }
  return earlier;
}
