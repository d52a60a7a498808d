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
import { ID } from "../../text/markup.ts";

const isByNameOrPermission = (check: Check): boolean =>
  check.type !== "ownerOnly" && "names" in check && !check.names.every((name) => ID.test(name));

export class Guards {
  /** The checks at the top level of the config, which apply to every command. */
  global: Check[];
  /** Whether any check compiled so far is `ownerOnly`. */
  hasOwnerOnly = false;
  /** Whether any check compiled so far passes only in a trusted server. */
  needsTrust = false;
  /** The categories listed in the config's `categories`, by normalized name. */
  declared = new Map<string, Category>();
  /** The normalized names of the declared categories that have checks, or are switched off. */
  guarded: string[];
  /** The categories that commands have named so far, listed or not, by normalized name. */
  used = new Map<string, Category>();
  /** Those that are switched off for not being listed, each with the triggers of its commands. */
  unlisted = new Map<Category, Set<string>>();
  namesInChecks: NameInCheck[] = [];

  /**
   * Pass `forChat` when compiling a command that was made in chat. `listed` saves reading the
   * config's categories again. `gone` has the normalized names of categories that once had checks,
   * and that the config no longer lists.
   */
  constructor(
    readonly config: Config,
    readonly report: Report,
    readonly forChat?: { listed: Map<string, Category>; gone: string[] },
  ) {
    if (forChat) this.declared = forChat.listed;
    else this.#declareCategories();
    this.guarded = [...this.declared].flatMap(([key, category]) => isPublic(category) ? [] : key);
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
   * Returns the category with this name, for the command `trigger`. If any category has checks, one
   * that isn't listed is switched off: it may be a typo, or a restricted category's old name.
   */
  category(name: string, trigger: string): Category {
    const key = fold(name.trim());
    const category = this.used.getOrInsertComputed(key, () =>
      this.declared.get(key) ?? {
        name: name.trim(),
        key,
        rank: this.declared.size + this.used.size,
        checks: [],
        disabled: this.guarded.length > 0 || this.forChat?.gone.includes(key),
      });
    if (category.disabled && !this.declared.has(key)) {
      this.unlisted.getOrInsert(category, new Set()).add(trigger.trim());
    }
    return category;
  }

  /**
   * Reports checks that won't do what they seem to. Also records the roles and channels that the
   * checks name, and whether any is `ownerOnly` or needs a trusted server.
   */
  #review(checks: Check[], above: Path): void {
    for (const check of checks) {
      const path = [...above, check.type];
      if (check.type === "roles" || check.type === "channels") {
        for (const name of check.names) this.namesInChecks.push({ type: check.type, name, path });
      }
      if (isByNameOrPermission(check)) this.needsTrust = true;
      if (check.type === "any") {
        check.of.forEach((entry, i) => this.#review(entry, [...path, i]));
        if (check.of.some((checks) => isPublic({ checks }))) {
          this.report("error", path, "An entry with no check lets everyone in. Fill or remove it.");
        }
      } else if (check.type === "ownerOnly") {
        this.hasOwnerOnly = true;
        if (!check.application && !check.names.length) {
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
