/**
 * The words that other Discord bots use for listing, showing and editing custom commands. This bot
 * never runs them as commands. It recognizes them only to tell the user what to type instead.
 */

export const OTHER_BOTS: {
  list: string[];
  beforeName: string[];
  beforeVerb: string[];
  verbs: Record<string, { words: string[]; alone?: string }>;
} = {
  /** Words that ask for a list of the commands, as in "!tags". */
  list: ["commands", "tags", "tag"],
  /** Words that come before the name of a command to show, as in "!tag rules". */
  beforeName: ["tag", "tags"],
  /** Words that come before an editing verb, as in "!tag add". */
  beforeVerb: ["tag", "tags", "cc"],
  /**
   * For each of this bot's editing verbs, what other bots call it. `words` are used as a verb, as
   * in "!tag create". `alone` is a whole command by itself, as in "!addcom".
   */
  verbs: {
    add: { words: ["create", "new", "make", "set"], alone: "addcom" },
    edit: { words: ["update", "change", "modify"], alone: "editcom" },
    remove: { words: ["delete", "del", "rm"], alone: "delcom" },
    rename: { words: ["move"] },
    show: { words: ["raw", "source", "info", "view"] },
    list: { words: ["all", "ls"] },
    undo: { words: ["revert", "restore"] },
  },
};
