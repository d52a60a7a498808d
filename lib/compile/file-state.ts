/** Which version of a Markdown file the bot uses, so that a file's error costs only that file. */
import { hasErrors, type Problem } from "../config/problems.ts";
import type { CommandFile } from "../config/read.ts";
import { isPublic } from "../model/audience.ts";
import type { Check, Command } from "../model/command.ts";
import { fold } from "../text/fold.ts";

/** A file can only move down this list during one load. */
type State = "as written" | "last good version" | "switched off";

export class FileState {
  state: State = "as written";
  /** What is compiled for the file in its present state. */
  version: CommandFile;
  /** Those of the file as it is written, whichever version is used. */
  problems: Problem[];

  /** `lastGood` is the version that answered before this reload, if there is one. */
  constructor(readonly written: CommandFile, readonly lastGood?: CommandFile) {
    this.version = written;
    this.problems = written.problems;
    if (hasErrors(written.problems)) this.#giveUpVersion();
  }

  /**
   * Takes the result of compiling `version`, and moves to the next state if that version can't be
   * used. `topChecks` are the checks at the top of the config.
   */
  review(found: Problem[], command: Command | undefined, topChecks: Check[]): "kept" | "changed" {
    if (this.state === "switched off") return "kept";
    if (this.state === "as written") this.problems = this.written.problems.concat(found);
    // The owner was adding a restriction, so the older version must not go on answering everyone.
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
    // A disabled command keeps its names, so that no other command answers in its place.
    const { aliases } = this.written.definition ?? {};
    const definition = { disabled: true, ignoreExtra: true, aliases };
    this.state = "switched off";
    this.version = { ...this.written, silenced: true, definition };
  }

  /** Whether the written file names a check, or another category than its last good version has. */
  #triesToRestrict(): boolean {
    const { meansToRestrict = false, categoriesNamed = [] } = this.written;
    const lastCategory = fold(this.lastGood?.definition?.category?.trim() ?? "");
    return meansToRestrict ||
      categoriesNamed.some(({ name, level }) => level === "error" && fold(name) !== lastCategory);
  }
}
