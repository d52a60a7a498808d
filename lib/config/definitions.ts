/**
 * The schemas for a command's definition: one for each table of the config's `customCommands`
 * (`equalTo`, `targeted` and so on), and one for the front matter of a Markdown command.
 */
import * as z from "zod";
import { BUCKETS, TYPES } from "../model/command.ts";
import { NAME } from "../text/template.ts";
import { checksSchema } from "./checks.ts";
import { embedSchema } from "./embed.ts";
import { flag, nonEmptyList, slashSetting, text, words } from "./fields.ts";
import { LIMITS } from "./limits.ts";

const WEIGHT = "A weight is a number above 0, such as 1 or 2.5.";

const option = z.union([
  words,
  z.object({
    option: words.describe("The response."),
    weight: z.number(WEIGHT).positive(WEIGHT).max(1e15, "Use a weight of at most 1e15.").default(1)
      .describe("Its chance, relative to the others. A plain string weighs 1."),
  }),
], 'Expected "text" or {"option": "text", "weight": 5}.');

const parameter = z.object({
  name: z.string().regex(new RegExp(`^${NAME}$`, "u"), "Use up to 32 letters, digits, - and _.")
    .describe("Its name in the usage. %{name} prints its value."),
  type: z.enum(TYPES).optional().describe("What it takes. Default: word."),
  description: words.optional().describe("What it is for."),
  optional: flag("Lets it be left out."),
  default: z.union([text, z.number(), z.boolean()], "Expected text, a number, true or false.")
    .optional().describe("Its value when it is left out."),
  many: flag("Takes as many values as there are."),
  min: z.number().optional().describe("The least number that it takes."),
  max: z.number().optional().describe("The greatest number that it takes."),
  choices: nonEmptyList(words.trim()).optional().describe("What the type choice takes."),
});

const parameters = z.array(parameter).max(LIMITS.parameters).optional()
  .describe("What follows the trigger, in order.");

/** Settings that may be written on one command, or at the top of the config for all commands. */
export const answering = {
  pings: flag("false: mentions written in a response show, and ping nobody."),
  linkPreviews: flag("false: Discord shows no previews of an answer's links."),
  ignoreExtra: flag("Lets words follow a command that has no parameters, and mentions any other."),
};

const metadata = {
  description: words.optional().describe("Replaces the generated sentence in help."),
  help: words.optional().describe("The long text on the command's own page."),
  category: words.optional().describe("The category that help lists it under."),
  aliases: z.array(words).optional().describe("More triggers for this command."),
  hidden: flag("Keeps the command out of help. It still answers."),
  slash: slashSetting
    .describe("Its name as a slash command, or false for none."),
  checks: checksSchema.optional().describe("Who may run it, and where. All must pass."),
  cooldown: z.object({
    rate: z.int().min(1).default(1).describe("How many uses."),
    per: z.number().positive().max(1e9).describe("In how many seconds."),
    bucket: z.enum(BUCKETS).default("user").describe("Who shares those uses."),
    exempt: checksSchema.optional().describe("Whoever passes these checks spends no use."),
  }, 'Expected a cooldown, like {"per": 30} for one use in 30 seconds.').optional().describe(
    "How often it may be used.",
  ),
  followDeletes: flag("false: its answer stays when the message that asked is deleted."),
  disabled: flag("Keeps the command silent and out of help."),
  caseSensitive: flag("Makes this trigger match in its own letter case only."),
};

const shared = {
  random: z.array(option).min(1, "Is empty. Add a response, or remove the list.").optional()
    .describe("Responses to choose from at random. Wins over a fixed response."),
  alias: words.optional().describe("Another trigger of this table, whose definition to use."),
  embed: embedSchema.optional().describe(
    "Answers with an embed, whose description is the response.",
  ),
  ...answering,
  ...metadata,
};

const format = (placeholders: string) => text.optional().describe(`The response. ${placeholders}`);

export const definitions = {
  equalTo: z.object({ response: text.optional().describe("The response."), ...shared }),
  targeted: z.object({
    format: format("%u is the user mentioned, and %s the rest if the command continues."),
    replyOnly: flag("Replies to the asker, and needs no mention."),
    continues: flag("Takes the rest of the message as %s."),
    ...shared,
  }),
  multitargeted: z.object({
    format: format("%u0, %u1, … are the values of parseFormat, and %a is the author."),
    parseFormat: text.max(LIMITS.trigger).optional().describe(
      'How the values are typed, like "%u0 and %u1".',
    ),
    totalCount: z.int().min(0).optional().describe("How many values parseFormat has."),
    ...shared,
  }),
  startsWith: z.object({ format: format("%s is the rest of the message."), ...shared }),
  typed: z.object({
    parameters,
    format: format("%{name} is that parameter's value, and %a is the author."),
    replyOnly: flag("Replies to the asker."),
    ...shared,
  }),
};

/**
 * The settings of a Markdown command: those of a `typed` command, plus an embed's keys, so that
 * `title`, for example, need not be nested under `embed`.
 */
export const frontMatter = embedSchema.extend(definitions.typed.shape);

export type Kind = keyof typeof definitions;

/**
 * One type with the keys of every kind of command. In a config, the schema allows a command only
 * the keys of its own kind.
 */
export type Definition =
  & z.output<typeof definitions.equalTo>
  & z.output<typeof definitions.targeted>
  & z.output<typeof definitions.multitargeted>
  & z.output<typeof definitions.typed>;

export type CodeDefinition = Omit<
  z.input<typeof definitions.typed>,
  "format" | "random" | "alias" | "embed" | "pings"
>;
