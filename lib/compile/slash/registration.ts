/** Converts commands to the JSON with which Discord registers slash commands. */
import { describe } from "../../../help.ts";
import { type Command, type Parameter, parametersOf, withoutTitle } from "../../model/command.ts";
import { bits } from "../../model/permissions.ts";
import { describeParameter, plainLine } from "../../model/phrases.ts";
import type { MessageKey, Say } from "../../model/sentences.ts";
import type { Registered, SlashOption } from "../../model/slash.ts";
import { APOSTROPHES } from "../../text/fold.ts";
import { clip, MOST } from "../../text/shorten.ts";

const STRING = 3;
const OPTION_TYPES: Partial<Record<Parameter["type"], number>> = {
  integer: 4,
  boolean: 5,
  user: 6,
  mention: 6,
  channel: 7,
  role: 8,
  number: 10,
};
const [SERVER, DM] = [0, 1];
/**
 * The fields that every registration starts from: an ordinary slash command (type 1), of a bot that
 * is installed in a server (integration type 0), usable in servers and in direct messages.
 */
const PLAIN = { type: 1, integration_types: [0], contexts: [SERVER, DM] };
const DROPPED = new RegExp(`[${APOSTROPHES}]|(?![\\p{sc=Deva}\\p{sc=Thai}])\\p{M}`, "gu");

/**
 * Turns text into a valid name for a slash command or option: "Don't say" becomes "dont-say".
 * Apostrophes are dropped, because phones type them in a form that Discord refuses.
 */
export function slashName(text: string): string {
  const dashed = text.toLowerCase().normalize().replace(DROPPED, "")
    .replace(/[^_\p{L}\p{N}\p{sc=Deva}\p{sc=Thai}]+/gu, "-").replace(/^-/, "");
  return clip(dashed, MOST.name, "").replace(/-$/, "");
}

/** The name that a command asks for: the one in its `slash` key, or else its trigger's. */
export const slashNameOf = ({ slash, name, trigger }: Command): string =>
  slashName(typeof slash === "string" ? slash : name ?? trigger);

const line = (markdown: string, say: Say): string => clip(plainLine(markdown, say), MOST.text);

function toOption(parameter: Parameter, say: Say): SlashOption {
  const { name, type, many, choices, min, max, optional, description } = parameter;
  const bound = (n?: number): number | undefined =>
    !many && Number.isSafeInteger(type === "integer" ? n : Math.ceil(n ?? NaN)) ? n : undefined;
  return {
    name: slashName(name),
    description: line(description ?? describeParameter(parameter, say), say) || slashName(name),
    // Discord has no option type for a list, so a parameter that takes several values is a string
    // option, in which the values are typed as they are in chat.
    type: !many && OPTION_TYPES[type] || STRING,
    required: !optional && parameter.default === undefined,
    choices: choices && !many
      ? [...new Set(choices)].map((choice) => ({ name: choice, value: choice }))
      : undefined,
    min_value: bound(min),
    max_value: bound(max),
  };
}

/**
 * Builds a command's registration. The checks that Discord can express (server or DM only,
 * permissions, age-restricted) are included, so that Discord hides the command where they fail. The
 * bot still runs every check itself when the command is called.
 */
export function toRegistered(name: string, command: Command, say: Say): Registered {
  const has = (...types: string[]): boolean => command.checks.some((c) => types.includes(c.type));
  const needs = command.checks.flatMap((check) => check.type === "permissions" ? check.names : []);
  const options = parametersOf(command).map((parameter) => toOption(parameter, say));
  if (command.response.type === "help") {
    Object.assign(options[0], { required: false, autocomplete: true });
    options[0].name ||= "topic";
    options[0].description = line(say("helpOption"), say);
  }
  return {
    name,
    // Discord shows a slash command's description to people who fail its checks too.
    description: line(describe(withoutTitle(command), say), say) || name,
    options: [
      ...options.filter(({ required }) => required),
      ...options.filter(({ required }) => !required),
    ],
    ...PLAIN,
    ...has("dmOnly") && { contexts: [DM] },
    ...has("guildOnly", "roles", "permissions", "nsfw") && { contexts: [SERVER] },
    ...needs.length > 0 && { default_member_permissions: `${bits(...needs)}` },
    ...has("nsfw") && { nsfw: true },
  };
}

export function runCommand(name: string, say: Say): Registered {
  const option = (name: string, about: MessageKey, type = STRING): SlashOption => ({
    name,
    description: line(say(about), say) || name,
    type,
    required: false,
  });
  const options = [
    { ...option("command", "runCommand"), required: true, autocomplete: true },
    option("arguments", "runArguments"),
    option("user", "runUser", OPTION_TYPES.user),
    option("private", "runPrivate", OPTION_TYPES.boolean),
  ];
  return { name, description: line(say("runDescription"), say) || name, options, ...PLAIN };
}

/** Returns the reason why Discord would reject this registration, or undefined if it is valid. */
export function whyDiscordWouldRefuse(
  { name, description, options }: Registered,
): string | undefined {
  const names = new Set(options.map(({ name }) => name));
  const choices = options.flatMap(({ choices = [] }) => choices.map(({ name }) => name));
  const texts = [name, description, ...options.flatMap((each) => [each.name, each.description])];
  if (options.length > MOST.list) return `it has over ${MOST.list} parameters`;
  if (names.size < options.length || names.has("")) return "its parameters' names don't stay apart";
  if (options.some(({ choices = [] }) => choices.length > MOST.list)) {
    return `a parameter has over ${MOST.list} choices`;
  }
  if (choices.some((choice) => clip(choice, MOST.text) !== choice)) {
    return `a choice is not one line of up to ${MOST.text} characters`;
  }
  if (texts.concat(choices, choices).join("").length > MOST.total) {
    return `its texts add up to over ${MOST.total} characters`;
  }
}

export const EDITING = "command";
const SUBCOMMAND = 1;

const ABOUT: Record<string, MessageKey> = {
  name: "formName",
  new: "newNameOption",
  page: "pageOption",
};

/**
 * Builds /command, with one subcommand for each way to edit a server's commands (add, remove and so
 * on). The "text" parameter gets no option, because it is entered in a pop-up form.
 */
export function editingCommand(actions: Map<string, Command>, say: Say): Registered {
  const options = Array.from(actions, ([name, command]) => ({
    name,
    description: line(describe(command, say), say) || name,
    type: SUBCOMMAND,
    options: parametersOf(command).filter(({ name }) => name !== "text").map((parameter) => ({
      ...toOption({ ...parameter, description: say(ABOUT[parameter.name]) }, say),
      autocomplete: parameter.name === "name" && name !== "add",
    })),
  }));
  const [first] = actions.values();
  return {
    ...toRegistered(EDITING, first, say),
    description: line(say("editingDescription"), say) || EDITING,
    options,
  };
}
