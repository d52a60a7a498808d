/** Other bots' words for what this bot does. They are never run, only answered with the way here. */

export const OTHER_BOTS: {
  list: string[];
  beforeName: string[];
  beforeVerb: string[];
  verbs: Record<string, { words: string[]; alone?: string }>;
} = {
  /** "!tags" */
  list: ["commands", "tags", "tag"],
  /** "!tag rules" */
  beforeName: ["tag", "tags"],
  /** "!tag add" */
  beforeVerb: ["tag", "tags", "cc"],
  /** "!tag create", and "!addcom" alone */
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
