/** Compiles checks, and the categories that share them. */
import type { Report } from "../config/problems.ts";
import type { Checks, Config } from "../config/schema.ts";
import type { Category, Check, Path } from "../model/command.ts";
import { fold } from "../text/fold.ts";
import { nearest } from "../text/nearest.ts";

export interface Guards {
  checks(written: Checks | undefined, path: Path): Check[];
  /** A category needs no entry in `categories`. */
  category(name: string, path: Path): Category;
}

export function compileGuards(config: Config, report: Report): Guards {
  const owners = config.administrator ? [config.administrator].flat() : [];

  function checks(written: Checks | undefined, path: Path): Check[] {
    if (!written) return [];
    const found: Check[] = [];
    for (const type of ["guildOnly", "dmOnly", "nsfw"] as const) {
      if (written[type]) found.push({ type });
    }
    if (written.ownerOnly) found.push({ type: "ownerOnly", names: owners });
    if (written.ownerOnly && !owners.length) {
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
  for (const [name, written] of Object.entries(config.categories)) {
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
      rank: categories.size,
      checks: checks(written.checks, [...path, "checks"]),
    });
  }
  const guarded = [...categories].filter(([, { checks }]) => checks.length);

  function category(name: string, path: Path): Category {
    const key = fold(name.trim());
    if (!categories.has(key)) {
      const near = nearest(key, guarded, ([key]) => key)[0]?.[1].name;
      const text = `Did you mean "${near}", which has checks? If not, add this to "categories".`;
      if (near) report("error", path, text);
      categories.set(key, { name: name.trim(), rank: categories.size, checks: [] });
    }
    return categories.get(key)!;
  }
  return { checks, category };
}
