/**
 * The schema of the whole config. It supplies the TypeScript types, the validation, and the
 * descriptions that text editors show for each key.
 */
import * as z from "zod";
import { type MessageKey, MESSAGES } from "../model/sentences.ts";
import { STYLE_NAMES } from "../model/sheet.ts";
import { readDate } from "../text/date.ts";
import { withPrefix } from "../text/prefix.ts";
import { checksSchema } from "./checks.ts";
import { answering, definitions } from "./definitions.ts";
import { colorSchema } from "./embed.ts";
import { flag, nonEmptyList, slashSetting, text, words } from "./fields.ts";
import { LIMITS } from "./limits.ts";

const ID = "Expected an ID. Switch on Developer Mode in Discord, then right-click and Copy ID.";
const id = z.union([z.string().regex(/^\d{1,20}$/, ID), z.int().min(0, ID).transform(String)], ID);
const date = z.string().refine(
  (text) => !text || !Number.isNaN(readDate(text).time),
  'Is not a date. Write it like "2030-01-31" or "2030-01-31T18:00Z".',
).optional();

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

const prefixes = nonEmptyList(words.max(LIMITS.trigger)).max(LIMITS.prefixes).optional();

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
  checks: checksSchema.optional().describe("Checks for every command, help included."),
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
  slash: slashSetting
    .describe(
      "true makes every command a slash command too. A name puts them all behind that one.",
    ),
  suggest: flag("Answers a near miss after a prefix with the commands that may be meant."),
  followEdits: flag("For 5 minutes, an edit of a message changes the bot's answer."),
  followDeletes: flag("For 5 minutes, deleting a message deletes the bot's answer."),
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
      checks: checksSchema.optional().describe("Checks for every command in the category."),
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
  trustedGuilds: z.union(
    [z.literal("all"), id, z.array(id)],
    'Expected a list of server IDs, like ["123456789012345678"], or "all".',
  ).optional().describe(
    "Servers in which permissions and the names of roles and channels pass checks, besides those that the administrator owns.",
  ),
  bannedUsers: bannedUsers.default([]).describe("Users whom the bot ignores."),
  editors: checksSchema.optional().describe(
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
  const help = config.commands.help || withPrefix(config.prefixes?.[0] ?? "Cadence ", "help");
  const { helpTopic = `${help} ` } = config.commands;
  const helpIsOff = config.commands.help === false;
  const helpIsDefault = config.commands.help === undefined;
  return { ...config, helpIsDefault, helpIsOff, commands: { ...config.commands, help, helpTopic } };
});

/** The parts of a config that are switched off because their restriction is broken. */
export interface SwitchedOff {
  editing: boolean;
  categories: string[];
  /** Each command's table and trigger, such as "equalTo !door". */
  commands: Set<string>;
}

export type Config = z.output<typeof schema> & { switchedOff?: SwitchedOff };
