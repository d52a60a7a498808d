/**
 * The default wording of what the bot says in chat. The config's `messages` can replace any entry
 * by its key. The only texts not here are the descriptions of errors in a command's source.
 */
import { fill } from "../text/template.ts";

export const MESSAGES = {
  // The Text-only section: the generated help page that lists the commands which only send text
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
  commandNames: "Commands: %{names}",
  topics: "Topics:",
  textOnlyPointer: "For the text-only commands, say: %{request}",
  helpDescription: "Shows this overview.",
  helpTopicDescription: "Shows help on a topic.",
  notFound: "Sorry, I have no help on that. For an overview, say: %{request}",
  didYouMean: "Sorry, I have no help on that. Did you mean one of these?",
  page: "Page %{page} of %{pages}",
  nextPage: "For the next, say: %{request}",
  nextPageInServer: "For the next, say in the server: %{request}",
  sentByDm: "I have sent you a direct message.",
  dmClosed: "That is for you alone, but I can't send you a direct message.",
  categories: "Categories:",
  countOne: "(1 command)",
  countMany: "(%{count} commands)",
  groupTitle: "Commands that start with %{subject}",
  searchTitle: "Commands about %{subject}",
  // The help page of a single command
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
  // Suggestions and hints for a message that matches no command
  suggestion: "Did you mean %{names}?",
  andMore: "…and %{count} more.",
  mentioned: "For help, say: %{request}",
  // Missing or invalid arguments
  usage: "Usage: %{usage}",
  incomplete: "Something is missing.",
  missing: "%{name} is missing.",
  badValue: "%{name} must be %{expected}.",
  tooLarge: "%{name} is too large.",
  ambiguousNumber:
    "I can't tell what the comma in %{name} means. Write a thousand as 1000, and one and a half as 1.5.",
  tooMany: "That is more than this command takes.",
  // Descriptions of the values that a parameter accepts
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
  // Words that replace a mention or a name where the real one can't be shown
  someUser: "user",
  someRole: "role",
  someChannel: "channel",
  noServer: "direct messages",
  // Refusals because of a check, a cooldown or an error
  refused: "Sorry, this command needs %{needs}.",
  untrusted:
    'Sorry, this command works only in servers that the bot trusts. Whoever runs the bot can add this server\'s ID, %{id}, to "trustedGuilds" in its config.',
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
  redoDescription: "Takes back an undo.",
  renameDescription: "Gives one of this server's commands another name.",
  listDescription: "Lists this server's own commands, and those lately removed.",
  editingDescription: "Edits this server's own commands.",
  formName: "Name",
  formText: "Text, with any front matter",
  formDraft: "Your text that was refused",
  newNameOption: "The new name",
  pageOption: "The page",
  added: "Added %{name}.",
  says: "It says: %{text}",
  edited: "Changed %{name}.",
  removed: "Removed %{name}.",
  undone: "Took back the last change to %{name}.",
  redone: "Made the change to %{name} again.",
  renamed: "Renamed %{name} to %{new}.",
  nowSays: "Now %{name} says: %{text}",
  nowUndone: "It is removed, and redo brings it back.",
  nowRemoved: "It is removed, and undo brings it back.",
  checksGone: "It no longer needs %{needs}.",
  reopened: "It was switched off by a mistake, and now answers again.",
  nowPublic: "Everyone can now run it.",
  closed: "It is switched off, and answers nobody until this is fixed:",
  closedInList: "%{name} is switched off until this is fixed:",
  noSuchRole: "Careful: this server has no role %{name}, so that role lets nobody in.",
  noSuchChannel: "Careful: I can't find a channel %{name} among those that you can see.",
  headingByName:
    "Careful: %{name} is a heading in the sidebar, so that name lets nobody in. Write the heading's ID, %{id}.",
  settingsGone: "These settings are gone: %{names}.",
  pictureKept: "The picture lasts as long as your message does, so don't delete that.",
  spoilerNotKept: "An embed can't blur a picture, so a spoiler would show to all.",
  roleNotPinged:
    "A command made in chat can't ping a role or everyone. The mention is shown, but pings nobody.",
  nothingToKeep:
    "I found no text to keep in the message that you replied to. Write the text after the name.",
  notKept: "Not kept: %{names}.",
  ownCommands: "This server's own commands: %{names}",
  noOwnCommands: "This server has no commands of its own.",
  latelyRemoved: "Lately removed: %{names}",
  lastChanged: "%{name}, last changed by %{user} at %{time}:",
  overruled: "The config has this name now, so this text is not in use.",
  overruledInList:
    "These are not in use, because a file or the config has the same name: %{names}. Remove them, or they will answer again if that is deleted.",
  badName: "A name is one line of up to %{count} characters.",
  nameTaken: "The config has %{name} already. Choose another name.",
  nameInFile: "The bot's file %{file} has the name %{name} already. Choose another name.",
  nameExists:
    "This server has %{name} already. Edit it, or choose another name, in quotes if it has several words.",
  aliasExists: "%{name} is an alias of %{command}. Edit that, or choose another name.",
  noOwnCommand: "This server has no command %{name} of its own.",
  inConfig: "%{name} comes from the bot's config, and can't be changed in chat.",
  inFile:
    "%{name} comes from the bot's file %{file}, and can't be changed in chat. Edit that file.",
  wasRemoved: "%{name} was removed. To bring it back, say: %{request}",
  noSuchVerb: "Nothing was changed.",
  nothingToUndo: "There is no change to %{name} left to take back.",
  nothingToRedo: "There is no undo of %{name} to take back.",
  undoBlocked: "That was a rename, and %{name} has changed since. Undo that first.",
  redoBlocked: "That is a rename, and a change to %{name} came before it. Redo that first.",
  changedMeanwhile: "%{user} changed %{name} at %{time}, while your form was open.",
  goneMeanwhile: "%{name} was removed or renamed while your form was open.",
  yourText: "Your text was not saved. Here it is:",
  tooLongForForm: "A form holds %{count} characters, and this command has more. Edit it in chat.",
  badJson:
    "That looks like an embed builder's JSON, but I can't read it. Copy all of it again, or put it in backticks to have it shown.",
  otherJson: "I don't recognize that JSON as an embed, so it will be posted as it is.",
  misplacedSettings:
    "Careful: the settings in this text are only text, and do nothing. For front matter, put --- straight after the name, and again on a line below the settings.",
  quoteName: "Do you mean %{name}? Put a new name of several words in quotes.",
  nameInTheWay:
    "That would bring back the name %{name}, which %{command} has now. Remove or change that first.",
  serverFull: "A server has at most %{count} names, aliases included. Remove some first.",
  tooManyAliases: "A command has at most %{count} aliases. Remove some.",
  badAlias: "An alias or a category is one line of up to %{count} characters, as a name is.",
  unlistedCategory:
    "Nothing was changed. The config doesn't list the category %{category}, so it is unclear who may run %{name}. Choose one that is listed, or leave the category out.",
  listedCategories: "The config lists these categories: %{names}.",
  noListedCategories: "The config lists no categories.",
  notChanged: "Nothing was changed. Fix this, and try again:",
  notSaved: "Sorry, I can't use my storage, so nothing was changed. My log says why.",
  notRead: "Sorry, I can't read this server's own commands just now. My log says why.",
  // Banning from chat
  banDescription: "Ignores a user, for a time such as 2 hours, or for good.",
  unbanDescription: "Lifts a user's ban.",
  bansDescription: "Lists the users who are banned.",
  bans: "I ignore these users:",
  bannedUntil: "%{user}, until %{time}",
  noBans: "Nobody is banned.",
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
