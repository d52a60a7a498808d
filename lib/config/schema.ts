/** The config's format: its types, its validation and its documentation for editors. */
import * as z from "zod";
import { LIMITS } from "./limits.ts";

const text = z.string().max(LIMITS.response);
const words = text.regex(/\S/, "Is blank. Write some text here.");
const flag = (description: string) => z.boolean().optional().describe(description);
const ID = "Expected an ID. Switch on Developer Mode in Discord, then right-click and Copy ID.";
const id = z.union([z.string().regex(/^\d{1,20}$/, ID), z.int().min(0, ID).transform(String)], ID);
const date = z.string().refine(
  (text) => !text || !Number.isNaN(Date.parse(text)),
  'Is not a date. Write it like "2030-01-31" or "2030-01-31T18:00Z".',
).optional();

const WEIGHT = "A weight is a number above 0, such as 1 or 2.5. Write one without quotes.";
const option = z.union([
  words,
  z.object({
    option: words.describe("The response."),
    weight: z.number(WEIGHT).positive(WEIGHT).max(1e15, "Use a weight of at most 1e15.").default(1)
      .describe("Its chance, relative to the others. A plain string weighs 1."),
  }),
], 'Expected "text" or {"option": "text", "weight": 5}.');

const shared = {
  random: z.array(option).min(1, "Is empty. Add a response, or remove the list.").optional()
    .describe("Responses to choose from at random. Wins over a fixed response."),
  alias: words.optional().describe("Another trigger of this table, whose definition to use."),
  disabled: flag("Keeps the command silent and out of help."),
  caseSensitive: flag("Makes this trigger match in its own letter case only."),
};
const format = (placeholders: string) => text.optional().describe(`The response. ${placeholders}`);

const definitions = {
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
};

const table = <T extends z.ZodType>(definition: T, description: string) =>
  z.record(
    z.string(),
    z.union([text, definition], "Expected a response in quotes, or a definition in {…}."),
  ).default({}).describe(description);

const topic = z.union([
  z.literal("custom"),
  z.object({
    title: words.optional().describe("Shown in bold."),
    internalKey: words.optional().describe("The entry of commands whose trigger is the title."),
    subtitle: z.string().optional().describe("Shown under the title, and in the summary."),
    lines: z.array(z.string()).default([])
      .describe("The text. %help is that command's trigger, and %friendly:help its friendlyName."),
    alias: words.optional().describe("Another topic to show instead."),
  }),
], 'Expected {"title": "…", "lines": ["…"]}, {"alias": "topic"} or "custom".');

const about = z.object({
  description: z.string().optional().describe("The command's line in the summary."),
  parameters: z.array(words).optional().describe("The name of its parameter."),
  friendlyName: z.string().optional().describe("What %friendly:key shows in a topic."),
});

export const schema = z.object({
  name: words.default("CadenceBot").describe("The bot's name in help."),
  customCommands: z.object({
    equalTo: table(definitions.equalTo, "Commands that are the whole message."),
    targeted: table(definitions.targeted, "Commands aimed at a mentioned user, or at the asker."),
    multitargeted: table(definitions.multitargeted, "Commands with values set in a phrase."),
    startsWith: table(definitions.startsWith, "Commands that take the rest of the message."),
  }).prefault({}).describe("The text commands: in each table, from trigger to definition."),
  caseSensitive: flag("Makes all triggers match in their own letter case only."),
  helpTopics: z.record(z.string(), topic).default({})
    .describe('Help pages, by name. "custom" is the generated Text-only section.'),
  commands: z.object({
    help: words.default("Cadence help").describe("The trigger of the help summary."),
    helpTopic: words.optional().describe("The trigger of help on a topic. Default: help's."),
  }).catchall(z.string()).prefault({})
    .transform((commands) => ({
      ...commands,
      helpTopic: commands.helpTopic ?? `${commands.help} `,
    }))
    .describe("The triggers of the built-in commands."),
  commandDescriptions: z.object({
    help: about.optional().describe("How help describes the summary command."),
    helpTopic: about.optional().describe("How help describes the topic command."),
  }).catchall(about).prefault({}).describe("How help describes each entry of commands."),
  commandAliases: z.array(z.object({
    alias: words.describe("The new trigger."),
    target: words.describe('The entry of commands that it stands for: "help" or "helpTopic".'),
    prefix: flag("Lets a topic follow the trigger."),
    disabled: flag("Switches this alias off."),
  })).default([]).describe("More triggers for the built-in commands."),
  administrator: z.union([id, z.array(id), z.literal(false)], ID).default(false)
    .describe("The user ID of whoever runs the bot, a list of them, or false."),
  bannedUsers: z.array(z.union([
    id,
    z.object({
      id: id.describe("The user's ID."),
      start: date.describe("When the ban starts. Default: it already has."),
      end: date.describe("When the ban ends. Default: never."),
    }),
  ], ID)).default([]).describe("Users whom the bot ignores."),
});

export type Config = z.output<typeof schema>;
export type Kind = keyof typeof definitions;
/** The keys of any kind of command. The schema lets each table have only its own. */
export type Definition =
  & z.output<typeof definitions.equalTo>
  & z.output<typeof definitions.targeted>
  & z.output<typeof definitions.multitargeted>;
