/** Commands in code: what a program passes to `start`. */
import type { InternalBot } from "discordeno";
import type { CodeDefinition } from "../config/definitions.ts";
import type { CodeCheck, Run } from "../model/command.ts";
import type { Hooks } from "../model/hooks.ts";

export type CodeCommand = CodeDefinition & { trigger: string; run: Run; check?: CodeCheck };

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
