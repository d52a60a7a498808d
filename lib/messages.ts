/** Every sentence that the bot itself says in chat. */
import { fill } from "./template.ts";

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
  // Mistakes
  usage: "Usage: %{usage}",
  missingArgument: "Something is missing.",
};

export type MessageKey = keyof typeof MESSAGES;
export type Say = (key: MessageKey, values?: Record<string, string | number>) => string;

export const say: Say = (key, values = {}) =>
  fill(MESSAGES[key], new Map(Object.entries(values).map(([name, v]) => [`{${name}}`, `${v}`])));
