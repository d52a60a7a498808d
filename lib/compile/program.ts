/**
 * The types for extending the bot in TypeScript: the commands, hooks and other options that a
 * program passes to `start`, and the helper `defineCommand`.
 */
import type { InternalBot } from "discordeno";
import type { CodeDefinition } from "../config/definitions.ts";
import type { CodeCheck, Run } from "../model/command.ts";
import type { Hooks } from "../model/hooks.ts";

export type CodeCommand = CodeDefinition & { trigger: string; run: Run; check?: CodeCheck };

export interface Program {
  commands?: CodeCommand[];
  hooks?: Hooks;
  /** Discord gateway intents to request in addition to those that the bot needs itself. */
  intents?: number;
  /**
   * Called with the discordeno bot before it connects. Not called when chatting in the terminal.
   */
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

/**
 * Returns the command unchanged. It exists so that TypeScript infers the type of `args` in `run`
 * from `parameters`: an "integer" parameter named "n" makes `args.n` a number.
 */
export function defineCommand<const All extends readonly Declared[] = []>(
  command: Omit<CodeCommand, "parameters" | "run"> & { parameters?: All; run: Run<Args<All>> },
): CodeCommand {
  return command as CodeCommand;
}
