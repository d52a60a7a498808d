/**
 * Decides which version of a Markdown command file the bot uses, so that an error in one file
 * doesn't stop the other commands. A file with errors falls back to its last version that worked.
 * If there is no such version, or it isn't safe to use, the command is switched off.
 */
import { hasErrors, type Problem } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { isPublic } from "../model/audience.ts";
import type { Check, Command } from "../model/command.ts";
import { fold } from "../text/fold.ts";

/** During one load, a file starts "as written" and can only move to a later state in this list. */
type State = "as written" | "last good version" | "switched off";

export class FileState {
  state: State = "as written";
  /** What is compiled for the file in its present state. */
  version: CommandFile;
  /**
   * The errors and warnings of the file as it is now written, even if an older version is in use.
   */
  problems: Problem[];

  /** `lastGood` is the version of the file that the bot was using before this reload, if any. */
  constructor(readonly written: CommandFile, readonly lastGood?: CommandFile) {
    this.version = withSlippedCategory(written, lastGood);
    this.problems = written.problems;
    if (hasErrors(written.problems)) this.#giveUpVersion();
  }

  /**
   * Looks at the result of compiling `version`: the problems `found`, and the `command` that was
   * built. If that version can't be used, moves to the next state and returns "changed", and the
   * caller must compile again. `topChecks` are the checks at the top of the config.
   */
  review(found: Problem[], command: Command | undefined, topChecks: Check[]): "kept" | "changed" {
    if (this.state === "switched off") return "kept";
    if (this.state === "as written") this.problems = this.written.problems.concat(found);
    // If the faulty edit was adding a restriction and the last good version is open to everyone,
    // don't fall back to that version. It would keep answering people whom the owner wants to
    // exclude.
    const wouldStayPublic = this.state === "last good version" && this.#triesToRestrict() &&
      (!command || isPublic(command, topChecks));
    if (!hasErrors(found) && !wouldStayPublic) return "kept";
    this.#giveUpVersion();
    return "changed";
  }

  #giveUpVersion(): void {
    if (this.state === "as written" && this.lastGood) {
      this.state = "last good version";
      this.version = this.lastGood;
      return;
    }
    // Replace the file with a disabled command that has the same name and aliases, so that no other
    // command starts answering to those names. It keeps its category too, so that a later reload
    // can tell if the file would lose that category's checks.
    const { definition: { aliases } = {}, categoriesNamed, folder } = this.written;
    // A file with errors may have no definition, so its `category:` line is looked for in its text.
    const category = categoriesNamed?.find(({ level }) => level === "error")?.name ?? folder;
    const definition = { disabled: true, ignoreExtra: true, aliases, category };
    this.state = "switched off";
    this.version = { ...this.written, silenced: true, definition };
  }

  /**
   * Whether the file as now written seems meant to restrict its command: it names a check, or a
   * different category from that of its last good version (a category can have checks).
   */
  #triesToRestrict(): boolean {
    const { meansToRestrict = false, categoriesNamed = [] } = this.written;
    const lastCategory = fold(this.lastGood?.definition?.category?.trim() ?? "");
    return meansToRestrict ||
      categoriesNamed.some(({ name, level }) => level === "error" && fold(name) !== lastCategory);
  }
}

/**
 * A `category:` line in an answer's text may be only a warning, since it could be ordinary text.
 * But if the last good version was in that very category, the line has slipped out of the front
 * matter, for example because the first `---` was deleted. This makes it count as an error.
 */
function withSlippedCategory(written: CommandFile, lastGood?: CommandFile): CommandFile {
  const category = lastGood?.definition?.category;
  if (!category || !written.categoriesNamed?.length) return written;
  const categoriesNamed = written.categoriesNamed.map((named) =>
    fold(named.name) === fold(category.trim()) ? { ...named, level: "error" as const } : named
  );
  return { ...written, categoriesNamed };
}
