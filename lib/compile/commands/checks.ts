/** Compiles checks and cooldowns, and the categories that share checks. */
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
  /** The checks of the top level. */
  global: Check[];
  /** Whether any check so far asks who owns the application. */
  needsOwner: boolean;
  /** The config's categories, and those of them that have checks. */
  declared = new Map<string, Category>();
  guarded: Category[];
  namesInChecks: NameInCheck[] = [];
  #undeclared = new Map<string, Category>();

  /** With `ofConfig`, for a command made in chat, whose editor is told no name from the config. */
  constructor(readonly config: Config, readonly report: Report, readonly ofConfig?: Guards) {
    // A command that is made in chat may ask too.
    this.needsOwner = config.administrator === undefined && config.editors !== undefined;
    if (ofConfig) this.declared = ofConfig.declared;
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

  /** A category needs no entry in `categories`. */
  category(name: string, path: Path): Category {
    const key = fold(name.trim());
    const known = this.declared.get(key) ?? this.#undeclared.get(key);
    if (known) return known;
    const near = nearest(key, this.guarded, ({ key }) => key).find((it) => isTypoOf(key, it.key));
    if (near?.disabled) return near;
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

  /** Reports checks that won't do what they seem to, and notes which roles, channels and owners they name. */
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
        // A role's name may have a comma, so it is not split.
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
      // This category takes its twin's place, which must not lose a check.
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
