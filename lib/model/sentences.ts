/** Every sentence that the bot itself says in chat. */
import { fill } from "../text/template.ts";

export const MESSAGES = {
  // The Text-only section
  textOnlyTitle: "Text-only commands in %{name}",
  textOnlyMany:
    "%{name} supports %{count} commands which do not have any side effects within the bot.\n\nThese commands are:",
  textOnlyOne:
    "%{name} supports 1 command which does not have any side effects within the bot.\n\nThis command is:",
  textOnlyNone: "%{name} supports no text-only commands yet.",
  static: "Prints a static response.",
  random: "Prints a random response.",
  staticBasedOn: "Prints a static response based on %{parameters}.",
  randomBasedOn: "Prints a random response based on %{parameters}.",
  and: "%{first} and %{last}",
  // The rest of help
  summaryTitle: "%{name} help",
  builtIn: "Built-in commands:",
  topics: "Topics:",
  textOnlyPointer: "For the text-only commands, say: %{request}",
  helpDescription: "Shows this overview.",
  helpTopicDescription: "Shows help on a topic.",
  notFound: "Sorry, I have no help on that. For an overview, say: %{request}",
  didYouMean: "Sorry, I have no help on that. Did you mean one of these?",
  page: "Page %{page} of %{pages}",
  nextPage: "For the next, say: %{request}",
  sentByDm: "I have sent you a direct message.",
  dmClosed: "That is for you alone, but I can't send you a direct message.",
  categories: "Categories:",
  countOne: "(1 command)",
  countMany: "(%{count} commands)",
  groupTitle: "Commands that start with %{subject}",
  searchTitle: "Commands about %{subject}",
  // A command's page
  inCategory: "Category: %{name}",
  aliases: "Also: %{names}",
  needs: "Needs: %{needs}",
  cooldown: "Cooldown: %{rate} in %{per}, %{bucket}",
  exempt: "No cooldown with: %{needs}",
  seeAlso: "See also:",
  globalBucket: "for everyone together",
  userBucket: "for each user",
  memberBucket: "for each user in each server",
  channelBucket: "for each channel",
  categoryBucket: "for each category of channels",
  guildBucket: "for each server",
  roleBucket: "for each highest role",
  // Finding a command
  suggestion: "Did you mean %{names}?",
  andMore: "…and %{count} more.",
  mentioned: "For help, say: %{request}",
  // Mistakes
  usage: "Usage: %{usage}",
  incomplete: "Something is missing.",
  missing: "%{name} is missing.",
  badValue: "%{name} must be %{expected}.",
  tooMany: "That is more than this command takes.",
  // What a parameter takes
  word: "a word, or words in quotes",
  text: "any text",
  integer: "a whole number",
  number: "a number",
  boolean: "yes or no",
  user: "a mention of a user",
  role: "a role's name or mention",
  channel: "a channel's name or mention",
  between: "%{kind} from %{min} to %{max}",
  atLeast: "%{kind}, at least %{min}",
  atMost: "%{kind}, at most %{max}",
  true: "true",
  false: "false",
  // A mention, where Discord can't show one
  someUser: "user",
  someRole: "role",
  someChannel: "channel",
  noServer: "direct messages",
  // Refusals
  refused: "Sorry, this command needs %{needs}.",
  notAllowed: "Sorry, you can't use this command.",
  guildOnly: "a server",
  dmOnly: "a direct message",
  ownerOnly: "the bot's administrator",
  nsfw: "an age-restricted channel",
  channels: "the channel %{names}",
  roles: "the role %{names}",
  permissions: "the permission %{names}",
  or: "%{first} or %{last}",
  orElse: "%{first}, or %{last}",
  tooSoon: "Not so fast. Try again in %{wait}.",
  days: "%{count} d",
  hours: "%{count} h",
  minutes: "%{count} min",
  seconds: "%{count} s",
  failed: "Sorry, something went wrong with that command.",
  // Editing from chat
  addDescription: "Adds a command to this server.",
  editDescription: "Replaces the text of one of this server's commands.",
  removeDescription: "Removes one of this server's commands.",
  showDescription: "Shows a command's source, and who last changed it.",
  undoDescription: "Takes back the last change to a command.",
  editingDescription: "Edits this server's own commands.",
  formName: "Name",
  formText: "Text, with any front matter",
  added: "Added %{name}.",
  edited: "Changed %{name}.",
  removed: "Removed %{name}.",
  undone: "Took back the last change to %{name}.",
  lastChanged: "%{name}, last changed by %{user} at %{time}:",
  overruled: "The config has this name now, and answers in its place.",
  badName: "A name is one line of up to %{count} characters.",
  nameTaken: "The config has %{name} already. Choose another name.",
  nameExists: "This server has %{name} already. Edit it, or choose another name.",
  noOwnCommand: "This server has no command %{name} of its own.",
  nothingToUndo: "There is no change to %{name} left to take back.",
  serverFull: "A server has at most %{count} commands. Remove one first.",
  notChanged: "Nothing was changed. Mend this, and try again:",
  notSaved: "Sorry, I can't use my storage, so nothing was changed. My log says why.",
  // Banning from chat
  banDescription: "Ignores a user, for a time such as 2 hours, or for good.",
  unbanDescription: "Lifts a user's ban.",
  bannedFor: "I will ignore %{user} for %{time}.",
  bannedForGood: "I will ignore %{user} until they are unbanned.",
  unbanned: "I will answer %{user} again.",
  notBanned: "%{user} is not banned.",
  bannedInConfig: "%{user} is in bannedUsers, and only the config can lift that.",
  banAdministrator: "An administrator can't be banned.",
  badDuration: "Write how long like this: 2 hours, or 1 day 30 minutes.",
  // Slash commands, buttons and menus
  banned: "Sorry, you can't use this bot.",
  noSuchCommand: "Sorry, I have no such command.",
  done: "Done.",
  helpOption: "A topic, category or command. Leave it out for the overview.",
  runDescription: "Runs any command by its name.",
  runCommand: "The command.",
  runArguments: "What follows it, as in chat.",
  runUser: "Whom the answer is for.",
  runPrivate: "Shows the answer to you alone.",
  previous: "Previous",
  next: "Next",
  menu: "Topics and categories",
  overview: "Overview",
};

export type MessageKey = keyof typeof MESSAGES;
export type Say = (key: MessageKey, values?: Record<string, string | number>) => string;

export function createSay(replaced: Partial<Record<MessageKey, string>> = {}): Say {
  return (key, values) => {
    const template = replaced[key] ?? MESSAGES[key];
    return fill(template, (slot) => {
      const name = slot.slice(1, -1);
      return values && Object.hasOwn(values, name) ? `${values[name]}` : undefined;
    });
  };
}
