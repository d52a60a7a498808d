/** Compiles checks and cooldowns, and the categories that share checks. */
import type { Checks, Definition } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Config } from "../../config/schema.ts";
import type { Category, Check, Cooldown, Path } from "../../model/command.ts";
import { fold } from "../../text/fold.ts";
import { isTypoOf, nearest } from "../../text/nearest.ts";

export class Guards {
  /** The checks of the top level. */
  global: Check[];
  /** Whether any check so far asks who owns the application. */
  needsOwner: boolean;
  /** The config's categories, and those of them that have checks. */
  declared = new Map<string, Category>();
  guarded: Category[];
  #undeclared = new Map<string, Category>();

  /** With `ofConfig`, for a command made in chat, whose editor is told no name from the config. */
  constructor(readonly config: Config, readonly report: Report, readonly ofConfig?: Guards) {
    // A command that is made in chat may ask too.
    this.needsOwner = config.administrator === undefined && config.editors !== undefined;
    if (ofConfig) this.declared = ofConfig.declared;
    else this.#declareCategories();
    this.guarded = [...this.declared.values()].filter(({ checks, closed }) =>
      checks.length || closed
    );
    this.global = this.checks(config.checks, ["checks"]);
  }

  checks(written: Checks | undefined, path: Path): Check[] {
    if (!written) return [];
    const found: Check[] = [];
    for (const type of ["guildOnly", "dmOnly", "nsfw"] as const) {
      if (written[type]) found.push({ type });
    }
    if (written.ownerOnly) found.push(this.#ownerOnly([...path, "ownerOnly"]));
    for (const type of ["channels", "roles", "permissions"] as const) {
      const names = written[type]?.map((name) => name.trim().replace(/^<(?:#|@&)(\d+)>$/, "$1"));
      if (names) found.push({ type, names });
      // A role's name may have a comma, so it is not split.
      if (names?.length === 1 && names[0].includes(",")) {
        const text = 'Is read as one name. Write a list, like ["first", "second"], or its ID.';
        this.report("warning", [...path, type], text);
      }
    }
    const of = written.any?.map((each, i) => this.checks(each, [...path, "any", i]));
    if (of?.some(({ length }) => !length)) {
      const text = "An entry with no check lets everyone in. Fill or remove it.";
      this.report("error", [...path, "any"], text);
    }
    return of ? [...found, { type: "any", of }] : found;
  }

  cooldown(written: Definition["cooldown"], path: Path): Cooldown | undefined {
    if (!written) return;
    const exempt = written.exempt && this.checks(written.exempt, [...path, "exempt"]);
    if (exempt?.length === 0) {
      this.report(
        "warning",
        [...path, "exempt"],
        "Has no check, and is ignored. Fill or remove it.",
      );
    }
    return { ...written, exempt: exempt?.length ? exempt : undefined };
  }

  /** A category needs no entry in `categories`. */
  category(name: string, path: Path): Category {
    const key = fold(name.trim());
    const known = this.declared.get(key) ?? this.#undeclared.get(key);
    if (known) return known;
    const near = nearest(key, this.guarded, ({ key }) => key).find((it) => isTypoOf(key, it.key));
    if (near?.closed) return near;
    const text = this.ofConfig
      ? "Reads like a category that has checks. Write it as help does, or choose another name."
      : `Did you mean "${near?.name}", which has checks? Rename this category or its folder, or add it to "categories".`;
    const rank = this.declared.size + this.#undeclared.size;
    const made = { name: name.trim(), key, rank, checks: [] };
    // A mistyped category is not kept, so that each command in it gets the error.
    if (near) this.report("error", path, text);
    else this.#undeclared.set(key, made);
    return made;
  }

  #ownerOnly(path: Path): Check {
    const { administrator } = this.config;
    const names = administrator ? [administrator].flat() : [];
    const application = administrator === undefined;
    this.needsOwner ||= application;
    if (!names.length && !application) {
      this.report("warning", path, 'Nobody passes. Set "administrator" to your user ID.');
    }
    return { type: "ownerOnly", names, application };
  }

  #declareCategories(): void {
    const { declared } = this;
    for (const [name, written] of Object.entries(this.config.categories)) {
      const [path, key] = [["categories", name], fold(name.trim())];
      const twin = declared.get(key);
      // This category takes its twin's place, which must not lose a check.
      const level = twin?.checks.length ? "error" : "warning";
      if (twin) this.report(level, path, "Reads like another category. Rename one.");
      const checks = this.checks(written.checks, [...path, "checks"]);
      declared.set(key, { ...written, name: name.trim(), key, rank: declared.size, checks });
    }
    for (const name of this.config.closed?.categories ?? []) {
      const key = fold(name.trim());
      declared.set(key, { name, key, rank: declared.size, checks: [], closed: true });
    }
  }
}
