/**
 * Limits on the size of a config. They are far above real use, and keep the time for loading the
 * config and for matching messages linear in the size of the input.
 */
export const LIMITS = {
  megabytes: 32,
  /** The size of a file that holds the token, such as `.env`. */
  tokenMegabytes: 1,
  /** Levels of brackets, of front matter, or of folders. */
  nesting: 64,
  /** Commands in total, counting aliases and Markdown command files. */
  commands: 200_000,
  /** JSON values of any type in one file. */
  values: 3_000_000,
  /** Characters in a trigger or a `parseFormat`. */
  trigger: 1000,
  /** Characters in a response. */
  response: 100_000,
  /**
   * Characters that filling in placeholders may add to one text. Without this limit, a response
   * that repeats `%s` many times could grow to megabytes.
   */
  filled: 20_000,
  /**
   * Triggers that differ from each other only in letter case or the like, such as "!hi" and "!HI".
   */
  spellings: 32,
  /** Prefixes in one `prefixes` list. */
  prefixes: 100,
  /** Parameters of one command. */
  parameters: 100,
  /** Errors, warnings and notices printed in one report. */
  problems: 1000,
} as const;
