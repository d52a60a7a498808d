/**
 * Decides which version of a Markdown command file the bot uses, so that an error in one file
 * doesn't stop the other commands. A file with errors falls back to its last version that worked.
 * If there is no such version, or it isn't safe to use, the command is switched off.
 */
import { hasErrors, type Problem } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";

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
    this.version = written;
    this.problems = written.problems;
    if (hasErrors(written.problems)) this.#giveUpVersion();
  }

  /**
   * Looks at the problems that were `found` in compiling `version`. If that version can't be used,
   * moves to the next state and returns "changed", and the caller must compile again.
   */
  review(found: Problem[]): "kept" | "changed" {
    if (this.state === "switched off") return "kept";
    if (this.state === "as written") this.problems = this.written.problems.concat(found);
    if (!hasErrors(found)) return "kept";
    this.#giveUpVersion();
    return "changed";
  }

  #giveUpVersion(): void {
    const { written, lastGood } = this;
    if (this.state === "as written" && lastGood && !mayRestrictMore(written, lastGood)) {
      this.state = "last good version";
      this.version = { ...lastGood, root: written.root, folders: written.folders };
      return;
    }
    // Replace the file with a disabled command that has the same name and aliases, so that no other
    // command starts answering to those names.
    const definition = { disabled: true, ignoreExtra: true, aliases: written.definition?.aliases };
    this.state = "switched off";
    this.version = { ...written, silenced: true, definition };
  }
}

/**
 * Whether the faulty file names a check or another category. Its last good version might then go on
 * answering people whom the owner wants to keep out.
 */
function mayRestrictMore(written: CommandFile, lastGood: CommandFile): boolean {
  const { meansToRestrict, categoryLines = [] } = written;
  return meansToRestrict || categoryLines.some((line) => !lastGood.categoryLines?.includes(line));
}
