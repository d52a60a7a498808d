/** The config's format: its types, its validation and its documentation for editors. */
import * as z from "zod";
import { BUCKETS, TYPES } from "../model/command.ts";
import { PERMISSIONS } from "../model/permissions.ts";
import { type MessageKey, MESSAGES } from "../model/sentences.ts";
import { STYLE_NAMES } from "../model/sheet.ts";
import { readDate } from "../text/date.ts";
import { NAME } from "../text/template.ts";
import { colorSchema, embedSchema } from "./embed.ts";
import { filled, flag, text, words } from "./fields.ts";
import { LIMITS } from "./limits.ts";

const ID = "Expected an ID. Switch on Developer Mode in Discord, then right-click and Copy ID.";
const id = z.union([z.string().regex(/^\d{1,20}$/, ID), z.int().min(0, ID).transform(String)], ID);
const date = z.string().refine(
  (text) => !text || !Number.isNaN(readDate(text).time),
  'Is not a date. Write it like "2030-01-31" or "2030-01-31T18:00Z".',
).optional();

const WEIGHT = "A weight is a number above 0, such as 1 or 2.5.";
const option = z.union([
  words,
  z.object({
    option: words.describe("The response."),
    weight: z.number(WEIGHT).positive(WEIGHT).max(1e15, "Use a weight of at most 1e15.").default(1)
      .describe("Its chance, relative to the others. A plain string weighs 1."),
  }),
], 'Expected "text" or {"option": "text", "weight": 5}.');

export interface Checks {
  guildOnly?: boolean;
  dmOnly?: boolean;
  ownerOnly?: boolean;
  nsfw?: boolean;
  channels?: string[];
  roles?: string[];
  permissions?: string[];
  any?: Checks[];
}

export const CHECKS = {
  guildOnly: flag("Only in servers."),
  dmOnly: flag("Only in direct messages."),
  ownerOnly: flag("Only for the administrator."),
  nsfw: flag("Only in age-restricted channels."),
  channels: filled(words).optional().describe("Only in these channels: names or IDs."),
  roles: filled(words).optional().describe("Only with one of these roles: names or IDs."),
  permissions: filled(z.enum(PERMISSIONS)).optional()
    .describe("Only with all of these permissions in the channel."),
};
const checks: z.ZodType<Checks, Checks> = z.object({
  ...CHECKS,
  get any(): z.ZodType<Checks[] | undefined, Checks[] | undefined> {
    return filled(checks).optional().describe("Sets of checks, of which one must pass.");
  },
}).meta({ id: "checks" });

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
  choices: filled(words.trim()).optional().describe("What the type choice takes."),
});
const parameters = z.array(parameter).max(LIMITS.parameters).optional()
  .describe("What follows the trigger, in order.");

/** Each of these is for one command, or at the top level for all. */
const answering = {
  pings: flag("false: mentions written in a response show, and ping nobody."),
  linkPreviews: flag("false: Discord shows no previews of an answer's links."),
  ignoreExtra: flag("Lets words follow a command that has no parameters."),
};

const metadata = {
  description: words.optional().describe("Replaces the generated sentence in help."),
  help: words.optional().describe("The long text on the command's own page."),
  category: words.optional().describe("The category that help lists it under."),
  aliases: z.array(words).optional().describe("More triggers for this command."),
  hidden: flag("Keeps the command out of help. It still answers."),
  slash: z.union([words, z.boolean()], "Expected a name in quotes, or false.").optional()
    .describe("Its name as a slash command, or false for none."),
  checks: checks.optional().describe("Who may run it, and where. All must pass."),
  cooldown: z.object({
    rate: z.int().min(1).default(1).describe("How many uses."),
    per: z.number().positive().max(1e9).describe("In how many seconds."),
    bucket: z.enum(BUCKETS).default("user").describe("Who shares those uses."),
    exempt: checks.optional().describe("Whoever passes these checks spends no use."),
  }).optional().describe("How often it may be used."),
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
  typed: z.object({
    parameters,
    format: format("%{name} is that parameter's value, and %a is the author."),
    replyOnly: flag("Replies to the asker."),
    ...shared,
  }),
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

const aboutInFull = z.object({
  description: z.string().optional().describe("The command's line in the summary."),
  parameters: z.array(words).optional().describe("The name of its parameter."),
  friendlyName: z.string().optional().describe("What %friendly:key shows in a topic."),
});

const about = z.union([
  z.string().transform((description): z.output<typeof aboutInFull> => ({ description })),
  aboutInFull,
], 'Expected "text" or {"description": "text"}.');

const prefixes = filled(words.max(LIMITS.trigger)).max(LIMITS.prefixes).optional();

const messages = Object.fromEntries(
  Object.entries(MESSAGES).map((
    [key, text],
  ) => [key, words.optional().describe(`Default: ${text}`)]),
) as Record<MessageKey, z.ZodOptional<typeof words>>;

export const bannedUsers = z.array(z.union([
  id,
  z.object({
    id: id.describe("The user's ID."),
    start: date.describe("When the ban starts. Default: it already has."),
    end: date.describe("When the ban ends. Default: never."),
  }),
], ID));

const written = z.object({
  $schema: z.string().optional().describe("Where editors find the JSON Schema for this file."),
  name: words.default("CadenceBot").describe("The bot's name in help."),
  description: words.optional().describe("A paragraph at the head of the help summary."),
  activity: words.max(128).optional().describe("The bot's status text."),
  checks: checks.optional().describe("Checks for every command, help included."),
  customCommands: z.object({
    equalTo: table(definitions.equalTo, "Commands that are the whole message."),
    targeted: table(definitions.targeted, "Commands aimed at a mentioned user, or at the asker."),
    multitargeted: table(definitions.multitargeted, "Commands with values set in a phrase."),
    startsWith: table(definitions.startsWith, "Commands that take the rest of the message."),
    typed: table(definitions.typed, "Commands with named parameters of set types."),
  }).prefault({}).describe("The text commands: in each table, from trigger to definition."),
  caseSensitive: flag("Makes all triggers match in their own letter case only."),
  prefixes: prefixes.describe(
    "Triggers are written with the first. Any other may be typed instead.",
  ),
  mentionPrefix: flag("Lets a mention of the bot stand for the prefix."),
  slash: z.union([
    z.boolean(),
    words.transform((name) => /^(true|false)$/.test(name) ? name === "true" : name),
  ], "Expected true, false or a name in quotes.").optional()
    .describe(
      "true makes every command a slash command too. A name puts them all behind that one.",
    ),
  suggest: flag("Answers a near miss after a prefix with the commands that may be meant."),
  commandFolders: z.array(words).default([]).describe(
    "Folders, from this file's, in which each .md file is a command.",
  ),
  ...answering,
  guilds: z.record(
    z.string().regex(/^\d{1,20}$/, ID),
    z.object({ prefixes: prefixes.describe("The prefixes there, instead of the global ones.") }),
  ).default({}).describe("Settings for single servers, by ID."),
  categories: z.record(
    words,
    z.object({
      description: words.optional().describe("Shown in the summary, and on the category's page."),
      checks: checks.optional().describe("Checks for every command in the category."),
    }),
  ).default({}).describe("Categories of commands, by name."),
  help: z.object({
    style: z.enum(STYLE_NAMES).default("quote")
      .describe("How help looks."),
    color: colorSchema.describe("The colour of the embed style: a number, #rrggbb or a CSS name."),
    sort: flag("Lists in alphabetical order."),
    dm: z.literal([true, false, "auto"]).default(false)
      .describe('Sends help as a direct message: always, never, or if over dmThreshold ("auto").'),
    dmThreshold: z.int().min(0).default(1000).describe("In characters."),
    verifyChecks: z.boolean().default(true).describe("Lists only what the asker may run there."),
    showHidden: flag("Lists hidden commands too."),
  }).prefault({}).describe("How help is shown."),
  messages: z.object(messages).default({}).describe("Replacements for the bot's own sentences."),
  helpTopics: z.record(z.string(), topic).default({})
    .describe('Help pages, by name. "custom" is the generated Text-only section.'),
  commands: z.object({
    help: z.union([words, z.literal(false)], "Expected a trigger in quotes, or false.").optional()
      .describe(
        'The trigger of the help summary, or false for no help. Default: the first prefix and "help".',
      ),
    helpTopic: words.optional().describe("The trigger of help on a topic. Default: help's."),
  }).catchall(z.unknown()).prefault({})
    .describe("The triggers of the built-in commands."),
  commandDescriptions: z.object({
    help: about.optional().describe("How help describes the summary command."),
    helpTopic: about.optional().describe("How help describes the topic command."),
  }).catchall(z.unknown()).prefault({}).describe("How help describes each entry of commands."),
  commandAliases: z.array(z.object({
    alias: words.describe("The new trigger."),
    target: words.describe('The entry of commands that it stands for: "help" or "helpTopic".'),
    prefix: flag("Lets a topic follow the trigger."),
    disabled: flag("Switches this alias off."),
  })).default([]).describe("More triggers for the built-in commands."),
  administrator: z.union([id, z.array(id), z.literal(false)], ID).optional()
    .describe(
      "The user ID of whoever runs the bot, a list of them, or false. Default: the application's owner.",
    ),
  bannedUsers: bannedUsers.default([]).describe("Users whom the bot ignores."),
  editors: checks.optional().describe(
    "Who may add and edit their server's own commands from chat.",
  ),
  enableDynamicBans: flag("Lets the administrator ban and unban from chat."),
  dynamicBanPrefix: words.max(LIMITS.trigger).optional().describe(
    'Default: the first prefix and "ban".',
  ),
  dynamicUnbanPrefix: words.max(LIMITS.trigger).optional().describe(
    'Default: the first prefix and "unban".',
  ),
  defaultDynamicBanMs: z.number().default(0).describe(
    "How long a ban lasts if no time is given, in milliseconds. 0 is for good.",
  ),
});

export const schema = written.transform((config) => {
  const prefix = config.prefixes?.[0].replace(/\p{L}$/u, "$& ") ?? "Cadence ";
  const help = config.commands.help || `${prefix}help`;
  const { helpTopic = `${help} ` } = config.commands;
  const helpIsOff = config.commands.help === false;
  const helpIsDefault = config.commands.help === undefined;
  return { ...config, helpIsDefault, helpIsOff, commands: { ...config.commands, help, helpTopic } };
});

/** The front matter of a Markdown command. An embed's keys may also stand at the top. */
export const frontMatter = embedSchema.extend(definitions.typed.shape);

export type Config = z.output<typeof schema>;
export type Kind = keyof typeof definitions;
/** The keys of any kind of command. The schema lets each table have only its own. */
export type Definition =
  & z.output<typeof definitions.equalTo>
  & z.output<typeof definitions.targeted>
  & z.output<typeof definitions.multitargeted>
  & z.output<typeof definitions.typed>;
export type CodeDefinition = Omit<
  z.input<typeof definitions.typed>,
  "format" | "random" | "alias" | "embed" | "pings"
>;
