/** Commands in code: what a program passes to `start`. */
import type { InternalBot } from "discordeno";
import type { Asker, Command } from "./command.ts";
import type { CodeDefinition } from "./config/schema.ts";

export interface Context<Args = Record<string, unknown>> {
  /** By parameter name. A user, role or channel is its ID. */
  args: Args;
  asker: Asker;
  command: Command;
  /** Absent in the terminal. */
  bot?: InternalBot;
}

/** Returns the answer, if there is one. */
export type Run<Args = Record<string, unknown>> = (
  context: Context<Args>,
) => string | void | Promise<string | void>;

export type CodeCommand = CodeDefinition & { trigger: string; run: Run };

/** Around every command that passed its checks, whether it is in code or in the config. */
export interface Hooks {
  before?(context: Context): unknown;
  /** Also after a command that threw. */
  after?(context: Context): unknown;
  error?(error: unknown, context: Context): unknown;
}

export interface Program {
  commands?: CodeCommand[];
  hooks?: Hooks;
  /** Gateway intents besides the bot's own. */
  intents?: number;
  /** Gets the discordeno bot before it connects. Not called in the terminal. */
  setup?(bot: InternalBot): unknown;
}

type Written = NonNullable<CodeDefinition["parameters"]>[number];
type Declared = Omit<Written, "choices"> & { choices?: readonly string[] };

type One<P> = P extends { type: "integer" | "number" } ? number
  : P extends { type: "boolean" } ? boolean
  : P extends { choices: readonly (infer Choice)[] } ? Choice
  : string;

type Args<All extends readonly Declared[]> = {
  [P in All[number] as P["name"]]: P extends { many: true } ? One<P>[]
    : P extends { default: unknown } ? One<P>
    : P extends { optional: true } ? One<P> | undefined
    : One<P>;
};

/** Types `run`'s arguments from `parameters`. */
export function defineCommand<const All extends readonly Declared[] = []>(
  command: Omit<CodeCommand, "parameters" | "run"> & { parameters?: All; run: Run<Args<All>> },
): CodeCommand {
  return command as CodeCommand;
}
