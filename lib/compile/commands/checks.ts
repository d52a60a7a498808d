/** Compiles checks, and the categories that share them. */
import type { Checks, Definition } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Config } from "../../config/schema.ts";
import type { Category, Check, Cooldown, Path } from "../../model/command.ts";
import { fold } from "../../text/fold.ts";
import { isTypoOf, nearest } from "../../text/nearest.ts";

export interface Guards {
  /** The checks of the top level. */
  global: Check[];
  /** Whether any check so far asks who owns the application. */
  needsOwner(): boolean;
  cooldown(written: Definition["cooldown"], path: Path): Cooldown | undefined;
  checks(written: Checks | undefined, path: Path): Check[];
  /** A category needs no entry in `categories`. */
  category(name: string, path: Path): Category;
  /** The config's categories that have checks. */
  guarded: Category[];
  /** The same for a command made in chat, whose editor is told no name from the config. */
  forChat(report: Report): Guards;
}

/** `declared` are the config's categories, if they are compiled already. */
export function compileGuards(
  config: Config,
  report: Report,
  declared?: Map<string, Category>,
): Guards {
  const owners = config.administrator ? [config.administrator].flat() : [];
  const application = config.administrator === undefined;
  // A command that is made in chat may ask too.
  let needsOwner = application && config.editors !== undefined;

  function checks(written: Checks | undefined, path: Path): Check[] {
    if (!written) return [];
    const found: Check[] = [];
    for (const type of ["guildOnly", "dmOnly", "nsfw"] as const) {
      if (written[type]) found.push({ type });
    }
    if (written.ownerOnly) found.push({ type: "ownerOnly", names: owners, application });
    needsOwner ||= Boolean(written.ownerOnly && application);
    if (written.ownerOnly && !owners.length && !application) {
      report(
        "warning",
        [...path, "ownerOnly"],
        'Nobody passes. Set "administrator" to your user ID.',
      );
    }
    for (const type of ["channels", "roles", "permissions"] as const) {
      const names = written[type]?.map((name) => name.trim().replace(/^<(?:#|@&)(\d+)>$/, "$1"));
      if (names) found.push({ type, names });
    }
    const of = written.any?.map((each, i) => checks(each, [...path, "any", i]));
    if (of?.some(({ length }) => !length)) {
      report(
        "error",
        [...path, "any"],
        "An entry with no check lets everyone in. Fill or remove it.",
      );
    }
    return of ? [...found, { type: "any", of }] : found;
  }

  const categories = new Map<string, Category>();
  for (const [name, written] of declared ? [] : Object.entries(config.categories)) {
    const path = ["categories", name];
    const key = fold(name.trim());
    const twin = categories.get(key);
    // This one takes the other's place, which must not lose a check.
    if (twin) {
      report(
        twin.checks.length ? "error" : "warning",
        path,
        "Reads like another category. Rename one.",
      );
    }
    categories.set(key, {
      ...written,
      name: name.trim(),
      key,
      rank: categories.size,
      checks: checks(written.checks, [...path, "checks"]),
    });
  }
  for (const name of declared ? [] : config.closedCategories ?? []) {
    const key = fold(name.trim());
    categories.set(key, { name, key, rank: categories.size, checks: [], closed: true });
  }
  const inConfig = declared ?? new Map(categories);
  const guarded = [...inConfig.values()].filter(({ checks, closed }) => checks.length || closed);

  function category(name: string, path: Path): Category {
    const key = fold(name.trim());
    const known = inConfig.get(key) ?? categories.get(key);
    if (known) return known;
    const near = nearest(key, guarded, ({ key }) => key).find((other) => isTypoOf(key, other.key));
    if (near?.closed) return near;
    const text = declared
      ? "Reads like a category that has checks. Write it as help does, or choose another name."
      : `Did you mean "${near?.name}", which has checks? Rename this category or its folder, or add it to "categories".`;
    const made = { name: name.trim(), key, rank: (declared ?? categories).size, checks: [] };
    // A mistyped one is not kept, so that each command in it gets the error.
    if (near) report("error", path, text);
    else categories.set(key, made);
    return made;
  }

  function cooldown(written: Definition["cooldown"], path: Path): Cooldown | undefined {
    if (!written) return;
    const exempt = written.exempt && checks(written.exempt, [...path, "exempt"]);
    if (exempt?.length === 0) {
      report("warning", [...path, "exempt"], "Has no check, and is ignored. Fill or remove it.");
    }
    return { ...written, exempt: exempt?.length ? exempt : undefined };
  }

  return {
    global: checks(config.checks, ["checks"]),
    needsOwner: () => needsOwner,
    checks,
    category,
    guarded,
    cooldown,
    forChat: (report) => compileGuards(config, report, inConfig),
  };
}
