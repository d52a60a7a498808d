/** Bounds on a config, far above real use, that keep loading and matching linear. */
export const LIMITS = {
  megabytes: 32,
  nesting: 64,
  /** Aliases and files included. */
  commands: 200_000,
  /** Of any kind, in one file. */
  values: 3_000_000,
  /** Characters in a trigger or a `parseFormat`. */
  trigger: 1000,
  /** Characters in a response. */
  response: 100_000,
  /** Characters that values add to one text, or a repeated placeholder could make megabytes. */
  filled: 20_000,
  /** Triggers that differ only in letter case and the like. */
  spellings: 32,
  /** In one list. */
  prefixes: 100,
  /** Of one command. */
  parameters: 100,
  /** Problems printed. */
  problems: 1000,
} as const;
