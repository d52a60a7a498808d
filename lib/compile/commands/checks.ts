/**
 * Compiles the config's checks (rules about who may run a command, and where), cooldowns, and
 * categories, whose checks apply to every command in them. It also reports mistakes in these.
 */
import { type Checks, toChecks } from "../../config/checks.ts";
import type { Definition } from "../../config/definitions.ts";
import type { Report } from "../../config/problems.ts";
import type { Config } from "../../config/schema.ts";
import { isPublic } from "../../model/audience.ts";
import type { NameInCheck } from "../../model/catalog.ts";
import type { Category, Check, Cooldown, Path } from "../../model/command.ts";
import { fold } from "../../text/fold.ts";
import { isTypoOf, nearest } from "../../text/nearest.ts";

export class Guards {
  /** The checks at the top level of the config, which apply to every command. */
  global: Check[];
  /** Whether any check compiled so far needs to know who owns the bot's Discord application. */
  needsOwner: boolean;
  /** The categories listed in the config's `categories`, by normalized name. */
  declared = new Map<string, Category>();
  /** The declared categories that are restricted: they have checks, or are switched off. */
  guarded: Category[];
  namesInChecks: NameInCheck[] = [];
  #undeclared = new Map<string, Category>();

  /**
   * Pass `categoriesForChat` when compiling a command that was made in chat. They are used in place
   * of reading the config's categories again, and errors then don't reveal their names.
   */
  constructor(
    readonly config: Config,
    readonly report: Report,
    readonly categoriesForChat?: Map<string, Category>,
  ) {
    // With `editors`, someone may later make an `ownerOnly` command in chat. If the config names no
    // `administrator`, that check will need the application's owner.
    this.needsOwner = config.administrator === undefined && config.editors !== undefined;
    if (categoriesForChat) this.declared = categoriesForChat;
    else this.#declareCategories();
    this.guarded = [...this.declared.values()].filter((category) => !isPublic(category));
    this.global = this.checks(config.checks, ["checks"]);
  }

  checks(written: Checks | undefined, path: Path): Check[] {
    const checks = toChecks(written, this.config.administrator);
    this.#review(checks, path);
    return checks;
  }

  cooldown(written: Definition["cooldown"], path: Path): Cooldown | undefined {
    if (!written) return;
    const exempt = written.exempt && this.checks(written.exempt, [...path, "exempt"]);
    if (exempt && isPublic({ checks: exempt })) {
      this.report(
        "warning",
        [...path, "exempt"],
        "Has no check, and is ignored. Fill or remove it.",
      );
    }
    return { ...written, exempt: exempt?.length ? exempt : undefined };
  }

  /**
   * Returns the category with this name, and creates it if it isn't listed in `categories`. A name
   * that looks like a typo of a restricted category is an error, because the command would
   * otherwise be left without that category's checks.
   */
  category(name: string, path: Path): Category {
    const key = fold(name.trim());
    const known = this.declared.get(key) ?? this.#undeclared.get(key);
    if (known) return known;
    const listed = this.guarded.filter(({ isGone }) => !isGone);
    const near = nearest(key, listed, ({ key }) => key).find((it) => isTypoOf(key, it.key));
    if (near?.disabled) return near;
    const text = this.categoriesForChat
      ? "Looks like a typo of a category that has checks. Spell it as help shows it, or choose a different name."
      : `Did you mean "${near?.name}", which has checks? Rename this category or its folder, or add it to "categories".`;
    const rank = this.declared.size + this.#undeclared.size;
    const made = { name: name.trim(), key, rank, checks: [] };
    // Don't remember a mistyped category, so that every command that names it gets the error.
    if (near) this.report("error", path, text);
    else this.#undeclared.set(key, made);
    return made;
  }

  /**
   * Reports checks that won't do what they seem to. Also records the roles and channels that the
   * checks name, and whether any of them needs the application's owner.
   */
  #review(checks: Check[], above: Path): void {
    for (const check of checks) {
      const path = [...above, check.type];
      if (check.type === "roles" || check.type === "channels") {
        for (const name of check.names) this.namesInChecks.push({ type: check.type, name, path });
      }
      if (check.type === "any") {
        check.of.forEach((entry, i) => this.#review(entry, [...path, i]));
        if (check.of.some((checks) => isPublic({ checks }))) {
          this.report("error", path, "An entry with no check lets everyone in. Fill or remove it.");
        }
      } else if (check.type === "ownerOnly") {
        if (check.application) this.needsOwner = true;
        else if (!check.names.length) {
          this.report("warning", path, 'Nobody passes. Set "administrator" to your user ID.');
        }
      } else if ("names" in check && check.names.length === 1 && check.names[0].includes(",")) {
        // "Mods, Admins" was probably meant as a list. Warn instead of splitting it, because a
        // role's name can contain a comma.
        const text = 'Is read as one name. Write a list, like ["first", "second"], or its ID.';
        this.report("warning", path, text);
      }
    }
  }

  #declareCategories(): void {
    const { declared } = this;
    for (const [name, written] of Object.entries(this.config.categories)) {
      const [path, key] = [["categories", name], fold(name.trim())];
      const twin = declared.get(key);
      // If two names normalize alike, such as "Mods" and "mods", the later category replaces the
      // earlier. That is an error if the earlier one has checks, since they would be lost.
      const level = twin && !isPublic(twin) ? "error" : "warning";
      if (twin) this.report(level, path, "Reads like another category. Rename one.");
      const checks = this.checks(written.checks, [...path, "checks"]);
      declared.set(key, { ...written, name: name.trim(), key, rank: declared.size, checks });
    }
    for (const name of this.config.switchedOff?.categories ?? []) {
      const key = fold(name.trim());
      declared.set(key, { name, key, rank: declared.size, checks: [], disabled: true });
    }
  }
}
