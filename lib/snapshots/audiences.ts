/** Finds the commands that different people may run than before, from the commands' lines. */
import { fold } from "../text/fold.ts";
import { SEPARATOR } from "./commands.ts";

/** One version of a bot. */
export interface Listing {
  /** The lines of the section about the commands. */
  lines: string[];
  /** The prefix that its triggers are written with, if the config names one. */
  prefix?: string;
}

/** One way to call a command: its trigger, or one of its aliases. */
interface Name {
  shown: string;
  /** What stays the same if the prefix or the letter case changes. */
  key: string;
  /** Where the command is defined, such as "file" or "startsWith". */
  kind: string;
  who: string;
  /** For an alias, the trigger of its command. */
  aliasOf?: Name;
}

/** Lines such as "!vault: everyone (was: the role Mods)". */
export function audienceChanges(before: Listing, after: Listing): string[] {
  const [oldNames, newNames] = [before, after].map(namesIn);
  const earlier = pairUp(oldNames, newNames);
  const changed = newNames.flatMap((name) => {
    const was = earlier.get(name)?.who ?? name.who;
    const isSaidAlready = name.aliasOf && earlier.get(name.aliasOf)?.who === was;
    return was === name.who || isSaidAlready ? [] : `${name.shown}: ${name.who} (was: ${was})`;
  });
  // A restricted command that is gone may now be public under a name that we can't connect to it.
  const kept = new Set(earlier.values());
  const gone = oldNames
    .filter((name) => !kept.has(name) && !name.aliasOf && name.who !== "everyone")
    .map(({ shown, who }) => `${shown}: removed or renamed (was: ${who})`);
  return [...changed, ...gone];
}

function namesIn({ lines, prefix = "" }: Listing): Name[] {
  function keyOf(shown: string): string {
    // Where two commands have one trigger, the second is shown with its usage: "!say <text>".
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

/** For each new name, the old name that it continues. The closest likeness is tried first. */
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
